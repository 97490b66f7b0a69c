"""The user's claims, each on a line under the table with its verdict."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from time import monotonic

from textual import events
from textual.app import ComposeResult

from kappa_tui.engine.sequences.recurrence import is_lagged
from kappa_tui.engine.sequences.starts import head_of
from kappa_tui.jobs.events import End, Handlers, Job
from kappa_tui.jobs.tasks.loading import call_by_name
from kappa_tui.ui.messages import Ask
from kappa_tui.ui.state import State
from kappa_tui.ui.widgets.painter import Caption
from kappa_tui.ui.widgets.panel import Panel
from kappa_tui.writing.formats.charset import is_ascii_only
from kappa_tui.writing.formats.lines import Line, Role
from kappa_tui.writing.verdict_marks import VerdictMark, claim_line

_PATIENCE_SECONDS = 1.0
"""How long a job for an older state may go on. Stopping it at once would cost a new worker, which
has to load the algebra again, so no verdict would ever arrive while a key is held."""
_JUDGING = VerdictMark("·", Role.NOTE, "judging…")


@dataclass(frozen=True)
class _Judged:
    """A claim as it is shown, and its verdict for the sequence and the modulus of `state`."""

    state: State
    statement: str
    mark: VerdictMark


def _differ_in_order_alone(one: State, other: State) -> bool:
    """Tell whether two states have the paper's rule with different N, and nothing else differs."""
    first, second = one.sequence, other.sequence
    shared = min(first.order, second.order)
    return (
        first.order != second.order
        and is_lagged(first)
        and is_lagged(second)
        and (first.offset, first.product) == (second.offset, second.product)
        and (head_of(first), first.alpha[:shared]) == (head_of(second), second.alpha[:shared])
        and one.modulus == other.modulus
    )


class ClaimsPanel(Panel, can_focus=False):
    """Judges the claims again whenever the sequence changes. A click on one opens its proof."""

    def __init__(self, state: State) -> None:
        super().__init__(state, id="claims")
        self._sheet = Caption(self._lines)
        self._judged: dict[str, _Judged] = {}
        """The newest verdict on each claim, by its text. It may be for an older state."""
        self._job_started = 0.0
        self._job_is_outdated = False

    def compose(self) -> ComposeResult:
        yield self._sheet

    def depends_on(self, state: State) -> object:
        return state.subject, state.claims

    def update_state(self, state: State, *, visible: bool) -> None:
        super().update_state(state, visible=visible)
        if visible:
            self.styles.height = self._line_count + 1  # One more, for the title.

    @property
    def _line_count(self) -> int:
        """The lines for claims. With the title they take up to a quarter of the screen, or 3."""
        return min(len(self.state.claims), max(self.app.size.height // 4 - 1, 2))

    def recompute(self, previous: State) -> None:
        claims = self.state.claims
        self._judged = {text: each for text, each in self._judged.items() if text in claims}
        if self.runner.busy:
            self._job_is_outdated = True
            self.set_timer(_PATIENCE_SECONDS, self._replace_slow_job)
        else:
            self._judge()
        self.redraw()

    def _replace_slow_job(self) -> None:
        is_slow = monotonic() - self._job_started >= _PATIENCE_SECONDS
        if self._job_is_outdated and is_slow and self.runner.busy:
            self._judge()

    def _judge(self) -> None:
        """Start to judge the claims that have no verdict for the present state."""
        state = self.state
        self._job_is_outdated = False
        if not (texts := [text for text in state.claims if not self._is_current(text)]):
            self.runner.cancel()
            return

        def keep(item: tuple[str, str, VerdictMark]) -> None:
            text, statement, mark = item
            self._judged[text] = _Judged(state, statement, mark)
            self.redraw()

        arguments = (state.definition, texts, state.modulus, is_ascii_only())
        job = Job(call_by_name, ("kappa_tui.ui.claims", "verdict_marks", *arguments))
        self._job_started = monotonic()
        self.runner.start(job, Handlers(on_item=keep, on_end=self.on_job_end))

    def on_job_end(self, end: End) -> None:
        if self._job_is_outdated:
            self._judge()
        else:
            super().on_job_end(end)

    def _is_current(self, text: str) -> bool:
        judged = self._judged.get(text)
        return judged is not None and judged.state.subject == self.state.subject

    def _mark(self, text: str) -> VerdictMark:
        """Return the verdict on a claim, or what stands in for it.

        While N is changing, the verdict for an earlier N stays, and says which N it is for.
        """
        judged = self._judged.get(text)
        if self.concealed:
            return VerdictMark("?", Role.HEADING, "true or false?")
        if judged is not None and self._is_current(text):
            return judged.mark
        if len(self.status):
            return VerdictMark("·", Role.NOTE, str(self.status))
        if judged is not None and _differ_in_order_alone(judged.state, self.state):
            earlier = f"for N = {judged.state.sequence.order:,}"
            return replace(judged.mark, remark=f"{earlier}: {judged.mark.remark}…")
        return _JUDGING

    def _sign(self, text: str) -> Line:
        """Return a claim's sign alone. That has no room to say that it is for an earlier N."""
        mark = self._mark(text) if self.concealed or self._is_current(text) else _JUDGING
        return Line((mark.sign, mark.role), " ")

    def redraw(self) -> None:
        self._sheet.redraw()

    @property
    def _listed(self) -> Sequence[str]:
        """The claims that get a line. If some have no room, the last line counts them."""
        claims = self.state.claims
        return claims if len(claims) == self._line_count else claims[: self._line_count - 1]

    def _lines(self, width: int) -> Sequence[Line]:
        title = Line(
            ("Claims", Role.HEADING),
            "  ",
            self.link("prove", "lists them, to read a proof or remove one")[0],
        )
        lines = [title]
        for text in self._listed:
            statement = self._judged[text].statement if text in self._judged else text
            lines.append(claim_line(statement, self._mark(text), width))
        if others := self.state.claims[len(self._listed) :]:
            signs = map(self._sign, others)
            lines.append(Line((f"and {len(others):,} more: ", Role.NOTE), *signs))
        return lines

    def on_click(self, event: events.Click) -> None:
        line = event.screen_y - self.content_region.y - 1  # The title is line −1.
        text = self._listed[line] if 0 <= line < len(self._listed) else ""
        self.post_message(Ask("claim", text))
