"""The order of real algebraic numbers, and the roots that are named by their polynomials."""

from functools import cmp_to_key

from flint import acb, arb, ctx, fmpq_poly
from gmpy2 import mpq, mpz, sign

from kappa_tui.engine.algebra.algebraic import (
    Algebraic,
    FieldElement,
    Scalar,
    generated_field,
    raised,
)
from kappa_tui.engine.algebra.reals.fields import GENERATOR, NumberField, fields_of
from kappa_tui.engine.basics.errors import FormulaError, FormulaLimitError
from kappa_tui.engine.basics.numbers import from_flint, to_flint
from kappa_tui.engine.basics.root_choice import MAX_ROOT_DEGREE, RootChoice

_SHORT_DISCRIMINANT_BITS = 24
"""A quadratic root is written with a square root if its discriminant is this easy to factor."""


def enclosed(value: Scalar, bits: int) -> acb:
    """Return a ball around a number, with a relative accuracy of about `bits`."""
    if isinstance(value, Algebraic):
        return value.ball(bits)
    with ctx.workprec(bits):
        return acb(to_flint(value))


def real_ball(value: Algebraic, bits: int) -> arb:
    """Enclose a number that has to be real."""
    ball = value.ball(bits)
    if not ball.imag.is_zero() and not (ball.imag.contains(0) and generated_field(value).is_real):
        raise FormulaError("has a value that is not real")
    return ball.real


def real_sign(value: Scalar) -> int:
    """Return −1, 0 or 1. An irrational number is not 0, so an accurate ball has its sign."""
    if not isinstance(value, Algebraic):
        return int(sign(value))
    return 1 if real_ball(value, 32) > 0 else -1


def real_floor(value: Scalar) -> mpz:
    """Round down. An irrational number is no integer, so some ball around it holds none."""
    if not isinstance(value, Algebraic):
        return value.numerator // value.denominator
    bits = 64
    while True:
        with ctx.workprec(2 * bits):
            ball = real_ball(value, bits)
            integer = ball.floor().unique_fmpz() if abs(ball) < 2**bits else None
        if integer is not None:
            return mpz(int(integer))
        bits *= 2


def generator_of(field: NumberField) -> Scalar:
    """Return the generator of a real field, in the simplest form that holds it."""
    if field.degree == 1:
        return from_flint(-field.modulus[0])
    if field.degree == 2:
        middle = -field.modulus[1] / 2
        square = middle**2 - field.modulus[0]
        if square.height_bits() <= _SHORT_DISCRIMINANT_BITS:
            side = real_sign(FieldElement(field, GENERATOR - middle))
            return raised(from_flint(square), mpq(1, 2)) * mpz(side) + from_flint(middle)
    return FieldElement(field, GENERATOR)


def chosen_root(polynomial: fmpq_poly, choice: RootChoice) -> Scalar:
    """Return the one real root that `choice` singles out. A repeated root counts once.

    `minimal_polynomial` and `enclosed` then give its own polynomial, and a ball around it.

    >>> chosen_root(fmpq_poly([-6, 1, 1]), RootChoice.NEGATIVE)
    mpz(-3)
    """
    if polynomial.degree() > MAX_ROOT_DEGREE:
        raise FormulaLimitError(f"has a polynomial of a degree above {MAX_ROOT_DEGREE}")
    if polynomial.degree() < 1:
        raise FormulaError("needs a polynomial that is not constant")
    real: list[Scalar] = []
    for factor, _ in polynomial.factor()[1]:
        if factor.degree() == 1:
            real.append(from_flint(-factor[0] / factor[1]))
        else:
            real += [generator_of(field) for field in fields_of(factor) if field.is_real]
    real.sort(key=cmp_to_key(_compare_distinct))
    return real[choice.place(list(map(real_sign, real)))]


def _compare_distinct(left: Scalar, right: Scalar) -> int:
    """Order two real numbers that are known to differ, without joining their fields."""
    bits = 64
    while (one := enclosed(left, bits).real).overlaps(other := enclosed(right, bits).real):
        bits *= 2
    return -1 if one < other else 1
