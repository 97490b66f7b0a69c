"""The manual, read from the same Markdown files that the README links to.

Rich draws each page as one block. Textual's Markdown widget would mount hundreds of children.
"""

import re
from dataclasses import dataclass
from importlib.resources import files
from typing import ClassVar

from rich.console import Console, ConsoleOptions, RenderResult
from rich.markdown import Markdown, MarkdownElement, TableElement
from rich.table import Table
from rich.theme import Theme
from textual.app import ComposeResult
from textual.binding import Binding, BindingType
from textual.containers import VerticalScroll
from textual.widgets import Static

from kappa_tui.ui.themes import THEMES
from kappa_tui.ui.widgets.dialog import Dialog, frame
from kappa_tui.ui.widgets.painter import Links
from kappa_tui.writing.formats.charset import in_output_charset, is_ascii_only
from kappa_tui.writing.formats.lines import Line, Role

PAGES = (
    "app",
    "mathematics",
    "teaching",
    "commands",
    "input",
    "notation",
    "questions",
    "proving",
    "guessing",
    "remote",
    "limits",
    "glossary",
    "python",
    "speed",
)
"""The pages of the manual, in the order of their tabs. Each is a file in `docs`."""
_STYLES = {
    "h1": "bold {ink}",
    "h2": "bold {lead}",
    "code": "{term}",
    "item.bullet": "{note}",
    "item.number": "{note}",
    "table.border": "{frame}",
    "table.header": "bold {ink}",
}


def page_text(name: str) -> str:
    """Return the Markdown of the manual's page `name`."""
    return (files("kappa_tui") / "docs" / f"{name}.md").read_text(encoding="utf-8")


class _FoldingTable(TableElement):
    """A table that folds a long word, such as a path, where Rich would cut off its end."""

    def __rich_console__(self, console: Console, options: ConsoleOptions) -> RenderResult:
        for part in super().__rich_console__(console, options):
            if isinstance(part, Table):
                for column in part.columns:
                    column.overflow = "fold"
            yield part


class _Markdown(Markdown):
    """Markdown whose tables lose no text."""

    elements: ClassVar[dict[str, type[MarkdownElement]]] = {
        **Markdown.elements,
        "table_open": _FoldingTable,
    }


@dataclass(frozen=True)
class _Page:
    """Markdown that Rich draws in the colours of one of the app's themes."""

    text: str
    theme: str

    def __rich_console__(self, console: Console, options: ConsoleOptions) -> RenderResult:
        theme = THEMES[self.theme]
        styles = {
            f"markdown.{key}": style.format_map(theme.variables) for key, style in _STYLES.items()
        }
        with console.use_theme(Theme(styles)):
            page = _Markdown(self.text, code_theme="ansi_dark" if theme.dark else "ansi_light")
            return list(console.render(page, options))


class HelpDialog(Dialog[None]):
    """Shows one page of the manual at a time, under a row of tabs."""

    AUTO_FOCUS = "VerticalScroll"
    BINDINGS: ClassVar[list[BindingType]] = [
        Binding("right,tab", "turn_page(1)", priority=True),
        Binding("left,shift+tab", "turn_page(-1)", priority=True),
        Binding("question_mark", "close", priority=True),
    ]

    def __init__(self) -> None:
        super().__init__()
        self.page = PAGES[0]
        self._tabs = Links(self._tab_labels)
        self._body = Static()
        self._scroller = VerticalScroll(self._body)

    def compose(self) -> ComposeResult:
        yield frame("Manual", "← → page, ↑ ↓ scroll, escape closes", self._tabs, self._scroller)

    def on_mount(self) -> None:
        self.action_open(self.page)

    def _tab_labels(self) -> list[tuple[Line, str]]:
        """Where the tabs do not all fit, show those around this page, and arrows to the rest."""
        tabs = [
            (
                Line((f" {name.title()} ", Role.MARK if name == self.page else Role.NOTE)),
                f"screen.open('{name}')",
            )
            for name in PAGES
        ]

        def shown(first: int, stop: int) -> list[tuple[Line, str]]:
            before = [(Line(("← ", Role.LINK)), tabs[first - 1][1])] if first else []
            after = [(Line((" →", Role.LINK)), tabs[stop][1])] if stop < len(tabs) else []
            return before + tabs[first:stop] + after

        first = 0
        stop = len(tabs)
        here = PAGES.index(self.page)
        while stop - first > 1 and (
            sum(len(label) for label, _ in shown(first, stop)) > self._tabs.size.width
        ):
            # Drop the tab that is farthest from this page.
            if stop - 1 - here >= here - first:
                stop -= 1
            else:
                first += 1
        return shown(first, stop)

    def action_open(self, name: str) -> None:
        """Show the page `name` from its top. Links to other pages become their tabs' names."""
        self.page = name
        text = re.sub(r"\[([^\[\]]+)\]\((\w+)\.md[^)]*\)", _page_reference, page_text(name))
        if is_ascii_only():  # Spelled as *, these two would read as emphasis.
            text = in_output_charset(text.replace("×", "x").replace("·", "x"))
        self._tabs.redraw()
        self._scroller.scroll_home(animate=False)
        self._body.update(_Page(text, self.app.theme))

    def action_turn_page(self, change: int) -> None:
        """Move by `change` pages. After the last comes the first."""
        self.action_open(PAGES[(PAGES.index(self.page) + change) % len(PAGES)])


def _page_reference(link: re.Match[str]) -> str:
    return f"{link[1]} (under {link[2].title()})"
