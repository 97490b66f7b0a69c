"""The roots in the complex plane, beside their certified values."""

import cmath
from collections.abc import Sequence

from textual.app import ComposeResult
from textual.containers import Horizontal

from kappa_tui.engine.reports.roots import RootReport, root_report
from kappa_tui.jobs.events import Job
from kappa_tui.ui.state import State
from kappa_tui.ui.widgets.chart import Chart
from kappa_tui.ui.widgets.figure import Figure, Series
from kappa_tui.ui.widgets.painter import Links
from kappa_tui.ui.widgets.panel import Panel
from kappa_tui.ui.widgets.reader import Reader
from kappa_tui.writing.formats.lines import Line, Role
from kappa_tui.writing.roots import marker, overview_lines, root_lines

_DIGITS = 6
_MOST_MARKERS = 24
"""More roots than this would overlap as characters, and are drawn as dots."""
_FARTHEST = 1e6
_CIRCLE = [(z.real, z.imag) for z in (cmath.rect(1, cmath.tau * k / 360) for k in range(360))]


class RootsPanel(Panel):
    TITLE = "Roots"
    SETTINGS = ("reciprocal",)
    found: RootReport | None

    def __init__(self, state: State) -> None:
        super().__init__(state, id="roots")
        self.chart = Chart()
        self.reader: Reader = Reader(self._lines)
        self._controls = Links(self._control_labels)
        self.reciprocal = False

    def compose(self) -> ComposeResult:
        yield Horizontal(self.chart, self.reader)
        yield self._controls

    def on_resize(self) -> None:
        self.set_class(self.size.height >= 24 and self.size.width < 100, "upright")

    def depends_on(self, state: State) -> object:
        return state.sequence.coefficients

    def show(self, previous: State) -> None:
        self.ask(Job(root_report, (self.state.sequence, _DIGITS, self.reciprocal)))

    def vary(self) -> None:
        self.reciprocal = not self.reciprocal
        self.show(self.state)

    def redraw(self) -> None:
        self.reader.rewrite()
        self._controls.redraw()
        if (figure := self._figure()) != self.chart.figure:
            self.chart.draw(figure)

    def _figure(self) -> Figure:
        series, radius = [Series(_CIRCLE, Role.FAINT, ".", "dots")], 1.0
        if report := self.found:
            groups: dict[tuple[str, Role], list[tuple[float, float]]] = {}
            for root in (root for root in reversed(report.roots) if abs(root.point) < _FARTHEST):
                groups.setdefault(marker(root, report), []).append(
                    (root.point.real, root.point.imag)
                )
                radius = max(radius, abs(root.point))
            for (symbol, role), points in groups.items():
                few = role is Role.DELTA or len(report.roots) <= _MOST_MARKERS
                series.append(Series(points, role, symbol, "markers" if few else "dots"))
        return Figure(series, radius=1.12 * radius)

    def _lines(self, width: int) -> Sequence[Line]:
        if self.found is None:
            return self.status_lines(width)
        return [*overview_lines(self.found, width), Line(), *root_lines(self.found, pairs=True)]

    def _control_labels(self) -> list[tuple[Line, str]]:
        other = "the roots x of Q" if self.reciprocal else "the characteristic roots 1/x"
        return [
            self.link("lower-order", "N − 1"),
            self.link("raise-order", "N + 1"),
            self.link("vary", other),
        ]
