"""The output's character set, and Unicode's raised and lowered characters.

Formulas have a printer for each character set. All other text is written in Unicode, and is
spelled in ASCII one character at a time for a terminal that needs it.
"""

import unicodedata
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from itertools import groupby
from typing import Literal

from kappa_tui.notation.spellings import ASCII_SPELLINGS
from kappa_tui.reading.text import LEVEL, LOWERED, RAISED

_RAISE = {ord(c.translate(LEVEL)): c for c in RAISED} | {ord("-"): "⁻"}
_LOWER = {ord(c.translate(LEVEL)): c for c in LOWERED} | {ord("-"): "₋"}

Position = Literal["raised", "lowered", "level"]
"""Where a character stands in relation to the line."""

_ascii = ContextVar("ascii", default=False)


@contextmanager
def ascii_only(wanted: bool = True) -> Iterator[None]:
    """Write ASCII alone within this block or, if that is not `wanted`, Unicode."""
    token = _ascii.set(wanted)
    try:
        yield
    finally:
        _ascii.reset(token)


def is_ascii_only() -> bool:
    """Tell whether the output takes nothing but ASCII."""
    return _ascii.get()


def in_output_charset(text: str) -> str:
    """Return `text` in the characters that the output can show."""
    return to_ascii(text) if _ascii.get() and not text.isascii() else text


def to_ascii(text: str) -> str:
    """Spell text in ASCII. A letter loses its accent, and an unknown character becomes "?".

    >>> to_ascii("aₙ = κₙ₋₁ · δ¹²")
    'a(n) = kappa(n-1) * delta^12'
    >>> to_ascii("φⁿ/√5 and √δ")
    'phi^n/sqrt 5 and sqrt delta'
    """
    pieces = []
    for position, run in script_runs(text):
        if position == "lowered":
            pieces.append(f"({run})")
        elif position == "raised":
            is_one_symbol = run.isdigit() or len(run) == 1
            pieces.append(f"^{run}" if is_one_symbol else f"^({run})")
        else:
            pieces.append(run)
    decomposed = unicodedata.normalize("NFD", "".join(pieces).translate(ASCII_SPELLINGS))
    bare = "".join(c for c in decomposed if not unicodedata.combining(c))
    return bare.encode("ascii", "replace").decode()


def script_runs(text: str) -> Iterator[tuple[Position, str]]:
    """Split text into runs of raised, lowered and level characters, and bring each to the line.

    >>> list(script_runs("xₖ²"))
    [('level', 'x'), ('lowered', 'k'), ('raised', '2')]
    """
    for position, run in groupby(text, key=_position):
        yield position, "".join(run).translate(LEVEL)


def _position(character: str) -> Position:
    if character in RAISED:
        return "raised"
    return "lowered" if character in LOWERED else "level"


def raised(text: object) -> str:
    """Raise each character that has a raised form."""
    return str(text).translate(_RAISE)


def lowered(text: object) -> str:
    """Lower each character that has a lowered form."""
    return str(text).translate(_LOWER)


def can_raise(text: str) -> bool:
    """Tell whether every character has a raised form, and none is raised already.

    Unicode has only one raised level. Raising the exponent of 2^(2ⁿ) would give 2²ⁿ, which is 4ⁿ.
    """
    return all(ord(character) in _RAISE for character in text)


def can_lower(text: str) -> bool:
    """Tell whether every character has a lowered form, and none is lowered already."""
    return all(ord(character) in _LOWER for character in text)
