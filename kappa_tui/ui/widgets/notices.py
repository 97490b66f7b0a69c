"""Notices for the user, and the line at the top of the screen that shows them.

Textual's toasts would cover values, so notices get lines of their own. Their text is never read as
markup, and cannot send codes to the terminal.
"""

from collections.abc import Sequence
from typing import Any, Literal

from textual.app import App
from textual.message import Message

from kappa_tui.ui.widgets.painter import Painter
from kappa_tui.writing.formats.lines import Line, Role, paragraph
from kappa_tui.writing.formats.notes import sentence
from kappa_tui.writing.formats.numbers import first_fitting

Severity = Literal["information", "warning", "error"]

_NAME = "kappa-tui"
_TAGLINES = (
    "Explore sequences like Fibonacci's, where each term follows from earlier ones: "
    "exact terms, formulas and proofs.",
    "Explore sequences like Fibonacci's: terms, formulas and proofs.",
    "Explore sequences: terms, formulas and proofs.",
)
_INFORMATION_SECONDS = 5
_WARNING_SECONDS = 12


class Notice(Message):
    """Asks the app to show `text` for a while."""

    def __init__(self, text: str, severity: Severity, subject: object) -> None:
        super().__init__()
        self.subject = subject
        self.text = text
        self.severity = severity


def tell(
    app: App[Any], text: object, severity: Severity = "information", *, subject: object = None
) -> None:
    """Show `text` as a notice. Any thread may call this.

    A notice that is true only of one sequence has that state's `subject`, and goes when it changes.
    """
    app.post_message(Notice(str(text), severity, subject))


def clear_notices(app: App[Any]) -> None:
    """Take down every notice."""
    for screen in app.screen_stack:
        for banner in screen.query(Banner):
            banner.clear()


class Banner(Painter):
    """Shows the current notices or, while there are none, says what the app is for."""

    HIGHLIGHTS = False

    def __init__(self, *, has_tagline: bool) -> None:
        super().__init__()
        self._has_tagline = has_tagline
        self.notices: list[Notice] = []
        self.display = has_tagline

    def show_tagline(self, wanted: bool) -> None:
        """Show the tagline between notices or, if that is not `wanted`, give up the line."""
        if wanted != self._has_tagline:
            self._has_tagline = wanted
            self._update()

    def add(self, notice: Notice) -> None:
        """Show `notice` under the others. Warnings and errors stay longer than information."""
        self.notices = [*(each for each in self.notices if each.text != notice.text), notice]
        is_information = notice.severity == "information"
        seconds = _INFORMATION_SECONDS if is_information else _WARNING_SECONDS
        self.set_timer(seconds, lambda: self._remove(notice))
        self._update()

    def clear(self) -> None:
        """Take down all the notices."""
        if self.notices:
            self.notices = []
            self._update()

    def keep_only(self, subject: object) -> None:
        """Take down the notices that are about anything other than `subject`."""
        for notice in list(self.notices):
            if notice.subject not in (None, subject):
                self._remove(notice)

    def _remove(self, notice: Notice) -> None:
        if notice in self.notices:
            self.notices.remove(notice)
            self._update()

    def _update(self) -> None:
        self.display = self._has_tagline or bool(self.notices)
        self.redraw()
        self._fit()

    def _fit(self) -> None:
        """Set the height. Textual may keep an automatic one that it found as the app started."""
        width = self.size.width or self.app.size.width - self.styles.gutter.width
        self.styles.height = len(self.lines(width, 0))

    def on_resize(self) -> None:
        self._fit()

    def lines(self, width: int, height: int) -> Sequence[Line]:
        if not self.notices:
            name = Line((_NAME, Role.HEADING), "  ")
            return [Line(name, (first_fitting(width - len(name), *_TAGLINES), Role.NOTE))]
        lines = [line for notice in self.notices for line in _notice_lines(notice, width)]
        # The newest lines are kept, up to a third of the screen.
        return lines[-max(self.app.size.height // 3, 1) :]

    def on_click(self) -> None:
        self.clear()


def _notice_lines(notice: Notice, width: int) -> list[Line]:
    """Wrap a notice, after a mark that draws the eye to it."""
    is_information = notice.severity == "information"
    role = Role.HEADING if is_information else Role.BAD
    mark = Line((" i " if is_information else " ! ", Role.MARK), " ")
    first, *rest = paragraph(sentence(notice.text), width - len(mark), role)
    return [Line(mark, first), *(Line(" " * len(mark), line) for line in rest)]
