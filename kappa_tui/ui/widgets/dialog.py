"""What the dialogs have in common."""

import re
from collections.abc import Sequence
from typing import ClassVar, TypeVar

from textual import events
from textual.binding import Binding, BindingType
from textual.containers import Vertical
from textual.content import Content
from textual.screen import ModalScreen
from textual.widget import Widget

from kappa_tui.ui.widgets.field import Field
from kappa_tui.ui.widgets.notices import Banner, Notice
from kappa_tui.ui.widgets.painter import Caption
from kappa_tui.writing.formats.charset import in_output_charset
from kappa_tui.writing.formats.lines import Line, Role, paragraph
from kappa_tui.writing.formats.notes import sentence

ResultT = TypeVar("ResultT")


def _as_link(hint: re.Match[str]) -> str:
    action = {"enter": "press", "escape": "close", "y": "copy"}[hint[1]]
    return f"[@click=screen.{action}]{hint[0]}[/]"


def frame(title: str, hint: str, *children: Widget) -> Vertical:
    """Return a dialog's box around `children`, with `title` above and the `hint` of keys below."""
    box = Vertical(*children, classes="frame")
    box.border_title = Content(in_output_charset(title))
    # A hint that names a key does what the key does when it is clicked.
    links = re.sub(r"\b(enter|escape|y) \w+( it)?", _as_link, in_output_charset(hint))
    box.border_subtitle = Content.from_markup(links)
    return box


class StatusLine(Caption):
    """A few lines in a dialog, for a question, progress or an error."""

    def __init__(self) -> None:
        super().__init__(self._paragraph)
        self._said = ("", Role.NOTE)

    def say(self, text: object, role: Role = Role.NOTE) -> None:
        """Show `text` as a sentence, in place of what was there."""
        self._said = (sentence(text) if text else "", role)
        self.redraw()

    def _paragraph(self, width: int) -> Sequence[Line]:
        return paragraph(self._said[0], width, self._said[1])


class Dialog(ModalScreen[ResultT | None]):
    """Closes with no result on escape, or on a click outside its frame."""

    BINDINGS: ClassVar[list[BindingType]] = [
        Binding("escape,q", "close", priority=True),
        Binding("enter", "submit", priority=True),
    ]

    async def action_submit(self) -> None:
        """Handle enter, once the field has caught up with what was typed before it."""
        if isinstance(self.focused, Field):
            await self.focused.wait_for_typing()
        self.submit()

    def action_press(self) -> None:
        """Handle a click on the hint for enter."""
        self.submit()

    def submit(self) -> None:
        """Act on enter. Everything typed before it has been handled, and nothing after it."""

    async def show_notice(self, notice: Notice) -> None:
        """Show a notice above the frame, which makes room for it."""
        if not self.query(Banner):
            await self.mount(Banner(has_tagline=False))
        for banner in self.query(Banner):
            banner.add(notice)

    def action_close(self) -> None:
        """Close with no result, unless the dialog is closed or covered already."""
        if self.is_active:
            self.dismiss(None)

    def on_click(self, event: events.Click) -> None:
        if event.widget is self:
            self.action_close()
