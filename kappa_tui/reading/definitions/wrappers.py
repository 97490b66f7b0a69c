"""The algebra systems' calls and LaTeX's cases, unwrapped to a flat list of items."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

from kappa_tui.reading.grammar.tree import Node, call, equation, number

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
            if at and part.is_call("↦"):
                yield from _listing(part)
            else:
                yield from items(part, sign if at else f"{words} {sign}")
    elif node.is_call(*_SOLVERS) and node.parts:
        yield from items(node.parts[0], f"{words} solve")
        for at, argument in enumerate(node.parts[1:]):
            yield from _solver_argument(argument, is_subject=at == 0)
    elif _lists_series(node):
        yield from [_item("offset", number(1, node.span))] * node.is_call("rest")
        yield from items(node.parts[-1], words)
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


def _lists_series(node: Node) -> bool:
    """Rest[…] and concat(0, …) only line a list up with its indices, as x^n already is."""
    zeros = (
        node.is_call("concat")
        and len(node.parts) == 2
        and all(each.word == "0" for each in _listed(node.parts[0]))
    )
    return (zeros or (node.is_call("rest") and len(node.parts) == 1)) and node.parts[-1].is_call(
        *_SERIES
    )


def _listing(table: Node) -> Iterator[Item]:
    """After a definition, a table says which sequence is wanted."""
    body, variable = table.parts[:2]
    if body.kind != "call" or body.parts != (variable,):
        listed = call("listed", table.span, variable)
        yield _item(";", equation(listed, body, table.span))
        body = listed
    yield _item("show", body)


def _solver_argument(argument: Node, *, is_subject: bool) -> Iterator[Item]:
    if argument.signs == ("", "=") and argument.parts[0].word == "init":
        argument = argument.parts[1]
    for at, part in enumerate(_listed(argument)):
        if part.kind == "relation" and part.parts[0].kind == "call":
            yield _item(",", part)
        elif is_subject and at == 0:
            yield _item("show", part)
        elif not argument.names and not argument.calls:
            yield _item("," if at else "starting", part)


def _branches(left: Node, right: Node) -> Iterator[Item]:
    while right.is_call("if") and len(right.parts) == 3:
        condition, value, right = right.parts
        yield from (_item(";", equation(left, value, value.span)), _item("for", condition))
    yield _item("; otherwise", equation(left, right, right.span))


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
        yield from _relation(
            equation(call(left.word, left.span, node.parts[1]), right, node.span), words
        )
    elif right.is_call("if"):
        yield from _branches(left, right)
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
