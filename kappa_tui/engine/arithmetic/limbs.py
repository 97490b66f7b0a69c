"""Polynomials whose long coefficients are held in a decimal base, and squared there.

A limb is one digit in the base B = 10^digits, so a product of two numbers is a convolution of their
limbs, followed by carries. Each coefficient is transformed once (see `transform`). The polynomial
is squared and reduced at each frequency, and the results are transformed back and rounded.

Limbs are balanced, from about −B/2 to B/2, so that their products tend to cancel. The rounding
errors are watched, but not proved small: whoever uses a result has to check it.
"""

from collections.abc import Callable, Iterator, Sequence
from functools import partial

import numpy as np
from gmpy2 import mpz

from kappa_tui.engine.arithmetic.transform import Array, Transform, columns_for, quick_length

Matrix = Sequence[Sequence[int]]
"""An integer matrix, as its rows."""

_MAX_ROUNDING_DISTANCE = 0.375
"""A sum that is further than this from an integer may have been rounded to the wrong one.

Any error above ½ gives a wrong integer. The limit is lower, since errors that come near ½ suggest
that others have passed it.
"""
_MAX_SUM = 2.0**50
"""Beyond this, floats are ¼ or more apart, which is too coarse to show that distance."""
_SCHOOLBOOK_ORDER = 16
"""Up to this many coefficients, the polynomial is squared term by term."""


class RoundingError(ArithmeticError):
    """A transform whose results cannot be trusted."""


class Limbs:
    """A polynomial in base 10^`digits`, with room to grow to a product of `longest` digits.

    Each coefficient is a grid of limbs, laid out as `transform` describes.
    """

    def __init__(self, values: Sequence[mpz], digits: int, longest: int) -> None:
        self.digits, self._base = digits, 10**digits
        columns = columns_for(longest // digits)
        rows = max(value.num_digits() for value in values) // (digits * columns) + 2
        limbs = np.stack([_balanced(value, digits, rows * columns) for value in values])
        self._grids = _trimmed(limbs.reshape(len(values), rows, columns).transpose(0, 2, 1))
        # Touching fresh memory is slow, so all the squarings share buffers that suit the last one.
        # `_space` holds the spectra, and `_room` the limbs. The last polynomial has half the length
        # of the final product, so each coefficient gets 9/16 of the rows: a half and a margin.
        most = quick_length(longest // (digits * columns) + 4)
        self._space: Array | None = Transform(most, columns, len(values)).space
        self._room = np.empty(max(len(values) * (most * 9 // 16 + 4), most) * columns, np.int32)

    def square(self, matrix: Matrix) -> Iterator[float]:
        """Replace the coefficients by `matrix` times those of the polynomial's square.

        The work is done as the iterator is consumed. It yields the fraction that is done.
        """
        return self._convolve(partial(_mapped_square, np.array(matrix, float)), len(matrix))

    def read_off(self, weights: Sequence[int]) -> Iterator[float]:
        """Replace the polynomial h by the one number Σ w_{i+j} h_i h_j, in the manner of `square`.

        This takes a single inverse transform.
        """
        order = len(self._grids)
        hankel = np.array([weights[i : i + order] for i in range(order)], float)
        yield from self._convolve(partial(_form, hankel), 1)
        self._space = None

    def constant(self) -> Array:
        """Return the grid of the coefficient of x⁰. Every limb is less than the base in size."""
        return np.asarray(self._grids[0])

    def _convolve(self, mix: Callable[[Array], Array], results: int) -> Iterator[float]:
        """Replace the coefficients by `results` new numbers.

        `mix` takes the spectra of the coefficients, and returns the spectra of the new numbers.
        """
        order, columns, used = self._grids.shape
        transform = Transform(quick_length(2 * used + 1), columns, order, self._space)
        width = transform.width()
        if len(self._room) < (size := results * columns * transform.rows):
            self._room = np.empty(size, np.int32)
        # The results overwrite the old limbs, which the first pass has read by then.
        grids = self._room[:size].reshape(results, columns, -1)
        spills = np.empty((results, columns // width, transform.rows))

        def mixed(spectra: Array, _: slice) -> Array:
            return mix(spectra.reshape(order, -1)).reshape(results, -1, columns)

        def finish(block: Array, number: int, place: slice) -> None:
            sums = _rounded(block[0])
            spills[number, place.start // width] = _carry(sums, self._base, block[0])
            grids[number, place] = sums

        yield from transform.convolve(list(self._grids), mixed, [1] * results, finish)
        _absorb(grids.reshape(results, -1, width, transform.rows), spills, self._base)
        self._grids = _trimmed(grids)


def _balanced(value: mpz, digits: int, count: int) -> Array:
    """Return `count` balanced limbs of `value`, the lowest first."""
    text = abs(value).digits().zfill(count * digits).encode()
    figures = np.frombuffer(text, np.uint8).reshape(count, digits) - ord("0")
    limbs = (figures @ 10 ** np.arange(digits, dtype=np.int32)[::-1])[::-1]
    high = limbs >= 10**digits // 2
    limbs[high] -= 10**digits
    limbs[1:] += high[:-1]
    return np.asarray(-limbs if value < 0 else limbs)


def _trimmed(grids: Array) -> Array:
    """Return the grids without the highest rows that are zero in all of them."""
    used = grids.shape[2]
    while used > 1 and not grids[:, :, used - 1].any():
        used -= 1
    return grids[:, :, :used]


def _applied(matrix: Array, spectra: Array) -> Array:
    """Multiply complex spectra by a real matrix, as one real product."""
    return np.asarray(matrix @ spectra.view(float)).view(complex)


def _form(hankel: Array, spectra: Array) -> Array:
    """Evaluate the quadratic form with the matrix `hankel` at each frequency."""
    terms = _applied(hankel, spectra)
    terms *= spectra
    return np.asarray(terms.sum(axis=0))


def _mapped_square(matrix: Array, spectra: Array) -> Array:
    """Square the polynomial at each frequency, and apply `matrix` to its coefficients."""
    order, points = spectra.shape
    if order > _SCHOOLBOOK_ORDER:
        padded = np.zeros((quick_length(2 * order - 1), points), complex)
        padded[:order] = spectra
        np.fft.fft(padded, axis=0, out=padded)
        padded *= padded
        return _applied(matrix, np.fft.ifft(padded, axis=0, out=padded)[: 2 * order - 1])
    square = np.empty((2 * order - 1, points), complex)
    np.multiply(spectra, spectra, out=square[::2])
    square[1::2] = 0
    for i in range(order - 1):
        square[2 * i + 1 : i + order] += 2 * spectra[i] * spectra[i + 1 :]
    return _applied(matrix, square)


def _rounded(block: Array) -> Array:
    """Return the nearest integers, and leave the distances to them in `block`."""
    sums = np.rint(block)
    block -= sums
    if not max(block.max(), -block.min()) <= _MAX_ROUNDING_DISTANCE:
        raise RoundingError
    return np.asarray(sums)


def _carry(sums: Array, base: int, carries: Array) -> Array:
    """Balance a block's limbs in place, and return the carries that leave its last column.

    Each round carries from every column to the next at once. `carries` is scratch space.
    """
    largest, spill = max(sums.max(), -sums.min()), np.zeros(sums.shape[1])
    if largest > _MAX_SUM:
        raise RoundingError
    # After a round, `largest` bounds the carries that the round added to limbs of at most B/2. So
    # when the loop ends, every limb is within 3B/4.
    while largest > base / 4:
        np.rint(np.multiply(sums, 1 / base, out=carries), out=carries)
        sums[1:] += carries[:-1]
        spill += carries[-1]
        carries *= base
        sums -= carries
        largest = largest / base + 1
    return spill


def _absorb(blocks: Array, spill: Array, base: int) -> None:
    """Add the carries that left each block of columns to the next block.

    After the last block comes the first, one row on. Nothing wraps around from the last row, which
    the transform has to spare.
    """
    carries = np.roll(spill, 1, axis=1)
    carries[:, 0] = np.roll(carries[:, 0], 1, axis=1)
    for column in range(blocks.shape[2]):
        sums = blocks[:, :, column] + carries
        if np.abs(sums).max() < base - 1:
            blocks[:, :, column] = sums
            return
        carries = np.rint(sums / base)
        blocks[:, :, column] = sums - carries * base
    raise RoundingError
