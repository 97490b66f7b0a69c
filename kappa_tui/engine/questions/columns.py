"""The values of a table's column, which is a sequence or the quotient of two.

`values` and `value` are exact. `cells` and `rounded` also reach indices at which the terms are too
long to compute: there, each term is enclosed in a ball, and so is the quotient.
"""

import itertools
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import islice

from flint import arb, ctx
from gmpy2 import gcd, invert, mpq, mpz, next_prime

from kappa_tui.engine.arithmetic.ball_summary import interval_of, summarise_ball
from kappa_tui.engine.arithmetic.conversion import text_of
from kappa_tui.engine.arithmetic.rounded import RationalInterval
from kappa_tui.engine.arithmetic.summary import Summary, summarise
from kappa_tui.engine.basics.errors import KappaError, UndefinedError
from kappa_tui.engine.basics.limits import MAX_INDEX, Limits, check_index
from kappa_tui.engine.basics.numbers import Number, common_denominator, exact
from kappa_tui.engine.methods.far_terms import balls
from kappa_tui.engine.questions.direct_columns.column import DirectColumn, direct_cells
from kappa_tui.engine.questions.direct_columns.outcomes import Obstacle
from kappa_tui.engine.questions.kinds import kind_of
from kappa_tui.engine.questions.routes import Route
from kappa_tui.engine.questions.term_texts import term_texts
from kappa_tui.engine.sequences.forms import lowest_terms
from kappa_tui.engine.sequences.recurrence import Recurrence
from kappa_tui.engine.sequences.residues import residue
from kappa_tui.engine.sequences.size import term_bits
from kappa_tui.engine.sequences.starts import first_index, head_of, regular

_EXACT_BITS = 2**14
"""Terms of up to this many bits are divided exactly, and longer ones as balls."""
_PLAIN = 10**9
"""A quotient that is further than this factor from 1 gets a power of ten."""

Cell = Summary | RationalInterval | Obstacle | None
"""A value in short: its summary, two bounds, why it is not given, or None if it is undefined."""


@dataclass(frozen=True)
class Column:
    """An expression in n, held as top(n) or top(n)/bottom(n), where each obeys a recurrence."""

    text: str
    """As it was typed."""
    formula: str
    """As it was understood."""
    top: Recurrence
    """The sequence itself, or the numerator of a quotient."""
    bottom: Recurrence | None = None
    """What `top` is divided by, if the expression is a quotient."""
    divisors: tuple[Recurrence, ...] = ()
    """The column is also undefined wherever one of these is 0, although `top` has a term."""
    gaps: tuple[int, ...] = ()
    """The n from the start on at which one of `divisors` is 0. Empty if there is a `bottom`."""
    notes: tuple[str, ...] = ()
    """What the user should be told about how the expression was read."""
    has_endless_gaps: bool = False
    """Whether `bottom` is only there to be 0 at the endlessly many n that have no value."""

    @property
    def is_quotient(self) -> bool:
        """Whether it divides one sequence by another."""
        return self.bottom is not None

    @property
    def may_be_undefined(self) -> bool:
        """Whether it divides anywhere, so that it may lack a value where `top` has a term."""
        return self.is_quotient or bool(self.divisors)

    @property
    def sequences(self) -> list[Recurrence]:
        """The sequences that its values are made of."""
        return [self.top] if self.bottom is None else [self.top, self.bottom]

    @property
    def sequence(self) -> Recurrence:
        """The one sequence that it is, apart from its `gaps`. This raises if it has a `bottom`."""
        if self.has_endless_gaps:
            raise KappaError("this is undefined again and again, so it obeys no linear rule")
        if self.bottom is not None:
            raise KappaError("this is a quotient, which is not known to obey a linear rule")
        return self.top

    def starting(self, first: int) -> int:
        """Return the first index from `first` on at which its sequences have terms."""
        starts = map(first_index, [*self.sequences, *self.divisors])
        return max([first, *(n for n in starts if n is not None)])


AnyColumn = Column | DirectColumn
"""A column with or without a rule."""


def _zeros(divisor: Recurrence, first: int) -> Iterator[bool]:
    """Tell for each n from `first` on whether a term is 0, without computing the terms.

    A term that is not 0 modulo a prime is not 0. The others are taken for 0, unless their sign can
    be certified. The prime divides no denominator, nor the last coefficient, so that every term has
    a residue.
    """
    numbers = [*divisor.coefficients, *divisor.alpha, *head_of(divisor)]
    avoided = common_denominator(numbers) * divisor.coefficients[-1].numerator
    prime = next_prime(2**61)
    while avoided % prime == 0:
        prime = next_prime(prime)
    kind = kind_of(divisor)
    for n, term in enumerate(kind.terms_from(first, int(prime)), first):
        yield term == 0 and (abs(n) > MAX_INDEX or not kind.summary(n).sign)


def _in_gaps(column: Column, first: int) -> Iterator[bool]:
    """Tell for each n from `first` on whether the column's `divisors` leave it undefined."""
    if not column.divisors:
        return itertools.repeat(False)
    start = column.starting(first)
    zeros = zip(*(_zeros(divisor, start) for divisor in column.divisors), strict=False)
    return itertools.chain((True for _ in range(first, start)), map(any, zeros))


def check_defined(column: Column, n: int) -> None:
    """Raise if one of the column's `divisors` is 0 at n."""
    if column.starting(n) == n and next(_in_gaps(column, n)):
        raise UndefinedError("the expression is undefined at this n, where a part has no value")


def cells(column: AnyColumn, first: int, count: int, modulus: int | None) -> list[Cell]:
    """Return `count` cells, from the index `first` on."""
    if isinstance(column, DirectColumn):
        return direct_cells(column, first, count, modulus)
    filled = _filled_cells(column, first, count, modulus)
    gaps = _in_gaps(column, first)
    return [None if is_gap else cell for cell, is_gap in zip(filled, gaps, strict=False)]


def _filled_cells(column: Column, first: int, count: int, modulus: int | None) -> list[Cell]:
    """Return the cells as they would be if the column had no `divisors`."""
    if column.bottom is None:
        return list(kind_of(column.top).cells(first, count, modulus))
    if modulus is not None:
        both = (kind_of(each).cells(first, count, modulus) for each in column.sequences)
        pairs = enumerate(zip(*both, strict=True), first)
        return [_residue(column, n, pair, modulus) for n, pair in pairs]
    # Irregular and short terms are divided exactly, and long ones as balls.
    end = first + count
    start = min(column.starting(first), end)
    exact_end = min(max([start, *(each.offset for each in _irregular(column))]), end)
    if _is_short(column, start) and _is_short(column, end):
        exact_end = end
    exactly = islice(values(column, first, None), exact_end - first)
    enclosed = _balls(column, exact_end, end - exact_end, 1)
    return [*map(_cell, exactly), *map(_enclosed, enclosed)]


def _irregular(column: Column) -> list[Recurrence]:
    """Return those of its sequences whose rule does not give the terms before their offset."""
    return [each for each in column.sequences if first_index(each) is not None]


def _residue(
    column: Column, n: int, pair: tuple[Summary | None, ...], modulus: int
) -> Summary | None:
    """Divide the two residues in `pair`. They are computed again if a summary lacks its value."""
    if None in pair:
        return None
    known = [cell.value for cell in pair if cell and cell.value is not None]
    value = _divided(known, modulus) if len(known) == 2 else next(values(column, n, modulus))
    return None if value is None else summarise(value)


def _is_short(column: Column, n: int) -> bool:
    """Tell whether the terms around n are short enough to be divided exactly."""
    return all(term_bits(regular(each), n) <= _EXACT_BITS for each in column.sequences)


def _cell(value: Number | None) -> Cell:
    """Return the cell for an exact quotient."""
    if value is None:
        return None
    is_plain = not value or mpq(1, _PLAIN) < abs(value) < _PLAIN
    return RationalInterval(value, value) if is_plain else summarise(value)


def _balls(column: Column, first: int, count: int, effort: int) -> list[arb | None]:
    """Enclose `count` values, with None where the divisor is 0. `effort` scales the precision."""
    if not count:
        return []
    top, *bottom = (
        balls(lowest_terms(regular(each)), first, count, effort) for each in column.sequences
    )
    with ctx.workprec(160 * effort):
        pairs = zip(top, bottom[0] if bottom else [arb(1)] * count, strict=True)
        return [None if below.is_zero() else above / below for above, below in pairs]


def _enclosed(ball: arb | None) -> Cell:
    """Return the cell for a quotient that is known to lie in a ball."""
    if ball is None:
        return None
    is_plain = ball.is_zero() or (1 / _PLAIN < abs(ball) < _PLAIN and ball.rad() < 1e-9)
    return interval_of(ball) if is_plain else summarise_ball(ball)


def _divided(pair: list[Number], modulus: int | None) -> Number | None:
    """Divide the first number by the second, or return None if that has no inverse."""
    top, bottom = pair
    if modulus is None:
        return exact(mpq(top) / bottom) if bottom else None
    if gcd(bottom, modulus) != 1:
        return None
    # No fraction is formed, because modulo 1 the divisor is 0, which is then its own inverse.
    return residue(top * invert(bottom, modulus), modulus)


def values(column: Column, first: int, modulus: int | None) -> Iterator[Number | None]:
    """Yield the exact values from `first` on, without end. None stands for an undefined one."""
    start = column.starting(first)
    yield from (None for _ in range(first, start))
    runs = [kind_of(each).terms_from(start, modulus) for each in column.sequences]
    filled: Iterator[Number | None] = runs[0]
    if column.bottom is not None:
        filled = (_divided(list(pair), modulus) for pair in zip(*runs, strict=False))
    if not column.divisors:
        yield from filled
        return
    for value, is_gap in zip(filled, _in_gaps(column, start), strict=False):
        yield None if is_gap else value


def value_texts(column: Column, first: int, modulus: int | None, undefined: str) -> Iterator[str]:
    """Yield `values` as decimal text, with the text `undefined` where there is none."""
    if column.may_be_undefined:
        return (undefined if v is None else text_of(v) for v in values(column, first, modulus))
    start = column.starting(first)
    before_start = (undefined for _ in range(first, start))
    return itertools.chain(before_start, term_texts(column.top, start, modulus))


def value(column: Column, n: int, method: str, modulus: int | None, limits: Limits) -> Number:
    """Return the exact value at n, by the named method. Raise if it is undefined or too long."""
    terms = [
        Route(method, each, n, modulus).value(limits, as_text=True) for each in column.sequences
    ]
    check_defined(column, n)
    quotient = _divided(terms, modulus) if column.is_quotient else terms[0]
    if quotient is None:
        cause = "is 0" if modulus is None else "has no inverse"
        raise UndefinedError(f"the expression is undefined at this n, where its divisor {cause}")
    return quotient


def rounded(column: Column, n: int, places: int, method: str, limits: Limits) -> Number:
    """Return a number that rounds to `places` as the value does. A far one needs only a ball."""
    check_index(n)
    check_defined(column, n)
    is_c_finite = all(kind_of(each).is_c_finite for each in column.sequences)
    is_regular = column.starting(n) == n and all(n >= each.offset for each in _irregular(column))
    if method == "kappa" and is_c_finite and is_regular and not _is_short(column, n):
        for effort in (1, 4):
            (ball,) = _balls(column, n, 1, effort * (places // 40 + 2))
            if ball is None:
                raise UndefinedError(
                    "the expression is undefined at this n, where its divisor is 0"
                )
            if (number := _rounding_alike(ball, places)) is not None:
                return number
    return value(column, n, method, None, limits)


def _rounding_alike(ball: arb, places: int) -> Number | None:
    """Return a number that rounds to `places` as everything in the ball does, if there is one."""
    if abs(ball) * 2 * arb(10) ** places < 1:
        return mpz(0)
    if not (abs(ball) < arb(10) ** 40 and ball.rel_accuracy_bits() > 8):
        return None
    # Rounding changes at k + 1/2 units of the last place. Look for such a k between the ends.
    ends, scale = interval_of(ball), mpz(10) ** places
    low, high = (2 * end * scale - 1 for end in (ends.low, ends.high))
    least_k, greatest_k = -(-low // 2), high // 2
    return ends.low if least_k > greatest_k else None
