"""Scrollable text."""

from collections.abc import Callable, Sequence
from itertools import islice
from typing import Protocol

from textual import events
from textual.geometry import Size

from kappa_tui.ui.widgets.painter import Painter
from kappa_tui.writing.formats.lines import Line, Role, highlighted


class Movable(Protocol):
    """Lines that the arrow keys, the page keys, home and end move through."""

    @property
    def size(self) -> Size:
        """The room on screen, whose height is a page."""

    def move(self, rows: int) -> None:
        """Move down by `rows`, or up if that is negative, as far as the lines go."""


_BAR_WIDTH = 2
"""The columns at the right for the scroll bar, and for a gap before it."""
_WHEEL_ROWS = 3


def _top_line_for(phrases: Sequence[str], lines: Sequence[Line], height: int) -> int:
    """Return the least scroll that shows the phrases. If not all fit, the earliest one wins."""
    places: list[int] = []
    for phrase in phrases:
        marked = (y for y, line in enumerate(lines) if highlighted(line, [phrase]) is not line)
        places += islice(marked, 1)
    return max(min(min(places), max(places) + 1 - height), 0) if places else 0


class Reader(Painter):
    """Shows the lines from `write`, a function of the width, with a scroll bar if they overflow."""

    def __init__(self, write: Callable[[int], Sequence[Line]], id: str | None = None) -> None:
        super().__init__(id=id)
        self._write = write
        self._all: Sequence[Line] | None = None
        self._width = 0
        self.first = 0
        """The number of the top line on screen, counted from 0."""
        self._sought: Sequence[str] = ()
        """The phrases that are kept in view, until the user scrolls."""

    def start_at(self, phrases: Sequence[str]) -> None:
        """Go back to the top, or as little below it as shows where each phrase first stands."""
        self.first, self._sought = 0, phrases
        self.rewrite()

    def rewrite(self) -> None:
        """Call `write` again. `redraw` alone reuses the lines, which makes scrolling cheap."""
        self._all = None
        self.redraw()

    @property
    def overflows(self) -> bool:
        """Whether some of the text is out of view."""
        return len(self._all or ()) > self.size.height

    def move(self, rows: int) -> None:
        """Scroll down by `rows`, or up if that is negative, as far as the text goes."""
        self._sought = ()
        self.first = max(min(self.first + rows, len(self._all or ()) - self.size.height), 0)
        self.redraw()

    def lines(self, width: int, height: int) -> Sequence[Line]:
        if self._all is None or width != self._width:
            self._all = self._write(width - _BAR_WIDTH)
            self._width = width
        if self._sought:
            self.first = _top_line_for(self._sought, self._all, height)
        count = len(self._all)
        if count <= height:
            return self._all
        first = min(self.first, count - height)
        # The thumb takes the share of the bar that is in view, and moves in step with `first`.
        thumb = max(height * height // count, 1)
        top = (height - thumb) * first // (count - height)
        return [
            Line(
                line.left(width - 1),
                ("█", Role.NOTE) if top <= y < top + thumb else ("│", Role.FAINT),
            )
            for y, line in enumerate(self._all[first : first + height])
        ]

    def on_mouse_scroll_down(self) -> None:
        self.move(_WHEEL_ROWS)

    def on_mouse_scroll_up(self) -> None:
        self.move(-_WHEEL_ROWS)

    def on_click(self, event: events.Click) -> None:
        """Jump to the part of the text that a click on the scroll bar points at."""
        if event.x >= self.size.width - _BAR_WIDTH:
            share = event.y / max(self.size.height - 1, 1)
            self.move(round(share * (len(self._all or ()) - self.size.height)) - self.first)
