"""The words for what was proved about a user's column."""

from dataclasses import dataclass

from kappa_tui.engine.arithmetic.summary import summarise
from kappa_tui.engine.reports.table.results import Remark
from kappa_tui.writing.formats.charset import in_output_charset
from kappa_tui.writing.formats.maths.terminal import line_of
from kappa_tui.writing.formats.numbers import index_text, summary_text

_CONSTANT_WIDTH = 24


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
        since = f"from n = {index_text(remark.since)} on"
        return RemarkWording(f"→ {value}", f"{column} is {value} {since}{where}")
    verb = "is always" if remark.other is None else "is"
    return RemarkWording(f"= {value}", f"{column} {verb} {value}{where}")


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
