"""What limits need of algebraic numbers: equality, being real, and roots of positive ones."""

from flint import acb

from kappa_tui.engine.algebra.algebraic import (
    Algebraic,
    Scalar,
    generated_field,
    minimal_polynomial,
    raised,
)
from kappa_tui.engine.algebra.reals.fields import field_at, fields_of
from kappa_tui.engine.algebra.reals.numbers import enclosed, generator_of, real_sign
from kappa_tui.engine.basics.numbers import Number
from kappa_tui.engine.basics.root_choice import MAX_ROOT_DEGREE
from kappa_tui.engine.sequences import annihilators

_BITS = 128
"""The accuracy of the balls that try the easy cases first."""


def are_equal(one: Scalar, other: Scalar) -> bool:
    """Tell whether two numbers are equal. Balls show most differences, without joining fields."""
    if not enclosed(one, _BITS).overlaps(enclosed(other, _BITS)):
        return False
    return bool(one + other * -1 == 0)


def is_real(value: Scalar) -> bool:
    """Tell whether a number is real."""
    if not isinstance(value, Algebraic):
        return True
    imaginary = value.ball(_BITS).imag
    return imaginary.is_zero() or (imaginary.contains(0) and generated_field(value).is_real)


def positive_power(base: Scalar, exponent: Number) -> Scalar | None:
    """Return a rational power of a positive number, or None for any other base.

    If the base is a root of f(x), its q-th root is one of f(x^q).
    """
    if not is_real(base) or real_sign(base) <= 0:
        return None
    degree, polynomial = int(exponent.denominator), minimal_polynomial(base)
    annihilators.check_bound(degree * polynomial.degree(), MAX_ROOT_DEGREE)
    _, factors = annihilators.inflated(polynomial, degree).factor()
    fields = [field for factor, _ in factors for field in fields_of(factor) if field.is_real]
    field = field_at(fields, lambda bits: acb(enclosed(base, bits).real.root(degree)))
    return raised(generator_of(field), exponent.numerator)
