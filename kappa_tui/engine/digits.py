"""Long numbers as text, converted in pieces so that the work reports progress and can stop."""

from collections.abc import Iterator

from gmpy2 import mpz

from kappa_tui.engine.limits import Size
from kappa_tui.engine.numbers import Number, bit_size
from kappa_tui.engine.progress import report

_PIECE_DIGITS = 500_000


def with_text(size: Size, values: int = 1) -> Size:
    """Allow for converting `values` numbers too: each text twice, and GMP's work space."""
    return Size(size.bits, max(size.memory, 6 * values * size.digits))


def text_of(value: Number, base: int = 10) -> str:
    """Return every digit of `value`, as -8 or 3/4.

    >>> text_of(mpz(-255), 16)
    '-ff'
    """
    if base == 10 and bit_size(value) < _PIECE_DIGITS:
        return str(value)
    parts = [value.numerator] if value.denominator == 1 else [value.numerator, value.denominator]
    return "/".join(_decimal(part) if base == 10 else part.digits(base) for part in parts)


def _decimal(value: mpz) -> str:
    length = value.num_digits()
    if length <= 2 * _PIECE_DIGITS:
        return str(value.digits())
    depth = (length // _PIECE_DIGITS).bit_length()
    width = -(-length >> depth)
    powers = [mpz(10) ** width]
    for _ in range(depth - 1):
        report("converting to decimal", 0)
        powers.append(powers[-1] ** 2)
    done = 0.0

    def pieces(part: mpz, level: int) -> Iterator[str]:
        nonlocal done
        report("converting to decimal", done)
        # Every level of the tree costs about the same, and the leaves about as much as three.
        done += 2.0 ** (level - depth) * (1 if level else 3) / (depth + 3)
        if level == 0:
            yield part.digits().zfill(width)
        else:
            for half in divmod(part, powers[level - 1]):
                yield from pieces(half, level - 1)

    return ("-" if value < 0 else "") + "".join(pieces(abs(value), depth)).lstrip("0")
