"""Rewrites a column from a stored file, if its expression would now be refused as ambiguous."""

from collections.abc import Callable

from kappa_tui.engine.basics.errors import KappaError
from kappa_tui.engine.sequences.definitions import Definition
from kappa_tui.reading.definitions.reader import named_sequences, within_limits
from kappa_tui.reading.grammar.notations.leniency import leniently
from kappa_tui.reading.grammar.parser import Parser
from kappa_tui.reading.grammar.printing import printed


def unambiguous_column(definition: Definition, text: str, tell: Callable[[str], object]) -> str:
    """Return the expression `text` of a column beside `definition`, in a form that is accepted.

    If it is ambiguous, it is rewritten with the meaning that the module `leniency` gives it, and
    `tell` gets a note. Any other text is returned as it is, even if it is faulty.

    >>> from kappa_tui.engine.sequences.presets import DEFAULT
    >>> unambiguous_column(DEFAULT.definition, "a(n) % (-3)", lambda note: None)
    'mod(a(n), -3)'
    """
    try:
        with within_limits(), leniently() as notes:
            sequences = frozenset(["a", "kappa", "D", *named_sequences(definition)])
            parser = Parser(text, sequences=sequences)
            items = parser.whole().parts
    except KappaError:
        return text  # The table shows the error in the column's place.
    if not notes or len(items) != 1 or parser.ambiguous_subscripts:
        return text
    for note in notes:
        tell(f"in a column, {note}")
    return printed(items[0])
