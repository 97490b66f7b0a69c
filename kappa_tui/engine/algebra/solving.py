"""Solve a linear recurrence exactly, without finding its roots.

A C-finite sequence is Σ c_j(r)·m^j·r^m, over the roots r of its characteristic polynomial and the
j below each root's multiplicity. Conjugate roots have conjugate constants, so for each irreducible
factor, c_j is one polynomial with rational coefficients. It is found from that factor's term in
the partial fractions of the generating function.
"""

from dataclasses import dataclass

from flint import fmpq_mat, fmpq_poly, fmpz_poly
from gmpy2 import mpz

from kappa_tui.engine.algebra.quasipolynomials import interpolate
from kappa_tui.engine.basics.limits import MAX_ROOTS_ORDER
from kappa_tui.engine.basics.numbers import from_flint, from_polynomial, to_polynomial
from kappa_tui.engine.sequences.annihilators import power_sums
from kappa_tui.engine.sequences.forms import lowest_terms
from kappa_tui.engine.sequences.generating import denominator, expansion, numerator
from kappa_tui.engine.sequences.partial_fractions import (
    PolynomialCoefficients,
    factors_of,
    partial_numerator,
)
from kappa_tui.engine.sequences.recurrence import Recurrence
from kappa_tui.engine.sequences.starts import regular
from kappa_tui.engine.squaring.exact_ring import ExactRing
from kappa_tui.engine.squaring.powering import window

_NEAR = 64
"""A start within this distance of 0 is solved in n itself, and any other in n − offset."""
_INVERTED_DEGREE = 6
"""Above this degree, dividing out c(r) would give long coefficients, so it stays a fraction."""
MAX_REPEATED = 200
"""The most constants that one repeated factor of degree 2 or more may have."""


@dataclass(frozen=True)
class Part:
    """What the roots r of one irreducible factor of the characteristic polynomial add to a term.

    That is the sum, over those r and over j, of c_j(r)·m^j·r^m. Here m is n minus the solution's
    origin, and c_j is the polynomial `weights[j]` divided by the polynomial `divisor`.
    """

    factor: PolynomialCoefficients
    """Monic, r⁰ first."""
    multiplicity: int
    """Its multiplicity in the user's rule. Any further powers of m come from what that rule adds,
    and a factor that comes only from there has the multiplicity 0."""
    weights: tuple[PolynomialCoefficients, ...]
    """The numerator of each c_j, as a polynomial in r."""
    divisor: PolynomialCoefficients = (mpz(1),)
    """A polynomial in r by which each weight is still to be divided."""
    unity_order: int | None = None
    """The k, if the roots are the primitive k-th roots of unity."""


@dataclass(frozen=True)
class Solution:
    """A sequence as the sum of one part for each irreducible factor."""

    parts: tuple[Part, ...]
    origin: int
    """m is n − origin."""
    rule: PolynomialCoefficients
    """The coefficients of the user's rule, without what it adds."""


def solve(recurrence: Recurrence, rule: PolynomialCoefficients) -> Solution | None:
    """Solve a sequence that adds, or return None past the limits on the order.

    `rule` is the homogeneous part of the user's rule. Each of its factors gets a part, even if
    these initial values make that part 0, since the general solution needs it.

    >>> (part,) = solve(Recurrence([2, -1], [5, 8]), (mpz(2), mpz(-1))).parts
    >>> part.weights
    ((mpz(5),), (mpz(3),))
    """
    short = lowest_terms(regular(recurrence))
    if max(short.order, len(rule)) > MAX_ROOTS_ORDER:
        return None
    origin = 0 if abs(short.offset) <= _NEAR else short.offset
    if origin != short.offset:
        short = Recurrence(short.coefficients, window(short, 0, short.order, ExactRing))
    top, bottom = to_polynomial(numerator(short)), to_polynomial(denominator(short))
    in_rule = _multiplicities((mpz(1), *(-weight for weight in rule)))
    in_sequence = _multiplicities(denominator(short)) if top else {}
    parts = []
    for factor in sorted({*in_rule, *in_sequence}, key=lambda factor: (len(factor), factor)):
        times, degree = in_sequence.get(factor, 0), len(factor) - 1
        if min(times, degree) > 1 and times * degree > MAX_REPEATED:
            return None
        own = partial_numerator(top, bottom, to_polynomial(factor), times) if times else fmpq_poly()
        parts.append(_part(own, factor, times, in_rule.get(factor, 0)))
    return Solution(tuple(parts), origin, rule)


def _multiplicities(polynomial: PolynomialCoefficients) -> dict[PolynomialCoefficients, int]:
    return {factor.coefficients: factor.multiplicity for factor in factors_of(polynomial)}


def _part(top: fmpq_poly, factor: PolynomialCoefficients, times: int, in_rule: int) -> Part:
    """Return the part whose generating function is top/factor^times.

    `factor` divides the annihilator, so its reverse has the characteristic roots. `times` and
    `in_rule` are its multiplicities in the sequence and in the user's rule.
    """
    monic, degree = to_polynomial(factor[::-1]), len(factor) - 1
    unity_order = None
    if monic.denom() == 1:
        unity_order = fmpz_poly(monic.numer()).is_cyclotomic() or None
    divisor = fmpq_poly([1])
    weights: list[fmpq_poly] = []
    if times == 1:
        # The residue at a simple pole: c is the reversed numerator over the derivative.
        weight = fmpq_poly([top[k] for k in reversed(range(degree))])
        if unity_order or degree <= _INVERTED_DEGREE:
            # `xgcd` gives the inverse of the derivative modulo the factor.
            weight = weight * monic.derivative().xgcd(monic)[1] % monic
        else:
            divisor = monic.derivative()
        weights = [weight]
    elif times > 1:
        weights = _repeated(top, to_polynomial(factor), times)
    # The powers of m that the rule allows, but these initial values do not use, get the weight 0.
    unused = [()] * (in_rule - times)
    every_weight = (*map(from_polynomial, weights), *unused)
    return Part(factor[::-1], in_rule, every_weight, from_polynomial(divisor), unity_order)


def _repeated(top: fmpq_poly, factor: fmpq_poly, times: int) -> list[fmpq_poly]:
    """Return the c_j of a repeated factor, by fitting them to the first terms of its part."""
    degree = factor.degree()
    count = degree * times
    terms = expansion(top, factor**times, count)
    if degree == 1:
        root = -factor[1]  # The factor is 1 − r·x, and term m over r^m is a polynomial in m.
        values = [from_flint(terms[m] / root**m) for m in range(times)]
        return [fmpq_poly([c]) for c in interpolate(values).coeffs()]
    # The sum of m^j·r^(m+k) over the roots is a power sum, so each term is one linear equation.
    # The unknown in place j·degree + k is the coefficient of r^k in c_j.
    sums = power_sums(factor, count + degree)
    rows = [[m**j * sums[m + k] for j in range(times) for k in range(degree)] for m in range(count)]
    unknowns = fmpq_mat(rows).solve(fmpq_mat([[terms[m]] for m in range(count)])).entries()
    return [fmpq_poly(unknowns[k : k + degree]) for k in range(0, count, degree)]
