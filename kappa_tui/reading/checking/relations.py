"""What a relation means: whether it holds at one point, by direct evaluation of its sides."""

from collections.abc import Iterable, Mapping
from contextlib import suppress
from enum import Enum, auto
from typing import NamedTuple

from flint import acb, arb, ctx
from gmpy2 import mpz

from kappa_tui.engine.basics.errors import CheckFailedError, UndefinedError
from kappa_tui.engine.direct import values
from kappa_tui.engine.direct.budget import Budget, ImpreciseError, OutOfReachError
from kappa_tui.engine.direct.companion import reduce
from kappa_tui.engine.direct.values import Value
from kappa_tui.engine.questions.proving.trials import AGREEING_DIGITS
from kappa_tui.engine.questions.proving.verdicts import Point, Verdict
from kappa_tui.engine.sequences.recurrence import Recurrence
from kappa_tui.reading.checking.evaluator import Evaluator
from kappa_tui.reading.claims.claim import Domain, Link, Relation

_PRECISIONS = (256, 1024, 4096)
_CONDITION_STEPS = 200_000
_TRUE_OF_EQUALS = (Relation.EQUAL, Relation.AT_MOST, Relation.AT_LEAST)


class Outcome(Enum):
    """What direct evaluation shows at one point."""

    HOLDS = auto()
    FAILS = auto()
    UNDEFINED = auto()
    AGREES = auto()
    """The relation holds if the sides are equal, and they agree. Balls cannot show more."""
    UNSURE = auto()
    """Balls could not tell, at any precision that was tried."""


class Observation(NamedTuple):
    """An outcome, with the values of the two sides if both were found."""

    outcome: Outcome
    sides: tuple[Value, Value] | None = None


def observe(link: Link, point: Point, evaluator: Evaluator) -> Observation:
    """Evaluate a link at a point. Raise `OutOfReachError` if the budget does not suffice."""
    variables = {name: mpz(value) for name, value in point.items()}
    for precision in _PRECISIONS:
        try:
            left, right = (evaluator.value(side, variables, precision) for side in link.sides)
            with ctx.workprec(precision):
                outcome = _outcome(link, left, right, is_last_try=precision == _PRECISIONS[-1])
        except UndefinedError:
            return Observation(Outcome.UNDEFINED)
        except ImpreciseError:
            continue
        return Observation(outcome, (left, right))
    return Observation(Outcome.UNSURE)


def _outcome(link: Link, left: Value, right: Value, *, is_last_try: bool) -> Outcome:
    can_agree = link.relation in _TRUE_OF_EQUALS and link.modulus is None
    if can_agree and _agree(left, right, is_last_try=is_last_try):
        return Outcome.AGREES
    return Outcome.HOLDS if _holds(link, left, right) else Outcome.FAILS


def _agree(left: Value, right: Value, *, is_last_try: bool) -> bool:
    """Tell whether the values cannot be told apart, although they are known to many places.

    Until the last try, values below 1 must also agree in that many significant digits.
    """
    difference = values.subtract(left, right)
    if not isinstance(difference, acb) or difference.is_zero() or not difference.contains(0):
        return False
    error = abs(difference) * arb(10) ** AGREEING_DIGITS
    return bool(error < 1 and (is_last_try or error < abs(values.ball(left))))


def _holds(link: Link, left: Value, right: Value) -> bool:
    if link.relation in (Relation.DIVIDES, Relation.DOES_NOT_DIVIDE):
        divides = values.is_zero(right) if values.is_zero(left) else _is_multiple(right, left)
        return divides == (link.relation is Relation.DIVIDES)
    difference = values.subtract(left, right)
    if link.relation.is_order:
        return values.sign(difference) in link.relation.signs
    if link.modulus is None:
        are_equal = values.is_zero(difference)
    else:
        are_equal = _residue(difference, link.modulus) == 0
    return are_equal == (link.relation is Relation.EQUAL)


def _residue(value: Value, modulus: int) -> mpz:
    """Reduce a value. A ball with no integer in it may still be a fraction that has a residue."""
    if isinstance(value, acb) and not value.contains_integer():
        raise ImpreciseError("a ball cannot show whether a number is a fraction")
    return reduce(values.whole(value) if isinstance(value, acb) else value, modulus)


def _is_multiple(value: Value, factor: Value) -> bool:
    try:
        values.whole(values.divide(value, factor))
    except UndefinedError:
        return False
    return True


def meets_conditions(point: Point, domain: Domain, evaluator: Evaluator) -> bool | None:
    """Tell whether a point is in a domain. None says that balls could not tell."""
    if not all(point[variable.name] in variable for variable in domain.variables):
        return False
    is_certain = True
    for condition in domain.conditions:
        outcome = observe(condition, point, evaluator).outcome
        if outcome in (Outcome.FAILS, Outcome.UNDEFINED):
            return False
        is_certain = is_certain and outcome is Outcome.HOLDS
    return True if is_certain else None


def is_in_domain(point: Point, domain: Domain, sequences: Mapping[str, Recurrence]) -> bool:
    """Tell whether a point is certain to be in a domain."""
    with suppress(OutOfReachError):
        evaluator = Evaluator(sequences, Budget(_CONDITION_STEPS))
        return meets_conditions(point, domain, evaluator) is True
    return False


def check_verdict(
    verdict: Verdict, link: Link, vouched: Iterable[Point], sequences: Mapping[str, Recurrence]
) -> None:
    """Raise if a link holds at the counter-example, or fails at a point that is `vouched` for."""
    evaluator = Evaluator(sequences, Budget.for_check(verdict.checked))

    def outcome_at(point: Point) -> Outcome:
        with suppress(OutOfReachError):
            return observe(link, point, evaluator).outcome
        return Outcome.UNSURE

    failure = verdict.counterexample
    if failure is not None and outcome_at(failure.at) in (Outcome.HOLDS, Outcome.UNDEFINED):
        raise CheckFailedError("a counter-example")
    for outcome in map(outcome_at, vouched):
        is_unexpected_gap = outcome is Outcome.UNDEFINED and verdict.only_where is None
        if outcome is Outcome.FAILS or is_unexpected_gap:
            raise CheckFailedError("a proof")
