"""Reads the indices of an equation's terms, and solves the equation for its newest term."""

from collections.abc import Collection
from dataclasses import replace
from fractions import Fraction
from typing import NamedTuple

from kappa_tui.reading.grammar.tree import Node, divided, number

_MOST_DIGITS = 1_000


class AffineIndex(NamedTuple):
    """An index that is stride·n + shift, for the variable n of its equation."""

    stride: Fraction
    shift: Fraction


def affine_index(node: Node, variable: str) -> AffineIndex | None:
    """Return a tree as stride·n + shift, if it is plainly written as that."""
    if node.kind == "number" and node.word.isdigit() and len(node.word) <= _MOST_DIGITS:
        return AffineIndex(Fraction(0), Fraction(int(node.word)))
    if node.kind == "name" and node.word == variable:
        return AffineIndex(Fraction(1), Fraction(0))
    if node.kind not in ("sum", "product"):
        return None
    stride, shift = Fraction(0), Fraction(node.kind == "product")
    for sign, part in zip(node.signs, node.parts, strict=True):
        if (other := affine_index(part, variable)) is None:
            return None
        if sign == "+":
            stride, shift = stride + other.stride, shift + other.shift
        elif sign == "-":
            stride, shift = stride - other.stride, shift - other.shift
        elif other.stride and (stride or sign == "/"):
            return None
        elif sign != "/":
            stride, shift = stride * other.shift + shift * other.stride, shift * other.shift
        elif other.shift:
            stride, shift = stride / other.shift, shift / other.shift
        else:
            return None
    return AffineIndex(stride, shift)


def terms_of(node: Node, names: Collection[str]) -> list[Node]:
    """Return the terms of the named sequences in a tree."""
    return [each for each in node.walk() if is_term(each, names)]


def is_term(node: Node, names: Collection[str]) -> bool:
    """Tell whether a tree is one term of one of the named sequences."""
    return node.kind == "call" and node.word in names and len(node.parts) == 1


def solved(equation: Node, name: str, variable: str) -> tuple[AffineIndex, Node]:
    """Return the index of the term that an equation gives, and the formula for that term.

    If the terms of `name` lie at fixed distances from each other, it gives the newest of them.
    Otherwise it gives the term that stands alone on its left, as in f(n) = f(f(n + 11)).

    >>> from kappa_tui.reading.grammar.parser import Parser
    >>> from kappa_tui.reading.grammar.printing import printed
    >>> (rule,) = Parser("(n+2)a(n+1) = (4n+2)a(n)").whole().parts
    >>> index, formula = solved(rule, "a", "n")
    >>> int(index.shift), printed(formula)
    (1, '((4*n + 2)*a(n))/((n + 2)*1)')
    """
    left, right = equation.parts
    terms = [each for each in terms_of(equation, [name]) if each.names]
    indices = {term: affine_index(term.parts[0], variable) for term in terms}
    moving = {term: index for term, index in indices.items() if index and index.stride > 0}
    has_fixed_lags = len(moving) == len(indices) and len({i.stride for i in moving.values()}) == 1
    if not moving or (is_term(left, [name]) and left not in moving):
        raise left.fault(
            f"is not a term that a rule can give: write {name}({variable}), "
            f"{name}({variable}+1) or {name}(2{variable}) on the left"
        )
    index = moving[left] if left in moving and not has_fixed_lags else max(moving.values())
    newest = [term for term in moving if moving[term] == index]
    if index.stride.denominator != 1 or index.shift.denominator != 1:
        raise newest[0].fault(f"needs a whole index, such as {variable} or 2{variable}+1")
    if left in newest and not _has_any(right, newest):
        return index, right
    span = equation.span
    inverted = _inverted(equation, newest)
    left_factor, left_rest = _split((inverted or equation).parts[0], newest)
    right_factor, right_rest = _split((inverted or equation).parts[1], newest)
    top = _sum([("+", right_rest), ("-", left_rest)], equation) or number(0, span)
    bottom = _sum([("+", left_factor), ("-", right_factor)], equation)
    assert bottom is not None
    solution = divided(top, bottom, span)
    # 1/(top/bottom) is undefined where bottom is 0. With bottom/top, 0 would pass for a divisor.
    return index, divided(number(1, span), solution, span) if inverted else solution


def _inverted(node: Node, newest: list[Node]) -> Node | None:
    """Return a tree with t in place of 1/t, if it only ever divides by the newest term t."""
    if node in newest:
        return None
    parts, signs = [], list(node.signs)
    for at, part in enumerate(node.parts):
        if node.kind == "product" and signs[at] == "/" and part in newest:
            signs[at] = "*"
            parts.append(part)
        elif (inverted := _inverted(part, newest)) is not None:
            parts.append(inverted)
        else:
            return None
    return replace(node, parts=tuple(parts), signs=tuple(signs))


def _has_any(node: Node, terms: list[Node]) -> bool:
    return any(each in terms for each in node.walk())


def _split(node: Node, newest: list[Node]) -> tuple[Node | None, Node | None]:
    """Return the p and q for which a tree is p·t + q, where t is the newest term. None is 0."""
    if not _has_any(node, newest):
        return None, node
    if node in newest:
        return number(1, node.span), None
    if node.kind == "sum":
        factors, rests = zip(*(_split(part, newest) for part in node.parts), strict=True)
        signed_factors, signed_rests = (
            list(zip(node.signs, each, strict=True)) for each in (factors, rests)
        )
        return _sum(signed_factors, node), _sum(signed_rests, node)
    places = [at for at, part in enumerate(node.parts) if _has_any(part, newest)]
    if node.kind != "product" or len(places) > 1 or node.signs[places[0]] == "/":
        term = newest[0].span
        raise node.fault(
            f"is not linear in the newest term, {term}, which would then depend on itself: "
            f"put it alone on the left, and only earlier terms on the right"
        )
    before, after = node.parts[: places[0]], node.parts[places[0] + 1 :]
    factor, rest = (
        each and replace(node, parts=(*before, each, *after))
        for each in _split(node.parts[places[0]], newest)
    )
    return factor, rest


def _sum(signed: list[tuple[str, Node | None]], place: Node) -> Node | None:
    """Return the sum of those parts that are there, or None if none is."""
    present = [(sign, part) for sign, part in signed if part is not None]
    if not present:
        return None
    signs, parts = zip(*present, strict=True)
    return parts[0] if signs == ("+",) else Node("sum", place.span, parts=parts, signs=signs)
