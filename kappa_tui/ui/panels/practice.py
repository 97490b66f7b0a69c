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
from kappa_tui.ui.widgets.dialog import StatusLine
from kappa_tui.ui.widgets.field import Field
from kappa_tui.writing.formats.lines import Role
from kappa_tui.writing.steps.naming import symbol_of
from kappa_tui.writing.steps.practice import WrongAnswerError, feedback

_HOW = "Type the result, with d for δ, as in 5d^2 - d + 7. Enter alone shows it."
_TOO_LONG = "This step is too long to type. Press enter alone, or choose a smaller n."


def check(plan: Plan, step: Step | Assembly, text: str, misses: int = 0) -> str | None:
    """Judge a typed answer, with the result and the errors of `assess` and `feedback`."""
    return feedback(plan, assess(plan, step, text, symbol_of(plan)), misses)


class Practice(Widget):
    """A field for the student's answer to a step, and a line that judges it."""

    def __init__(self) -> None:
        super().__init__()
        self.field = Field("answer")
        self._remark = StatusLine()
        self._misses = 0
        """How many wrong answers the current step has had. Unreadable ones do not count."""

    def compose(self) -> ComposeResult:
        yield Horizontal(Label("your answer"), self.field)
        yield self._remark

    def start(self) -> None:
        """Show the empty field, with instructions."""
        self.display = True
        self._misses = 0
        self.field.show("")
        self.field.fault(None)
        self._remark.say(_HOW)

    def on_input_changed(self) -> None:
        self.field.fault(None)

    def judge_answer(self, plan: Plan, step: Opening | Step | Assembly) -> bool:
        """Judge the answer, and tell whether it is time for the next step."""
        if isinstance(step, Opening):
            return False
        text = self.field.whole_text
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
            self._remark.say(f"the answer cannot be read: {error}", Role.HEADING)
            return False
        self.field.show("")
        if remaining:
            self._remark.say(f"✓ {text.strip()} is right so far. Now {remaining}", Role.GOOD)
            return False
        self._misses = 0
        if text.strip():
            self._remark.say("✓ Right. Now the next one", Role.GOOD)
        else:
            self._remark.say("There it is. Try the next one", Role.NOTE)
        return True
