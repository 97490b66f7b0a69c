"""Direct evaluation of the elementary functions, and of those from number theory.

Each takes the budget that pays for it. A rational result is exact where that is easy to see, as
for log₂ 8 and the cube root of 27, and is otherwise a ball like any other.
"""

import gmpy2
from flint import acb, ctx, fmpz
from gmpy2 import mpq, mpz

from kappa_tui.engine.basics.errors import UndefinedError
from kappa_tui.engine.basics.numbers import Number, bit_size, exact
from kappa_tui.engine.direct import values
from kappa_tui.engine.direct.budget import Budget, OutOfReachError, ProbablePrimeError
from kappa_tui.engine.direct.values import Value

_CHECKED_PRIME_BITS = 64
"""Up to this length, the Baillie–PSW test is known to pass no composite number."""
_SMALL_PRIMES = gmpy2.primorial(1000)
_LONGEST_EXACT_BASE = 256
"""A logarithm is tried for an exact value if its base has at most this many bits."""


def _enclosed(argument: Value, budget: Budget) -> acb:
    """Pay for one transcendental function, and return its argument as a ball."""
    budget.spend_on_slow(ctx.prec)
    return values.ball(argument)


def exponential(exponent: Value, budget: Budget) -> Value:
    """Return e^exponent."""
    return mpz(1) if exponent == 0 else _enclosed(exponent, budget).exp()


def logarithm(value: Value, base: Value | None = None, *, budget: Budget) -> Value:
    """Return the principal logarithm, which is the natural one unless a base is given.

    >>> logarithm(mpq(1, 8), mpz(4), budget=Budget(100))
    mpq(-3,2)
    """
    if values.is_zero(value):
        raise UndefinedError("0 has no logarithm")
    if base is None:
        return mpz(0) if value == 1 else _enclosed(value, budget).log()
    if not isinstance(value, acb) and not isinstance(base, acb):
        rational = _rational_logarithm(value, base, budget)
        if rational is not None:
            return rational
    return values.divide(logarithm(value, budget=budget), logarithm(base, budget=budget))


def _rational_logarithm(value: Number, base: Number, budget: Budget) -> Number | None:
    """Return the logarithm if both numbers are whole powers of one rational number.

    Write the base as r^q, where r is no power of another rational number. The logarithm is rational
    just if the value is some r^p, and it is then p/q.
    """
    if value <= 0 or base <= 0 or base == 1 or bit_size(base) > _LONGEST_EXACT_BASE:
        return None
    budget.spend(bit_size(base))
    budget.spend_on_slow(bit_size(value) // 4)
    degree, root = next(
        (degree, root)
        for degree in range(bit_size(base), 0, -1)
        if (root := values.rational_root(base, degree)) is not None
    )
    # Of the two parts of r, the larger is not 1, so the times that it divides the value give |p|.
    factor = max(root.numerator, root.denominator)
    is_rising = (value > 1) == (root > 1)
    _, times = gmpy2.remove(max(value.numerator, value.denominator), factor)
    exponent = times if is_rising else -times
    return exact(mpq(exponent, degree)) if mpq(root) ** exponent == value else None


def tangent(angle: Value, budget: Budget) -> Value:
    """Return the tangent of an angle in radians."""
    if angle == 0:
        return mpz(0)
    return values.divide(values.sine(angle, budget), values.cosine(angle, budget))


def arctangent(value: Value, budget: Budget) -> Value:
    """Return the principal angle that has this tangent."""
    if values.is_zero(values.add(values.multiply(value, value), mpz(1))):
        raise UndefinedError("i and −i are the tangents of no angle")
    return mpz(0) if value == 0 else _enclosed(value, budget).atan()


def root(value: Value, degree: Value, budget: Budget) -> Value:
    """Return the real root if the degree is odd and the value negative, or else the principal one.

    >>> root(mpz(-27), mpz(3), Budget(100))
    mpz(-3)
    """
    exponent = values.divide(mpz(1), degree)
    if _may_be_negative(value) and _is_odd(degree) and values.sign(value) < 0:
        return -values.power(-value, exponent, budget)
    return values.power(value, exponent, budget)


def _may_be_negative(value: Value) -> bool:
    if isinstance(value, acb):
        return bool(value.imag.contains(0) and not value.real >= 0)
    return bool(value < 0)


def _is_odd(value: Value) -> bool:
    """Tell an odd integer. A ball that is merely around an integer raises `ImpreciseError`."""
    try:
        return bool(values.whole(value) % 2 == 1)
    except UndefinedError:
        return False


def cube_root(value: Value, budget: Budget) -> Value:
    """Return the `root` of degree 3."""
    return root(value, mpz(3), budget)


def integer_square_root(value: Value, budget: Budget) -> mpz:
    """Return the largest integer whose square is not above the value."""
    below = values.floor(value)
    if below < 0:
        raise UndefinedError("a negative number has no whole square root")
    budget.spend_on_slow(below.bit_length() // 16)
    return gmpy2.isqrt(below)


def fractional_part(value: Value) -> Value:
    """Return value − floor(value), which is never negative."""
    return values.modulo(value, mpz(1))


def _fraction(value: Value) -> Number:
    if isinstance(value, acb):
        raise OutOfReachError("a ball cannot show that a number is a fraction")
    return value


def numerator(value: Value) -> mpz:
    """Return the numerator in lowest terms, which has the sign of the value."""
    return _fraction(value).numerator


def denominator(value: Value) -> mpz:
    """Return the denominator in lowest terms."""
    return _fraction(value).denominator


def _integers(operands: tuple[Value, ...], budget: Budget) -> list[mpz]:
    """Pay for Euclid's algorithm, whose time depends on all but the longest of the integers."""
    integers = list(map(values.whole, operands))
    lengths = [each.bit_length() for each in integers]
    budget.spend_on_slow((sum(lengths) - max(lengths)) // 4)
    return integers


def greatest_common_divisor(*operands: Value, budget: Budget) -> mpz:
    """Return the greatest common divisor of some integers."""
    return gmpy2.gcd(*_integers(operands, budget))


def least_common_multiple(*operands: Value, budget: Budget) -> mpz:
    """Return the least common multiple of some integers, which is never negative."""
    return gmpy2.lcm(*_integers(operands, budget))


def is_prime(value: Value, budget: Budget) -> mpz:
    """Return 1 if an integer is proved to be prime, and 0 if it is proved not to be.

    A number that fails the Baillie–PSW test is composite. A long one that passes is only probably
    prime, so FLINT has to prove it, in a time that grows like the fourth power of its length.
    """
    number = values.whole(value)
    bits = number.bit_length()
    if number < 2:
        return mpz(0)
    if bits <= _CHECKED_PRIME_BITS:
        return mpz(gmpy2.is_bpsw_prp(number))
    if gmpy2.gcd(number, _SMALL_PRIMES) != 1:
        return mpz(0)
    budget.spend(bits**3 // 4_000_000 + bits**2 // 2_000)
    if not gmpy2.is_bpsw_prp(number):
        return mpz(0)
    try:
        budget.spend(bits**4 // 400_000)
    except OutOfReachError:
        raise ProbablePrimeError("a number is probably prime, but too long to prove it") from None
    return mpz(fmpz(int(number)).is_prime())
