"""A sum over k as a sequence in n.

With fixed limits it is written out. Otherwise its body is multiplied out into products, and the
factors of each product are sorted by what they depend on: n alone, k alone, or n − k. That makes it
a partial sum, a convolution or, with a factor binomial(n, k), a binomial convolution. Any other
product with a binomial in n and k goes to `pascal_sums`.
"""

from dataclasses import dataclass, field
from functools import partial

from gmpy2 import mpz

from kappa_tui.engine.algebra.cfinite import CFiniteSequence, constant
from kappa_tui.engine.algebra.closure import add, product
from kappa_tui.engine.algebra.quasipolynomials import shift_of
from kappa_tui.engine.algebra.summation import sums
from kappa_tui.engine.basics.errors import BeyondAlgebraError, FormulaError, LimitError
from kappa_tui.engine.basics.limits import MAX_ORDER
from kappa_tui.engine.basics.numbers import Number
from kappa_tui.reading.evaluators.pascal_sums import along_a_line
from kappa_tui.reading.evaluators.summands import (
    SignedFactor,
    SumScope,
    has_binomial,
    is_binomial,
    is_linear,
    multiplied_out,
    product_of,
)
from kappa_tui.reading.grammar.infinity import is_infinite_sum
from kappa_tui.reading.grammar.tree import (
    Node,
    NoLinearRuleError,
    ReadError,
    ReadLimitError,
)


def fixed_range(node: Node, scope: SumScope) -> range:
    """Return the values that the variable of a sum or a product takes, between constant limits."""
    first, last = map(scope.whole, node.parts[2:])
    if last - first >= MAX_ORDER:
        raise node.fault(f"has more than {MAX_ORDER:,} parts", ReadLimitError)
    return range(first, last + 1)


def over_range(node: Node, scope: SumScope) -> CFiniteSequence:
    """Return a sum or a product over a range, as a sequence in the scope's variable."""
    if is_infinite_sum(node):
        from kappa_tui.reading.evaluators.infinite_sums import infinite_sum  # Slow to load.

        return infinite_sum(node, scope)
    body, k = node.parts[0], node.parts[1].word
    low, high = map(scope.sequence, node.parts[2:])
    if low.constant is not None and high.constant is not None:
        parts = [scope.fixing(k, mpz(value)).sequence(body) for value in fixed_range(node, scope)]
        if node.word == "∏":
            return product(constant(mpz(1), scope.start), *parts)
        return add(constant(mpz(0), scope.start), *parts)
    if node.word == "∏":
        raise BeyondAlgebraError("has ever more factors, so no bound on its rule is known")
    if low.divisors or high.divisors:
        raise FormulaError("has a limit that is not always defined")
    terms = multiplied_out(body, partial(has_binomial, variables={scope.variable, k}))
    return add(*(_sum_of_term(product_of(each, body), k, low, high, scope) for each in terms))


def _sum_of_term(
    term: Node, k: str, low: CFiniteSequence, high: CFiniteSequence, scope: SumScope
) -> CFiniteSequence:
    """Return the sum of a product: as convolutions if it can be, or else along a line."""
    variables = {scope.variable, k}

    def is_mixed(factor: Node) -> bool:
        return k != scope.variable and variables <= factor.names

    try:
        products = multiplied_out(term, is_mixed)
        return add(*(_sum_of_product(factors, k, low, high, scope) for factors in products))
    except (ReadError, FormulaError) as error:
        if isinstance(error, LimitError) or not is_mixed(term):
            raise
        if (total := along_a_line(term, k, low, high, scope)) is None:
            raise
        return total


def _depends_on_difference(
    node: Node, k: str, scope: SumScope, inner: frozenset[str] = frozenset()
) -> bool:
    """Tell whether n and k occur only as n − k: raising both by 1 changes no linear part.

    `inner` has the variables of the inner sums around this tree. Like π, they have no exact value,
    so a part with one of them is taken apart further.
    """
    variables = {scope.variable, k}
    if not node.names & variables:
        return True
    if node.is_call("∑", "∏"):
        if node.parts[1].word in variables:
            return False
        inner |= node.parts[1].names
    if not is_linear(node, variables) or node.names & ({*inner, "pi"} - variables):
        return all(_depends_on_difference(part, k, scope, inner) for part in node.parts)

    def on_diagonal(value: int) -> Number:
        return scope.fixing(k, mpz(value)).sequence(node).rational_term(value)

    return bool(on_diagonal(0) == on_diagonal(1))


def _is_binomial_of(node: Node, n: str, k: str) -> bool:
    """Tell binomial(n, k)."""
    arguments = [(part.kind, part.word) for part in node.parts]
    return is_binomial(node) and arguments == [("name", n), ("name", k)]


@dataclass
class SortedFactors:
    """The factors of a product in n and k, by what they depend on."""

    without_k: list[SignedFactor] = field(default_factory=list)
    of_k: list[SignedFactor] = field(default_factory=list)
    of_difference: list[SignedFactor] = field(default_factory=list)
    has_binomial: bool = False


def sorted_factors(factors: list[SignedFactor], k: str, scope: SumScope) -> SortedFactors:
    """Sort the factors of a summand. Raise at one that fits no group."""
    n, groups = scope.variable, SortedFactors()
    for sign, factor in factors:
        if k not in factor.names:
            groups.without_k.append((sign, factor))
        elif n not in factor.names or n == k:
            groups.of_k.append((sign, factor))
        elif _depends_on_difference(factor, k, scope):
            groups.of_difference.append((sign, factor))
        elif sign != "/" and not groups.has_binomial and _is_binomial_of(factor, n, k):
            groups.has_binomial = True
        else:
            raise factor.fault(
                f"has both {n} and {k}, and such a factor is summed only if it depends on nothing "
                f"but {n} - {k}, or in a sum along a line of Pascal's triangle",
                NoLinearRuleError,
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
    groups = sorted_factors(factors, k, scope)
    first = int(low.rational_term(low.regular_from))
    of_k = scope.over(k, first).sequence(product_of(groups.of_k, like))
    if not groups.of_difference and not groups.has_binomial:
        total = sums.range_sum(of_k, low, high)
    else:
        shift = shift_of(high)
        if low.constant != first or shift is None:
            raise BeyondAlgebraError(f"needs limits such as {k} = 0..{n}")
        if groups.has_binomial and not {first, -shift} <= {0, 1}:
            raise BeyondAlgebraError(f"needs the limits {k} = 0..{n}")
        # With k = 0, a function of n − k is the same function of n.
        at_zero = scope.over(n, -shift).fixing(k, mpz(0))
        of_difference = at_zero.sequence(product_of(groups.of_difference, like))
        convolve = sums.binomial_convolution if groups.has_binomial else sums.convolution
        total = convolve(of_k, of_difference, first, -shift, scope.start)
    outer_factor = scope.sequence(product_of(groups.without_k, like))
    return sums.with_outer_factor(outer_factor, total, low, high)
