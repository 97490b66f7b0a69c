"""The argument for each limit and infinite sum in a link, as its proof shows it."""

from collections.abc import Iterator
from contextlib import suppress

from gmpy2 import mpz

from kappa_tui.engine.algebra.cfinite import CFiniteSequence
from kappa_tui.engine.algebra.convergence.leading_terms import Asymptotics
from kappa_tui.engine.algebra.convergence.limits import growth_of
from kappa_tui.engine.algebra.convergence.results import Behaviour
from kappa_tui.engine.algebra.convergence.series import DivergentSumError, tails
from kappa_tui.engine.algebra.convergence.showing import shown_limit, shown_number
from kappa_tui.engine.algebra.convergence.telescoping import telescoped
from kappa_tui.engine.algebra.reals.numbers import enclosed
from kappa_tui.engine.basics.errors import CheckFailedError, KappaError
from kappa_tui.engine.direct import values
from kappa_tui.engine.direct.budget import Budget, OutOfReachError
from kappa_tui.engine.questions.proving.infinite_parts import (
    InfinitePart,
    ShownApproach,
    ShownSeries,
    Summed,
)
from kappa_tui.engine.questions.proving.verdicts import Point
from kappa_tui.engine.sequences.annihilators import rule_coefficients
from kappa_tui.reading.checking.evaluator import Evaluator
from kappa_tui.reading.checking.relations import is_in_domain
from kappa_tui.reading.claims.claim import Domain, Link
from kappa_tui.reading.convergence.claims import first_point
from kappa_tui.reading.convergence.evaluator import (
    CertifyingEvaluator,
    refuse_if_divergent,
    scope_within,
)
from kappa_tui.reading.convergence.expressions import limit_of_tree, partial_sums
from kappa_tui.reading.definitions.reader import within_limits
from kappa_tui.reading.grammar.infinity import is_infinite_sum, is_limit
from kappa_tui.reading.grammar.tree import Node, call, number
from kappa_tui.reading.grammar.typesetting import formula_of
from kappa_tui.reading.parsed_questions import ParsedQuestion
from kappa_tui.reading.proving.real_functions import RealQuestion
from kappa_tui.reading.proving.trials import TRIAL_STEPS

_TRIED_POINTS = 4
"""A part that has a variable is explained at the first of this many points that allows it."""
_CHECKED_TERMS = 12


def infinite_parts(link: Link, domain: Domain, question: ParsedQuestion) -> Iterator[InfinitePart]:
    """Yield an argument for each limit and each infinite sum that has one."""
    nodes = (part for part in link.node.walk() if is_limit(part) or is_infinite_sum(part))
    for node in dict.fromkeys(nodes):
        for steps in range(_TRIED_POINTS):
            point = first_point(domain, steps)
            at = {name: value for name, value in point.items() if name in node.names}
            if at and not is_in_domain(point, domain, question.sequences):
                continue
            if (part := _argument(node, at, question)) is not None:
                yield part
                yield from _unbounded_growth(part, node, question)
            if part is not None or not at:
                break


def _argument(node: Node, at: Point, question: ParsedQuestion) -> InfinitePart | None:
    try:
        with within_limits():
            return (_approach if is_limit(node) else _series)(node, at, question)
    except CheckFailedError:
        raise
    except KappaError:
        return None


def _unbounded_growth(
    part: InfinitePart, node: Node, question: ParsedQuestion
) -> Iterator[InfinitePart]:
    """Yield why a divergent sum is +∞ or −∞, if it is. Its terms alone do not show that."""
    if isinstance(part, ShownSeries) and part.summed is Summed.DIVERGENT:
        sums, last = partial_sums(node)
        limit = call("lim", node.span, sums, Node("name", node.span, last))
        approach = _argument(limit, part.at, question)
        if isinstance(approach, ShownApproach) and approach.limit.sign:
            yield approach


def _approach(node: Node, at: Point, question: ParsedQuestion) -> InfinitePart | None:
    body, variable = node.parts
    variables = {name: mpz(value) for name, value in at.items()}
    scope = scope_within(node, variables, question.scope.start, question)
    limit = limit_of_tree(body, scope, question)
    if limit.behaviour is Behaviour.UNDECIDED:
        return None
    formula = formula_of(question.numbers.as_written(body))
    return ShownApproach(formula, variable.word, at, shown_limit(limit))


def _series(node: Node, at: Point, question: ParsedQuestion) -> InfinitePart | None:
    variables = {name: mpz(value) for name, value in at.items()}
    evaluator = CertifyingEvaluator(question, Budget(TRIAL_STEPS))
    first = int(values.whole(evaluator.value(node.parts[2], variables)))
    real = RealQuestion(question)  # As in the proof, the terms may be rounded powers.
    body = real.quotient(node.parts[0], scope_within(node, variables, first, real))
    subject = formula_of(question.numbers.as_written(node)), node.parts[1].word, at
    try:
        if body.divisors:
            refuse_if_divergent(body)
            if (total := telescoped(body, first)) is not None:
                return ShownSeries(*subject, Summed.BY_TELESCOPING, value=shown_number(total))
            evaluator.value(node, variables)  # This raises unless the tail has a bound.
            return ShownSeries(*subject, Summed.WITHIN_BOUNDS)
        terms = body.numerator
        sums = tails(terms)
    except DivergentSumError:
        return ShownSeries(*subject, Summed.DIVERGENT)
    _check_tails(sums, first, node, at, question)
    rule = rule_coefficients(terms.minimal_annihilator)
    growth = growth_of(Asymptotics(terms, terms.regular_from).leaders)
    return ShownSeries(*subject, Summed.EXACTLY, rule, growth, shown_number(sums.term(first)))


def _check_tails(
    sums: CFiniteSequence, first: int, node: Node, at: Point, question: ParsedQuestion
) -> None:
    """Raise unless the sum and a later tail differ by the terms between, added up directly."""
    last = first + sums.annihilator.degree() + _CHECKED_TERMS
    partial = call("∑", node.span, *node.parts[:3], number(last, node.span))
    evaluator = Evaluator(question.sequences, Budget.for_check(last - first))
    with suppress(OutOfReachError):
        direct = evaluator.value(partial, {name: mpz(value) for name, value in at.items()})
        derived = enclosed(sums.term(first) + sums.term(last + 1) * -1, values.PRECISION)
        if not values.may_be_equal(derived, direct):
            raise CheckFailedError(f"the value of {node.span}")
