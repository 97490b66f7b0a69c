"""The page for a claim: what it says, the verdict, and the evidence for each of its links."""

from collections.abc import Iterator

from kappa_tui.engine.questions.proving.grids import GridResult
from kappa_tui.engine.questions.proving.identity_results import IdentityResult
from kappa_tui.engine.questions.proving.inequality_results import InequalityResult
from kappa_tui.engine.questions.proving.infinite_parts import CutShort, ExactComparison
from kappa_tui.engine.questions.proving.trials import Trial
from kappa_tui.engine.questions.proving.verdicts import Status
from kappa_tui.notation.tree import Chain, Formula, Listing, Styled, Words
from kappa_tui.reading.claims.claim import Relation
from kappa_tui.reading.proving.judgements import JudgedLink, Judgement, ShownLink
from kappa_tui.writing.convergence.claims import cut_short_blocks, part_blocks
from kappa_tui.writing.formats.blocks import Block, Equation, Heading, Prose, Statement
from kappa_tui.writing.formats.lines import Role
from kappa_tui.writing.formats.maths.terminal import line_of
from kappa_tui.writing.formats.notes import listed
from kappa_tui.writing.formats.numbers import index_text
from kappa_tui.writing.proofs.dominant_terms import lemma_blocks
from kappa_tui.writing.proofs.grids import grid_blocks
from kappa_tui.writing.proofs.headlines import STATUS_ROLES, headline
from kappa_tui.writing.proofs.identities import constant_blocks, identity_blocks
from kappa_tui.writing.proofs.inequalities import inequality_blocks
from kappa_tui.writing.proofs.phrases import link_formula, point_text, value_text
from kappa_tui.writing.proofs.trials import trial_blocks

_TRUE_OF_EQUALS = (Relation.EQUAL, Relation.AT_MOST, Relation.AT_LEAST)


def claim_formula(judgement: Judgement) -> Formula:
    """Return the links as one chain, or as a list of chains if not all of them join up."""
    chains: list[Chain] = []
    for judged in judgement.links:
        link = link_formula(judged.link)
        if chains and chains[-1].sides[-1] == link.sides[0]:
            earlier = chains.pop()
            link = Chain([*earlier.sides, link.sides[1]], [*earlier.signs, *link.signs])
        chains.append(link)
    return chains[0] if len(chains) == 1 else Listing(chains, ",")


def with_namings(claim: Formula, judgement: Judgement) -> Formula:
    """Return a claim, followed by what its own names stand for."""
    if not judgement.namings:
        return claim
    first, *others = judgement.namings
    return Listing([claim, Listing((Words("where"), first)), *others], ",")


def stated(judgement: Judgement) -> Formula:
    """Return the claim as the heading of a page."""
    return Styled(with_namings(claim_formula(judgement), judgement), Role.HEADING)


def proof_sheet(judgement: Judgement) -> Iterator[Block]:
    """Yield the claim, the verdict, and the proof of whatever part of the claim is true."""
    yield Equation(stated(judgement))
    yield Statement(headline(judgement), STATUS_ROLES[judgement.status])
    yield from _hidden_difference(judgement)
    yield from _negative_binomial(judgement)
    for number, judged in enumerate(judgement.links, 1):
        if len(judgement.links) > 1:
            yield Heading(f"Link {number}: {_outcome(judged)}")
            yield Equation(link_formula(judged.link))
        for part in judged.infinite_parts:
            yield from part_blocks(part)
        blocks = list(_evidence(judged, judgement.is_constant))
        if blocks and judged.substitutions:
            equations = [str(line_of(each)) for each in judged.substitutions]
            yield Prose(f"Put {listed(equations)}.")
        yield from blocks
        if judged.verdict.status is Status.PROVED or judged.verdict.holds_from is not None:
            yield from lemma_blocks(judged.verdict.lemmas)


def _hidden_difference(judgement: Judgement) -> Iterator[Block]:
    """Explain a counter-example whose two values look the same, although equal ones would do."""
    failure, link = judgement.counterexample, judgement.deciding.link
    if failure is None or link.relation not in _TRUE_OF_EQUALS:
        return
    if value_text(failure.left) == value_text(failure.right):
        yield Prose("The two differ in digits that are not shown.")


def _negative_binomial(judgement: Judgement) -> Iterator[Block]:
    """Explain a counter-example that rests on a binomial which many authors take for 0."""
    if (binomial := judgement.deciding.negative_binomial) is not None:
        upper, lower = map(index_text, binomial)
        yield Prose(
            f"A binomial with a negative upper argument took part: binomial({upper}, {lower}). "
            "As in PARI/GP, it is not 0."
        )


def _remainder(link: ShownLink) -> Iterator[Block]:
    """Say which inequality is proved in the place of a link with ∤ or ≢."""
    if link.relation is Relation.DOES_NOT_DIVIDE:
        yield Prose("Take the remainder of the division for the left side, and 0 for the right.")
    elif link.modulus is not None:
        yield Prose("Take the remainder of the difference for the left side, and 0 for the right.")


def _outcome(judged: JudgedLink) -> str:
    if (failure := judged.verdict.counterexample) is not None:
        return f"fails at {point_text(failure.at)}"
    return "proved" if judged.verdict.status is Status.PROVED else "not proved"


def _evidence(judged: JudgedLink, is_constant: bool) -> Iterator[Block]:
    match judged.verdict.evidence:
        case IdentityResult() as result if is_constant:
            yield from constant_blocks(result)
        case IdentityResult() as result:
            yield from identity_blocks(result, judged.variable)
        case InequalityResult() as result:
            yield from _remainder(judged.link)
            yield from inequality_blocks(result, judged.variable, is_constant=is_constant)
        case GridResult() as grid if judged.verdict.status is Status.PROVED:
            yield from grid_blocks(grid, judged.link)
        case ExactComparison() if judged.verdict.status is Status.PROVED:
            yield Prose("With that, the two sides were compared exactly.")
        case CutShort() as test:
            yield from cut_short_blocks(test)
        case Trial() as trial:
            yield from trial_blocks(trial, judged.verdict)
