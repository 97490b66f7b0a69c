"""A sum over k as a sequence in n.

With fixed limits it is written out. Otherwise its body is multiplied out into products, and the
factors of each product are sorted by what they depend on: n alone, k alone, or n − k. That makes it
a partial sum, a convolution or, with a factor binomial(n, k), a binomial convolution.
"""

from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Protocol

from gmpy2 import mpz

from kappa_tui.engine.algebra.algebraic import Scalar
from kappa_tui.engine.algebra.cfinite import CFiniteSequence, constant
from kappa_tui.engine.algebra.closure import add, product
from kappa_tui.engine.algebra.quasipolynomials import shift_of
from kappa_tui.engine.algebra.summation import sums
from kappa_tui.engine.basics.errors import FormulaError
from kappa_tui.engine.basics.limits import MAX_ORDER
from kappa_tui.engine.basics.numbers import Number
from kappa_tui.engine.basics.work_budget import STEP, spend
from kappa_tui.reading.grammar.tree import Node, ReadLimitError, number
from kappa_tui.reading.grammar.vocabulary import Function, function_called

SignedFactor = tuple[str, Node]
"""A factor, with the * or / that stands before it."""


class SumScope(Protocol):
    """The part of a `Scope` that a sum needs."""

    @property
    def variable(self) -> str: ...

    @property
    def start(self) -> int: ...

    def sequence(self, node: Node) -> CFiniteSequence: ...

    def whole(self, node: Node) -> int: ...

    def fixing(self, name: str, value: Scalar) -> "SumScope": ...

    def over(self, variable: str, start: int) -> "SumScope": ...


def fixed_range(node: Node, scope: SumScope) -> range:
    """Return the values that the variable of a sum or a product takes, between constant limits."""
    first, last = map(scope.whole, node.parts[2:])
    if last - first >= MAX_ORDER:
        raise node.fault(f"has more than {MAX_ORDER:,} parts", ReadLimitError)
    return range(first, last + 1)


def over_range(node: Node, scope: SumScope) -> CFiniteSequence:
    """Return a sum or a product over a range, as a sequence in the scope's variable."""
    body, k = node.parts[0], node.parts[1].word
    low, high = map(scope.sequence, node.parts[2:])
    if low.constant is not None and high.constant is not None:
        parts = [scope.fixing(k, mpz(value)).sequence(body) for value in fixed_range(node, scope)]
        if node.word == "∏":
            return product(constant(mpz(1), scope.start), *parts)
        return add(constant(mpz(0), scope.start), *parts)
    if node.word == "∏":
        raise FormulaError("has ever more factors, so no bound on its rule is known")
    if low.divisors or high.divisors:
        raise FormulaError("has a limit that is not always defined")
    products = _multiplied_out(body, k, scope.variable)
    return add(*(_sum_of_product(factors, k, low, high, scope) for factors in products))


def _factors_of(node: Node) -> list[SignedFactor]:
    if node.kind == "product":
        return list(zip(node.signs, node.parts, strict=True))
    return [("*", node)]


def _product_of(factors: list[SignedFactor], like: Node) -> Node:
    signs, parts = zip(("*", number(1, like.span)), *factors, strict=True)
    return Node("product", like.span, parts=parts, signs=signs)


def _multiplied_out(body: Node, k: str, n: str) -> Iterator[list[SignedFactor]]:
    """Yield products whose sum is the body, and in which no factor is a sum in both n and k."""
    spend(20 * STEP)
    factors = _factors_of(body)
    for place, (sign, factor) in enumerate(factors):
        is_mixed = k != n and {k, n} <= factor.names
        if not is_mixed or sign == "/" or factor.kind not in ("sum", "product"):
            continue
        alternatives = [_factors_of(factor)]
        if factor.kind == "sum":
            alternatives = [
                [("*", number(-1 if own_sign == "-" else 1, summand.span)), ("*", summand)]
                for own_sign, summand in zip(factor.signs, factor.parts, strict=True)
            ]
        for alternative in alternatives:
            expanded = [*factors[:place], *alternative, *factors[place + 1 :]]
            yield from _multiplied_out(_product_of(expanded, body), k, n)
        return
    yield factors


def _is_linear(node: Node, variables: set[str]) -> bool:
    """Tell whether a tree is written as a sum of constant multiples of the variables, and more."""
    if node.kind == "name" or not node.names & variables:
        return True
    if node.kind == "sum":
        return all(_is_linear(part, variables) for part in node.parts)
    if node.kind != "product":
        return False
    varying = [(sign, part) for sign, part in _factors_of(node) if part.names & variables]
    return len(varying) == 1 and varying[0][0] != "/" and _is_linear(varying[0][1], variables)


def _depends_on_difference(node: Node, k: str, scope: SumScope) -> bool:
    """Tell whether n and k occur only as n − k: raising both by 1 changes no linear part."""
    variables = {scope.variable, k}
    if not node.names & variables:
        return True
    if node.is_call("∑", "∏") and node.parts[1].word in variables:
        return False
    if not _is_linear(node, variables):
        return all(_depends_on_difference(part, k, scope) for part in node.parts)

    def on_diagonal(value: int) -> Number:
        return scope.fixing(k, mpz(value)).sequence(node).rational_term(value)

    return bool(on_diagonal(0) == on_diagonal(1))


def _is_binomial(node: Node, n: str, k: str) -> bool:
    """Tell binomial(n, k)."""
    if node.kind != "call" or function_called(node.word) is not Function.BINOMIAL:
        return False
    return [(part.kind, part.word) for part in node.parts] == [("name", n), ("name", k)]


@dataclass
class _SortedFactors:
    """The factors of a product in n and k, by what they depend on."""

    without_k: list[SignedFactor] = field(default_factory=list)
    of_k: list[SignedFactor] = field(default_factory=list)
    of_difference: list[SignedFactor] = field(default_factory=list)
    has_binomial: bool = False


def _sorted(factors: list[SignedFactor], k: str, scope: SumScope) -> _SortedFactors:
    n, groups = scope.variable, _SortedFactors()
    for sign, factor in factors:
        if k not in factor.names:
            groups.without_k.append((sign, factor))
        elif n not in factor.names or n == k:
            groups.of_k.append((sign, factor))
        elif _depends_on_difference(factor, k, scope):
            groups.of_difference.append((sign, factor))
        elif sign != "/" and not groups.has_binomial and _is_binomial(factor, n, k):
            groups.has_binomial = True
        else:
            raise factor.fault(
                f"has both {n} and {k}, and such a factor is summed only if it is "
                f"binomial({n}, {k}), or depends on nothing but {n} - {k}"
            )
    return groups


def _sum_of_product(
    factors: list[SignedFactor],
    k: str,
    low: CFiniteSequence,
    high: CFiniteSequence,
    scope: SumScope,
) -> CFiniteSequence:
    n, like = scope.variable, factors[0][1]
    groups = _sorted(factors, k, scope)
    first = int(low.rational_term(low.regular_from))
    of_k = scope.over(k, first).sequence(_product_of(groups.of_k, like))
    if not groups.of_difference and not groups.has_binomial:
        total = sums.range_sum(of_k, low, high)
    else:
        shift = shift_of(high)
        if low.constant != first or shift is None:
            raise FormulaError(f"needs limits such as {k} = 0..{n}")
        if groups.has_binomial and not {first, -shift} <= {0, 1}:
            raise FormulaError(f"needs the limits {k} = 0..{n}")
        # With k = 0, a function of n − k is the same function of n.
        at_zero = scope.over(n, -shift).fixing(k, mpz(0))
        of_difference = at_zero.sequence(_product_of(groups.of_difference, like))
        convolve = sums.binomial_convolution if groups.has_binomial else sums.convolution
        total = convolve(of_k, of_difference, first, -shift, scope.start)
    outer_factor = scope.sequence(_product_of(groups.without_k, like))
    return sums.with_outer_factor(outer_factor, total, low, high)
