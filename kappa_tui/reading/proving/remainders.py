"""The prover for "m does not divide x" and x ≢ y (mod m), in one variable, with m a constant."""

from kappa_tui.engine.questions.proving.verdicts import Status, Verdict
from kappa_tui.reading.claims.claim import Link, Relation, Variable
from kappa_tui.reading.grammar.tree import Node, call, number
from kappa_tui.reading.parsed_questions import ParsedQuestion
from kappa_tui.reading.proving.grids import prove_on_grid
from kappa_tui.reading.proving.inequalities import prove_inequality


def _as_remainder(link: Link) -> Link | None:
    """Return such a link as the inequality x mod m ≠ 0, and None for any other link."""
    span = link.node.span
    if link.relation is Relation.DOES_NOT_DIVIDE and link.left.word.lstrip("0").isdigit():
        modulus, value = link.sides
    elif link.relation is Relation.UNEQUAL and link.modulus is not None:
        modulus, value = number(link.modulus, span), link.left
        if link.right != number(0, span):
            value = Node("sum", span, parts=link.sides, signs=("+", "-"))
    else:
        return None
    return Link(call("mod", span, value, modulus), Relation.UNEQUAL, number(0, span))


def prove_by_remainder(
    link: Link, variables: tuple[Variable, ...], question: ParsedQuestion
) -> Verdict | None:
    """Prove that a remainder is never 0. A failure is left to the direct test.

    The value must be whole throughout, since a fraction such as 5/2 is 0 modulo 5, although it
    leaves a remainder.
    """
    inequality = _as_remainder(link)
    if inequality is None or len(variables) > 1:
        return None
    value = inequality.left.parts[0]
    is_whole = Link(number(1, value.span), Relation.DIVIDES, value)
    wholeness = prove_on_grid(is_whole, variables, question)
    if wholeness is None or wholeness.status is not Status.PROVED:
        return None
    verdict = prove_inequality(inequality, variables, question)
    if verdict is None or verdict.status is not Status.PROVED:
        return None
    return verdict
