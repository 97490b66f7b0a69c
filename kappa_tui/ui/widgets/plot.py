"""Draws a Figure with textual-plot."""

import math
from collections.abc import Sequence

from textual_plot import HiResMode, NumericAxisFormatter, PlotWidget

from kappa_tui.ui.themes import role_styles
from kappa_tui.ui.widgets.figure import Figure
from kappa_tui.writing.formats.charset import is_ascii_only, spelled
from kappa_tui.writing.formats.lines import Role

_CELL_ASPECT = 2
"""A terminal's cell is about twice as tall as it is wide."""


class _Ticks(NumericAxisFormatter):
    """Ticks that fit the room: labels that land in one place would read as another number."""

    def __init__(self, room: int, *, logarithmic: bool) -> None:
        super().__init__()
        self._room, self._logarithmic = max(room, 1), logarithmic

    def get_ticks(self, min_: float, max_: float, max_ticks: int = 8) -> list[float]:
        ticks = super().get_ticks(min_, max_, max_ticks)
        ticks = [tick for tick in ticks if tick == round(tick) or not self._logarithmic]
        stride = math.ceil(len(ticks) / self._room) or 1
        return ticks[ticks.index(0) % stride if 0 in ticks else 0 :: stride]

    def get_labels_for_ticks(self, ticks: Sequence[float]) -> list[str]:
        if self._logarithmic:
            return [f"1e{round(tick)}" if round(tick) else "1" for tick in ticks]
        return [f"{tick:g}" for tick in ticks]


class Plot(PlotWidget, can_focus=False):
    def __init__(self) -> None:
        super().__init__(allow_pan_and_zoom=False)
        self._figure = Figure()

    def on_mount(self) -> None:
        self.margin_top, self.margin_bottom = 0, 1
        self.app.theme_changed_signal.subscribe(self, lambda _: self.draw(self._figure))

    def on_resize(self) -> None:
        self.draw(self._figure)

    def _colour(self, role: Role) -> str:
        colour = role_styles(self.app.theme, False, False)[role].color
        return colour.name if colour else ""

    def draw(self, figure: Figure) -> None:
        self._figure = figure
        self.clear()
        self.margin_left = 8 if figure.radius is None else 4
        self.set_x_formatter(_Ticks(self.size.width // 9, logarithmic="x" in figure.logarithmic))
        self.set_y_formatter(
            _Ticks((self.size.height - 2) // 2, logarithmic="y" in figure.logarithmic)
        )
        fine = None if is_ascii_only() else HiResMode.BRAILLE
        for series in (series for series in figure.series if series.points):
            xs, ys = zip(*series.points, strict=True)
            colour, marker = self._colour(series.role), spelled(series.marker)[0]
            if series.style == "line" and fine:
                self.plot(xs, ys, line_style=colour, hires_mode=fine)
            else:
                self.scatter(xs, ys, marker, colour, None if series.style == "markers" else fine)
        if figure.mark is not None:
            self.add_v_line(figure.mark, self._colour(Role.NOTE))
        self._set_limits(figure.radius)

    def _set_limits(self, radius: float | None) -> None:
        if radius is None:
            self.set_xlimits()
            self.set_ylimits()
            self.set_xticks()
            self.set_yticks()
            return
        across = max(self.size.width - self.margin_left - 2, 1)
        down = max(self.size.height - self.margin_bottom - 2, 1) * _CELL_ASPECT
        unit = radius / min(across, down)
        self.set_xlimits(-unit * across, unit * across)
        self.set_ylimits(-unit * down, unit * down)
        tick = 10.0 ** math.floor(math.log10(radius))
        ticks = [-tick, 0, tick] if tick / unit > 6 else [0]
        self.set_xticks(ticks)
        self.set_yticks(ticks)
