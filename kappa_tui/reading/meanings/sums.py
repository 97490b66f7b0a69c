"""A sum over k as a sequence in n: written out, a partial sum, or a convolution."""

from collections.abc import Iterator
from typing import Protocol

from gmpy2 import mpz

from kappa_tui.engine.algebra.algebraic import Scalar
from kappa_tui.engine.algebra.made import Made, added, constant, multiplied
from kappa_tui.engine.algebra.sums import binomial_sum, convolved, summed
from kappa_tui.engine.basics.allowance import STEP, spend
from kappa_tui.engine.basics.errors import KappaError
from kappa_tui.engine.basics.limits import MAX_ORDER
from kappa_tui.engine.basics.numbers import Number
from kappa_tui.reading.grammar.tree import Node, ReadLimitError, number

Factor = tuple[str, Node]


class Reader(Protocol):
    """The part of a scope that a sum needs."""

    @property
    def variable(self) -> str: ...

    @property
    def home(self) -> int: ...

    def made(self, node: Node) -> Made: ...

    def whole(self, node: Node) -> int: ...

    def fixing(self, name: str, value: Scalar) -> "Reader": ...

    def over(self, variable: str, home: int) -> "Reader": ...


def fixed_range(node: Node, scope: Reader) -> range:
    first, last = map(scope.whole, node.parts[2:])
    if last - first >= MAX_ORDER:
        raise node.fault(f"has more than {MAX_ORDER:,} parts", ReadLimitError)
    return range(first, last + 1)


def total(node: Node, scope: Reader) -> Made:
    body, k, low, high = node.parts[0], node.parts[1].word, *node.parts[2:]
    limits = scope.made(low), scope.made(high)
    if all(limit.constant is not None for limit in limits):
        parts = [scope.fixing(k, mpz(value)).made(body) for value in fixed_range(node, scope)]
        neutral = constant(mpz(node.word == "∏"), scope.home)
        return (multiplied if node.word == "∏" else added)([neutral, *parts])
    if node.word == "∏":
        raise KappaError("has ever more factors, so no bound on its rule is known")
    return added([_of_product(factors, k, *limits, scope) for factors in _terms(body, k, scope)])


def _terms(body: Node, k: str, scope: Reader) -> Iterator[list[Factor]]:
    """Multiply out, until no factor is a sum in both n and k."""
    spend(20 * STEP)
    factors = (
        list(zip(body.signs, body.parts, strict=True)) if body.kind == "product" else [("*", body)]
    )
    for at, (sign, part) in enumerate(factors):
        mixed = {k, scope.variable} <= part.names and sign != "/" and k != scope.variable
        if mixed and part.kind in ("sum", "product"):
            choices = [list(zip(part.signs, part.parts, strict=True))]
            if part.kind == "sum":
                choices = [
                    [("*", number(-1 if s == "-" else 1, each.span)), ("*", each)]
                    for s, each in choices[0]
                ]
            for choice in choices:
                yield from _terms(
                    _product([*factors[:at], *choice, *factors[at + 1 :]], body), k, scope
                )
            return
    yield factors


def _product(factors: list[Factor], like: Node) -> Node:
    signs, parts = zip(("*", number(1, like.span)), *factors, strict=True)
    return Node("product", like.span, parts=parts, signs=signs)


def _slopes(node: Node, k: str, scope: Reader) -> tuple[Number, Number] | None:
    """Return (p, q) if `node` is p·n + q·k + r."""
    n = scope.variable
    if node.kind == "name" or not node.names & {n, k}:
        return mpz(node.word == n and node.kind == "name"), mpz(
            node.word == k and node.kind == "name"
        )
    varying = [part for part in node.parts if part.names & {n, k}]
    divides = any(
        sign == "/" and part in varying for sign, part in zip(node.signs, node.parts, strict=False)
    )
    linear = node.kind == "sum" or (node.kind == "product" and len(varying) == 1 and not divides)
    if not linear or any(_slopes(part, k, scope) is None for part in varying):
        return None
    origin, along_k = (scope.fixing(k, mpz(value)).made(node) for value in (0, 1))
    return origin.rational(1) - origin.rational(0), along_k.rational(0) - origin.rational(0)


def _is_of_difference(node: Node, k: str, scope: Reader) -> bool:
    """Tell whether n and k occur only as n − k."""
    if (slopes := _slopes(node, k, scope)) is not None:
        return bool(sum(slopes) == 0)
    return all(_is_of_difference(part, k, scope) for part in node.parts)


def _of_product(factors: list[Factor], k: str, low: Made, high: Made, scope: Reader) -> Made:
    n, like = scope.variable, factors[0][1]
    outside, inside, across, choose = list[Factor](), list[Factor](), list[Factor](), 0
    for sign, part in factors:
        if k not in part.names:
            outside.append((sign, part))
        elif n not in part.names or n == k:
            inside.append((sign, part))
        elif _is_of_difference(part, k, scope):
            across.append((sign, part))
        elif (
            sign != "/"
            and not choose
            and part.is_call("binomial", "binom", "c")
            and [each.word for each in part.parts] == [n, k]
        ):
            choose = 1
        else:
            raise part.fault(f"mixes {n} and {k} other than as {n} - {k}, so no bound is known")
    first = int(low.rational(low.start))
    inner = scope.over(k, first).made(_product(inside, like))
    if not across and not choose:
        result = summed(inner, low, high)
    elif low.constant is None or high.degree != 1 or high.strides() != [1]:
        raise KappaError(f"needs limits such as {k} = 0..{n}")
    else:
        gap = -int(high.rational(0))
        other = scope.over(n, gap).fixing(k, mpz(0)).made(_product(across, like))
        if choose and not {first, gap} <= {0, 1}:
            raise KappaError(f"needs the limits {k} = 0..{n}")
        result = (
            binomial_sum(inner, other, first, gap, scope.home)
            if choose
            else convolved(inner, other, first, gap, scope.home)
        )
    return multiplied([scope.made(_product(outside, like)), result])
