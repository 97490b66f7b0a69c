"""Infinity in a syntax tree: as the upper end of a sum, and in a limit.

A limit is a call of "lim", whose parts are the body and the variable that grows.
"""

from collections.abc import Sequence
from dataclasses import replace

from kappa_tui.reading.grammar.tree import Node, Span, call

LIMIT_WORDS = ("lim", "limit")
"""The words, in lower case, that take a limit."""
INFINITY = "oo"
"""The canonical name of infinity."""
_SPELLINGS = (INFINITY, "infinity", "infty", "inf")


def infinite_sign(node: Node) -> int:
    """Return 1 for ∞, −1 for −∞, and 0 for any other tree."""
    if node.kind == "sum" and node.signs == ("-",):
        return -infinite_sign(node.parts[0])
    return 1 if node.kind == "name" and node.word.lower() in _SPELLINGS else 0


def is_infinite_sum(node: Node) -> bool:
    """Tell a sum whose variable has no upper end."""
    return node.is_call("∑") and infinite_sign(node.parts[3]) == 1


def is_limit(node: Node) -> bool:
    """Tell a limit."""
    return node.kind == "call" and node.word == "lim" and len(node.parts) == 2


def limit_call(span: Span, body: Node, approach: Sequence[Node]) -> Node:
    """Return the tree of a limit. The `approach` is n -> oo, n = oo, those two apart, or nothing.

    With none, the variable is n, or else the only letter.
    """
    if not approach:
        letters = [name for name in body.names if len(name) == 1 and name.islower()]
        word = letters[0] if len(letters) == 1 and letters != ["a"] else "n"
        return call("lim", span, body, Node("name", span, word))
    first = approach[0]
    if len(approach) == 1 and (first.signs in (("", "->"), ("", "=")) or first.is_call("..")):
        approach = first.parts
    if len(approach) != 2 or approach[0].kind != "name" or infinite_sign(approach[1]) != 1:
        raise span.error(f"{span} is not a limit as an index grows, such as lim_{{n->oo}} 1/n")
    return call("lim", span, body, approach[0])


def with_arrow_as_limit(relation: Node, variable: str) -> Node:
    """Read the claim x -> y as lim x = y. Any other tree is returned as it is."""
    if relation.kind != "relation" or relation.signs[1] != "->":
        return relation
    body, value, *others = relation.parts
    if variable in value.names:
        raise value.fault(f"is no limit, since it depends on {variable}")
    limit = call("lim", body.span, body, Node("name", body.span, variable))
    return replace(relation, parts=(limit, value, *others), signs=("", "=", *relation.signs[2:]))
