"""Cyclic convolutions of long real signals, by a floating-point Fourier transform in threads.

A signal of the length L = R·C is held as a grid, with its entry number r·C + c at [c, r]. We call r
the row and c the column. Its transform is short transforms along r, a multiplication by the twiddle
factors exp(−2πi·kc/L), and short transforms along c (Bailey's four-step algorithm).

A convolution takes three passes. The first transforms along r. The second completes the transform,
lets the caller combine the spectra (a Mix), and starts on the inverse. The third completes the
inverse, and hands the results to the caller (a Finish). Each pass works in blocks that fit the
cache, and the caller's work is done while a block is still there.
"""

from collections.abc import Callable, Iterator, Sequence
from functools import lru_cache, partial
from itertools import accumulate, count, pairwise, product, starmap
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from kappa_tui.engine.arithmetic.threads import run_in_threads

Array: TypeAlias = NDArray[Any]
"""A NumPy array of any type and shape."""
Mix = Callable[[Array, slice], Array]
"""Takes some rows of every spectrum, and their place. Returns those rows of the results."""
Finish = Callable[[Array, int, slice], None]
"""Takes some columns of one group of results, the number of the group, and their place."""

ROUNDOFF = 2.0**-53
"""The unit roundoff of a double."""
_BLOCK = 2**17
"""The floats in a block. With fewer, threads would mostly wait for the interpreter's lock."""
_FEWEST_COLUMNS = 16
"""The least width of a block, so that each call to NumPy has several transforms to do."""
_PADDING = 4
"""Spare columns. Rows that lie a power of two apart would compete for lines of the cache."""


def columns_for(length: int) -> int:
    """Return the number C of columns for signals of up to this length: a power of two near √L."""
    return max((1 << length.bit_length() // 2) // 2, 2 * _FEWEST_COLUMNS)


def quick_length(least: int) -> int:
    """Return the first even number from `least` on that has no prime factor above 5.

    >>> quick_length(1001)
    1024
    """
    # n divides a high power of 30 exactly if its only prime factors are 2, 3 and 5.
    return next(n for n in count(max(least + least % 2, 2), 2) if pow(30, n.bit_length(), n) == 0)


class Transform:
    """Convolutions of the length rows·columns, with room for `signals` spectra at once.

    `columns` must be a power of two, so that it is a whole number of blocks.
    `space` is the memory of an earlier Transform, which is used again if it is large enough.
    """

    def __init__(self, rows: int, columns: int, signals: int, space: Array | None = None) -> None:
        self.rows, self.columns = rows, columns
        shape = (signals, rows // 2 + 1, columns + _PADDING)
        size = shape[0] * shape[1] * shape[2]
        self.space = np.empty(size, complex) if space is None or len(space) < size else space
        self._spectra = self.space[:size].reshape(shape)[:, :, :columns]

    def width(self, group: int = 1) -> int:
        """Return the columns in a block of `group` signals, which is a power of two."""
        fitting = 1 << (_BLOCK // (group * self.rows)).bit_length() >> 1
        return min(max(fitting, _FEWEST_COLUMNS), self.columns)

    def delay(self, place: slice) -> Array:
        """Return some rows of the spectrum of x. As a factor, it moves a signal up by one."""
        *_, by_row, by_column = _twiddles(self.rows, self.columns)
        return np.outer(by_row[place], by_column)

    def convolve(
        self, grids: Sequence[Array], mix: Mix, groups: Sequence[int], finish: Finish
    ) -> Iterator[float]:
        """Transform `grids`, combine their spectra by `mix`, and pass the results to `finish`.

        The results form consecutive groups, whose sizes are `groups`, and each group is finished
        together. The work is done as the iterator is consumed. It yields the fraction that is done.
        """
        starts = [0, *accumulate(groups)]
        height = self._spectra.shape[1]
        parts = min(2 * -(-len(grids) * height * self.columns // (2 * _BLOCK)), height)
        edges = [height * part // parts for part in range(parts + 1)]  # An even number, if it can.
        bands = list(starmap(slice, pairwise(edges)))
        passes: list[tuple[Callable[[Any], None], Sequence[Any]]] = [
            (partial(self._forward, grids), self._blocks(len(grids), 1)),
            (partial(self._across, len(grids), mix), bands),
            (partial(self._inverse, finish, starts), self._blocks(len(groups), max(groups))),
        ]
        for number, (work, blocks) in enumerate(passes):
            for done in run_in_threads(work, blocks, 8 * self._spectra.size):
                yield (number + done) / len(passes)

    def _blocks(self, groups: int, group: int) -> list[tuple[int, slice]]:
        """Return the number of each group, paired with each block of columns."""
        width = self.width(group)
        places = [slice(c, c + width) for c in range(0, self.columns, width)]
        return list(product(range(groups), places))

    def _forward(self, grids: Sequence[Array], block: tuple[int, slice]) -> None:
        """Do the first pass on one block: pad it with zeros, and transform along r."""
        signal, place = block
        part = grids[signal][place]
        padded, used = np.empty((len(part), self.rows)), part.shape[1]
        padded[:, :used], padded[:, used:] = part, 0
        self._spectra[signal, :, place] = np.fft.rfft(padded).T

    def _across(self, signals: int, mix: Mix, place: slice) -> None:
        """Do the second pass on some rows: twiddle, transform along c, mix, and go back."""
        coarse, fine, *_ = _twiddles(self.rows, self.columns)
        twiddle = (coarse[place, :, None] * fine[place, None, :]).reshape(-1, self.columns)
        spectra = self._spectra[:signals, place] * twiddle
        mixed = mix(np.fft.fft(spectra, out=spectra), place)
        # Both inverses go unscaled, since the twiddle can carry 1/L at a fraction of the cost.
        np.fft.ifft(mixed, out=mixed, norm="forward")
        np.conjugate(twiddle, out=twiddle)
        twiddle *= 1 / (self.rows * self.columns)
        np.multiply(mixed, twiddle, out=self._spectra[: len(mixed), place])

    def _inverse(self, finish: Finish, starts: list[int], block: tuple[int, slice]) -> None:
        """Do the third pass on one block: transform back along r, and finish."""
        number, place = block
        spectra = self._spectra[starts[number] : starts[number + 1], :, place]
        transposed = spectra.transpose(0, 2, 1).copy()
        finish(np.fft.irfft(transposed, self.rows, norm="forward"), number, place)


@lru_cache(maxsize=4)
def _twiddles(rows: int, columns: int) -> tuple[Array, Array, Array, Array]:
    """Return the twiddle factors ω^(kc), where ω = exp(−2πi/L), and the spectrum of x.

    Each is given as two short tables, whose products are its entries.
    """

    def roots(exponents: Array) -> Array:
        return np.exp(exponents * (-2j * np.pi / (rows * columns)))

    k, c, step = np.arange(rows // 2 + 1), np.arange(columns), 1 << columns.bit_length() // 2
    return roots(np.outer(k, c[::step])), roots(np.outer(k, c[:step])), roots(k), roots(c * rows)
