"""Rows of n, a_n, κ_n and D_n: a page of summaries anywhere, or a stream of whole values."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from itertools import islice, pairwise

from kappa_tui.engine.arithmetic.summary import Summary, digit_count, summarise
from kappa_tui.engine.basics.errors import KappaError, LimitError, TooLargeError
from kappa_tui.engine.basics.limits import Limits, Size
from kappa_tui.engine.basics.numbers import Number, bit_size
from kappa_tui.engine.basics.progress import report
from kappa_tui.engine.questions.kinds import kind_of
from kappa_tui.engine.questions.routes import Route
from kappa_tui.engine.reports.rows import Row
from kappa_tui.engine.sequences.recurrence import Recurrence, fundamental

PAGE_ROWS = 256
_SHORT_BITS = 256


def page(
    recurrence: Recurrence, first: int, count: int, modulus: int | None = None
) -> list[Row[Summary | None]]:
    """Summarise `count` rows. A cell is None where its term, or its residue, is undefined."""
    a = kind_of(recurrence).cells(first, count, modulus)
    d = kind_of(fundamental(recurrence)).cells(first - 1, count + 1, modulus)
    return [Row(first + k, a[k], d[k], d[k + 1]) for k in range(count)]


def pages(
    recurrence: Recurrence, first: int, last: int, modulus: int | None
) -> Iterator[Row[Summary | None]]:
    for start in range(first, last + 1, PAGE_ROWS):
        report("rows", (start - first) / (last + 1 - first))
        yield from page(recurrence, start, min(PAGE_ROWS, last + 1 - start), modulus)


def _columns(recurrence: Recurrence, first: int, last: int) -> list[tuple[Recurrence, int, int]]:
    """Return the stretches of a and of D that make up these rows."""
    return [(recurrence, first, last), (fundamental(recurrence), first - 1, last)]


def check_rows(recurrence: Recurrence, first: int, last: int, modulus: int | None) -> None:
    """Raise unless a, κ and D are defined in all these rows."""
    for n in (first, last):
        kind_of(recurrence).check(n, modulus)
    try:
        kind_of(fundamental(recurrence)).check(first - 1, modulus)
    except KappaError as error:
        raise KappaError(f"κ and D start at n = 0, and their {error}") from None


def _largest(sizes: Sequence[Size]) -> Size:
    return replace(max(sizes, key=lambda size: size.digits), memory=max(s.memory for s in sizes))


def _bound(recurrence: Recurrence, first: int, last: int, modulus: int | None) -> Size:
    if modulus is not None:
        return Size(modulus.bit_length(), 0, is_bound=True)
    return _largest([kind_of(recurrence).bound(n) for n in (first, last)])


def stream_bound(recurrence: Recurrence, first: int, last: int, modulus: int | None) -> Size | None:
    """Bound the values in these rows cheaply, if their length can be written down at all."""
    try:
        return _largest([_bound(*each, modulus) for each in _columns(recurrence, first, last)])
    except TooLargeError:
        return None


def column_size(
    recurrence: Recurrence, first: int, last: int, modulus: int | None, limits: Limits
) -> Size:
    """Check that `column` has these terms, and estimate the largest as closely as `limits` need."""
    kind = kind_of(recurrence)
    for n in (first, last):
        kind.check(n, modulus)
    size = _bound(recurrence, first, last, modulus)
    if modulus is not None or not limits.objection(size):
        return size
    # Long terms may lie between short ones, but any N in a row include one.
    rising = kind.bound(last).bits >= kind.bound(first).bits
    ends = [range(last, first - 1, -1), range(first, last + 1)][:: 1 if rising else -1]
    sizes = []
    for n in dict.fromkeys(n for end in ends for n in end[: recurrence.order]):
        sizes.append(kind.measured(n, kind.size(n), limits))
        if limits.objection(sizes[-1]):
            return sizes[-1]
    return _largest(sizes)


def stream_size(
    recurrence: Recurrence, first: int, last: int, modulus: int | None, limits: Limits
) -> Size:
    """The same for `stream`."""
    check_rows(recurrence, first, last, modulus)
    columns = _columns(recurrence, first, last)
    return _largest([column_size(*each, modulus, limits) for each in columns])


def _indices(first: int, last: int, modulus: int | None) -> Iterator[int]:
    """Count the rows, and report. Short residues come too quickly to report each of them."""
    step = PAGE_ROWS if modulus is not None and modulus.bit_length() <= _SHORT_BITS else 1
    for start in range(first, last + 1, step):
        report("rows", (start - first) / (last + 1 - first))
        yield from range(start, min(start + step, last + 1))


def column(
    recurrence: Recurrence, first: int, last: int, modulus: int | None
) -> Iterator[tuple[int, Number]]:
    terms = kind_of(recurrence).terms_from(first, modulus)
    return zip(_indices(first, last, modulus), terms, strict=False)


def stream_columns(
    recurrence: Recurrence, first: int, last: int, modulus: int | None
) -> tuple[Iterator[int], Iterator[Number], Iterator[Number]]:
    """Return the columns n, a and κ, of which only the first ends. D is κ one row later."""
    a = kind_of(recurrence).terms_from(first, modulus)
    return (
        _indices(first, last, modulus),
        a,
        kind_of(fundamental(recurrence)).terms_from(first - 1, modulus),
    )


def stream(
    recurrence: Recurrence, first: int, last: int, modulus: int | None = None
) -> Iterator[Row[Number]]:
    """Yield whole rows. One power reaches the first, and from there the rule itself goes on."""
    indices, a, kappa = stream_columns(recurrence, first, last, modulus)
    return (
        Row(n, value, *pair) for n, value, pair in zip(indices, a, pairwise(kappa), strict=False)
    )


def shortened(
    recurrence: Recurrence, first: int, last: int, modulus: int | None, limits: Limits
) -> Iterator[Row[Number | Summary | None]]:
    """Yield rows in which a value is whole if it is within `limits`, and a summary otherwise."""
    lenient = replace(limits, digits=2 * limits.digits + 1000)
    whole: Iterator[Row[Number]] | None = None

    def cut(value: Number) -> Number | Summary:
        is_short = bit_size(value) < 3 * limits.digits or digit_count(value) <= limits.digits
        return value if is_short else summarise(value)

    def restored(cell: Summary | None, sequence: Recurrence, n: int) -> Number | Summary | None:
        if cell is None or (cell.digits or 0) > limits.digits:
            return cell
        if cell.value is not None:
            return cut(cell.value)
        with suppress(LimitError):
            route = Route("kappa", sequence, n, modulus)
            if cell.digits or not lenient.objection(route.sizes()[-1]):
                return cut(route.value(lenient))
        return cell

    d = fundamental(recurrence)
    for start in range(first, last + 1, PAGE_ROWS):
        count = min(PAGE_ROWS, last + 1 - start)
        bound = stream_bound(recurrence, start, start + count - 1, modulus)
        if bound is not None and not lenient.objection(bound):
            whole = whole or stream(recurrence, start, last, modulus)
            yield from (Row(row.n, *map(cut, row.cells)) for row in islice(whole, count))
            continue
        whole = None
        report("rows", (start - first) / (last + 1 - first))
        for found in page(recurrence, start, count, modulus):
            n = found.n
            yield Row(n, *map(restored, found.cells, (recurrence, d, d), (n, n - 1, n)))
