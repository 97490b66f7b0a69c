"""Builds calls in one canonical form, whichever algebra system's notation they are written in."""

from collections.abc import Sequence
from dataclasses import replace

from kappa_tui.engine.basics.root_choice import RootChoice
from kappa_tui.reading.grammar.conditionals import as_operand
from kappa_tui.reading.grammar.infinity import INFINITY, infinite_sign
from kappa_tui.reading.grammar.tree import Node, Span, call, divided, equation, number

RANGE_OPERATORS = {
    "sum": "∑", "add": "∑", "summation": "∑", "product": "∏", "prod": "∏", "mul": "∏",
    "table": "↦", "seq": "↦", "makelist": "↦",
}  # fmt: skip
"""The functions that run over a range, and the tree's symbol for each: sum, product or table."""


def canonical_call(word: str, span: Span, parts: Sequence[Node]) -> Node:
    """Return the tree of `word(*parts)`.

    A function over a range becomes a `range_call`, and SymPy's Eq and Rational become an equation
    and a fraction.
    """
    if word.lower() in RANGE_OPERATORS and len(parts) > 1:
        if parts[0].kind == "relation" and len(parts) == 3:  # PARI/GP's sum(k = 1, n, body).
            *limits, body = parts
        else:
            body, *limits = parts
        return range_call(RANGE_OPERATORS[word.lower()], span, body, limits)
    if word == "vector" and len(parts) == 3:  # PARI/GP's vector(length, k, body).
        return range_call("↦", span, parts[2], [parts[1], number(1, span), parts[0]])
    if word == "Eq" and len(parts) == 2:
        return equation(parts[0], parts[1], span)
    if word == "Rational" and len(parts) == 2:
        return divided(parts[0], parts[1], span)
    if word.lower() == "rootof" and parts:
        return _root_call(span, parts[0], parts[1:])
    return call(word, span, *parts)


def _root_call(span: Span, polynomial: Node, others: Sequence[Node]) -> Node:
    """Return rootof(polynomial, variable, choice). The last two may be left out of the text."""
    if polynomial.signs == ("", "="):
        polynomial = Node("sum", polynomial.span, parts=polynomial.parts, signs=("+", "-"))
    words = [part.word for part in others if part.kind == "name"]
    is_all_names = len(words) == len(others)
    choice = words.pop() if words and words[-1] in tuple(RootChoice) else RootChoice.REAL.value
    variables = words or sorted(polynomial.names - {"N"})
    if len(variables) != 1 or not is_all_names or variables[0] not in polynomial.names:
        raise span.error(
            f"{span} needs a polynomial, its variable and which root, as in "
            f"rootof(x^2 - 2, x, positive). The choices are {', '.join(RootChoice)}"
        )
    variable, which = (Node("name", span, word) for word in (variables[0], choice))
    return call("rootof", span, polynomial, variable, which)


def range_call(word: str, span: Span, body: Node, limits: Sequence[Node]) -> Node:
    """Return the call `word(body, variable, first, last)`.

    The `limits` may be written as k = 1..n, as 1 <= k <= n, as {k, 1, n} or {k, n}, or as separate
    arguments. A sum over k >= 1 or k > 0 runs to infinity.
    """
    arguments: list[Node] = []
    for limit in limits:
        parts = list(limit.parts)
        if limit.signs[1:] == ("<=", "<="):
            arguments += [parts[1], parts[0], parts[2]]
        elif word == "∑" and len(limits) == 1 and limit.signs[1:] in ((">=",), (">",)):
            first = parts[1]
            if limit.signs[1] == ">":
                first = Node("sum", first.span, parts=(first, number(1, span)), signs=("+", "+"))
            arguments += [parts[0], first, Node("name", limit.span, INFINITY)]
        elif limit.kind == "list" or limit.signs[1:] == ("=",):
            for part in parts:
                arguments += part.parts if part.is_call("..") else [part]
        else:
            arguments.append(limit)
    if len(arguments) == 2 and limits[0].kind == "list":  # Mathematica counts from 1.
        arguments.insert(1, number(1, span))
    if len(arguments) != 3 or arguments[0].kind != "name":
        raise span.error(f"{span} needs a variable with two limits and no step, such as k = 0..n")
    if infinite_sign(arguments[2]) == 1:
        arguments[2] = replace(arguments[2], word=INFINITY)
    return call(word, span, as_operand(body), *arguments)


def with_whole_limit(node: Node, notes: list[str]) -> Node:
    """Round down an upper limit such as n/3 in a sum or a product, and add a note on it.

    Any other tree is returned as it is.
    """
    if not node.is_call("∑", "∏") or not _may_be_fraction(limit := node.parts[3]):
        return node
    if (note := f"the upper limit {limit.span} is rounded down") not in notes:
        notes.append(note)
    return replace(node, parts=(*node.parts[:3], call("floor", limit.span, limit)))


def _may_be_fraction(node: Node) -> bool:
    """Tell a tree that has a division, a decimal or a square root outside any other function."""
    if node.kind == "number":
        return not node.word.isdigit()
    if node.kind == "call":
        return node.is_call("sqrt")
    return "/" in node.signs or any(map(_may_be_fraction, node.parts))
