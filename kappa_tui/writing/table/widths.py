"""How much room the columns of the app's table need, and how they share the room that there is."""

from bisect import bisect_right
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from functools import lru_cache

from kappa_tui.engine.arithmetic.rounded import RationalInterval
from kappa_tui.engine.arithmetic.summary import Summary
from kappa_tui.writing.formats.charset import is_ascii_only
from kappa_tui.writing.formats.numbers import (
    MIN_END,
    ends_text,
    is_shortened,
    places_text,
    signed,
    summary_text,
)
from kappa_tui.writing.table.cells import UNDEFINED

ScreenCell = Summary | RationalInterval | str | None
"""A value, or text that stands in for one, or None where there is no term."""

SCIENTIFIC_TAIL = 12
"""The least room, from the point on, for a number such as 1.2345…×10^99."""
_ROOMY = 24
"""Short values get no more room than this, so that on a wide screen they stay close together."""
_ALL_THERE_IS = 10_000
_STEP = 4
"""Values ask for room in steps of this, so that columns do not move with each digit gained."""
_SHORTEST_HEADING = 8
"""A heading is cut to no less than this."""
_WANTED_PLACES = 10
_FEWEST_END_DIGITS = 3
_NARROWEST_ENDS = len("‹≈1.7e99›")
"""A column of long integers needs this much for their length, which stands under its heading."""


@dataclass(frozen=True)
class Need:
    """The room that a cell or a column needs."""

    least: int
    """With less, it is hard to read."""
    wanted: int
    """With this much, it gains little from more."""
    spare: int = 0
    """How much of `least` it gives up, by showing fewer digits, before a column is dropped."""

    @property
    def barest(self) -> int:
        """With less, it cannot be read."""
        return self.least - self.spare


def greatest(needs: Iterable[Need]) -> Need:
    """Return the need that covers all of these."""
    listed = [Need(0, 0), *needs]
    least = max(need.least for need in listed)
    barest = max(need.barest for need in listed)
    return Need(least, max(need.wanted for need in listed), least - barest)


def tight_ends_text(cell: Summary, width: int) -> str:
    """Write an integer's two ends, with fewer digits than usual if `width` has no room for them."""
    return ends_text(cell, width, _FEWEST_END_DIGITS)


def heading_need(heading: str, remark: str) -> Need:
    """Return the room for a heading and the remark under it. Both can be cut."""
    for_heading = min(max(len(heading), _SHORTEST_HEADING), _ROOMY)
    return Need(min(len(heading), _SHORTEST_HEADING), max(for_heading, len(remark)))


def with_remarks(
    needs: Sequence[Need], of_cells: Sequence[Need], remarks: Sequence[str], room: int
) -> list[Need]:
    """Make room for the columns' remarks, the shortest first, out of what their cells leave."""
    widths = [max(need.least, cells.wanted) for need, cells in zip(needs, of_cells, strict=True)]
    if sum(widths) > room:
        return list(needs)
    for place, remark in sorted(enumerate(remarks), key=lambda pair: len(pair[1])):
        if 0 < len(remark) - widths[place] <= room - sum(widths):
            widths[place] = len(remark)
    return [Need(width, need.wanted) for width, need in zip(widths, needs, strict=True)]


def cells_need(cells: Sequence[ScreenCell]) -> Need:
    """Return the room for the cells of a column."""
    in_ascii = is_ascii_only()
    need = greatest(_summary_need(cell, in_ascii) for cell in cells if isinstance(cell, Summary))
    words = max((len(cell) for cell in cells if isinstance(cell, str)), default=0)
    need = greatest([need, Need(words, words)])
    decimals = [cell for cell in cells if isinstance(cell, RationalInterval)]
    if decimals or None in cells:
        # A quotient keeps room for this word, so that nothing moves when it scrolls into view.
        need = greatest([need, Need(len(UNDEFINED), len(UNDEFINED))])
    if decimals:
        to_point = max(map(before_point, decimals)) + len(".")
        least = to_point + max(map(_least_places, decimals))
        need = greatest([need, Need(least, to_point + _WANTED_PLACES)])
    return replace(need, wanted=need.wanted + -need.wanted % _STEP)


@lru_cache(maxsize=1024)
def _summary_need(cell: Summary, _in_ascii: bool) -> Need:
    """Remember a cell's need while it scrolls. The need depends on the character set too."""
    if cell.digits and not cell.powers:
        shortest = max(len(ends_text(cell, 0)), 2 * MIN_END + len("…"))
        spare = shortest - max(len(tight_ends_text(cell, 0)), _NARROWEST_ENDS)
    else:
        width = before_point(cell) + SCIENTIFIC_TAIL
        shortest = max(len(summary_text(cell, width)), width)
        spare = 0
    if is_shortened(cell, _ROOMY):
        return Need(shortest, _ALL_THERE_IS, spare)
    whole = len(signed(cell.value))
    return Need(whole, whole) if whole <= shortest else Need(shortest, whole, spare)


def before_point(cell: Summary | RationalInterval) -> int:
    """Count the characters before the point of a rounded decimal, or of scientific notation."""
    if isinstance(cell, Summary):
        return len("−1" if cell.sign == -1 else "1")
    digits = places_text(abs(cell.low), 1).index(".")
    return len("≈−" if cell.low < 0 else "≈") + digits


def _least_places(cell: RationalInterval) -> int:
    """Return enough decimal places to show some digits of a value. A small one needs more."""
    size = abs(cell.low)
    if size >= 1000 or not size:
        return 2
    return 4 if size >= 0.01 else _WANTED_PLACES


def shared_widths(needs: Sequence[Need], room: int) -> list[int]:
    """Share `room` among columns, as equally as their needs allow.

    Each gets its barest, and then its least. Then the narrowest grow to what they want, and after
    that they spread out.

    >>> shared_widths([Need(2, 8), Need(9, 16), Need(11, 99)], 50)
    [8, 16, 26]
    """
    widths = [need.barest for need in needs]
    if sum(widths) > room:
        return [room // len(needs)] * len(needs)
    widths = _levelled(widths, [need.least for need in needs], room)
    widths = _levelled(widths, [need.wanted for need in needs], room)
    return _levelled(widths, [_ROOMY] * len(needs), room)


def _levelled(widths: Sequence[int], limits: Sequence[int], room: int) -> list[int]:
    """Raise the widths to the highest common level that fits, but none beyond its limit."""

    def at(level: int) -> list[int]:
        return [max(width, min(level, limit)) for width, limit in zip(widths, limits, strict=True)]

    return at(bisect_right(range(room + 1), room, key=lambda level: sum(at(level))) - 1)
