"""The tilings of short strips, counted and listed by their number of bars."""

from collections import Counter
from collections.abc import Mapping
from typing import NamedTuple

LONGEST_STRIP = 60
"""The tilings of a longer strip are not listed."""
MOST_KINDS = 26
"""Nor are those with more kinds of one tile than there are letters to tell them apart."""


class Tile(NamedTuple):
    """A square or a bar."""

    length: int
    kind: int | None = None
    """Which of the tiles of this length it is, counted from 0, if there are several."""


Tiling = tuple[Tile, ...]
"""The tiles of a strip, from left to right."""


class ShortStrips:
    """The tilings of every strip up to the length `longest`, by `kinds[u]` tiles of each length u.

    >>> strips = ShortStrips({1: 1, 3: 1}, 7)
    >>> strips.by_bars(7), [tile.length for tile in strips.tiling(7, bars=2, rank=1)]
    ({0: 1, 1: 5, 2: 3}, [3, 1, 3])
    """

    def __init__(self, kinds: Mapping[int, int], longest: int) -> None:
        self._kinds = dict(sorted(kinds.items(), reverse=True))
        self._counts = [Counter({0: 1})]
        """For each length, how many tilings have each number of bars."""
        for length in range(1, longest + 1):
            counts = Counter[int]()
            for size, choices in self._kinds.items():
                if size <= length:
                    for bars, count in self._counts[length - size].items():
                        counts[bars + _bars_in(size)] += choices * count
            self._counts.append(counts)

    @property
    def longest(self) -> int:
        """The length of the longest strip that is known."""
        return len(self._counts) - 1

    def count(self, length: int) -> int:
        """Return the number of tilings of a strip."""
        return self._counts[length].total()

    def by_bars(self, length: int) -> dict[int, int]:
        """Return how many tilings have each number of bars that occurs, from the fewest up."""
        return dict(sorted(self._counts[length].items()))

    def tile(self, length: int, kind: int = 0) -> Tile:
        """Return a tile, which names its kind only if there is a choice."""
        return Tile(length, kind if self._kinds[length] > 1 else None)

    def tiling(self, length: int, bars: int, rank: int) -> Tiling:
        """Return the tiling at the place `rank`, from 0, among those with this many bars.

        They are ordered as words are in a dictionary, with longer tiles first. Each tile is found
        by skipping all the tilings that have an earlier tile in its place.
        """
        tiles = []
        while length:
            for size, choices in self._kinds.items():
                endings = (
                    self._counts[length - size][bars - _bars_in(size)] if size <= length else 0
                )
                if rank < choices * endings:
                    break
                rank -= choices * endings
            kind, rank = divmod(rank, endings)
            tiles.append(self.tile(size, kind))
            length -= size
            bars -= _bars_in(size)
        return tuple(tiles)

    def typical(self, length: int) -> Tiling | None:
        """Return a tiling with the commonest number of bars, or None if the strip has no tiling."""
        if not self._counts[length]:
            return None
        ((bars, count),) = self._counts[length].most_common(1)
        return self.tiling(length, bars, count // 2)


def _bars_in(tile_length: int) -> int:
    """Return what one tile adds to the number of bars."""
    return 1 if tile_length > 1 else 0
