"""Whether the rows of a table are defined, and how long their values will be."""

from collections.abc import Sequence
from dataclasses import replace

from kappa_tui.engine.basics.errors import KappaError, TooLargeError
from kappa_tui.engine.basics.limits import Limits, Size
from kappa_tui.engine.questions.kinds import kind_of
from kappa_tui.engine.sequences.recurrence import Recurrence, fundamental


def check_rows(recurrence: Recurrence, first: int, last: int, modulus: int | None) -> None:
    """Raise unless a, κ and D are defined in all the rows from `first` to `last`."""
    for n in (first, last):
        kind_of(recurrence).check(n, modulus)
    try:
        kind_of(fundamental(recurrence)).check(first - 1, modulus)
    except KappaError as error:
        raise KappaError(f"κ and D start at n = 0, and their {error}") from None


def terms_bound(recurrence: Recurrence, indices: range, modulus: int | None) -> Size | None:
    """Bound the terms at these indices cheaply. Return None if even their length is too long."""
    try:
        return _bound(recurrence, indices, modulus)
    except TooLargeError:
        return None


def terms_size(recurrence: Recurrence, indices: range, modulus: int | None, limits: Limits) -> Size:
    """Check that these terms are defined, and estimate the largest as closely as `limits` need."""
    kind, first, last = kind_of(recurrence), indices[0], indices[-1]
    for n in (first, last):
        kind.check(n, modulus)
    bound = _bound(recurrence, indices, modulus)
    if modulus is not None or not limits.objection(bound):
        return bound
    # Long terms may lie between short ones, but any N in a row include one. So N terms are
    # measured at each end, starting at the end that is likelier to exceed the limits.
    ends = [indices[::-1], indices]
    if kind.bound(last).bits < kind.bound(first).bits:
        ends.reverse()
    sizes = []
    for n in dict.fromkeys(n for end in ends for n in end[: recurrence.order]):
        size = kind.measured(n, kind.size(n), limits)
        if limits.objection(size):
            return size
        sizes.append(size)
    return _largest(sizes)


def built_in_bound(recurrence: Recurrence, rows: range, modulus: int | None) -> Size | None:
    """Do as `terms_bound` does, for the columns a, κ and D together."""
    try:
        return _largest([_bound(*source, modulus) for source in _sources(recurrence, rows)])
    except TooLargeError:
        return None


def built_in_size(recurrence: Recurrence, rows: range, modulus: int | None, limits: Limits) -> Size:
    """Do as `terms_size` does, for the columns a, κ and D together."""
    check_rows(recurrence, rows[0], rows[-1], modulus)
    return _largest([terms_size(*source, modulus, limits) for source in _sources(recurrence, rows)])


def _sources(recurrence: Recurrence, rows: range) -> list[tuple[Recurrence, range]]:
    """Return a and D, each with the indices that these rows need. Row n has κ_n = D_{n−1}."""
    return [(recurrence, rows), (fundamental(recurrence), range(rows.start - 1, rows.stop))]


def _bound(recurrence: Recurrence, indices: range, modulus: int | None) -> Size:
    if modulus is not None:
        return Size(modulus.bit_length(), 0, is_bound=True)
    return _largest([kind_of(recurrence).bound(n) for n in (indices[0], indices[-1])])


def _largest(sizes: Sequence[Size]) -> Size:
    """Return the size with the most digits, with the most memory that any of them needs."""
    longest = max(sizes, key=lambda size: size.digits)
    return replace(longest, memory=max(size.memory for size in sizes))
