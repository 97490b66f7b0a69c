"""The table: a window on rows that have no end, drawn line by line."""

from collections.abc import Sequence

from textual import events
from textual.app import ComposeResult

from kappa_tui.engine.arithmetic.summary import Summary
from kappa_tui.engine.basics.limits import MAX_INDEX
from kappa_tui.engine.reports.table import Row, is_trivial, page
from kappa_tui.engine.sequences.starts import first_index
from kappa_tui.jobs.events import End, Event, Item, Job
from kappa_tui.ui.messages import Move
from kappa_tui.ui.state import State
from kappa_tui.ui.widgets.painter import Caption
from kappa_tui.ui.widgets.panel import Panel
from kappa_tui.writing.formats.lines import Line, Role
from kappa_tui.writing.formats.numbers import index_text, subscripted, summary_text
from kappa_tui.writing.table import layout

_HEADER_LINES = 2
_FOOTER_LINES = 1
_OTHER_LINES = 12
"""How much of the screen is usually not rows of the table."""
_MARGIN = 2
"""Rows that stay in view beyond the cursor."""
_PREFETCH = 160
_PREFETCH_DELAY_SECONDS = 0.2
_KEPT = 3 * _PREFETCH
"""Rows are forgotten this far from the screen, which bounds the memory."""


class TablePanel(Panel):
    TITLE = "Table"

    def __init__(self, state: State) -> None:
        super().__init__(state, id="table")
        self._sheet = Caption(self._lines)
        self.rows: dict[int, Row[Summary | None]] = {}
        self._asked = range(0)
        # An integer, where a scroll offset would be a float that cannot hold 10^100 + 3.
        self._top = state.n
        self._height = 0

    def compose(self) -> ComposeResult:
        yield self._sheet

    @property
    def on_screen(self) -> range:
        return range(self._top, self._top + self._height)

    def show(self, previous: State) -> None:
        if (previous.sequence, previous.modulus) != (self.state.sequence, self.state.modulus):
            self.rows = {}
            self.runner.cancel()
        self._scroll_to_cursor()

    def on_resize(self) -> None:
        height = max(self.content_size.height - _HEADER_LINES - _FOOTER_LINES, 1)
        if height != self._height:
            self._height, self._top = height, self.state.n - height // 2
            self._scroll_to_cursor()

    def _scroll_to_cursor(self) -> None:
        if not self._height:  # Not laid out yet. A guess lets the worker start meanwhile.
            self._height = max(self.app.size.height - _OTHER_LINES, 1)
            self._top = self.state.n - self._height // 2
        n, margin = self.state.n, min(_MARGIN, (self._height - 1) // 2)
        if not self._top - _MARGIN - 1 <= n <= self._top + self._height + _MARGIN:
            self._top = n - self._height // 2
        self._top = min(max(self._top, n + margin + 1 - self._height), n - margin)
        self._top = min(max(self._top, -MAX_INDEX), MAX_INDEX + 1 - self._height)
        sequence, modulus = self.state.sequence, self.state.modulus
        if self.runner.pid is None and is_trivial(sequence, self.on_screen, modulus):
            # The first screen need not wait for a worker to start, nor share the cores with that.
            self.rows = {row.n: row for row in page(sequence, self._top, self._height, modulus)}
            self.set_timer(_PREFETCH_DELAY_SECONDS, self._fetch)
        else:
            self._fetch()
        if n in self.rows:
            self.redraw()
        else:
            self.redraw_soon()

    def _fetch(self) -> None:
        """Ask for the missing rows on screen first, and for those just beyond it after that."""
        for needed, extra in ((0, 0), (_PREFETCH // 2, _PREFETCH // 2)):
            missing = [n for n in self._around(needed) if n not in self.rows]
            if not missing:
                continue
            covered = missing[0] in self._asked and missing[-1] in self._asked
            if not (self.runner.busy and (covered or needed)):
                wanted = [n for n in self._around(needed + extra) if n not in self.rows]
                self._asked = range(wanted[0], wanted[-1] + 1)
                arguments = (self.state.sequence, wanted[0], len(self._asked), self.state.modulus)
                self.runner.start(Job(page, arguments), self._receive)
            return

    def _around(self, reach: int) -> range:
        return range(self._top - reach, self._top + self._height + reach)

    def _receive(self, event: Event) -> None:
        waiting = any(n not in self.rows for n in self.on_screen)
        if isinstance(event, Item):
            kept = self._around(_KEPT)
            self.rows = {n: row for n, row in self.rows.items() if n in kept}
            self.rows.update((row.n, row) for row in event.value)
        if waiting:
            self.note(event)
            if isinstance(event, Item):
                self.redraw()
        if isinstance(event, End) and event.error is None:
            self._fetch()

    def redraw(self) -> None:
        self._sheet.current_line = _HEADER_LINES + self.state.n - self._top
        self._sheet.redraw()

    def _lines(self, width: int) -> Sequence[Line]:
        columns = layout(
            self.on_screen, [self.rows[n] for n in self.on_screen if n in self.rows], width
        )
        rows = (columns.row(n, self.rows.get(n), current=n == self.state.n) for n in self.on_screen)
        return [
            *columns.headings(),
            *rows,
            self.status if len(self.status) else self._detail(width),
        ]

    def _detail(self, width: int) -> Line:
        """Write the cursor's a_n with as much of it as one line holds."""
        row, modulus = self.rows.get(self.state.n), self.state.modulus
        if row is None:
            return Line()
        if (first := first_index(self.state.sequence)) is not None and row.n < first:
            return Line((f"the sequence starts at n = {index_text(first)}", Role.NOTE))
        if row.a is None:
            return Line(("this term needs a division or a root that does not exist", Role.NOTE))
        name = subscripted("a", row.n) if abs(row.n) < 10**7 else "aₙ"
        start = Line((name, Role.A), " = " if modulus is None else " ≡ ")
        end = Line(("" if modulus is None else f" (mod {index_text(modulus)})", Role.NOTE))
        return Line(start, (summary_text(row.a, width - len(start) - len(end)), Role.A), end)

    def on_click(self, event: events.Click) -> None:
        n = self._top + event.screen_y - self.content_region.y - _HEADER_LINES
        if n in self.on_screen:
            self.post_message(Move(n))

    async def on_mouse_scroll_down(self) -> None:
        await self.run_action("screen.move(3)")

    async def on_mouse_scroll_up(self) -> None:
        await self.run_action("screen.move(-3)")
