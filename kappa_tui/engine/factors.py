"""A generating function over the rationals: its factors and its partial fractions."""

from dataclasses import dataclass
from functools import lru_cache

from flint import fmpq_poly

from kappa_tui.engine.numbers import Number, from_polynomial, to_polynomial
from kappa_tui.engine.progress import report

Coefficients = tuple[Number, ...]
"""A polynomial, x⁰ first."""


@dataclass(frozen=True)
class Factor:
    """An irreducible polynomial, scaled so that its lowest coefficient is 1, to a power."""

    coefficients: Coefficients
    multiplicity: int


@lru_cache(maxsize=8)
def factors_of(polynomial: Coefficients) -> tuple[Factor, ...]:
    """Return the factors, whose product lacks only the polynomial's lowest coefficient."""
    report("factoring", 0)
    found = []
    for factor, times in to_polynomial(polynomial).factor()[1]:
        lowest = next(c for c in factor.coeffs() if c)
        found.append(Factor(from_polynomial(factor / lowest), times))
    return tuple(sorted(found, key=lambda factor: (len(factor.coefficients), factor.coefficients)))


def partial_fractions(top: Coefficients, bottom: Coefficients) -> list[tuple[Coefficients, Factor]]:
    """Split top/bottom, where bottom starts with 1, into fractions over powers of its factors."""
    whole, fractions = to_polynomial(bottom), []
    for factor in factors_of(bottom):
        base = to_polynomial(factor.coefficients)
        power = base**factor.multiplicity
        _, inverse, _ = (whole // power).xgcd(power)
        share: fmpq_poly = to_polynomial(top) * inverse % power
        own = []
        for times in range(factor.multiplicity, 0, -1):
            share, digit = divmod(share, base)
            if not digit.is_zero():
                own.append((from_polynomial(digit), Factor(factor.coefficients, times)))
        fractions += own[::-1]
    return fractions
