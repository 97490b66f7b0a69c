"""The rule a(n) = a(n−1) + a(n−N) for each N, as a table for people and as JSON.

A row has δ, the positive root of x^N + x − 1; the growth 1/δ; and D, the sequence of this rule that
starts from 1 after N − 1 zeros. The floor formula gives a term by rounding a sum of powers of
roots, as Binet's formula does for N = 2. `engine/reports/family.py` computes the values.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import TypeVar

from kappa_tui.engine.arithmetic.conversion import text_of
from kappa_tui.engine.arithmetic.summary import Summary
from kappa_tui.engine.basics.numbers import Number
from kappa_tui.engine.reports.family import FamilyRow
from kappa_tui.writing.formats.lines import Line, Role, joined, note
from kappa_tui.writing.formats.numbers import LONG_SCRIPT, index_text, subscripted
from kappa_tui.writing.formats.summaries import summary_json

ItemT = TypeVar("ItemT")

_COMMON_LEGEND = (
    "Growth: the factor from one term to the next in the long run, so 1.38 adds 38%. "
    "Roots inside: those of x^N + x − 1 with |x| < 1. Decimals are rounded."
)
LEGEND = f"{_COMMON_LEGEND} The floor formula gets κₙ by rounding powers of roots."
"""What the columns mean."""
PLAIN_LEGEND = f"The rule a(n) = a(n−1) + a(n−N) for each N. {_COMMON_LEGEND}"
"""What the columns of the plain view mean."""
PENDING = "·"
"""What stands in for a value that is still being computed."""
_USUAL_GAP, _WIDEST_GAP = 2, 6
_DELTA_COLUMN = 1
_PLAIN_COLUMNS = (0, 2, 4)
"""The places of N, the growth and the roots inside. The other columns are about δ, D and κ."""
_LONGEST_MODULUS = 7
"""A modulus of more characters than this is called M in the heading."""


def places_to_tell_apart(order: int) -> int:
    """Return enough decimal places for δ and the growth to differ in the rows around N = `order`.

    From one row to the next they change by about log(N)/N². That is over 10^−6 up to N = 1,000,
    and over 10^−8 up to N = 10,000, which is the limit `MAX_ORDER`.
    """
    return 6 if order < 1000 else 8


def headings(n: int, modulus: int | None) -> list[tuple[Line, Line]]:
    """Return the upper and the lower line of each column's heading."""
    # An index that is too long for a subscript would widen the column, so it is just called n.
    d = subscripted("D", n) if abs(n) < LONG_SCRIPT else "Dₙ"
    modulo = ""
    if modulus is not None:
        written = index_text(modulus)
        modulo = f"mod {written if len(written) <= _LONGEST_MODULUS else 'M'}"
    return [
        (Line(("N", Role.HEADING)), Line()),
        (Line(("δ", Role.DELTA)), Line()),
        (Line(("growth", Role.A)), Line(("per term", Role.A))),
        (Line((d, Role.D)), note(modulo)),
        (Line(("roots", Role.HEADING)), Line(("inside", Role.HEADING))),
        (Line(("floor formula", Role.HEADING)), Line(("proved from n", Role.HEADING))),
    ]


def plain_columns(columns: Sequence[ItemT]) -> list[ItemT]:
    """Return those of a row's cells, or of the headings, that the plain view keeps."""
    return [columns[place] for place in _PLAIN_COLUMNS]


def row_cells(order: int, row: FamilyRow | None, d_text: str) -> list[Line]:
    """Return the cells under the `headings`. A `row` of None has yet to be computed."""
    d = note(d_text) if d_text == PENDING else Line((d_text, Role.D))
    if row is None:
        return [Line(str(order)), note(PENDING), note(PENDING), d, note(PENDING), note(PENDING)]
    return [
        Line(str(order)),
        Line((row.delta, Role.DELTA)),
        Line((row.growth, Role.A)),
        d,
        Line(str(row.roots_inside)),
        Line((str(row.floor_from), Role.KAPPA)),
    ]


@dataclass(frozen=True)
class FamilyLayout:
    """The columns of the table. Their widths are fixed first, so that rows can be set singly."""

    headings: Sequence[tuple[Line, Line]]
    widths: Sequence[int]
    gap: int = _USUAL_GAP
    shows_delta: bool = True
    is_plain: bool = False
    """Whether only the `plain_columns` are shown."""

    def _shown(self, columns: Sequence[ItemT]) -> list[ItemT]:
        if self.is_plain:
            return plain_columns(columns)
        return [each for k, each in enumerate(columns) if self.shows_delta or k != _DELTA_COLUMN]

    @property
    def width(self) -> int:
        """The length of each line."""
        widths = self._shown(self.widths)
        return sum(widths) + self.gap * (len(widths) - 1)

    def spread_over(self, width: int) -> "FamilyLayout":
        """Return the layout with the gaps that best fill `width`.

        If the columns do not fit with single spaces between them, δ is left out, as the growth is
        its reciprocal.
        """
        layout = replace(self, shows_delta=replace(self, gap=1).width <= width)
        widths = layout._shown(self.widths)
        gap = (width - sum(widths)) // (len(widths) - 1)
        return replace(layout, gap=min(max(gap, 1), _WIDEST_GAP))

    def heading_lines(self) -> list[Line]:
        """Return the two lines that stand above the rows."""
        return [self.line(cells) for cells in zip(*self.headings, strict=True)]

    def line(self, cells: Sequence[Line]) -> Line:
        """Set one row, with each cell at the right of its column."""
        padded = [cell.right(width) for cell, width in zip(cells, self.widths, strict=True)]
        return joined(" " * self.gap, self._shown(padded))


def family_layout(
    last: int, n: int, modulus: int | None, places: int, d_width: int
) -> FamilyLayout:
    """Lay out the rows up to N = `last`, for values of D that take `d_width` characters."""
    titles = headings(n, modulus)
    decimal = len("0.") + places
    count = 0  # The last two columns hold numbers that are never wider than their headings.
    contents = [len(str(last)), decimal, decimal, d_width, count, count]
    widths = [max(width, *map(len, title)) for width, title in zip(contents, titles, strict=True)]
    return FamilyLayout(titles, widths)


def family_title(n: int, modulus: int | None) -> str:
    """Say what the rows are about, where the screen's own fields are not there to show it."""
    modulo = "" if modulus is None else f", modulo {index_text(modulus)}"
    return f"The rule a(n) = a(n−1) + a(n−N) for each N, with D at n = {index_text(n)}{modulo}."


def row_json(row: FamilyRow, d: Number | Summary) -> dict[str, object]:
    """Return one entry of `family --format json`. A D that is only summarised is null."""
    fields: dict[str, object] = {
        "N": row.order,
        "delta": row.delta,
        "growth": row.growth,
        "D": None if isinstance(d, Summary) else text_of(d),
        "roots_inside": row.roots_inside,
        "floor_from": row.floor_from,
    }
    if isinstance(d, Summary):
        fields["summary"] = summary_json(d)
    return fields
