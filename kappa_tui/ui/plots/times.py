"""The methods' measured times against n."""

import math
from collections.abc import Iterator

from kappa_tui.engine.reports import plots
from kappa_tui.engine.reports.plots import TimeCurves
from kappa_tui.jobs.events import Job
from kappa_tui.ui.plots.kind import Drawing, PlotKind, Viewport, legend, series_of
from kappa_tui.ui.state import State
from kappa_tui.ui.widgets.figure import Figure
from kappa_tui.writing.compare.methods import TITLES
from kappa_tui.writing.compare.overtaking import crossover_text
from kappa_tui.writing.formats.blocks import Block, Picture
from kappa_tui.writing.formats.lines import Role, paragraph

_ROLES = {"kappa": Role.KAPPA, "floor": Role.D}


class Times(PlotKind[TimeCurves]):
    """Seconds against n, with lines around the n at which the κ method overtakes iteration."""

    def label(self, state: State) -> str:
        return "time"

    def job(self, state: State) -> Job:
        return Job(plots.race, (state.sequence, state.modulus))

    def drawing(self, result: TimeCurves, viewport: Viewport) -> Drawing:
        curves = result.curves
        series = series_of(curves, {name: _ROLES.get(name, Role.A) for name in curves.points})
        across = "n" if viewport.state.sequence.offset == 0 else "distance from the start"
        text = "Seconds, as measured here, against n, on log axes."
        marks = []
        if found := result.crossover:
            text += f" {crossover_text(found, viewport.state.sequence.offset)}."
            marks = [math.log10(end) for end in (found.behind, found.ahead) if end]
        figure = Figure([*reversed(series.values())], marks, "xy", titles=(across, "seconds"))
        return Drawing([figure], [legend(series, TITLES), *paragraph(text, viewport.width)])

    def handout(self, state: State, *, plain: bool = False) -> Iterator[Block]:
        *_, result = plots.race(state.sequence, state.modulus)
        points = result.curves.points
        names = [TITLES.get(name, name) for name in points]
        yield Picture(list(points.values()), ("log₁₀ n", "log₁₀ of the seconds"), names)
