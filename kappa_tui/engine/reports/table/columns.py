"""The columns of a table, and how their cells are read side by side.

The columns a, κ and D are `Column`s like those of the user. Since κ_n = D_{n−1}, the columns κ and
D have one source, which is computed once.
"""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import groupby, islice
from time import monotonic
from typing import Generic, TypeVar

from kappa_tui.engine.basics.numbers import Number
from kappa_tui.engine.basics.progress import report
from kappa_tui.engine.questions.columns import AnyColumn, Cell, Column, cells
from kappa_tui.engine.questions.kinds import kind_of
from kappa_tui.engine.reports.table.results import BuiltInColumn, ColumnName
from kappa_tui.engine.sequences.recurrence import Recurrence, fundamental

CellT = TypeVar("CellT")

_BLOCK_SECONDS = 0.05
"""Blocks grow only while they take less than this, so that slow rows still appear steadily."""


@dataclass(frozen=True)
class TableColumn:
    """A column in its place in a table. Row n shows the value of `source` at n − `delay`."""

    name: ColumnName
    source: AnyColumn
    delay: int = 0

    @property
    def is_built_in(self) -> bool:
        """Whether this is a, κ or D."""
        return isinstance(self.name, BuiltInColumn)

    def indices(self, rows: range) -> range:
        """Return the indices of the source that these rows show."""
        return range(rows.start - self.delay, rows.stop - self.delay)


CellReader = Callable[[TableColumn, range], Iterable[CellT]]
"""Gives the cells of a column's source at some indices. It may go on beyond them."""


def term_column(recurrence: Recurrence) -> TableColumn:
    """Return the column a."""
    return TableColumn(BuiltInColumn.A, Column("a", "a(n)", recurrence))


def built_in_columns(recurrence: Recurrence) -> list[TableColumn]:
    """Return the columns a, κ and D."""
    d = Column("D", "D(n)", fundamental(recurrence))
    return [
        term_column(recurrence),
        TableColumn(BuiltInColumn.KAPPA, d, delay=1),
        TableColumn(BuiltInColumn.D, d),
    ]


def user_column(source: AnyColumn) -> TableColumn:
    """Return the table's column for an expression of the user's."""
    return TableColumn(source.text, source)


class _SharedRun(Generic[CellT]):
    """One pass over a source, which serves all the columns that show it."""

    def __init__(self, columns: list[TableColumn], rows: range, read: CellReader[CellT]) -> None:
        overlap = max(column.delay for column in columns)
        self._starts = [overlap - column.delay for column in columns]
        self._cells = iter(read(columns[0], range(rows.start - overlap, rows.stop)))
        self._carried = list(islice(self._cells, overlap))

    def take(self, count: int) -> list[list[CellT]]:
        """Return the next `count` cells of each column."""
        window = [*self._carried, *islice(self._cells, count)]
        self._carried = window[count:]
        return [window[start : start + count] for start in self._starts]


def _shared_runs(
    columns: Sequence[TableColumn], rows: range, read: CellReader[CellT]
) -> list[_SharedRun[CellT]]:
    groups = groupby(columns, key=lambda column: id(column.source))
    return [_SharedRun(list(group), rows, read) for _, group in groups]


def page(columns: Sequence[TableColumn], rows: range, modulus: int | None) -> list[list[Cell]]:
    """Return the summarised cells of each column in a few rows, which may lie anywhere."""

    def read(column: TableColumn, indices: range) -> list[Cell]:
        return cells(column.source, indices.start, len(indices), modulus)

    return [column for run in _shared_runs(columns, rows, read) for column in run.take(len(rows))]


def blocks(
    columns: Sequence[TableColumn], rows: range, read: CellReader[CellT], most_rows: int
) -> Iterator[tuple[range, list[list[CellT]]]]:
    """Yield any number of rows in blocks: the indices, and the cells of each column.

    A block has at most `most_rows` rows, so memory does not grow with the length of the table.
    """
    runs = _shared_runs(columns, rows, read)
    start, count = rows.start, 1
    while start < rows.stop:
        report("rows", (start - rows.start) / (rows.stop - rows.start))
        indices = range(start, min(start + count, rows.stop))
        began = monotonic()
        block = [column for run in runs for column in run.take(len(indices))]
        is_quick = monotonic() - began < _BLOCK_SECONDS
        yield indices, block
        start = indices.stop
        count = min(2 * count, most_rows) if is_quick else max(count // 2, 1)


def numbered_terms(recurrence: Recurrence, rows: range) -> Iterator[tuple[int, Number]]:
    """Yield each index with its exact term, and report the progress."""
    terms = kind_of(recurrence).terms_from(rows.start, None)
    for n, term in zip(rows, terms, strict=False):
        report("rows", (n - rows.start) / len(rows))
        yield n, term
