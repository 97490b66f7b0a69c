"""Numbers as text, with all of their digits.

A long number is converted to decimal in pieces, so that threads can share the work, progress is
reported, and the work can be cancelled. Any other base takes a single call to GMP.
"""

from dataclasses import replace
from functools import partial

from gmpy2 import f_mod_2exp, mpz

from kappa_tui.engine.arithmetic.threads import divmod_unlocked, map_in_threads
from kappa_tui.engine.basics.limits import Size
from kappa_tui.engine.basics.numbers import Number, bit_size
from kappa_tui.engine.basics.progress import report

SPLIT_DIGITS = 300_000
"""An integer of up to this many decimal digits is converted by a single call to GMP."""
PIECE_DIGITS = 20_000
"""A longer integer is split until no piece has more digits than this. GMP converts each piece."""
_BYTES_PER_DIGIT = 6
"""The peak memory of a conversion, for each decimal digit.

The text takes two bytes, since it exists both in pieces and joined. The other four leave room
for the binary pieces, the powers of five and GMP's work space. The figure is empirical: the peak is
about 5 at 10^8 digits, and about 7 at 2·10^7, where memory that the allocator keeps weighs more.
"""
_STAGE = "converting to decimal"


def with_conversion_memory(size: Size, values: int = 1) -> Size:
    """Return `size`, with its memory raised to what converting `values` such numbers takes."""
    return replace(size, memory=max(size.memory, _BYTES_PER_DIGIT * values * size.digits))


def text_of(value: Number, base: int = 10) -> str:
    """Return every digit of `value`, as -8 or 3/4.

    >>> text_of(mpz(-255), 16)
    '-ff'
    """
    # A number has no more digits than bits, so this quick test passes only short numbers.
    # `_decimal` makes the test on digits for the others.
    if base == 10 and bit_size(value) < SPLIT_DIGITS:
        return str(value)
    parts = [value.numerator] if value.denominator == 1 else [value.numerator, value.denominator]
    return "/".join(_decimal(part) if base == 10 else part.digits(base) for part in parts)


def _decimal(value: mpz) -> str:
    """Convert by divide and conquer: split at a power of ten, and then split each half.

    Threads share the parts of each level.
    """
    length = value.num_digits()
    if length <= SPLIT_DIGITS:
        return str(value.digits())
    # There will be 2^depth pieces of `width` digits. `length` may be one too high, which only
    # adds a zero at the start. A split at 10^k needs only 5^k.
    depth = max((length // PIECE_DIGITS).bit_length(), 1)
    width = -(-length >> depth)
    powers_of_five = [mpz(5) ** width]
    for _ in range(depth - 1):
        report(_STAGE, 0)
        powers_of_five.append(powers_of_five[-1] ** 2)
    parts = [abs(value)]
    for level in range(depth):
        split = partial(
            _split_digits, digits=width << (depth - level - 1), power_of_five=powers_of_five.pop()
        )
        pairs, parts = map_in_threads(split, parts, bit_size(value)), []
        for pair in pairs:
            parts += pair
            report(_STAGE, (level + len(parts) / (2 << level)) / (depth + 1))
    texts = []
    for part in parts:
        texts.append(part.digits().zfill(width))
        report(_STAGE, (depth + len(texts) / len(parts)) / (depth + 1))
    return ("-" if value < 0 else "") + "".join(texts).lstrip("0")


def _split_digits(value: mpz, digits: int, power_of_five: mpz) -> tuple[mpz, mpz]:
    """Return the quotient and the remainder of `value` by 10^digits.

    `power_of_five` is 5^digits. Dividing by the other factor, 2^digits, is a mere shift.
    """
    high, rest = divmod_unlocked(value >> digits, power_of_five)
    return high, (rest << digits) | f_mod_2exp(value, digits)
