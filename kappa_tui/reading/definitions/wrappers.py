"""The algebra systems' calls and LaTeX's cases, unwrapped to a flat list of items."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

from kappa_tui.reading.grammar.tree import Node, call, equation

_SOLVERS = ("rsolve", "rsolvevalue", "solve_rec", "recurrencetable", "rectoproc")
_SERIES = ("coefficientlist", "series", "taylor", "vec", "ser", "seriestolist", "normal", "gf")


class Item(NamedTuple):
    words: frozenset[str]
    """The marks and connectives before it."""
    node: Node


def _item(words: str, node: Node) -> Item:
    return Item(frozenset(words.split()), node)


def _listed(node: Node) -> Sequence[Node]:
    return node.parts if node.kind == "list" else [node]


def items(node: Node, words: str = "") -> Iterator[Item]:
    if node.kind == "list":
        for at, (sign, part) in enumerate(zip(node.signs, node.parts, strict=True)):
            if not (at and part.is_call("↦")):  # After a definition, it only lists the terms.
                yield from items(part, sign if at else f"{words} {sign}")
    elif node.is_call(*_SOLVERS) and node.parts:
        yield from items(node.parts[0], f"{words} solve")
        for part in (each for argument in node.parts[1:] for each in _listed(argument)):
            if part.kind == "relation" and part.parts[0].kind == "call":
                yield _item(",", part)
    elif node.is_call(*_SERIES) and node.parts:
        yield from items(node.parts[0], f"{words} gf")
    elif node.is_call("linearrecurrence", "join"):
        yield from _linear_recurrence(node, [])
    elif node.is_call("↦"):
        body, variable, first, _ = node.parts
        yield _item(words, equation(call("a", node.span, variable), body, node.span))
        yield _item("for", Node("relation", node.span, parts=(variable, first), signs=("", ">=")))
    elif node.kind == "relation":
        yield from _relation(node, words)
    else:
        yield _item(words, node)


def _linear_recurrence(node: Node, before: Sequence[Node]) -> Iterator[Item]:
    if node.is_call("join") and len(node.parts) == 2:
        yield from _linear_recurrence(node.parts[1], [*before, *_listed(node.parts[0])])
        return
    if not node.is_call("linearrecurrence") or len(node.parts) < 2:
        raise node.fault("is not of the form LinearRecurrence[{coefficients}, {values}, n]")
    rule, values = map(_listed, node.parts[:2])
    if len(values) < len(rule):
        raise node.parts[1].fault(f"has fewer values than the {len(rule):,} that the rule needs")
    yield from (_item("," if at else "signature", part) for at, part in enumerate(rule))
    yield from (
        _item("," if at else "starting", part) for at, part in enumerate([*before, *values])
    )


def _relation(node: Node, words: str) -> Iterator[Item]:
    left, right = node.parts[0], node.parts[-1]
    if node.signs == ("", "=", "->") and left.kind == node.parts[1].kind == "name":
        yield _item(words, equation(call(left.word, left.span, node.parts[1]), right, node.span))
    elif left.kind == "name" and (right.is_call("linearrecurrence", "↦", *_SOLVERS, *_SERIES)):
        yield from items(right, words)
    elif right.kind == "list" and right.word == "cases":
        for own, part in items(right):
            if part.kind == "relation" or own & {"for", "&"} == {"for"}:
                yield _item("for", part)
            else:
                yield _item("; case", equation(left, part, part.span))
    elif left.kind == right.kind == "list" and len(left.parts) == len(right.parts) > 0:
        for target, value in zip(left.parts, right.parts, strict=True):
            yield _item(",", equation(target, value, node.span))
    else:
        yield _item(words, replace(node, signs=tuple(s.replace("->", "=") for s in node.signs)))
