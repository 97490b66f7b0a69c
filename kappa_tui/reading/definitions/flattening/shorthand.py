"""Rewrites abbreviated items of a definition as full equations."""

from collections.abc import Mapping
from dataclasses import replace

from kappa_tui.reading.definitions.flattening.items import DefinitionItem, labelled_list
from kappa_tui.reading.grammar.conditionals import is_remainder
from kappa_tui.reading.grammar.tree import Node, call, equation, number


def _is_general(node: Node) -> bool:
    """Tell whether `node` is a relation whose left side is a general term, such as a(n)."""
    if node.kind != "relation" or is_remainder(node.parts[0]):
        return False
    return node.parts[0].kind == "call" and bool(node.parts[0].names)


def _repeated(items: list[DefinitionItem]) -> list[DefinitionItem]:
    """Rewrite "repeat 1, 2, 5" as the rule a(n) = a(n − 3), with those initial values."""
    count = 1
    while count < len(items) and _continues_list(items[count]):
        count += 1
    span = items[0].node.span
    rule = [number(1 if k == count else 0, span) for k in range(1, count + 1)]
    first = DefinitionItem(frozenset(["starting"]), items[0].node)
    return [*labelled_list("signature", rule), first, *items[1:]]


def _continues_list(item: DefinitionItem) -> bool:
    return item.words <= {",", ";", "$"} and item.node.kind not in ("dots", "relation")


def written_out(items: list[DefinitionItem]) -> list[DefinitionItem]:
    """Return the items with "repeat" turned into a rule, and each case into an equation.

    In "a(n) = 1 if n < 2, else 2n", the last item becomes a(n) = 2n.
    """
    if items and "repeat" in items[0].words:
        return _repeated(items)
    result: list[DefinitionItem] = []
    left: Node | None = None
    for at, (words, node) in enumerate(items):
        if "test" not in words and _is_general(node):
            left = node.parts[0]
        elif left and node.kind != "relation" and _is_case(items, at):
            node = equation(left, node, node.span)
        result.append(DefinitionItem(words, node))
    return result


def _is_case(items: list[DefinitionItem], at: int) -> bool:
    """Tell whether the item at `at` is a further case of the equation before it.

    It is if it has "otherwise", or if it follows a condition and has a condition of its own.
    """
    words = items[at].words
    has_condition = at + 1 < len(items) and "for" in items[at + 1].words
    follows_condition = "for" in items[at - 1].words
    if "for" in words:
        return False
    return "otherwise" in words or (follows_condition and has_condition)


def by_parity(even: Node, odd: Node, variable: str) -> Node:
    """Join the equations for even and for odd n, as even·(1 − n mod 2) + odd·(n mod 2)."""
    span = even.span.to(odd.span)
    parity = call("mod", span, Node("name", span, variable), number(2, span))
    weights = Node("sum", span, parts=(number(1, span), parity), signs=("+", "-")), parity
    terms = (
        Node("product", case.span, parts=(case.parts[1], weight), signs=("*", "*"))
        for case, weight in zip((even, odd), weights, strict=True)
    )
    return equation(even.parts[0], Node("sum", span, parts=tuple(terms), signs=("+", "+")), span)


def with_values(node: Node, values: Mapping[Node, Node]) -> Node:
    """Return `node` with each term that has a fixed index replaced by its tree in `values`.

    Given a(1) = 3, the formula a(n) = a(1) + 4(n − 1) becomes a(n) = 3 + 4(n − 1).
    """
    if node.kind == "call" and not node.names and node in values:
        return replace(values[node], span=node.span)
    if not node.calls:
        return node
    return replace(node, parts=tuple(with_values(part, values) for part in node.parts))
