"""A sequence as the options that choose it."""

from kappa_tui.engine.sequences.presets import DEFAULT
from kappa_tui.engine.sequences.recurrence import Recurrence, default_alpha, is_lagged
from kappa_tui.reading.lists import list_text
from kappa_tui.writing.formats.numbers import index_expression


def number_word(n: int) -> str:
    """Write an integer as one word that no shell expands."""
    text = index_expression(n).replace(" ", "")
    return f"'{text}'" if "*" in text or "^" in text else text


def sequence_words(sequence: Recurrence, modulus: int | None = None) -> list[str]:
    """Return the fewest options that give this sequence.

    >>> sequence_words(Recurrence([2, -1], [0, 5], 1), 10**12)
    ['--coeffs', '2,-1', '--alpha', '0,5', '--offset', '1', '--mod', "'10^12'"]
    """
    words = []
    usual = list(sequence.alpha) == default_alpha(sequence.order, product=sequence.product)
    if not is_lagged(sequence):
        words += ["--coeffs", list_text(sequence.coefficients, ",")]
    elif usual and sequence.order != DEFAULT.recurrence.order:
        words += ["-N", str(sequence.order)]
    words += [] if usual else ["--alpha", list_text(sequence.alpha, ",")]
    words += ["--offset", number_word(sequence.offset)] if sequence.offset else []
    words += ["--product"] if sequence.product else []
    return words + ([] if modulus is None else ["--mod", number_word(modulus)])
