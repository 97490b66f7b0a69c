"""Goes through the items of a definition in order, and hands each to the module for its kind."""

from kappa_tui.reading.definitions.disguises import cases
from kappa_tui.reading.definitions.flattening.expansions import named_function
from kappa_tui.reading.definitions.flattening.items import is_plain_term
from kappa_tui.reading.definitions.flattening.shorthand import with_values
from kappa_tui.reading.definitions.ranges import RangedEquation, restrict
from kappa_tui.reading.definitions.side_conditions import is_side_condition
from kappa_tui.reading.definitions.sorting.conditions import (
    equation_for,
    is_condition,
    take_conditions,
)
from kappa_tui.reading.definitions.sorting.constants import (
    evaluate_constants,
    note_unused_constants,
)
from kappa_tui.reading.definitions.sorting.equations import take_general
from kappa_tui.reading.definitions.sorting.series import (
    check_series,
    take_other_series,
    take_series,
)
from kappa_tui.reading.definitions.sorting.state import SortingState
from kappa_tui.reading.definitions.statements import Statements, subjects, terms_in
from kappa_tui.reading.evaluators.triangle_edges import with_sums_ended
from kappa_tui.reading.grammar.tree import Node, NoLinearRuleError


def sort_statements(tree: Node, *, joins_cases: bool = True) -> Statements:
    """Return what a parsed definition states, sorted by kind.

    A linear rule has to be one equation. Without `joins_cases`, each case stays as it was written.

    >>> from kappa_tui.reading.grammar.parser import Parser
    >>> stated = sort_statements(Parser("a(n) = c*a(n-1) for n > 0, c = 3, a(0) = 1").whole())
    >>> len(stated.equations), stated.equations[0].low, len(stated.constants), len(stated.values)
    (1, 1, 1, 1)
    """
    state = SortingState(tree)
    result = state.result
    result.constants = [each.node for each in state.items if state.is_constant(each)]
    evaluate_constants(state)
    _take_side_conditions(state)
    at = 0
    while at < len(state.items):
        at = _take(state, at)
    _collect_values(state)
    for condition in state.waiting:
        restrict(equation_for(state, condition), [condition], result.scope)
    for each in result.equations:
        each.node = with_sums_ended(each.node, result.scope.notes)
    if joins_cases:
        for test in (test for each in result.equations for test in each.tests):
            raise test.fault("is a condition that no linear rule can have", NoLinearRuleError)
        result.equations = cases.joined(result)
    if known := dict(result.values):
        for each in result.equations:
            each.node = with_values(each.node, known)
    _choose_shown(state)
    check_series(state)
    note_unused_constants(state)
    return result


def _take_side_conditions(state: SortingState) -> None:
    """Move the relations such as k > 0 or u(3) = 2u(1) from the items to the result."""
    constants = state.result.scope.constants.keys() - state.indices
    relations = [node for _, node in state.items if node.kind == "relation"]
    general = (node for node in relations if state.variables_in(node))
    sequences = {name for node in general for name in subjects(node)[:1]}
    taken = [node for node in relations if is_side_condition(node, constants, sequences)]
    if taken:
        state.result.side_conditions = taken
        state.items = [item for item in state.items if item.node not in taken]


def _take(state: SortingState, at: int) -> int:
    """Sort the item at `at`, and return the position of the next that is not yet sorted."""
    item = state.items[at]
    words, node = item
    state.values.start_item()
    if state.is_constant(item):
        pass  # Constants were evaluated first.
    elif node.kind == "dots":
        state.values.dots(node)
    elif "test" in words and state.result.equations:
        state.result.equations[-1].tests += (node,)
        state.result.equations[-1].ranged = True
    elif "show" in words:
        state.shown.append(node)
    elif "powers" in words:
        state.series_variables.append(node)
    elif "count" in words:
        state.note(f"{node.span} is taken for a count of terms, and is left out")
    elif "find" in words and node.kind == "call" and not node.names:
        state.note(f"{node.span} is part of a question, and is left out")
    elif "satisfies" in words and state.result.series is not None:
        raise node.fault("is an equation for the generating function: solve it first")
    elif words & {"egf", "transform"}:
        take_other_series(state, item)
    elif "gf" in words:
        take_series(state, named_function(node, state.result.scope.notes))
    elif node.kind == "relation" and ("case" in words or is_condition(node)):
        return take_conditions(state, at)
    elif state.variables_in(node):
        take_general(state, item)
    elif node.kind == "relation":
        state.values.equation(node)
    elif node.kind == "call" and node in terms_in(node):
        if len(node.word) > 2 and node.word not in state.called_in_relations:
            raise node.fault(
                f"is not read: {node.word} is not built in. Write the rule as an equation"
            )
        state.values.target(node)
    else:
        state.values.number(item, first=at == 0)
    return at + 1


def _collect_values(state: SortingState) -> None:
    """Copy the values, coefficients and offset into the result, and check that they fit."""
    result, values = state.result, state.values
    values.finish()
    result.values, result.offset = values.pairs, values.offset
    result.signature, result.run = values.signature.nodes, values.run.nodes
    if result.signature and (result.equations or result.series):
        raise result.signature[0].fault(
            "stands before the rule, and is no part of it: leave it out"
        )
    if result.run and len(result.equations) == 1 and _is_whole_formula(result.equations[0]):
        variable = result.equations[0].variable
        state.note(
            f"the first terms are taken from {values.run.span}, and not from the formula: "
            f"to say where {variable} starts, write {variable} >= 1 or the like"
        )


def _choose_shown(state: SortingState) -> None:
    """Choose the first sequence that is asked for, and refuse any that is not defined."""
    defined = {name for each in state.result.equations for name in subjects(each.node)}
    for node in state.shown:
        if node.word not in defined or not (node.kind == "name" or is_plain_term(node)):
            raise node.fault(
                "is asked for, but is not a sequence that is defined here: add its rule"
            )
    if state.shown:
        state.result.shown = state.shown[0].word
    if len({node.word for node in state.shown}) > 1:
        state.note(f"{state.result.shown} is shown, as it is asked for first")


def _is_whole_formula(stated: RangedEquation) -> bool:
    """Tell whether an equation, like a(n) = n², has no range and needs no initial values."""
    left, right = stated.node.parts
    return is_plain_term(left) and left.word not in right.calls and not stated.ranged
