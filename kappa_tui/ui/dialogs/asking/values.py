"""Finds the n at which a value occurs."""

from collections.abc import Sequence
from dataclasses import replace

from textual.app import ComposeResult

from kappa_tui.jobs.events import Job
from kappa_tui.jobs.tasks.previews import sought
from kappa_tui.ui.dialogs.asking.question import Question
from kappa_tui.ui.state import State
from kappa_tui.ui.widgets.dialog import frame
from kappa_tui.ui.widgets.notices import tell
from kappa_tui.writing.formats.lines import Line, Role, paragraph
from kappa_tui.writing.formats.numbers import index_text
from kappa_tui.writing.search import reach_text

_INVITATION = (
    "Type a value, such as 318, to find each n that has it. "
    "Type > 10^100 for the first term above that."
)
_LISTED = 12


class FindDialog(Question):
    """Searches for a value as it is typed. Enter goes to an index that has it."""

    def __init__(self, state: State) -> None:
        super().__init__(state, "318")

    def compose(self) -> ComposeResult:
        yield frame("Find a value", "enter goes there, escape closes", self.field, self.sheet)

    def job(self) -> Job:
        return Job(sought, (self.state.sequence, self.text, self.state.modulus))

    def invitation(self, width: int) -> Sequence[Line]:
        return paragraph(_INVITATION, width)

    def _answer_texts(self) -> tuple[str, str]:
        """Return a sentence on where the value occurs, and one on how far the search reached."""
        occurrences, above = self.result
        listed = ", ".join(map(index_text, occurrences.listed[:_LISTED]))
        has_more = len(occurrences.listed) > _LISTED or bool(occurrences.progressions)
        more = ", …" if has_more else ""
        reach = reach_text(occurrences, first_only=above or self.state.modulus is not None)
        return f"n = {listed}{more}" if listed else "No term was found.", reach

    def answer(self, width: int) -> Sequence[Line]:
        where, reach = self._answer_texts()
        return [*paragraph(where, width, Role.HEADING), *paragraph(reach, width)]

    def accept(self) -> None:
        """Go to the first index that was found or, from one of them, to the next."""
        if listed := self.result[0].listed:
            later = [n for n in listed if n > self.state.n] if self.state.n in listed else []
            tell(self.app, "found at {}. {}".format(*self._answer_texts()))
            self.dismiss(replace(self.state, n=(later or listed)[0]))
