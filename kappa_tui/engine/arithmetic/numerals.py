"""The decimal text of a number that is held in balanced limbs, and that text's residue.

The residue is computed from the characters themselves, so checking it checks what is written out.

A limb is one digit in the base B = 10^digits, and a balanced limb may be negative: see `limbs`. The
limbs come as a grid, laid out as `transform` describes.
"""

from collections.abc import Iterator

import numpy as np

from kappa_tui.engine.arithmetic.threads import run_in_threads
from kappa_tui.engine.arithmetic.transform import Array
from kappa_tui.engine.basics.progress import report

_LIMBS = 2**16
"""About how many limbs one thread writes at a time."""
_LINE, _LINES = 2**12, 32
"""For the residue, the text is cut into lines of _LINE digits, each of which is one dot product.

A thread takes _LINES lines at a time.
"""
_PIECE = 2**20
"""The characters in each piece of the text."""
_HALF = 31
"""Powers of ten modulo the prime are cut into two halves of this many bits."""


class Numeral:
    """The decimal text of the number in a grid of limbs, each less than the base in size."""

    def __init__(self, grid: Array, digits: int) -> None:
        columns, rows = grid.shape
        top = next((r for r in reversed(range(rows)) if grid[:, r].any()), 0)
        self._sign = _sign(grid[:, top]) or 1
        height = max(_LIMBS // columns, 16)
        starts = range(0, top + 1, height)
        # Threads write stretches of `height` rows. A stretch borrows 1 from the stretch above it if
        # the highest nonzero limb up to its end has the opposite sign to the number.
        borrows = [False]
        for start in starts[:-1]:
            signs = (_sign(grid[:, r]) for r in reversed(range(start, start + height)))
            sign = next(filter(None, signs), 0)
            borrows.append(sign == -self._sign if sign else borrows[-1])
        length = (top + 1) * columns * digits
        self._text = np.empty(-(-length // _LINE) * _LINE, np.uint8)
        self._text[:-length] = ord("0")
        figures = np.indices((10,) * digits, np.uint8).reshape(digits, -1) + ord("0")
        table = figures.T.copy()
        backwards = self._text[-length:].reshape(-1, digits)

        def write(start: int) -> None:
            limbs = grid[:, start : min(start + height, top + 1)].T.flatten() * self._sign
            limbs = _unsigned(limbs, borrows[start // height], len(table))
            stop = len(backwards) - start * columns
            table.take(limbs[::-1], axis=0, out=backwards[stop - len(limbs) : stop], mode="clip")

        for done in run_in_threads(write, starts, length):
            report("writing digits", done)

    def residue(self, modulus: int) -> int:
        """Return the number that the characters spell, modulo a number below 2^62.

        A line has 2^12 characters, each below 2^6, and they are multiplied by halves below 2^31. So
        its sum is below 2^49, and floats hold it exactly.
        """
        powers = np.array([pow(10, k, modulus) for k in reversed(range(_LINE))], np.int64)
        halves = np.stack([powers >> _HALF, powers & (1 << _HALF) - 1]).astype(float)
        lines = self._text.reshape(-1, _LINE)
        sums = np.empty((len(halves), len(lines)), np.int64)

        def add_up(start: int) -> None:
            block = lines[start : start + _LINES].astype(float)
            for row, half in zip(sums, halves, strict=True):
                row[start : start + _LINES] = block @ half - ord("0") * half.sum()

        for done in run_in_threads(add_up, range(0, len(lines), _LINES), len(self._text)):
            report("checking the digits", done)
        total, shift = 0, pow(10, _LINE, modulus)
        for high, low in sums.T.tolist():
            total = (total * shift + (high << _HALF) + low) % modulus
        return self._sign * total % modulus

    def pieces(self) -> Iterator[str]:
        """Yield the text in pieces, with its sign and without zeros at the start."""
        begun = False
        for start in range(0, len(self._text), _PIECE):
            piece = str(self._text[start : start + _PIECE].data, "ascii")
            if not begun and (piece := piece.lstrip("0")):
                begun = True
                if self._sign < 0:
                    piece = "-" + piece
            yield piece
        if not begun:
            yield "0"


def _sign(limbs: Array) -> int:
    """Return the sign of a number in limbs: that of its highest limb that is not zero.

    Each limb is at most B − 1 in size, so all the lower ones together are worth less than 1 there.
    """
    places = np.flatnonzero(limbs)
    return int(np.sign(limbs[places[-1]])) if len(places) else 0


def _unsigned(limbs: Array, borrow: bool, base: int) -> Array:
    """Bring limbs into 0 … B − 1. A negative one borrows, and zeros hand a borrow on."""
    borrows = np.concatenate([[borrow], limbs < 0])
    zeros = np.flatnonzero(limbs == 0)
    run_starts = np.maximum.accumulate(np.where(np.diff(zeros, prepend=-2) > 1, zeros, 0))
    borrows[zeros + 1] = borrows[run_starts]
    limbs -= borrows[:-1]
    limbs += borrows[1:] * np.int32(base)  # As a mask, this is quicker than selecting.
    return limbs
