"""A term from a power of the companion matrix, by repeated squaring.

The companion matrix C takes the column (a_k, …, a_{k+N−1}) to (a_{k+1}, …, a_{k+N}). So a_n is the
first entry of C^m times the initial values, where m is the distance from the offset. C is squared
again and again, and each power C^(2^j) is applied to the column if bit j of m is set.

The products are FLINT's, which chooses among the schoolbook method, Strassen's, residues and
Fourier transforms. Nothing here uses the matrix's special shape: that is what the κ method does.

The notation is set out in `sequences/__init__.py`.
"""

from collections.abc import Sequence

from flint import fmpz_mat, fmpz_mod_ctx, fmpz_mod_mat, nmod_mat
from gmpy2 import mpz

from kappa_tui.engine.basics.numbers import Number
from kappa_tui.engine.basics.progress import report
from kappa_tui.engine.basics.tally import Tally
from kappa_tui.engine.sequences.forms import cleared, forward_form
from kappa_tui.engine.sequences.recurrence import Recurrence
from kappa_tui.engine.sequences.residues import residue

SCHOOLBOOK = "schoolbook product"
"""The tally's entry for `schoolbook_multiplications`, which FLINT need not have carried out."""
_WORD = 2**63
"""Below this modulus, FLINT has a quicker type of matrix."""

_Matrix = fmpz_mat | nmod_mat | fmpz_mod_mat


def by_matrix(
    recurrence: Recurrence, n: int, modulus: int | None = None, tally: Tally | None = None
) -> Number:
    """Return a_n or its residue, and count the operations in `tally`.

    >>> by_matrix(Recurrence.lagged([0, 1, 2]), 16)
    mpz(318)
    """
    recurrence, n = forward_form(recurrence, n)
    distance = n - recurrence.offset
    tally = Tally() if tally is None else tally
    if modulus is not None:
        weights = [residue(weight, modulus) for weight in recurrence.coefficients]
        start = [residue(value, modulus) for value in recurrence.alpha]
        return _first_entry(weights, start, distance, modulus, tally)
    form = cleared(recurrence)
    whole = _first_entry(form.whole.coefficients, form.whole.alpha, distance, None, tally)
    return form.restored(whole, distance)


def schoolbook_multiplications(order: int, exponent: int) -> int:
    """Count the products of two numbers if each matrix product goes row by column.

    That is N³ for a squaring, and N² for a matrix times a column. FLINT may well take fewer.
    """
    squarings = max(exponent.bit_length() - 1, 0)
    return squarings * order**3 + exponent.bit_count() * order**2


def _first_entry(
    weights: Sequence[Number],
    start: Sequence[Number],
    exponent: int,
    modulus: int | None,
    tally: Tally,
) -> mpz:
    """Return the first entry of C^exponent times the column `start`. All the numbers are whole."""
    order = len(weights)
    power = _reduced(_companion(weights), modulus)
    column = _reduced(fmpz_mat(order, 1, [int(value) for value in start]), modulus)
    bits = mpz(exponent).digits(2)[::-1]
    for place, bit in enumerate(bits):
        # Exact entries double in length, so each squaring takes as long as all those before it.
        done = 2.0 ** (place - len(bits)) if modulus is None else place / len(bits)
        report("squaring the matrix", done)
        if place > 0:
            power = power * power
            tally["squaring"] += 1
        if bit == "1":
            column = power * column
            tally["vector product"] += 1
    tally[SCHOOLBOOK] += schoolbook_multiplications(order, exponent)
    return mpz(int(column[0, 0]))


def _companion(weights: Sequence[Number]) -> fmpz_mat:
    """Return C, which has ones just above its diagonal, and A_N … A_1 as its last row."""
    order = len(weights)
    matrix = fmpz_mat(order, order)
    for row in range(order - 1):
        matrix[row, row + 1] = 1
    for lag, weight in enumerate(weights, 1):
        matrix[order - 1, order - lag] = int(weight)
    return matrix


def _reduced(matrix: fmpz_mat, modulus: int | None) -> _Matrix:
    """Return `matrix` over the integers modulo `modulus`, if there is one."""
    if modulus is None:
        return matrix
    if modulus < _WORD:
        return nmod_mat(matrix, int(modulus))
    return fmpz_mod_mat(matrix, fmpz_mod_ctx(int(modulus)))
