"""A table of a rule that is iterated. It has no columns κ and D."""

from collections.abc import Iterator
from dataclasses import dataclass

from gmpy2 import mpq, mpz

from kappa_tui.engine.arithmetic.conversion import text_of
from kappa_tui.engine.arithmetic.rounded import RationalInterval
from kappa_tui.engine.arithmetic.summary import digit_count, summarise
from kappa_tui.engine.basics.errors import KappaError
from kappa_tui.engine.basics.limits import Limits, Size
from kappa_tui.engine.basics.numbers import bit_size
from kappa_tui.engine.questions.direct_columns.column import (
    USUAL_PLACES,
    DirectColumn,
    check_digits,
)
from kappa_tui.engine.questions.direct_columns.iterated import IteratedValues
from kappa_tui.engine.questions.direct_columns.outcomes import Rounded
from kappa_tui.engine.reports.table.columns import TableColumn, blocks, user_column
from kappa_tui.engine.reports.table.results import BuiltInColumn
from kappa_tui.writing.formats.notes import Note
from kappa_tui.writing.formats.numbers import index_text, interval_text, places_text
from kappa_tui.writing.table.cells import cell_text
from kappa_tui.writing.table.request import TableLayout
from kappa_tui.writing.table.text import TableText, index_digits

_BLOCK_ROWS = 256
_READABLE_DIGITS = 10_000
_READABLE_FRACTION_DIGITS = 60
"""In plain text, a longer integer is summarised, and a longer fraction is rounded."""


def iterated_table_text(
    main: DirectColumn, layout: TableLayout, limits: Limits
) -> Iterator[str | Note]:
    """Yield the text of the table, and then any notes. All its columns are direct ones."""
    columns = [TableColumn(BuiltInColumn.A, main), *map(user_column, layout.user_columns)]
    notes: dict[str, None] = {}
    writers = {}
    for column in columns:
        assert isinstance(column.source, DirectColumn)
        source = IteratedValues(column.source, limits, layout.modulus)
        writers[column.name] = _CellWriter(source, layout, limits, notes)
        writers[column.name].foresee()

    def read(column: TableColumn, indices: range) -> Iterator[str]:
        return map(writers[column.name].text, indices)

    texts = (
        [list(map(index_text, rows)) if layout.format.shortens else index_digits(rows), *cells]
        for rows, cells in blocks(columns, layout.rows, read, _BLOCK_ROWS)
    )
    names = [column.name for column in columns]
    yield from layout.format.write(TableText(names, texts, layout.is_summary))
    yield from map(Note, notes)


@dataclass(frozen=True)
class _CellWriter:
    """Writes the cells of one column, and adds to `notes` what a reader should know of them."""

    source: IteratedValues
    layout: TableLayout
    limits: Limits
    notes: dict[str, None]

    def foresee(self) -> None:
        """Raise before anything is written, if exact values are needed and will be too long."""
        layout = self.layout
        if not (layout.is_summary or layout.format.shortens) and layout.places is None:
            self.source.foresee(layout.last)

    def text(self, n: int) -> str:
        """Return the cell in the row n."""
        table_format = self.layout.format
        if self.layout.is_summary and table_format.write_summary is not None:
            cell = self.source.in_short(n)
            return table_format.write_summary(
                summarise(cell) if isinstance(cell, mpz | mpq) else cell
            )
        if table_format.shortens and self.layout.places is None:
            return self._readable(n)
        return self._whole(n)

    def _readable(self, n: int) -> str:
        cell = self.source.in_short(n)
        if isinstance(cell, mpz | mpq):
            most = _READABLE_DIGITS if isinstance(cell, mpz) else _READABLE_FRACTION_DIGITS
            if digit_count(cell) <= min(most, self.limits.digits):
                return text_of(cell)
            if isinstance(cell, mpz) or not mpq(1, 10**9) < abs(cell) < 10**9:
                return cell_text(summarise(cell))
            cell = RationalInterval(cell, cell)
            self.notes["long fractions are rounded here; --format csv gives them exactly"] = None
        if isinstance(cell, RationalInterval):
            return interval_text(cell, USUAL_PLACES)
        return cell_text(cell)

    def _whole(self, n: int) -> str:
        table_format, places = self.layout.format, self.layout.places
        value = self.source.in_full(n, places)
        if table_format.is_bfile and not isinstance(value, mpz | mpq):
            fault = "has no value" if value is None else "is not known to be one"
            raise KappaError(f"a b-file holds integers, and a({index_text(n)}) {fault}: use csv")
        if value is None:
            return table_format.undefined
        if isinstance(value, Rounded):
            if places is None:
                self.notes["values with a point are rounded; --decimal sets the places"] = None
            return places_text(value.number, value.places)
        if places is not None:
            return places_text(value, places)
        check_digits(value, self.limits)
        if table_format.digit_limit is not None:
            table_format.digit_limit.check(Size(bit_size(value), 0, counted=digit_count(value)))
        return text_of(value)
