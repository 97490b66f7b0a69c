"""The ring with exact coefficients, as lists of gmpy2 numbers."""

from collections.abc import Sequence

from gmpy2 import mpq, mpz, pack, unpack

from kappa_tui.engine.numbers import Number, common_denominator, exact
from kappa_tui.engine.ring import Relation

Coefficients = list[Number]

_ZERO = mpz(0)


class ExactRing:
    grows = True

    def __init__(self, relation: Relation) -> None:
        self.relation = relation

    def element(self, coefficients: Sequence[Number]) -> Coefficients:
        return list(coefficients)

    def coefficients(self, element: Coefficients, count: int) -> Coefficients:
        return [*map(exact, element[:count]), *[_ZERO] * (count - len(element))]

    def multiply(self, left: Coefficients, right: Coefficients) -> Coefficients:
        if all(isinstance(value, mpz) for value in left + right):
            return packed_product(left, right)
        scale = common_denominator(left + right)
        whole = ([mpz(value * scale) for value in factor] for factor in (left, right))
        return [mpq(value, scale * scale) for value in packed_product(*whole)]

    def reduce(self, product: Coefficients) -> Coefficients:
        order, result = self.relation.order, list(product)
        while len(result) > order:
            if top := result.pop():
                _add_multiple(result, len(result) - order, top, self.relation.tail)
        return result

    def shift(self, element: Coefficients, direction: int) -> Coefficients:
        if direction > 0:
            return self.reduce([_ZERO, *element])
        result = element[1:] + [_ZERO] * (self.relation.order - len(element) + 1)
        _add_multiple(result, 0, element[0], self.relation.inverse)
        return result


def _add_multiple(
    target: Coefficients, start: int, value: Number, terms: Sequence[tuple[int, Number]]
) -> None:
    """Add value · x^start · Σ t x^k to `target`, sparing the multiplications by ±1."""
    for k, t in terms:
        if t == 1:
            target[start + k] += value
        elif t == -1:
            target[start + k] -= value
        else:
            target[start + k] += t * value


def packed_product(left: list[mpz], right: list[mpz]) -> list[mpz]:
    """Multiply two integer polynomials as one pair of integers (Kronecker substitution).

    >>> [int(c) for c in packed_product([mpz(1), mpz(-2)], [mpz(3), mpz(4)])]
    [3, -2, -8]
    """
    count = len(left) + len(right) - 1
    width = _widest(left) + _widest(right) + min(len(left), len(right)).bit_length() + 1
    packed = _pack(left, width)
    product = packed * (packed if right is left else _pack(right, width))
    # Half a slot added to each coefficient makes all of them positive, so none borrows.
    half = mpz(1) << (width - 1)
    return [slot - half for slot in unpack(product + pack([half] * count, width), width)]


def _widest(values: list[mpz]) -> int:
    return int(max(value.bit_length() for value in values))


def _pack(values: list[mpz], width: int) -> mpz:
    if min(values) >= 0:
        return pack(values, width)
    positive = pack([max(value, _ZERO) for value in values], width)
    return positive - pack([max(-value, _ZERO) for value in values], width)
