"""The panel that shows one plot at a time. Each plot is described in `ui/plots`."""

from collections.abc import Sequence
from functools import partial
from typing import Any

from textual.app import ComposeResult
from textual.containers import Grid

from kappa_tui.jobs.events import End, Progress
from kappa_tui.ui.keys import shown_key
from kappa_tui.ui.plots.catalogue import plot_kind
from kappa_tui.ui.plots.kind import Drawing, PlotKind, Viewport
from kappa_tui.ui.state import PlotName, Setup, State, View
from kappa_tui.ui.widgets.chart import Chart
from kappa_tui.ui.widgets.figure import Figure
from kappa_tui.ui.widgets.painter import Caption, Links
from kappa_tui.ui.widgets.panel import Panel
from kappa_tui.ui.widgets.reader import Reader
from kappa_tui.writing.formats.lines import Line, Role

_CAPTION_LINES = 3
"""A shorter caption still gets this many lines, so that the figure seldom moves."""


class PlotsPanel(Panel):
    """Shows a plot's caption, its figures or its page, and a row of links to the other plots."""

    TITLE = "Plots"
    SETTINGS = ("plot",)

    def __init__(self, state: State) -> None:
        super().__init__(state, id="plots")
        self.plot = PlotName.GROWTH
        self._is_chosen = False
        """Whether a key, an option or a tour chose `plot`. Until then, it follows the columns."""
        self._kind: PlotKind[Any] = plot_kind(self.plot, state)
        """The plot that `result` belongs to."""
        self.chart = Chart()
        """The first chart. Most plots need no other."""
        self.charts = [self.chart]
        self._grid = Grid(self.chart)
        self._drawing = Drawing()
        self._caption = Caption(self._lines)
        self._page = Reader(self._page_lines)
        self._page.display = False
        self._controls = Links(self._control_labels)

    def compose(self) -> ComposeResult:
        yield from (self._caption, self._grid, self._page, self._controls)

    # Choosing a plot

    def configure(self, setup: Setup) -> None:
        super().configure(setup)
        # A command line or a tour that opens this panel and names no plot means the default one.
        self._is_chosen = setup.view is View.PLOTS or setup.plot is not Setup.plot
        self._page.start_at(setup.highlight)

    def _follow_columns(self, state: State) -> None:
        """Show the user's columns if there are any, unless some plot was chosen."""
        fitting = PlotName.COLUMNS if state.columns else Setup.plot
        if not self._is_chosen and fitting is not self.plot:
            self.plot = fitting
            self._up_to_date = False

    def set_plain(self, plain: bool) -> None:
        super().set_plain(plain)
        self._controls.refresh(layout=True)
        if self.plot not in self._offered:
            self.plot, self._is_chosen = Setup.plot, False

    @property
    def _offered(self) -> list[PlotName]:
        return [plot for plot in PlotName if plot.is_plain or not self.plain]

    def next_variant(self) -> None:
        names = self._offered
        self.choose(names[(names.index(self.plot) + 1) % len(names)])

    def choose(self, plot: PlotName) -> None:
        """Switch to `plot`, and start to compute it."""
        self.plot = plot
        self._is_chosen = True
        self._page.first = 0
        self.status = Line()
        self.recompute(self.state)

    def _control_labels(self) -> list[tuple[Line, str]]:
        labels = [self.link("vary", "next plot")]
        for plot in self._offered:
            name = plot_kind(plot, self.state).label(self.state)
            role = Role.MARK if plot is self.plot else Role.NOTE
            labels.append((Line((f" {name} ", role), " "), f"screen.plot('{plot.value}')"))
        return labels

    # Computing

    def depends_on(self, state: State) -> object:
        job = plot_kind(self.plot, state).job(state)
        return job.function, job.arguments

    def update_state(self, state: State, *, visible: bool) -> None:
        previous = self.state
        self._follow_columns(state)
        super().update_state(state, visible=visible)
        if not visible or state == previous:
            return
        # A drawing may follow the cursor, for one, and a label the modulus.
        if self.result is not None:
            self._show(self._current_drawing())
        if (state.modulus, state.columns) != (previous.modulus, previous.columns):
            self._controls.refresh(layout=True)
            self._controls.redraw()

    def recompute(self, previous: State) -> None:
        self._kind = plot_kind(self.plot, self.state)
        self.ask(self._kind.job(self.state), self._kind.SECONDS)

    def on_job_progress(self, progress: Progress) -> None:
        if self.result is None:
            super().on_job_progress(progress)

    def on_job_end(self, end: End) -> None:
        self._stop("it is out of reach")
        super().on_job_end(end)

    def cancel(self) -> None:
        self._stop("it was cancelled")
        super().cancel()

    def _stop(self, reason: str) -> None:
        """Let a result that is still incomplete say why the rest will not come."""
        if self.result is not None:
            self.result = self._kind.stopped(self.result, reason)
            self._show(self._current_drawing())

    # Drawing

    def on_resize(self) -> None:
        if self.result is not None:
            self._show(self._current_drawing())

    def redraw(self) -> None:
        self._show(self._current_drawing())
        self._caption.redraw()
        self._controls.redraw()

    def _current_drawing(self) -> Drawing:
        if self.result is None:
            return Drawing([Figure()])  # An empty figure starts to load the plotting library.
        width, height = self.size
        key = partial(shown_key, self.screen)
        # The row of links takes one line.
        viewport = Viewport(self.state, width, height - 1, self.concealed, key, self.plain)
        return self._kind.drawing(self.result, viewport)

    def _show(self, drawing: Drawing) -> None:
        """Repaint the parts of `drawing` that differ from what is on screen."""
        before, self._drawing = self._drawing, drawing
        has_page = drawing.page is not None
        self._page.display = has_page
        self._caption.display = self._grid.display = not has_page
        self.reader = self._page if has_page else None
        if has_page:
            self._page.rewrite()
        if [line.spans for line in drawing.caption] != [line.spans for line in before.caption]:
            least = _CAPTION_LINES if drawing.pads_caption else 1
            self._caption.styles.height = max(len(drawing.caption), least)
            self._caption.redraw()
        if (drawing.figures, drawing.across) == (before.figures, before.across):
            return
        self._grid.styles.grid_size_columns = drawing.across
        while len(self.charts) < len(drawing.figures):
            self.charts.append(Chart())
            self._grid.mount(self.charts[-1])
        for place, chart in enumerate(self.charts):
            chart.display = place < len(drawing.figures)
            if chart.display:
                chart.draw(drawing.figures[place])

    def _lines(self, width: int) -> Sequence[Line]:
        return self.status_lines(width) if self.result is None else self._drawing.caption

    def _page_lines(self, width: int) -> Sequence[Line]:
        return [] if self._drawing.page is None else self._drawing.page(width)
