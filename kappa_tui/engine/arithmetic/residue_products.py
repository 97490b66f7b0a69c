"""Sums of products of long polynomials modulo M, by a floating-point transform, yet exactly.

Each residue is centred on zero and cut into balanced digits in base 2^bits, which are called parts.
A product is then the sum, over pairs (i, j), of the convolution of part i with part j, times
2^((i+j)·bits). Pairs of the same level i + j are added as spectra, in layers that share one inverse
transform. `error_bound` limits each layer's error from the actual norms of the parts. More layers
or shorter parts are used until it is below ½, so rounding gives the exact integers.
"""

import math
from collections import deque
from collections.abc import Iterable, Sequence
from itertools import count, pairwise, product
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
"""Residues modulo an M below this are held in machine words. Larger ones are multiplied by GMP."""
_MOST_BITS = 16
"""The most bits in a part. A sum of many products of two parts must fit a float's 53 bits."""


class FactorPair(NamedTuple):
    """The product sign · x^shift · left · right, in which `shift` is 0 or 1.

    The two polynomials are named by their places in a list.
    """

    left: int
    right: int
    sign: int = 1
    shift: int = 0


SumOfProducts = Sequence[FactorPair]
"""The products that are to be added up."""


class _Layer(NamedTuple):
    """Pairs of parts that share one inverse transform.

    The sum of their convolutions enters the result with the factor copies·2^(level·bits).
    """

    level: int
    copies: int
    pairs: list[tuple[int, int]]


def vector(residues: Iterable[int | mpz], modulus: int) -> Array:
    """Return residues as an array: of machine words if the modulus allows, or else of objects."""
    return np.fromiter(map(int, residues), np.int64 if modulus < WORD else object)


def error_bound(norms: float, length: int) -> float:
    """Bound the error in any entry of a sum of convolutions, where `norms` is Σ ‖x‖·‖y‖.

    Let u = 2^−53. A transform of the length L is a product of stages, each unitary but for a scale.
    With its twiddles, a stage of radix 2 adds a relative error below 7u (Higham's bound), and one
    of radix 3, 4, 5 or 8 adds below 10u, 6u, 13u or 10u: at most 7u for each factor 2 of L. Our
    twiddle between the passes adds 18u. So with ε = (7·log₂ L + 18)·u, a spectrum X is off by at
    most ε‖X‖ = ε√L·‖x‖. By Cauchy–Schwarz, XY has a 1-norm of at most L‖x‖‖y‖, and is off by 2ε
    times that, and by 40u more for shifting, multiplying and adding. The inverse gives each entry
    a weight of 1/L in each result, which is off by at most ε. In all, that is (3ε + 40u)·‖x‖‖y‖.
    Terms in u² are far below the 1% that is added.
    """
    return 1.01 * (3 * (7 * math.log2(length) + 18) + 40) * ROUNDOFF * norms


def sums_of_products(
    polynomials: Sequence[Array], sums: Sequence[SumOfProducts], length: int, modulus: int
) -> list[Array]:
    """Return `length` coefficients of each sum. No polynomial may be longer than that.

    The coefficients must be residues from 0 to M − 1, as the results are. The convolution is
    cyclic, so a product's coefficient of x^k, for k ≥ `length`, may wrap around and spoil those up
    to that of x^(k−length).

    >>> sums_of_products([vector([1, 2], 7), vector([3, 4], 7)], [[FactorPair(0, 1)]], 3, 7)
    [array([3, 3, 1])]
    """
    if modulus >= WORD:
        return [_by_gmp(polynomials, terms, length) % modulus for terms in sums]
    columns = columns_for(length)
    rows = quick_length(-(-length // columns))
    centred = [_centred(polynomial, columns, modulus) for polynomial in polynomials]
    for parts in count(-(-modulus.bit_length() // _MOST_BITS)):
        bits = -(-modulus.bit_length() // parts)
        cuts = [_cut(values, parts, bits) for values in centred]
        norms = [[math.sqrt(np.vdot(part, part)) for part in cut] for cut in cuts]
        layers = [_layers(terms, norms, rows * columns) for terms in sums]
        # There are 2·parts − 1 levels, so one more part would need at least 2·parts + 1 layers.
        # Accept these parts unless they need more layers than that.
        if all(0 < len(sum_layers) <= 2 * parts + 1 for sum_layers in layers):
            break
    grids = [part.reshape(-1, columns).T for cut in cuts for part in cut]
    groups = list(map(len, layers))
    transform = Transform(rows, columns, max(len(grids), sum(groups)))
    results = np.empty((len(sums), rows, columns), np.int64)

    def mix(spectra: Array, place: slice) -> Array:
        factors = spectra.reshape(-1, parts, *spectra.shape[1:])
        return _mixed(factors, transform.delay(place), sums, layers)

    def finish(block: Array, number: int, place: slice) -> None:
        results[number, :, place] = _joined(block, layers[number], bits, modulus).T

    deque(transform.convolve(grids, mix, groups, finish), maxlen=0)
    return list(results.reshape(len(sums), -1)[:, :length])


def _centred(polynomial: Array, columns: int, modulus: int) -> Array:
    """Return the residues that are nearest to zero, in whole rows."""
    padded = np.zeros(-(-len(polynomial) // columns) * columns, np.int64)
    is_high = polynomial > modulus // 2  # As a mask, this is quicker than selecting.
    np.subtract(polynomial, is_high * modulus, out=padded[: len(polynomial)])
    return padded


def _cut(values: Array, parts: int, bits: int) -> list[Array]:
    """Return balanced digits in base 2^bits, the lowest first."""
    digits = []
    for _ in range(parts - 1):
        higher = (values + 2 ** (bits - 1)) >> bits
        digits.append((values - (higher << bits)).astype(float))
        values = higher
    return [*digits, values.astype(float)]


def _layers(terms: SumOfProducts, norms: list[list[float]], length: int) -> list[_Layer]:
    """Group the pairs of parts into layers with errors below ½, the highest level first.

    `norms` has the Euclidean norm of each part of each polynomial. Returns no layers if one pair
    alone is over the bound.
    """
    parts = len(norms[0])
    # With three parts, (0, 2) and (1, 1) would share a level but need different `copies`.
    is_square = parts == 2 and all(term.left == term.right for term in terms)
    pairs = [(i, j) for i in range(parts) for j in range(i if is_square else 0, parts)]
    layers, total = list[_Layer](), 0.0
    for i, j in sorted(pairs, key=sum, reverse=True):
        error = error_bound(sum(norms[t.left][i] * norms[t.right][j] for t in terms), length)
        if error >= 0.5:
            return []
        level = i + j
        copies = 2 if is_square and i != j else 1  # In a square, (i, j) stands for (j, i) too.
        if not layers or layers[-1].level != level or total + error >= 0.5:
            layers.append(_Layer(level, copies, []))
            total = 0
        layers[-1].pairs.append((i, j))
        total += error
    return layers


def _mixed(
    factors: Array, delay: Array, sums: Sequence[SumOfProducts], layers: list[list[_Layer]]
) -> Array:
    """Return some rows of the spectrum of every layer, from those of the parts in `factors`.

    `delay` is the same rows of the spectrum of x.
    """
    mixed = np.empty((sum(map(len, layers)), *delay.shape), complex)
    spare = np.empty_like(delay)
    layers_with_terms = (
        (terms, layer)
        for terms, sum_layers in zip(sums, layers, strict=True)
        for layer in sum_layers
    )
    for total, (terms, layer) in zip(mixed, layers_with_terms, strict=True):
        for index, ((left, right, sign, shift), (i, j)) in enumerate(product(terms, layer.pairs)):
            value = np.multiply(factors[left, i], factors[right, j], out=spare if index else total)
            if shift:
                value *= delay
            if index:
                (np.add if sign > 0 else np.subtract)(total, value, out=total)
            elif sign < 0:
                total *= -1
    return mixed


def _joined(block: Array, layers: list[_Layer], bits: int, modulus: int) -> Array:
    """Round the layers, and add them up modulo M by Horner's rule, the highest level first.

    Floats give the quotient by M nearly. What is left after subtracting that multiple fits a word,
    however the words have wrapped around on the way.
    """
    total, *lower = np.rint(block, out=block).astype(np.int64)
    for part, (above, layer) in zip(lower, pairwise(layers), strict=True):
        if above is layers[0]:  # The error bound keeps a layer below 2^45, so this fits.
            total <<= bits
        elif layer.level < above.level:
            multiple = (total * (2**bits / modulus)).astype(np.int64)
            multiple *= modulus
            total <<= bits
            total -= multiple
        for _ in range(layer.copies):
            total += part
    return np.asarray(total - total // modulus * modulus)


def _by_gmp(polynomials: Sequence[Array], terms: SumOfProducts, length: int) -> Array:
    """Return one sum of products exactly, for residues that do not fit a machine word."""
    total = np.zeros(length, object)
    for left, right, sign, shift in terms:
        factors = (list(map(mpz, polynomials[place])) for place in (left, right))
        values = split_product(*factors)[: length - shift]
        total[shift : shift + len(values)] += sign * vector(values, WORD)
    return total
