"""The summary of a number that is known only by a ball around it, and perhaps by a residue.

A ball is a midpoint with an error bound. A digit is certified if every number in the ball has it.
"""

from flint import arb
from gmpy2 import mpq, mpz

from kappa_tui.engine.arithmetic.leading_digits import approximate_digits, certified_digits
from kappa_tui.engine.arithmetic.rounded import RationalInterval
from kappa_tui.engine.arithmetic.summary import (
    END_DIGITS,
    END_MODULUS,
    KEPT_BITS,
    ZERO,
    Summary,
    last_digits,
    summarise,
)
from kappa_tui.engine.basics.numbers import exact


def summarise_ball(ball: arb, residue: mpz | None = None, *, integer: bool = False) -> Summary:
    """Summarise the number in `ball`. Whatever the ball is too wide to certify is left as None.

    `integer` says that the number is known to be an integer. Its `residue` modulo 10^18, if given,
    supplies the trailing digits.
    """
    if ball.is_zero():
        return ZERO
    if integer and abs(ball) < 2**KEPT_BITS and (whole := ball.unique_fmpz()) is not None:
        return summarise(mpz(int(whole)))
    if not (ball > 0 or ball < 0):
        return Summary(None, None, None, None, integer)
    sign = 1 if ball > 0 else -1
    magnitude = ball if sign > 0 else ball.neg(exact=True)
    # The digits are those of the magnitude, hence the sign. Below 10^18, some of the residue's 18
    # digits would be zeros that the number does not have.
    trailing = (
        last_digits(sign * residue) if residue is not None and magnitude >= END_MODULUS else None
    )
    if certified := certified_digits(magnitude, END_DIGITS):
        exponent, leading = certified
        return Summary(sign, exponent, leading, trailing, integer)
    return Summary(sign, None, None, trailing, integer, approximation=approximate_digits(magnitude))


def interval_of(ball: arb) -> RationalInterval:
    """Return the two ends of a ball exactly."""
    middle, radius = (
        mpz(int(m)) * mpq(2) ** int(e) for m, e in (ball.mid().man_exp(), ball.rad().man_exp())
    )
    return RationalInterval(exact(middle - radius), exact(middle + radius))
