"""The verdict on a link with a limit or an infinite sum, where no rule in n has decided it.

A link with no variable is compared exactly, if its sides are algebraic or infinite. Failing that,
it is tried on certified balls. Failing that too, its sums are cut short, which only tests it.
"""

from contextlib import suppress
from dataclasses import replace

from flint import arb, ctx
from gmpy2 import mpz

from kappa_tui.engine.algebra.algebraic import Scalar
from kappa_tui.engine.algebra.convergence.limits import ExactLimit
from kappa_tui.engine.algebra.convergence.numbers import are_equal
from kappa_tui.engine.algebra.convergence.results import Behaviour, Limit, Reason
from kappa_tui.engine.algebra.reals.numbers import real_sign
from kappa_tui.engine.basics.errors import CheckFailedError, KappaError
from kappa_tui.engine.direct import values
from kappa_tui.engine.direct.budget import Budget, OutOfReachError
from kappa_tui.engine.questions.proving.infinite_parts import CutShort, ExactComparison
from kappa_tui.engine.questions.proving.shown_values import shown_value
from kappa_tui.engine.questions.proving.trials import AGREEING_DIGITS
from kappa_tui.engine.questions.proving.verdicts import (
    Counterexample,
    NoNumber,
    Point,
    ShownValue,
    Status,
    Verdict,
)
from kappa_tui.reading.checking.relations import meets_conditions
from kappa_tui.reading.claims.claim import Domain, Link, Relation
from kappa_tui.reading.convergence.evaluator import CertifyingEvaluator, CuttingEvaluator
from kappa_tui.reading.convergence.expressions import limit_of_tree, partial_sums, telescoped_sum
from kappa_tui.reading.definitions.reader import within_limits
from kappa_tui.reading.grammar.infinity import infinite_sign, is_infinite_sum, is_limit
from kappa_tui.reading.grammar.tree import Node, ReadError
from kappa_tui.reading.parsed_questions import ParsedQuestion
from kappa_tui.reading.proving.trials import TRIAL_STEPS, try_directly

_CUTS = (1_000, 100, 10)
"""How many terms stand for infinitely many: the first of these that the budget allows."""
_CUT_POINTS = 4


def judge_with_infinity(
    link: Link, domain: Domain, question: ParsedQuestion, obstacle: KappaError | None
) -> Verdict:
    """Return the strongest verdict that can be had. `obstacle` says why no rule decided it."""
    if link.modulus is not None:
        question.scope.note("a limit or an infinite sum is of the values, so no modulus is used")
        link = replace(link, modulus=None)
    is_constant = link.names.isdisjoint(variable.name for variable in domain.variables)
    if is_constant and link.relation.signs:
        try:
            with within_limits():
                return _compared(link, first_point(domain), question)
        except CheckFailedError:
            raise
        except KappaError as error:
            obstacle = error
    for side in link.sides:
        if infinite_sign(side) and is_constant and obstacle is not None:
            raise _undecided(link, obstacle)
        if infinite_sign(side):
            raise side.fault("is compared only with a limit that has no variable")
        question.check_names(side)
    evaluator = CertifyingEvaluator(question, Budget(TRIAL_STEPS))
    unreached = OutOfReachError(str(obstacle or "a limit is worked out for one value at a time"))
    try:
        return try_directly(link, domain, question, unreached, evaluator)
    except OutOfReachError:
        return _cut_short(link, domain, question, obstacle or unreached)


def _undecided(link: Link, obstacle: KappaError) -> ReadError:
    """Return the refusal of a link that cannot even be tested."""
    return link.node.fault(
        f"is not decided: {obstacle}. Partial sums and far terms test only an equation of numbers"
    )


def first_point(domain: Domain, steps: int = 0) -> Point:
    """Return the point at which each variable has its first value, or one some steps on."""
    return {
        each.name: (each.remainder if each.first is None else each.first) + steps * each.step
        for each in domain.variables
    }


# Exactly


def _compared(link: Link, point: Point, question: ParsedQuestion) -> Verdict:
    """Compare two sides that have no variable. One that has no value makes the link false."""
    left, right = (_side(side, question) for side in link.sides)
    if Behaviour.DIVERGES in (left.behaviour, right.behaviour):
        holds = False
    elif left.value is None or right.value is None:
        holds = max(-1, min(left.sign - right.sign, 1)) in link.relation.signs
    elif link.relation in (Relation.EQUAL, Relation.UNEQUAL):
        holds = are_equal(left.value, right.value) == (link.relation is Relation.EQUAL)
    else:
        with link.node.blamed():
            holds = real_sign(left.value + right.value * -1) in link.relation.signs
    if holds:
        return Verdict(Status.PROVED, ExactComparison(), checked=1)
    failure = Counterexample(point, _shown(left, link.left), _shown(right, link.right))
    return Verdict(Status.REFUTED, ExactComparison(), checked=1, counterexample=failure)


def _side(node: Node, question: ParsedQuestion) -> ExactLimit:
    """Return the value of a side, which may be infinite or none. Raise if it is not known."""
    if sign := infinite_sign(node):
        return Limit(Behaviour.INFINITE, Reason.STATED, sign=sign)
    if is_limit(node):
        return _decided(node.parts[0], node.parts[1].word, question)
    try:
        return Limit(Behaviour.CONVERGES, Reason.STATED, _number(node, question))
    except KappaError as error:
        if isinstance(error, CheckFailedError) or not is_infinite_sum(node):
            raise
        # A sum that has no value may still be infinite, as the limit of its partial sums.
        sums, last = partial_sums(node)
        limit = limit_of_tree(sums, question.scope.over(last, 0), question)
        if limit.behaviour not in (Behaviour.INFINITE, Behaviour.DIVERGES):
            raise
        return limit


def _decided(body: Node, variable: str, question: ParsedQuestion) -> ExactLimit:
    limit = limit_of_tree(body, question.scope.over(variable, question.scope.start), question)
    if limit.behaviour is Behaviour.UNDECIDED:
        raise KappaError(limit.cause)
    return limit


def _number(node: Node, question: ParsedQuestion) -> Scalar:
    """Return the value of a tree, in which each limit has to be finite."""
    limits: dict[str, Scalar] = {}

    def with_names(part: Node) -> Node:
        value = None
        if is_limit(part):
            if (value := _decided(part.parts[0], part.parts[1].word, question).value) is None:
                raise part.parts[0].fault("has no finite limit")
        elif is_infinite_sum(part):
            value = telescoped_sum(part, question.scope, question)
        if value is None:
            is_opaque = part.binds_variable  # What is inside may depend on that variable.
            return part if is_opaque else replace(part, parts=tuple(map(with_names, part.parts)))
        name = f"limit {len(limits)}"
        limits[name] = value
        return Node("name", part.span, name)

    named = with_names(node)
    scope = replace(question.scope, constants={**question.scope.constants, **limits})
    try:
        return scope.scalar(named)
    except ReadError:
        # A constant is its own limit, and the laws of limits also take roots such as cbrt(2).
        if (value := limit_of_tree(named, scope, question).value) is None:
            raise
        return value


def _shown(side: ExactLimit, node: Node) -> ShownValue:
    if side.value is not None:
        return shown_value(side.value)
    if side.sign:
        return NoNumber("+∞" if side.sign > 0 else "−∞")
    return NoNumber("a divergent sum" if is_infinite_sum(node) else "without a limit")


# By partial sums and far terms


def _cut_short(
    link: Link, domain: Domain, question: ParsedQuestion, obstacle: KappaError
) -> Verdict:
    """Say how well the sides of an equation agree, or raise `obstacle` if they cannot be had."""
    if link.relation is not Relation.EQUAL:
        raise _undecided(link, obstacle)
    is_constant = link.names.isdisjoint(variable.name for variable in domain.variables)
    points = [first_point(domain, steps) for steps in range(1 if is_constant else _CUT_POINTS)]
    for terms in _CUTS:
        evaluator = CuttingEvaluator(question, Budget(TRIAL_STEPS), terms)
        results: list[CutShort] = []
        with suppress(OutOfReachError):
            for point in points:
                variables = {name: mpz(value) for name, value in point.items()}
                if not is_constant and not meets_conditions(point, domain, evaluator):
                    continue
                left, right = (evaluator.value_if_defined(side, variables) for side in link.sides)
                if is_constant and (left is None or right is None):
                    raise link.node.fault("has no value, since a term in it is undefined")
                if left is not None and right is not None:
                    sides = shown_value(values.ball(left)), shown_value(values.ball(right))
                    places = _agreeing_places(left, right)
                    at = {} if is_constant else point
                    results.append(CutShort(terms, at, *sides, places, str(obstacle)))
        if results:
            worst = min(results, key=lambda result: result.places)
            if worst.places == 0:
                raise link.node.fault(
                    f"cannot be judged: with {terms:,} in place of infinity its sides agree to no "
                    "decimal place, but what is cut off has no known bound"
                )
            return Verdict(Status.TESTED, worst, checked=len(results))
    raise obstacle


def _agreeing_places(left: values.Value, right: values.Value) -> int:
    with ctx.workprec(values.PRECISION):
        distance = abs(values.ball(values.subtract(left, right)))
        return sum(distance < arb(10) ** -places for places in range(1, AGREEING_DIGITS + 1))
