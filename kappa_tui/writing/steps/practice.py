"""What to tell a student who has typed the result of a step."""

from kappa_tui.engine.arithmetic.summary import summarise
from kappa_tui.engine.reports.plans import Plan
from kappa_tui.engine.sequences.recurrence import count_word
from kappa_tui.reading.grammar.tree import ReadError
from kappa_tui.reading.practice import Assessment
from kappa_tui.writing.formats.maths.polynomials import power_of
from kappa_tui.writing.formats.maths.terminal import line_of
from kappa_tui.writing.formats.numbers import summary_text
from kappa_tui.writing.steps import reasons
from kappa_tui.writing.steps.derivation import symbol_of
from kappa_tui.writing.steps.weights import weights_lines


class WrongAnswerError(ReadError):
    """An answer that was understood, and is not the result of the step."""


def feedback(plan: Plan, assessment: Assessment) -> str | None:
    """Return what is left to do after a right answer, or None if it completes the step.

    A wrong answer raises WrongAnswerError, which points at the wrong part and gives a hint.
    """
    if not assessment.is_right:
        raise assessment.span.error(_hint(plan, assessment), WrongAnswerError)
    if assessment.excess_degree is None:
        return None
    return _how_to_reduce(plan, assessment.excess_degree)


def _how_to_reduce(plan: Plan, degree: int) -> str:
    relation = line_of(reasons.relation(plan, 40))
    return f"bring {power_of(symbol_of(plan), degree)} down, with {relation}"


def _hint(plan: Plan, assessment: Assessment) -> str:
    if assessment.excess_degree is not None:
        then = _how_to_reduce(plan, assessment.excess_degree)
        return f"there is a slip in the multiplying. Then {then}"
    if not assessment.wrong_coefficients:  # The answer was for the term itself.
        return "not yet. " + "".join(map(str, weights_lines(plan, 999)[:1]))
    (degree, typed), *others = assessment.wrong_coefficients
    what = f"the coefficient of {power_of(symbol_of(plan), degree)}" if degree else "the constant"
    hint = f"{what} is not {summary_text(summarise(typed), 20)}"
    return f"{hint}, and {count_word(len(others))} more must change" if others else hint
