"""Takes each link of a claim to the provers in turn, and tests it if none of them decides it."""

from collections.abc import Callable
from dataclasses import replace

from kappa_tui.engine.basics.errors import CheckFailedError, KappaError
from kappa_tui.engine.questions.proving.verdicts import Verdict
from kappa_tui.engine.sequences.definitions import Definition
from kappa_tui.reading.checking.negative_binomials import negative_binomial
from kappa_tui.reading.checking.relations import is_in_domain
from kappa_tui.reading.claims.claim import Domain, Link, Variable
from kappa_tui.reading.claims.reader import read_claim
from kappa_tui.reading.claims.reduction import needs_exact_terms
from kappa_tui.reading.definitions.reader import within_limits
from kappa_tui.reading.grammar.infinity import is_infinite_sum, is_limit
from kappa_tui.reading.grammar.typesetting import formula_of
from kappa_tui.reading.parsed_questions import ParsedQuestion
from kappa_tui.reading.proving.charts import Chart, charts_of
from kappa_tui.reading.proving.grids import prove_on_grid
from kappa_tui.reading.proving.identities import prove_identity
from kappa_tui.reading.proving.inequalities import prove_inequality
from kappa_tui.reading.proving.judgements import JudgedLink, Judgement, ShownLink
from kappa_tui.reading.proving.remainders import prove_by_remainder
from kappa_tui.reading.proving.trials import try_directly

Prover = Callable[[Link, tuple[Variable, ...], ParsedQuestion], Verdict | None]
"""Judges a link on a box, in which each variable has the step 1.

It returns None for a link that is not of its kind, and raises a `KappaError` that says why, if it
cannot decide one that is. It checks its verdict against direct evaluation.
"""

_PROVERS: tuple[Prover, ...] = (prove_identity, prove_inequality, prove_by_remainder, prove_on_grid)


@within_limits()
def judge(definition: Definition, text: str, modulus: int | None) -> Judgement:
    """Prove, refute or test a claim. A modulus in the claim takes the place of `modulus`.

    >>> from kappa_tui.engine.sequences.presets import DEFAULT
    >>> print(judge(DEFAULT.definition, "F(m+n) = F(m)F(n+1) + F(m-1)F(n)", None).status)
    proved
    """
    claim, question = read_claim(definition, text, modulus)
    domain = claim.domain
    used = frozenset(question.sequences) | question.tree.calls | question.tree.names
    # The charts come first, since a proof may use up the work budget, and a test needs none of it.
    charts = [list(charts_of(domain.of(link), used, question.scope)) for link in claim.links]
    links = tuple(
        _explained(link, domain.of(link), own_charts, question)
        for link, own_charts in zip(claim.links, charts, strict=True)
    )
    names = {variable.name for variable in domain.variables}
    return Judgement(
        links,
        domain.variables,
        conditions=tuple(_shown(condition, question) for condition in domain.conditions),
        is_constant=all(link.names.isdisjoint(names) for link in claim.links),
        notes=tuple(question.scope.notes),
        order=question.order,
        is_wider=claim.is_wider,
        namings=tuple(map(formula_of, claim.namings)),
        is_unreduced=needs_exact_terms(claim, question, definition, modulus),
    )


def _shown(link: Link, question: ParsedQuestion) -> ShownLink:
    left, right = (formula_of(question.numbers.as_written(side)) for side in link.sides)
    return ShownLink(left, link.relation, right, link.modulus)


def _has_infinity(link: Link) -> bool:
    return any(is_limit(part) or is_infinite_sum(part) for part in link.node.walk())


def _explained(
    link: Link, domain: Domain, charts: list[Chart], question: ParsedQuestion
) -> JudgedLink:
    """Judge a link, and add the arguments for its limits and infinite sums.

    Add to a failure any binomial with a negative upper argument that takes part in it.
    """
    judged = _judged(link, domain, charts, question)
    if _has_infinity(link):
        from kappa_tui.reading.convergence.arguments import infinite_parts  # Slow to load.

        judged = replace(judged, infinite_parts=tuple(infinite_parts(link, domain, question)))
    if (failure := judged.verdict.counterexample) is None:
        return judged
    binomial = negative_binomial(link, failure.at, question.sequences)
    return replace(judged, negative_binomial=binomial)


def _judged(
    link: Link, domain: Domain, charts: list[Chart], question: ParsedQuestion
) -> JudgedLink:
    """Return the first verdict of a prover that speaks of the domain, or else that of a test."""
    shown = _shown(link, question)
    obstacles: list[KappaError] = []
    # A rule in one variable is all that is derived for an infinite sum.
    is_beyond_rules = _has_infinity(link) and len(domain.variables) > 1
    for chart in [] if is_beyond_rules else charts:
        for prover in _PROVERS:
            try:
                with within_limits():
                    verdict = prover(chart.applied(link), chart.box, question)
            except CheckFailedError:
                raise
            except KappaError as error:
                obstacles.append(error)
                continue
            if verdict is None:
                continue
            verdict = chart.restated(verdict)
            failure = verdict.counterexample
            if failure is None or is_in_domain(failure.at, domain, question.sequences):
                substitutions = tuple(map(formula_of, chart.equations(link.left.span)))
                starts_late = verdict.first_defined not in (None, domain.variables[0].first)
                return JudgedLink(shown, verdict, chart.box[0].name, substitutions, starts_late)
    obstacle = obstacles[0] if obstacles else None
    if _has_infinity(link):
        from kappa_tui.reading.convergence.claims import judge_with_infinity  # Slow to load.

        verdict = judge_with_infinity(link, domain, question, obstacle)
        shown = replace(shown, modulus=None)  # That verdict is on the values, as a note says.
    else:
        verdict = try_directly(link, domain, question, obstacle)
    return JudgedLink(shown, verdict, domain.variables[0].name)
