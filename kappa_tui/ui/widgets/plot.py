"""Draws a Figure with textual-plot."""

import math
from collections.abc import Mapping, Sequence

from textual.geometry import Size
from textual_hires_canvas import Canvas
from textual_plot import HiResMode, NumericAxisFormatter, PlotWidget

from kappa_tui.ui.themes import role_styles
from kappa_tui.ui.widgets.figure import Figure, Label
from kappa_tui.writing.formats.charset import in_output_charset, is_ascii_only
from kappa_tui.writing.formats.lines import Line, Role

_CELL_ASPECT = 2
"""A terminal's cell is about twice as tall as it is wide."""
_USUAL_DIGITS = 6
"""A tick's label may always have this many significant digits."""
_USUAL_MARGIN, _PLANE_MARGIN, _BASELINE_MARGIN = 8, 4, 6
"""The columns for the labels of the y axis: as a rule, with a `radius`, and with a `baseline`."""
_MOST_TICKS = 20
_COLUMNS_PER_TICK, _ROWS_PER_TICK = 9, 2
"""The room that a tick's label needs on each axis, with a gap before the next."""
_FRAME = 2
"""The cells that the frame takes in each direction, one on either side."""
_CLOSEST_TICKS = 3
"""In the plane, ticks beside the one at 0 have to be more than this many columns from it."""
_LEAST_WIDTH, _LEAST_HEIGHT = 8, 2
"""A smaller plot gets no titles, labels or straight lines."""


class _Ticks(NumericAxisFormatter):
    """Chooses few enough ticks that their labels do not run together into another number."""

    def __init__(self, room: int, figure: Figure, axis: str) -> None:
        super().__init__()
        self._room = max(room, 1)
        self._logarithmic = axis in figure.logarithmic
        self._whole = axis in figure.whole or self._logarithmic
        self._names: Mapping[float, str] = figure.x_ticks if axis == "x" else {}

    def get_ticks(self, min_: float, max_: float, max_ticks: int = 8) -> list[float]:
        if self._names:
            return list(self._names)
        ticks = super().get_ticks(min_, max_, max_ticks)
        noise = (max_ - min_) * 1e-9  # The library adds up floats, and so can miss zero by a hair.
        ticks = [0 if abs(tick) < noise else tick for tick in ticks]
        ticks = [tick for tick in ticks if tick == round(tick) or not self._whole]
        stride = math.ceil(len(ticks) / self._room) or 1
        first = ticks.index(0) % stride if 0 in ticks else 0  # Zero is always kept.
        return ticks[first::stride]

    def get_labels_for_ticks(self, ticks: Sequence[float]) -> list[str]:
        if self._logarithmic:
            return [f"1e{round(tick)}" if round(tick) else "1" for tick in ticks]
        digits = _digits_to_tell_apart(ticks)
        return [self._names.get(tick, f"{tick:.{digits}g}") for tick in ticks]


def _digits_to_tell_apart(ticks: Sequence[float]) -> int:
    """Return how many significant digits write evenly spaced ticks without rounding them.

    >>> _digits_to_tell_apart([0, 0.5, 1]), _digits_to_tell_apart([1000000.2, 1000000.4])
    (6, 9)
    """
    if len(ticks) < 2:
        return _USUAL_DIGITS
    steps = max(map(abs, ticks)) / abs(ticks[1] - ticks[0])
    # These digits reach down to the size of one step, and two more allow for steps such as 0.25.
    return max(math.ceil(math.log10(steps)) + 2, _USUAL_DIGITS)


def _left_margin(figure: Figure) -> int:
    """Return the room for the labels of the y axis. A label that is cut would be another number."""
    if figure.radius:
        return _PLANE_MARGIN
    if figure.baseline:
        return _BASELINE_MARGIN
    if figure.y_range is None:
        return _USUAL_MARGIN
    axis = _Ticks(_MOST_TICKS, figure, "y")
    labels = axis.get_labels_for_ticks(axis.get_ticks(*figure.y_range))
    return max([_USUAL_MARGIN, *(len(label) + 1 for label in labels)])


class Plot(PlotWidget, can_focus=False):
    """Shows one `Figure`, and fits it again whenever the size or the theme changes."""

    def __init__(self) -> None:
        super().__init__(allow_pan_and_zoom=False)
        self._figure = Figure()
        self._fitted_to = Size()
        """The size for which the ticks and the limits were chosen."""

    @property
    def _has_its_parts(self) -> bool:
        """Whether the grid and the legend exist. Once the app is ending, they may not."""
        return self.is_attached and self.app.is_running

    def _update_margin_sizes(self) -> None:
        if self._has_its_parts:
            super()._update_margin_sizes()

    def _update_legend(self) -> None:
        if self._has_its_parts:
            super()._update_legend()

    def on_mount(self) -> None:
        self.margin_top = 0
        self.margin_bottom = 1
        self.app.theme_changed_signal.subscribe(self, lambda _: self.draw(self._figure))

    def on_resize(self) -> None:
        self.draw(self._figure)

    def _colour(self, role: Role) -> str:
        colour = role_styles(self.app.theme, False, False)[role].color
        return colour.name if colour else ""

    def draw(self, figure: Figure) -> None:
        """Replace what is shown with `figure`."""
        self._figure = figure
        self.clear()
        self.margin_left = _left_margin(figure)
        fine = None if is_ascii_only() else HiResMode.BRAILLE
        for series in (series for series in figure.series if series.points):
            xs, ys = zip(*series.points, strict=True)
            colour = self._colour(series.role)
            marker = in_output_charset(series.marker)[0]
            if series.style == "line" and fine:
                self.plot(xs, ys, line_style=colour, hires_mode=fine)
            else:
                self.scatter(xs, ys, marker, colour, None if series.style == "markers" else fine)
        self._fit_axes()

    def _fit_axes(self) -> None:
        self._fitted_to = self.size
        self.set_x_formatter(_Ticks(self.size.width // _COLUMNS_PER_TICK, self._figure, "x"))
        self.set_y_formatter(
            _Ticks((self.size.height - _FRAME) // _ROWS_PER_TICK, self._figure, "y")
        )
        self._set_limits(self._figure)

    def _set_limits(self, figure: Figure) -> None:
        columns = max(self.size.width - self.margin_left - _FRAME, 2)
        rows = max(self.size.height - self.margin_bottom - _FRAME, 2)
        ticks = None
        if radius := figure.radius:
            # Zero is in the middle of a cell, so that what is on an axis is drawn on it. `left` and
            # `below` count the cells from there to the frame, and `unit` is a column's width.
            left = (columns - 1) // 2 + 0.5
            below = (rows - 1) // 2 + 0.5
            unit = radius / min(left, below * _CELL_ASPECT)
            self.set_xlimits(-unit * left, unit * (columns - left))
            self.set_ylimits(-unit * _CELL_ASPECT * below, unit * _CELL_ASPECT * (rows - below))
            tick = 10.0 ** math.floor(math.log10(radius))
            ticks = [-tick, 0, tick] if tick / unit > _CLOSEST_TICKS else [0]
        else:
            self.set_xlimits(*figure.x_range or ())
            if figure.baseline and figure.y_range:
                self.set_ylimits(*_around_zero(*figure.y_range, rows))
            else:
                self.set_ylimits(*figure.y_range or ())
        self.set_xticks(ticks)
        self.set_yticks(ticks)

    def _render_plot(self) -> None:
        """Add what the library lacks: text within the frame, and lines that hide no point."""
        # A hidden plot has no size, and Textual does not always send Resize when it shows again.
        if self.size != self._fitted_to:
            self._fit_axes()
        super()._render_plot()
        figure, area = self._figure, self._scale_rectangle
        canvas = next(iter(self.query("#plot").results(Canvas)), None)
        is_too_small = area.width < _LEAST_WIDTH or area.height < _LEAST_HEIGHT
        if canvas is None or not canvas.size or is_too_small:
            return
        if figure.radius or figure.baseline:
            y = self.get_pixel_from_coordinate(0, 0)[1]
            self._draw_rule(canvas, [(x, y) for x in area.column_range], "─", Role.FAINT)
        for level in figure.levels:
            y = self.get_pixel_from_coordinate(0, level)[1]
            self._draw_rule(canvas, [(x, y) for x in area.column_range], "─", Role.NOTE)
        for mark in [0] if figure.radius else figure.marks:
            x = min(self.get_pixel_from_coordinate(mark, 0)[0], area.right - 1)
            role = Role.FAINT if figure.radius else Role.NOTE
            self._draw_rule(canvas, [(x, y) for y in area.line_range], "│", role)
        across, up = figure.titles
        taken = 0  # Row 0 is the top of the frame. Its texts stand side by side, up to this column.
        if up:
            taken = self._write(canvas, 1, 0, Line((f" ↑ {up} ", Role.PLAIN)))
        if across:
            title = Line((f" {across} → ", Role.PLAIN))
            self._write(canvas, area.right - len(title), area.bottom, title)
        for label in figure.labels:
            x, y = self._place(label)
            if y:
                self._write(canvas, x, y, label.line)
            elif (x := max(x, taken)) + len(label.line) <= area.right:
                taken = self._write(canvas, x, y, label.line)

    def _place(self, label: Label) -> tuple[int, int]:
        """Return the cell at which a label starts, moved if need be to stay inside the plot."""
        area = self._scale_rectangle
        length = len(label.line)
        x, y = self.get_pixel_from_coordinate(label.x, label.y or 0)
        x += {-1: -length, 0: -(length // 2), 1: 1}[label.side]
        y = 0 if label.y is None else min(max(y - label.rise, area.y), area.bottom - 1)
        return max(min(x, area.right - length), area.x), y

    def _draw_rule(
        self, canvas: Canvas, cells: list[tuple[int, int]], char: str, role: Role
    ) -> None:
        """Draw a straight line through `cells`, except where they already show a point."""
        for x, y in cells:
            if self._scale_rectangle.contains(x, y) and canvas.get_pixel(x, y)[0] in " ─":
                canvas.set_pixel(x, y, in_output_charset(char), self._colour(role))

    def _write(self, canvas: Canvas, x: int, y: int, line: Line) -> int:
        """Write cell by cell, as the canvas would read a whole text as markup. Return the end."""
        for text, role in line:
            for char in text:
                canvas.set_pixel(x, y, char, self._colour(role))
                x += 1
        return x


def _around_zero(low: float, high: float, rows: int) -> tuple[float, float]:
    """Return a range that covers `low` to `high`, with zero in the middle of one of the `rows`.

    Each row is tried for zero, and the one that needs the least height per row is chosen. With
    zero in row k from the bottom, k + ½ rows lie below it. `unit` is the height of one row.
    """
    unit, below = min(
        (max(-low / (k + 0.5), high / (rows - k - 0.5)), k + 0.5) for k in range(rows)
    )
    return -unit * below, unit * (rows - below)
