"""A sequence as the options that choose it."""

import shlex

from kappa_tui.engine.sequences.definitions import Definition
from kappa_tui.engine.sequences.presets import DEFAULT
from kappa_tui.engine.sequences.recurrence import default_alpha, is_lagged
from kappa_tui.reading.lists import list_argument, list_text
from kappa_tui.writing.formats.numbers import index_expression


def number_word(n: int) -> str:
    """Write an integer as one word that no shell expands."""
    return shlex.quote(index_expression(n).replace(" ", ""))


def sequence_words(definition: Definition, modulus: int | None = None) -> list[str]:
    """Return the fewest options that give this definition.

    >>> from kappa_tui.engine.sequences.definitions import Recurrence, defined
    >>> sequence_words(defined(Recurrence([2, -1], [0, 5], 1)), 10**12)
    ['--coeffs', '2,-1', '--alpha', '0,5', '--offset', '1', '--mod', "'10^12'"]
    """
    sequence, alpha = definition.recurrence, list(definition.alpha)
    words = []
    if definition.text is not None:
        words = ["--rule", shlex.quote(definition.text)]
    elif not is_lagged(sequence) or len(alpha) != sequence.order:
        words = ["--coeffs", list_text(sequence.coefficients, ",")]
    elif alpha == default_alpha(sequence.order, product=sequence.product):
        alpha = []
        if sequence.order != DEFAULT.recurrence.order:
            words = ["-N", str(sequence.order)]
    if alpha:
        words += ["--alpha", shlex.quote(list_argument(alpha))]
    if definition.offset:
        words += ["--offset", number_word(definition.offset)]
    if sequence.product:
        words.append("--product")
    if modulus is not None:
        words += ["--mod", number_word(modulus)]
    return words
