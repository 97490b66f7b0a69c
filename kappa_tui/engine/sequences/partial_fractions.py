"""A generating function over the rationals: its factors and its partial fractions.

The notation is set out in `sequences/__init__.py`.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import lru_cache
from operator import mul

from flint import fmpq_poly

from kappa_tui.engine.basics.numbers import Number, from_flint, from_polynomial, to_polynomial
from kappa_tui.engine.basics.progress import report
from kappa_tui.engine.sequences.generating import denominator, numerator
from kappa_tui.engine.sequences.recurrence import Recurrence, is_lagged

PolynomialCoefficients = tuple[Number, ...]
"""The coefficients of a polynomial, x⁰ first."""


@dataclass(frozen=True)
class Factor:
    """An irreducible polynomial, scaled so that its lowest coefficient is 1, to a power."""

    coefficients: PolynomialCoefficients
    multiplicity: int


@lru_cache(maxsize=8)
def factors_of(polynomial: PolynomialCoefficients) -> tuple[Factor, ...]:
    """Return the irreducible factors over the rationals, by rising degree.

    Their product is the polynomial divided by its lowest coefficient that is not zero.
    """
    report("factoring", 0)
    factors = []
    for factor, times in to_polynomial(polynomial).factor()[1]:
        lowest = next(c for c in factor.coeffs() if c)
        factors.append(Factor(from_polynomial(factor / lowest), times))
    return tuple(
        sorted(factors, key=lambda factor: (len(factor.coefficients), factor.coefficients))
    )


def partial_numerator(
    top: fmpq_poly, bottom: fmpq_poly, factor: fmpq_poly, times: int = 1
) -> fmpq_poly:
    """Return the numerator of the partial fraction of top/bottom over factor^times.

    With bottom = factor^times · R, where R is coprime to `factor`, that is top/R modulo
    factor^times. Euclid's algorithm is slow over the rationals, so it inverts R modulo `factor`
    alone. Newton's iteration v ← v·(2 − R·v) then doubles the power of `factor` at each step
    (Hensel lifting). The result has a lower degree than factor^times.
    """
    power = factor**times
    cofactor = bottom // power % power
    _, inverse, _ = (cofactor % factor).xgcd(factor)
    for shift in reversed(range((times - 1).bit_length())):
        modulus = factor ** -(-times >> shift)
        inverse = inverse * (2 - cofactor % modulus * inverse % modulus) % modulus
    return top % power * inverse % power


def _partial_numerators(
    top: PolynomialCoefficients, bottom: PolynomialCoefficients
) -> Iterator[tuple[fmpq_poly, Factor]]:
    """Yield the numerator over the full power of each factor of `bottom`, which starts with 1."""
    full_denominator = to_polynomial(bottom)
    for factor in factors_of(bottom):
        base = to_polynomial(factor.coefficients)
        yield (
            partial_numerator(to_polynomial(top), full_denominator, base, factor.multiplicity),
            factor,
        )


def partial_fractions(
    top: PolynomialCoefficients, bottom: PolynomialCoefficients
) -> list[tuple[PolynomialCoefficients, Factor]]:
    """Return the partial fractions of the proper fraction top/bottom, where bottom(0) = 1.

    Each is a numerator, and the power of an irreducible factor that it stands over. The numerator
    has a lower degree than the factor: it is one digit of an expansion in powers of that factor.
    """
    fractions = []
    for remaining, factor in _partial_numerators(top, bottom):
        over_factor = []
        for times in range(factor.multiplicity, 0, -1):
            remaining, digit = divmod(remaining, to_polynomial(factor.coefficients))
            if not digit.is_zero():
                over_factor.append((from_polynomial(digit), Factor(factor.coefficients, times)))
        fractions += over_factor[::-1]
    return fractions


def components(recurrence: Recurrence) -> list[Recurrence]:
    """Return sequences that add up to this one: one for each irreducible factor of Q.

    Each has that factor, to its full multiplicity, as its annihilator.

    >>> [part.order for part in components(Recurrence.lagged([0, 1, 2, 1, 1]))]
    [2, 3]
    """
    if len(factors_of(denominator(recurrence))) == 1:
        return [recurrence]
    parts = []
    for top, factor in _partial_numerators(numerator(recurrence), denominator(recurrence)):
        rule = from_polynomial(-(to_polynomial(factor.coefficients) ** factor.multiplicity))[1:]
        alpha: list[Number] = []
        # The series of top/Q, where Q(0) = 1: term k is top's coefficient plus the rule's sum.
        for k in range(len(rule)):
            alpha.append(from_flint(top[k]) + sum(map(mul, rule, reversed(alpha))))
        parts.append(Recurrence(rule, alpha, recurrence.offset))
    return parts


@lru_cache(maxsize=8)
def most_repeats(recurrence: Recurrence) -> int:
    """Return the highest multiplicity of a characteristic root."""
    # A repeated root of x^N + x − 1 would also have N·x^(N−1) = −1. Together these give x = N/(N −
    # 1), which is above 1 and so is no root.
    if is_lagged(recurrence):
        return 1
    return max(times for _, times in to_polynomial(denominator(recurrence)).factor_squarefree()[1])
