"""What to tell a student who has typed the result of a step."""

from kappa_tui.engine.arithmetic.summary import summarise
from kappa_tui.engine.reports.plans import Plan
from kappa_tui.engine.reports.steps import SHOWN_ORDER
from kappa_tui.engine.sequences.recurrence import count_word, is_c_finite
from kappa_tui.reading.grammar.tree import ReadError
from kappa_tui.reading.practice import Assessment
from kappa_tui.writing.formats.lines import Line
from kappa_tui.writing.formats.maths.polynomials import power_of
from kappa_tui.writing.formats.maths.terminal import line_of
from kappa_tui.writing.formats.notes import listed
from kappa_tui.writing.formats.numbers import subscripted, summary_text
from kappa_tui.writing.rules import right_side
from kappa_tui.writing.steps import reasons
from kappa_tui.writing.steps.naming import symbol_of, weight_term

_LETTERS = "pqrs"
"""The names of a power's coefficients in a hint. Dots stand for any others."""


class WrongAnswerError(ReadError):
    """An answer that was understood, and is not the result of the step."""


def feedback(plan: Plan, assessment: Assessment, misses: int = 0) -> str | None:
    """Return what is left to do after a right answer, or None if it completes the step.

    A wrong answer raises WrongAnswerError, which points at the wrong part and gives a hint.
    `misses` is the number of wrong answers that this step has had before.
    """
    if not assessment.is_right:
        raise assessment.span.error(_hint(plan, assessment, misses), WrongAnswerError)
    if assessment.wrong_weights is not None:
        return f"use the weights for {subscripted('a', plan.n)}"
    if assessment.excess_degree is None:
        return None
    return _how_to_reduce(plan, assessment.excess_degree)


def invitation(plan: Plan, *, is_term: bool) -> str:
    """Say what to type for a step. The last one `is_term`, and may start with the weights."""
    if not is_term:
        too_high = power_of(symbol_of(plan), plan.recurrence.order)
        return f"Type the result, with no {too_high} or higher left. {typing_example(plan)}"
    request = f"Type the term {subscripted('a', plan.n)}."
    order = plan.recurrence.order
    if not (_runs_backwards(plan) and is_c_finite(plan.recurrence) and order <= SHOWN_ORDER):
        return request
    names = ", ".join(_weight_name(plan, degree) for degree in range(order))
    return f"{request} Or, to have the weights checked first, type the values of {names}."


def typing_example(plan: Plan) -> str:
    """Show how to type a power's result, with an example of a degree that it may have."""
    if plan.recurrence.order == 1:
        return "It is a number, such as 7."
    example = "5d + 7" if plan.recurrence.order == 2 else "5d^2 - d + 7"
    return f"Write d for {symbol_of(plan)}, as in {example}."


def _weight_name(plan: Plan, degree: int) -> str:
    return str(line_of(weight_term(plan, degree)))


def how_to_finish(plan: Plan) -> str:
    """Show how the term comes from the last power, without the value of any weight."""
    order, is_sum = plan.recurrence.order, is_c_finite(plan.recurrence)
    degrees = range(min(order, len(_LETTERS)))
    dots = ["⋯"] if order > len(degrees) else []
    in_power, in_term = [*dots], [*dots]
    for letter, degree in zip(_LETTERS, reversed(degrees), strict=False):
        weight = _weight_name(plan, degree)
        in_power.append(f"{letter}·{power_of(symbol_of(plan), degree)}" if degree else letter)
        in_term.append(f"{letter}·{weight}" if is_sum else f"{weight}^{letter}")
    sign, joint = "=" if plan.modulus is None else "≡", " + " if is_sum else " · "
    text = (
        f"If the last result is {' + '.join(in_power)}, "
        f"then {subscripted('a', plan.n)} {sign} {joint.join(in_term)}."
    )
    if _runs_backwards(plan):
        text += " Run the rule backwards for the terms just before the start."
    return text


def _runs_backwards(plan: Plan) -> bool:
    """Tell whether any weight lies before the start."""
    return symbol_of(plan) == "δ" and plan.recurrence.order > 1


def _rule_for(plan: Plan, degree: int) -> str:
    """Write the use of the rule whose oldest term is the weight of δ^degree."""
    newest = degree - plan.recurrence.order

    def term_at(shift: int) -> Line:
        return line_of(weight_term(plan, newest - shift))

    return f"{term_at(0)} = {right_side(plan.recurrence, term_at).shortened(40)}"


def _how_to_run_back(plan: Plan) -> str:
    """Give the equation from which the first term before the start follows, but not that term."""
    text = f"The rule says {_rule_for(plan, 1)}."
    text += f" Solve that for {line_of(weight_term(plan, 1))}"
    if plan.recurrence.order > 2:
        text += f", and the same one place earlier for {line_of(weight_term(plan, 2))}"
    return f"{text}."


def _weights_hint(plan: Plan, degrees: tuple[int, ...]) -> str:
    """Name the wrong weights, and the equation that gives the first of them, but not its value."""
    names = listed([_weight_name(plan, degree) for degree in degrees])
    text = (
        f"the weights {names} are wrong." if len(degrees) > 1 else f"the weight {names} is wrong."
    )
    if degrees[0] == 0 or not _runs_backwards(plan):
        return f"{text} Look at the start again"
    return f"{text} The rule says {_rule_for(plan, degrees[0])}"


def _how_to_reduce(plan: Plan, degree: int) -> str:
    relation = line_of(reasons.relation(plan, 40))
    return f"bring {power_of(symbol_of(plan), degree)} down, with {relation}"


def _hint(plan: Plan, assessment: Assessment, misses: int) -> str:
    if assessment.wrong_weights:
        return _weights_hint(plan, assessment.wrong_weights)
    if assessment.has_false_side:
        return f"the result is right, but {assessment.span} is not equal to it"
    if assessment.excess_degree is not None:
        then = _how_to_reduce(plan, assessment.excess_degree)
        return f"there is a slip in the multiplying. Then {then}"
    if not assessment.wrong_coefficients:  # The answer was for the term itself.
        needs_more = misses > 0 and _runs_backwards(plan)
        return f"not yet. {_how_to_run_back(plan) if needs_more else how_to_finish(plan)}"
    (degree, typed), *others = assessment.wrong_coefficients
    what = (
        f"the number in front of {power_of(symbol_of(plan), degree)}" if degree else "the constant"
    )
    hint = f"{what} is not {summary_text(summarise(typed), 20)}"
    if not others:
        return f"{hint}. The rest is right"
    more = "other numbers are" if len(others) > 1 else "other number is"
    return f"{hint}, and {count_word(len(others))} {more} wrong too"
