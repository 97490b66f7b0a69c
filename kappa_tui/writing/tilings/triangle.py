"""Pascal's triangle, set flush left, with a strip's diagonal in brackets."""

from kappa_tui.engine.reports.tilings.report import Strip
from kappa_tui.writing.formats.lines import Line, Role, note

TITLE = "Pascal's triangle"
_LONGEST_UNBROKEN = 20
"""A diagonal that spans more rows than this, and overflows, is shown without the rows between."""
_FEWEST_COLUMNS = 4
"""Even a shorter diagonal is shown in this many columns, so that the triangle can be recognised."""
_WIDEST_WHOLE = 48
"""A triangle that is no wider than this keeps the columns that lie beyond its diagonal."""


def _widths(strip: Strip) -> list[int]:
    """Return the width of each column, with a space or a bracket before it."""
    return [len(str(entry)) + 1 for entry in strip.triangle[-1]]


def _margin(strip: Strip) -> int:
    """Return the width of all but the columns: the row's number, a line, a bracket and dots."""
    return len(Line(str(strip.length), " │", "]…"))


def column_count(strip: Strip, width: int) -> int:
    """Return how many columns to show: all of a small triangle, or else the diagonal's that fit."""
    widths, margin = _widths(strip), _margin(strip)
    if margin + sum(widths) + len(widths) <= min(width, _WIDEST_WHOLE):
        return len(widths)
    count = min(max(len(strip.groups), _FEWEST_COLUMNS), len(widths))
    while count > 1 and margin + sum(widths[:count]) > width:
        count -= 1
    return count


def shown_rows(strip: Strip, columns: int, height: int) -> list[int | None]:
    """Return the rows to show, in about `height` lines. None stands for rows that are left out."""
    marked = sorted(group.row for group in strip.groups[:columns] if group.row is not None)
    first = max(min(marked[0], strip.length + 1 - height), 0)
    if strip.length + 1 - first <= max(height, _LONGEST_UNBROKEN):
        return list(range(first, strip.length + 1))
    rows: list[int | None] = []
    for row in marked:
        if rows and rows[-1] != row - 1:
            rows.append(None)
        rows.append(row)
    return rows


def marked_column(strip: Strip, row: int) -> int | None:
    """Return the column in which the diagonal meets a row, if it does."""
    return next((group.bars for group in strip.groups if group.row == row), None)


def triangle_lines(strip: Strip, width: int, height: int) -> list[Line]:
    """Draw the triangle under its title, each row after its number, in about `height` lines."""
    columns = column_count(strip, width)
    widths = _widths(strip)[:columns]
    if _margin(strip) + sum(widths) + columns <= width:  # A bracket then touches no other number.
        widths = [each + 1 for each in widths]
    label_width = len(str(strip.length))
    lines = [Line((TITLE, Role.HEADING))]
    for row in shown_rows(strip, columns, height - 1):
        label = Line(note(":" if row is None else str(row)).right(label_width), (" │", Role.FAINT))
        lines.append(label if row is None else Line(label, _entries(strip, row, widths)))
    return lines


def _entries(strip: Strip, row: int, widths: list[int]) -> Line:
    """Write a row. A bracket takes the place of a space, so that the columns stay aligned."""
    line, end = Line(), 0
    marked = marked_column(strip, row)
    for column, (entry, width) in enumerate(zip(strip.triangle[row], widths, strict=False)):
        end += width
        if column == marked:
            line = Line(line.left(end - len(f"[{entry}")), (f"[{entry}]", Role.MARK))
        else:
            line = Line(line.left(end - len(str(entry))), note(str(entry)))
    goes_on = len(strip.triangle[row]) > len(widths)
    return Line(line.left(end + 1), ("…", Role.FAINT)) if goes_on else line
