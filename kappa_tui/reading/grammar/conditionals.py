"""Writes each notation for a choice between two values as the call if(condition, value, other).

The notations are if(…) and If[…], the Iverson bracket [n > 2], a comparison that is used as a
number, Python's `x if c else y`, LaTeX's cases inside a formula, and functions such as UnitStep.
In the result, the condition is always a relation between formulas.
"""

from dataclasses import replace

from kappa_tui.reading.grammar.tree import Node, Span, call, number
from kappa_tui.reading.grammar.vocabulary import Function, function_called

_PARITIES = {"even": 0, "odd": 1}
_PARITY_TESTS = {"EvenQ": 0, "OddQ": 1}
_COMPARISONS = frozenset(["=", "!=", "<", "<=", ">", ">="])


def is_conditional(node: Node) -> bool:
    """Tell whether a tree is if(condition, value, other value)."""
    if not node.is_call("if") or len(node.parts) != 3:
        return False
    return node.parts[0].kind == "relation" and set(node.parts[0].signs[1:]) <= _COMPARISONS


def is_remainder(node: Node) -> bool:
    """Tell whether a tree is x mod m."""
    is_call_of_two = node.kind == "call" and len(node.parts) == 2
    return is_call_of_two and function_called(node.word) is Function.MODULO


def compared(left: Node, sign: str, right: Node) -> Node:
    """Return the tree of a comparison such as `left` >= `right`."""
    return Node("relation", left.span.to(right.span), parts=(left, right), signs=("", sign))


def has_residue(node: Node, residue: int, modulus: int) -> Node:
    """Return the tree of the condition `node` mod `modulus` = `residue`."""
    remainder = call("mod", node.span, node, number(modulus, node.span))
    return compared(remainder, "=", number(residue, node.span))


def conditional(condition: Node, value: Node, other: Node, span: Span) -> Node:
    """Return the tree that is `value` where the condition holds, and `other` elsewhere."""
    return call("if", span, as_comparison(condition), value, other)


def indicator(condition: Node, span: Span) -> Node:
    """Return the tree that is 1 where the condition holds, and 0 elsewhere."""
    return conditional(condition, number(1, span), number(0, span), span)


def as_comparison(condition: Node) -> Node:
    """Write out "n is even", EvenQ[n] and n ≡ 1 (mod 3). A formula is true where it is not 0."""
    if condition.word in _PARITY_TESTS and len(condition.parts) == 1:
        return has_residue(condition.parts[0], _PARITY_TESTS[condition.word], 2)
    if condition.kind != "relation":
        return compared(condition, "!=", number(0, condition.span))
    if condition.signs not in (("", "="), ("", "!=")):
        return condition
    left, right = condition.parts
    if right.kind == "name" and right.word in _PARITIES:
        return replace(condition, parts=has_residue(left, _PARITIES[right.word], 2).parts)
    if is_remainder(right) and not right.names and not is_remainder(left):
        return replace(condition, parts=(replace(right, parts=(left, right.parts[1])), right))
    return condition


def called_conditional(node: Node) -> Node:
    """Return a call of If, Boole, UnitStep or the like as a conditional, and any other as it is."""
    span, zero = node.span, number(0, node.span)
    if node.is_call("if") and len(node.parts) == 3:
        condition, value, other = node.parts
        return conditional(condition, as_operand(value), as_operand(other), span)
    match node.word, node.parts:
        case "Boole", (condition,):
            return indicator(condition, span)
        case "UnitStep", (argument,):
            return indicator(compared(argument, ">=", zero), span)
        case "KroneckerDelta" | "DiscreteDelta", (argument,):
            return indicator(compared(argument, "=", zero), span)
        case "KroneckerDelta", (left, right):
            return indicator(compared(left, "=", right), span)
    return node


def as_operand(node: Node) -> Node:
    """Return a bracketed condition or a list of cases as a conditional, and else the tree."""
    if node.kind == "relation" and node.span.text[node.span.start] in "[(":
        return indicator(node, node.span)
    if node.kind == "list":
        return _from_cases(node) or node
    return node


def with_conditionals(node: Node) -> Node:
    """Return a sum, product, power or relation with the conditionals among its parts written out.

    A condition that follows a formula after a space, as in 2a(n−1) [n > 0], may be a range, and is
    left as it is. So is any side of a relation, except an Iverson bracket after a term.
    """
    parts = list(node.parts)
    for at, part in enumerate(parts):
        is_apart = node.signs[at] == " " and parts[at - 1].span.end < part.span.start
        if node.kind == "relation":
            is_bracket = part.kind == "relation" and part.span.text[part.span.start] == "["
            is_operand = is_bracket and parts[0].kind in ("call", "sum")
        else:
            is_operand = not (is_apart and part.kind == "relation" and at == len(parts) - 1)
        if is_operand:
            parts[at] = as_operand(part)
    return replace(node, parts=tuple(parts))


def with_cases_joined(items: Node) -> Node:
    """Return a text's list of items, as one item if it is an expression such as "x if c else y"."""
    joined = _from_cases(items)
    return items if joined is None else replace(items, parts=(joined,), signs=("",))


def _from_cases(cases: Node) -> Node | None:
    """Return the list "x if c, else y if d, else z" as a conditional, or None for any other list.

    The first case that fits decides.
    """
    parts = cases.parts
    roles = [set(sign.split()) - {"prose", "$", ",", ";"} for sign in cases.signs]
    if len(parts) < 3 or len(parts) % 2 == 0 or "otherwise" not in roles[-1]:
        return None
    if parts[0].kind == "relation" or any(each - {"otherwise", "&"} for each in roles[::2]):
        return None
    if not all(each and each <= {"for", "&"} for each in roles[1::2]):
        return None
    result = as_operand(parts[-1])
    for at in reversed(range(0, len(parts) - 1, 2)):
        result = conditional(parts[at + 1], as_operand(parts[at]), result, cases.span)
    return result
