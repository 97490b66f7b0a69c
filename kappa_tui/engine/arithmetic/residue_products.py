"""Sums of products of long polynomials modulo M, by the transform, with no chance of error.

Residues are cut into parts so short that every sum is proved to round to the right integer.
"""

import math
from collections import deque
from collections.abc import Iterable, Sequence
from functools import partial
from itertools import count
from typing import NamedTuple

import numpy as np
from gmpy2 import mpz

from kappa_tui.engine.arithmetic.packing import split_product
from kappa_tui.engine.arithmetic.transform import (
    ROUNDOFF,
    Array,
    Transform,
    columns_for,
    quick_length,
)

WORD = 2**62
"""Residues below this are held in machine words. Longer ones are multiplied by GMP."""


class Product(NamedTuple):
    """sign · x^shift times two polynomials, which are named by their places. `shift` is 0 or 1."""

    left: int
    right: int
    sign: int = 1
    shift: int = 0


def vector(residues: Iterable[int | mpz], modulus: int) -> Array:
    return np.fromiter(map(int, residues), np.int64 if modulus < WORD else object)


def error_bound(norms: float, length: int) -> float:
    """Bound the error in any entry of a sum of convolutions, where `norms` is Σ ‖x‖·‖y‖.

    Let u = 2^−53. A transform of the length L is a product of stages that are unitary but for a
    scale. A stage of radix p ≤ 5, with its twiddles, adds a relative error below 16u·log₂ p; for
    p = 2, Higham has 7u. Two more levels pay for the twiddle between the passes, and for the
    symmetry of real signals. So a spectrum X is off by at most ε‖X‖ = ε√L·‖x‖, to first order,
    where ε = 16u·(log₂ L + 2). By Cauchy–Schwarz, XY then has a 1-norm of at most L‖x‖‖y‖, and is
    off by 2ε times that, and by less than ε more for multiplying and adding. The inverse takes each
    entry to each result along one path, with a weight of 1/L that is off by at most ε. In all,
    that is 4ε‖x‖‖y‖.
    """
    return 4 * 16 * ROUNDOFF * (math.log2(length) + 2) * norms


def sums_of_products(
    polynomials: Sequence[Array], sums: Sequence[Sequence[Product]], length: int, modulus: int
) -> list[Array]:
    """Return `length` coefficients of each sum. No polynomial may be longer than that.

    A coefficient number k ≥ `length` may spoil those up to k − `length`.

    >>> sums_of_products([vector([1, 2], 7), vector([3, 4], 7)], [[Product(0, 1)]], 3, 7)
    [array([3, 3, 1])]
    """
    if modulus >= WORD:
        return [_by_gmp(polynomials, terms, length) % modulus for terms in sums]
    columns = columns_for(length)
    rows = quick_length(-(-length // columns))
    parts, bits = _parts(polynomials, sums, rows * columns, modulus)
    grids = [grid for each in polynomials for grid in _cut(each, parts, bits, columns)]
    group = 2 * parts - 1
    transform = Transform(rows, columns, max(len(grids), group * len(sums)))
    results = np.empty((len(sums), rows, columns), np.int64)

    def finish(block: Array, number: int, place: slice) -> None:
        results[number, :, place] = _joined(block, bits, modulus).T

    mix = partial(_mixed, transform, sums, parts)
    deque(transform.convolve(grids, mix, group * len(sums), finish, group), maxlen=0)
    return list(results.reshape(len(sums), -1)[:, :length])


def _parts(
    polynomials: Sequence[Array], sums: Sequence[Sequence[Product]], length: int, modulus: int
) -> tuple[int, int]:
    """Return the fewest parts, and their bits, that keep the error below 0.45."""
    sizes = [math.sqrt(len(polynomial)) for polynomial in polynomials]
    size = max(sum(sizes[term.left] * sizes[term.right] for term in terms) for terms in sums)
    cuts = ((parts, -(-modulus.bit_length() // parts)) for parts in count(1))
    return next(cut for cut in cuts if error_bound(cut[0] * size * 4.0 ** cut[1], length) < 0.45)


def _cut(polynomial: Array, parts: int, bits: int, columns: int) -> list[Array]:
    padded = np.zeros(-(-len(polynomial) // columns) * columns, np.int64)
    padded[: len(polynomial)] = polynomial
    grid = padded.reshape(-1, columns).T.copy()
    return [grid >> bits * part & (1 << bits) - 1 for part in range(parts)]


def _mixed(
    transform: Transform, sums: Sequence[Sequence[Product]], parts: int, spectra: Array, at: slice
) -> Array:
    factors = spectra.reshape(-1, parts, *spectra.shape[1:])
    mixed = np.zeros((len(sums), 2 * parts - 1, *spectra.shape[1:]), complex)
    for total, terms in zip(mixed, sums, strict=True):
        for left, right, sign, shift in terms:
            first = factors[left] * transform.delay(at) if shift else factors[left]
            for part, other in enumerate(factors[right]):
                target = total[part : part + parts]
                (np.add if sign > 0 else np.subtract)(target, first * other, out=target)
    return mixed.reshape(-1, *spectra.shape[1:])


def _joined(block: Array, bits: int, modulus: int) -> Array:
    """Return Σ block_k·2^(k·bits) modulo M, by Horner's rule. The error bound keeps each < 2^44.

    Where a shift would overflow, floats give the quotient by M nearly, and what is left after
    subtracting that multiple fits, however the words have wrapped around on the way.
    """
    *lower, total = np.rint(block, out=block).astype(np.int64)
    largest = 2**44
    for part in reversed(lower):
        if largest << bits >= WORD:
            part -= np.rint(total * (2**bits / modulus)).astype(np.int64) * modulus
        largest = 2**45 + (modulus if largest << bits >= WORD else largest << bits)
        total <<= bits
        total += part
    return np.asarray(total - total // modulus * modulus)


def _by_gmp(polynomials: Sequence[Array], terms: Sequence[Product], length: int) -> Array:
    total = np.zeros(length, object)
    for left, right, sign, shift in terms:
        factors = (list(map(mpz, polynomials[place])) for place in (left, right))
        product = split_product(*factors)[: length - shift]
        total[shift : shift + len(product)] += sign * vector(product, WORD)
    return total
