"""Marks the conditions of cases that depend on more than the index, as "if a(n) is even" does."""

from dataclasses import replace

from kappa_tui.reading.definitions.flattening.items import DefinitionItem
from kappa_tui.reading.grammar.conditionals import compared, is_remainder
from kappa_tui.reading.grammar.tree import Node, call, number

_PROPERTIES = ("even", "odd", "prime")


def with_tests_marked(items: list[DefinitionItem]) -> list[DefinitionItem]:
    """Return the items with the role "test" for each such condition, which is made a comparison.

    It has to follow an equation for a general term. Any conditions that "and" joins to it get the
    role too.
    """
    items = _with_properties_joined(items)
    left: Node | None = None
    at = 0
    while at < len(items):
        words, node = items[at]
        end = at + 1
        if "for" in words and left is not None:
            while end < len(items) and _follows_and(items[end].node, left):
                end += 1
            group = [each.node for each in items[at:end]]
            if any(_is_test(each, left) for each in group) and _is_condition(items, at, left):
                roles = frozenset(["for", "test"])
                items[at:end] = [DefinitionItem(roles, each) for each in group]
        elif node.kind == "relation" and node.parts[0].kind == "call":
            left = node.parts[0] if node.parts[0].names else None
        at = end
    return items


def _follows_and(node: Node, left: Node) -> bool:
    """Tell whether a comparison that defines nothing stands directly after the word "and"."""
    if node.kind != "relation" or not node.span.text[: node.span.start].rstrip().endswith(" and"):
        return False
    subject = node.parts[0]
    return node.signs != ("", "=") or is_remainder(subject) or subject.word in left.names


def _with_properties_joined(items: list[DefinitionItem]) -> list[DefinitionItem]:
    """Join the two items of "if a(n) is even" or "if n is prime" into one comparison."""
    result: list[DefinitionItem] = []
    for item in items:
        word = item.node.word
        is_property = item.node.kind == "name" and word in _PROPERTIES and item.words <= {"prose"}
        if is_property and result and "for" in result[-1].words and _is_formula(result[-1].node):
            words, subject = result.pop()
            span = subject.span.to(item.node.span)
            if word == "prime":
                node = compared(call("isprime", span, subject), "=", number(1, span))
            else:
                remainder = call("mod", span, subject, number(2, span))
                node = compared(remainder, "=", number(int(word == "odd"), span))
            item = DefinitionItem(words, replace(node, span=span))
        result.append(item)
    return result


def _is_formula(node: Node) -> bool:
    return node.kind in ("name", "call", "sum", "product", "power")


def _is_test(node: Node, left: Node) -> bool:
    """Tell whether a condition has a call, other than a remainder, of the index of `left`."""
    if node.kind != "relation" and not node.is_call("isprime", "primeq"):
        return False
    calls = (each for each in node.walk() if each.kind == "call" and each.word != "..")
    return any(each.names & left.names and not is_remainder(each) for each in calls)


def _is_condition(items: list[DefinitionItem], at: int, left: Node) -> bool:
    """Tell whether an item after "if" is a condition, and not one more equation of the definition.

    An equation is a condition only if there is a further case for `left`. There is none in
    "b(n) = a(n)² if a(n) = 2a(n−1)".
    """
    if items[at].node.signs != ("", "=") or is_remainder(items[at].node.parts[0]):
        return True
    others = [*items[: at - 1], *items[at + 1 :]]
    return any(
        "otherwise" in words
        or (node.kind == "relation" and node.parts[0] == left and "for" not in words)
        or ("for" in words and _is_test(node, left))
        for words, node in others
    )
