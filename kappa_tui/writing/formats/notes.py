"""A remark that goes with some text, and is no part of it."""

import re
from dataclasses import dataclass

from kappa_tui.reading.text import listed as listed
from kappa_tui.reading.text import printable
from kappa_tui.writing.formats.charset import in_output_charset
from kappa_tui.writing.formats.numbers import index_text

_STARTS_WITH_SYMBOL = re.compile(r"[^\W\da][ ,(_]|a(?:[,(_]| (?:=|is|has|and|needs) )")
"""A letter or a term, which keeps its case. The article "a" is none."""


@dataclass(frozen=True)
class Note:
    """Yield this among a command's text, and it is printed on standard error."""

    message: str


def sentence(text: object) -> str:
    """Turn a note or an error into a sentence that is safe to show."""
    words = in_output_charset(printable(str(text)))
    if not _STARTS_WITH_SYMBOL.match(words):
        words = words[:1].upper() + words[1:]
    return words if words.endswith((".", "?")) else f"{words}."


def modular_division(modulus: int) -> str:
    """Explain the cells of a column that is a quotient modulo `modulus`."""
    number = index_text(modulus)
    return (
        f"dividing modulo {number} multiplies by an inverse, "
        f"and is undefined where the divisor shares a factor with {number}"
    )


def after_preperiod(preperiod: int) -> str:
    """Return the words that follow a period, if some terms come before the cycle.

    >>> after_preperiod(0), after_preperiod(1), after_preperiod(3)
    ('', ', after the first term', ', after the first 3 terms')
    """
    if not preperiod:
        return ""
    return ", after the first term" if preperiod == 1 else f", after the first {preperiod:,} terms"
