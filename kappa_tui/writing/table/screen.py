"""The layout of the app's table: which columns have room, how wide they are, and their lines."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from functools import lru_cache

from kappa_tui.engine.arithmetic.rounded import RationalInterval
from kappa_tui.engine.arithmetic.summary import Summary
from kappa_tui.engine.reports.table.results import BuiltInColumn, ColumnCells, ColumnName
from kappa_tui.notation.building import N
from kappa_tui.notation.tree import Formula, Name, Subscript, Words
from kappa_tui.writing.definitions import cut
from kappa_tui.writing.formats.charset import in_output_charset, is_ascii_only
from kappa_tui.writing.formats.lines import Line, Role
from kappa_tui.writing.formats.maths.terminal import line_of
from kappa_tui.writing.formats.numbers import (
    count_text,
    first_fitting,
    index_text,
    interval_text,
    is_shortened,
    summary_text,
)
from kappa_tui.writing.table.cells import UNDEFINED
from kappa_tui.writing.table.decimal_point import DecimalPoint
from kappa_tui.writing.table.remarks import fitted_remark, shortest_whole
from kappa_tui.writing.table.text import SYMBOLS
from kappa_tui.writing.table.widths import (
    SCIENTIFIC_TAIL,
    Need,
    ScreenCell,
    before_point,
    greatest,
    heading_need,
    shared_widths,
    tight_ends_text,
    with_remarks,
)

ColumnHeading = tuple[str, Role]
"""The text above a column, and the colour of the column."""

_ROLES = {BuiltInColumn.A: Role.A, BuiltInColumn.KAPPA: Role.KAPPA, BuiltInColumn.D: Role.D}
_LETTERS = {BuiltInColumn.A: "a", BuiltInColumn.KAPPA: "κ", BuiltInColumn.D: "D"}
_GAP = 2
_TIGHT_GAP = 1
"""Columns move this close together before one of them is dropped."""
_MARKER_WIDTH = 2
_LEGEND = "‹digits›"
"""Stands under a heading to explain the lengths in its cells, such as ‹84›."""
_SELF_EXPLAINING_WIDTH = 30
"""From this width on, a cell has room for the word "digits" itself."""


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


def built_in_shown(*, with_kappa: bool, with_d: bool) -> list[BuiltInColumn]:
    """Return a, and κ and D if they are wanted. A tour introduces them one at a time."""
    wanted = {BuiltInColumn.A: True, BuiltInColumn.KAPPA: with_kappa, BuiltInColumn.D: with_d}
    return [column for column in BuiltInColumn if wanted[column]]


@dataclass(frozen=True, eq=False)
class ScreenColumn:
    """What a column has to show."""

    name: ColumnName
    heading: ColumnHeading
    cells: Mapping[int, ScreenCell]
    """The cells on screen, by their index."""
    need: Need
    """The room for those cells."""
    remark: str = ""
    """What stands under the heading, such as "= aₙ₊₃ − 2", unless the lengths need that place."""


class _FittedColumn:
    """A column that is written within `width`, after a gap."""

    def __init__(self, column: ScreenColumn, width: int, gap: int) -> None:
        self._column, self._width, self._gap = column, width, gap
        cells = column.cells.values()
        summaries = [cell for cell in cells if isinstance(cell, Summary)]
        decimals = [cell for cell in cells if isinstance(cell, RationalInterval)]
        self._lengths = _lengths(summaries, width, gap)
        self._has_lengths_in_cells = self._lengths in ("", _LEGEND)
        with_point: list[Summary | RationalInterval] = [
            *decimals,
            *filter(_is_scientific, summaries),
        ]
        self._before_point = max(map(before_point, with_point), default=0)
        self._texts = {n: self._text(cell) for n, cell in column.cells.items()}
        self._point = DecimalPoint.of(self._texts.values())

    def heading(self) -> Line:
        return self._fitted(*self._column.heading)

    def subheading(self) -> Line:
        if self._column.remark and self._has_lengths_in_cells:
            remark = fitted_remark(self._column.remark, self._width)
            return self._flush_right(Line((remark, Role.GOOD)))
        return self._flush_right(Line((self._lengths, Role.NOTE)))

    def cell(self, n: int, tag: str) -> Line:
        """Write a cell as near to the point as there is room, and after `tag` if that fits."""
        cell, text = self._column.cells[n], self._texts[n]
        _, role = self._column.heading
        if cell is None or isinstance(cell, str):
            role = Role.NOTE
        line = Line((text, role))
        if tag and len(tagged := Line((f"{tag} = ", Role.NOTE), line)) <= self._width:
            line = tagged
        spaces = min(self._point.spaces_after(text), self._width - len(line))
        return self._flush_right(Line(line, " " * spaces) if spaces > 0 else line)

    def _flush_right(self, line: Line) -> Line:
        return Line(" " * max(self._gap + self._width - len(line), 1), line)

    def _fitted(self, text: str, role: Role) -> Line:
        if len(in_output_charset(text)) > self._width:
            text = cut(text.replace(" ", ""), self._width)
        return self._flush_right(Line((text, role)))

    def _text(self, cell: ScreenCell) -> str:
        width = self._width
        if cell is None:
            return UNDEFINED
        if isinstance(cell, str):
            return cell
        if isinstance(cell, RationalInterval):
            return interval_text(cell, width - self._before_point - len("."))
        if _is_scientific(cell):  # It gives up digits to have its point in line.
            from_point = max(width - self._before_point, SCIENTIFIC_TAIL)
            width = min(width, before_point(cell) + from_point)
        only_ends = not self._has_lengths_in_cells and _is_long(cell, width)
        write = tight_ends_text if only_ends else summary_text
        return _written(write, cell, width, is_ascii_only())


class Layout:
    """The rows with these `indices`, in as many of the `columns` as have room in `width`."""

    def __init__(self, indices: Sequence[int], columns: Sequence[ScreenColumn], width: int) -> None:
        self.index_width = max(4, *(len(index_text(n)) for n in indices))
        room = width - self.index_width - _MARKER_WIDTH
        shown = _with_room(columns, room)
        self.hidden = [column for column in columns if column not in shown]
        """The columns that have no room."""
        is_roomy = sum(need.least + _GAP for need in _needs(shown)) <= room
        gap = _GAP if is_roomy else _TIGHT_GAP
        room -= gap * len(shown)
        needs = _needs(shown)
        if any(remarks := [shortest_whole(column.remark) for column in shown]):
            needs = with_remarks(needs, [column.need for column in shown], remarks, room)
        widths = shared_widths(needs, room)
        self._columns = [
            _FittedColumn(column, each, gap) for column, each in zip(shown, widths, strict=True)
        ]

    def headings(self) -> list[Line]:
        """Write the two top lines: the headings, and under each its remark or its lengths."""
        start = Line(("n", Role.HEADING)).right(self.index_width + _MARKER_WIDTH)
        return [
            Line(start, *(column.heading() for column in self._columns)),
            Line(" " * len(start), *(column.subheading() for column in self._columns)),
        ]

    def row(self, n: int, marker: str = " ", tag: str = "") -> Line:
        """Write a row. `marker` stands before n, and `tag` before a_n if there is room."""
        index_role = Role.NOTE if marker == " " else Role.HEADING
        index = f"{index_text(n):>{self.index_width}}"
        first, *others = self._columns
        cells = [first.cell(n, tag), *(column.cell(n, "") for column in others)]
        return Line((marker, Role.LINK), " ", (index, index_role), *cells)


def _is_built_in(column: ScreenColumn) -> bool:
    return isinstance(column.name, BuiltInColumn)


def _needs(columns: Sequence[ScreenColumn]) -> list[Need]:
    """Return the need of each column. a, κ and D grow alike, and are kept equally wide."""
    needs = []
    for column in columns:
        heading, _ = column.heading
        on_top = heading_need(in_output_charset(heading), in_output_charset(column.remark))
        needs.append(greatest([column.need, on_top]))
    pairs = list(zip(columns, needs, strict=True))
    common = greatest(need for column, need in pairs if _is_built_in(column))
    return [common if _is_built_in(column) else need for column, need in pairs]


def _fits(columns: Sequence[ScreenColumn], room: int) -> bool:
    return sum(need.barest + _TIGHT_GAP for need in _needs(columns)) <= room


def _with_room(columns: Sequence[ScreenColumn], room: int) -> list[ScreenColumn]:
    """Return the columns that fit.

    D is dropped first, then κ, and then the user's oldest. The column a and the user's newest
    always stay, and so does every column if the user has none.
    """
    built_in = [column for column in columns if _is_built_in(column)]
    users = [column for column in columns if not _is_built_in(column)]
    if not users:
        return built_in
    by_priority = [*built_in[:1], *reversed(users), *built_in[1:]]
    kept = by_priority[:2]
    for column in by_priority[2:]:
        if _fits([*kept, column], room):
            kept.append(column)
    return [column for column in columns if column in kept]


@lru_cache(maxsize=1024)
def _written(write: Callable[[Summary, int], str], cell: Summary, width: int, _ascii: bool) -> str:
    """Remember a cell's text while it scrolls. The text depends on the character set too."""
    return write(cell, width)


def _is_scientific(cell: Summary) -> bool:
    """Tell whether a cell is written with a power of ten once it is too long to be whole."""
    return not (cell.digits or cell.powers)


def _is_long(cell: Summary, width: int) -> bool:
    """Tell whether a cell is an integer that is shown by its ends and its length."""
    return bool(cell.digits) and not cell.powers and is_shortened(cell, width)


def _lengths(cells: Sequence[Summary], width: int, gap: int) -> str:
    """Return what stands under a heading to say how long the column's values are.

    That is "" if the cells explain themselves, and "‹digits›" if they end in a length such as ‹84›.
    If they have no room for that either, it is the lengths themselves, such as "84 to 90 digits".
    """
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
    room = width + gap - 1
    return first_fitting(room, f"{exact} digits", f"{approximate} digits", f"‹{approximate}›")
