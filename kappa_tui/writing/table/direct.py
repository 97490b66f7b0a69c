"""The cells of columns that are computed directly, and the notes that explain them."""

from collections.abc import Iterable, Iterator

from gmpy2 import mpq, mpz

from kappa_tui.engine.arithmetic.conversion import text_of
from kappa_tui.engine.basics.limits import Limits
from kappa_tui.engine.questions.columns import Cell
from kappa_tui.engine.questions.direct_columns.column import (
    ColumnValues,
    DirectColumn,
    check_digits,
)
from kappa_tui.engine.questions.direct_columns.outcomes import Obstacle, Rounded
from kappa_tui.reading.text import quoted
from kappa_tui.writing.formats.notes import Note
from kappa_tui.writing.formats.numbers import places_text
from kappa_tui.writing.table.cells import obstacle_text
from kappa_tui.writing.table.request import TableLayout


class DirectCells:
    """Reads the direct columns of one table, and keeps one note on each thing that it meets."""

    def __init__(self, request: TableLayout, limits: Limits) -> None:
        self._request, self._limits = request, limits
        self._notes: dict[tuple[str, Obstacle | None], str] = {}

    def in_short(self, column: DirectColumn, indices: range) -> Iterator[Cell]:
        """Yield the summarised cells."""
        source = ColumnValues(column)
        for n in indices:
            cell = source.cell(n, self._request.modulus)
            if isinstance(cell, Obstacle):
                self._explain(column, n, cell)
            yield cell

    def in_full(self, column: DirectColumn, indices: range) -> Iterator[str]:
        """Yield each value whole, or rounded if that was asked for or it is not exact."""
        source, places = ColumnValues(column), self._request.places
        for n in indices:
            if places is None:
                value = source.whole(n, self._request.modulus)
            else:
                value = source.rounded(n, places)
            if isinstance(value, Obstacle):
                self._explain(column, n, value)
                yield value.label
            elif isinstance(value, Rounded):
                if places is None:
                    name = quoted(column.text, 40)
                    self._notes[column.text, None] = f"in {name}, values with a point are rounded"
                yield places_text(value.number, value.places)
            elif isinstance(value, mpz | mpq):
                check_digits(value, self._limits)
                yield text_of(value) if places is None else places_text(value, places)
            else:
                yield self._request.format.undefined

    def _explain(self, column: DirectColumn, n: int, obstacle: Obstacle) -> None:
        if (column.text, obstacle) not in self._notes:
            text = obstacle_text(quoted(column.text, 40), n, obstacle)
            self._notes[column.text, obstacle] = text

    def with_notes(self, pieces: Iterable[str | Note]) -> Iterator[str | Note]:
        """Yield the text of the table, and then the notes on what was met in it."""
        yield from pieces
        yield from map(Note, self._notes.values())
