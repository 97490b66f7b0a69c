"""The tilings that D counts. This plot is a page of text, with no figure."""

from collections.abc import Iterator
from dataclasses import replace
from functools import partial

from kappa_tui.engine.reports.tilings.report import (
    NoTilings,
    Tilings,
    tilings_in_stages,
    tilings_of,
)
from kappa_tui.jobs.events import Job
from kappa_tui.ui.plots.kind import Drawing, PlotKind, Viewport
from kappa_tui.ui.state import State
from kappa_tui.writing.formats.blocks import Block
from kappa_tui.writing.formats.lines import Line
from kappa_tui.writing.tilings.documents import tiling_blocks
from kappa_tui.writing.tilings.screen import Screen, tiling_lines

_Report = Tilings | NoTilings


class TilingPlot(PlotKind[_Report]):
    """The tilings of length n by their number of bars, Pascal's triangle, and the cut."""

    SECONDS = 20

    def label(self, state: State) -> str:
        return "tilings"

    def job(self, state: State) -> Job:
        return Job(tilings_in_stages, (state.sequence, state.n, state.modulus))

    def drawing(self, result: _Report, viewport: Viewport) -> Drawing:
        return Drawing(page=partial(_page, result, viewport))

    def handout(self, state: State, *, plain: bool = False) -> Iterator[Block]:
        return tiling_blocks(tilings_of(state.sequence, state.n, state.modulus), plain=plain)

    def stopped(self, result: _Report, reason: str) -> _Report:
        if isinstance(result, Tilings) and result.is_unfinished:
            return replace(result, failure=reason)
        return result


def _page(report: _Report, viewport: Viewport, width: int) -> list[Line]:
    screen = Screen(width, viewport.height, viewport.plain, viewport.key)
    return tiling_lines(report, screen, hidden=viewport.concealed)
