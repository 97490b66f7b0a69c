"""A table as plain text, with whole numbers aligned on the right and decimals on their point."""

from collections.abc import Iterator, Sequence
from itertools import chain

from kappa_tui.writing.table.decimal_point import DecimalPoint
from kappa_tui.writing.table.text import TableText, TextColumns, readable_headings, rows_of

_MEASURED_ROWS = 255
"""The widths are those of this many rows, so that a long table can start before it is complete."""


def write_aligned(table: TableText) -> Iterator[str]:
    """Yield the headings and the rows. A later cell that is wider pushes its row to the right."""
    headings = readable_headings(table)
    blocks = iter(table.blocks)
    opening: list[list[str]] = [[] for _ in headings]
    while len(opening[0]) < _MEASURED_ROWS and (block := next(blocks, None)) is not None:
        for column, cells in zip(opening, block, strict=True):
            column.extend(cells)
    measured = [column[:_MEASURED_ROWS] for column in opening]
    points = list(map(DecimalPoint.of, measured))
    widths = [
        max(map(len, [heading, *column]))
        for heading, column in zip(headings, _padded(measured, points), strict=True)
    ]
    if len(opening[0]) >= _MEASURED_ROWS:
        for place, expected in enumerate(table.expected_widths):
            widths[place] = max(widths[place], expected)
    template = "  ".join(f"%{width}s" for width in widths) + "\n"
    yield template % tuple(headings)
    for columns in chain([opening], blocks):
        lines = [template % row for row in rows_of(_padded(columns, points))]
        if points[-1].tail:  # No line ends in padding.
            lines = [line.rstrip() + "\n" for line in lines]
        yield "".join(lines)


def _padded(columns: TextColumns, points: Sequence[DecimalPoint]) -> TextColumns:
    return [point.padded(column) for column, point in zip(columns, points, strict=True)]
