"""Finds the rule behind pasted terms, or behind a file of them."""

from collections.abc import Sequence

from textual.app import ComposeResult

from kappa_tui.engine.basics.limits import MAX_INDEX
from kappa_tui.engine.questions.guess import Guess
from kappa_tui.jobs.events import End, Job, Progress
from kappa_tui.jobs.tasks.guessing import guess_from_source
from kappa_tui.reading.term_files.results import Receipt
from kappa_tui.ui.dialogs.asking.live import LiveDialog
from kappa_tui.ui.state import State
from kappa_tui.ui.widgets.dialog import frame
from kappa_tui.ui.widgets.field import Field
from kappa_tui.ui.widgets.notices import sentence
from kappa_tui.ui.widgets.painter import Caption
from kappa_tui.writing.formats.lines import Line, Role, bar, paragraph
from kappa_tui.writing.guess import guess_lines, omissions_text, receipt_text

_INVITATION = (
    "Type or paste terms, or give the name of a file: a b-file, CSV, JSON, a workbook or a list."
)


class GuessDialog(LiveDialog):
    """Guesses the rule as terms are typed, starting from `text`. Enter opens that sequence."""

    result: Guess | None

    def __init__(self, text: str = "") -> None:
        super().__init__(Field("terms", "1, 1, 1, 2, 3, 4, 6, 9, 13"))
        self._initial_text = text
        self._sheet = Caption(self._lines)
        self._receipt: Receipt | None = None
        """What was read from the text, which arrives before the rule does."""
        self._progress: Progress | None = None
        self._remark = (_INVITATION, Role.NOTE)

    def compose(self) -> ComposeResult:
        yield frame("Find the rule", "enter opens it, escape closes", self.field, self._sheet)

    def on_mount(self) -> None:
        if self._initial_text:
            self.field.paste(self._initial_text)

    def job(self) -> Job:
        return Job(guess_from_source, (self.field.whole_text,))

    def on_input_changed(self) -> None:
        self._receipt = self._progress = None
        self._remark = ("Looking…" if self.field.whole_text.strip() else _INVITATION, Role.NOTE)
        self.ask()
        self.redraw()

    def on_job_item(self, value: Receipt | Guess) -> None:
        self._progress = None
        if isinstance(value, Guess):
            super().on_job_item(value)
            return
        self._receipt = value
        # If some of the text was skipped, the user must see that before the dialog closes.
        if omissions_text(value.omissions):
            self.submitted = False
        self.redraw()

    def on_job_progress(self, progress: Progress) -> None:
        self._progress = progress
        self._sheet.redraw()

    def on_job_end(self, end: End) -> None:
        self._progress = None
        if end.error is not None:
            self._remark = (sentence(end.error), Role.BAD)
        self._sheet.redraw()

    def redraw(self) -> None:
        self._sheet.redraw()

    def accept(self) -> None:
        """Open the guessed sequence, at the first term that was not given."""
        assert self.result is not None
        sequence = self.result.recurrence
        # A rule of order N takes 2N terms to determine. The rest of the given terms confirmed it.
        beyond = sequence.offset + 2 * sequence.order + self.result.confirmed_by
        self.dismiss(State(self.result.definition, min(beyond, MAX_INDEX)))

    def _lines(self, width: int) -> Sequence[Line]:
        read = paragraph(receipt_text(self._receipt), width) if self._receipt else []
        if self.result is not None:
            return guess_lines(self.result, width) + read
        if self._progress is not None:
            stage = f"{self._progress.stage.capitalize()} "
            return [Line((stage, Role.NOTE), bar(self._progress.fraction, 24)), *read]
        return paragraph(self._remark[0], width, self._remark[1]) + read
