"""The error of computing κ from the real root δ alone."""

import math
from collections.abc import Iterator

from kappa_tui.engine.reports import plots
from kappa_tui.engine.reports.plots import Curves
from kappa_tui.jobs.events import Job
from kappa_tui.ui.plots.kind import Drawing, PlotKind, Viewport, legend, series_of
from kappa_tui.ui.state import State
from kappa_tui.ui.widgets.figure import Figure, Series
from kappa_tui.writing.formats.blocks import Block, Picture, Prose
from kappa_tui.writing.formats.lines import Role, paragraph

_TITLES = {"exact": "δ alone", "doubles": "δ alone, in doubles"}
_ROLES = {"exact": Role.DELTA, "doubles": Role.BAD}


class Rounding(PlotKind[Curves]):
    """The error in exact arithmetic and in doubles, with a line where doubles first fail."""

    def label(self, state: State) -> str:
        return "error"

    def job(self, state: State) -> Job:
        return Job(plots.rounding_error, (state.sequence,))

    def drawing(self, result: Curves, viewport: Viewport) -> Drawing:
        series = series_of(result, _ROLES, "dots")
        last = max((x for each in series.values() for x, _ in each.points), default=1)
        half = Series(_half_line(last), Role.NOTE, "-")
        text = "Error of κₙ ≈ c/δⁿ against n. Rounding needs it below the line at ½."
        marks = []
        if result.mark is not None:
            text += f" Doubles first round wrongly at n = {result.mark:.0f}."
            marks.append(result.mark)
        if viewport.state.modulus is not None:
            text += " The modulus plays no part."
        figure = Figure([half, *reversed(series.values())], marks, "y", titles=("n", "error"))
        return Drawing([figure], [legend(series, _TITLES), *paragraph(text, viewport.width)])

    def handout(self, state: State, *, plain: bool = False) -> Iterator[Block]:
        curves = plots.rounding_error(state.sequence)
        last = max((x for points in curves.points.values() for x, _ in points), default=1)
        names = [_TITLES[name] for name in curves.points]
        axes = ("n", "log₁₀ of the error")
        yield Picture(list(curves.points.values()), axes, names, guide=_half_line(last))
        yield Prose("This is the error of κₙ ≈ c/δⁿ. Rounding needs it below ½.")


def _half_line(last: float) -> list[tuple[float, float]]:
    """Return the points of the line at which the error is ½, from n = 0 to `last`."""
    return [(last * k / 120, math.log10(0.5)) for k in range(121)]
