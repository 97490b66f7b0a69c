"""Polynomial products as products of long integers (Kronecker substitution).

A polynomial's value at 2^w holds its coefficients side by side, in slots of w bits. If every
coefficient of a product fits a slot, the product of two such values holds the product's
coefficients in the same way.
"""

from collections.abc import Sequence

from gmpy2 import mpz, pack, unpack

from kappa_tui.engine.arithmetic.threads import map_in_threads, multiply_unlocked

_ZERO = mpz(0)


def max_bit_length(values: Sequence[mpz]) -> int:
    """Return the bits of the longest of these integers."""
    return int(max(map(mpz.bit_length, values)))


def _packed(values: list[mpz], width: int) -> mpz:
    """Return the polynomial's value at 2^width."""
    if min(values) >= 0:
        return pack(values, width)
    positive = pack([max(value, _ZERO) for value in values], width)
    return positive - pack([max(-value, _ZERO) for value in values], width)


def _unpacked(packed: mpz, width: int, count: int) -> list[mpz]:
    """Undo `_packed`, for coefficients that leave the top bit of their slots free."""
    slots: list[mpz] = unpack(abs(packed), width) if packed < 0 else unpack(packed, width)
    slots += [_ZERO] * (count - len(slots))
    # A negative coefficient has borrowed from the next slot, which shows as a set top bit.
    if max_bit_length(slots) == width:
        full = mpz(1) << width
        for k in range(count - 1):
            if slots[k].bit_length() >= width:
                slots[k] -= full
                slots[k + 1] += 1
    return [-slot for slot in slots] if packed < 0 else slots


def _slot_width(left: list[mpz], right: list[mpz]) -> int:
    """Return enough bits for any coefficient of the product, and one more for its sign.

    A coefficient is a sum of products of two, with at most as many as the shorter list has entries.
    """
    return (
        max_bit_length(left) + max_bit_length(right) + min(len(left), len(right)).bit_length() + 1
    )


def packed_product(left: list[mpz], right: list[mpz]) -> list[mpz]:
    """Multiply two integer polynomials as one pair of integers.

    >>> [int(c) for c in packed_product([mpz(1), mpz(-2)], [mpz(3), mpz(4)])]
    [3, -2, -8]
    """
    width = _slot_width(left, right)
    packed = _packed(left, width)
    product = packed * (packed if right is left else _packed(right, width))
    return _unpacked(product, width, len(left) + len(right) - 1)


def split_product(left: list[mpz], right: list[mpz]) -> list[mpz]:
    """Multiply two integer polynomials as two integer products of half the size, in two threads.

    At the points ±2^(w/2), the slots of the product overlap. But the sum of the two values has only
    the even coefficients, and their difference only the odd ones, each in slots of the full width
    w. This is Harvey's multipoint Kronecker substitution.
    """
    half = (_slot_width(left, right) + 1) // 2

    def at_both_signs(values: list[mpz]) -> tuple[mpz, mpz]:
        even, odd = (
            _packed(values[::2], 2 * half),
            _packed(values[1::2] or [_ZERO], 2 * half) << half,
        )
        return even + odd, even - odd

    firsts = at_both_signs(left)
    pairs = list(zip(firsts, firsts if right is left else at_both_signs(right), strict=True))
    plus, minus = map_in_threads(lambda pair: multiply_unlocked(*pair), pairs, 2 * half * len(left))
    del firsts, pairs
    product = [_ZERO] * (len(left) + len(right) - 1)
    plus += minus
    plus >>= 1
    product[::2] = _unpacked(plus, 2 * half, (len(product) + 1) // 2)
    plus -= minus
    del minus
    if len(product) > 1:
        product[1::2] = _unpacked(plus >> half, 2 * half, len(product) // 2)
    return product
