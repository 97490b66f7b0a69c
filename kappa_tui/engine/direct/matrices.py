"""Matrices as lists of rows, and each operation on them by its definition.

The operations expect sizes that fit each other. Nothing here knows of characteristic polynomials.
"""

from functools import reduce
from operator import mul
from typing import TypeAlias

from gmpy2 import mpz

from kappa_tui.engine.basics.errors import UndefinedError
from kappa_tui.engine.basics.numbers import exact
from kappa_tui.engine.direct import values
from kappa_tui.engine.direct.budget import BITS_PER_STEP, Budget
from kappa_tui.engine.direct.values import Value

Matrix: TypeAlias = list[list[Value]]

_PRODUCTS_PER_STEP = 16
_STEADY_BITS = 2**17
"""A power whose entries have gained this length is taken to grow exponentially."""


def identity(size: int) -> Matrix:
    """Return the matrix with ones on its diagonal."""
    return [[mpz(row == column) for column in range(size)] for row in range(size)]


def transpose(matrix: Matrix) -> Matrix:
    """Return the matrix with its rows as columns."""
    return [list(column) for column in zip(*matrix, strict=True)]


def is_rational(matrix: Matrix) -> bool:
    """Tell whether no entry is a ball."""
    return all(values.is_rational(entry) for row in matrix for entry in row)


def _bits(matrix: Matrix) -> int:
    return max(values.size(entry) for row in matrix for entry in row)


def _pay(count: int, bits: int, budget: Budget) -> None:
    """Pay for this many operations on numbers of this length."""
    budget.check_length(bits)
    budget.spend(1 + count // _PRODUCTS_PER_STEP + count * bits // (2 * BITS_PER_STEP))


def add(left: Matrix, right: Matrix, budget: Budget) -> Matrix:
    """Return left + right."""
    _pay(len(left) * len(left[0]), _bits(left) + _bits(right), budget)
    return [list(map(values.add, *rows)) for rows in zip(left, right, strict=True)]


def scale(matrix: Matrix, factor: Value, budget: Budget) -> Matrix:
    """Return the matrix with each entry multiplied by a number."""
    _pay(len(matrix) * len(matrix[0]), _bits(matrix) + values.size(factor), budget)
    return [[values.multiply(entry, factor) for entry in row] for row in matrix]


def product(left: Matrix, right: Matrix, budget: Budget) -> Matrix:
    """Return left · right: each row times each column."""
    _pay(len(left) * len(right) * len(right[0]), _bits(left) + _bits(right), budget)
    columns = transpose(right)
    if is_rational(left) and is_rational(right):
        return [[exact(sum(map(mul, row, column))) for column in columns] for row in left]
    return [
        [reduce(values.add, map(values.multiply, row, column)) for column in columns]
        for row in left
    ]


def power(base: Matrix, exponent: int, budget: Budget) -> Matrix:
    """Return a whole power of a square matrix. A negative one is a power of its inverse."""
    if exponent == 0:
        return identity(len(base))
    if exponent < 0:
        base = inverse(base, budget)
    result = base
    steady_bits = _STEADY_BITS + 4 * len(base) * _bits(base)
    digits = f"{abs(exponent):b}"[1:]
    for done, bit in enumerate(digits):
        if (bits := _bits(result)) > steady_bits:  # Each squaring that is left doubles the length.
            budget.check_length(bits << (len(digits) - done))
        result = product(result, result, budget)
        if bit == "1":
            result = product(result, base, budget)
    return result


def trace(matrix: Matrix) -> Value:
    """Return the sum of the diagonal."""
    return reduce(values.add, (row[k] for k, row in enumerate(matrix)))


def determinant(matrix: Matrix, budget: Budget) -> Value:
    """Return the determinant."""
    return _eliminate([list(row) for row in matrix], budget)


def inverse(matrix: Matrix, budget: Budget) -> Matrix:
    """Return the inverse. The row operations that turn M into I turn I into it."""
    size = len(matrix)
    rows = [[*row, *unit] for row, unit in zip(matrix, identity(size), strict=True)]
    if values.is_zero(_eliminate(rows, budget)):
        raise UndefinedError("a matrix has no inverse")
    return [row[size:] for row in rows]


def _eliminate(rows: Matrix, budget: Budget) -> Value:
    """Turn the first columns into the identity by Gauss–Jordan, and return their determinant.

    If that is 0, the rows are left half done.
    """
    size = len(rows)
    _pay(_PRODUCTS_PER_STEP * size**2 * len(rows[0]), size * _bits(rows) // 4, budget)
    result: Value = mpz(1)
    for k in range(size):
        place = next((at for at in range(k, size) if not values.is_zero(rows[at][k])), None)
        if place is None:
            return mpz(0)
        rows[k], rows[place] = rows[place], rows[k]
        pivot = rows[k][k]
        result = values.multiply(result, pivot if place == k else -pivot)
        rows[k] = [values.divide(entry, pivot) for entry in rows[k]]
        for at, row in enumerate(rows):
            if at != k:
                multiples = (values.multiply(row[k], entry) for entry in rows[k])
                rows[at] = list(map(values.subtract, row, multiples))
    return result
