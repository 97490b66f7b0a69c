"""Which table is to be written, and how."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING

from kappa_tui.engine.basics.errors import KappaError
from kappa_tui.engine.reports.table.results import BuiltInColumn
from kappa_tui.engine.sequences.recurrence import Recurrence
from kappa_tui.writing.formats.numbers import index_text
from kappa_tui.writing.table.formats import TABLE_FORMATS, TableFormat

if TYPE_CHECKING:
    from kappa_tui.engine.questions.columns import AnyColumn


@dataclass(frozen=True)
class TableLayout:
    """The rows from `first` to `last`, and their form. Choices that contradict each other raise."""

    first: int
    last: int
    format_name: str
    """A key of `TABLE_FORMATS`."""
    modulus: int | None = None
    user_columns: Sequence["AnyColumn"] = ()
    is_summary: bool = False
    """Whether each value is given by its ends and its length."""
    places: int | None = None
    """The decimal places to round each value to, if any."""
    is_plain: bool = False
    """Whether κ and D are left out."""

    def __post_init__(self) -> None:
        if self.first > self.last:
            first, last = index_text(self.first), index_text(self.last)
            raise KappaError(f"the first index, {first}, is after the last, {last}")
        if self.is_summary and self.format.write_summary is None:
            able = " or ".join(name for name, form in TABLE_FORMATS.items() if form.write_summary)
            raise KappaError(f"{self.format_name} holds whole values: summaries come as {able}")
        if self.user_columns and self.format.is_bfile:
            raise KappaError("a b-file holds one sequence, so it has no room for more columns")

    @property
    def format(self) -> TableFormat:
        """The format that `format_name` names."""
        return TABLE_FORMATS[self.format_name]

    @property
    def built_in(self) -> list[BuiltInColumn]:
        """The built-in columns that are written: a, κ and D, or a alone."""
        return [BuiltInColumn.A] if self.format.is_bfile or self.is_plain else list(BuiltInColumn)

    @property
    def rows(self) -> range:
        """The indices of the rows. There may be more than `len` can count."""
        return range(self.first, self.last + 1)


@dataclass(frozen=True)
class _OfSequence:
    recurrence: Recurrence


@dataclass(frozen=True)
class TableRequest(TableLayout, _OfSequence):
    """A table of a linear sequence. Its fields are `recurrence`, and then those of the layout."""
