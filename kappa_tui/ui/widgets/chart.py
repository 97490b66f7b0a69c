"""A place for a plot. The plotting library loads only when one is first shown."""

import asyncio
import importlib
from dataclasses import dataclass, field
from typing import TYPE_CHECKING

from textual.widget import Widget

from kappa_tui.engine.reports.plots import Points
from kappa_tui.writing.formats.lines import Role

if TYPE_CHECKING:
    from kappa_tui.ui.widgets.plot import Plot


@dataclass(frozen=True)
class Series:
    points: Points
    role: Role
    marker: str = "*"
    """The character for each point, where it is not drawn in dots or as a line."""
    style: str = "line"
    """Either line, dots or markers."""


@dataclass(frozen=True)
class Figure:
    series: list[Series] = field(default_factory=list)
    mark: float | None = None
    logarithmic: str = ""
    """The axes, of "x" and "y", whose values are logarithms."""
    radius: float | None = None
    """If set, both axes have one scale, and reach at least this far from zero."""


class Chart(Widget):
    def __init__(self) -> None:
        super().__init__()
        self.figure = Figure()
        self.plot: Plot | None = None
        self._loading_library = False

    def render(self) -> str:
        return ""

    @property
    def is_loading(self) -> bool:
        return self._loading_library and self.plot is None

    def draw(self, figure: Figure) -> None:
        self.figure, self.visible = figure, bool(figure.series)
        if self.plot is not None:
            self.plot.draw(figure)
        elif not self._loading_library:
            self._loading_library = True
            self.run_worker(self._load())

    async def _load(self) -> None:
        module = await asyncio.to_thread(importlib.import_module, "kappa_tui.ui.widgets.plot")
        plot = module.Plot()
        await self.mount(plot)
        self.plot = plot
        plot.draw(self.figure)
