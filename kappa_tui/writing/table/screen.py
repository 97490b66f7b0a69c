"""The layout of the app's table: which columns have room, how wide they are, and their lines."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from functools import lru_cache

from kappa_tui.engine.arithmetic.rounded import RationalInterval
from kappa_tui.engine.arithmetic.summary import Summary
from kappa_tui.engine.reports.table_results import BuiltInColumn, ColumnCells, ColumnName
from kappa_tui.notation.building import N
from kappa_tui.notation.tree import Formula, Name, Subscript, Words
from kappa_tui.writing.definitions import cut
from kappa_tui.writing.formats.charset import in_output_charset, is_ascii_only
from kappa_tui.writing.formats.lines import Line, Role
from kappa_tui.writing.formats.maths.terminal import line_of
from kappa_tui.writing.formats.numbers import (
    count_text,
    ends_text,
    first_fitting,
    index_text,
    is_shortened,
    summary_text,
)
from kappa_tui.writing.table.cells import cell_text
from kappa_tui.writing.table.text import SYMBOLS

ColumnHeading = tuple[str, Role]
"""The text above a column, and the colour of the column."""
ScreenCell = Summary | RationalInterval | str | None
"""A value, or text that stands in for one, or None where there is no term."""

_ROLES = {BuiltInColumn.A: Role.A, BuiltInColumn.KAPPA: Role.KAPPA, BuiltInColumn.D: Role.D}
_LETTERS = {BuiltInColumn.A: "a", BuiltInColumn.KAPPA: "κ", BuiltInColumn.D: "D"}
_GAP = 2
_MARKER_WIDTH = 2
_LEGEND = "‹digits›"
"""Stands under a heading to explain the lengths in its cells, such as ‹84›."""
_SELF_EXPLAINING_WIDTH = 30
"""From this width on, a cell has room for the word "digits" itself."""
_NARROWEST = 13
_ROOMY = 24
"""Short values get no more room than this, so that on a wide screen they stay close together."""


def column_heading(name: ColumnName, formula: Formula | None = None) -> ColumnHeading:
    """Return a column's heading. Until its `formula` is known, a user's column shows its text."""
    if isinstance(name, BuiltInColumn):
        return SYMBOLS[name], _ROLES[name]
    return name if formula is None else str(line_of(formula)), Role.DELTA


def heading_formula(column: ColumnCells) -> Formula:
    """Return a column's heading as a formula, for a document that typesets it."""
    if isinstance(column.name, BuiltInColumn):
        return Subscript(Name(_LETTERS[column.name]), N)
    return column.formula or Words(column.name)


@dataclass(frozen=True)
class Layout:
    """The widths for the rows that are on screen. All columns after n are equally wide."""

    names: Sequence[ColumnHeading]
    index_width: int
    cell_width: int
    lengths: tuple[str, ...]
    """For each column, what stands under its heading to say how long its values are.

    That is "" if the cells explain themselves, and "‹digits›" if they end in a length such as ‹84›.
    If they have no room for that either, it is the lengths themselves, such as "84 to 90 digits".
    """

    def headings(self, remarks: Sequence[str]) -> list[Line]:
        """Write the two top lines: the headings, and under each its column's entry in `remarks`.

        A remark, such as "= aₙ₊₃ − 2", gives way if the lengths of the values need that place.
        """
        names = [self._fitted(text, role) for text, role in self.names]
        notes = []
        for column, remark in enumerate(remarks):
            if remark and self._has_lengths_in_cells(column):
                notes.append(self._fitted(remark, Role.GOOD))
            else:
                notes.append(Line((self.lengths[column], Role.NOTE)).right(self.cell_width + _GAP))
        start = Line(("n", Role.HEADING)).right(self.index_width + _MARKER_WIDTH)
        return [Line(start, *names), Line(" " * len(start), *notes)]

    def row(self, n: int, cells: Sequence[ScreenCell], marker: str = " ", tag: str = "") -> Line:
        """Write a row. `marker` stands before n, and `tag` before a_n if there is room."""
        index_role = Role.NOTE if marker == " " else Role.HEADING
        index = f"{index_text(n):>{self.index_width}}"
        parts = [Line((marker, Role.LINK), " ", (index, index_role))]
        for column, ((_, role), cell) in enumerate(zip(self.names, cells, strict=True)):
            is_value = cell is not None and not isinstance(cell, str)
            text = Line((self._cell(cell, column), role if is_value else Role.NOTE))
            if tag and column == 0:
                tagged = Line((f"{tag} = ", Role.NOTE), text)
                text = tagged if len(tagged) <= self.cell_width else text
            parts.append(Line(" ", text.right(self.cell_width + _GAP - 1)))
        return Line(*parts)

    def _fitted(self, text: str, role: Role) -> Line:
        if len(in_output_charset(text)) > self.cell_width:
            text = cut(text.replace(" ", ""), self.cell_width)
        return Line((text, role)).right(self.cell_width + _GAP)

    def _has_lengths_in_cells(self, column: int) -> bool:
        return self.lengths[column] in ("", _LEGEND)

    def _cell(self, cell: ScreenCell, column: int) -> str:
        if isinstance(cell, str):
            return cell
        if not isinstance(cell, Summary):
            return cell_text(cell, self.cell_width)
        only_ends = not self._has_lengths_in_cells(column) and _is_long(cell, self.cell_width)
        write = ends_text if only_ends else summary_text
        return _written(write, cell, self.cell_width, is_ascii_only())


@lru_cache(maxsize=1024)
def _written(write: Callable[[Summary, int], str], cell: Summary, width: int, _ascii: bool) -> str:
    """Remember a cell's text while it scrolls. The text depends on the character set too."""
    return write(cell, width)


def _is_long(cell: Summary, width: int) -> bool:
    """Tell whether a cell is an integer that is shown by its ends and its length."""
    return bool(cell.digits) and not cell.powers and is_shortened(cell, width)


def built_in_shown(*, with_kappa: bool, with_d: bool) -> list[BuiltInColumn]:
    """Return a, and κ and D if they are wanted. A tour introduces them one at a time."""
    wanted = {BuiltInColumn.A: True, BuiltInColumn.KAPPA: with_kappa, BuiltInColumn.D: with_d}
    return [column for column in BuiltInColumn if wanted[column]]


def with_room(names: Sequence[ColumnName], indices: Iterable[int], width: int) -> list[int]:
    """Return the positions in `names` of the columns that fit, beside an n as wide as `indices`.

    D is dropped first, then κ, and then the user's oldest. The column a and the user's newest
    always stay, and so does every column if the user has none.
    """
    built_in = [place for place, name in enumerate(names) if isinstance(name, BuiltInColumn)]
    users = [place for place in range(len(names)) if place not in built_in]
    if not users:
        return built_in
    room = (width - _index_width(indices) - _MARKER_WIDTH) // (_NARROWEST + _GAP)
    by_priority = [*built_in[:1], *reversed(users), *built_in[1:]]
    return sorted(by_priority[: max(room, 2)])


def _index_width(indices: Iterable[int]) -> int:
    return max(4, *(len(index_text(n)) for n in indices))


def layout(
    rows: Mapping[int, Sequence[ScreenCell]], width: int, names: Sequence[ColumnHeading]
) -> Layout:
    """Share `width` among the columns of these rows, which are given by their index."""
    index_width = _index_width(rows)
    cell_width = (width - index_width - _MARKER_WIDTH) // len(names) - _GAP
    columns = [
        [cell for cell in column if isinstance(cell, Summary)]
        for column in zip(*rows.values(), strict=True)
    ]
    needs_room = (is_shortened(cell, _ROOMY) for cells in columns for cell in cells)
    if cell_width > _ROOMY and not any(needs_room):
        cell_width = _ROOMY
    lengths = tuple(_lengths(cells, cell_width) for cells in columns)
    return Layout(names, index_width, cell_width, lengths)


def _lengths(cells: Sequence[Summary], width: int) -> str:
    """Return one column's entry in `Layout.lengths`."""
    long = [cell for cell in cells if _is_long(cell, width)]
    if all(len(_written(summary_text, cell, width, is_ascii_only())) <= width for cell in long):
        return _LEGEND if long and width < _SELF_EXPLAINING_WIDTH else ""
    digits = [cell.digits or 0 for cell in long]
    low, high = min(digits), max(digits)
    if low == high or high >= 10**25:
        exact = count_text(high)
    else:
        exact = f"{count_text(low)} to {count_text(high)}"
    if high >= low * 11 // 10:
        approximate = f"≤{count_text(high, 8)}"
    else:
        approximate = count_text(high, 1) if high >= 10**5 else f"≈{high:,}"
    return first_fitting(width + 1, f"{exact} digits", f"{approximate} digits", f"‹{approximate}›")
