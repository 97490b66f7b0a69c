"""Exact limits as plain data: a minimal polynomial, a formula and certified decimals."""

from math import prod

from flint import ctx, fmpq_poly, fmpz
from gmpy2 import isqrt, mpq, mpz

from kappa_tui.engine.algebra.algebraic import (
    Algebraic,
    FieldElement,
    Scalar,
    minimal_polynomial,
    root_of_unity,
)
from kappa_tui.engine.algebra.convergence.leading_terms import precisions
from kappa_tui.engine.algebra.convergence.numbers import is_real
from kappa_tui.engine.algebra.convergence.results import Limit, ShownLimit, ShownNumber
from kappa_tui.engine.algebra.reals.fields import GENERATOR
from kappa_tui.engine.algebra.reals.numbers import enclosed
from kappa_tui.engine.arithmetic.rounded import RoundedComplex
from kappa_tui.engine.basics.numbers import Number, common_denominator, from_polynomial
from kappa_tui.notation.building import multiple, total
from kappa_tui.notation.tree import Formula, Radical

PLACES = 10
"""The decimal places of a limit, unless others are asked for."""
_SMOOTH_BITS = 20
"""Square factors are taken out of a radicand if their primes have about this many bits."""


def shown_limit(limit: Limit[Scalar], places: int = PLACES) -> ShownLimit:
    """Return a limit with each of its numbers as it is reported."""
    return Limit(
        limit.behaviour,
        limit.reason,
        None if limit.value is None else shown_number(limit.value, places),
        limit.sign,
        limit.top,
        limit.bottom,
        tuple(shown_limit(each, places) for each in limit.classes),
        limit.cause,
    )


def shown_number(number: Scalar, places: int = PLACES) -> ShownNumber:
    """Return a number's polynomial, its formula if it has one, and its decimals."""
    if not isinstance(number, Algebraic):
        rounded = RoundedComplex(_rounded_rational(number, places), "0")
        return ShownNumber((-number.numerator, number.denominator), multiple(number), rounded)
    monic = _polynomial_of(number)
    formula = _quadratic(number, monic) if monic.degree() == 2 else None
    return ShownNumber(from_polynomial(monic * monic.denom()), formula, _decimal(number, places))


def _polynomial_of(number: Algebraic) -> fmpq_poly:
    """Return the minimal polynomial. That of a λ, the usual limit, is the one of 1/λ reversed."""
    if isinstance(number, FieldElement):
        modulus = number.field.modulus
        if (number.polynomial * GENERATOR % modulus).is_one():
            return fmpq_poly(modulus.coeffs()[::-1]) / modulus[0]
    return minimal_polynomial(number)


def _quadratic(number: Algebraic, monic: fmpq_poly) -> Formula:
    """Write middle ± scale·√radicand over a common denominator."""
    constant, slope, _ = from_polynomial(monic)
    middle = -mpq(slope) / 2
    square = middle**2 - constant
    whole = square.numerator * square.denominator
    factors = fmpz(int(abs(whole))).factor_smooth(_SMOOTH_BITS)
    outside = prod(mpz(int(factor)) ** (times // 2) for factor, times in factors)
    radicand = whole // outside**2
    if isqrt(abs(radicand)) ** 2 == abs(radicand):
        outside, radicand = outside * isqrt(abs(radicand)), radicand // abs(radicand)
    offset = enclosed(number + -middle, 32)
    side = offset.real if square > 0 else offset.imag
    scale = mpq(outside if side > 0 else -outside, square.denominator)
    radical = Radical(multiple(radicand))
    if not middle:
        return multiple(scale, radical)
    denominator = common_denominator([middle, scale])
    terms = [multiple(middle * denominator), multiple(scale * denominator, radical)]
    return multiple(mpq(1, denominator), total(terms[::-1] if middle < 0 < scale else terms))


def _decimal(number: Algebraic, places: int) -> RoundedComplex:
    """Round each part of an irrational number to the nearest, and a tie away from 0."""
    scaled = number * mpz(10) ** places
    real = _pointed(_nearest(scaled, is_imaginary=False), places)
    if is_real(number):
        return RoundedComplex(real, "0")
    return RoundedComplex(real, _pointed(_nearest(scaled, is_imaginary=True), places))


def _nearest(number: Scalar, *, is_imaginary: bool) -> mpz:
    """Round one part of a number to an integer. No ball decides a tie, so algebra tests for one."""
    attempts = precisions()
    while True:
        with ctx.workprec(next(attempts)):
            ball = enclosed(number, ctx.prec)
            part = ball.imag if is_imaginary else ball.real
            if (nearest := (part + 0.5).floor().unique_fmpz()) is not None:
                return mpz(int(nearest))
            below = part.floor().unique_fmpz()
        if below is not None and not is_real(number):
            half, i = mpz(int(below)) + mpq(1, 2), root_of_unity(mpq(1, 4))
            if is_real(number + i * -half if is_imaginary else (number + -half) * i):
                return mpz(int(below)) + (1 if half > 0 else 0)


def _rounded_rational(value: Number, places: int) -> str:
    """Round to the nearest, and a tie away from 0."""
    size = (2 * abs(value.numerator) * mpz(10) ** places // value.denominator + 1) // 2
    return _pointed(-size if value < 0 else size, places)


def _pointed(scaled: mpz, places: int) -> str:
    digits = abs(scaled).digits().zfill(places + 1)
    text = f"{digits[:-places]}.{digits[-places:]}" if places else digits
    return f"-{text}" if scaled < 0 else text
