"""The size of the terms against n."""

from collections.abc import Iterator

from kappa_tui.engine.algebra.convergence.results import Growth as Order
from kappa_tui.engine.reports import plots
from kappa_tui.engine.sequences.starts import start_of
from kappa_tui.jobs.events import Job
from kappa_tui.jobs.tasks.growth_plots import GrowthPlot, plot_of_growth
from kappa_tui.ui.plots.kind import Drawing, PlotKind, Viewport, legend, series_of
from kappa_tui.ui.state import State
from kappa_tui.ui.widgets.figure import Figure
from kappa_tui.writing.formats.blocks import Block, Picture
from kappa_tui.writing.formats.lines import Role, paragraph

_SHORTEST_EXTENT = 64
_LONGEST_EXTENT = 2**14


class Growth(PlotKind[GrowthPlot]):
    """The terms on a log scale or, under a product rule, their exponents."""

    def label(self, state: State) -> str:
        return "growth"

    def job(self, state: State) -> Job:
        return Job(plot_of_growth, (state.sequence, _extent(state)))

    def drawing(self, result: GrowthPlot, viewport: Viewport) -> Drawing:
        curves = result.curves
        series = series_of(curves, dict(zip(curves.points, (Role.A, Role.D), strict=False)))
        if start_of(viewport.state.sequence) == 0:
            title, axis = "n", "n"
        else:
            title, axis = "distance from the start", "the distance from the first index"
        figure = Figure([*reversed(series.values())], logarithmic="y", titles=(title, "size"))
        slope = _slope(None if viewport.concealed else result.order)
        text = f"Size against {axis}, on a log scale. {slope}"
        return Drawing([figure], [legend(series, {"a": "|aₙ|"}), *paragraph(text, viewport.width)])

    def handout(self, state: State, *, plain: bool = False) -> Iterator[Block]:
        curves = plots.growth(state.sequence, _extent(state))
        across = "n" if start_of(state.sequence) == 0 else "distance from the start"
        names = ["aₙ" if name == "a" else f"the {name}" for name in curves.points]
        yield Picture(list(curves.points.values()), (across, "log₁₀ of the size"), names)


def _slope(order: Order | None) -> str:
    """Say what a straight line means, with the factor of these terms if they have one."""
    if order is None or order.size == "1":
        return "A straight line is growth by a fixed factor."
    factor = order.size if order.is_exact else f"≈{order.size}"
    return f"A straight line is growth by a fixed factor, which here is {factor} in the long run."


def _extent(state: State) -> int:
    """Return how many terms the plot covers, negated if n is before the start.

    The number changes in jumps, so that moving the index seldom computes a new plot.
    """
    distance = state.n - start_of(state.sequence)
    to_cursor = min(1 << distance.bit_length(), _LONGEST_EXTENT)
    extent = max(_SHORTEST_EXTENT, 10 * state.sequence.order, to_cursor)
    return -extent if distance < 0 else extent
