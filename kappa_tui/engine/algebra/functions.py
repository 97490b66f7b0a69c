"""The built-in functions that give a C-finite sequence only for special arguments.

Any function of periodic sequences is periodic, and a constant is periodic too. The terms must also
be numbers that the algebra can hold, so a logarithm or an exponential has to come out rational.
"""

from collections.abc import Callable
from functools import reduce

import gmpy2
from gmpy2 import mpq, mpz

from kappa_tui.engine.algebra import powers, residues, signs
from kappa_tui.engine.algebra.algebraic import Scalar, raised, rational, whole
from kappa_tui.engine.algebra.cfinite import CFiniteSequence, constant
from kappa_tui.engine.algebra.closure import of_periodic, product, termwise
from kappa_tui.engine.basics.errors import NotCFiniteError, UndefinedError
from kappa_tui.engine.basics.numbers import bit_size
from kappa_tui.engine.basics.work_budget import STEP, spend

Operation = Callable[..., CFiniteSequence]

_CHECKED_PRIME_BITS = 64
"""Up to this length, the Baillie–PSW test is known to pass no composite number."""


def _if_periodic(function: Callable[..., Scalar]) -> Operation:
    """Return the operation that applies `function` to periodic sequences, and refuses others."""

    def operation(*operands: CFiniteSequence) -> CFiniteSequence:
        if (result := of_periodic(function, *operands)) is None:
            raise NotCFiniteError
        return result

    return operation


def of_several(operation: Operation) -> Operation:
    """Extend an associative operation from two operands to any number."""
    return lambda *operands: reduce(operation, operands)


@_if_periodic
def exponential(exponent: Scalar) -> mpz:
    """Return e^x for x = 0. For any other algebraic x it is transcendental, by Lindemann."""
    if exponent != 0:
        raise NotCFiniteError("is not algebraic")
    return mpz(1)


@_if_periodic
def arctangent(value: Scalar) -> mpz:
    """Return arctan x for x = 0. For any other algebraic x it is transcendental too."""
    if value != 0:
        raise NotCFiniteError("is not algebraic")
    return mpz(0)


@_if_periodic
def logarithm(value: Scalar, base: Scalar | None = None) -> mpz:
    """Return the natural logarithm of 1, or the k for which an integer is base^k."""
    if value == 0 or base in (0, 1):
        raise UndefinedError("a logarithm of 0, or to the base 0 or 1, has no value")
    if value == 1:
        return mpz(0)
    if isinstance(value, mpz) and isinstance(base, mpz) and base > 1:
        spend(20 * bit_size(value))
        rest, exponent = gmpy2.remove(value, base)
        if rest == 1:
            return mpz(exponent)
    raise NotCFiniteError("is not a whole number")


@_if_periodic
def integer_square_root(value: Scalar) -> mpz:
    """Return the largest integer whose square is not above x."""
    if (number := rational(value)) < 0:
        raise UndefinedError("a negative number has no whole square root")
    spend(20 * bit_size(number))
    return gmpy2.isqrt(number.numerator // number.denominator)


@_if_periodic
def is_prime(value: Scalar) -> mpz:
    """Return 1 for a prime and 0 for any other integer, if it is short enough to be sure."""
    if (number := whole(value)).bit_length() > _CHECKED_PRIME_BITS:
        raise NotCFiniteError
    spend(10 * STEP)
    return mpz(number > 1 and gmpy2.is_bpsw_prp(number))


@_if_periodic
def least_common_multiple(*operands: Scalar) -> mpz:
    """Return the least common multiple of some integers."""
    integers = list(map(whole, operands))
    spend(100 * sum(map(bit_size, integers)))
    return gmpy2.lcm(*integers)


def tangent(half_turns: CFiniteSequence) -> CFiniteSequence:
    """Return tan(πx), which is undefined where the cosine is 0."""
    divide = _if_periodic(lambda top, bottom: top * raised(bottom, mpz(-1)))
    return divide(residues.sine(half_turns), residues.cosine(half_turns))


def root(radicand: CFiniteSequence, degree: CFiniteSequence) -> CFiniteSequence:
    """Return x^(1/k) for a fixed k. If k is odd, it is the real root: sign(x) · |x|^(1/k)."""
    if degree.constant is None:
        raise NotCFiniteError
    exponent = powers.quotient(constant(mpz(1), radicand.start), degree)
    if not isinstance(degree.constant, mpz) or degree.constant % 2 == 0:
        return powers.power(radicand, exponent)
    return product(signs.sign(radicand), powers.power(signs.absolute(radicand), exponent))


def cube_root(radicand: CFiniteSequence) -> CFiniteSequence:
    """Return the `root` of degree 3."""
    return root(radicand, constant(mpz(3), radicand.start))


def fractional_part(sequence: CFiniteSequence) -> CFiniteSequence:
    """Return x mod 1."""
    return residues.remainder(sequence, mpz(1))


def denominator(sequence: CFiniteSequence) -> CFiniteSequence:
    """Return the denominator in lowest terms. It is that of x mod 1, so it has the same period."""
    rest = fractional_part(sequence)
    return termwise(rest.annihilator, lambda value: mpq(value).denominator, rest)


def numerator(sequence: CFiniteSequence) -> CFiniteSequence:
    """Return the numerator in lowest terms, which is x times its denominator."""
    return product(sequence, denominator(sequence))
