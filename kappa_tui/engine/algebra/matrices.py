"""Matrices whose entries are C-finite sequences, and above all the powers of a constant matrix."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import cache, cached_property

from flint import fmpq_mat, fmpq_poly
from gmpy2 import mpz

from kappa_tui.engine.algebra import closure
from kappa_tui.engine.algebra.algebraic import Algebraic
from kappa_tui.engine.algebra.cfinite import CFiniteSequence, constant
from kappa_tui.engine.basics.errors import NotCFiniteError, UndefinedError
from kappa_tui.engine.basics.numbers import from_flint, to_flint
from kappa_tui.engine.basics.work_budget import STEP, spend

_MAX_EXPANDED_SIZE = 4
"""The largest determinant that is expanded into products of sequences."""
_MAX_EXPANDED_POWER = 16
"""The highest power of a matrix that is not constant."""


class SequenceMatrix:
    """A matrix of sequences. Each entry is derived when it is first wanted.

    Rows and columns count from 0. The operations here expect sizes that fit each other.
    """

    def __init__(
        self,
        height: int,
        width: int,
        entry: Callable[[int, int], CFiniteSequence],
        determinant: Callable[[], CFiniteSequence] | None = None,
    ) -> None:
        self.height, self.width = height, width
        self.entry = cache(entry)
        self.known_determinant = determinant
        """A shorter way to the determinant than expanding it, if there is one."""

    @cached_property
    def constant(self) -> fmpq_mat | None:
        """The matrix of numbers, if each entry is a rational constant."""
        values = []
        for row in range(self.height):
            for column in range(self.width):
                value = self.entry(row, column).constant
                if value is None or isinstance(value, Algebraic):
                    return None
                values.append(to_flint(value))
        return fmpq_mat(self.height, self.width, values)


def from_rows(rows: Sequence[Sequence[CFiniteSequence]]) -> SequenceMatrix:
    """Return the matrix of these sequences. It is undefined, as a whole, where one of them is."""
    partial = [each for row in rows for each in row if each.valid_from is not None or each.divisors]

    def entry(row: int, column: int) -> CFiniteSequence:
        own = rows[row][column]
        if not partial:
            return own
        return closure.termwise(own.annihilator, lambda value, *_: value, own, *partial)

    return SequenceMatrix(len(rows), len(rows[0]), entry)


def transpose(matrix: SequenceMatrix) -> SequenceMatrix:
    """Return the matrix with its rows as columns."""
    return SequenceMatrix(matrix.width, matrix.height, lambda i, j: matrix.entry(j, i))


def add(*summands: SequenceMatrix) -> SequenceMatrix:
    """Return the sum of matrices."""

    def entry(row: int, column: int) -> CFiniteSequence:
        return closure.add(*(each.entry(row, column) for each in summands))

    return SequenceMatrix(summands[0].height, summands[0].width, entry)


def scale(matrix: SequenceMatrix, factor: CFiniteSequence) -> SequenceMatrix:
    """Return the matrix with each entry multiplied by a sequence."""
    return SequenceMatrix(
        matrix.height, matrix.width, lambda i, j: closure.product(factor, matrix.entry(i, j))
    )


def product(left: SequenceMatrix, right: SequenceMatrix) -> SequenceMatrix:
    """Return the product of matrices, whose entries are sums of products of sequences."""

    def entry(row: int, column: int) -> CFiniteSequence:
        spend(20 * STEP * left.width)
        pairs = ((left.entry(row, k), right.entry(k, column)) for k in range(left.width))
        return closure.add(*(closure.product(*pair) for pair in pairs))

    return SequenceMatrix(left.height, right.width, entry)


def trace(matrix: SequenceMatrix) -> CFiniteSequence:
    """Return the sum of the diagonal."""
    return closure.add(*(matrix.entry(k, k) for k in range(matrix.height)))


def determinant(matrix: SequenceMatrix) -> CFiniteSequence:
    """Return the determinant. Unless there is a shorter way, it is expanded along the rows."""
    if matrix.known_determinant is not None:
        return matrix.known_determinant()
    if matrix.constant is not None:
        spend(matrix.height * _product_cost(matrix.constant))
        return constant(from_flint(matrix.constant.det()), matrix.entry(0, 0).start)
    if matrix.height > _MAX_EXPANDED_SIZE:
        raise NotCFiniteError(f"is a determinant of more than {_MAX_EXPANDED_SIZE} rows")

    def minor(row: int, columns: list[int]) -> CFiniteSequence:
        if len(columns) == 1:
            return matrix.entry(row, columns[0])
        terms = []
        for place, column in enumerate(columns):
            rest = minor(row + 1, [each for each in columns if each != column])
            term = closure.product(matrix.entry(row, column), rest)
            terms.append(closure.negate(term) if place % 2 else term)
        return closure.add(*terms)

    return minor(0, list(range(matrix.width)))


def power(base: SequenceMatrix, exponent: CFiniteSequence) -> SequenceMatrix:
    """Return M^e(n), for a constant matrix M and an exponent such as n or 2n + 1.

    Any other matrix may only have a small fixed exponent, and is multiplied out.
    """
    fixed = exponent.constant
    if base.constant is not None:
        powers = _Powers(base.constant, exponent)
        return SequenceMatrix(base.height, base.width, powers.entry, powers.determinant)
    if not isinstance(fixed, mpz) or not 1 <= fixed <= _MAX_EXPANDED_POWER:
        raise NotCFiniteError("is a power of a matrix whose entries are not rational constants")
    result = base
    for _ in range(fixed - 1):
        result = product(result, base)
    return result


class _Powers:
    """The entries of the powers of a constant matrix M, as sequences.

    By the Cayley–Hamilton theorem, M is a root of its characteristic polynomial. Write that as
    x^s·(x^r − c₁x^(r−1) − … − cᵣ), with cᵣ ≠ 0. Multiplying by M^k gives

        M^(k+s+r) = c₁·M^(k+s+r−1) + … + cᵣ·M^(k+s)    for each k ≥ 0.

    So each entry of M^n obeys the rule c₁, …, cᵣ from n = s on. If s = 0, then M has an inverse,
    and k may be any integer. Otherwise the negative powers do not exist. A nilpotent M has r = 0,
    and its powers are 0 from n = s on.
    """

    def __init__(self, matrix: fmpq_mat, exponent: CFiniteSequence) -> None:
        self._matrix, self._exponent = matrix, exponent
        spend(matrix.nrows() * _product_cost(matrix))
        # In reverse, the polynomial is 1 − c₁x − … − cᵣxʳ, which is the annihilator.
        self._annihilator = fmpq_poly(matrix.charpoly().coeffs()[::-1])
        self._zero_roots = matrix.nrows() - self._annihilator.degree()
        self._known = {0: matrix**0}

    def entry(self, row: int, column: int) -> CFiniteSequence:
        """Return one entry of the power."""
        start = self._exponent.start
        fixed = self._exponent.constant
        if isinstance(fixed, mpz):
            return constant(from_flint(self._power(int(fixed))[row, column]), start)
        at_n = CFiniteSequence(
            self._annihilator,
            lambda n: from_flint(self._power(n)[row, column]),
            start=start,
            valid_from=self._zero_roots or None,
        )
        return closure.subsequence(at_n, self._exponent)

    def determinant(self) -> CFiniteSequence:
        """Return det(M^e), which is (det M)^e: the one entry of a power of [det M]."""
        return _Powers(fmpq_mat(1, 1, [self._matrix.det()]), self._exponent).entry(0, 0)

    def _power(self, n: int) -> fmpq_mat:
        if n < 0 and self._zero_roots:
            raise UndefinedError(
                f"the determinant is 0, so the matrix has no power {mpz(n)}: "
                "keep the exponent at 0 or more, with a range such as n >= 2"
            )
        if n not in self._known:
            if n == -1:
                self._known[n] = self._matrix.inv()
            elif n > 0 and n - 1 in self._known:
                self._known[n] = _product(self._known[n - 1], self._matrix)
            else:
                self._known[n] = self._by_squaring(n)
        return self._known[n]

    def _by_squaring(self, n: int) -> fmpq_mat:
        base = self._matrix if n > 0 else self._power(-1)
        result = base
        for bit in f"{abs(n):b}"[1:]:
            result = _product(result, result)
            if bit == "1":
                result = _product(result, base)
        return result


def _product_cost(matrix: fmpq_mat) -> int:
    """Return what a product with this matrix takes from the work budget."""
    bits = max(entry.height_bits() for entry in matrix.entries())
    return int(matrix.nrows() ** 2 * (STEP + 8 * matrix.nrows() * bits))


def _product(left: fmpq_mat, right: fmpq_mat) -> fmpq_mat:
    spend(_product_cost(left))
    return left * right
