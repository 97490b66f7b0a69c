"""Rounded decimals from balls, which are FLINT's midpoints with error bounds."""

from flint import acb, arb, ctx
from gmpy2 import mpz

from kappa_tui.engine.arithmetic.rounded import RoundedComplex


def places_for(value: acb, digits: int) -> int:
    """Return `digits`, and more for a number so small that its first places are zeros."""
    if not abs(value) > 0:
        return digits
    # 2.302585 is the natural logarithm of 10.
    return digits + max(0, int(-float(abs(value).mid().log()) / 2.302585))


def rounded_real(value: arb, places: int) -> str:
    """Round a ball to `places` decimal places, with an error of less than one unit in the last.

    Rounding the midpoint costs at most half of that unit, and the radius must be below a quarter.
    Otherwise this raises ArithmeticError. `places` must be at least 1.

    >>> rounded_real(arb(-2) / 3, 4)
    '-0.6667'
    """
    # A decimal place takes under 4 bits, and 16 more keep rounding errors negligible.
    with ctx.workprec(max(ctx.prec, value.bits()) + 4 * places + 16):
        scaled = value * arb(10) ** places
        if not scaled.rad() < 0.25:
            raise ArithmeticError("the ball is too wide for these places")
        whole = mpz(int((scaled.mid() + 0.5).floor().mid().fmpz()))
    text = abs(whole).digits().zfill(places + 1)
    return f"{'-' if whole < 0 else ''}{text[:-places]}.{text[-places:]}"


def rounded_complex(value: acb, digits: int) -> RoundedComplex:
    """Round both parts of a ball to `digits` places, or to more if the number is small."""
    places = places_for(value, digits)
    imag = "0" if value.imag.is_zero() else rounded_real(value.imag, places)
    return RoundedComplex(rounded_real(value.real, places), imag)
