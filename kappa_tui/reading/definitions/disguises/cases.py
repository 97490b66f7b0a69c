"""Joins the cases of a rule into one equation, whose right side is a conditional."""

from dataclasses import replace
from itertools import pairwise
from math import lcm

from gmpy2 import mpz

from kappa_tui.engine.algebra.cfinite import CFiniteSequence
from kappa_tui.engine.basics.numbers import exact
from kappa_tui.engine.sequences.annihilators import check_bound
from kappa_tui.reading.definitions.flattening.items import listed
from kappa_tui.reading.definitions.ranges import (
    RangedEquation,
    is_rule,
    with_complements,
    without_parity,
)
from kappa_tui.reading.definitions.statements import Statements, subjects, terms_in
from kappa_tui.reading.evaluators.sequences import Scope
from kappa_tui.reading.grammar.conditionals import (
    as_comparison,
    compared,
    conditional,
    has_residue,
    indicator,
)
from kappa_tui.reading.grammar.substitution import substituted
from kappa_tui.reading.grammar.tree import (
    Node,
    NoLinearRuleError,
    ReadError,
    call,
    divided,
    equation,
    number,
)


def joined(stated: Statements) -> list[RangedEquation]:
    """Return the equations of a definition, with one for each sequence in place of its cases."""
    equations, scope = stated.equations, stated.scope
    if stated.series is None and not stated.signature:
        equations = _with_unit_strides(equations, scope)
    equations = with_complements(_with_early_rules_joined(equations))
    return without_parity(_with_residues_joined(equations, scope), scope)


def _with_unit_strides(equations: list[RangedEquation], scope: Scope) -> list[RangedEquation]:
    """Rewrite each case such as a(2n + 1) = a(2n) + n as one for a(n), where n mod 2 = 1.

    That is done only if all the endless equations of a sequence are of this kind. Beside a full
    definition, such an equation is a statement to be proved.
    """
    rewritten = [_with_unit_stride(each, scope) for each in equations]
    has_other_definition = {
        name
        for each, case in zip(equations, rewritten, strict=True)
        if case is None and each.high is None
        for name in subjects(each.node)[:1]
    }
    return [
        each if case is None or case.node.parts[0].word in has_other_definition else case
        for each, case in zip(equations, rewritten, strict=True)
    ]


def _stride_and_shift(index: Node, scope: Scope) -> tuple[int, int] | None:
    """Return the whole p and c for which an index is p·n + c, if p is above 1."""
    if index.calls or all(each.kind != "product" for each in index.walk()):
        return None
    try:
        sequence = scope.sequence(index)
    except ReadError:
        return None
    if sequence.polynomial_degree != 1 or sequence.divisors:
        return None
    with index.blamed():
        shift = sequence.rational_term(0)
        stride = exact(sequence.rational_term(1) - shift)
    is_whole = isinstance(stride, mpz) and isinstance(shift, mpz)
    return (int(stride), int(shift)) if is_whole and stride > 1 else None


def _with_unit_stride(case: RangedEquation, scope: Scope) -> RangedEquation | None:
    """Return an equation for a(pn + c) as one for a(n), or None if its lags are not fixed."""
    left, right = case.node.parts
    scope = scope.over(case.variable, 0)
    if left not in terms_in(left) or case.parity or case.residues or case.high is not None:
        return None
    if (own := _stride_and_shift(left.parts[0], scope)) is None:
        return None
    stride, shift = own
    n = Node("name", left.span, case.variable)
    lags: dict[Node, int] = {}
    for term in terms_in(right):
        other = _stride_and_shift(term.parts[0], scope)
        if other is not None and other[0] == stride:
            lags[term] = shift - other[1]
        elif term.word == left.word and term.names:
            return None
    old_variable = call(
        "floor", left.span, divided(_less(n, shift), number(stride, n.span), n.span)
    )

    def moved(node: Node) -> Node:
        if node in lags:
            return replace(node, parts=(_less(n, lags[node]),))
        if lags.keys().isdisjoint(node.walk()):
            return substituted(node, {case.variable: old_variable})
        return replace(node, parts=tuple(map(moved, node.parts)))

    return replace(
        case,
        node=equation(replace(left, parts=(n,)), moved(right), case.node.span),
        low=None if case.low is None else stride * case.low + shift,
        residues=(has_residue(n, shift % stride, stride),),
    )


def _less(node: Node, amount: int) -> Node:
    """Return the tree of `node` − `amount`."""
    if not amount:
        return node
    parts = node, number(abs(amount), node.span)
    return Node("sum", node.span, parts=parts, signs=("+", "-" if amount > 0 else "+"))


def _with_early_rules_joined(equations: list[RangedEquation]) -> list[RangedEquation]:
    """Join "one rule if n <= 12, otherwise another" into one equation for all n.

    The second may also be stated for the n that follow, as "for n >= 13".
    """
    for at, (case, default) in enumerate(pairwise(equations)):
        is_early_rule = is_rule(case) and case.high is not None
        is_default = (default.otherwise and not default.ranged) or _follows(default, case)
        is_plain = not (case.parity or case.residues or case.has_gap)
        if is_early_rule and is_default and is_plain and _left(case) == _left(default):
            assert case.high is not None
            span = case.node.span.to(default.node.span)
            sides = [Node("name", span, case.variable), number(case.high, span)]
            if case.low is not None:
                sides.insert(0, number(case.low, span))
            signs = ("", *["<="] * (len(sides) - 1))
            condition = Node("relation", span, parts=tuple(sides), signs=signs)
            right = conditional(condition, case.node.parts[1], default.node.parts[1], span)
            follows_a_case = any(_left(each) == _left(case) for each in equations[:at])
            node = equation(_left(case), right, span)
            both = RangedEquation(node, case.variable, otherwise=follows_a_case)
            if default.ranged:  # Then neither rule is stated for the n before the first one's.
                both = RangedEquation(node, case.variable, case.low, ranged=case.low is not None)
            return _with_early_rules_joined([*equations[:at], both, *equations[at + 2 :]])
    return equations


def _follows(later: RangedEquation, case: RangedEquation) -> bool:
    """Tell whether an equation is stated for every n after the last of `case`, and no others."""
    is_plain = not (later.parity or later.residues or later.has_gap)
    is_endless = later.high is None
    return is_plain and is_endless and case.high is not None and later.low == case.high + 1


def _left(case: RangedEquation) -> Node:
    return case.node.parts[0]


def _with_residues_joined(equations: list[RangedEquation], scope: Scope) -> list[RangedEquation]:
    """Return the equations, with the cases of one term for the residues of n joined into one.

    Two formulas for even and odd n are left to `ranges.without_parity`.
    """
    defined = {name for each in equations for name in subjects(each.node)[:1]}
    for left in dict.fromkeys(_left(each) for each in equations if each.parity or each.residues):
        group = [each for each in equations if _left(each) == left]
        has_terms = any(
            term.names and term.word in defined
            for each in group
            for term in terms_in(each.node.parts[1])
        )
        parities = sum(bool(each.parity) for each in equations)
        if has_terms or parities > 2 or any(each.residues for each in group):
            whole, used = _one_equation(group, scope.over(group[0].variable, 0))
            equations = [
                whole if each is used[0] else each
                for each in equations
                if not any(each is other for other in used[1:])
            ]
    return equations


def _condition(case: RangedEquation) -> Node:
    """Return one comparison that says which residues a case is for."""
    n = Node("name", case.node.span, case.variable)
    conditions = [has_residue(n, int(case.parity == "odd"), 2)] if case.parity else []
    for each in case.residues:
        *sides, last = each.parts
        options = [as_comparison(replace(each, parts=(*sides, one))) for one in listed(last)]
        conditions.append(_counted(options, "=" if each.signs[-1] == "!=" else ">"))
    return _counted(conditions, "=")


def _counted(conditions: list[Node], sign: str) -> Node:
    """Return the condition that all of some conditions hold, for "=", or that any does, for ">"."""
    if len(conditions) == 1:
        return conditions[0]
    span = conditions[0].span
    parts = tuple(indicator(each, span) for each in conditions)
    count = Node("sum", span, parts=parts, signs=("+",) * len(parts))
    return compared(count, sign, number(len(parts) if sign == "=" else 0, span))


def _one_equation(
    group: list[RangedEquation], scope: Scope
) -> tuple[RangedEquation, list[RangedEquation]]:
    """Return the one equation for the cases in `group`, and those of them that it replaces."""
    cases = [each for each in group if each.parity or each.residues]
    start = next(at for at, each in enumerate(group) if each is cases[0])
    for each in group[start:]:
        if each.high is not None and (each.otherwise or each in cases):
            raise each.node.fault(
                "is for the first terms only: give their cases first, and then one for each residue"
            )
    conditions = list(map(_condition, cases))
    owners = _owners(cases, list(map(scope.truth, conditions)))
    if len(cases) in owners:
        default = next((each for each in group if each not in cases and each.high is None), None)
        if default is None:
            missing = f"{scope.variable} mod {len(owners)} = {owners.index(len(cases))}"
            raise cases[0].node.fault(f"is for some indices only, and needs a case for {missing}")
        if not default.otherwise:
            scope.note(f"{default.node.span} is taken only for the indices that have no other case")
        cases.append(default)
    for at, case in enumerate(cases):
        if at not in owners:
            raise case.node.fault(
                "is for no index: the other cases cover them all, so leave it out"
            )
    span = min((each.node.span for each in cases), key=lambda each: each.start)
    right = cases[-1].node.parts[1]
    for case, condition in reversed(list(zip(cases[:-1], conditions, strict=False))):
        span = span.to(case.node.span).to(right.span)
        right = conditional(condition, case.node.parts[1], right, span)
    node = equation(_left(cases[0]), right, span)
    return RangedEquation(node, scope.variable, _common_low(cases, owners, scope)), cases


def _owners(cases: list[RangedEquation], truths: list[CFiniteSequence]) -> list[int]:
    """Return the place of the case for each residue. One that has none gets `len(cases)`."""
    for case, truth in zip(cases, truths, strict=True):
        if truth.valid_from is not None or truth.divisors:
            raise case.node.fault("has a condition that does not simply repeat", NoLinearRuleError)
    period = lcm(*(truth.period or 1 for truth in truths))
    with cases[0].node.blamed():
        check_bound(period)
    owners = []
    for n in range(period):
        fitting = [at for at, truth in enumerate(truths) if truth.term(n)]
        for at in fitting[1:]:
            if not cases[at].otherwise:
                raise cases[at].node.fault(
                    "is for some of the same indices as an earlier case: write else before it"
                )
        owners.append(fitting[0] if fitting else len(cases))
    return owners


def _common_low(cases: list[RangedEquation], owners: list[int], scope: Scope) -> int | None:
    """Return the first index from which each term's own case is stated, if any case has a limit."""
    lows = [each.low for each in cases if each.low is not None]
    if not lows:
        return None
    low = max(lows)
    while low > min(lows) and max(lows) - low < len(owners):
        limit = cases[owners[(low - 1) % len(owners)]].low
        if limit is not None and low - 1 < limit:
            break
        low -= 1
    if low > min(lows) or len(lows) < len(cases):  # Some case is stated for earlier indices too.
        scope.note(f"all the cases are taken from {scope.variable} = {mpz(low)} on")
    return low
