"""What a definition says of its constants and terms besides their values: k > 0, u(3) = 2u(1).

These give no term. They fix or choose the value of a letter, and must hold once it has one.
"""

import operator
from collections.abc import Callable, Collection, Mapping
from dataclasses import replace
from functools import cache, partial
from typing import Any

from kappa_tui.engine.algebra.cfinite import from_recurrence
from kappa_tui.engine.sequences.recurrence import Recurrence
from kappa_tui.reading.evaluators.sequences import Scope
from kappa_tui.reading.grammar.tree import Node

COMPARISONS: dict[str, Callable[[Any, Any], bool]] = {
    "=": operator.eq,
    "!=": operator.ne,
    "<": operator.lt,
    "<=": operator.le,
    ">": operator.gt,
    ">=": operator.ge,
}
"""The test for each sign that a side condition may have."""


def is_side_condition(node: Node, constants: Collection[str], sequences: Collection[str]) -> bool:
    """Tell an inequality about constants or terms, or an equation that gives no single value."""
    if node.kind != "relation" or not node.names <= set(constants):
        return False
    if not set(node.signs[1:]) <= COMPARISONS.keys():
        return False
    with_terms = [side for side in node.parts if not side.calls.isdisjoint(sequences)]
    if set(node.signs[1:]) != {"="}:
        return bool(node.names or with_terms)
    if not with_terms:  # As in p + q = 1.
        return bool(node.names) and not node.calls and node.parts[0].kind != "name"
    terms = [side for side in node.parts if side.kind == "call" and side.word in sequences]
    return all(term.word in side.calls for term in terms for side in node.parts)


def unchecked_note(condition: Node) -> str:
    """Return the note on a condition about the terms of a rule that is only iterated."""
    return f"{condition.span} is left out, unchecked"


def check_side_conditions(
    conditions: list[Node], scope: Scope, sequences: Mapping[str, Recurrence]
) -> None:
    """Raise at the first condition that does not hold for these sequences."""
    makers = {name: cache(partial(from_recurrence, each)) for name, each in sequences.items()}
    scope = replace(scope, sequences=makers)
    for node in conditions:
        sides = list(map(scope.number, node.parts))
        links = zip(sides, node.signs[1:], sides[1:], strict=False)
        if not all(COMPARISONS[sign](left, right) for left, sign, right in links):
            raise node.fault("does not hold")
