"""Exact numbers, and their passage between gmpy2 and FLINT, which loads on first use."""

from __future__ import annotations

from collections.abc import Iterable
from fractions import Fraction
from typing import TYPE_CHECKING, TypeAlias

from gmpy2 import lcm, mpq, mpz

from kappa_tui.engine.basics.errors import KappaError

if TYPE_CHECKING:
    from flint import fmpq, fmpq_poly

Number: TypeAlias = mpz | mpq
"""An exact rational number. `exact` makes every whole one an mpz."""


def exact(value: int | Fraction | Number) -> Number:
    """Return `value` as an mpz if it is whole, and as an mpq otherwise."""
    if isinstance(value, mpz):
        return value
    if isinstance(value, int):
        return mpz(value)
    if not isinstance(value, Fraction | mpq):
        raise KappaError(f"{value!r} is not exact: give an integer or a fraction")
    ratio = mpq(value)
    return ratio.numerator if ratio.denominator == 1 else ratio


def bit_size(value: Number) -> int:
    """Return the bits that the numerator and the denominator take together, less 1.

    The 1 is the length of the denominator 1, so a whole number has the same size in either type.
    """
    if isinstance(value, mpz):
        return int(value.bit_length())
    return int(value.numerator.bit_length() + value.denominator.bit_length() - 1)


def common_denominator(values: Iterable[Number]) -> mpz:
    """Return the least common multiple of the values' denominators."""
    return lcm(1, *(value.denominator for value in values if not isinstance(value, mpz)))


def to_flint(value: Number) -> fmpq:
    """Return the number as FLINT's rational type."""
    import flint

    return flint.fmpq(int(value.numerator), int(value.denominator))


def from_flint(value: fmpq) -> Number:
    """Return FLINT's rational as an mpz if it is whole, and as an mpq otherwise."""
    return exact(mpq(int(value.p), int(value.q)))


def to_polynomial(coefficients: Iterable[Number]) -> fmpq_poly:
    """Return the polynomial with these coefficients, x⁰ first."""
    import flint

    return flint.fmpq_poly([to_flint(coefficient) for coefficient in coefficients])


def from_polynomial(polynomial: fmpq_poly) -> tuple[Number, ...]:
    """Return the coefficients of a polynomial, x⁰ first."""
    return tuple(from_flint(coefficient) for coefficient in polynomial.coeffs())
