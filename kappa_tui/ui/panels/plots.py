"""Three plots: growth or residues, the methods' times, and the error of using δ alone."""

import math
from collections.abc import Sequence
from dataclasses import replace

from textual.app import ComposeResult

from kappa_tui.engine.reports import plots
from kappa_tui.engine.reports.plots import Curves, ResiduePlot
from kappa_tui.engine.sequences.starts import start_of
from kappa_tui.jobs.events import End, Job, Progress
from kappa_tui.ui.plots.residues import residue_chart
from kappa_tui.ui.state import PlotName, State
from kappa_tui.ui.widgets.chart import Chart
from kappa_tui.ui.widgets.figure import Figure, Series
from kappa_tui.ui.widgets.painter import Caption, Links
from kappa_tui.ui.widgets.panel import Panel
from kappa_tui.writing.compare.methods import TITLES
from kappa_tui.writing.formats.charset import is_ascii_only
from kappa_tui.writing.formats.lines import Line, Role, joined, paragraph

_LONGEST_EXTENT = 2**14
_PERIOD_SECONDS = 10
"""How long the plot of residues may search for their period."""
_NAMES = {**TITLES, "a": "|aₙ|", "exact": "δ alone", "doubles": "δ alone, in doubles"}
_ROLES = {"kappa": Role.KAPPA, "floor": Role.D, "exact": Role.DELTA, "doubles": Role.BAD}
_MARKERS = "*+x"
_Y_TITLES = {PlotName.GROWTH: "size", PlotName.TIME: "seconds", PlotName.ERROR: "error"}


class PlotsPanel(Panel):
    """Shows one plot, with its legend and an explanation.

    With a modulus, residues replace growth.
    """

    TITLE = "Plots"
    SETTINGS = ("plot",)
    result: Curves | ResiduePlot | None

    def __init__(self, state: State) -> None:
        super().__init__(state, id="plots")
        self.chart = Chart()
        self._caption = Caption(self._lines)
        self._controls = Links(self._control_labels)
        self.plot = PlotName.GROWTH

    def compose(self) -> ComposeResult:
        yield from (self._caption, self.chart, self._controls)

    def _growth_extent(self, state: State) -> int:
        """Return how many terms the growth plot covers, negated if n is before the start.

        The number changes in jumps, so that moving the index seldom computes a new plot.
        """
        distance = state.n - start_of(state.sequence)
        extent = max(
            64, 10 * state.sequence.order, min(1 << distance.bit_length(), _LONGEST_EXTENT)
        )
        return -extent if distance < 0 else extent

    def depends_on(self, state: State) -> object:
        grows = self.plot is PlotName.GROWTH and state.modulus is None
        return state.sequence, state.modulus, self._growth_extent(state) if grows else None

    def update_state(self, state: State, *, visible: bool) -> None:
        # With hidden answers, the chart of residues has a question mark at n, which must move.
        moved = self.concealed and state.n != self.state.n
        super().update_state(state, visible=visible)
        if visible and moved and isinstance(self.result, ResiduePlot):
            self.redraw()

    def on_resize(self) -> None:
        if isinstance(self.result, ResiduePlot):
            self.redraw()

    def recompute(self, previous: State) -> None:
        sequence = self.state.sequence
        if self.plot is PlotName.GROWTH and self.state.modulus is not None:
            self.ask(Job(plots.residues, (sequence, self.state.modulus)), _PERIOD_SECONDS)
            return
        jobs = {
            PlotName.GROWTH: Job(plots.growth, (sequence, self._growth_extent(self.state))),
            PlotName.TIME: Job(plots.race, (sequence, self.state.modulus)),
            PlotName.ERROR: Job(plots.rounding_error, (sequence,)),
        }
        self.ask(jobs[self.plot])

    def next_variant(self) -> None:
        names = list(PlotName)
        self.choose(names[(names.index(self.plot) + 1) % len(names)])

    def choose(self, plot: PlotName) -> None:
        """Switch to `plot`, and start to compute it."""
        self.plot = plot
        self.status = Line()
        self.recompute(self.state)

    def on_job_item(self, value: Curves | ResiduePlot) -> None:
        self.result = value
        self.redraw()

    def on_job_progress(self, progress: Progress) -> None:
        if self.result is None:
            super().on_job_progress(progress)

    def on_job_end(self, end: End) -> None:
        self._give_up_period("it is out of reach")
        super().on_job_end(end)

    def cancel(self) -> None:
        self._give_up_period("it was cancelled")
        super().cancel()

    def _give_up_period(self, reason: str) -> None:
        """If residues are shown and still lack their period, record why it will not come."""
        if isinstance(self.result, ResiduePlot) and self.result.period is None:
            self.result = replace(self.result, period=reason)
            self.redraw()

    def _residue_chart(self, result: ResiduePlot) -> tuple[Figure, list[Line]]:
        return residue_chart(result, self.state.n, self.size.width, concealed=self.concealed)

    def _series(self) -> dict[str, Series]:
        curves = self.result.points.items() if isinstance(self.result, Curves) else ()
        style = "dots" if self.plot is PlotName.ERROR else "line"
        spare = iter([Role.A, Role.D])
        return {
            name: Series(points, _ROLES.get(name) or next(spare), marker, style)
            for (name, points), marker in zip(curves, _MARKERS, strict=False)
        }

    def redraw(self) -> None:
        result = self.result
        if isinstance(result, ResiduePlot):
            self.chart.draw(self._residue_chart(result)[0])
        else:
            self.chart.draw(self._figure(result.mark if result else None))
        self._caption.redraw()
        self._controls.redraw()

    def _figure(self, mark: float | None) -> Figure:
        """Return the figure of the curves, with an upright line at x = `mark` if that is given."""
        series = list(self._series().values())[::-1]
        if self.plot is PlotName.ERROR and series:
            last = max((x for each in series for x, _ in each.points), default=1)
            line_at_half = [(last * k / 120, math.log10(0.5)) for k in range(121)]
            series.insert(0, Series(line_at_half, Role.NOTE, "-"))
        axes = "xy" if self.plot is PlotName.TIME else "y"
        sequence = self.state.sequence
        start = start_of(sequence) if self.plot is PlotName.GROWTH else sequence.offset
        across = "n" if start == 0 or self.plot is PlotName.ERROR else "distance from the start"
        return Figure(
            series, () if mark is None else (mark,), axes, titles=(across, _Y_TITLES[self.plot])
        )

    def _lines(self, width: int) -> Sequence[Line]:
        if self.result is None:
            return self.status_lines(width)
        if isinstance(self.result, ResiduePlot):
            return self._residue_chart(self.result)[1]
        entries = (
            Line((f"{each.marker if is_ascii_only() else '━'} {_NAMES.get(name, name)}", each.role))
            for name, each in self._series().items()
        )
        key = joined("   ", entries)
        return [key, *paragraph(self._explanation(self.result.mark), width)]

    def _explanation(self, mark: float | None) -> str:
        if self.plot is PlotName.GROWTH:
            axis = (
                "n" if start_of(self.state.sequence) == 0 else "the distance from the first index"
            )
            return (
                f"Size against {axis}, on a log scale. A straight line is growth by a fixed factor."
            )
        if self.plot is PlotName.TIME:
            ahead = "" if mark is None else f" κ overtakes iteration near n = {10**mark:,.0f}."
            return f"Seconds, as measured here, against n, on log axes.{ahead}"
        fails = "" if mark is None else f" Doubles first round wrongly at n = {mark:.0f}."
        if self.state.modulus is not None:
            fails += " The modulus plays no part."
        return f"Error of κₙ ≈ c/δⁿ against n. Rounding needs it below the line at ½.{fails}"

    def _control_labels(self) -> list[tuple[Line, str]]:
        labels = [self.link("vary", "next plot")]
        for plot in PlotName:
            shows_residues = plot is PlotName.GROWTH and self.state.modulus is not None
            name = "residues" if shows_residues else plot.value
            role = Role.MARK if plot is self.plot else Role.NOTE
            labels.append((Line((f" {name} ", role), " "), f"screen.plot('{plot.value}')"))
        return labels
