"""A number of any size as its sign, its length, and its leading and trailing digits."""

from dataclasses import dataclass

import gmpy2
from gmpy2 import mpz

from kappa_tui.engine.basics.numbers import Number, bit_size

END_DIGITS = 18
"""How many leading digits, and how many trailing digits, a summary has."""
END_MODULUS = 10**END_DIGITS
"""The modulus whose residues are the trailing digits."""
KEPT_BITS = 512
"""A summary keeps the number itself if it has no more bits than this."""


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
    """Whether the number is known to be an integer."""
    value: Number | None = None
    """The number itself, if it has at most KEPT_BITS bits."""
    approximation: tuple[str, int] | None = None
    """Rounded digits and their exponent, where `leading` could not be certified."""
    powers: tuple[tuple[mpz, "Summary"], ...] | None = None
    """For a term of a product rule, the bases and exponents of its absolute value."""

    @property
    def certified(self) -> bool:
        """Whether the sign, the size and the leading digits are all known."""
        return self.leading is not None

    @property
    def digits(self) -> int | None:
        """The number of digits of an integer."""
        return self.exponent + 1 if self.integer and self.exponent is not None else None


ZERO = Summary(0, 0, "0", "0", True, mpz(0))
"""The summary of 0."""


def summarise(value: Number) -> Summary:
    """Summarise an exact number, without converting all of a long one to decimal.

    >>> summary = summarise(-mpz(7) ** 1000)
    >>> summary.sign, summary.digits, summary.leading, summary.trailing
    (-1, 846, '125325663996571831', '141207731280600001')
    """
    magnitude, sign = abs(value), gmpy2.sign(value)
    kept = value if bit_size(value) <= KEPT_BITS else None
    integer = isinstance(value, mpz)
    # About 1,200 digits are converted in microseconds, so they need no logarithms.
    if integer and magnitude.bit_length() <= 8 * KEPT_BITS:
        text = magnitude.digits()
        return Summary(sign, len(text) - 1, text[:END_DIGITS], text[-END_DIGITS:], True, kept)
    # Imported here because it loads FLINT, which a short term does not need.
    from kappa_tui.engine.arithmetic.leading_digits import leading_digits_of

    exponent, leading = leading_digits_of(magnitude, END_DIGITS)
    return Summary(
        sign, exponent, leading, last_digits(magnitude) if integer else None, integer, kept
    )


def summarise_scaled(value: Number, shift: int) -> Summary:
    """Return the sign, the exponent and the leading digits of value·10^shift, for a value ≠ 0."""
    unscaled = summarise(value)
    leading = (unscaled.leading or "").ljust(END_DIGITS, "0")
    return Summary(unscaled.sign, (unscaled.exponent or 0) + int(shift), leading, None, False)


def digit_count(value: Number) -> int:
    """Count the digits of an integer, or those above and below a fraction's bar."""
    parts = [value.numerator] if value.denominator == 1 else [value.numerator, value.denominator]
    return sum(summarise(part).digits or 0 for part in parts)


def last_digits(value: mpz) -> str:
    """Return `value` modulo 10^18 as 18 digits, with any zeros at the start."""
    return f"{int(value % END_MODULUS):0{END_DIGITS}d}"
