"""The paper's rule for each N: a row for each, in which N can be chosen, and a plot of growth."""

import math
from collections.abc import Callable, Sequence
from dataclasses import replace

from textual import events
from textual.app import ComposeResult
from textual.content import Content
from textual.geometry import Size

from kappa_tui.engine.arithmetic.summary import Summary
from kappa_tui.engine.basics.limits import MAX_ORDER
from kappa_tui.engine.reports.family import (
    LEAST_ORDER,
    FamilyRow,
    FamilyTerm,
    family_page,
    growth_points,
)
from kappa_tui.engine.sequences.recurrence import is_lagged
from kappa_tui.jobs.events import Job
from kappa_tui.ui.messages import ChoosePapersRule
from kappa_tui.ui.state import State
from kappa_tui.ui.widgets.chart import Chart
from kappa_tui.ui.widgets.figure import Figure, Label, Series
from kappa_tui.ui.widgets.painter import Caption
from kappa_tui.ui.widgets.panel import Panel
from kappa_tui.writing.family import (
    LEGEND,
    PENDING,
    PLAIN_LEGEND,
    FamilyLayout,
    family_layout,
    places_to_tell_apart,
    row_cells,
)
from kappa_tui.writing.formats.lines import Line, Role, paragraph
from kappa_tui.writing.formats.numbers import SHORTEST_ENDS, summary_text

_HEADER_LINES = 2
_MARKER_WIDTH = 2
"""The columns before each row, where ▶ marks the current N."""
_MARGIN = 2
"""Rows that stay in view beyond the current one, and that are computed beyond the screen."""
_UPRIGHT_HEIGHT, _UPRIGHT_WIDTH = 22, 110
"""In a panel at least this high and less than this wide, the plot stands under the rows."""
_NARROWEST_CHART = 22
"""Beside the rows, the plot gives way to long values of D if they leave it fewer columns."""
_WIDTH_FOR_ALL_TICKS = 36
"""A narrower plot with a log scale has ticks at N = 10 and 1000 only."""
_WIDEST_D = 36
"""The most columns that a value of D gets. A longer one is shortened."""
_LOG_STEPS = 200
"""On a log scale, the curve is drawn in this many equal steps, from the least N to the greatest."""
_GROWTH_RANGE = (0.98, 1.7)
"""The growth falls from 1.618… at N = 2 towards 1. This leaves a little room at each end."""
_RIGHT_MARGIN = 1.03
"""The factor by which the plot reaches beyond its last point."""
_LINEAR_EXTENTS = (12, 30, 100)
"""The plot ends at the first of these that lies beyond N. After them it has a log scale."""
_HINT = "up, down or a click chooses N"
_OTHER_RULE = "Your rule is not the paper's. Choosing a row switches to the paper's rule."


class _Rows(Caption):
    """The headings and the rows. The arrow keys and the wheel choose N, in place of scrolling."""

    def __init__(
        self, write: Callable[[int], Sequence[Line]], on_move: Callable[[int], None]
    ) -> None:
        super().__init__(write, id="family-rows")
        self._on_move = on_move

    def move(self, rows: int) -> None:
        """Choose the row that is `rows` further down."""
        self._on_move(rows)

    def on_mouse_scroll_down(self) -> None:
        self.move(1)

    def on_mouse_scroll_up(self) -> None:
        self.move(-1)


class FamilyPanel(Panel):
    """Shows the rows around the current N, beside or above the plot of growth against N."""

    TITLE = "Family"

    def __init__(self, state: State) -> None:
        super().__init__(state, id="family")
        self.chart = Chart()
        self.reader: _Rows = _Rows(self._row_lines, self._move)
        self._legend = Caption(self._legend_lines, id="family-legend")
        self.on_screen = range(LEAST_ORDER, LEAST_ORDER)
        """The N of each row in view."""
        self._fitted_to = Size()
        """The size for which `on_screen` was chosen."""
        self._rows: dict[int, FamilyRow] = {}
        self._places = 0
        """The decimal places of `_rows`."""
        self._terms: dict[int, Summary] = {}
        self._terms_at: tuple[int, int | None] = (state.n, state.modulus)
        """The index and the modulus of `_terms`."""
        self._d_width = 1
        """The room that D last needed. It is kept while new values are on their way."""

    def compose(self) -> ComposeResult:
        yield from (self.reader, self._legend, self.chart)

    def depends_on(self, state: State) -> object:
        return state.sequence.order, is_lagged(state.sequence), state.n, state.modulus

    def recompute(self, previous: State) -> None:
        state = self.state
        if self._terms_at != (state.n, state.modulus):
            self._terms, self._terms_at = {}, (state.n, state.modulus)
        if self._places != (places := places_to_tell_apart(state.sequence.order)):
            self._rows, self._places = {}, places
        self._scroll_and_fetch()

    def on_mount(self) -> None:
        # Textual does not always send Resize to a widget that appears, so every layout is watched.
        self.screen.screen_layout_refresh_signal.subscribe(self, lambda _: self._fit_to_size())
        self._fit_to_size()

    def _fit_to_size(self) -> None:
        if self.display and self.size != self._fitted_to:
            self._scroll_and_fetch()

    # Choosing N

    def on_click(self, event: events.Click) -> None:
        line = event.screen_y - self.reader.region.y - _HEADER_LINES
        is_on_rows = self.reader.region.contains(event.screen_x, event.screen_y)
        if is_on_rows and 0 <= line < len(self.on_screen):
            clicked = self.on_screen[line]
            self.screen.post_message(ChoosePapersRule(lambda _: clicked))

    def _move(self, rows: int) -> None:
        self.screen.post_message(ChoosePapersRule(lambda order: _within_family(order + rows)))

    # Getting the rows

    @property
    def _is_upright(self) -> bool:
        return self.size.height >= _UPRIGHT_HEIGHT and self.size.width < _UPRIGHT_WIDTH

    def _row_count(self) -> int:
        room = self.size.height - len(self._legend_lines(self.size.width))
        return max((room // 2 if self._is_upright else room) - _HEADER_LINES, 1)

    def _scroll_and_fetch(self) -> None:
        """Bring the current N into view, and ask for what is missing, the nearest rows first."""
        self._fitted_to = self.size
        if not self.size.width:  # `_fit_to_size` follows once the panel is laid out.
            return
        order, count = _within_family(self.state.sequence.order), self._row_count()
        self.on_screen = _scrolled(self.on_screen.start, count, order)
        first = _within_family(self.on_screen[0] - _MARGIN)
        last = _within_family(self.on_screen[-1] + _MARGIN)
        wanted = sorted(range(first, last + 1), key=lambda each: abs(each - order))
        rows = [each for each in wanted if each not in self._rows]
        terms = [] if self.plain else [each for each in wanted if each not in self._terms]
        if rows or terms:
            self.ask(Job(family_page, (rows, terms, *self._terms_at, self._places)))
        else:
            self.runner.cancel()
        # Until the current row is there, the old values stay for a moment, and nothing blanks.
        if order in (self._rows if self.plain else self._terms):
            self.redraw()

    def on_job_item(self, value: FamilyRow | FamilyTerm) -> None:
        if isinstance(value, FamilyRow):
            self._rows[value.order] = value
        else:
            self._terms[value.order] = value.summary
        self.status = Line()
        self.redraw()

    # Drawing

    def redraw(self) -> None:
        if not self.on_screen:
            return
        chart_width = self._arrange()
        order = self._marked_order
        self.reader.current_line = None
        if order is not None:
            self.reader.current_line = _HEADER_LINES + order - self.on_screen.start
        self.reader.redraw()
        self._legend.redraw()
        remark = self.status if len(self.status) else Line(_HINT)
        layout = self._layout(self._d_width).spread_over(self.size.width - _MARKER_WIDTH)
        subtitle = str(
            remark if layout.shows_delta or self.plain else Line("no room for δ; ", remark)
        )
        if subtitle != self.border_subtitle:
            self.border_subtitle = Content(subtitle)
        if (figure := _growth_figure(order, chart_width)) != self.chart.figure:
            self.chart.draw(figure)

    def _arrange(self) -> int:
        """Give D the room that its values need, and the plot what is left. Return that width."""
        width = self.size.width
        texts = [self._d_text(order) for order in self.on_screen]
        if known := [text for text in texts if text != PENDING]:
            needed = max(map(len, known))
            self._d_width = needed if len(known) == len(texts) else max(needed, self._d_width)
        rows_width = _MARKER_WIDTH + self._layout(self._d_width).width
        is_beside = not self._is_upright and width - rows_width >= _NARROWEST_CHART
        self.set_class(self._is_upright, "upright")
        self.chart.display = is_beside or self._is_upright
        self.reader.styles.width = rows_width if is_beside else width
        self.reader.styles.height = _HEADER_LINES + len(self.on_screen)
        self._legend.styles.height = len(self._legend_lines(width))
        return width if self._is_upright else width - rows_width

    @property
    def _marked_order(self) -> int | None:
        """The current N, if the current rule is in the family."""
        return self.state.sequence.order if is_lagged(self.state.sequence) else None

    def _layout(self, d_width: int) -> FamilyLayout:
        # There is always room for N = 10, so the columns do not shift when N gains a second digit.
        last = max(self.on_screen[-1], 10)
        layout = family_layout(last, *self._terms_at, self._places, d_width)
        return replace(layout, is_plain=self.plain)

    def _d_text(self, order: int) -> str:
        if self.concealed:
            return "?"
        if order not in self._terms:
            return PENDING
        # What the other columns take, measured with a D that is wider than its heading.
        others = _MARKER_WIDTH + self._layout(_WIDEST_D).width - _WIDEST_D
        room = min(max(self.size.width - others, SHORTEST_ENDS), _WIDEST_D)
        return summary_text(self._terms[order], room)

    def _row_lines(self, width: int) -> Sequence[Line]:
        if not self.on_screen:
            return []
        layout = self._layout(self._d_width).spread_over(width - _MARKER_WIDTH)
        lines = [Line(" " * _MARKER_WIDTH, line) for line in layout.heading_lines()]
        for order in self.on_screen:
            marker = Line("▶" if order == self._marked_order else "").left(_MARKER_WIDTH)
            cells = row_cells(order, self._rows.get(order), self._d_text(order))
            lines.append(Line(marker, layout.line(cells)))
        return lines

    def _legend_lines(self, width: int) -> Sequence[Line]:
        lines = paragraph(PLAIN_LEGEND if self.plain else LEGEND, width)
        if self._marked_order is None:
            lines += paragraph(_OTHER_RULE, width, Role.HEADING)
        return lines


def _within_family(order: int) -> int:
    return min(max(order, LEAST_ORDER), MAX_ORDER)


def _scrolled(top: int, count: int, order: int) -> range:
    """Return `count` rows from `top`, moved just far enough to show `order`, or centred on it."""
    margin = min(_MARGIN, (count - 1) // 2)
    if not top - _MARGIN <= order < top + count + _MARGIN:  # A jump, and not a step.
        top = order - count // 2
    # Keep `margin` rows on each side of `order`, and then all the rows within the family.
    top = min(max(top, order + margin + 1 - count), order - margin)
    top = max(min(top, MAX_ORDER + 1 - count), LEAST_ORDER)
    return range(top, top + count)


def _growth_figure(order: int | None, width: int) -> Figure:
    """Return the plot of growth against N, with the point for N = `order` marked if it is given."""
    extent = next((extent for extent in _LINEAR_EXTENTS if (order or 0) < extent), None)
    if extent is None:
        factors = ((MAX_ORDER / LEAST_ORDER) ** (k / _LOG_STEPS) for k in range(_LOG_STEPS + 1))
        orders = sorted({round(LEAST_ORDER * factor) for factor in factors})
        powers = (1, 2, 3) if width >= _WIDTH_FOR_ALL_TICKS else (1, 3)
        ticks = {float(power): str(10**power) for power in powers}
    else:
        orders, ticks = list(range(LEAST_ORDER, extent + 1)), {}

    def placed(some: Sequence[int]) -> list[tuple[float, float]]:
        return [(x if extent else math.log10(x), y) for x, y in growth_points(some)]

    curve = placed(orders)
    series = [Series(curve, Role.A, ".")]
    labels = []
    if order is not None:
        (point,) = placed([order])
        series.append(Series([point], Role.HEADING, "●", "markers"))
        # The label points towards the middle of the plot, one row above the curve.
        side = 1 if point[0] < curve[-1][0] / 2 else -1
        labels.append(Label(f"N = {order}", Role.HEADING, *point, side=side, rise=1))
    return Figure(
        series,
        titles=("N" if extent else "N (log)", "growth"),
        labels=labels,
        x_range=(0, _RIGHT_MARGIN * curve[-1][0]),
        y_range=_GROWTH_RANGE,
        x_ticks=ticks,
    )
