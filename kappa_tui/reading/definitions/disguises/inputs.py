"""Reads u[n] as the unit step and δ[n] as the unit impulse, where the text gives them no rule."""

from dataclasses import replace

from kappa_tui.reading.definitions.statements import Statements, subjects
from kappa_tui.reading.evaluators.sequences import Scope
from kappa_tui.reading.grammar.conditionals import compared, indicator
from kappa_tui.reading.grammar.tree import Node, number

_IMPULSE = "=", "the unit impulse: 1 where its index is 0, and 0 elsewhere"
_INPUTS = {
    "u": (">=", "the unit step: 1 where its index is 0 or more, and 0 elsewhere"),
    "delta": _IMPULSE,
    "δ": _IMPULSE,
}
"""For each name, how its index compares with 0 where it is 1, and what it is in words."""


def with_inputs(stated: Statements) -> Statements:
    """Return the statements with each step and impulse written as a conditional, with a note."""
    if all(_INPUTS.keys().isdisjoint(each.node.calls) for each in stated.equations):
        return stated
    defined = {term.word for term, _ in stated.values}
    ruled: set[str] = set()
    for each in sorted(stated.equations, key=lambda each: each.high is not None):
        # An equation defines the first of its sequences that has no rule yet.
        ruled.update([name for name in subjects(each.node) if name not in ruled][:1])
    free = _INPUTS.keys() - defined - ruled
    equations = []
    for each in stated.equations:
        names = free & each.node.calls
        if "u" in names and _may_be_slip(each.node):
            names.remove("u")
        if names:
            left, right = (_written_out(side, names, stated.scope) for side in each.node.parts)
            if left.kind == "call" and each.node.parts[1].word in names:
                # Alone on the right, a conditional would be read back as cases with initial values.
                parts = number(1, right.span), right
                right = Node("product", right.span, parts=parts, signs=("*", "*"))
            each = replace(each, node=replace(each.node, parts=(left, right)))
        equations.append(each)
    return replace(stated, equations=equations)


def _may_be_slip(equation: Node) -> bool:
    """Tell whether u may be a slip for the sequence's own name, as in a(n) = u(n−1) + u(n−2).

    It is not in square brackets, which are usual for signals, nor beside the sequence's own terms.
    """
    name, span = subjects(equation)[0], equation.span
    own_terms = [each for each in equation.walk() if each.kind == "call" and each.word == name]
    return len(own_terms) < 2 and "u[" not in span.text[span.start : span.end]


def _written_out(node: Node, names: set[str], scope: Scope) -> Node:
    if names.isdisjoint(node.calls):
        return node
    parts = tuple(_written_out(part, names, scope) for part in node.parts)
    if node.kind == "call" and node.word in names:
        sign, meaning = _INPUTS[node.word]
        if len(parts) == 1:
            scope.note(f"{node.word} is taken for {meaning}")
            return indicator(compared(parts[0], sign, number(0, node.span)), node.span)
        if len(parts) == 2 and sign == "=":
            scope.note(f"{node.span} is taken for 1 where its arguments are equal, and else for 0")
            return indicator(compared(parts[0], sign, parts[1]), node.span)
    return replace(node, parts=parts)
