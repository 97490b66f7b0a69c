"""A one-line input that stays quiet and keeps fast typing in order."""

import asyncio

from rich.segment import Segment
from textual import events
from textual.app import App
from textual.geometry import Size
from textual.reactive import Reactive
from textual.strip import Strip
from textual.widgets import Input


class Field(Input):
    # The width is fixed, so new text need not lay out the whole screen again.
    virtual_size = Reactive(Size(0, 0), layout=False)

    def __init__(self, id: str, placeholder: str = "") -> None:
        super().__init__(id=id, placeholder=placeholder, compact=True)
        self.cursor_blink = False  # Blinking sends 2 kB a second down an idle connection.

    def show(self, text: str) -> None:
        """Set the text without announcing a change, with its start in view."""
        if text != self.value:
            with self.prevent(Input.Changed):
                self.value = text
            self.cursor_position = 0

    def on_blur(self) -> None:
        self.cursor_position = 0

    def render_line(self, y: int) -> Strip:
        """Mark text that is cut off: without the mark, the rest would read as another number."""
        strip, width, hidden = super().render_line(y), self.size.width, self.scroll_offset.x
        mark = Strip([Segment("…", self.rich_style)], 1)
        if len(self.value) - hidden > width and self.cursor_position - hidden < width - 1:
            strip = Strip.join([strip.crop(0, width - 1), mark])
        return Strip.join([mark, strip.crop(1)]) if hidden else strip

    async def on_key(self, event: events.Key) -> None:
        # Textual runs editing keys only after they have bubbled up to the app, by which time the
        # characters typed after them in the same packet have overtaken them.
        if bindings := self._bindings.key_to_bindings.get(event.key):
            event.stop()
            event.prevent_default()
            await self.run_action(bindings[0].action)

    async def settled(self) -> None:
        """Wait until everything typed so far has been handled, all the way up to the screen."""
        for node in self.ancestors_with_self:
            reached = asyncio.Event()
            if not isinstance(node, App) and node.call_later(reached.set):
                await reached.wait()


class PasteField(Field):
    """A field that takes a paste of any length. An ordinary one keeps only its first line."""

    _LONGEST_SHOWN = 2_000

    def __init__(self, id: str, placeholder: str) -> None:
        super().__init__(id, placeholder)
        self._pasted = ("", "")

    @property
    def whole_text(self) -> str:
        stand_in, text = self._pasted
        return text if self.value == stand_in else self.value

    def on_paste(self, event: events.Paste) -> None:
        lines = event.text.strip().splitlines()
        if len(lines) > 1 or len(event.text) > self._LONGEST_SHOWN:
            event.stop()
            event.prevent_default()
            self._pasted = (
                f"({len(lines):,} lines, {len(event.text):,} characters pasted)",
                event.text,
            )
            self.value = ""
            self.value = self._pasted[0]
            self.select_all()
