"""What to tell a student who has typed the result of a step."""

from kappa_tui.engine.arithmetic.summary import summarise
from kappa_tui.engine.reports.plans import Plan
from kappa_tui.engine.sequences.recurrence import count_word, is_c_finite
from kappa_tui.reading.grammar.tree import ReadError
from kappa_tui.reading.practice import Assessment
from kappa_tui.writing.formats.maths.polynomials import power_of
from kappa_tui.writing.formats.maths.terminal import line_of
from kappa_tui.writing.formats.numbers import subscripted, summary_text
from kappa_tui.writing.steps import reasons
from kappa_tui.writing.steps.derivation import symbol_of
from kappa_tui.writing.steps.weights import weights_lines

_NAMED_WEIGHTS = 4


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


def how_to_finish(plan: Plan) -> str:
    """Say how the term comes from the last power, without the value of any weight."""
    name, sequence = symbol_of(plan), plan.recurrence
    degrees = range(min(sequence.order, _NAMED_WEIGHTS))
    swaps = ", ".join(f"{_weight_name(plan, k)} for {_power_name(plan, k)}" for k in degrees)
    if sequence.order > _NAMED_WEIGHTS:
        swaps += " and so on"
    text = f"In the last power, put {swaps}."
    if not is_c_finite(sequence):
        text += " Multiply these terms, with the coefficients as their exponents."
    if name == "δ" and sequence.order > 1:
        text += " The terms just before the start come from running the rule backwards."
    return text


def _weight_name(plan: Plan, degree: int) -> str:
    """Name the term that weighs a coefficient. δ is one step back, and ε is one step forward."""
    return subscripted("a", plan.recurrence.offset + plan.frame.direction * degree)


def _power_name(plan: Plan, degree: int) -> str:
    return str(power_of(symbol_of(plan), degree)) if degree else "1"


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
