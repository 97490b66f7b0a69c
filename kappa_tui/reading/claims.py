"""Claims about a sequence: an equation, with the range and the modulus that it is stated for."""

import re
from dataclasses import dataclass, replace

from gmpy2 import mpz

from kappa_tui.engine.basics.errors import KappaError
from kappa_tui.engine.questions.proofs import Claim, Sides, prove, prove_both_ways
from kappa_tui.engine.questions.verdicts import IndexRange, Verdict
from kappa_tui.engine.sequences.definitions import Definition
from kappa_tui.engine.sequences.residues import check_modulus
from kappa_tui.notation.tree import Formula
from kappa_tui.reading.checking.verdicts import check_verdict
from kappa_tui.reading.definitions.ranges import (
    RangedEquation,
    refuse_modulus,
    restrict,
    with_index,
)
from kappa_tui.reading.definitions.reader import within_limits
from kappa_tui.reading.evaluators.sequences import Scope
from kappa_tui.reading.grammar.parser import Parser
from kappa_tui.reading.grammar.tree import Node
from kappa_tui.reading.grammar.typesetting import formula_of
from kappa_tui.reading.parsed_questions import ParsedQuestion

_ALL_INTEGERS = re.compile(r"(?i)\bintegers?\b")
_SET_OF_INTEGERS = ("Z", "integers")


@dataclass(frozen=True)
class Judgement:
    """A claim as it was understood, and the verdict on it."""

    sides: tuple[Formula, Formula]
    variable: str
    verdict: Verdict
    notes: tuple[str, ...]
    order: int | None = None
    """The value of N, if the claim has that letter. The verdict is for that one value."""


def is_equation(text: str) -> bool:
    """Tell a claim from an expression."""
    try:
        return any(part.kind == "relation" for part in Parser(text).whole().parts)
    except KappaError:
        return False


@within_limits()
def judge(definition: Definition, text: str, modulus: int | None) -> Judgement:
    """Prove or refute a claim, and check the verdict against direct evaluation.

    A modulus in the claim takes the place of `modulus`.
    """
    question = ParsedQuestion(definition, text)
    (equation, *conditions), scope = question.items, question.scope
    if equation.signs != ("", "="):
        raise equation.fault("is not an equation with two sides, such as a(n) = D(n) - D(n-3)")
    indices = _stated_range(equation, conditions, scope, bool(_ALL_INTEGERS.search(text)))
    left, right = equation.parts
    if _is_congruence(right, text, modulus):
        right, stated = right.parts[0], scope.whole(right.parts[1])
        check_modulus(stated)
        if modulus not in (None, stated):
            scope.note(f"the claim has its own modulus, so {mpz(modulus)} is not used")
        modulus = stated
    pivot = scope.start if indices.last is None else min(scope.start, indices.last + 1)

    def mirrored() -> Sides:
        downwards = scope.over(scope.variable, 1 - pivot)
        return (
            question.quotient(_negated(left, scope.variable), downwards),
            question.quotient(_negated(right, scope.variable), downwards),
        )

    sides = question.quotient(left, scope), question.quotient(right, scope)
    claim = Claim(sides, indices, modulus)
    with equation.blamed():
        is_endless_below = indices.first is None
        verdict = prove_both_ways(claim, pivot, mirrored) if is_endless_below else prove(claim)
    check_verdict(verdict, (left, right), scope.variable, question.sequences)
    as_written = question.numbers.as_written
    shown = formula_of(as_written(left)), formula_of(as_written(right))
    return Judgement(shown, scope.variable, verdict, tuple(scope.notes), question.order)


def _stated_range(
    equation: Node, conditions: list[Node], scope: Scope, says_integers: bool
) -> IndexRange:
    """Return the indices that a claim is made for.

    With no lower limit, that is from the start of the sequence on. But it has no lower end if it
    speaks of integers, or if its upper limit does not lie beyond the start.
    """
    variable = scope.variable
    limits, excluded = [], set()
    for condition in _with_lists(conditions):
        if condition.kind == "name" and condition.word == variable:  # As in "for all n".
            continue
        refuse_modulus(condition, variable)
        if condition.kind != "relation":
            raise condition.fault(f"is not a range, such as {variable} >= 1")
        others = [part for part in condition.parts if (part.kind, part.word) != ("name", variable)]
        is_simple = len(condition.parts) == 2 and len(others) == 1
        if is_simple and condition.signs[1] == "!=":
            excluded.add(scope.whole(others[0]))
        elif is_simple and condition.signs[1] == "=" and others[0].word in _SET_OF_INTEGERS:
            says_integers = True
        elif "!=" in condition.signs:
            raise condition.fault(f"is not a range: give each {variable} != … on its own")
        else:
            limits.append(condition)
    stated = RangedEquation(equation, variable)
    restrict(stated, limits, scope)
    if stated.parity:
        raise equation.fault(f"is for {stated.parity} indices: write them with 2{variable}")
    first = stated.low
    if first is None and any("naturals" in limit.names for limit in limits):
        first = min(max(scope.start, 0), 1)  # Authors differ on whether 0 is a natural number.
    ends_by_the_start = stated.high is not None and stated.high <= scope.start
    if first is None and not says_integers and not ends_by_the_start:
        first = min([scope.start, *excluded])
        if stated.high is not None or first < scope.start:
            scope.note(f"no lower limit is given, so it is judged from {variable} = {mpz(first)}")
    if first is not None and stated.high is not None and stated.high < first:
        raise equation.fault(f"is claimed for no {variable}: none meets all its conditions")
    return IndexRange(first, stated.high, frozenset(excluded))


def _with_lists(items: list[Node]) -> list[Node]:
    """Join the items of a condition such as n = 1, 2, 3, …, which commas have separated."""
    conditions: list[Node] = []
    for item in items:
        is_index = not item.names and not item.calls and item.kind != "relation"
        if is_index and conditions and conditions[-1].signs == ("", "="):
            conditions[-1] = with_index(conditions[-1], item)
        else:
            conditions.append(item)
    return conditions


def _is_congruence(right: Node, text: str, modulus: int | None) -> bool:
    """Tell x = y (mod m) and x ≡ y mod m from x = y mod m, in which y alone is reduced."""
    if not right.is_call("mod") or len(right.parts) != 2:
        return False
    is_function_call = text[right.span.start :].lower().startswith(("mod(", "mod["))
    if is_function_call and modulus is not None:  # Then ≡ is for the modulus that was given.
        return False
    between = text[right.parts[0].span.end : right.parts[1].span.start]
    return bool(re.search(r"\(\s*mod|pmod", between) or re.search(r"≡|\\equiv", text))


def _negated(node: Node, variable: str) -> Node:
    """Return the tree with −variable in place of the variable."""
    if variable not in node.names:
        return node
    if node.kind == "name":
        return Node("sum", node.span, parts=(node,), signs=("-",))
    parts = [_negated(part, variable) for part in node.parts]
    if node.is_call("∑", "∏") and node.parts[1].word == variable:  # Its own variable hides ours.
        parts[:2] = node.parts[:2]
    return replace(node, parts=tuple(parts))
