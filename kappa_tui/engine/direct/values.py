"""The values of direct evaluation, and each operation on them by its definition.

A rational value is exact. Any other is a complex ball: a midpoint and a radius, which are certified
to enclose it. Balls have the working precision of the caller.

An operation that has no value, such as 1/0, raises `UndefinedError`. One that a ball is too wide to
decide, such as the floor of a ball around 2, raises `ImpreciseError`.
"""

from typing import TypeAlias

import gmpy2
from flint import acb, arb, ctx
from gmpy2 import mpq, mpz

from kappa_tui.engine.basics.errors import UndefinedError
from kappa_tui.engine.basics.numbers import Number, bit_size, exact, to_flint
from kappa_tui.engine.direct.budget import BITS_PER_STEP, Budget, ImpreciseError, OutOfReachError

Value: TypeAlias = Number | acb

PRECISION = 256
"""The bits of a ball, unless the caller needs more."""

_HALF = mpq(1, 2)


def ball(value: Value) -> acb:
    """Return a ball that encloses the value."""
    return value if isinstance(value, acb) else acb(to_flint(value))


def is_rational(value: Value) -> bool:
    """Tell an exact value from a ball."""
    return not isinstance(value, acb)


def size(value: Value) -> int:
    """Return the bits that the value takes."""
    return ctx.prec if isinstance(value, acb) else bit_size(value)


def may_be_equal(left: Value, right: Value) -> bool:
    """Tell whether two values are equal or, if one is a ball, cannot be told apart."""
    if isinstance(left, acb) or isinstance(right, acb):
        return bool(ball(left).overlaps(ball(right)))
    return bool(left == right)


def _undecided(value: acb, message: str) -> ImpreciseError:
    """Return the error for a ball that decides nothing, with whether it is narrow already."""
    return ImpreciseError(message, is_narrow=bool(value.rad() < arb(2) ** (-3 * ctx.prec // 4)))


def is_zero(value: Value) -> bool:
    """Tell whether the value is 0."""
    if not isinstance(value, acb):
        return bool(value == 0)
    if value.contains(0) and not value.is_zero():
        raise _undecided(value, "a number is too near 0 to tell whether it is 0")
    return bool(value.is_zero())


def whole(value: Value) -> mpz:
    """Return the value, which has to be an integer."""
    if isinstance(value, acb) and value.contains_integer():
        if value.is_exact():
            return floor(value)
        raise _undecided(value, "a number is too near an integer to tell whether it is one")
    if isinstance(value, acb) or value.denominator != 1:
        raise UndefinedError("a whole number is needed")
    return mpz(value)


def add(left: Value, right: Value) -> Value:
    """Return left + right."""
    if isinstance(left, acb) or isinstance(right, acb):
        return ball(left) + ball(right)
    return exact(left + right)


def subtract(left: Value, right: Value) -> Value:
    """Return left − right."""
    return add(left, -right)


def multiply(left: Value, right: Value) -> Value:
    """Return left · right."""
    if isinstance(left, acb) or isinstance(right, acb):
        return ball(left) * ball(right)
    return exact(left * right)


def divide(top: Value, bottom: Value) -> Value:
    """Return top / bottom."""
    if is_zero(bottom):
        raise UndefinedError("it divides by zero")
    if isinstance(top, acb) or isinstance(bottom, acb):
        return ball(top) / ball(bottom)
    return exact(mpq(top) / bottom)


def power(base: Value, exponent: Value, budget: Budget) -> Value:
    """Return the principal value of base^exponent, with 0^0 = 1."""
    if isinstance(exponent, mpz) and exponent >= 0:
        return _natural_power(base, exponent, budget)
    if is_zero(base):
        if sign(exponent) < 0:
            raise UndefinedError("it divides by zero")
        return mpz(1) if is_zero(exponent) else mpz(0)
    if isinstance(exponent, mpz):
        return divide(mpz(1), _natural_power(base, -exponent, budget))
    if not isinstance(base, acb) and not isinstance(exponent, acb):
        budget.spend_on_slow(bit_size(base) // 16)
        root = rational_root(base, int(exponent.denominator))
        if root is not None:
            return power(root, exponent.numerator, budget)
    budget.spend_on_slow(3 * ctx.prec)
    return ball(base) ** ball(exponent)


def _natural_power(base: Value, exponent: mpz, budget: Budget) -> Value:
    if exponent == 0:
        return mpz(1)
    if isinstance(base, acb):
        budget.spend(exponent.bit_length() * (1 + ctx.prec // BITS_PER_STEP))
        return base ** int(exponent)
    if base in (-1, 0, 1):
        return base if exponent % 2 else base * base
    budget.spend_on_bits(bit_size(base) * int(exponent))
    return base**exponent


def rational_root(value: Number, degree: int) -> Number | None:
    """Return the root of that degree of a positive value, if the root is rational."""
    if value < 0 or degree > bit_size(value):
        return mpz(1) if value == 1 else None
    top, top_is_exact = gmpy2.iroot(value.numerator, degree)
    bottom, bottom_is_exact = gmpy2.iroot(value.denominator, degree)
    return exact(mpq(top, bottom)) if top_is_exact and bottom_is_exact else None


def _real(value: acb) -> arb:
    if not value.imag.contains(0):
        raise OutOfReachError("a number is not real")
    if not value.imag.is_zero():
        raise _undecided(value, "a number is not known to be real")
    return value.real


def sign(value: Value) -> int:
    """Return −1, 0 or 1, as a real value is negative, zero or positive."""
    if is_zero(value):
        return 0
    real = _real(value) if isinstance(value, acb) else value
    return 1 if real > 0 else -1


def absolute(value: Value) -> Value:
    """Return |value|."""
    return acb(abs(value)) if isinstance(value, acb) else abs(value)


def maximum(left: Value, right: Value) -> Value:
    """Return the larger of two real values."""
    return left if sign(subtract(left, right)) >= 0 else right


def minimum(left: Value, right: Value) -> Value:
    """Return the smaller of two real values."""
    return left if sign(subtract(left, right)) <= 0 else right


def floor(value: Value) -> mpz:
    """Return the largest integer that is not above the value."""
    if not isinstance(value, acb):
        return value.numerator // value.denominator
    real = _real(value)
    integer = real.floor().unique_fmpz() if abs(real) < arb(2) ** ctx.prec else None
    if integer is None:
        raise _undecided(value, "a number is too near an integer to round it")
    return mpz(int(integer))


def ceiling(value: Value) -> mpz:
    """Return the smallest integer that is not below the value."""
    return -floor(-value)


def truncate(value: Value) -> mpz:
    """Round towards 0."""
    return sign(value) * floor(absolute(value))


def round_half_up(value: Value) -> mpz:
    """Return the nearest integer, or the larger of two."""
    return floor(add(value, _HALF))


def round_half_away(value: Value) -> mpz:
    """Return the nearest integer, or that of two which is further from 0."""
    return sign(value) * round_half_up(absolute(value))


def round_half_even(value: Value) -> mpz:
    """Return the nearest integer, or the even one of two."""
    above = round_half_up(value)
    below = -round_half_up(-value)
    return above if above % 2 == 0 else below


def floor_quotient(top: Value, bottom: Value) -> mpz:
    """Divide, and round down."""
    return floor(divide(top, bottom))


def truncated_quotient(top: Value, bottom: Value) -> mpz:
    """Divide, and round towards 0."""
    return truncate(divide(top, bottom))


def modulo(value: Value, modulus: Value) -> Value:
    """Return the remainder that has the sign of the modulus."""
    return subtract(value, multiply(modulus, floor_quotient(value, modulus)))


def truncated_remainder(value: Value, modulus: Value) -> Value:
    """Return the remainder that has the sign of the value."""
    return subtract(value, multiply(modulus, truncated_quotient(value, modulus)))


def factorial(value: Value, budget: Budget) -> mpz:
    """Return 1·2·…·value."""
    count = whole(value)
    if count < 0:
        raise UndefinedError("a negative number has no factorial")
    budget.spend_on_bits(int(count) * count.bit_length())
    return gmpy2.fac(count)


def binomial(top: Value, count: Value, budget: Budget) -> Value:
    """Return x(x − 1)…(x − k + 1)/k! for x = top and k = count, or 0 for a negative k.

    So a negative x is allowed, as in PARI/GP:

    >>> binomial(mpz(-2), mpz(3), Budget(100))
    mpz(-4)
    """
    factors = whole(count)
    if factors < 0:
        return mpz(0)
    if isinstance(top, mpz):
        return _whole_binomial(top, factors, budget)
    budget.spend(2 * int(factors))
    product: Value = mpz(1)
    for j in range(factors):
        budget.spend_on_bits(size(product))
        product = divide(multiply(product, subtract(top, mpz(j))), mpz(j + 1))
    return product


def _whole_binomial(top: mpz, count: mpz, budget: Budget) -> mpz:
    if top < 0:  # Negating each factor gives those of a positive top, in reverse.
        unsigned = _whole_binomial(count - top - 1, count, budget)
        return -unsigned if count % 2 else unsigned
    if count > top:
        return mpz(0)
    fewer = min(count, top - count)
    if fewer == 0:
        return mpz(1)
    # The result is at most (e · top / fewer)^fewer.
    budget.spend_on_slow(int(fewer) * ((top // fewer).bit_length() + 2) // 4)
    return gmpy2.comb(top, fewer)


def cosine(angle: Value, budget: Budget) -> acb:
    """Return the cosine of an angle in radians."""
    budget.spend_on_slow(ctx.prec)
    return ball(angle).cos()


def sine(angle: Value, budget: Budget) -> acb:
    """Return the sine of an angle in radians."""
    budget.spend_on_slow(ctx.prec)
    return ball(angle).sin()
