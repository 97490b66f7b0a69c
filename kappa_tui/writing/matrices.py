"""A definition's matrix in rows and columns, beside the lines that use it."""

from collections.abc import Callable
from itertools import zip_longest

from kappa_tui.notation import tree
from kappa_tui.notation.tree import Formula
from kappa_tui.writing.formats.charset import is_ascii_only
from kappa_tui.writing.formats.lines import Line, Role
from kappa_tui.writing.formats.maths.terminal import line_of

_GAP = 3
_LEAST_ROOM = 48
"""The columns that the other lines need."""


def beside_matrix(
    stated: Formula | None,
    height: int,
    width: int,
    lines_of: Callable[[Formula | None, int], list[Line]],
) -> list[Line]:
    """Return the lines for a `stated` rule, after a grid of the first matrix that it names.

    `lines_of` writes a rule within a width. A matrix that does not fit stays in the rule.
    """
    items = stated.items if isinstance(stated, tree.Listing) else ()
    for item in items:
        grid = _grid(item)
        room = width - _GAP - max(map(len, grid), default=0)
        if 0 < len(grid) <= height and room >= _LEAST_ROOM:
            rest = tree.Listing([each for each in items if each is not item], ",")
            pairs = zip_longest(grid, lines_of(rest, room), fillvalue=Line())
            return [Line(row.left(width - room), line) for row, line in pairs]
    return lines_of(stated, width)


def _grid(item: Formula) -> list[Line]:
    """Set out M = [1, 2; 3, 4] on a line for each row. Anything else, even a vector, has none."""
    match item:
        case tree.Chain([tree.Name() as name, tree.Matrix(rows)]) if len(rows) > 1 < len(rows[0]):
            label = f"{line_of(name)} = "
        case _:
            return []
    cells = [[str(line_of(entry)) for entry in row] for row in rows]
    widths = [max(map(len, column)) for column in zip(*cells, strict=True)]
    brackets = ["[]"] * len(rows) if is_ascii_only() else ["⎡⎤", *["⎢⎥"] * (len(rows) - 2), "⎣⎦"]
    lines = []
    for at, (row, pair) in enumerate(zip(cells, brackets, strict=True)):
        entries = "  ".join(cell.rjust(width) for cell, width in zip(row, widths, strict=True))
        before = label if at == (len(rows) - 1) // 2 else " " * len(label)
        lines.append(Line((f"{before}{pair[0]} {entries} {pair[1]}", Role.A)))
    return lines
