"""All the digits of a term. They stay in a worker, which sends a part at a time."""

from collections.abc import Sequence
from functools import partial
from typing import ClassVar

from textual.app import ComposeResult
from textual.binding import Binding, BindingType
from textual.containers import Horizontal
from textual.widgets import Label

from kappa_tui.engine.basics.errors import KappaError
from kappa_tui.jobs.events import End, Handlers, Job
from kappa_tui.jobs.tasks.values import Held, held_digits, save_held
from kappa_tui.reading.expressions import parse_count
from kappa_tui.ui.state import State
from kappa_tui.ui.widgets.dialog import Dialog, StatusLine, frame
from kappa_tui.ui.widgets.field import Field
from kappa_tui.ui.widgets.painter import Caption
from kappa_tui.ui.widgets.runner import Runner
from kappa_tui.ui.widgets.saver import Saver, folder_note
from kappa_tui.writing.formats.charset import in_output_charset
from kappa_tui.writing.formats.digit_rows import DigitRows, held_text
from kappa_tui.writing.formats.lines import Line, Role
from kappa_tui.writing.formats.numbers import index_text, subscripted

_FETCH_LENGTH = 40_000
"""How many digits are fetched from the worker at a time."""
_HEADER_LINES = 2
_SUGGESTED_NAME = "value.txt"


class DigitsDialog(Dialog[None]):
    """Pages through the digits that `runner`'s worker holds, and can save them to a file.

    A job is never started over another, as cancelling one may kill the worker with its digits. The
    worker ends when the dialog closes.
    """

    AUTO_FOCUS = ""
    BINDINGS: ClassVar[list[BindingType]] = [
        Binding("down,j", "rows(1)", priority=True),
        Binding("up,k", "rows(-1)", priority=True),
        Binding("pagedown,space", "pages(1)", priority=True),
        Binding("pageup", "pages(-1)", priority=True),
        Binding("home", "end(-1)", priority=True),
        Binding("end", "end(1)", priority=True),
        Binding("g", "ask", priority=True),
        Binding("s", "ask_for_file", priority=True),
    ]

    def __init__(self, state: State, held: Held, runner: Runner) -> None:
        super().__init__()
        self._state = state
        self._held = held
        self._runner = runner
        self._sheet = Caption(self._lines, id="digits")
        self._field = Field("position")
        self._complaint = Label(markup=False, id="complaint")
        self._first = 0
        """A position on the top row. Unlike a row number, it survives a change of width."""
        self._marked: int | None = None
        """The position that the user went to, counted from 0."""
        self._fetched = (0, "")
        """The position and the text of the digits that the worker sent last."""
        self._file = Field("file")
        self._file_row = Horizontal(Label("save as"), self._file, id="saving")
        self._remark = StatusLine()
        self._saver = Saver(runner, self._remark, self._on_saved, on_failed=self._fetch)
        self._name_to_save: str | None = None
        """The file to write as soon as the worker is free."""

    def compose(self) -> ComposeResult:
        jump = Horizontal(Label("go to digit"), self._field, self._complaint)
        modulus = self._state.modulus
        modulo = "" if modulus is None else f" modulo {index_text(modulus)}"
        title = f"All digits of {subscripted('a', self._state.n)}{modulo}"
        hint = "↑ ↓ move, g goes to a digit, s saves to a file, escape closes"
        yield frame(title, hint, self._sheet, jump, self._file_row, self._remark)

    def on_mount(self) -> None:
        self._fetch()

    def on_unmount(self) -> None:
        self._runner.close()
        self._saver.discard()

    def _fetch(self) -> None:
        """Ask for more digits, unless those that are here reach well beyond the screen."""
        if self._runner.busy:  # This is called again when the job ends.
            return
        start, text = self._fetched
        low = self._first - _FETCH_LENGTH // 8
        high = self._first + _FETCH_LENGTH // 2
        if start > max(low, 0) or start + len(text) < min(high, self._held.length):
            start = max(self._first - _FETCH_LENGTH // 4, 0)
            handlers = Handlers(on_item=partial(self._on_digits, start), on_end=self._on_fetched)
            self._runner.start(Job(held_digits, (start, _FETCH_LENGTH)), handlers)

    def _on_digits(self, start: int, digits: str) -> None:
        self._fetched = (start, digits)
        self._sheet.redraw()

    def _on_fetched(self, end: End) -> None:
        self._save_if_asked()
        if end.error is None:
            self._fetch()
        else:
            self._complaint.update(str(end.error))

    @property
    def _height(self) -> int:
        return max(self._sheet.size.height - _HEADER_LINES, 1)

    def _rows(self) -> DigitRows:
        return DigitRows(self._held.length, self._sheet.size.width)

    def _lines(self, width: int) -> Sequence[Line]:
        title = held_text(self._held.negative, self._held.length, self._held.slash)
        rows = self._rows().lines(self._first, self._height, self._fetched, self._marked)
        return [Line((title, Role.HEADING)), Line(), *rows]

    def check_action(self, action: str, parameters: tuple[object, ...]) -> bool:
        """Enable enter only in a field, and the other keys only outside one."""
        return action == "close" or (action == "submit") == isinstance(self.focused, Field)

    def action_rows(self, count: int) -> None:
        """Scroll down by `count` rows, or up if that is negative."""
        rows = self._rows()
        last = max((rows.length - 1) // rows.across - self._height + 1, 0)
        self._first = min(max(self._first // rows.across + count, 0), last) * rows.across
        self._fetch()
        self._sheet.redraw()

    def action_pages(self, count: int) -> None:
        """Scroll by `count` pages."""
        self.action_rows(count * self._height)

    def action_end(self, direction: int) -> None:
        """Go to the last digit for 1, or to the first for −1."""
        self.action_rows(direction * self._rows().length)

    def action_ask(self) -> None:
        """Put the cursor in the field that takes a position."""
        self.set_focus(self._field)

    def action_ask_for_file(self) -> None:
        """Show the field that takes a file name, and put the cursor in it."""
        if self._saver.busy:
            return
        self._saver.forget_warning()
        self._file_row.display = self._remark.display = True
        self._remark.say(f"Enter saves every digit, and escape goes back. {folder_note()}")
        self._file.show(self._file.value or _SUGGESTED_NAME)
        self.set_focus(self._file)
        self._file.select_all()

    def action_close(self) -> None:
        """Leave the file name if one is being asked for, and else close the viewer."""
        if self.focused is self._file and not self._saver.busy:
            self._name_to_save = None
            self._leave_file_field()
            self._remark.display = False
        else:
            super().action_close()

    def _leave_file_field(self) -> None:
        self.set_focus(None)
        self._file_row.display = False

    def submit(self) -> None:
        if self.focused is not self._file:
            self._go_to_position()
        elif not self._saver.busy:
            self._name_to_save = self._file.whole_text.strip()
            self._save_if_asked()

    def _save_if_asked(self) -> None:
        if self._name_to_save is not None and not self._runner.busy:
            name, self._name_to_save = self._name_to_save, None
            self._saver.save(name, partial(save_held, self._held))

    def _on_saved(self, path: str) -> None:
        self._remark.say(f"saved {path}", Role.GOOD)
        self._leave_file_field()
        self._fetch()

    def _go_to_position(self) -> None:
        """Mark the digit at the typed position, and scroll it to the middle."""
        try:
            position = parse_count(self._field.value, "a position")
            if position > self._rows().length:
                raise KappaError(f"the last position is {self._rows().length:,}")
        except KappaError as error:
            self._complaint.update(in_output_charset(str(error)))
            return
        self._complaint.update("")
        self._first = self._marked = position - 1
        self.set_focus(None)
        self.action_rows(-(self._height // 2))

    def on_mouse_scroll_down(self) -> None:
        self.action_rows(3)

    def on_mouse_scroll_up(self) -> None:
        self.action_rows(-3)
