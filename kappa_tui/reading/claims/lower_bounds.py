"""Finds the conditions that reach below a variable's usual start, as −n ≤ k and |k| ≤ n do.

A variable with no range starts where the sequence does. But one that a condition bounds from below
has to take all the values down to that bound, or a proof would leave out a part of the claim.
"""

from collections.abc import Collection, Sequence
from dataclasses import replace

from kappa_tui.reading.claims.claim import Link, Relation, Variable
from kappa_tui.reading.evaluators.sequences import Scope
from kappa_tui.reading.grammar.tree import Node, ReadError
from kappa_tui.reading.proving.linear_forms import LinearForm, linear_form


def opened_below(
    variables: Sequence[Variable], assumed: Collection[str], conditions: list[Link], scope: Scope
) -> tuple[Variable, ...]:
    """Take the first value off each variable in `assumed` that a condition may put below it.

    One such variable may be the bound of the next, so this goes on until nothing changes.
    """
    result = list(variables)
    for _ in variables:
        for place, variable in enumerate(result):
            if variable.name not in assumed or variable.first is None:
                continue
            if any(_reaches_below(variable, each, result, scope) for each in conditions):
                result[place] = replace(variable, indices=replace(variable.indices, first=None))
    return tuple(result)


def _reaches_below(
    variable: Variable, condition: Link, variables: Sequence[Variable], scope: Scope
) -> bool:
    """Tell whether a condition is a lower bound on the variable that may lie before its start.

    k ≤ n + 1 is taken for a bound on k alone, since n does not stand by itself there.
    """
    if condition.relation in (Relation.LESS, Relation.AT_MOST):
        lesser, greater = condition.sides
    elif condition.relation in (Relation.GREATER, Relation.AT_LEAST):
        greater, lesser = condition.sides
    else:
        return False
    name, names = variable.name, {each.name for each in variables}
    if lesser.is_call("abs") and lesser.names & names == {name}:
        return _form(lesser.parts[0], names, scope) is not None
    stands_alone = greater.kind == "name" and greater.word == name
    if not stands_alone and condition.names & names != {name}:
        return False
    high, low = _form(greater, names, scope), _form(lesser, names, scope)
    if high is None or low is None:
        return stands_alone and name not in lesser.names
    slope = (high - low).slope(name)
    if slope <= 0:
        return False
    least = (LinearForm.of_variable(name) * slope - (high - low)).least(variables)
    assert variable.first is not None
    return least is None or bool(least <= slope * (variable.first - 1))


def _form(side: Node, names: Collection[str], scope: Scope) -> LinearForm | None:
    try:
        return linear_form(side, names, scope)
    except ReadError:  # A constant such as π, which the algebra does not hold.
        return None
