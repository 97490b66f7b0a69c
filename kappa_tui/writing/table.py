"""The columns of the live table, fitted to the rows that are on screen."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import lru_cache

from kappa_tui.engine.arithmetic.summary import Summary
from kappa_tui.engine.reports.table import Row
from kappa_tui.writing.formats.charset import is_ascii_only, spelled
from kappa_tui.writing.formats.lines import Line, Role
from kappa_tui.writing.formats.numbers import (
    count_text,
    ends_text,
    first_fitting,
    index_text,
    is_shortened,
    summary_text,
)

_HEADINGS = (("aₙ", Role.A), ("κₙ", Role.KAPPA), ("Dₙ", Role.D))
_MARKER = "▶"
_GAP = 2
_KEY = "‹digits›"


@dataclass(frozen=True)
class Layout:
    index_width: int
    cell_width: int
    lengths: tuple[str, ...]
    """What stands under each heading: the lengths themselves, if the cells have no room."""

    def headings(self) -> list[Line]:
        names = [Line(heading).right(self.cell_width + _GAP) for heading in _HEADINGS]
        notes = [Line((text, Role.NOTE)).right(self.cell_width + _GAP) for text in self.lengths]
        start = Line(("n", Role.HEADING)).right(self.index_width + 2)
        return [Line(start, *names), Line(" " * len(start), *notes)]

    def row(self, n: int, row: Row[Summary | None] | None, *, current: bool) -> Line:
        label = f"{_MARKER if current else ' '} {index_text(n):>{self.index_width}}"
        spans = [(label, Role.HEADING if current else Role.NOTE)]
        for column, (_, role) in enumerate(_HEADINGS):
            text = spelled("·") if row is None else self._cell(row.cells[column], column)
            spans.append((" " + text.rjust(self.cell_width + _GAP - 1), role if row else Role.NOTE))
        return Line(*spans)

    def _cell(self, cell: Summary | None, column: int) -> str:
        if cell is None:
            return "undefined"
        inline = self.lengths[column] in ("", _KEY)
        bare = (
            not inline and not cell.powers and cell.digits and is_shortened(cell, self.cell_width)
        )
        return _written(ends_text if bare else summary_text, cell, self.cell_width, is_ascii_only())


@lru_cache(maxsize=1024)
def _written(write: Callable[[Summary, int], str], cell: Summary, width: int, _ascii: bool) -> str:
    return write(cell, width)


def layout(indices: range, rows: Sequence[Row[Summary | None]], width: int) -> Layout:
    index_width = max(4, *(len(index_text(n)) for n in indices))
    cell_width = (width - index_width - 2) // len(_HEADINGS) - _GAP
    columns = zip(*(row.cells for row in rows), strict=True) if rows else [()] * len(_HEADINGS)
    return Layout(index_width, cell_width, tuple(_lengths(cells, cell_width) for cells in columns))


def _lengths(cells: Sequence[Summary | None], width: int) -> str:
    long = [cell for cell in cells if cell and cell.digits and is_shortened(cell, width)]
    long = [cell for cell in long if not cell.powers]
    if all(len(_written(summary_text, cell, width, is_ascii_only())) <= width for cell in long):
        return _KEY if long and width < 30 else ""
    low, high = (choose(cell.digits or 0 for cell in long) for choose in (min, max))
    exact = f"{count_text(low)} to {count_text(high)}" if low < high else count_text(low)
    rounded = count_text(high, 1) if high >= 10**5 else f"≈{high:,}"
    approximate = rounded if high < low * 11 // 10 else f"≤{count_text(high, 8)}"
    if high >= 10**25:
        exact = count_text(high)
    return first_fitting(width + 1, f"{exact} digits", f"{approximate} digits", f"‹{approximate}›")
