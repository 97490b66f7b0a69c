"""The domain of a claim, from the conditions that stand beside it."""

import re

from gmpy2 import mpz

from kappa_tui.engine.questions.proving.verdicts import IndexRange
from kappa_tui.reading.claims.claim import Domain, Link, Variable
from kappa_tui.reading.claims.links import links_of
from kappa_tui.reading.definitions.ranges import (
    RangedEquation,
    refuse_modulus,
    restrict,
    with_index,
)
from kappa_tui.reading.evaluators.sequences import Scope
from kappa_tui.reading.grammar.tree import Node
from kappa_tui.reading.parsed_questions import ParsedQuestion

_ALL_INTEGERS = re.compile(r"(?i)\bintegers?\b")
_SET_OF_INTEGERS = ("Z", "integers")


def stated_domain(claim: Node, conditions: list[Node], question: ParsedQuestion) -> Domain:
    """Return the points that a claim is made for."""
    own: dict[str, list[Node]] = {name: [] for name in question.variables}
    shared: list[Link] = []
    for condition in _with_lists(conditions):
        names = condition.names & own.keys()
        if len(names) > 1 and condition.kind == "relation":
            shared += links_of(condition, question.scope, None)
        else:
            own[min(names, default=question.variable)].append(condition)
    says_integers = bool(_ALL_INTEGERS.search(claim.span.text))
    variables = (
        _variable(claim, limits, question.scope.over(name, question.scope.start), says_integers)
        for name, limits in own.items()
    )
    return Domain(tuple(variables), tuple(shared))


def _variable(
    equation: Node, conditions: list[Node], scope: Scope, says_integers: bool
) -> Variable:
    """Return the scope's variable, with the values that a claim is made for.

    With no lower limit, that is from the start of the sequence on. But it has no lower end if it
    speaks of integers, or if its upper limit does not lie beyond the start.
    """
    variable = scope.variable
    limits, excluded = [], set()
    for condition in conditions:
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
    first = stated.low
    if first is None and any("naturals" in limit.names for limit in limits):
        first = min(max(scope.start, 0), 1)  # Authors differ on whether 0 is a natural number.
    ends_by_the_start = stated.high is not None and stated.high <= scope.start
    if first is None and not says_integers and not ends_by_the_start:
        first = min([scope.start, *excluded])
        if stated.high is not None or first < scope.start:
            scope.note(f"no lower limit is given, so it is judged from {variable} = {mpz(first)}")
    indices = IndexRange(first, stated.high, frozenset(excluded))
    result = Variable(variable, indices)
    if stated.parity:
        result = Variable(variable, indices, step=2, remainder=int(stated.parity == "odd"))
    if result.first is not None and result.last is not None and result.last < result.first:
        raise equation.fault(f"is claimed for no {variable}: none meets all its conditions")
    return result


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
