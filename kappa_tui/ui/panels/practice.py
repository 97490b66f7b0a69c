"""The line on which a student types the next step."""

from textual.app import ComposeResult
from textual.containers import Horizontal
from textual.widget import Widget
from textual.widgets import Label

from kappa_tui.engine.basics.errors import KappaError
from kappa_tui.engine.basics.work_budget import INTERACTIVE_BUDGET, work_budget
from kappa_tui.engine.reports.plans import Plan
from kappa_tui.engine.reports.steps import Assembly, Opening, Step
from kappa_tui.reading.practice import assess, is_typeable
from kappa_tui.reading.text import printable
from kappa_tui.ui.widgets.dialog import StatusLine
from kappa_tui.ui.widgets.field import Field
from kappa_tui.ui.widgets.painter import Caption
from kappa_tui.writing.formats.lines import Line, Role
from kappa_tui.writing.formats.notes import sentence
from kappa_tui.writing.steps.naming import symbol_of
from kappa_tui.writing.steps.practice import WrongAnswerError, feedback, invitation, typing_example

_TOO_LONG = "This step is too long to type. Press enter alone, or choose a smaller n."


def check(plan: Plan, step: Step | Assembly, text: str, misses: int = 0) -> str | None:
    """Judge a typed answer, with the result and the errors of `assess` and `feedback`."""
    return feedback(plan, assess(plan, step, text, symbol_of(plan)), misses)


class Practice(Widget):
    """A field for the student's answer, under the last accepted one and over a line that judges."""

    def __init__(self) -> None:
        super().__init__()
        self.field = Field("answer")
        self._accepted = ""
        """The last answer that was right."""
        self._accepted_line = Caption(self._accepted_lines, id="accepted")
        self._remark = StatusLine()
        self._misses = 0
        """How many wrong answers there have been in a row. Unreadable ones do not count."""

    def compose(self) -> ComposeResult:
        yield self._accepted_line
        yield Horizontal(Label("your answer"), self.field)
        yield self._remark

    def _accepted_lines(self, width: int) -> list[Line]:
        if not self._accepted:
            return []
        return [Line(("✓ accepted   ", Role.GOOD), self._accepted).shortened(width)]

    def _accept(self, text: str) -> None:
        self._misses = 0
        self._accepted = printable(" ".join(text.split()))
        self._accepted_line.redraw()
        self.field.show("")
        self.field.fault(None)

    def start(self, plan: Plan | None, *, is_term: bool) -> None:
        """Show the empty field, and say what to type. The last step of `plan` `is_term`."""
        self.display = True
        self._accept("")
        self._remark.say(invitation(plan, is_term=is_term) if plan else "")

    def ask_next(self, plan: Plan, *, is_term: bool) -> None:
        """Acknowledge the step that is done, and say what to type for the next."""
        request = invitation(plan, is_term=True) if is_term else "Now the next one."
        if self._accepted:
            self._remark.say(f"✓ Right. {request}", Role.GOOD)
        else:
            self._remark.say(f"There it is. {request}")

    def finish(self) -> None:
        """Acknowledge the last step."""
        if self._accepted:
            self._remark.say("✓ Right: that is the term. Its working is above", Role.GOOD)
        else:
            self._remark.say("That was the last step")

    def on_input_changed(self) -> None:
        self.field.fault(None)

    def judge_answer(self, plan: Plan, step: Opening | Step | Assembly) -> bool:
        """Judge the answer, and tell whether it is time for the next step.

        An answer that is not accepted stays selected, so that typing replaces it.
        """
        if isinstance(step, Opening):
            return False
        text = self.field.whole_text
        self.field.select_all()
        if text.strip() and not is_typeable(step):
            self._remark.say(_TOO_LONG, Role.BAD)
            return False
        try:
            with work_budget(INTERACTIVE_BUDGET):
                remaining = check(plan, step, text, self._misses) if text.strip() else None
        except WrongAnswerError as error:
            self._misses += 1
            self.field.fault(error)
            self._remark.say(error, Role.BAD)
            return False
        except KappaError as error:  # It is not judged, so it is not marked as wrong.
            reason = sentence(f"the answer cannot be read: {error}")
            is_term = isinstance(step, Assembly)
            advice = invitation(plan, is_term=True) if is_term else typing_example(plan)
            self._remark.say(f"{reason} {advice}", Role.HEADING)
            return False
        self._accept(text)
        if remaining:
            self._remark.say(f"✓ Right so far. Now {remaining}", Role.GOOD)
        return not remaining
