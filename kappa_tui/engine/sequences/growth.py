"""Estimates of how fast a rule's terms grow, in bits per term, without finding its roots.

The rate is log₂ of the largest modulus of a characteristic root. If all weights are positive, that
modulus equals Cauchy's bound, which `growth_bounds` defines. Otherwise the roots of unity are
removed exactly, and the rate of each squarefree factor that is left is estimated in one of two
ways:

- Graeffe's root squaring sharpens Cauchy's bound. This suits fast growth.
- A probe computes a few powers of x modulo the characteristic polynomial, and measures how their
  coefficients grow. This suits slow growth. A probe gives an estimate, and not a bound.

The notation is set out in `sequences/__init__.py`.
"""

from collections.abc import Sequence
from functools import lru_cache

from flint import fmpq_poly
from gmpy2 import log2, mpz, remove

from kappa_tui.engine.arithmetic.primes import coprime_bases
from kappa_tui.engine.basics.numbers import Number, from_polynomial
from kappa_tui.engine.basics.progress import report
from kappa_tui.engine.sequences.cyclotomic import cyclotomic_factors
from kappa_tui.engine.sequences.generating import denominator
from kappa_tui.engine.sequences.growth_bounds import WeightedLags, cauchy_rate
from kappa_tui.engine.sequences.recurrence import Recurrence, lags

_PROBE_BITS = 2**21
"""The size of the polynomials that an estimate works with. Their product takes milliseconds."""
_LEAST_HEIGHT, _ENOUGH_HEIGHT = 256, 2**13
"""A probe aims at coefficients with a number of bits between these two.

The measured growth is off by a few bits, so the first gives the rate to about 1%, and the second to
about four digits.
"""
_PROBE_SHARE = 8
"""A probe covers about 1/8 of the distance to the term, so that it costs less than the term."""


def growth(recurrence: Recurrence, distance: int) -> tuple[float, int]:
    """Estimate the rate of growth, and return with it the highest multiplicity of a root, less 1.

    The second number bounds the degree of the polynomial in n that multiplies the powers. For a
    rule with positive weights it is 0, since the largest roots are then simple. A greater
    `distance` to the term justifies more work, and gives a closer rate.

    >>> rate, degree = growth(Recurrence([2, 1, -2, -1], [0, 0, 0, 1]), 10**9)
    >>> round(rate, 3), degree
    (0.694, 1)
    """
    if all(weight > 0 for _, weight in lags(recurrence)):
        exact_rate = cauchy_rate(lags(recurrence))
        # Positive weights that add up to 1 have the root 1 exactly, which floats would blur.
        return (0 if sum(recurrence.coefficients) == 1 else exact_rate), 0
    doublings = (distance // (_PROBE_SHARE * recurrence.order)).bit_length()
    # A probe starts at x^N. The cap lets all very distant terms share one cached result.
    return _growth(denominator(recurrence), min(doublings, 32))


@lru_cache(maxsize=64)
def _growth(bottom: tuple[Number, ...], doublings: int) -> tuple[float, int]:
    """Do the work of `growth` for the annihilator `bottom`, with about `doublings` squarings."""
    orders, rest = cyclotomic_factors(bottom)
    rates = [0.0] if orders else []
    repeats = list(orders.values())
    for factor, times in rest.factor_squarefree()[1]:
        deflated, spacing = factor.numer().deflation()  # factor(x) = deflated(x^spacing)
        rates.append(_rate(fmpq_poly(deflated) / deflated[0], doublings) / spacing)
        repeats.append(times)
    return max(rates), max(repeats) - 1


def _rate(bottom: fmpq_poly, doublings: int) -> float:
    """Estimate the rate for a squarefree annihilator that has no cyclotomic factor."""
    order, bound = bottom.degree(), cauchy_rate(_lags_of(bottom))
    if doublings == 0 or all(c <= 0 for c in bottom.coeffs()[1:]):
        return bound

    def can_probe() -> bool:
        """Tell whether x^(2N), the least power that a probe needs, is small enough to compute."""
        return (bound + 2 * denominator_rate(_lags_of(bottom))) * order**2 <= 4 * _PROBE_BITS

    if not can_probe():
        bound = _by_root_squaring(bottom, doublings)
    return min(bound, _by_probing(bottom, doublings)) if can_probe() else bound


def _lags_of(bottom: fmpq_poly) -> WeightedLags:
    """Return the pairs (u, A_u) of the rule that has the annihilator `bottom`."""
    return tuple((u, -c) for u, c in enumerate(from_polynomial(bottom)) if u and c)


def _height(polynomial: fmpq_poly) -> int:
    """Return the bits of the longest coefficient, with those of the common denominator."""
    return int(polynomial.numer().height_bits() + polynomial.denom().bit_length())


def _by_root_squaring(bottom: fmpq_poly, doublings: int) -> float:
    """Bound the rate by Cauchy's bound for a high power of the roots.

    With Q(x) = E(x²) + x·O(x²), Graeffe's step E² − x·O² has the squares of Q's roots. Cauchy's
    bound is too high by a factor that depends on the degree alone, so each step halves the worst
    error.
    """
    power = 1
    # Each step doubles the length of the coefficients. The limits are a compromise on time: the
    # first six steps gain the most, so they may use larger polynomials.
    for step in range(min(doublings + 4, 12)):
        if _height(bottom) * bottom.degree() > _PROBE_BITS * (16 if step < 6 else 1):
            break
        even, odd = (fmpq_poly(bottom.coeffs()[phase::2]) for phase in (0, 1))
        bottom, power = even * even - (odd * odd).left_shift(1), 2 * power
    return cauchy_rate(_lags_of(bottom)) / power


def _by_probing(bottom: fmpq_poly, doublings: int) -> float:
    """Estimate the rate from how much longer x^(2k) is than x^k.

    Both are taken modulo the characteristic polynomial, which is `bottom` reversed. That is monic,
    since bottom(0) = 1, so x^N is minus its lower terms. k is N times a power of two, and
    `doublings` must be at least 1.
    """

    def log_size(element: fmpq_poly) -> float:
        top = max(map(abs, element.numer().coeffs()))
        return float(log2(mpz(int(top))) - log2(mpz(int(element.denom()))))

    order, relation = bottom.degree(), fmpq_poly(bottom.coeffs()[::-1])
    enough = min(max(_PROBE_BITS // order, _LEAST_HEIGHT), _ENOUGH_HEIGHT)
    power, exponent = -relation.truncate(order), order
    for _ in range(doublings):
        report("estimating", 0)
        half, power, exponent = power, power * power % relation, 2 * exponent
        if _height(power) - _height(half) > enough // 2:
            break
    return (log_size(power) - log_size(half)) / (exponent // 2)


def denominator_rate(weighted_lags: Sequence[tuple[int, Number]]) -> float:
    """Return the most bits that denominators can gain per term, under these pairs (u, A_u).

    If b^e divides the denominator of A_u, the terms can gain that factor once in every u steps.
    """
    divisors = [(u, weight.denominator) for u, weight in weighted_lags if weight.denominator > 1]
    return sum(
        float(log2(base)) * max(int(remove(divisor, base)[1]) / u for u, divisor in divisors)
        for base in coprime_bases({divisor for _, divisor in divisors})
    )
