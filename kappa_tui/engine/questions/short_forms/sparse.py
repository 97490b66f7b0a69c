"""Linear algebra modulo a prime: which few vectors, out of many, combine to a given target."""

from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from math import isqrt
from random import Random

from flint import nmod_mat
from gmpy2 import invert, mpq

from kappa_tui.engine.basics.numbers import Number, exact

PRIME = 2**62 - 57
_MAX_SUPPORT = 4
"""The most vectors that `SupportSearch` combines."""
_MAX_NUMERATOR = isqrt(PRIME // 2)

Vector = list[int]
Support = tuple[int, ...]
"""Some vectors, by their places in a list."""
_Numbered = list[tuple[int, Vector]]


def coordinates(vectors: Sequence[Vector]) -> tuple[list[int], list[Vector]]:
    """Return the places of the earliest basis among the vectors, and each vector in that basis."""
    echelon, rank = nmod_mat(list(vectors), PRIME).transpose().rref()
    rows = [[int(echelon[row, place]) for place in range(len(vectors))] for row in range(rank)]
    columns = [[row[place] for row in rows] for place in range(len(vectors))]
    return [_pivot(row) for row in rows], columns


def is_spanned(target: Vector, vectors: Sequence[Vector]) -> bool:
    """Tell whether the target is a combination of the vectors."""
    return nmod_mat([*vectors, target], PRIME).rank() == nmod_mat(list(vectors), PRIME).rank()


def fraction_of(residue: int) -> Number:
    """Return the fraction with this residue, if there is one with both parts below √(PRIME/2).

    This is rational reconstruction, by Euclid's algorithm. Otherwise the denominator is larger.

    >>> fraction_of(-2 * pow(5, -1, PRIME) % PRIME)
    mpq(-2,5)
    """
    previous, numerator = PRIME, residue
    previous_denominator, denominator = 0, 1
    while numerator > _MAX_NUMERATOR:
        quotient = previous // numerator
        previous, numerator = numerator, previous - quotient * numerator
        previous_denominator, denominator = (
            denominator,
            previous_denominator - quotient * denominator,
        )
    return exact(mpq(numerator, denominator))


class SupportSearch:
    """Finds the sets of a few vectors that have the target in their span.

    The vectors are first projected at random onto a few dimensions. That keeps every such set, and
    adds a false one with a chance of about 1/PRIME. Then the target is eliminated from each vector,
    and a further entry, its tag, records the multiple that was taken off. A combination in which
    only the tag is left is a multiple of the target.

    `is_worthwhile(chosen, more)` says whether to look for `more` further vectors after the chosen.
    Once it says no, it must say so for every later choice of the last one. `pay` is told of each
    vector operation.
    """

    def __init__(
        self,
        target: Vector,
        vectors: Sequence[Vector],
        is_worthwhile: Callable[[Support, int], bool],
        pay: Callable[[int], None],
    ) -> None:
        self._is_worthwhile, self._pay = is_worthwhile, pay
        random = Random(0)
        weights = [[random.randrange(PRIME) for _ in range(_MAX_SUPPORT + 1)] for _ in target]
        projected = nmod_mat([target, *vectors], PRIME) * nmod_mat(weights, PRIME)
        target, *vectors = ([int(entry) for entry in row] for row in projected.tolist())
        tagged = [(place, [*vector, 0]) for place, vector in enumerate(vectors)]
        self._vectors = self._eliminated(tagged, [*target, 1])

    def supports(self) -> Iterator[Support]:
        """Yield the sets, the smallest first."""
        yield from ((place,) for place, vector in self._vectors if _is_only_tag(vector))
        for size in range(2, _MAX_SUPPORT + 1):
            yield from self._extended((), self._vectors, size)

    def _extended(self, chosen: Support, vectors: _Numbered, count: int) -> Iterator[Support]:
        """Add `count` of the vectors, from which the chosen ones have been eliminated."""
        usable = []
        for place, vector in vectors:
            if not self._is_worthwhile((*chosen, place), 0):
                break
            if any(vector[:-1]):
                usable.append((place, vector))
        if count == 2:
            yield from ((*chosen, *pair) for pair in self._pairs(usable))
            return
        for after, (place, vector) in enumerate(usable, 1):
            if not self._is_worthwhile((*chosen, place), count - 1):
                return
            later = self._eliminated(usable[after:], vector)
            yield from self._extended((*chosen, place), later, count - 1)

    def _pairs(self, vectors: _Numbered) -> Iterator[Support]:
        """Yield the pairs that are parallel but for their tags. Hashing finds them in one pass."""
        self._pay(len(vectors))
        seen: dict[tuple[int, ...], list[tuple[int, int]]] = defaultdict(list)
        for place, vector in vectors:
            *direction, tag = _normalised(vector)
            parallel = seen[tuple(direction)]
            yield from ((other, place) for other, other_tag in parallel if other_tag != tag)
            parallel.append((place, tag))

    def _eliminated(self, vectors: _Numbered, by: Vector) -> _Numbered:
        """Take from each vector the multiple of `by` that clears the first entry that `by` has."""
        self._pay(len(vectors))
        pivot, unit = _pivot(by), _normalised(by)
        return [
            (place, [(x - vector[pivot] * y) % PRIME for x, y in zip(vector, unit, strict=True)])
            for place, vector in vectors
        ]


def _pivot(vector: Vector) -> int:
    return next(place for place, entry in enumerate(vector) if entry)


def _normalised(vector: Vector) -> Vector:
    """Scale a vector so that its first entry other than 0 is 1."""
    inverse = int(invert(next(filter(None, vector)), PRIME))
    return [entry * inverse % PRIME for entry in vector]


def _is_only_tag(vector: Vector) -> bool:
    return bool(vector[-1]) and not any(vector[:-1])
