"""The methods' measured times against n."""

from collections.abc import Iterator

from kappa_tui.engine.reports import plots
from kappa_tui.engine.reports.plots import Curves
from kappa_tui.jobs.events import Job
from kappa_tui.ui.plots.kind import Drawing, PlotKind, Viewport, legend, series_of
from kappa_tui.ui.state import State
from kappa_tui.ui.widgets.figure import Figure
from kappa_tui.writing.compare.methods import TITLES
from kappa_tui.writing.formats.blocks import Block, Picture
from kappa_tui.writing.formats.lines import Role, paragraph

_ROLES = {"kappa": Role.KAPPA, "floor": Role.D}


class Times(PlotKind[Curves]):
    """Seconds against n, with a line where the κ method overtakes iteration."""

    def label(self, state: State) -> str:
        return "time"

    def job(self, state: State) -> Job:
        return Job(plots.race, (state.sequence, state.modulus))

    def drawing(self, result: Curves, viewport: Viewport) -> Drawing:
        series = series_of(result, {name: _ROLES.get(name, Role.A) for name in result.points})
        across = "n" if viewport.state.sequence.offset == 0 else "distance from the start"
        text = "Seconds, as measured here, against n, on log axes."
        marks = []
        if result.mark is not None:
            text += f" κ overtakes iteration near n = {10**result.mark:,.0f}."
            marks.append(result.mark)
        figure = Figure([*reversed(series.values())], marks, "xy", titles=(across, "seconds"))
        return Drawing([figure], [legend(series, TITLES), *paragraph(text, viewport.width)])

    def handout(self, state: State) -> Iterator[Block]:
        *_, curves = plots.race(state.sequence, state.modulus)
        yield Picture(list(curves.points.values()), ("log₁₀ n", "log₁₀ of the seconds"))
