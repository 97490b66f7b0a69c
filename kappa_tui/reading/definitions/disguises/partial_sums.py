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
                return replace(stated, equations=[defining, *rest])
    return stated


def _written_out(node: Node, naming: RangedEquation) -> Node:
    """Return a tree with the right side of `naming` in place of each term that it defines."""
    left, right = naming.node.parts
    if node.kind == "call" and node.word == left.word and len(node.parts) == 1:
        return replace(substituted(right, {naming.variable: node.parts[0]}), span=node.span)
    return replace(node, parts=tuple(_written_out(part, naming) for part in node.parts))
