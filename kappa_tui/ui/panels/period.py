"""The period modulo M, on one line under the sequence."""

from collections.abc import Sequence

from textual.app import ComposeResult

from kappa_tui.engine.questions.period import Period
from kappa_tui.jobs.events import End, Event, Item, Job
from kappa_tui.jobs.tasks import period_of
from kappa_tui.ui.state import State
from kappa_tui.ui.widgets.painter import Caption
from kappa_tui.ui.widgets.panel import Panel
from kappa_tui.writing.formats.lines import Line, Role
from kappa_tui.writing.formats.numbers import count_text, index_text

BUDGET_SECONDS = 10


class PeriodPanel(Panel, can_focus=False):
    def __init__(self, state: State) -> None:
        super().__init__(state, id="period")
        self._runner = self.new_runner()
        self._caption = Caption(self._lines)
        self._found: Period | None = None

    def compose(self) -> ComposeResult:
        yield self._caption

    def depends_on(self, state: State) -> object:
        return state.sequence, state.modulus

    def show(self, previous: State) -> None:
        self._found = None
        job = Job(period_of, (self.state.sequence, self.state.modulus))
        self._runner.start(job, self._receive, BUDGET_SECONDS)
        self.redraw_soon()

    def _receive(self, event: Event) -> None:
        if isinstance(event, Item):
            self._found = event.value
        elif isinstance(event, End):
            late = (
                f"the factoring that it needs is out of reach in {BUDGET_SECONDS} s"
                * event.out_of_time
            )
            self.status = Line((str(event.error or late), Role.NOTE))
        self.redraw()

    def redraw(self) -> None:
        self._caption.redraw()

    def _lines(self, width: int) -> Sequence[Line]:
        if self._found is None:
            text = (
                f"no period is shown: {self.status}" if len(self.status) else "finding the period…"
            )
            return [Line((text, Role.NOTE))]
        modulo = (f"modulo {index_text(self.state.modulus or 1)}: period ", Role.NOTE)
        length = (count_text(self._found.period, width - 50), Role.HEADING)
        return [
            Line(
                modulo,
                length,
                (", preperiod ", Role.NOTE),
                (f"{self._found.preperiod:,}", Role.HEADING),
            )
        ]
