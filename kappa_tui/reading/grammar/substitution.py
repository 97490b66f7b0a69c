"""Puts trees in place of the free variables of a tree."""

from collections.abc import Iterable, Mapping
from dataclasses import replace
from itertools import chain, count

from kappa_tui.reading.grammar.tree import Node


def substituted(node: Node, values: Mapping[str, Node]) -> Node:
    """Return the tree with each free variable that `values` names replaced, all at once.

    The variable of a sum or a root hides any other of its name. It is renamed if it would capture a
    variable of one of the values.

    >>> from kappa_tui.reading.grammar.parser import Parser
    >>> from kappa_tui.reading.grammar.printing import printed
    >>> total, value = Parser("sum(n*k, k = 0..n), k + 1").whole().parts
    >>> printed(substituted(total, {"n": value}))
    'sum((k + 1)*j, j = 0..k + 1)'
    """
    values = {name: value for name, value in values.items() if name in node.names}
    if not values:
        return node
    if node.kind == "name":
        return replace(values[node.word], span=node.span)
    if not node.binds_variable and not node.is_root:
        return replace(node, parts=tuple(substituted(part, values) for part in node.parts))
    body, variable, *limits = node.parts
    inner = {name: value for name, value in values.items() if name != variable.word}
    brought_in = frozenset[str]().union(*(value.names for value in inner.values()))
    if variable.word in brought_in:
        renamed = replace(variable, word=unused_letter(brought_in | body.names | body.calls))
        inner[variable.word], variable = renamed, renamed
    if not node.is_root:  # The last part of a root is a word, and no variable.
        limits = [substituted(each, values) for each in limits]
    return replace(node, parts=(substituted(body, inner), variable, *limits))


def negating(node: Node, name: str) -> Node:
    """Return the tree with −name in place of the variable `name`."""
    negation = Node("sum", node.span, parts=(Node("name", node.span, name),), signs=("-",))
    return substituted(node, {name: negation})


def unused_letter(used: Iterable[str]) -> str:
    """Return a name for a new variable, which is none of those that are `used`."""
    taken = set(used)
    candidates = chain("jkmrstuvw", (f"j{number}" for number in count(1)))
    return next(name for name in candidates if name not in taken)
