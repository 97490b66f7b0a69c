"""A column of the user's own: a sequence, or the quotient of two."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import islice

from flint import arb, ctx
from gmpy2 import gcd, mpq, mpz

from kappa_tui.engine.arithmetic.fronts import summarise_ball
from kappa_tui.engine.arithmetic.rounded import Quotient
from kappa_tui.engine.arithmetic.summary import Summary, summarise
from kappa_tui.engine.basics.errors import KappaError, UndefinedError
from kappa_tui.engine.basics.limits import Limits, check_index
from kappa_tui.engine.basics.numbers import Number, exact
from kappa_tui.engine.methods.far_terms import balls
from kappa_tui.engine.questions.kinds import kind_of
from kappa_tui.engine.questions.routes import Route
from kappa_tui.engine.sequences.forms import lowest_terms
from kappa_tui.engine.sequences.recurrence import Recurrence
from kappa_tui.engine.sequences.residues import residue
from kappa_tui.engine.sequences.size import term_bits
from kappa_tui.engine.sequences.starts import first_index, regular

_EXACT_BITS = 2**14
_PLAIN = 10**9
"""A quotient that is further than this factor from 1 gets a power of ten."""


@dataclass(frozen=True)
class Column:
    text: str
    """As it was typed."""
    formula: str
    """As it was understood."""
    top: Recurrence
    bottom: Recurrence | None = None
    notes: tuple[str, ...] = ()

    @property
    def sequences(self) -> list[Recurrence]:
        return [self.top] if self.bottom is None else [self.top, self.bottom]

    @property
    def sequence(self) -> Recurrence:
        if self.bottom is not None:
            raise KappaError("this is a quotient, which is not known to obey a linear rule")
        return self.top

    def starting(self, first: int) -> int:
        """Return the first index from `first` on at which its sequences have terms."""
        return max([first, *(n for n in map(first_index, self.sequences) if n is not None)])


Cell = Summary | Quotient | None


def cells(column: Column, first: int, count: int, modulus: int | None) -> list[Cell]:
    """Return `count` cells. None stands for one that is undefined."""
    if column.bottom is None:
        return list(kind_of(column.top).cells(first, count, modulus))
    if modulus is not None:
        both = (kind_of(each).cells(first, count, modulus) for each in column.sequences)
        pairs = enumerate(zip(*both, strict=True), first)
        return [_residue(column, n, pair, modulus) for n, pair in pairs]
    start = min(column.starting(first), first + count)
    given = min(max([start, *(each.offset for each in column.sequences)]), first + count)
    if _is_short(column, start) and _is_short(column, first + count):
        given = first + count
    found = [
        None if value is None else _cell(value)
        for value in islice(values(column, first, None), given - first)
    ]
    return found + list(map(_enclosed, _balls(column, given, first + count - given, 1)))


def _residue(
    column: Column, n: int, pair: tuple[Summary | None, ...], modulus: int
) -> Summary | None:
    if None in pair:
        return None
    known = [cell.value for cell in pair if cell and cell.value is not None]
    value = _divided(known, modulus) if len(known) == 2 else next(values(column, n, modulus))
    return None if value is None else summarise(value)


def _is_short(column: Column, n: int) -> bool:
    return all(term_bits(regular(each), n) <= _EXACT_BITS for each in column.sequences)


def _cell(value: Number) -> Cell:
    is_plain = not value or mpq(1, _PLAIN) < abs(value) < _PLAIN
    return Quotient(value, value) if is_plain else summarise(value)


def _balls(column: Column, first: int, count: int, effort: int) -> list[arb | None]:
    if not count:
        return []
    top, *bottom = (
        balls(lowest_terms(regular(each)), first, count, effort) for each in column.sequences
    )
    with ctx.workprec(160 * effort):
        pairs = zip(top, bottom[0] if bottom else [arb(1)] * count, strict=True)
        return [None if below.is_zero() else above / below for above, below in pairs]


def _ends(ball: arb) -> Quotient:
    middle, radius = (
        mpz(int(m)) * mpq(2) ** int(e) for m, e in (ball.mid().man_exp(), ball.rad().man_exp())
    )
    return Quotient(exact(middle - radius), exact(middle + radius))


def _enclosed(ball: arb | None) -> Cell:
    if ball is None:
        return None
    is_plain = ball.is_zero() or (1 / _PLAIN < abs(ball) < _PLAIN and ball.rad() < 1e-9)
    return _ends(ball) if is_plain else summarise_ball(ball)


def _divided(pair: list[Number], modulus: int | None) -> Number | None:
    top, bottom = pair
    if modulus is None:
        return exact(mpq(top) / bottom) if bottom else None
    return residue(mpq(top, bottom), modulus) if gcd(bottom, modulus) == 1 else None


def values(column: Column, first: int, modulus: int | None) -> Iterator[Number | None]:
    """Yield the exact values from `first` on, without end."""
    start = column.starting(first)
    yield from (None for _ in range(first, start))
    runs = [kind_of(each).terms_from(start, modulus) for each in column.sequences]
    if column.bottom is None:
        yield from runs[0]
    yield from (_divided(list(pair), modulus) for pair in zip(*runs, strict=False))


def value(column: Column, n: int, method: str, modulus: int | None, limits: Limits) -> Number:
    found = [
        Route(method, each, n, modulus).value(limits, as_text=True) for each in column.sequences
    ]
    if (quotient := found[0] if column.bottom is None else _divided(found, modulus)) is None:
        cause = "is 0" if modulus is None else "has no inverse"
        raise UndefinedError(f"the quotient is undefined at this n, where its divisor {cause}")
    return quotient


def rounded(column: Column, n: int, places: int, method: str, limits: Limits) -> Number:
    """Return a number that rounds to `places` as the value does. A far one needs only a ball."""
    check_index(n)
    is_regular = all(n >= each.offset and not each.product for each in column.sequences)
    if method == "kappa" and is_regular and not _is_short(column, n):
        scale = mpz(10) ** places
        for effort in (1, 4):
            (ball,) = _balls(column, n, 1, effort * (places // 40 + 2))
            if ball is None:
                raise UndefinedError("the quotient is undefined at this n, where its divisor is 0")
            if abs(ball) * 2 * arb(10) ** places < 1:
                return mpz(0)
            if abs(ball) < arb(10) ** 40 and ball.rel_accuracy_bits() > 8:
                ends = _ends(ball)
                low, high = (2 * end * scale - 1 for end in (ends.low, ends.high))
                if -(-low // 2) > high // 2:  # No half lies between them.
                    return ends.low
    return value(column, n, method, None, limits)
