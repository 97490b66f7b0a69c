"""The rule of a sum, a product or every k-th term, from the rules of its parts alone.

A rule is its polynomial Q(x) = Π (1 − r·x)^m, over the bases r of the powers in its sequences.
"""

from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from math import comb, lcm

from flint import ctx, fmpq, fmpq_poly, fmpq_series

from kappa_tui.engine.basics.allowance import STEP, note_order, spend
from kappa_tui.engine.basics.errors import LimitError
from kappa_tui.engine.basics.limits import MAX_ORDER
from kappa_tui.engine.basics.numbers import from_polynomial
from kappa_tui.engine.sequences.cyclotomic import cyclotomic_factors

MAX_DEGREE = 1_000
MAX_PRODUCT_ORDER = 2_000
ONE, CONSTANT = fmpq_poly([1]), fmpq_poly([1, -1])


def check_bound(order: int, limit: int = MAX_ORDER) -> None:
    if order > limit:
        bound = f"{order:,}" if order < 10**12 else "over 10^12"
        raise LimitError(f"needs a rule of order up to {bound}, and the limit is {limit:,}")
    note_order(order)


def weight(polynomial: fmpq_poly) -> int:
    """Return what a product or a division with this polynomial costs."""
    return len(polynomial) * (polynomial.numer().height_bits() + 64) + 4 * STEP


def normal(rule: fmpq_poly) -> fmpq_poly:
    return rule / rule[0]


def of_polynomial(degree: int) -> fmpq_poly:
    if degree > MAX_DEGREE:
        raise LimitError(f"has a degree above {MAX_DEGREE:,}")
    spend(degree**2)
    return CONSTANT ** (degree + 1)


def of_period(period: int) -> fmpq_poly:
    check_bound(period)
    return ONE - ONE.left_shift(period)


def of_sum(rules: Iterable[fmpq_poly]) -> fmpq_poly:
    total = ONE
    for rule in rules:
        spend(4 * (weight(total) + weight(rule)))
        if rule != total:
            total *= rule // normal(total.gcd(rule))
            check_bound(total.degree())
    return total


def _repeats(rule: fmpq_poly) -> list[tuple[fmpq_poly, int]]:
    spend(8 * weight(rule))
    return [(normal(factor), times) for factor, times in rule.factor_squarefree()[1]]


def _to_the(rule: fmpq_poly, times: int) -> fmpq_poly:
    """Return the rule with the same bases, each `times` times."""
    simple = ONE
    for factor, _ in _repeats(rule):
        simple *= factor
    check_bound(simple.degree() * times)
    spend(weight(simple) * times**2 // 32)
    return simple**times


@contextmanager
def _series_of_length(count: int) -> Iterator[None]:
    before, ctx.cap = ctx.cap, count
    try:
        yield
    finally:
        ctx.cap = before


def expansion(top: fmpq_poly, bottom: fmpq_poly, count: int) -> list[fmpq]:
    """Return the first `count` coefficients of top/bottom."""
    if count <= 0:
        return []
    spend(count * STEP)
    growth = max((c.height_bits() / k for k, c in enumerate(bottom.coeffs()) if k), default=0)
    spend(int(count**2 * growth / 2) + weight(top) + STEP * len(bottom))
    with _series_of_length(count):
        found = (fmpq_series(top, prec=count) / fmpq_series(bottom, prec=count)).coeffs()
    return [*found, *[fmpq(0)] * (count - len(found))]


def power_sums(rule: fmpq_poly, count: int) -> list[fmpq]:
    """Return Σ r^k for k from 0 to `count`."""
    return [fmpq(rule.degree()), *expansion(-rule.derivative(), rule, count)]


def _from_power_sums(sums: Sequence[fmpq]) -> fmpq_poly:
    spend(len(sums) * (STEP + 24 * (len(sums) + max(each.height_bits() for each in sums))))
    with _series_of_length(len(sums)):
        logarithm = fmpq_poly([0, *(-each / k for k, each in enumerate(sums) if k)])
        return fmpq_poly(fmpq_series(logarithm, prec=len(sums)).exp().coeffs())


def period_of(rule: fmpq_poly) -> tuple[int, int] | None:
    """Return the least p and m for which the rule divides (1 − x^p)^m, if there are any."""
    if rule == CONSTANT:
        return 1, 1
    if rule.denom() != 1 or abs(rule[rule.degree()]) != 1:
        return None
    spend(16 * weight(rule) + 40 * STEP * len(rule))
    found, rest = cyclotomic_factors(from_polynomial(rule))
    return None if rest.degree() > 0 else (lcm(*found), max(found.values(), default=0))


def _simple_product(left: fmpq_poly, right: fmpq_poly) -> fmpq_poly:
    if CONSTANT in (left, right):
        return left * right // CONSTANT
    r, s = left.degree(), right.degree()
    order = r * (r + 1) // 2 if left == right else r * s
    if order > 16 and (one := period_of(left)) and (other := period_of(right)):
        return of_period(lcm(one[0], other[0]))
    check_bound(order, MAX_PRODUCT_ORDER)
    if left == right:
        sums = power_sums(left, 2 * order)
        return _from_power_sums([(sums[k] ** 2 + sums[2 * k]) / 2 for k in range(order + 1)])
    pairs = zip(power_sums(left, order), power_sums(right, order), strict=True)
    return _from_power_sums([p * q for p, q in pairs])


def of_product(left: fmpq_poly, right: fmpq_poly) -> fmpq_poly:
    """The bases multiply, and the degrees of the polynomials before them add.

    >>> of_product(fmpq_poly([1, -1, -1]), fmpq_poly([1, -1, -1])).coeffs()
    [1, -2, -2, 1]
    """
    pairs = [(one, other) for one in _repeats(left) for other in _repeats(right)]
    return of_sum(_to_the(_simple_product(f, g), j + k - 1) for (f, j), (g, k) in pairs)


def of_power(rule: fmpq_poly, exponent: int) -> fmpq_poly:
    """The bases are the products of `exponent` bases, whose power sums Newton's identity gives.

    Halving is quicker for a short rule, but for a long one it passes through far higher orders.

    >>> of_power(fmpq_poly([1, -1, 0, -1]), 2).coeffs()
    [1, -1, -1, -3, -1, 1, 1]
    """
    repeats = _repeats(rule)
    if rule.degree() <= 2 or len(repeats) != 1 or repeats[0][1] > 1 or period_of(rule):
        half = rule if exponent < 4 else of_power(rule, exponent // 2)
        return of_product(of_product(half, half), rule) if exponent % 2 else of_product(half, half)
    check_bound(order := comb(rule.degree() + exponent - 1, exponent), MAX_PRODUCT_ORDER)
    sums = power_sums(rule, exponent * order)
    spend(order * exponent**2 * (STEP + sums[-1].height_bits()) // 2)

    def of_products(k: int) -> fmpq:
        found = [fmpq(1)]
        for count in range(1, exponent + 1):
            total = sum((sums[k * j] * found[-j] for j in range(1, count + 1)), fmpq(0))
            found.append(total / count)
        return found[-1]

    return _to_the(_from_power_sums(list(map(of_products, range(order + 1)))), 1)


def of_stride(rule: fmpq_poly, stride: int) -> fmpq_poly:
    """Return the rule of every `stride`-th term, whose bases are the r^stride."""
    if stride < 0:
        return of_stride(normal(fmpq_poly(rule.coeffs()[::-1])), -stride)
    if stride <= 1:
        return rule if stride else CONSTANT

    def strided(factor: fmpq_poly) -> fmpq_poly:
        if factor == CONSTANT:
            return factor
        return _from_power_sums(power_sums(factor, stride * factor.degree())[::stride])

    return of_sum(_to_the(strided(factor), times) for factor, times in _repeats(rule))


def of_binomial_sum(left: fmpq_poly, right: fmpq_poly) -> tuple[fmpq_poly, int]:
    """Return the rule of Σ C(n, k) f(k) g(n − k), whose bases add, and where it starts."""
    check_bound(order := left.degree() * right.degree(), MAX_PRODUCT_ORDER // 10)
    p, q = power_sums(left, order), power_sums(right, order)
    spend(STEP * order**2)
    sums = (sum(comb(n, k) * p[k] * q[n - k] for k in range(n + 1)) for n in range(order + 1))
    rule = _from_power_sums(list(map(fmpq, sums)))
    return rule, order - rule.degree()
