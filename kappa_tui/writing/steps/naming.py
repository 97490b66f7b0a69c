"""What every kind of step calls the symbol, the weights and the distance of a power."""

from kappa_tui.engine.arithmetic.summary import Summary
from kappa_tui.engine.reports.plans import Plan
from kappa_tui.notation.tree import (
    Formula,
    Joint,
    Styled,
)
from kappa_tui.writing.formats.lines import Role
from kappa_tui.writing.formats.maths.polynomials import (
    ScaledSymbol,
)
from kappa_tui.writing.formats.maths.symbols import (
    operand,
    term,
)
from kappa_tui.writing.formats.numbers import index_text


def symbol_of(plan: Plan) -> str:
    """Return the letter whose powers a plan takes: δ, or ε = 1/δ where δ does not exist."""
    return "δ" if plan.frame.direction < 0 else "ε"


def weight_term(plan: Plan, degree: int) -> Formula:
    """Return the term that a power of the plan's symbol leads to from the start: a₋₂ for δ².

    Before an irregular start, the rule run backwards need not give the sequence's own terms. The
    letter is then w, for weight.
    """
    steps_on = degree * plan.frame.direction
    letter = "w" if plan.has_irregular_start and steps_on < 0 else "a"
    return term(letter, plan.recurrence.offset + steps_on)


def steps_taken(exponent: int) -> str:
    """Say how far a power of 1/δ goes.

    >>> steps_taken(13), steps_taken(-1)
    ('13 steps forward', '1 step back')
    """
    noun = "step" if abs(exponent) == 1 else "steps"
    return f"{index_text(abs(exponent))} {noun} {'back' if exponent < 0 else 'forward'}"


def times_term(
    factor: Summary, value: Summary, digits: int, role: Role = Role.PLAIN
) -> ScaledSymbol:
    """Return a product such as 41·(−2), of a `factor` in `role` and the `value` of a term."""
    return ScaledSymbol(factor, Styled(operand(value, digits), Role.A), role, joint=Joint.DOT)
