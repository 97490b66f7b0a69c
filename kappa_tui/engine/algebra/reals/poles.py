"""Which characteristic roots a C-finite sequence really has, and with what multiplicity.

The generating function of the terms is P/Q, where Q is their shortest rational annihilator. With
each root, Q has all its conjugates. P need not be rational, so it may cancel some of those: φⁿ has
the Fibonacci rule, but no part in (−1/φ)ⁿ. A root z of Q takes part if P/Q has a pole there, and
then it adds z⁻ⁿ times a polynomial whose degree is one below the order of the pole.
"""

from collections.abc import Sequence
from typing import TypeAlias

from flint import acb_poly, ctx, fmpq_poly
from gmpy2 import mpz

from kappa_tui.engine.algebra.algebraic import Algebraic, Scalar, raised
from kappa_tui.engine.algebra.reals.fields import NumberField, fields_of
from kappa_tui.engine.algebra.reals.numbers import enclosed
from kappa_tui.engine.basics.numbers import from_polynomial
from kappa_tui.engine.basics.work_budget import STEP, spend

Polynomial: TypeAlias = list[Scalar]
"""Coefficients, x⁰ first. The last is not 0."""
_FIRST_BITS = 128


def numerator_of(first_terms: Sequence[Scalar], annihilator: fmpq_poly) -> Polynomial:
    """Return P, which is Q times the series of the first terms, cut off below the degree of Q."""
    weights = [(lag, weight) for lag, weight in enumerate(from_polynomial(annihilator)) if weight]
    spend(STEP * len(first_terms) * len(weights) // 4)
    return _trimmed(
        [
            sum((first_terms[k - lag] * weight for lag, weight in weights if lag <= k), mpz(0))
            for k in range(len(first_terms))
        ]
    )


def pole_orders(top: Polynomial, factor: fmpq_poly, times: int) -> dict[NumberField, int]:
    """Return the order of the pole at each root of an irreducible factor, or 0 for none.

    Q has the factor `times` times, and `top` is P. A root loses one order for each of P, P′, …
    that is 0 there. A greatest common divisor says exactly how many roots do so. Balls rule out the
    others, at a precision that is raised until just that many remain.
    """
    orders = dict.fromkeys(fields_of(factor), times)
    if not any(isinstance(coefficient, Algebraic) for coefficient in top):
        return orders  # A rational fraction is in lowest terms already.
    remaining = list(orders)
    common: Polynomial = list(from_polynomial(factor))
    for _ in range(times):
        bits = _FIRST_BITS
        if not (remaining := _possible_roots(top, remaining, bits)):
            break
        common = _greatest_common_divisor(top, common)
        while len(remaining) > len(common) - 1:
            bits *= 2
            remaining = _possible_roots(top, remaining, bits)
        for root in remaining:
            orders[root] -= 1
        top = derivative(top)
    return orders


def derivative(polynomial: Polynomial) -> Polynomial:
    """Return the derivative."""
    return [coefficient * mpz(k) for k, coefficient in enumerate(polynomial) if k]


def enclosed_polynomial(polynomial: Sequence[Scalar]) -> acb_poly:
    """Enclose each coefficient, at the current precision."""
    return acb_poly([enclosed(coefficient, ctx.prec) for coefficient in polynomial])


def _possible_roots(
    polynomial: Polynomial, candidates: list[NumberField], bits: int
) -> list[NumberField]:
    spend(len(polynomial) * len(candidates) * bits)
    with ctx.workprec(bits):
        balls = enclosed_polynomial(polynomial)
        return [each for each in candidates if balls(each.root.refined(bits)).contains(0)]


def _trimmed(polynomial: Polynomial) -> Polynomial:
    while polynomial and polynomial[-1] == 0:
        polynomial.pop()
    return polynomial


def _greatest_common_divisor(left: Polynomial, right: Polynomial) -> Polynomial:
    """Run Euclid's algorithm, with exact algebraic coefficients."""
    while right:
        inverse = raised(right[-1], mpz(-1))
        right = [coefficient * inverse for coefficient in right]
        rest = list(left)
        while len(rest) >= len(right):
            multiple = rest[-1] * -1
            for place, coefficient in enumerate(right, len(rest) - len(right)):
                rest[place] = rest[place] + coefficient * multiple
            rest = _trimmed(rest)
        left, right = right, rest
    return left
