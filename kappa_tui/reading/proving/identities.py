"""The prover for an equation or a congruence in one variable, between C-finite sides."""

from kappa_tui.engine.questions.proving.identities import Identity, Sides, prove, prove_both_ways
from kappa_tui.engine.questions.proving.identity_results import IdentityResult
from kappa_tui.engine.questions.proving.verdicts import Counterexample, OnlyWhere, Status, Verdict
from kappa_tui.reading.checking.identities import check_identity
from kappa_tui.reading.claims.claim import Link, Relation, Variable
from kappa_tui.reading.grammar.substitution import negating
from kappa_tui.reading.parsed_questions import ParsedQuestion
from kappa_tui.reading.proving.real_functions import RealQuestion

_STATUSES = {True: Status.PROVED, False: Status.REFUTED, None: Status.TESTED}


def prove_identity(
    link: Link, variables: tuple[Variable, ...], question: ParsedQuestion
) -> Verdict | None:
    """Compare as many terms as the rule of the two sides needs."""
    if link.relation is not Relation.EQUAL or len(variables) > 1:
        return None
    (variable,) = variables
    real = RealQuestion(question)
    result = identity_result(link, variable, real)
    failure = None
    if (row := result.counterexample) is not None:
        failure = Counterexample({variable.name: row.n}, row.left, row.right)
    only_where = OnlyWhere.DEFINED if result.has_gaps else None
    return Verdict(
        _STATUSES[result.holds],
        evidence=result,
        checked=result.checked,
        counterexample=failure,
        holds_from=result.holds_from,
        first_defined=None if variable.first is None else result.first_defined,
        only_where=OnlyWhere.INVERTIBLE if result.needs_inverses else only_where,
        tested_to=result.tried_to if result.holds is None else None,
        lemmas=real.lemmas,
    )


def identity_result(link: Link, variable: Variable, question: ParsedQuestion) -> IdentityResult:
    """Prove or refute that the sides agree, and check that against direct evaluation."""
    name, indices = variable.name, variable.indices
    scope = question.scope.over(name, question.scope.start)
    pivot = scope.start if indices.last is None else min(scope.start, indices.last + 1)

    def mirrored() -> Sides:
        downwards = scope.over(name, 1 - pivot)
        return (
            question.quotient(negating(link.left, name), downwards),
            question.quotient(negating(link.right, name), downwards),
        )

    sides = question.quotient(link.left, scope), question.quotient(link.right, scope)
    identity = Identity(sides, indices, link.modulus)
    with link.node.blamed():
        is_endless_below = indices.first is None
        result = prove_both_ways(identity, pivot, mirrored) if is_endless_below else prove(identity)
    check_identity(result, link.sides, name, question.sequences)
    return result
