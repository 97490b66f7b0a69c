"""The values of a claim's sides, in the form in which they are shown. No comparison uses these."""

from flint import acb
from gmpy2 import gcd

from kappa_tui.engine.algebra.algebraic import Algebraic, Scalar
from kappa_tui.engine.arithmetic.summary import summarise
from kappa_tui.engine.basics.numbers import exact
from kappa_tui.engine.questions.proving.verdicts import Irrational, ShownValue
from kappa_tui.engine.sequences.residues import residue

_SHOWN_DIGITS = 7


def shown_value(value: Scalar | acb, modulus: int | None = None) -> ShownValue:
    """Round an irrational number, and summarise a rational one, or its residue if it has one."""
    if isinstance(value, Algebraic):
        value = value.ball(16 * _SHOWN_DIGITS)
    if isinstance(value, acb):
        return _rounded(value)
    if modulus is not None and gcd(value.denominator, modulus) == 1:
        return summarise(residue(value, modulus))
    return summarise(exact(value))


def _rounded(ball: acb) -> Irrational:
    if ball.contains(0):
        return Irrational("0", "")
    negligible = abs(ball) / 10**_SHOWN_DIGITS
    real, imaginary = (
        "" if abs(part) < negligible else part.str(_SHOWN_DIGITS, radius=False)
        for part in (ball.real, ball.imag)
    )
    return Irrational(real, imaginary)
