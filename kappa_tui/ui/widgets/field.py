"""A one-line input that takes any paste, marks mistakes, and keeps fast typing in order."""

import asyncio
import string
import unicodedata

from rich.highlighter import Highlighter
from rich.segment import Segment
from rich.text import Text
from textual import events
from textual.app import App
from textual.geometry import Size
from textual.keys import _character_to_key
from textual.reactive import Reactive
from textual.strip import Strip
from textual.widgets import Input

from kappa_tui.reading.grammar.tree import ReadError

_PUNCTUATION = frozenset(map(_character_to_key, string.punctuation))
_LONGEST_SHOWN = 2_000
"""The most characters that a field shows. A longer text is replaced by a description."""
_BREAK = "⏎"
_TAB = "⇥"


class _Marker(Highlighter):
    """Shows the characters in `span` in reverse video."""

    def __init__(self) -> None:
        self.span = (0, 0)

    def highlight(self, text: Text) -> None:
        text.stylize("reverse", *self.span)


class Field(Input):
    """An input that takes a paste of any length and any number of lines.

    Textual's own keeps only the first line. Here, line breaks and tabs are shown as symbols, and a
    long text is shown as a short stand-in. Read `whole_text`, not `value`, to get the real text.
    """

    # The width is fixed, so new text need not lay out the whole screen again.
    virtual_size = Reactive(Size(0, 0), layout=False)

    def __init__(self, id: str, placeholder: str = "") -> None:
        self._marker = _Marker()
        super().__init__(id=id, placeholder=placeholder, compact=True, highlighter=self._marker)
        self.cursor_blink = False  # Blinking sends 2 kB a second down an idle connection.
        self._long = ("", "")
        """The short description that is shown in place of a long text, and that text."""

    @property
    def whole_text(self) -> str:
        """The text that was typed or pasted, with stand-ins and symbols put back."""
        return self._expanded(self.value)

    def _expanded(self, shown: str) -> str:
        stand_in, text = self._long
        shown = shown.replace(_BREAK, "\n").replace(_TAB, "\t")
        return shown.replace(stand_in, text) if stand_in else shown

    def _shown(self, text: str) -> str:
        """Return what to display for `text`. If that is a stand-in, remember the text behind it."""
        text = text.replace("\r\n", "\n").replace("\r", "\n").strip("\n")
        plain = text.replace("\n", _BREAK).replace("\t", _TAB)
        if len(text) <= _LONGEST_SHOWN and not any(unicodedata.category(c) == "Cc" for c in plain):
            return plain
        lines = text.count("\n") + 1
        noun = "lines" if lines > 1 else "line"
        self._long = (f"({lines:,} {noun}, {len(text):,} characters)", text)
        return self._long[0]

    def show(self, text: str) -> None:
        """Set the text without announcing a change, with its start in view."""
        if text != self.whole_text:
            with self.prevent(Input.Changed):
                self.value = self._shown(text)
            self.cursor_position = 0

    def check_consume_key(self, key: str, character: str | None) -> bool:
        """Claim punctuation as text too. Textual does not recognise keys such as slash as text."""
        return super().check_consume_key(key, character) or key in _PUNCTUATION

    def on_paste(self, event: events.Paste) -> None:
        event.stop()
        event.prevent_default()
        self.paste(event.text)

    def paste(self, text: str) -> None:
        """Put `text` in place of the selection, and announce the change."""
        before = self.value
        start, end = sorted(self.selection)
        head, tail = before[:start], before[end:]
        stand_in = self._long[0]
        if stand_in and stand_in in head + tail:  # There is one stand-in, so it takes in both.
            text = self._expanded(head) + text + self._expanded(tail)
            start, end = 0, len(before)
        self.replace(self._shown(text), start, end)
        if self.value == before:  # The same stand-in may be for another text.
            self.post_message(Input.Changed(self, self.value))

    def fault(self, error: Exception | None) -> None:
        """Mark the text as wrong, and highlight the part that `error` is about.

        None clears this.
        """
        if isinstance(error, ReadError) and len(error.text) == len(self.value):
            self._marker.span = (error.start, error.end)
        else:
            self._marker.span = (0, 0)
        self.set_class(error is not None, "bad")
        self.refresh()

    @property
    def fault_column(self) -> int:
        """The column, within the field, at which to point to the mistake."""
        start = self._marker.span[0]
        column = min(max(start - self.scroll_offset.x, 0), self.size.width)
        # The text follows one column of padding. With no place marked, point at the field's edge.
        return column + 1 if start > 0 else column

    def on_blur(self) -> None:
        self.cursor_position = 0

    def render_line(self, y: int) -> Strip:
        """Mark text that is cut off: without the mark, the rest would read as another number."""
        strip = super().render_line(y)
        width = self.size.width
        hidden = self.scroll_offset.x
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

    async def wait_for_typing(self) -> None:
        """Wait until everything typed so far has been handled, all the way up to the screen."""
        for node in self.ancestors_with_self:
            reached = asyncio.Event()
            if not isinstance(node, App) and node.call_later(reached.set):
                await reached.wait()
