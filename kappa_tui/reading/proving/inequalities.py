"""The prover for <, ≤, >, ≥ and ≠ in one variable, between C-finite sides or their quotients."""

from dataclasses import replace

from kappa_tui.engine.basics.errors import KappaError
from kappa_tui.engine.direct.sampling import indices_around, indices_before
from kappa_tui.engine.questions.proving.inequality_results import Bars, InequalityResult, Sweep
from kappa_tui.engine.questions.proving.verdicts import (
    Counterexample,
    IndexRange,
    OnlyWhere,
    Status,
    Verdict,
)
from kappa_tui.reading.checking.relations import check_verdict
from kappa_tui.reading.claims.claim import Link, Relation, Variable
from kappa_tui.reading.grammar.substitution import negating
from kappa_tui.reading.grammar.tree import Node
from kappa_tui.reading.parsed_questions import ParsedQuestion
from kappa_tui.reading.proving.real_functions import RealQuestion


def prove_inequality(
    link: Link, variables: tuple[Variable, ...], question: ParsedQuestion
) -> Verdict | None:
    """Find where dominant terms fix the sign of the difference, and compare the terms before."""
    is_inequality = link.relation.is_order or link.relation is Relation.UNEQUAL
    if not is_inequality or link.modulus is not None or len(variables) > 1:
        return None
    (variable,) = variables
    real = RealQuestion(question)
    result = _result(link, variable, real)
    verdict = replace(_verdict(result, variable), lemmas=real.lemmas)
    vouched = [*_vouched(result.upward), *(-m for m in _vouched(result.downward))]
    check_verdict(verdict, link, ({variable.name: n} for n in vouched), question.sequences)
    return verdict


def _result(link: Link, variable: Variable, question: RealQuestion) -> InequalityResult:
    from kappa_tui.engine.questions.proving.inequalities import Inequality, sweep  # Slow to load.

    name, indices, start = variable.name, variable.indices, question.scope.start

    def swept(sides: Link, own: IndexRange, scope_start: int) -> Sweep:
        scope = question.scope.over(name, scope_start)
        bars, trees = _without_bars(sides)
        left, right = (question.quotient(tree, scope) for tree in trees)
        with link.node.blamed():
            return sweep(Inequality(left, right, link.relation.signs, own, bars))

    if indices.first is not None:
        return InequalityResult(swept(link, indices, min(start, indices.first)))
    upward, pivot = None, start
    if indices.last is None or indices.last >= start:
        upward = swept(link, replace(indices, first=start), start)
        if upward.failure is not None:
            return InequalityResult(upward)
    else:
        pivot = indices.last + 1
    mirrored = link.with_sides(*(negating(side, name) for side in link.sides))
    below = IndexRange(1 - pivot, None, frozenset(-n for n in indices.excluded))
    return InequalityResult(upward, swept(mirrored, below, 1 - pivot))


def _without_bars(link: Link) -> tuple[Bars, tuple[Node, Node]]:
    """Take the bars off a side that is an absolute value, or off the left one if both are."""
    if link.left.is_call("abs") and len(link.left.parts) == 1:
        return Bars.LEFT, (link.left.parts[0], link.right)
    if link.right.is_call("abs") and len(link.right.parts) == 1:
        return Bars.RIGHT, (link.left, link.right.parts[0])
    return Bars.NEITHER, link.sides


def _verdict(result: InequalityResult, variable: Variable) -> Verdict:
    upward, downward = result.upward, result.downward
    sweeps = [each for each in (upward, downward) if each is not None]
    if all(each.first_defined is None for each in sweeps):
        raise KappaError(f"no {variable.name} was found at which both sides are defined")
    has_gaps = any(each.has_gaps for each in sweeps)
    if variable.first is None:
        has_gaps = has_gaps or any(each.first_defined != each.indices.first for each in sweeps)
    failure = None
    if (row := sweeps[-1].failure) is not None:
        n = row.n if downward is None else -row.n
        failure = Counterexample({variable.name: n}, row.left, row.right)
    holds_from = None if upward is None else upward.holds_from
    if downward is not None and downward.failure is not None and holds_from is not None:
        holds_from = 1 - downward.failure.n
    return Verdict(
        Status.PROVED if failure is None else Status.REFUTED,
        evidence=result,
        checked=sum(each.checked for each in sweeps),
        counterexample=failure,
        holds_from=holds_from,
        first_defined=None if variable.first is None else sweeps[0].first_defined,
        only_where=OnlyWhere.DEFINED if has_gaps else None,
    )


def _vouched(outcome: Sweep | None) -> list[int]:
    """Return some of the indices at which a claim is said to hold, the most telling first."""
    if outcome is None or outcome.first_defined is None:
        return []
    indices = []
    if (first := outcome.holds_from) is not None:
        unseen = first if outcome.dominance is None else max(first, outcome.dominance.since)
        indices += indices_around(first, unseen)
    if outcome.failure is not None:
        indices += indices_before(outcome.failure.n)
    return [n for n in indices if n in outcome.indices and n >= outcome.first_defined]
