"""Reads a sequence that is defined through its named partial sums.

In "S(n) = sum(a(k), k = 1..n), S(n) = 2a(n) − 1", no equation has a on its left. The first says
what S stands for, so the second is an equation for a.
"""

from dataclasses import replace

from kappa_tui.reading.definitions.flattening.items import is_plain_term
from kappa_tui.reading.definitions.ranges import RangedEquation
from kappa_tui.reading.definitions.statements import Statements, subjects, terms_in
from kappa_tui.reading.grammar.substitution import substituted
from kappa_tui.reading.grammar.tree import Node
from kappa_tui.reading.grammar.vocabulary import function_called, is_named


def with_sums_written_out(stated: Statements) -> Statements:
    """Return the statements with the sum in place of S in its other equation, put first."""
    ruled = {subjects(each.node)[0] for each in stated.equations}
    for naming in stated.equations:
        left, right = naming.node.parts
        if not is_plain_term(left) or not right.is_call("∑") or left.word in right.calls:
            continue
        summed = {term.word for term in terms_in(right)} - ruled
        if all(is_named(word) or function_called(word) for word in summed):
            continue
        for other in stated.equations:
            if other is not naming and other.high is None and subjects(other.node)[0] == left.word:
                defining = replace(other, node=_written_out(other.node, naming))
                rest = [each for each in stated.equations if each is not other]
                values = _values_of_terms(stated, naming)
                return replace(stated, equations=[defining, *rest], values=values)
    return stated


def _values_of_terms(stated: Statements, naming: RangedEquation) -> list[tuple[Node, Node]]:
    """Return the values, with S(1) = 5 turned into a(1) = 5, and without the empty sum S(0) = 0.

    Refuse any other value of S. It would stand as an irregular start of S, with no effect on a.
    """
    left, right = naming.node.parts
    body, variable, lower, upper = right.parts
    is_plain_sum = body.kind == "call" and body.parts == (variable,) and upper == left.parts[0]
    scope, values = stated.scope, []
    for term, value in stated.values:
        if term.word != left.word:
            values.append((term, value))
            continue
        count = None
        if is_plain_sum and naming.variable not in lower.names:
            count = scope.whole(term.parts[0]) - scope.whole(lower) + 1
        if count == 1:
            values.append((replace(term, word=body.word), value))
        elif count != 0 or scope.number(value) != 0:
            raise term.fault("is a sum: give the first of the terms that it adds up instead")
    return values


def _written_out(node: Node, naming: RangedEquation) -> Node:
    """Return a tree with the right side of `naming` in place of each term that it defines."""
    left, right = naming.node.parts
    if node.kind == "call" and node.word == left.word and len(node.parts) == 1:
        return replace(substituted(right, {naming.variable: node.parts[0]}), span=node.span)
    return replace(node, parts=tuple(_written_out(part, naming) for part in node.parts))
