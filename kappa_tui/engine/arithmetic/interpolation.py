"""Squaring a polynomial with a few long coefficients by 2N − 1 integer squarings (Toom–Cook).

The square of a polynomial with N coefficients has 2N − 1 coefficients, so its values at that many
points determine it. At small integer points, evaluating and interpolating take only sums and
small multiples.
"""

from collections.abc import Sequence
from functools import lru_cache

from gmpy2 import divexact, mpz, xmpz

from kappa_tui.engine.arithmetic.packing import max_bit_length
from kappa_tui.engine.arithmetic.threads import map_in_threads, multiply_unlocked

MatrixRow = tuple[list[int], int]
"""Integer weights, and what their sum is divided by."""


def combination(weights: Sequence[int], values: Sequence[mpz]) -> mpz:
    """Return Σ weight·value. The sum is kept in place, which saves a copy for each term."""
    total = xmpz(0)
    for weight, value in zip(weights, values, strict=True):
        if weight:
            total += value if weight == 1 else weight * value
    return total.make_mpz()


def interpolated_square(values: list[mpz]) -> list[mpz]:
    """Square a polynomial's values at 0, ±1, ±2, …, and recover the coefficients from them.

    >>> [int(c) for c in interpolated_square([mpz(3), mpz(-1), mpz(2)])]
    [9, -6, 13, -4, 4]
    """
    count = len(values)
    bits = count * max_bit_length(values)

    def square_at(point: int) -> mpz:
        value = combination([point**k for k in range(count)], values)
        return multiply_unlocked(value, value)

    points = [0, *(sign * point for point in range(1, count) for sign in (1, -1))]
    squares = list(map_in_threads(square_at, points, 2 * bits))
    # The sums at ±p hold the even coefficients and the differences the odd ones, which makes two
    # small systems out of one of twice the size.
    for k in range(1, len(squares), 2):
        squares[k : k + 2] = squares[k] + squares[k + 1], squares[k] - squares[k + 1]
    parts = ([squares[0], *squares[1::2]], squares[2::2])
    rows = _inverses(count)

    def coefficient(degree: int) -> mpz:
        weights, divisor = rows[degree % 2][degree // 2]
        return divexact(combination(weights, parts[degree % 2]), divisor)

    return list(map(coefficient, range(2 * count - 1)))


@lru_cache(maxsize=32)
def _inverses(count: int) -> tuple[list[MatrixRow], list[MatrixRow]]:
    """Return the matrices that take the sums, and the differences, at ±p to the coefficients.

    For the square s, s(p) + s(−p) = 2·Σ s_2k·p^2k and s(p) − s(−p) = 2·Σ s_(2k+1)·p^(2k+1). At p =
    0 the value itself is used. Apart from a factor in each row, both are Vandermonde matrices in
    the distinct numbers p², so they have inverses.
    """
    even = [[(2 if p else 1) * p ** (2 * k) for k in range(count)] for p in range(count)]
    odd = [[2 * p ** (2 * k + 1) for k in range(count - 1)] for p in range(1, count)]
    return _inverse(even), _inverse(odd)


def _inverse(matrix: list[list[int]]) -> list[MatrixRow]:
    """Return the rows of a matrix's inverse, each as integers over one divisor."""
    from flint import fmpq_mat

    rows = []
    for row in fmpq_mat(matrix).inv().tolist() if matrix else []:
        weights, divisor = fmpq_mat([row]).numer_denom()
        rows.append(([int(weight) for weight in weights.entries()], int(divisor)))
    return rows
