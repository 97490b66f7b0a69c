"""Everything that the plot of tilings shows."""

import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from functools import cache, partial

import gmpy2
from gmpy2 import mpz

from kappa_tui.engine.arithmetic.summary import Summary, summarise
from kappa_tui.engine.basics.errors import KappaError
from kappa_tui.engine.questions.kinds import kind_of
from kappa_tui.engine.reports.family import d_summary
from kappa_tui.engine.reports.tilings.cuts import Cut, middle_cut
from kappa_tui.engine.reports.tilings.short_strips import (
    LONGEST_STRIP,
    MOST_KINDS,
    ShortStrips,
    Tiling,
)
from kappa_tui.engine.sequences.recurrence import Recurrence, fundamental, is_lagged, lags

MOST_LISTED = 300
"""A short strip with at most this many tilings has all of them listed."""
_LISTED_OF_A_GROUP = 24
"""How many of each group are listed otherwise."""
_GROUPS_OF_A_LONG_STRIP = 6
_SHORTEST_CUT = 2
_EXAMPLE_TILINGS = 20
"""The strip that stands in for one that cannot be drawn has at most this many tilings."""


@dataclass(frozen=True)
class Group:
    """The tilings of a strip that have the same number of bars."""

    bars: int
    count: Summary
    listed: tuple[Tiling, ...] = ()
    """All of them, or the first few, or none if the strip is too long."""
    row: int | None = None
    """Under the paper's rule, the number of tiles in each. The count is then C(row, bars)."""


@dataclass(frozen=True)
class Strip:
    """The tilings of one strip, in groups."""

    length: int
    total: Summary | None
    """D at this length, unless it has not been computed."""
    groups: tuple[Group, ...] = ()
    """Every group of a short strip. A long one has its first few, under the paper's rule only."""
    triangle: tuple[tuple[int, ...], ...] = ()
    """For a short strip under the paper's rule, Pascal's triangle down to the row `length`."""
    typical: Tiling | None = None
    """One tiling of a short strip, if it has any."""

    @property
    def is_listed(self) -> bool:
        """Whether the groups list every tiling."""
        listed = sum(len(group.listed) for group in self.groups)
        return self.total is not None and self.total.value == listed


@dataclass(frozen=True)
class Tilings:
    """What D_n counts under a rule whose coefficients are whole and not negative."""

    kinds: Mapping[int, int]
    """For each length of tile, from the shortest up, how many kinds of it there are."""
    is_lagged: bool
    is_product: bool
    """Whether the rule multiplies, so that D gives exponents."""
    strip: Strip
    """The strip of length n. It has no total and no groups if n is negative."""
    longest_drawn: int
    """The length up to which a strip's tilings can be drawn."""
    listed_to: int
    """The length up to which every strip has all its tilings listed."""
    example: Strip | None
    """A short strip to show in place of one that cannot be drawn, if one has room for a bar."""
    residue: tuple[Summary, int] | None = None
    """D_n modulo M, and M, if there is a modulus that applies to D."""
    cut: Cut | None = None
    failure: str | None = None
    """Why the total or the cut is missing, if no more will come."""

    @property
    def is_unfinished(self) -> bool:
        """Whether numbers are still to come. Only a strip that is too long to draw has to wait."""
        is_long = self.strip.length > self.longest_drawn
        lacks_cut = self.cut is None and self.strip.length >= _SHORTEST_CUT
        return is_long and self.failure is None and (self.strip.total is None or lacks_cut)


@dataclass(frozen=True)
class NoTilings:
    """A coefficient that is negative or a fraction, and so is no number of tiles."""

    lag: int
    coefficient: Summary


def tilings_in_stages(
    recurrence: Recurrence, n: int, modulus: int | None = None
) -> Iterator[Tilings | NoTilings]:
    """Yield ever fuller reports, since D far out can take seconds under a rule of high order."""
    for lag, weight in lags(recurrence):
        if weight < 0 or weight.denominator != 1:
            yield NoTilings(lag, summarise(weight))
            return
    kinds = {lag: int(weight) for lag, weight in lags(recurrence)}
    too_varied = [lag for lag, count in kinds.items() if count > MOST_KINDS]
    strips = ShortStrips(kinds, min([LONGEST_STRIP, *(lag - 1 for lag in too_varied)]))
    report = _outline(recurrence, kinds, strips, n)
    if n < 0:
        yield report
        return
    d = cache(partial(_d, recurrence, modulus=None))
    try:
        if n > strips.longest:
            yield report
            report = replace(report, strip=replace(report.strip, total=d(n)))
            yield report
        if modulus is not None and not recurrence.product:
            report = replace(report, residue=(_d(recurrence, n, modulus), modulus))
        if n >= _SHORTEST_CUT:
            report = replace(report, cut=middle_cut(kinds, n, d, strips))
    except KappaError as error:
        report = replace(report, failure=str(error))
    yield report


def tilings_of(recurrence: Recurrence, n: int, modulus: int | None = None) -> Tilings | NoTilings:
    """Return the whole report for a strip of length `n`.

    >>> strip = tilings_of(Recurrence.lagged([0, 1, 2]), 16).strip
    >>> int(strip.total.value), [int(group.count.value) for group in strip.groups]
    (277, [1, 14, 66, 120, 70, 6])
    """
    *_, report = tilings_in_stages(recurrence, n, modulus)
    return report


def _outline(
    recurrence: Recurrence, kinds: Mapping[int, int], strips: ShortStrips, n: int
) -> Tilings:
    """Return the part of the report that needs no far term of D."""
    example = None
    if 0 <= n <= strips.longest:
        strip = _short_strip(recurrence, strips, n)
    else:
        strip = Strip(n, None, _first_groups(recurrence, n))
        lengths = range(recurrence.order, _last_with_at_most(_EXAMPLE_TILINGS, strips) + 1)
        if tileable := [length for length in lengths if strips.count(length)]:
            # A rule with a single tiling of every length is no better shown by a longer strip.
            example = _short_strip(recurrence, strips, max(tileable, key=strips.count))
    listed_to = _last_with_at_most(MOST_LISTED, strips)
    lagged = is_lagged(recurrence)
    return Tilings(kinds, lagged, recurrence.product, strip, strips.longest, listed_to, example)


def _last_with_at_most(most: int, strips: ShortStrips) -> int:
    """Return the length up to which no strip has more than `most` tilings."""
    length = 0
    while length < strips.longest and strips.count(length + 1) <= most:
        length += 1
    return length


def _short_strip(recurrence: Recurrence, strips: ShortStrips, length: int) -> Strip:
    total = strips.count(length)
    most = total if total <= MOST_LISTED else _LISTED_OF_A_GROUP
    groups = []
    for bars, count in strips.by_bars(length).items():
        listed = tuple(strips.tiling(length, bars, rank) for rank in range(min(count, most)))
        groups.append(Group(bars, summarise(mpz(count)), listed, _row(recurrence, length, bars)))
    rows = range(length + 1 if is_lagged(recurrence) else 0)
    triangle = tuple(tuple(math.comb(row, k) for k in range(row + 1)) for row in rows)
    return Strip(length, summarise(mpz(total)), tuple(groups), triangle, strips.typical(length))


def _row(recurrence: Recurrence, length: int, bars: int) -> int | None:
    """Return the number of tiles under the paper's rule, where a bar stands for N squares."""
    return length - (recurrence.order - 1) * bars if is_lagged(recurrence) else None


def _first_groups(recurrence: Recurrence, length: int) -> tuple[Group, ...]:
    """Count the tilings with few bars under the paper's rule: any of the tiles may be the bars."""
    groups = []
    for bars in range(min(length // recurrence.order + 1, _GROUPS_OF_A_LONG_STRIP)):
        if (row := _row(recurrence, length, bars)) is not None:
            groups.append(Group(bars, summarise(gmpy2.comb(row, bars)), row=row))
    return tuple(groups)


def _d(recurrence: Recurrence, n: int, modulus: int | None) -> Summary:
    """Summarise D_n, or its residue, for n ≥ 0."""
    if is_lagged(recurrence):
        return d_summary(recurrence.order, n, modulus)
    (summary,) = kind_of(fundamental(recurrence)).cells(n, 1, modulus)
    assert summary is not None  # A rule with whole coefficients runs forwards under any modulus.
    return summary
