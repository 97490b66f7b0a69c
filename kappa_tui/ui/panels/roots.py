"""The roots in the complex plane or by their angles, beside their certified values.

The roots x are those of Q(x), which for the paper's rule a(n) = a(n−1) + a(n−N) is 1 − x − x^N. δ
is the real root that is smaller in size than all others, if there is one. Among the reciprocals
1/x, it becomes ε = 1/δ.
"""

import cmath
from collections.abc import Sequence
from dataclasses import replace

from textual.app import ComposeResult
from textual.containers import Horizontal

from kappa_tui.engine.reports.roots import RootReport, limit_curve, root_report
from kappa_tui.jobs.events import Job
from kappa_tui.ui.state import State
from kappa_tui.ui.widgets.chart import Chart
from kappa_tui.ui.widgets.figure import Figure, Label, Series
from kappa_tui.ui.widgets.painter import Caption, Links
from kappa_tui.ui.widgets.panel import Panel
from kappa_tui.ui.widgets.reader import Reader
from kappa_tui.writing.formats.charset import is_ascii_only
from kappa_tui.writing.formats.lines import Line, Role
from kappa_tui.writing.roots import (
    MARKERS_BY_LOCATION,
    angle_lines,
    marker,
    overview_lines,
    root_lines,
)

_DIGITS = 6
"""The decimal places of each root in the list."""
_TALL_HEIGHT, _UPRIGHT_WIDTH = 24, 100
"""In a panel at least this high and less than this wide, the list stands under the chart."""
_NARROW_WIDTH = 150
"""In a narrower panel, the chart by angle takes the room of the list too."""
_MOST_MARKERS = 24
"""More roots than this would overlap as characters, and are drawn as dots."""
_FARTHEST = 1e6
"""A root of this size or more is left out of the plane, as it would shrink the rest to a dot."""
_WIDEST = 192
"""A little over 180°, which leaves room for the last tick's label."""
_CROSSINGS = (-60, 60)
"""The angles at which `limit_curve` is 0. The paper's roots between them are inside the circle."""
_PLANE_MARGIN, _ANGLE_MARGIN = 1.12, 1.02
"""The factors by which each chart reaches beyond its outermost point."""
_LEAST_DEPTH = -0.5
"""The chart by angle reaches at least this far down, so that the line |x| = 1 is off its edge."""
_CIRCLE = [(z.real, z.imag) for z in (cmath.rect(1, cmath.tau * k / 360) for k in range(360))]

_Groups = dict[tuple[str, Role], list[tuple[float, float]]]
"""The points to draw, under their marker and their role."""


class RootsPanel(Panel):
    """Shows a chart of the roots of the rule's polynomial, and a list of their values."""

    TITLE = "Roots"
    SETTINGS = ("reciprocal", "by_angle")
    result: RootReport | None

    def __init__(self, state: State) -> None:
        super().__init__(state, id="roots")
        self.chart = Chart()
        self.reader: Reader = Reader(self._lines)
        self._controls = Links(self._control_labels)
        self._caption = Caption(self._caption_lines)
        self.reciprocal = self.by_angle = False

    def compose(self) -> ComposeResult:
        yield self._caption
        yield Horizontal(self.chart, self.reader)
        yield self._controls

    def on_resize(self) -> None:
        self.set_class(
            self.size.height >= _TALL_HEIGHT and self.size.width < _UPRIGHT_WIDTH, "upright"
        )
        self.set_class(self.size.width < _NARROW_WIDTH, "narrow")
        self.redraw()

    def depends_on(self, state: State) -> object:
        return state.sequence.coefficients

    def recompute(self, previous: State) -> None:
        reciprocal = self.reciprocal and not self.by_angle
        self.ask(Job(root_report, (self.state.sequence, _DIGITS, reciprocal)))

    def on_job_item(self, value: RootReport) -> None:
        if self.plain:  # δ is then a root like any other.
            unnamed = tuple(replace(root, is_delta=False) for root in value.roots)
            value = replace(value, roots=unnamed)
        super().on_job_item(value)

    def next_variant(self) -> None:
        """Go from the roots to their reciprocals, then to the roots by angle, and round again."""
        if self.by_angle:
            self.reciprocal = self.by_angle = False
        elif self.reciprocal:
            self.reciprocal = False
            self.by_angle = True
        else:
            self.reciprocal = True
        self.recompute(self.state)

    def redraw(self) -> None:
        self.set_class(self.by_angle, "by-angle")
        # While new roots are on their way, the caption keeps its height, so the chart stays put.
        if self.result or not self._caption.size.height:
            self._caption.styles.height = len(self._caption_lines(self.size.width))
        self._caption.redraw()
        self.reader.rewrite()
        self._controls.redraw()
        if (figure := self._figure()) != self.chart.figure:
            self.chart.draw(figure)

    def _figure(self) -> Figure:
        if not self.by_angle:
            return _plane(self.result, roomy=self.size.height >= _TALL_HEIGHT)
        return _by_angle(self.result, self.size.width) if self.result else Figure()

    def _caption_lines(self, width: int) -> Sequence[Line]:
        return angle_lines(self.result, width) if self.result else self.status_lines(width)

    def _lines(self, width: int) -> Sequence[Line]:
        if self.result is None:
            return self.status_lines(width)
        return [*overview_lines(self.result, width), Line(), *root_lines(self.result, pairs=True)]

    def _control_labels(self) -> list[tuple[Line, str]]:
        if self.by_angle:
            other = "the roots in the plane"
        elif self.reciprocal:
            other = "the roots by angle"
        else:
            other = "the characteristic roots 1/x"
        return [
            self.link("lower-order", "lower N"),
            self.link("raise-order", "raise N"),
            self.link("vary", other),
        ]


def _series(groups: _Groups, *, few: bool) -> list[Series]:
    """Draw `few` roots by their markers, and many as fine dots. δ always has its marker."""
    return [
        Series(points, role, symbol, "markers" if few or role is Role.DELTA else "dots")
        for (symbol, role), points in groups.items()
    ]


def _plane(report: RootReport | None, *, roomy: bool) -> Figure:
    """Return the figure of the roots and the unit circle. If `roomy`, δ's label has its value."""
    groups: _Groups = {}
    labels = []
    radius = 1.0
    # The smallest roots come last, so that they are drawn on top.
    for root in reversed(report.roots) if report else ():
        if report and abs(root.point) < _FARTHEST:
            symbol, role = marker(root, report)
            if root.is_delta:
                name = "ε" if report.reciprocal else "δ"
                value = f" ≈ {root.point.real:.3g} " if roomy else ""
                # The label ends just left of the root. For a root to the right of the circle, it
                # would cover the circle there, so it starts to the right, one row above the axis.
                side = 1 if abs(root.point) > 1 and root.point.real > 0 else -1
                rise = 1 if side > 0 else 0
                labels.append(Label(f"{name}{value}", role, root.point.real, 0, side, rise))
                symbol = "●"
            groups.setdefault((symbol, role), []).append((root.point.real, root.point.imag))
            radius = max(radius, abs(root.point))
    few = not report or len(report.roots) <= _MOST_MARKERS
    series = [Series(_CIRCLE, Role.FAINT, ".", "dots"), *_series(groups, few=few)]
    return Figure(
        series, radius=_PLANE_MARGIN * radius, titles=("real", "imaginary"), labels=labels
    )


def _by_angle(report: RootReport, width: int) -> Figure:
    """Return the figure of N·log|x| against the angle of each root x.

    For a large N the roots all but lie on the unit circle. The factor N sets them apart.

    Under the paper's rule (`report.lagged`), a root has |x|^N = |1 − x|. With x near e^(iθ), the
    points therefore approach log|1 − e^(iθ)| = log(2·sin(|θ|/2)), which is `limit_curve`. It is
    drawn behind them. It is highest at ±180°, and falls without bound towards 0°.
    """
    groups: _Groups = {}
    labels = []
    for root in reversed(report.roots):
        point, (symbol, role) = (
            (root.angle, report.order * root.log_size),
            MARKERS_BY_LOCATION[root.place],
        )
        if root.is_delta:
            role = Role.DELTA
            labels.append(Label(" δ", role, *point, side=1))
        groups.setdefault((symbol, role), []).append(point)
    # The angles are spread about evenly, so markers fit as long as each root can have a column.
    series = _series(groups, few=len(report.roots) <= width)
    heights = [y for each in series for _, y in each.points]
    low = _ANGLE_MARGIN * min([*heights, _LEAST_DEPTH])
    high = _ANGLE_MARGIN * max([*heights, limit_curve(180)])
    if report.lagged:
        angles = [k / 2 for k in range(-360, 361) if k]  # Every half degree, except 0.
        curve = [(angle, y) for angle in angles if (y := limit_curve(angle)) > low]
        series.insert(0, Series(curve, Role.FAINT, ".", "dots"))
        labels.append(Label(" |x| = 1 ", Role.NOTE, -_WIDEST, 0, side=1))
    return Figure(
        series,
        _CROSSINGS if report.lagged else (),
        titles=("degrees" if is_ascii_only() else "angle", "N·log|x|"),
        labels=labels,
        x_range=(-_WIDEST, _WIDEST),
        y_range=(low, high),
        x_ticks={k: f"{k}{'' if is_ascii_only() else '°'}" for k in range(-180, 181, 60)},
        baseline=True,
    )
