"""The count of a strip's tilings from the counts for its two halves, which is a squaring.

Cut the strip into a left part of length m and a right part of length p. Either the cut falls
between two tiles, which leaves any tiling on each side, or it breaks a bar. A bar of length u with
j of its cells on the left leaves m − j cells before it, and p − (u − j) after it. So

    D_{m+p} = D_m·D_p + Σ_u Σ_{j=1..u−1} A_u·D_{m−j}·D_{p−u+j}.
"""

import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from itertools import islice

from gmpy2 import mpz

from kappa_tui.engine.arithmetic.summary import Summary, summarise
from kappa_tui.engine.reports.tilings.short_strips import ShortStrips, Tiling

_MOST_BROKEN = 4
"""How many places of a broken bar are worked out one by one."""
_MOST_BROKEN_FAR_OUT = 2
"""The same where the counts are too long to be known in full, and each may take a second."""


@dataclass(frozen=True)
class Case:
    """The tilings in which the cut breaks a bar at one given place, or breaks none."""

    broken: tuple[int, int]
    """How many cells of the broken bar lie left and right of the cut, or (0, 0) for no bar."""
    kinds: Summary
    """How many kinds of that bar there are, or 1 for no bar."""
    lengths: tuple[int, int]
    """The lengths that remain to be tiled, on the left and on the right."""
    factors: tuple[Summary, Summary]
    """The number of tilings of each of those lengths."""
    count: Summary | None
    """The product of `kinds` and the `factors`, if those are short enough to be known in full."""
    example: Tiling | None


@dataclass(frozen=True)
class Cut:
    """A strip's tilings, sorted by what a cut in the middle does to them."""

    halves: tuple[int, int]
    cases: tuple[Case, ...]
    """First the case with no broken bar, and then the first few others."""
    omitted: int
    """How many more cases there are."""
    omitted_count: Summary | None
    """How many tilings those have together, if the numbers are known in full."""


def middle_cut(
    kinds: Mapping[int, int], n: int, d: Callable[[int], Summary], strips: ShortStrips
) -> Cut:
    """Cut a strip of length `n` in the middle. `d` gives the number of tilings of any length."""
    left, right = n // 2, n - n // 2
    # For each length of tile, the numbers of its cells that can lie left of the cut.
    overhangs = {size: range(max(size - right, 1), min(size - 1, left) + 1) for size in kinds}
    places = ((cells, size - cells) for size in kinds for cells in overhangs[size])
    most = _MOST_BROKEN_FAR_OUT if d(n).value is None else _MOST_BROKEN
    cases = []
    for broken in [(0, 0), *islice(places, most)]:
        size = sum(broken)
        before, after = left - broken[0], right - broken[1]
        choices = summarise(mpz(kinds[size] if size else 1))
        factors = d(before), d(after)
        example = _example(strips, before, size, after) if n <= strips.longest else None
        count = _product(choices, *factors)
        cases.append(Case(broken, choices, (before, after), factors, count, example))
    omitted = 1 + sum(map(len, overhangs.values())) - len(cases)
    return Cut((left, right), tuple(cases), omitted, _remainder(d(n), cases))


def _product(*factors: Summary) -> Summary | None:
    values = [factor.value for factor in factors]
    return None if None in values else summarise(math.prod(values))


def _remainder(total: Summary, cases: list[Case]) -> Summary | None:
    """Return how many of all the tilings belong to none of `cases`."""
    remainder = total.value
    for case in cases:
        if remainder is None or case.count is None:
            return None
        remainder -= case.count.value
    return summarise(remainder)


def _example(strips: ShortStrips, before: int, bar_length: int, after: int) -> Tiling | None:
    """Return a tiling with a bar, unless its length is 0, between two stretches of any tiles."""
    start, end = strips.typical(before), strips.typical(after)
    if start is None or end is None:
        return None
    bar = (strips.tile(bar_length),) if bar_length else ()
    return start + bar + end
