"""Gives typographic characters their plain forms, and quotes the user's text safely in messages."""

import re
from collections.abc import Sequence

_PLAIN = str.maketrans(
    {
        **dict.fromkeys("−–‐‑", "-"),
        **dict.fromkeys("×·⋅∗", "*"),
        **dict.fromkeys("⁄∕÷", "/"),
        **dict.fromkeys("\u200b\u2060\ufeff", ""),
    }
)
RAISED, LOWERED = "⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻ⁿᴺ⁽⁾ᵏʲᵐ", "₀₁₂₃₄₅₆₇₈₉₊₋ₙₖⱼₘ"
"""The superscript characters, and the subscript characters, that `LEVEL` translates."""
LEVEL = str.maketrans(RAISED + LOWERED, "0123456789+−nN()kjm0123456789+−nkjm")
"""A table for `str.translate` from superscripts and subscripts to ordinary characters."""
PLAIN_INDEX = str.maketrans("₀₁₂₃₄₅₆₇₈₉₋−", "0123456789--")
"""The same for a numeric index alone, such as that of a₋₁. It gives an ASCII minus sign."""


def normalised(text: str) -> str:
    """Replace typographic signs, spaces and raised digits with their plain forms.

    >>> normalised("−10¹⁰⁰")
    '-10^(100)'
    """
    if text.isascii():
        return text
    text = re.sub("[⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻]+", lambda run: f"^({run[0].translate(LEVEL)})", text)
    return plain_signs(text).replace("…", "...")


def plain_signs(text: str) -> str:
    """Replace typographic operators and spaces with ASCII ones, and drop zero-width characters."""
    if text.isascii():
        return text
    return re.sub(r"[^\S\r\n\t]", " ", text.translate(_PLAIN))


def printable(text: str) -> str:
    r"""Spell out control characters, so that no text from outside can steer the terminal.

    >>> print(printable("a\x1b[2J"))
    a\x1b[2J
    """
    return "".join(c if c.isprintable() else c.encode("unicode_escape").decode() for c in text)


def quoted(text: str, limit: int = 24) -> str:
    """Return `text` in quotes for a message, cut to `limit` characters and made printable."""
    text = text.strip()
    if len(text) > limit:
        text = text[: limit - 1] + "…"
    return f"'{printable(text)}'"


def listed(phrases: Sequence[str]) -> str:
    """Join phrases with commas, and with "and" before the last."""
    *others, last = phrases
    return f"{', '.join(others)} and {last}" if others else last
