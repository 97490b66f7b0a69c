"""Turns the user's columns into curves, and chooses the axes on which each can be read.

A column is sampled from the start of the sequence. One that keeps growing gets a log scale. Any
other gets a linear scale and, if it settles, a range that ends soon after it has. Columns share
axes only if none of them is flattened by that.

"Grows" and "settles" are judged from the samples. They choose a view, and prove nothing.
"""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from itertools import groupby

from gmpy2 import log10, mpq

from kappa_tui.engine.algebra.convergence.results import ShownLimit
from kappa_tui.engine.arithmetic.rounded import RationalInterval
from kappa_tui.engine.basics.errors import KappaError
from kappa_tui.engine.basics.progress import report
from kappa_tui.engine.questions.columns import AnyColumn, Cell, cells
from kappa_tui.engine.questions.direct_columns.outcomes import Obstacle
from kappa_tui.engine.reports.plots import PLAIN_MODULUS, Points
from kappa_tui.notation.tree import Formula

_FEWEST_TERMS, _USUAL_TERMS, _MOST_TERMS = 21, 64, 8192
_PAGE_TERMS = 256
"""This many cells are computed between two reports of progress."""
_MOST_POINTS = 400
"""A longer curve is thinned to about this many points."""
_LINEAR_DECADES = 100
"""A linear axis takes sizes from 10 to the minus this power up to 10 to this power."""
_LOG_DECADES = 10**6
"""A curve ends before the first value that is more powers of ten from 1 than this."""
_GROWTH_DECADES = 2
"""A column grows if it gains this many powers of ten from its first quarter to its last."""
_SETTLED_SHARE = 0.01
"""A column has settled once it stays within this share of its whole range."""
_NARROWING = 0.8
"""A column may yet settle if its range shrinks by this factor when n doubles."""
_LEAST_SHARE = 0.2
"""On shared axes, each curve keeps at least this share of the width and of the height."""


@dataclass(frozen=True)
class ColumnCurve:
    """One column's points. An x is the distance from the start of the sequence."""

    text: str
    """The expression as it was typed."""
    formula: Formula
    """The expression as it was understood."""
    runs: list[Points]
    """The points, in stretches between which the column has no value to draw."""
    last_n: int
    last: Cell
    """The value at `last_n`, which is the last point."""
    has_negatives: bool


@dataclass(frozen=True)
class SharedAxes:
    """Curves that can be read on one pair of axes."""

    curves: list[ColumnCurve]
    logarithmic: bool
    """Whether each y is log₁₀ of the value's size."""
    terms: int
    """How many indices the x axis covers."""


@dataclass(frozen=True)
class ColumnPlot:
    """The user's columns against n."""

    start: int
    axes: list[SharedAxes]
    failures: dict[str, str]
    """Why a column has no curve, by its text."""
    limits: dict[str, ShownLimit] = field(default_factory=dict)
    """The limit of each column that is proved to converge, by its text."""


@dataclass(frozen=True)
class _Size:
    """A value as its sign and log₁₀ of its size, which cannot overflow. Zero has −∞."""

    sign: int
    decades: float

    @property
    def value(self) -> float:
        return self.sign * math.pow(10, self.decades)


def _size_of(cell: Cell) -> _Size | None:
    """Return the size of a cell, or None if it is undefined or its digits are not known."""
    if cell is None or isinstance(cell, Obstacle):
        return None
    if isinstance(cell, RationalInterval):
        if cell.low <= 0 <= cell.high:
            return _ZERO
        return _Size(1 if cell.low > 0 else -1, float(log10(abs(cell.low))))
    if cell.sign == 0:
        return _ZERO
    digits, exponent = cell.approximation or (cell.leading, cell.exponent)
    if exponent is not None and abs(exponent) > _LOG_DECADES:
        return _TOO_LARGE
    if cell.sign is None or digits is None or exponent is None:
        return _TOO_LARGE if cell.powers else None
    return _Size(cell.sign, int(exponent) + math.log10(float(f"{digits[0]}.{digits[1:]}")))


_ZERO = _Size(0, -math.inf)
_TOO_LARGE = _Size(1, math.inf)


def _spread(values: Iterable[float | None]) -> float:
    """Return the distance between the least and the greatest value."""
    known = [value for value in values if value is not None]
    return max(known, default=0) - min(known, default=0)


class _Samples:
    """A column's values from `start` on, with the scale and the number of terms that suit it."""

    def __init__(
        self, column: AnyColumn, formula: Formula, start: int, modulus: int | None
    ) -> None:
        self._column = column
        self._formula = formula
        self._start = start
        self._modulus = modulus
        self._cells: list[Cell] = []
        self._sizes: list[_Size | None] = []
        self._has_ended = False
        """Whether the next value is too large for any axis."""
        self.logarithmic = False
        self.terms = _USUAL_TERMS

    def choose_axes(self, order: int) -> None:
        """Set `logarithmic` and `terms`. A rule of high `order` takes longer to show its ways."""
        usual = _USUAL_TERMS
        if self._modulus is None:
            usual = min(max(usual, 10 * order), _MOST_TERMS)
            self.logarithmic = self._needs_log_scale(usual)
        if self._modulus is None and not self.logarithmic:
            self.terms = self._terms_to_settle(usual) or usual
        else:
            self.terms = len(self.heights(usual))
        if all(height is None for height in self.heights(self.terms)):
            if self._has_ended:
                raise KappaError("its values are too far from 1 in size to be drawn")
            for cell in self._cells:
                if isinstance(cell, Obstacle):
                    raise KappaError(cell.reason)
            raise KappaError(f"it has no value at the first {usual:,} indices")

    def _fetch(self, count: int) -> None:
        """Compute cells until there are `count`, or the next one is too large."""
        while len(self._cells) < count and not self._has_ended:
            done = len(self._cells)
            report("computing", done / count)
            wanted = min(count - done, _PAGE_TERMS)
            for cell in cells(self._column, self._start + done, wanted, self._modulus):
                size = _size_of(cell)
                if size is _TOO_LARGE:
                    self._has_ended = True
                    return
                self._cells.append(cell)
                self._sizes.append(size)

    def _needs_log_scale(self, count: int) -> bool:
        self._fetch(count)
        decades = [size.decades for size in self._sizes if size and size.sign]
        if not decades:
            return False
        if self._has_ended or abs(max(decades)) > _LINEAR_DECADES:
            return True
        quarter = len(decades) // 4 + 1
        first, last = max(decades[:quarter]), max(decades[-quarter:])
        is_still_rising = last > max(decades[: 2 * quarter]) + _GROWTH_DECADES / 4
        return is_still_rising and last > first + _GROWTH_DECADES

    def _terms_to_settle(self, count: int) -> int | None:
        """Return how many terms show the column come to rest, or None if it does not seem to."""
        while True:
            heights = self.heights(count)
            tolerance = _SETTLED_SHARE * _spread(heights)
            if _spread(heights[count // 2 :]) <= tolerance:
                break
            earlier = _spread(heights[count // 4 : count // 2])
            if _spread(heights[count // 2 :]) > _NARROWING * earlier:
                return None
            if 2 * count > _MOST_TERMS:
                return count
            count *= 2
        known = [(k, height) for k, height in enumerate(heights) if height is not None]
        if not known:
            return None
        final = known[-1][1]
        moving = [k for k, height in known if abs(height - final) > tolerance]
        last_move = max(moving, default=known[0][0])
        return min(max(2 * last_move, _FEWEST_TERMS), count)

    def heights(self, count: int) -> list[float | None]:
        """Return the y of each of the first `count` values, or None where there is no point."""
        self._fetch(count)
        return list(map(self._height, self._cells[:count], self._sizes))

    def _height(self, cell: Cell, size: _Size | None) -> float | None:
        if cell is None or isinstance(cell, Obstacle) or size is None:
            return None
        if self.logarithmic:
            return size.decades if size.sign else None
        if self._modulus is not None and self._modulus > PLAIN_MODULUS:
            return math.pow(10, size.decades - math.log10(self._modulus))
        if size.decades > 2 * _LINEAR_DECADES:
            return None
        exactly = cell.low if isinstance(cell, RationalInterval) else cell.value
        return size.value if exactly is None else float(mpq(exactly))

    def curve(self, count: int) -> ColumnCurve:
        """Return the curve of the first `count` values."""
        runs = []
        for is_gap, run in groupby(enumerate(self.heights(count)), lambda pair: pair[1] is None):
            if not is_gap:
                points: Points = [(k, height) for k, height in run if height is not None]
                runs.append(_thinned(points, 2 * count // _MOST_POINTS))
        last = int(runs[-1][-1][0])
        return ColumnCurve(
            self._column.text,
            self._formula,
            runs,
            self._start + last,
            self._cells[last],
            has_negatives=any(size.sign < 0 for size in self._sizes[:count] if size),
        )


def _thinned(points: Points, stride: int) -> Points:
    """Keep both ends, and the lowest and the highest of every `stride` points.

    Keeping every second point, say, would hide that a column alternates.

    >>> _thinned([(k, (-1) ** k) for k in range(8)], 4)
    [(0, 1), (1, -1), (4, 1), (5, -1), (7, -1)]
    """
    if stride <= 2:
        return points
    kept = {points[0], points[-1]}
    for first in range(0, len(points), stride):
        stretch = points[first : first + stride]
        kept.add(min(stretch, key=lambda point: point[1]))
        kept.add(max(stretch, key=lambda point: point[1]))
    return sorted(kept)


def _can_share(group: Sequence[_Samples]) -> bool:
    """Tell whether one pair of axes leaves each of these columns readable."""
    if len({each.logarithmic for each in group}) > 1:
        return False
    terms = max(each.terms for each in group)
    # A constant column is as readable on any axes as on its own.
    varying = [each for each in group if _spread(each.heights(each.terms))]
    if any(each.terms < _LEAST_SHARE * terms for each in varying):
        return False
    whole = _spread(height for each in group for height in each.heights(terms))
    return all(_spread(each.heights(terms)) >= _LEAST_SHARE * whole for each in varying)


def column_plot(
    columns: Sequence[tuple[AnyColumn, Formula]], start: int, order: int, modulus: int | None
) -> ColumnPlot:
    """Return the curves of `columns` from `start` on, for a sequence whose rule has this `order`.

    Each column comes with the formula that names it. Above PLAIN_MODULUS, a residue is given as a
    share of the modulus.
    """
    groups: list[list[_Samples]] = []
    failures = {}
    for column, formula in columns:
        samples = _Samples(column, formula, start, modulus)
        try:
            samples.choose_axes(order)
            group = next((group for group in groups if _can_share([*group, samples])), None)
        except KappaError as error:
            failures[column.text] = str(error)
            continue
        if group is None:
            groups.append([samples])
        else:
            group.append(samples)
    axes = []
    for group in groups:
        terms = max(each.terms for each in group)
        axes.append(SharedAxes([each.curve(terms) for each in group], group[0].logarithmic, terms))
    return ColumnPlot(start, axes, failures)
