"""A syntax tree as a function of n and k that is C-finite in each of them.

A tree in which n and k occur only in one combination t = a·n + b·k is a sequence in t, as
2^(n − 2k) and floor((n − k)/3) are. Sums and products of such trees are taken too.
"""

from collections.abc import Iterator
from dataclasses import replace
from functools import reduce
from operator import add, mul

from gmpy2 import gcd, gcdext, mpz

from kappa_tui.engine.algebra.summation.bivariate import Bivariate, QuasilinearForm
from kappa_tui.engine.basics.errors import LimitError
from kappa_tui.engine.basics.numbers import common_denominator
from kappa_tui.reading.evaluators.summands import SumScope, factors_of, is_linear, product_of
from kappa_tui.reading.grammar.substitution import substituted
from kappa_tui.reading.grammar.tree import Node, NoLinearRuleError, ReadError, number

Direction = tuple[int, int]
"""The coprime integers a and b of a combination a·n + b·k."""


def bivariate(node: Node, k: str, scope: SumScope) -> Bivariate:
    """Return a tree as a function of the scope's variable and of k."""
    n = scope.variable
    with node.blamed():
        if k not in node.names:
            return Bivariate.of_sequence(scope.sequence(node), 1, 0)
        if n not in node.names:
            return Bivariate.of_sequence(scope.over(k, 0).sequence(node), 0, 1)
        if (direction := _only_direction(node, k, scope)) is not None:
            return _in_direction(node, direction, k, scope)
        if node.kind == "sum" and len(node.parts) > 1:
            return reduce(add, (bivariate(part, k, scope) for part in _summands(node)))
        if factors := _simpler_factors(node, k, scope):
            return reduce(mul, (bivariate(factor, k, scope) for factor in factors))
    raise node.fault(
        f"mixes {n} and {k} in a way for which no rule of the sum is known", NoLinearRuleError
    )


def quasilinear_form(node: Node, k: str, scope: SumScope) -> QuasilinearForm | None:
    """Return a tree as a quasilinear form in the scope's variable and k, if it is one."""
    try:
        return bivariate(node, k, scope).quasilinear_form()
    except ReadError as error:
        if isinstance(error, LimitError):
            raise
        return None


def _summands(node: Node) -> list[Node]:
    """Return the parts of a sum, each with its sign."""
    signed = zip(node.signs, node.parts, strict=True)
    return [
        replace(node, parts=(part,), signs=("-",)) if sign == "-" else part for sign, part in signed
    ]


def _simpler_factors(node: Node, k: str, scope: SumScope) -> list[Node]:
    """Return smaller trees whose product this is, or none if it cannot be split."""
    if node.kind == "sum":  # It has one part, and a sign.
        return [number(-1 if node.signs == ("-",) else 1, node.span), *node.parts]
    if node.kind == "product":
        minus_one = number(-1, node.span)
        return [
            Node("power", part.span, parts=(part, minus_one), signs=("", "^"))
            if sign == "/"
            else part
            for sign, part in factors_of(node)
        ]
    if node.kind == "power":
        base, exponent = node.parts
        is_constant = not base.names & {scope.variable, k}
        is_sum = exponent.kind == "sum" and len(exponent.parts) > 1
        if is_constant and is_sum and scope.sequence(base).constant not in (0, None):
            return [replace(node, parts=(base, part)) for part in _summands(exponent)]
    return []


def _only_direction(node: Node, k: str, scope: SumScope) -> Direction | None:
    """Return the one combination in which the variables occur, with the sign that it first has."""
    if node.calls & {"∑", "∏"}:  # An inner sum has a variable of its own.
        return None
    first, *others = [*_directions(node, k, scope)] or [(0, 1)]
    return first if all(a * first[1] == b * first[0] for a, b in others) else None


def _directions(node: Node, k: str, scope: SumScope) -> Iterator[Direction]:
    """Yield the direction of each largest part that is linear, with rational coefficients."""
    n = scope.variable
    if not node.names & {n, k}:
        return
    if is_linear(node, {n, k}):
        try:
            at_origin, *at_units = (
                scope.fixing(n, mpz(x)).fixing(k, mpz(y)).number(node)
                for x, y in ((0, 0), (1, 0), (0, 1))
            )
        except ReadError:  # Such as π·(n − k), whose second factor has the direction.
            pass
        else:
            slopes = [value - at_origin for value in at_units]
            a, b = (mpz(slope * common_denominator(slopes)) for slope in slopes)
            if a or b:
                yield int(a // gcd(a, b)), int(b // gcd(a, b))
            return
    for part in node.parts:
        yield from _directions(part, k, scope)


def _in_direction(node: Node, direction: Direction, k: str, scope: SumScope) -> Bivariate:
    """Return a tree that depends only on t = a·n + b·k.

    If a·x + b·y = 1, the point (x·t, y·t) has that combination t. The letter k stands for t.
    """
    _, x, y = gcdext(*direction)
    t = Node("name", node.span, k)
    multiples = {
        name: product_of([("*", number(int(factor), node.span)), ("*", t)], node)
        for name, factor in ((scope.variable, x), (k, y))
    }
    sequence = scope.over(k, 0).sequence(substituted(node, multiples))
    return Bivariate.of_sequence(sequence, *direction)
