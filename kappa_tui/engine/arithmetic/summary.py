"""A number of any size as its sign, its length and its two ends."""

from dataclasses import dataclass

from flint import arb, ctx
from gmpy2 import mpz

from kappa_tui.engine.basics.numbers import Number, bit_size

END_DIGITS = 18
END_MODULUS = 10**END_DIGITS
_KEPT_BITS = 512


@dataclass(frozen=True)
class Summary:
    """What is known of a number. A field that is not None is exact or certified."""

    sign: int | None
    """−1, 0 or 1."""
    exponent: int | None
    """The e with 10^e ≤ |value| < 10^(e+1); 0 for zero."""
    leading: str | None
    """The first 18 significant digits, cut and not rounded, or all of a shorter integer."""
    trailing: str | None
    """The last 18 digits of an integer, or all of a shorter one."""
    integer: bool
    """Whether the number is known to be whole."""
    value: Number | None = None
    """The number itself, if it is short."""
    approximation: tuple[str, int] | None = None
    """Rounded digits and their exponent, where `leading` could not be certified."""
    powers: tuple[tuple[mpz, "Summary"], ...] | None = None
    """For a term of a product rule, the bases and exponents whose product is its size."""

    @property
    def certified(self) -> bool:
        """Whether the sign, the size and the leading digits are all known."""
        return self.leading is not None

    @property
    def digits(self) -> int | None:
        """The number of digits of an integer."""
        return self.exponent + 1 if self.integer and self.exponent is not None else None


ZERO = Summary(0, 0, "0", "0", True, mpz(0))


def summarise(value: Number) -> Summary:
    """Summarise an exact number, without converting all of a long one to decimal.

    >>> summary = summarise(-mpz(7) ** 1000)
    >>> summary.sign, summary.digits, summary.leading, summary.trailing
    (-1, 846, '125325663996571831', '141207731280600001')
    """
    size, sign = abs(value), (value > 0) - (value < 0)
    kept = value if bit_size(value) <= _KEPT_BITS else None
    integer = isinstance(value, mpz)
    if integer and size.bit_length() <= 8 * _KEPT_BITS:
        text = size.digits()
        return Summary(sign, len(text) - 1, text[:END_DIGITS], text[-END_DIGITS:], True, kept)
    exponent, leading = _front(_enclosure(size)) or _exact_front(size)
    return Summary(sign, exponent, leading, last_digits(size) if integer else None, integer, kept)


def summarise_ball(ball: arb, residue: mpz | None = None, *, integer: bool = False) -> Summary:
    """Summarise a number from a ball around it and, if it is whole, its residue modulo 10^18."""
    if ball.is_zero():
        return ZERO
    if integer and abs(ball) < 2**_KEPT_BITS and (whole := ball.unique_fmpz()) is not None:
        return summarise(mpz(int(whole)))
    if not (ball > 0 or ball < 0):
        return Summary(None, None, None, None, integer)
    sign = 1 if ball > 0 else -1
    size = ball if sign > 0 else ball.neg(exact=True)
    trailing = last_digits(sign * residue) if residue is not None and size >= END_MODULUS else None
    if front := _front(size):
        return Summary(sign, *front, trailing, integer)
    return Summary(sign, None, None, trailing, integer, approximation=_approximate(size))


def shifted_front(value: Number, shift: int) -> Summary:
    """Return the sign, the exponent and the first digits of value·10^shift."""
    found = summarise(value)
    leading = (found.leading or "").ljust(END_DIGITS, "0")
    return Summary(found.sign, (found.exponent or 0) + int(shift), leading, None, False)


def digit_count(value: Number) -> int:
    """Count the digits of an integer, or those above and below a fraction's bar."""
    parts = [value.numerator] + [value.denominator] * (value.denominator > 1)
    return sum(summarise(part).digits or 0 for part in parts)


def last_digits(value: mpz) -> str:
    return f"{int(value % END_MODULUS):0{END_DIGITS}d}"


def _enclosure(size: Number) -> arb:
    """Return a ball around a positive number, from the top bits alone."""

    def top(whole: mpz) -> arb:
        shift = max(whole.bit_length() - 160, 0)
        return arb(int(whole >> shift), 1 if shift else 0) * arb(2) ** shift

    with ctx.workprec(192):
        return top(size.numerator) / top(size.denominator)


def _scaled(size: arb, digits: int) -> tuple[int, arb]:
    """Return a likely exponent, and the ball scaled to have `digits` digits before the point."""
    _, binary_exponent = size.mid().man_exp()
    with ctx.workprec(binary_exponent.bit_length() + 192):
        logarithm = size.log() / arb.const_log10()
        exponent = logarithm.mid().floor().fmpz()
        rest = logarithm - exponent + (digits - 1)
    with ctx.workprec(160):
        return int(exponent), (rest * arb.const_log10()).exp()


def _front(size: arb) -> tuple[int, str] | None:
    """Return the exponent and the leading digits, if every number in the ball has the same."""
    exponent, scaled = _scaled(size, END_DIGITS)
    with ctx.workprec(160):
        leading = scaled.floor().unique_fmpz()
    if leading is None or not END_MODULUS // 10 <= leading < END_MODULUS:
        return None
    return exponent, str(leading)


def _exact_front(size: Number) -> tuple[int, str]:
    """Divide exactly, for a number so near a digit boundary that no ball decides."""
    top, bottom = size.numerator, size.denominator
    shift = top.num_digits() - bottom.num_digits() - END_DIGITS - 2
    scale = mpz(10) ** abs(shift)
    text = (top // (bottom * scale) if shift > 0 else top * scale // bottom).digits()
    return len(text) - 1 + shift, text[:END_DIGITS]


def _approximate(size: arb, digits: int = 6) -> tuple[str, int] | None:
    if size.rel_accuracy_bits() < 4 * digits:
        return None
    exponent, scaled = _scaled(size, digits)
    text = str(round(float(scaled.mid())))
    return text[:digits], exponent + len(text) - digits
