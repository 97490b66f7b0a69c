"""Marks the conditions of cases that depend on more than the index, as "if a(n) is even" does."""

from dataclasses import replace

from kappa_tui.reading.definitions.flattening.items import DefinitionItem
from kappa_tui.reading.grammar.conditionals import compared, is_remainder
from kappa_tui.reading.grammar.tree import Node, call, number

_PROPERTIES = ("even", "odd", "prime")


def with_tests_marked(items: list[DefinitionItem]) -> list[DefinitionItem]:
    """Return the items with the role "test" for each such condition, which is made a comparison.

    It has to follow an equation for a general term, and the text has to have a further case.
    Otherwise "if" may only bring in another equation, as in "b(n) = a(n)² if a(n) = 2a(n−1)".
    """
    items = _with_properties_joined(items)
    result: list[DefinitionItem] = []
    left: Node | None = None
    for at, (words, node) in enumerate(items):
        goes_on = bool(result) and "test" in result[-1].words and _follows_and(node)
        is_condition = "for" in words or goes_on
        if left and is_condition and _is_test(node, left) and _has_other_case(items, at, left):
            words = words | {"for", "test"}
        elif not is_condition and node.kind == "relation" and node.parts[0].kind == "call":
            left = node.parts[0] if node.parts[0].names else None
        result.append(DefinitionItem(words, node))
    return result


def _follows_and(node: Node) -> bool:
    """Tell whether an inequality or a remainder's value stands directly after the word "and"."""
    if node.kind != "relation" or not node.span.text[: node.span.start].rstrip().endswith(" and"):
        return False
    return node.signs != ("", "=") or is_remainder(node.parts[0])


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


def _has_other_case(items: list[DefinitionItem], at: int, left: Node) -> bool:
    """Tell whether there is an "otherwise", a second equation for `left`, or a second condition."""
    others = [*items[: at - 1], *items[at + 1 :]]
    return any(
        "otherwise" in words
        or (node.kind == "relation" and node.parts[0] == left and "for" not in words)
        or ("for" in words and _is_test(node, left))
        for words, node in others
    )
