"""Clears the denominators of an equation, as syntax trees, by the arithmetic of school fractions.

Wherever a tree has a value, that is its numerator over its denominator, which is not 0 there. So
where both sides have values, they are equal exactly if their cross products are.
"""

from collections.abc import Collection
from dataclasses import dataclass, replace

from gmpy2 import mpz

from kappa_tui.engine.basics.work_budget import STEP, spend
from kappa_tui.reading.claims.claim import Link
from kappa_tui.reading.evaluators.sequences import Scope
from kappa_tui.reading.grammar.tree import Node, number


@dataclass(frozen=True)
class _Fraction:
    """A numerator over the product of some factors, of which there may be none."""

    top: Node
    bottom: tuple[Node, ...] = ()


def cleared(link: Link, variables: Collection[str], scope: Scope) -> Link:
    """Return an equation between the cross products, or the same one if it has no denominators.

    A divisor that is never 0, because it is a constant or a power of one, stays where it is.
    """
    left, right = (_fraction(side, variables, scope) for side in link.sides)
    if not left.bottom and not right.bottom:
        return link
    return link.with_sides(_product(left.top, *right.bottom), _product(right.top, *left.bottom))


def _product(*factors: Node) -> Node:
    if len(factors) == 1:
        return factors[0]
    spend(STEP * len(factors))
    return Node("product", factors[0].span, parts=factors, signs=("*",) * len(factors))


def _fraction(node: Node, variables: Collection[str], scope: Scope) -> _Fraction:
    if node.names.isdisjoint(variables):
        return _Fraction(node)
    if node.kind == "sum":
        return _of_sum(node, [_fraction(part, variables, scope) for part in node.parts])
    if node.kind == "product":
        return _of_product(node, variables, scope)
    if node.kind == "power" and node.parts[1].names.isdisjoint(variables):
        exponent = scope.scalar(node.parts[1])
        if isinstance(exponent, mpz):
            return _of_power(node, _fraction(node.parts[0], variables, scope), int(exponent))
    return _Fraction(node)


def _of_sum(node: Node, summands: list[_Fraction]) -> _Fraction:
    """Put each summand over the product of all the denominators."""
    tops = []
    for place, summand in enumerate(summands):
        others = [*summands[:place], *summands[place + 1 :]]
        tops.append(_product(summand.top, *(factor for each in others for factor in each.bottom)))
    bottom = tuple(factor for each in summands for factor in each.bottom)
    return _Fraction(replace(node, parts=tuple(tops)), bottom)


def _of_product(node: Node, variables: Collection[str], scope: Scope) -> _Fraction:
    signs, tops = ["*"], [number(1, node.span)]
    bottom: list[Node] = []
    for sign, part in zip(node.signs, node.parts, strict=True):
        if sign == "/" and _is_never_zero(part, variables, scope):
            signs.append("/")
            tops.append(part)
            continue
        fraction = _fraction(part, variables, scope)
        above, below = [fraction.top], list(fraction.bottom)
        if sign == "/":
            above, below = below, above
        signs += ["*"] * len(above)
        tops += above
        bottom += below
    return _Fraction(replace(node, parts=tuple(tops), signs=tuple(signs)), tuple(bottom))


def _of_power(node: Node, base: _Fraction, exponent: int) -> _Fraction:
    def raised(*factors: Node) -> Node:
        parts = _product(*factors or [number(1, node.span)]), number(abs(exponent), node.span)
        return replace(node, parts=parts)

    if exponent < 0:
        return _Fraction(raised(*base.bottom), (raised(base.top),))
    return _Fraction(raised(base.top), (raised(*base.bottom),) if base.bottom else ())


def _is_never_zero(node: Node, variables: Collection[str], scope: Scope) -> bool:
    base = node.parts[0] if node.kind == "power" else node
    return base.names.isdisjoint(variables) and scope.scalar(base) != 0
