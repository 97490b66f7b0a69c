"""Notations that come down to plainer trees: sums over a range, and runs with dots in them."""

from collections.abc import Sequence
from dataclasses import replace

from kappa_tui.engine.basics.allowance import STEP, spend
from kappa_tui.engine.basics.limits import MAX_ORDER
from kappa_tui.reading.grammar.tree import Node, Span, call, divided, equation, number

RUNNERS = {
    "sum": "∑", "add": "∑", "summation": "∑", "product": "∏", "prod": "∏", "mul": "∏",
    "table": "↦", "seq": "↦", "makelist": "↦",
}  # fmt: skip


def applied(word: str, span: Span, parts: Sequence[Node]) -> Node:
    """Return a call, in the one form that the tree has for it."""
    if word.lower() in RUNNERS and len(parts) > 1:
        body_last = parts[0].kind == "relation" and len(parts) == 3  # As in PARI/GP.
        body, limits = (parts[2], parts[:2]) if body_last else (parts[0], parts[1:])
        return running(RUNNERS[word.lower()], span, body, limits)
    if word == "vector" and len(parts) == 3:
        return running("↦", span, parts[2], [parts[1], number(1, span), parts[0]])
    if len(parts) == 2 and word in ("Eq", "Rational"):
        return (equation if word == "Eq" else divided)(parts[0], parts[1], span)
    return call(word, span, *parts)


def running(word: str, span: Span, body: Node, limits: Sequence[Node]) -> Node:
    """Return a call of (body, variable, first, last), however the limits are written."""
    found: list[Node] = []
    for limit in limits:
        parts = list(limit.parts)
        if limit.signs[1:] == ("<=", "<="):
            found += [parts[1], parts[0], parts[2]]
        elif limit.kind == "list" or limit.signs[1:] == ("=",):
            ranges = (part.parts if part.is_call("..") else [part] for part in parts)
            found += [each for pair in ranges for each in pair]
        else:
            found.append(limit)
    if len(found) == 2 and limits[0].kind == "list":  # Mathematica counts from 1.
        found.insert(1, number(1, span))
    if len(found) != 3 or found[0].kind != "name":
        raise span.error(f"{span} needs a variable with two limits and no step, such as k = 0..n")
    return call(word, span, body, *found)


def _difference(left: Node, right: Node) -> list[tuple[Node, Node]] | None:
    """Return the whole numbers in which two trees differ, or None if anything else does."""
    if left.kind == right.kind == "number" and left.word != right.word:
        short = all(node.word.isdigit() and len(node.word) < 19 for node in (left, right))
        return [(left, right)] if short else None
    if replace(left, parts=()) != replace(right, parts=()) or len(left.parts) != len(right.parts):
        return None
    found = [_difference(*pair) for pair in zip(left.parts, right.parts, strict=True)]
    return None if None in found else [pair for pairs in found for pair in pairs or ()]


def _step(left: Node, right: Node) -> int | None:
    found = _difference(left, right)
    return int(found[0][1].word) - int(found[0][0].word) if found and len(found) == 1 else None


def _swapped(node: Node, old: Node, value: int) -> Node:
    if node is old:
        return number(value, node.span)
    return replace(node, parts=tuple(_swapped(part, old, value) for part in node.parts))


def filled(node: Node) -> Node:
    """Write out the dots in a(n−1) + … + a(n−5), or in a(1) = … = a(8). Dots at the end stay."""
    parts, signs = list(node.parts), list(node.signs)
    for at in reversed([k for k, part in enumerate(parts[:-1]) if part.kind == "dots"]):
        if node.kind == "list" and signs[at + 1] != ",":
            continue
        distance = _step(parts[at - 1], parts[at + 1]) if at else None
        steps = {_step(*parts[k - 2 : k]) for k in range(max(at - 1, 2), at + 1)} - {None}
        step = steps.pop() if steps else 1 if (distance or 0) > 0 else -1
        mixed = node.kind == "sum" and len(set(signs[max(at - 1, 0) : at + 2])) > 1
        if not distance or not step or steps or distance % step or distance // step < 1 or mixed:
            raise parts[at].span.error("it is not clear what the dots stand for: write it out")
        if distance // step > MAX_ORDER:
            raise parts[at].span.error(f"dots stand for at most {MAX_ORDER:,} parts")
        spend(8 * STEP * (distance // step) * sum(1 for _ in parts[at - 1].walk()))
        old = (_difference(parts[at - 1], parts[at + 1]) or [])[0][0]
        values = range(int(old.word) + step, int(old.word) + distance, step)
        parts[at : at + 1] = [_swapped(parts[at - 1], old, value) for value in values]
        signs[at : at + 1] = [signs[at + 1]] * len(values)
    return replace(node, parts=tuple(parts), signs=tuple(signs))
