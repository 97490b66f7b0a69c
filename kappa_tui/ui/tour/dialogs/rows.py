"""A list in which one row is chosen, and a dialog whose arrow keys move through it."""

import sys
from collections.abc import Callable, Sequence
from typing import ClassVar

from textual import events
from textual.binding import Binding, BindingType

from kappa_tui.ui.widgets.dialog import Dialog, ResultT
from kappa_tui.ui.widgets.painter import Painter
from kappa_tui.writing.formats.lines import Line, Role


class RowList(Painter):
    """Shows the rows from `write`, and keeps the chosen one in view.

    `on_choose` is called whenever a row has been chosen. A double click acts as enter.
    """

    def __init__(
        self, write: Callable[[], Sequence[Line]], on_choose: Callable[[], None] = lambda: None
    ) -> None:
        super().__init__()
        self._write = write
        self._on_choose = on_choose
        self.chosen = 0
        self._first = 0
        """The place of the top row on screen."""

    def choose(self, place: int) -> None:
        """Choose the row at `place`, or the nearest one that exists."""
        self.chosen = max(min(place, len(self._write()) - 1), 0)
        self.redraw()
        self._on_choose()

    def lines(self, width: int, height: int) -> Sequence[Line]:
        rows = self._write()
        first = min(max(self._first, self.chosen - height + 1), self.chosen, len(rows) - height)
        self._first = max(first, 0)
        self.current_line = self.chosen - self._first if rows else None
        shown = range(self._first, min(self._first + height, len(rows)))
        lines = []
        for place in shown:
            cursor = ("▶ " if place == self.chosen else "  ", Role.LINK)
            more = "↑" if 0 < place == shown[0] else ""
            more = "↓" if place == shown[-1] < len(rows) - 1 else more
            room = width - 2 if more else width
            row = Line(cursor, rows[place]).shortened(room).left(room)
            lines.append(Line(row, (more.rjust(width - room), Role.NOTE)))
        return lines

    async def on_click(self, event: events.Click) -> None:
        if (place := self._first + event.y) < len(self._write()):
            self.choose(place)
            if event.chain == 2:
                await self.run_action("screen.press")

    def on_mouse_scroll_down(self) -> None:
        self.choose(self.chosen + 1)

    def on_mouse_scroll_up(self) -> None:
        self.choose(self.chosen - 1)


class ListDialog(Dialog[ResultT]):
    """A dialog with a list, `rows`, which a subclass makes."""

    BINDINGS: ClassVar[list[BindingType]] = [
        Binding("down", "choose(1)", priority=True),
        Binding("up", "choose(-1)", priority=True),
        Binding("pagedown", "page(1)", priority=True),
        Binding("pageup", "page(-1)", priority=True),
        Binding("end", "end(1)"),  # A field keeps these two for itself.
        Binding("home", "end(-1)"),
    ]
    rows: RowList

    def action_choose(self, change: int) -> None:
        """Choose the row that is `change` further down."""
        self.rows.choose(self.rows.chosen + change)

    def action_page(self, direction: int) -> None:
        """Like `action_choose`, by a page: down for 1 and up for −1."""
        self.action_choose(direction * max(self.rows.size.height - 1, 1))

    def action_end(self, direction: int) -> None:
        """Choose the last row for 1, or the first for −1."""
        self.action_choose(direction * sys.maxsize)
