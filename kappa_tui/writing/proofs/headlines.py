"""A verdict in one sentence, and as a mark with a few words."""

from dataclasses import replace

from kappa_tui.engine.questions.proving.identity_results import IdentityResult
from kappa_tui.engine.questions.proving.verdicts import Counterexample, IndexRange, Status
from kappa_tui.reading.claims.claim import Variable
from kappa_tui.reading.proving.judgements import Judgement
from kappa_tui.writing.formats.lines import Role
from kappa_tui.writing.formats.notes import listed
from kappa_tui.writing.formats.numbers import index_text
from kappa_tui.writing.proofs.phrases import (
    between,
    link_text,
    modulo,
    point_text,
    proviso,
    range_text,
    residue_class,
    value_text,
)
from kappa_tui.writing.verdict_marks import VerdictMark

STATUS_ROLES = {Status.PROVED: Role.GOOD, Status.REFUTED: Role.BAD, Status.TESTED: Role.HEADING}
"""The colour of each outcome."""


def headline(judgement: Judgement) -> str:
    """Return the verdict in one sentence."""
    subject = _subject(judgement)
    under_modulus = modulo(judgement.deciding.link.modulus)
    if (failure := judgement.counterexample) is not None:
        left, right = value_text(failure.left), value_text(failure.right)
        sides = f"the left side is {left}, and the right is {right}"
        return f"✗ {subject} fails{under_modulus}{_place(judgement, failure)}: {sides}."
    if judgement.status is Status.PROVED:
        reach = _domain(judgement, _claimed(judgement))
        return f"✓ {subject} holds{modulo(judgement.modulus)}{reach}."
    if _is_partly_proved(judgement):
        reach = _domain(judgement, _claimed(judgement))
        proof = "proved only for whole numbers" if judgement.is_wider else "only partly proved"
        return f"? {subject} is {proof}. It holds{under_modulus}{reach}."
    if judgement.is_constant or not (tried := judgement.reach):
        return f"? {subject} is only tested, and may be false."
    variables = (each for each in judgement.variables if each.name in tried)
    reach = _domain(judgement, [between(each, *tried[each.name]) for each in variables])
    return f"? {subject} is only tested, and may be false. No failure was found{reach}."


def _subject(judgement: Judgement) -> str:
    """Return the opening of a verdict: "It", after whatever the verdict depends on."""
    settings = []
    if judgement.order is not None:
        settings.append(f"N = {judgement.order:,}")
    if judgement.is_unreduced:
        settings.append("the unreduced terms")
    return f"With {listed(settings)}, it" if settings else "It"


def question(judgement: Judgement) -> str:
    """Ask whether a claim holds, with its modulus, its range and its conditions."""
    order = "" if judgement.order is None else f" with N = {judgement.order:,}"
    domain = "" if judgement.is_constant else _domain(judgement, _claimed(judgement))
    return f"True or false{order}{modulo(judgement.modulus)}{domain}?"


def _is_partly_proved(judgement: Judgement) -> bool:
    """Tell whether every link has a proof, although one of them leaves out some indices."""
    verdicts = (judged.verdict for judged in judgement.links)
    return all(
        each.status is Status.PROVED or isinstance(each.evidence, IdentityResult)
        for each in verdicts
    )


def _place(judgement: Judgement, failure: Counterexample) -> str:
    return "" if judgement.is_constant else f" at {point_text(failure.at)}"


def _claimed(judgement: Judgement) -> list[Variable]:
    """Return the variables, with the first of them from where the sides are defined."""
    first, *others = judgement.variables
    return [between(first, judgement.first, first.last), *others]


def _domain(judgement: Judgement, variables: list[Variable]) -> str:
    if judgement.is_constant:
        return ""
    ranges = [range_text(each, is_in_list=len(variables) > 1) for each in variables]
    text = f" for {listed(ranges)}"
    if judgement.conditions:
        text += f", if {listed(list(map(link_text, judgement.conditions)))}"
    return text + proviso(judgement.only_where)


def short_verdict(judgement: Judgement) -> VerdictMark:
    """Return the verdict as a sign and a few words, which keep each condition of the proof."""
    mark = _mark(judgement)
    if judgement.is_unreduced:  # This comes first, so that a narrow line keeps it.
        return replace(mark, remark=f"unreduced terms: {mark.remark}")
    return mark


def _mark(judgement: Judgement) -> VerdictMark:
    role = STATUS_ROLES[judgement.status]
    if (failure := judgement.counterexample) is not None:
        return VerdictMark("✗", role, f"fails{_place(judgement, failure)}")
    if judgement.status is Status.TESTED:
        return VerdictMark("?", role, _how_far(judgement))
    conditions = [] if judgement.order is None else [f"N = {judgement.order:,}"]
    if (modulus := judgement.modulus) is not None:
        conditions.append(f"mod {index_text(modulus)}")
    if judgement.only_where is not None:
        conditions.append(f"where {judgement.only_where}")
    conditions += _short_domain(judgement, _claimed(judgement))
    return VerdictMark("✓", role, ", ".join(["proved", *conditions]))


def verdict_with_domain(judgement: Judgement, start: int) -> VerdictMark:
    """Return the short verdict, with the claim's domain even if it is not proved.

    This is for a list of claims, in which two may differ in their domains alone. A variable that
    just runs from `start` on, as it does by default, is left out to save room.
    """
    mark = short_verdict(judgement)
    # "Any integer x" would understate a claim that is made for every real x.
    unsaid = [IndexRange(start), IndexRange(None)] if judgement.is_wider else [IndexRange(start)]
    narrowed = [each for each in judgement.variables if each.step > 1 or each.indices not in unsaid]
    domain = _short_domain(judgement, narrowed)
    if judgement.status is Status.PROVED or not domain:
        return mark
    return replace(mark, remark=f"{mark.remark} (of {', '.join(domain)})")


def _short_domain(judgement: Judgement, variables: list[Variable]) -> list[str]:
    limits = [] if judgement.is_constant else [each for v in variables for each in _limits(v)]
    return limits + list(map(link_text, judgement.conditions))


def _how_far(judgement: Judgement) -> str:
    if _is_partly_proved(judgement):
        return "only partly proved"
    if judgement.is_constant or not (tried := judgement.reach):
        return "only tested"
    variable = next(each for each in judgement.variables if each.name in tried)
    lowest, highest = map(index_text, tried[variable.name])
    if variable.first is None:
        return f"only tested, {variable.name} = {lowest} to {highest}"
    return f"only tested, to {variable.name} = {highest}"


def _limits(variable: Variable) -> list[str]:
    n = variable.name
    limits = [residue_class(variable)] if variable.step > 1 else []
    if variable.first is None and variable.last is None:
        limits.append(f"any integer {n}")
    if variable.first is not None:
        limits.append(f"{n} ≥ {index_text(variable.first)}")
    if variable.last is not None:
        limits.append(f"{n} ≤ {index_text(variable.last)}")
    return limits + [f"{n} ≠ {index_text(each)}" for each in sorted(variable.indices.excluded)]
