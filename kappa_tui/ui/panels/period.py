"""The period modulo M, on one line under the sequence."""

from collections.abc import Sequence
from typing import TYPE_CHECKING

from textual.app import ComposeResult

from kappa_tui.jobs.events import End, Job, Progress
from kappa_tui.ui.state import State
from kappa_tui.ui.widgets.painter import Caption
from kappa_tui.ui.widgets.panel import Panel
from kappa_tui.writing.formats.lines import Line, Role
from kappa_tui.writing.formats.notes import after_preperiod
from kappa_tui.writing.formats.numbers import count_text, first_fitting, index_text

if TYPE_CHECKING:
    from kappa_tui.engine.questions.period import Period

BUDGET_SECONDS = 10
"""How long the search for the period may take. Factoring is the slow part."""


class PeriodPanel(Panel, can_focus=False):
    """Shows the period and the preperiod while there is a modulus, or why they are unknown."""

    result: "Period | None"

    def __init__(self, state: State) -> None:
        super().__init__(state, id="period")
        self._caption = Caption(self._lines)

    def compose(self) -> ComposeResult:
        yield self._caption

    def depends_on(self, state: State) -> object:
        return state.sequence, state.modulus

    def recompute(self, previous: State) -> None:
        from kappa_tui.jobs.tasks.small import period_of

        self.ask(Job(period_of, (self.state.sequence, self.state.modulus)), BUDGET_SECONDS)

    def on_job_progress(self, progress: Progress) -> None:
        """Leave the status empty: on this panel it says why there is no period."""
        self.redraw()

    def on_job_end(self, end: End) -> None:
        reason = ""
        if end.error is not None:
            reason = str(end.error)
        elif end.out_of_time:
            reason = f"the factoring that it needs is out of reach in {BUDGET_SECONDS} s"
        self.status = Line((reason, Role.NOTE))
        self.redraw()

    def redraw(self) -> None:
        self._caption.redraw()

    def _lines(self, width: int) -> Sequence[Line]:
        if self.result is None:
            text = (
                f"no period is shown: {self.status}" if len(self.status) else "finding the period…"
            )
            return [Line((text, Role.NOTE))]
        period = self.result
        modulo = f"modulo {index_text(self.state.modulus or 1)}"
        if self.concealed:
            start = (f"{modulo}: the remainders repeat with period ", Role.NOTE)
            return [Line(start, ("?", Role.HEADING))]
        end = after_preperiod(period.preperiod) + (
            "" if period.proved else ", from probable primes"
        )
        words = first_fitting(
            width - len(end) - len(count_text(period.period)),
            f"{modulo}: the remainders repeat with period ",
            f"{modulo}: period ",
        )
        length = count_text(period.period, width - len(words) - len(end))
        return [Line((words, Role.NOTE), (length, Role.HEADING), (end, Role.NOTE))]
