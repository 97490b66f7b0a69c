"""A widget that draws lines of notation, each role in its colour."""

from collections.abc import Callable, Sequence
from typing import ClassVar

from rich.segment import Segment
from rich.style import Style
from textual import events
from textual.strip import Strip
from textual.widget import Widget
from textual.widgets import Input

from kappa_tui.notation.lines import Line, Role


class Painter(Widget):
    """Subclasses write `lines`. Nothing here is parsed as markup, so any text is safe to show."""

    ALLOW_SELECT = False
    COMPONENT_CLASSES: ClassVar[set[str]] = {
        *(f"role--{role.value}" for role in Role),
        "role--current",
    }

    def __init__(self, id: str | None = None) -> None:
        super().__init__(id=id)
        self._lines: Sequence[Line] | None = None
        self._drawn_for = (0, 0)
        self._palette: dict[tuple[Role, bool], Style] = {}
        self.current_line: int | None = None
        """The line to draw on a highlighted ground."""

    def lines(self, width: int, height: int) -> Sequence[Line]:
        raise NotImplementedError

    @property
    def text(self) -> str:
        """What the widget shows, without its colours."""
        return "\n".join(map(str, self.lines(*self.size)))

    def redraw(self) -> None:
        self._lines = None
        self.refresh()

    def notify_style_update(self) -> None:
        super().notify_style_update()
        self._palette.clear()

    def render_line(self, y: int) -> Strip:
        size = self.size
        if self._lines is None or self._drawn_for != size:
            self._lines, self._drawn_for = self.lines(*size), size
        line = self._lines[y] if y < len(self._lines) else Line()
        current = y == self.current_line
        segments = [Segment(text, self._style(role, current)) for text, role in line if text]
        return Strip(segments, len(line)).adjust_cell_length(
            size.width, self._style(Role.PLAIN, current)
        )

    def _style(self, role: Role, current: bool) -> Style:
        if (role, current) not in self._palette:
            names = [f"role--{role.value}", *["role--current"] * current]
            styles = [self.get_component_rich_style(name, partial=True) for name in names]
            if current:  # The highlight gives the ground, and leaves each role its colour.
                styles[1] = Style(bgcolor=styles[1].bgcolor, bold=styles[1].bold)
            ground = Style(color=self.rich_style.color, bgcolor=self.rich_style.bgcolor)
            self._palette[role, current] = Style.combine([ground, *styles])
        return self._palette[role, current]


class Caption(Painter):
    """Lines from a function of the width."""

    def __init__(self, write: Callable[[int], Sequence[Line]], id: str | None = None) -> None:
        super().__init__(id=id)
        self._write = write

    def lines(self, width: int, height: int) -> Sequence[Line]:
        return self._write(width)


class Links(Painter):
    """One line of labels, each of which runs an action when it is clicked."""

    def __init__(
        self, items: Callable[[], Sequence[tuple[Line, str]]], id: str | None = None
    ) -> None:
        super().__init__(id=id)
        self._items = items

    def lines(self, width: int, height: int) -> Sequence[Line]:
        return [Line(*(label for label, _ in self._items()))]

    def get_content_width(self, *_: object) -> int:
        return len(self.lines(0, 0)[0])

    async def on_click(self, event: events.Click) -> None:
        if (offset := event.get_content_offset(self)) is None:
            return
        right = 0
        for label, action in self._items():
            right += len(label)
            if offset.x < right:
                if action:
                    event.stop()
                    if isinstance(self.screen.focused, Input):
                        self.screen.set_focus(None)
                    await self.run_action(action)
                return
