"""Finds the mistakes in a tree that is to be evaluated directly, since it has no rule."""

from collections.abc import Collection
from dataclasses import replace

from kappa_tui.reading.evaluators.sequences import Scope
from kappa_tui.reading.grammar.conditionals import is_conditional
from kappa_tui.reading.grammar.infinity import is_infinite_sum, is_limit
from kappa_tui.reading.grammar.matrices.nodes import MATRIX_WORDS
from kappa_tui.reading.grammar.tree import Node, number
from kappa_tui.reading.grammar.vocabulary import function_called

_TRANSCENDENTALS = frozenset(["pi", "e"])
"""The constants that only direct evaluation has a value for."""


def check_names(
    node: Node, scope: Scope, sequences: Collection[str], variables: frozenset[str]
) -> None:
    """Raise at an unknown name, a wrong number of arguments, or a part that is no formula.

    The algebra stops at the first part that it refuses, and a mistake may come after that. So it
    is given each doubtful part alone, and has its usual errors and notes for it.
    """
    parts = node.parts
    if node.is_call("∑", "∏") or is_limit(node):
        body, variable, *limits = parts[:3] if is_infinite_sum(node) else parts
        check_names(body, scope, sequences, variables | variable.names)
        parts = tuple(limits)
    elif node.is_root:
        check_names(parts[0], scope, sequences, variables | parts[1].names)
        if node.names.isdisjoint(variables):
            scope.sequence(node)  # It raises unless just one root is meant.
        parts = ()
    elif is_conditional(node):
        parts = (*parts[0].parts, *parts[1:])
    elif node.kind == "call" and node.word not in MATRIX_WORDS:
        function = function_called(node.word)
        is_term = node.word in sequences and len(parts) == 1
        if not is_term and not (function and function.takes(len(parts))):
            scope.sequence(replace(node, parts=(number(0, node.span),) * len(parts)))
    elif node.kind == "name":
        if node.word not in variables | _TRANSCENDENTALS:
            scope.sequence(node)
    elif node.kind in ("relation", "list", "dots"):
        scope.sequence(node)
    for part in parts:
        check_names(part, scope, sequences, variables)
