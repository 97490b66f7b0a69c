"""Finds the rule behind pasted terms, or behind a file of them."""

from collections.abc import Sequence

from textual.app import ComposeResult
from textual.widgets import Input

from kappa_tui.engine.basics.limits import MAX_INDEX
from kappa_tui.engine.questions.guess import Guess
from kappa_tui.engine.sequences.recurrence import Recurrence
from kappa_tui.jobs.events import End, Event, Item, Job
from kappa_tui.ui.widgets.dialog import Dialog, frame
from kappa_tui.ui.widgets.field import PasteField
from kappa_tui.ui.widgets.notices import sentence
from kappa_tui.ui.widgets.painter import Caption
from kappa_tui.ui.widgets.runner import Runner
from kappa_tui.writing.formats.lines import Line, Role, paragraph
from kappa_tui.writing.guess import guess_from_source, guess_lines

_INVITATION = "Type or paste terms, or give the name of a file: a b-file, CSV, or a list."


class GuessDialog(Dialog[tuple[Recurrence, int]]):
    AUTO_FOCUS = "Field"

    def __init__(self) -> None:
        super().__init__()
        self._runner = Runner(self)
        self._field = PasteField("terms", "1, 1, 1, 2, 3, 4, 6, 9, 13")
        self._sheet = Caption(self._lines)
        self.found: Guess | None = None
        self._remark = (_INVITATION, Role.NOTE)
        self._open_when_found = False

    def compose(self) -> ComposeResult:
        yield frame("Find the rule", "enter opens it, escape closes", self._field, self._sheet)

    def on_unmount(self) -> None:
        self._runner.close()

    def on_input_changed(self, _event: Input.Changed) -> None:
        self.found, self._open_when_found = None, False
        if (text := self._field.whole_text).strip():
            self._remark = ("Looking…", Role.NOTE)
            self._runner.start(Job(guess_from_source, (text,)), self._receive)
        else:
            self._remark = (_INVITATION, Role.NOTE)
            self._runner.cancel()
        self._sheet.redraw()

    def _receive(self, event: Event) -> None:
        if isinstance(event, Item):
            self.found = event.value
        elif isinstance(event, End) and event.error is not None:
            self._remark = (sentence(event.error), Role.BAD)
        self._sheet.redraw()
        self._open_if_asked()

    def submit(self) -> None:
        self._open_when_found = True
        self._open_if_asked()

    def _open_if_asked(self) -> None:
        if self._open_when_found and self.found and self.is_active:
            sequence = self.found.recurrence
            # The cursor lands on the first term that was not given.
            beyond = sequence.offset + 2 * sequence.order + self.found.confirmed_by
            self.dismiss((sequence, min(beyond, MAX_INDEX)))

    def _lines(self, width: int) -> Sequence[Line]:
        if self.found is None:
            return paragraph(self._remark[0], width, self._remark[1])
        return guess_lines(self.found, width)
