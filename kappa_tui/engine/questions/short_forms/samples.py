"""The residues of a column and of monomials in a, modulo one prime, at some indices in a row.

The indices lie far out. Near its start, a sequence of high order may look like a polynomial, and
its first terms may be irregular.
"""

from itertools import islice

from kappa_tui.engine.questions.columns import Column
from kappa_tui.engine.questions.kinds import kind_of
from kappa_tui.engine.questions.short_forms.monomials import Factor, Monomial
from kappa_tui.engine.questions.short_forms.sparse import PRIME, Vector
from kappa_tui.engine.sequences.recurrence import Recurrence
from kappa_tui.engine.sequences.residues import residue

_DISTANCE = 10**6
"""How far past the start the indices lie. It is further than any shift reaches back."""
_LOOK_BACK = 200
"""No shift is further below 0 than this."""


class _Run:
    """The residues of a sequence from one index on, which are computed as they are needed."""

    def __init__(self, sequence: Recurrence, first: int) -> None:
        self._source = kind_of(sequence).terms_from(first, PRIME)
        self._known: Vector = []

    def take(self, count: int, skipped: int = 0, step: int = 1) -> Vector:
        """Return `count` residues that are `step` apart, after skipping some."""
        stop = skipped + count * step
        self._known += map(int, islice(self._source, max(stop - len(self._known), 0)))
        return self._known[skipped:stop:step]


class Samples:
    """Gives a column, and any monomial in `sequence`, as a vector of residues."""

    def __init__(self, column: Column, sequence: Recurrence) -> None:
        self._sequence = sequence
        self._first = _DISTANCE + max(each.offset for each in (sequence, *column.sequences))
        self._top = _Run(column.top, self._first)
        self._bottom = None if column.bottom is None else _Run(column.bottom, self._first)
        self._runs: dict[int, _Run] = {}
        """The terms of `sequence` around each multiple of the first index."""

    def of_column(self, count: int) -> Vector | None:
        """Return the column's first `count` samples, or None if one of them divides by 0."""
        top = self._top.take(count)
        if self._bottom is None:
            return top
        bottom = self._bottom.take(count)
        return _times(top, [pow(each, -1, PRIME) for each in bottom]) if all(bottom) else None

    def of_monomial(self, monomial: Monomial, count: int) -> Vector:
        """Return a monomial's first `count` samples."""
        vector = [1] * count
        for factor in monomial.factors:
            vector = _times(vector, self._of_factor(factor, count))
        for _ in range(monomial.degree):
            vector = _times(vector, list(range(self._first, self._first + count)))
        if monomial.base != 1:
            base = int(residue(monomial.base, PRIME))
            powers = [pow(base, self._first, PRIME)]
            while len(powers) < count:
                powers.append(powers[-1] * base % PRIME)
            vector = _times(vector, powers)
        return vector

    def _of_factor(self, factor: Factor, count: int) -> Vector:
        step = factor.step
        if step not in self._runs:
            self._runs[step] = _Run(self._sequence, step * self._first - _LOOK_BACK)
        return self._runs[step].take(count, _LOOK_BACK + factor.shift, step)


def _times(left: Vector, right: Vector) -> Vector:
    return [x * y % PRIME for x, y in zip(left, right, strict=True)]
