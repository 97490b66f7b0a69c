"""The manual, read from the same Markdown files that the README links to."""

import re
from importlib.resources import files
from typing import ClassVar

from textual.app import ComposeResult
from textual.binding import Binding, BindingType
from textual.containers import VerticalScroll
from textual.widgets import Markdown

from kappa_tui.notation.charset import is_ascii_only, spelled
from kappa_tui.notation.lines import Line, Role
from kappa_tui.ui.widgets.dialog import Dialog, frame
from kappa_tui.ui.widgets.painter import Links

PAGES = ("app", "mathematics", "commands", "input", "remote", "limits", "python", "speed")


def page_text(name: str) -> str:
    text = (files("kappa_tui") / "docs" / f"{name}.md").read_text(encoding="utf-8")
    # Spelled as *, these two would read as emphasis.
    return spelled(text.replace("×", "x").replace("·", " ")) if is_ascii_only() else text


class HelpDialog(Dialog[None]):
    AUTO_FOCUS = "VerticalScroll"
    BINDINGS: ClassVar[list[BindingType]] = [
        Binding("right,tab", "turn(1)", priority=True),
        Binding("left,shift+tab", "turn(-1)", priority=True),
        Binding("question_mark", "close", priority=True),
    ]

    def __init__(self) -> None:
        super().__init__()
        self.page = PAGES[0]
        self._tabs = Links(self._tab_labels)
        self._markdown = Markdown(page_text(self.page), open_links=False)
        self._scroller = VerticalScroll(self._markdown)

    def compose(self) -> ComposeResult:
        yield frame("Manual", "← → page, ↑ ↓ scroll, escape closes", self._tabs, self._scroller)

    def _tab_labels(self) -> list[tuple[Line, str]]:
        return [
            (
                Line((f" {name.title()} ", Role.MARK if name == self.page else Role.NOTE)),
                f"screen.open('{name}')",
            )
            for name in PAGES
        ]

    async def action_open(self, name: str) -> None:
        self.page = name
        self._tabs.redraw()
        self._scroller.scroll_home(animate=False)
        await self._markdown.update(page_text(name))

    async def action_turn(self, change: int) -> None:
        await self.action_open(PAGES[(PAGES.index(self.page) + change) % len(PAGES)])

    async def on_markdown_link_clicked(self, event: Markdown.LinkClicked) -> None:
        if (name := re.sub(r"\.md(#.*)?$", "", event.href)) in PAGES:
            await self.action_open(name)
