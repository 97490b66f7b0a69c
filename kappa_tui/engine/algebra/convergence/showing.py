"""Exact limits as plain data: a minimal polynomial, a formula and certified decimals."""

from math import prod

from flint import arb, ctx, fmpq_poly, fmpz
from gmpy2 import isqrt, mpq, mpz

from kappa_tui.engine.algebra.algebraic import Algebraic, FieldElement, Scalar, minimal_polynomial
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
    """Round an irrational number to the nearest.

    A real one is no tie. A part of a complex one may be, which no ball decides, so its centre is
    rounded.
    """
    is_on_axis = is_real(number)
    attempts = precisions(4 * places + 128)
    while True:
        with ctx.workprec(next(attempts)):
            ball = number.ball(ctx.prec) * arb(10) ** places
            parts = [ball.real] if is_on_axis else [ball.real.mid(), ball.imag.mid()]
            nearest = [(part + 0.5).floor().unique_fmpz() for part in parts]
            texts = [_pointed(mpz(int(each)), places) for each in nearest if each is not None]
            if len(texts) == len(parts) and ball.rad() < 2**-20:
                return RoundedComplex(texts[0], "0" if is_on_axis else texts[1])


def _rounded_rational(value: Number, places: int) -> str:
    """Round to the nearest, and a tie away from 0."""
    size = (2 * abs(value.numerator) * mpz(10) ** places // value.denominator + 1) // 2
    return _pointed(-size if value < 0 else size, places)


def _pointed(scaled: mpz, places: int) -> str:
    digits = abs(scaled).digits().zfill(places + 1)
    text = f"{digits[:-places]}.{digits[-places:]}" if places else digits
    return f"-{text}" if scaled < 0 else text
