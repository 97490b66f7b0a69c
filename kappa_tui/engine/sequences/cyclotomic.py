"""The part of a sequence whose characteristic roots are roots of unity: a quasi-polynomial.

The roots of unity of order k are the roots of the cyclotomic polynomial Φ_k, which divides 1 − x^k.
So a partial fraction over Φ_k^m can be written over (1 − x^k)^m, and on each residue class of n
modulo k its terms are a polynomial in n of a degree below m. Evaluating that polynomial is much
quicker than repeated squaring, which takes one product of polynomials for each bit of n.

The notation is set out in `sequences/__init__.py`.
"""

from collections.abc import Iterator, Sequence
from functools import lru_cache
from itertools import count

from flint import arb, arb_poly, fmpq, fmpq_poly, fmpz, fmpz_poly
from gmpy2 import lcm, mpq, mpz

from kappa_tui.engine.basics.numbers import Number, exact, to_polynomial
from kappa_tui.engine.basics.progress import report
from kappa_tui.engine.sequences.generating import expansion
from kappa_tui.engine.sequences.partial_fractions import PolynomialCoefficients, partial_numerator

ORDER_PER_DEGREE = 6
"""A bound on k/φ(k), the order of a root of unity over its degree, for every k below 2·10^8.

The ratio is Π p/(p − 1) over the primes p in k. It first exceeds 6 at k = 2·3·5·…·23 = 223,092,870.
"""


@lru_cache(maxsize=32)
def cyclotomic_factors(polynomial: PolynomialCoefficients) -> tuple[dict[int, int], fmpq_poly]:
    """Return the multiplicity of each Φ_k in `polynomial`, by k, and the remaining factor.

    The coefficients come x⁰ first, and that one must not be 0. The remaining factor is scaled to
    have the constant coefficient 1.

    >>> cyclotomic_factors(tuple(map(mpz, (1, -2, -1, 2))))
    ({1: 1, 2: 1}, (-2)*x + 1)
    """
    rest = to_polynomial(polynomial).numer()
    multiplicities = {}
    # Up to its sign, each Φ_k is its own reverse, so it divides this gcd as often as it divides
    # the polynomial. Mostly the gcd is 1.
    for factor, times in rest.gcd(fmpz_poly(rest.coeffs()[::-1])).factor_squarefree()[1]:
        for k in _orders(factor):
            multiplicities[k] = times
            rest //= fmpz_poly.cyclotomic(k) ** times
    return multiplicities, fmpq_poly(rest) / rest[0]


def _orders(squarefree: fmpz_poly) -> Iterator[int]:
    """Yield each k for which Φ_k is a factor.

    Φ_k's value at an integer must then divide the polynomial's, which rules out most k cheaply.
    The integer is at least 2, where no Φ_k is 0.

    Each factor that is found is divided out. That loses no other Φ_k, since they are coprime, and
    it ends the search sooner, since k is below ORDER_PER_DEGREE times the degree that is left.
    `value` remains a multiple of the quotient's value, so it need not be computed again.
    """
    point = next(x for x in count(2) if squarefree(x))
    value, k = squarefree(point), 0
    while (k := k + 1) < ORDER_PER_DEGREE * squarefree.degree():
        if fmpz(k).euler_phi() <= squarefree.degree():
            factor = fmpz_poly.cyclotomic(k)
            if value % factor(point) == 0 and (squarefree % factor).is_zero():
                squarefree //= factor
                yield k


class Quasipolynomial:
    """The sequence, from index 0, of the partial fractions of top/bottom over its Φ_k^m.

    `orders` maps each k to its full multiplicity m in `bottom`.

    The formulas are derived for n ≥ 0, and hold at negative n too. For on each residue class, the
    two sides of the rule differ by a polynomial in n, which is 0 at all large n, and so at every n.
    """

    def __init__(self, top: fmpq_poly, bottom: fmpq_poly, orders: dict[int, int]) -> None:
        self._orders = orders
        self._fractions: dict[int, tuple[fmpq_poly, fmpq_poly]] = {}
        """For each k, the numerator and the denominator of the partial fraction over Φ_k^m."""
        self._tops: dict[int, list[fmpq]] = {}
        """The same numerators, over (1 − x^k)^m."""
        self._polynomials: dict[tuple[int, int], fmpq_poly] = {}
        for index, (k, times) in enumerate(orders.items()):
            report("splitting the rule", index / len(orders))
            factor = fmpq_poly(fmpz_poly.cyclotomic(k))
            numerator = partial_numerator(top, bottom, factor, times)
            self._fractions[k] = numerator, factor**times
            cofactor = (1 - fmpq_poly([1]).left_shift(k)) // factor
            self._tops[k] = (numerator * cofactor**times).coeffs()

    @property
    def binomials(self) -> int:
        """How many binomial coefficients make up a term: m for each Φ_k^m.

        They are the C(q + j, j) of `_on_residue_class`. The count serves as the cost of a term.
        """
        return sum(self._orders.values())

    @property
    def denominator(self) -> mpz:
        """A common denominator of all the terms.

        Φ_k has integer coefficients, of which the first and the last are ±1. So expanding a
        fraction over Φ_k^m, forwards or backwards, adds no denominator to those of its numerator.
        """
        return lcm(1, *(int(top.denom()) for top, _ in self._fractions.values()))

    def start(self, length: int) -> fmpq_poly:
        """Return the first terms, as a series."""
        parts = (expansion(*fraction, length) for fraction in self._fractions.values())
        return sum(parts, fmpq_poly())

    def polynomial(self, n: int) -> fmpq_poly:
        """Return the polynomial that gives term n, and all terms congruent to n modulo every k."""
        return sum((self._on_residue_class(k, n % k) for k in self._orders), fmpq_poly())

    def _on_residue_class(self, k: int, phase: int) -> fmpq_poly:
        """Return the polynomial in n that the fraction over Φ_k^m gives for n ≡ phase (mod k).

        With n = qk + phase and y = x^k, those terms have the series T(y)/(1 − y)^m, where T takes
        every k-th coefficient of the numerator, from that of x^phase on. The fraction is proper, so
        the numerator has a degree below km, and T has one below m.

        So T = Σ w_j·(1 − y)^(m−1−j) for some weights w_j, with 0 ≤ j < m. The series is then
        Σ w_j/(1 − y)^(j+1), whose coefficient of y^q is Σ w_j·C(q + j, j).
        """
        if (k, phase) not in self._polynomials:
            # T(1 − z) has w_j as its coefficient of z^(m−1−j).
            shifted = fmpq_poly(self._tops[k][phase::k])(fmpq_poly([1, -1]))
            weights = [shifted[j] for j in reversed(range(self._orders[k]))]
            self._polynomials[k, phase] = _binomial_sum(weights, fmpq_poly([-phase, 1]) / k, 0)[0]
        return self._polynomials[k, phase]

    def value(self, n: int) -> Number:
        """Return term n exactly."""
        polynomial = self.polynomial(n)
        return exact(mpq(int(polynomial.numer()(n)), int(polynomial.denom())))

    def ball(self, n: int) -> arb:
        """Enclose term n, at the current precision."""
        polynomial = self.polynomial(n)
        return arb(arb_poly(polynomial.numer())(arb(n)) / polynomial.denom())

    def scaled_residue(self, n: int, scale: int, modulus: int) -> mpz:
        """Return `scale` times term n, modulo M. `scale` must make that product an integer.

        The product is p(n)/d, for an integer polynomial p. d may have no inverse modulo M, so p(n)
        is computed modulo d·M. As d divides p(n), that gives d times the residue that is wanted.
        """
        polynomial = self.polynomial(n) * scale
        divisor, total = mpz(int(polynomial.denom())), mpz(0)
        wide_modulus = divisor * modulus
        point = n % wide_modulus
        for coefficient in reversed(polynomial.numer().coeffs()):
            total = (total * point + int(coefficient)) % wide_modulus
        return total // divisor

    def bits(self, n: int) -> int:
        """Bound the bits of term n, by the largest monomial of its polynomial."""
        polynomial = self.polynomial(n)
        parts = enumerate(polynomial.numer().coeffs())
        top = max((c.bit_length() + j * n.bit_length() for j, c in parts if c), default=0)
        return int(top + len(polynomial).bit_length() + polynomial.denom().bit_length())


def _binomial_sum(weights: Sequence[fmpq], q: fmpq_poly, first: int) -> tuple[fmpq_poly, fmpq_poly]:
    """Return Σ w_i·B(first + i) and B(first + len(weights)), both divided by B(first).

    B(j) is the polynomial C(q + j, j). The sum is taken by binary splitting.
    """
    if len(weights) == 1:
        return fmpq_poly([weights[0]]), (q + first + 1) / (first + 1)
    half = len(weights) // 2
    low, step = _binomial_sum(weights[:half], q, first)
    high, further = _binomial_sum(weights[half:], q, first + half)
    return low + step * high, step * further
