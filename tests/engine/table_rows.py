"""The columns a, κ and D, turned into rows for the tests that look at one row at a time."""

from typing import Any, NamedTuple

from kappa_tui.engine.questions.columns import values
from kappa_tui.engine.reports.table import columns as table


class TableRow(NamedTuple):
    n: int
    a: Any
    kappa: Any
    d: Any

    @property
    def cells(self):
        return self.a, self.kappa, self.d


def page(recurrence, first, count, modulus=None):
    """Return rows of summaries."""
    rows = range(first, first + count)
    return list(map(TableRow, rows, *table.page(table.built_in_columns(recurrence), rows, modulus)))


def stream(recurrence, first, last, modulus=None):
    """Yield rows of whole values."""

    def read(column, indices):
        return values(column.source, indices.start, modulus)

    columns = table.built_in_columns(recurrence)
    for rows, cells in table.blocks(columns, range(first, last + 1), read, most_rows=50):
        yield from map(TableRow, rows, *cells)
