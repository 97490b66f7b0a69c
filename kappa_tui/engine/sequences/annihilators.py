"""Annihilators: the rule of a sum, a product or every k-th term, from the rules of the parts alone.

Let x stand for one step back. The rule a(n) = A_1·a(n−1) + … + A_r·a(n−r) then says that
Q(x) = 1 − A_1·x − … − A_r·x^r turns the sequence into 0, and Q is called an annihilator of order r.
Here every annihilator is rational, with Q(0) = 1. The lemmas are about sequences that obey their
rules at every integer n. First terms that do not are the caller's concern.

All the lemmas rest on one fact. Write Q(x) = Π (1 − λx)^m. The λ are the characteristic roots, and
Q annihilates exactly the sums Σ p_λ(n)·λ^n in which each polynomial p_λ has a degree below m. So to
find an annihilator, it is enough to know which roots can occur, and how often.

The roots are never computed. A set of them is held as its power sums Σ λ^k, from which Newton's
identities give back the polynomial.
"""

from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from math import comb, lcm
from typing import NamedTuple

from flint import ctx, fmpq, fmpq_poly, fmpq_series

from kappa_tui.engine.basics.errors import FormulaLimitError
from kappa_tui.engine.basics.limits import MAX_ORDER
from kappa_tui.engine.basics.numbers import Number, from_polynomial
from kappa_tui.engine.basics.work_budget import STEP, note_order, spend
from kappa_tui.engine.sequences.cyclotomic import cyclotomic_factors

MAX_DEGREE = 1_000
"""The highest degree of a polynomial in n, and the highest power of a sequence."""
MAX_PRODUCT_ORDER = 2_000
"""The highest order that a product of two sequences may need."""
_MAX_BINOMIAL_SUM_ORDER = 200
"""The highest order of a binomial convolution, whose power sums take order² products."""
_SHORT_ORDER = 16
"""Up to this order, a product is derived without looking for a shorter way."""

OF_ZERO = fmpq_poly([1])
"""The annihilator of the sequence that is 0 throughout."""
OF_CONSTANT = fmpq_poly([1, -1])
"""1 − x, the annihilator of every constant sequence."""


class Quasiperiod(NamedTuple):
    """The least numbers for which an annihilator divides (1 − x^period)^multiplicity.

    Its sequences are quasi-polynomials: on each residue class of n modulo `period`, they are
    polynomials of a degree below `multiplicity`.
    """

    period: int
    multiplicity: int


def check_bound(order: int, limit: int = MAX_ORDER) -> None:
    """Refuse a rule whose order would pass the limit, before any work is spent on it."""
    if order > limit:
        bound = f"{order:,}" if order < 10**12 else "over 10^12"
        raise FormulaLimitError(f"needs a rule of order up to {bound}, and the limit is {limit:,}")
    note_order(order)


def cost(polynomial: fmpq_poly) -> int:
    """Return what a product or a division with this polynomial takes from the work budget.

    That is the bits of its coefficients, with a word of overhead for each, and a few steps of the
    interpreter. The multiples of it that this module charges are rough weights, and not bounds.
    They affect only which inputs are refused as too much work.
    """
    return len(polynomial) * (polynomial.numer().height_bits() + 64) + 4 * STEP


def normalised(polynomial: fmpq_poly) -> fmpq_poly:
    """Scale a polynomial so that Q(0) = 1."""
    return polynomial / polynomial[0]


def rule_coefficients(annihilator: fmpq_poly) -> tuple[Number, ...]:
    """Return the A_1, …, A_r of the rule that an annihilator stands for."""
    return from_polynomial(-annihilator)[1:]


def inflated(polynomial: fmpq_poly, factor: int) -> fmpq_poly:
    """Return p(x^factor)."""
    return fmpq_poly(polynomial.numer().inflate(factor), polynomial.denom())


@contextmanager
def _series_of_length(count: int) -> Iterator[None]:
    """Let FLINT's power series keep this many coefficients."""
    usual_length = ctx.cap
    ctx.cap = count
    try:
        yield
    finally:
        ctx.cap = usual_length


def series_coefficients(top: fmpq_poly, bottom: fmpq_poly, count: int) -> list[fmpq]:
    """Return the first `count` coefficients of the power series top/bottom, within the budget."""
    if count <= 0:
        return []
    spend(count * STEP)
    rates = (c.height_bits() / k for k, c in enumerate(bottom.coeffs()) if k)
    bits_per_term = max(rates, default=0)
    spend(int(count**2 * bits_per_term / 2) + cost(top) + STEP * len(bottom))
    with _series_of_length(count):
        coefficients = (fmpq_series(top, prec=count) / fmpq_series(bottom, prec=count)).coeffs()
    return [*coefficients, *[fmpq(0)] * (count - len(coefficients))]


def power_sums(annihilator: fmpq_poly, count: int) -> list[fmpq]:
    """Return Σ λ^k over the characteristic roots, for k from 0 to `count`.

    −Q′/Q = Σ λ/(1 − λx), whose coefficient of x^(k−1) is Σ λ^k.
    """
    later = series_coefficients(-annihilator.derivative(), annihilator, count)
    return [fmpq(annihilator.degree()), *later]


def _from_power_sums(sums: Sequence[fmpq]) -> fmpq_poly:
    """Return Π (1 − λx), given Σ λ^k for k from 0 up to the number of roots.

    Its logarithm is −Σ_k (Σ λ^k)·x^k/k. Its degree is at most the number of roots, so the series of
    the exponential need go no further. A root that is 0 adds no factor.
    """
    height = max(power_sum.height_bits() for power_sum in sums)
    spend(len(sums) * (STEP + 24 * (len(sums) + height)))
    logarithm = fmpq_poly([0, *(-power_sum / k for k, power_sum in enumerate(sums) if k)])
    with _series_of_length(len(sums)):
        return fmpq_poly(fmpq_series(logarithm, prec=len(sums)).exp().coeffs())


def _squarefree_factors(annihilator: fmpq_poly) -> list[tuple[fmpq_poly, int]]:
    """Group the roots by multiplicity: return pairs (f, m) with Q = Π f^m, each f squarefree."""
    spend(8 * cost(annihilator))
    _, factors = annihilator.factor_squarefree()
    return [(normalised(factor), multiplicity) for factor, multiplicity in factors]


def _with_multiplicity(annihilator: fmpq_poly, multiplicity: int) -> fmpq_poly:
    """Return the annihilator that has the same roots, each exactly `multiplicity` times."""
    squarefree = OF_ZERO
    for factor, _ in _squarefree_factors(annihilator):
        squarefree *= factor
    check_bound(squarefree.degree() * multiplicity)
    spend(cost(squarefree) * multiplicity**2 // 32)
    return squarefree**multiplicity


def quasiperiod(annihilator: fmpq_poly) -> Quasiperiod | None:
    """Return the period and the multiplicity, if every characteristic root is a root of unity."""
    if annihilator == OF_CONSTANT:
        return Quasiperiod(1, 1)
    # A product of cyclotomic polynomials has integer coefficients, and ±1 as the highest.
    if annihilator.denom() != 1 or abs(annihilator[annihilator.degree()]) != 1:
        return None
    spend(16 * cost(annihilator) + 40 * STEP * len(annihilator))
    multiplicities, rest = cyclotomic_factors(from_polynomial(annihilator))
    if rest.degree() > 0:
        return None
    return Quasiperiod(lcm(*multiplicities), max(multiplicities.values(), default=0))


def of_polynomial(degree: int) -> fmpq_poly:
    """Annihilate a polynomial in n: (1 − x)^(degree + 1), as each difference lowers the degree."""
    if degree > MAX_DEGREE:
        raise FormulaLimitError(f"has a degree above {MAX_DEGREE:,}")
    spend(degree**2)
    return OF_CONSTANT ** (degree + 1)


def of_period(period: int) -> fmpq_poly:
    """Annihilate a periodic sequence: 1 − x^period."""
    check_bound(period)
    return OF_ZERO - OF_ZERO.left_shift(period)


def of_sum(annihilators: Iterable[fmpq_poly]) -> fmpq_poly:
    """Annihilate a sum of sequences: the least common multiple of their annihilators.

    A multiple of an annihilator is an annihilator, so this one turns every summand into 0.
    """
    multiple = OF_ZERO
    for annihilator in annihilators:
        spend(4 * (cost(multiple) + cost(annihilator)))
        if annihilator != multiple:
            multiple *= annihilator // normalised(multiple.gcd(annihilator))
            check_bound(multiple.degree())
    return multiple


def of_interleaving(annihilator: fmpq_poly, period: int) -> fmpq_poly:
    """Annihilate a sequence whose residue classes of n modulo `period` all have one annihilator.

    One step back within a class is `period` steps back in the whole, so this is Q(x^period).
    """
    check_bound(annihilator.degree() * period)
    return inflated(annihilator, period)


def of_product(left: fmpq_poly, right: fmpq_poly) -> fmpq_poly:
    """Annihilate the termwise product of two sequences.

    p(n)·λ^n times q(n)·μ^n is p(n)q(n)·(λμ)^n, and the degrees of p and q add. So a root λ of
    multiplicity i and a root μ of multiplicity j need λμ with multiplicity i + j − 1.

    >>> of_product(fmpq_poly([1, -1, -1]), fmpq_poly([1, -1, -1])).coeffs()
    [1, -2, -2, 1]
    """
    left_factors = _squarefree_factors(left)
    right_factors = _squarefree_factors(right)
    return of_sum(
        _with_multiplicity(_products_of_roots(f, g), i + j - 1)
        for f, i in left_factors
        for g, j in right_factors
    )


def _products_of_roots(left: fmpq_poly, right: fmpq_poly) -> fmpq_poly:
    """Return a polynomial that has every λμ as a root, for two squarefree annihilators.

    The k-th power sum of all the products is the product of the two k-th power sums. If the two
    are the same, each unordered pair is enough, and those have the sum (s_k² + s_2k)/2.
    """
    if OF_CONSTANT in (left, right):  # Its only root is 1, so the products are the other's roots.
        return left * right // OF_CONSTANT
    r, s = left.degree(), right.degree()
    order = r * (r + 1) // 2 if left == right else r * s
    # If λ^p = 1 and μ^q = 1, then λμ is a root of unity whose order divides lcm(p, q).
    if order > _SHORT_ORDER and (one := quasiperiod(left)) and (other := quasiperiod(right)):
        return of_period(lcm(one.period, other.period))
    check_bound(order, MAX_PRODUCT_ORDER)
    if left == right:
        sums = power_sums(left, 2 * order)
        return _from_power_sums([(sums[k] ** 2 + sums[2 * k]) / 2 for k in range(order + 1)])
    pairs = zip(power_sums(left, order), power_sums(right, order), strict=True)
    return _from_power_sums([p * q for p, q in pairs])


def of_power(annihilator: fmpq_poly, exponent: int) -> fmpq_poly:
    """Annihilate the termwise power of a sequence, for an exponent of 2 or more.

    Repeated squaring with `of_product` is always right, but a long rule passes through far higher
    orders on the way. So where its roots are simple, their products are found in one go.

    >>> of_power(fmpq_poly([1, -1, 0, -1]), 2).coeffs()
    [1, -1, -1, -3, -1, 1, 1]
    """
    has_simple_roots = all(times == 1 for _, times in _squarefree_factors(annihilator))
    if annihilator.degree() > 2 and has_simple_roots and not quasiperiod(annihilator):
        return _monomials_in_roots(annihilator, exponent)
    half = annihilator if exponent < 4 else of_power(annihilator, exponent // 2)
    square = of_product(half, half)
    return of_product(square, annihilator) if exponent % 2 else square


def _monomials_in_roots(annihilator: fmpq_poly, exponent: int) -> fmpq_poly:
    """Return the annihilator whose roots are the products of `exponent` roots, repeats allowed.

    The roots must be simple. A term is then Σ c·λ^n with constant c, and its power is a like sum
    over those products, each of which is needed only once.

    Their k-th power sum is the complete symmetric polynomial h_e of the λ^k, and Newton's identity
    e·h_e = Σ_{j=1..e} s_j·h_(e−j) gives it from the power sums s_j of the λ^k.
    """
    order = comb(annihilator.degree() + exponent - 1, exponent)
    check_bound(order, MAX_PRODUCT_ORDER)
    sums = power_sums(annihilator, exponent * order)
    spend(order * exponent**2 * (STEP + sums[-1].height_bits()) // 2)

    def complete_symmetric(k: int) -> fmpq:
        h = [fmpq(1)]
        for e in range(1, exponent + 1):
            h.append(sum((sums[k * j] * h[e - j] for j in range(1, e + 1)), fmpq(0)) / e)
        return h[exponent]

    monomials = _from_power_sums([complete_symmetric(k) for k in range(order + 1)])
    return _with_multiplicity(monomials, 1)


def of_multisection(annihilator: fmpq_poly, stride: int) -> fmpq_poly:
    """Annihilate the terms a(stride·n + j), for any j.

    p(n)·λ^n turns into a polynomial of the same degree times (λ^stride)^n. So the roots are the
    λ^stride, with the same multiplicities. Reversing Q gives the 1/λ, for a negative stride.
    """
    if stride < 0:
        backwards = normalised(fmpq_poly(annihilator.coeffs()[::-1]))
        return of_multisection(backwards, -stride)
    if stride == 0:
        return OF_CONSTANT
    if stride == 1:
        return annihilator

    def powers_of_roots(factor: fmpq_poly) -> fmpq_poly:
        if factor == OF_CONSTANT:
            return factor
        return _from_power_sums(power_sums(factor, stride * factor.degree())[::stride])

    return of_sum(
        _with_multiplicity(powers_of_roots(factor), multiplicity)
        for factor, multiplicity in _squarefree_factors(annihilator)
    )


def of_binomial_convolution(left: fmpq_poly, right: fmpq_poly) -> tuple[fmpq_poly, int]:
    """Annihilate Σ_k C(n, k)·f(k)·g(n − k). Return the annihilator, and the n from which it holds.

    The exponential generating functions of f and g multiply. They are sums of p(t)·e^(λt) and
    q(t)·e^(μt), so the roots are the λ + μ, with multiplicity i + j − 1 ≤ i·j. Where λ + μ = 0,
    the product is a polynomial in t, which changes only as many terms as that multiplicity.
    """
    order = left.degree() * right.degree()
    check_bound(order, _MAX_BINOMIAL_SUM_ORDER)
    p, q = power_sums(left, order), power_sums(right, order)
    spend(STEP * order**2)
    sums = [
        sum((comb(n, k) * p[k] * q[n - k] for k in range(n + 1)), fmpq(0)) for n in range(order + 1)
    ]
    annihilator = _from_power_sums(sums)
    zero_roots = order - annihilator.degree()
    return annihilator, zero_roots
