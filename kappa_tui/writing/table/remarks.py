"""The words for what was proved about a user's column."""

import re
from dataclasses import dataclass

from kappa_tui.engine.arithmetic.summary import summarise
from kappa_tui.engine.reports.table.results import Remark
from kappa_tui.writing.formats.charset import in_output_charset
from kappa_tui.writing.formats.maths.terminal import line_of
from kappa_tui.writing.formats.numbers import index_text, summary_text

_CONSTANT_WIDTH = 24
_BEFORE_RANGE = " for "
_SIGN_BETWEEN_TERMS = re.compile(r" [-+−] ")


@dataclass(frozen=True)
class RemarkWording:
    """A remark in its two lengths."""

    short: str
    """For the line under a heading, such as "= aₙ₊₃ − 2"."""
    sentence: str
    """For a note, such as "aₙ − aₙ₋₁ is aₙ₋₃"."""


def remark_wording(remark: Remark | None) -> RemarkWording | None:
    """Say what a column is equal to. Return None if that is just how the user wrote it."""
    if remark is None:
        return None
    column, value = str(line_of(remark.formula)), _value_text(remark)
    if in_output_charset(value) == column:
        return None
    where = " wherever it is defined" if remark.may_be_undefined else ""
    if remark.since is not None:
        first = index_text(remark.since)
        sentence = f"{column} is {value} from n = {first} on{where}"
        return RemarkWording(f"→ {value}{_BEFORE_RANGE}n ≥ {first}", sentence)
    verb = "is always" if remark.other is None else "is"
    return RemarkWording(f"= {value}", f"{column} {verb} {value}{where}")


def shortest_whole(short: str) -> str:
    """Return a short remark without its spaces and its range, but with all of its formula."""
    return in_output_charset(short.partition(_BEFORE_RANGE)[0]).replace(" ", "")


def fitted_remark(short: str, width: int) -> str:
    """Fit a short remark into `width`, in such a way that it never reads as another formula.

    It first loses its spaces, and then its range, which the arrow still hints at. After that it
    loses whole terms from its end, and dots stand for them.

    >>> fitted_remark("= n·aₙ₊₂ − aₙ₊₃ + 25", 14)
    '= n·aₙ₊₂ − …'
    """
    formula, joint, indices = map(in_output_charset, short.partition(_BEFORE_RANGE))
    tight, dots = shortest_whole(short), in_output_charset("…")
    ends = [sign.end() for sign in _SIGN_BETWEEN_TERMS.finditer(formula)]
    texts = [formula + joint + indices, tight + joint + indices.replace(" ", ""), formula, tight]
    texts += [formula[:end] + dots for end in reversed(ends)]
    texts.append(f"{formula.split()[0]} {dots}")
    return next((text for text in texts if len(text) <= width), "")


def _value_text(remark: Remark) -> str:
    """Write the expression that the column is equal to."""
    size = summary_text(summarise(abs(remark.constant)), _CONSTANT_WIDTH)
    if remark.other is None:
        return f"−{size}" if remark.constant < 0 else size
    text = str(line_of(remark.other))
    if remark.shift:
        text = f"({text} at n {'−' if remark.shift < 0 else '+'} {abs(remark.shift)})"
    if remark.constant:
        text += f" {'−' if remark.constant < 0 else '+'} {size}"
    return text
