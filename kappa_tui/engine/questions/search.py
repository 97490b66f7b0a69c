"""The n at which a value occurs, or is first exceeded."""

from collections import deque
from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from itertools import count, islice, pairwise
from math import gcd
from time import monotonic

from flint import arb, ctx
from gmpy2 import next_prime

from kappa_tui.engine.algebra import bounds
from kappa_tui.engine.basics.limits import MAX_INDEX, MAX_ROOTS_ORDER
from kappa_tui.engine.basics.numbers import (
    Number,
    bit_size,
    common_denominator,
    from_polynomial,
    to_flint,
    to_polynomial,
)
from kappa_tui.engine.basics.progress import report
from kappa_tui.engine.methods.dominance import leading_root, settling
from kappa_tui.engine.methods.far_terms import balls
from kappa_tui.engine.methods.runs import exact_terms, residue_terms
from kappa_tui.engine.questions.kinds import kind_of
from kappa_tui.engine.sequences.forms import lowest_terms
from kappa_tui.engine.sequences.generating import denominator
from kappa_tui.engine.sequences.recurrence import Recurrence, lags
from kappa_tui.engine.sequences.residues import residue
from kappa_tui.engine.sequences.size import term_bits
from kappa_tui.engine.sequences.starts import head_of, regular, start_of
from kappa_tui.engine.sequences.strands import tie
from kappa_tui.engine.squaring.choice import exact_term

SCANNED = 100_000
"""How many terms are tried one by one, where no growth is certified."""
_SCANNED_BITS = 10**10
LISTED = 10
"""How many indices of a progression are listed."""
_EXACT_BITS = 2**14
_MOST_STRANDS = 1000


@dataclass
class Found:
    indices: list[int] = field(default_factory=list)
    searched_to: int | None = None
    """The last n that was looked at, unless the answer is known to be complete."""
    endless: list[tuple[int, int]] = field(default_factory=list)
    """The first n and the step of each progression that has the value throughout."""

    def at(self, first: int, step: int) -> "Found":
        """Return this answer about a strand in the indices of the whole."""
        return Found(
            [first + step * k for k in self.indices],
            None if self.searched_to is None else first + step * (self.searched_to + 1) - 1,
            [(first + step * k, step * stride) for k, stride in self.endless],
        )

    @property
    def listed(self) -> list[int]:
        more = (first + step * k for first, step in self.endless for k in range(LISTED))
        end = min((first + step * LISTED for first, step in self.endless), default=0)
        return sorted({*self.indices, *(n for n in more if n < end)})


def _joined(parts: list[Found], above: bool) -> Found:
    indices = sorted(n for part in parts for n in part.indices)
    reach = min((part.searched_to for part in parts if part.searched_to is not None), default=None)
    if above:
        return Found(
            indices[:1], None if indices and (reach is None or indices[0] <= reach + 1) else reach
        )
    return Found(indices, reach, sorted(each for part in parts for each in part.endless))


def _meets(term: Number, value: Number, above: bool) -> bool:
    return bool(term > value if above else term == value)


def find(recurrence: Recurrence, value: Number, *, above: bool = False) -> Found:
    """Return each n from the start at which the term is `value`, or the first where it is larger.

    >>> from gmpy2 import mpz
    >>> find(Recurrence.lagged([0, 1]), mpz(1)).indices
    [1, 2]
    """
    head = enumerate(head_of(recurrence), start_of(recurrence))
    given, tail = Found([n for n, term in head if _meets(term, value, above)]), regular(recurrence)
    if tail.product:
        return _joined([given, _in_product(tail, value, above)], above)
    moved = Recurrence(tail.coefficients, tail.alpha)
    return _joined([given, _search(moved, value, above, SCANNED).at(tail.offset, 1)], above)


def _search(sequence: Recurrence, value: Number, above: bool, reach: int) -> Found:
    short = lowest_terms(sequence)
    start = list(islice(exact_terms(short, 0), short.order + 1))
    if len(set(start)) == 1:
        met = _meets(start[0], value, above)
        return Found([0] * met) if above else Found(endless=[(0, 1)] * met)
    if above and any(term > value for term in start):
        return _scan(short, value, above, len(start))
    rises = settling(
        lowest_terms(Recurrence(short.coefficients, [b - a for a, b in pairwise(start)]))
    )
    if (
        rises
        and rises.since <= reach
        and min(short.coefficients) >= 0
        and sum(short.coefficients) >= 1
    ):
        return _monotone(short, value, above, rises.since, rises.sign, rises.sign)
    rule = from_polynomial(-to_polynomial(denominator(short)) * bounds.CONSTANT)[1:]
    gap = settling(lowest_terms(Recurrence(rule, [term - value for term in start])))
    if gap and rises and rises.since <= reach:
        return _monotone(short, value, above, rises.since, rises.sign, gap.sign)
    if gap and gap.since <= reach:
        found = _scan(short, value, above, gap.since + 1)
        return replace(found, searched_to=None) if found.searched_to == gap.since else found
    if 1 < (stride := _stride(short)) <= min(_MOST_STRANDS, reach):
        rule = from_polynomial(-bounds.of_stride(to_polynomial(denominator(short)), stride))[1:]
        terms = list(islice(exact_terms(short, 0), stride * len(rule)))
        strands = (Recurrence(rule, terms[k::stride]) for k in range(stride))
        found_in = (_search(each, value, above, -(-reach // stride)) for each in strands)
        return _joined([each.at(k, stride) for k, each in enumerate(found_in)], above)
    if (
        (repeats := bounds.period_of(to_polynomial(denominator(short))))
        and repeats[1] == 1
        and repeats[0] <= reach
    ):
        once = _scan(short, value, above, repeats[0]).indices
        return Found(once) if above else Found(endless=[(n, repeats[0]) for n in once])
    return _scan(short, value, above, reach + 1)


def _stride(short: Recurrence) -> int:
    """Return a k for which every k-th term has simpler growth than the whole, or else 1."""
    if (spacing := gcd(*(u for u, _ in lags(short)))) > 1 or short.order > MAX_ROOTS_ORDER:
        return spacing
    bottom = to_polynomial(denominator(short))
    if (repeats := bounds.period_of(bottom)) is not None:
        return repeats[0]
    leader = leading_root(short)
    if leader > 0:  # Its rises may still be led by a root that turns.
        rest = bottom // bottom.gcd(bounds.CONSTANT)
        if rest == bottom or not rest.degree():
            return 1
        leader = leading_root(
            Recurrence(from_polynomial(-bounds.normal(rest))[1:], [1] * rest.degree())
        )
    return 2 if leader < 0 else tie(bottom) or 1


def _scan(short: Recurrence, value: Number, above: bool, length: int) -> Found:
    """Try the first terms. A value is sought modulo a prime, and confirmed exactly."""
    length = min(length, max(20 * SCANNED // len(lags(short)), 8 * short.order + 1))
    if above:
        bits = 0
        for n, term in enumerate(islice(exact_terms(short, 0), length)):
            if term > value:
                return Found([n])
            if (bits := bits + bit_size(term) * len(lags(short))) > _SCANNED_BITS:
                return Found([], n)
        return Found([], length - 1)
    prime, divisor = (
        next_prime(2**61),
        common_denominator([value, *short.alpha, *short.coefficients]),
    )
    while divisor * short.coefficients[-1].numerator % prime == 0:
        prime = next_prime(prime)
    wanted, terms = residue(value, prime), islice(residue_terms(short, 0, int(prime)), length)
    likely = (n for n, term in enumerate(terms) if term == wanted)
    return Found([n for n in likely if exact_term(short, n) == value], length - 1)


def _monotone(
    short: Recurrence, value: Number, above: bool, since: int, way: int, side: int
) -> Found:
    """Search terms that go `way` from `since` on, and end up on `side` of the value."""
    early = _scan(short, value, above, since + 1)
    if early.searched_to != since:
        return early
    if side != way or _compared(short, since, value)[0] == way:
        return Found(early.indices)
    n, sign = _crossing(short, value, since, way)
    if n is None:
        return Found(early.indices, MAX_INDEX)
    if above:
        return Found([n + (sign == 0)] * (way > 0))
    return Found(sorted({*early.indices, *[n] * (sign == 0)}))


def _compared(short: Recurrence, n: int, value: Number) -> tuple[int, arb]:
    """Return the sign of a_n − value, and log |a_n|. A long term is computed only if close."""
    report("searching", 0)
    with ctx.workprec(128):
        if term_bits(short, n) * short.order > _EXACT_BITS:
            (ball,), target = balls(short, n, 1, 1), arb(to_flint(value))
            if ball > target or ball < target:
                return 1 if ball > target else -1, abs(ball).log()
        term = exact_term(short, n)
        return (term > value) - (term < value), abs(arb(to_flint(term))).log()


def _crossing(short: Recurrence, value: Number, low: int, way: int) -> tuple[int | None, int]:
    """Return the first n from `low` whose term reaches the value, and the sign of a_n − value.

    Every other step aims by the logarithms, which for geometric growth lands almost at once.
    """
    high, below = low, _compared(short, low, value)
    beyond = below
    while beyond[0] == -way:
        if high == MAX_INDEX:
            return None, 0
        low, below, high = high, beyond, min(16 * high + 16, MAX_INDEX)
        beyond = _compared(short, high, value)
    for step in count():
        if high - low <= 1 or not beyond[0]:
            break
        with ctx.workprec(128):
            share = float((abs(arb(to_flint(value))).log() - below[1]) / (beyond[1] - below[1]))
        aimed = int(share * 2**53) if step % 3 < 2 and 0 <= share <= 1 else 2**52
        middle = min(max(low + ((high - low) * aimed + 2**52 >> 53), low + 1), high - 1)
        if (found := _compared(short, middle, value))[0] == -way:
            low, below = middle, found
        else:
            high, beyond = middle, found
    return high, beyond[0]


def _in_product(tail: Recurrence, value: Number, above: bool) -> Found:
    """With no negative exponent, N terms beyond the value keep all later ones beyond it."""
    found, run, n = list[int](), 0, tail.offset
    grows = all(weight >= 0 and weight.denominator == 1 for weight in tail.coefficients)
    for n, term in enumerate(
        islice(kind_of(tail).terms_from(tail.offset, None), SCANNED // 100), tail.offset
    ):
        found += [n] * _meets(term, value, above)
        run = (run + 1) * (abs(term) > max(abs(value), 1))
        if (found and above) or (grows and run >= tail.order and not above):
            return Found(found)
        if bit_size(term) * sum(map(abs, tail.coefficients)) > 10**6 + 64 * bit_size(value):
            break
    return Found(found, n)


def find_residue(
    recurrence: Recurrence, value: Number, modulus: int, budget: float, *, above: bool = False
) -> Found:
    """Return the first n with this residue. Once N residues recur, no new one can come."""
    wanted, kind, first = (
        value if above else residue(value, modulus),
        kind_of(recurrence),
        start_of(recurrence),
    )
    kind.check(first, modulus)
    terms: Iterator[Number] = kind.terms_from(first, modulus)
    recent: deque[Number] = deque(maxlen=recurrence.order)
    kept, due, began = recent.copy(), len(head_of(recurrence)) + recurrence.order, monotonic()
    for k, term in enumerate(terms, 1):
        if term > wanted if above else term == wanted:
            return Found([first + k - 1])
        recent.append(term)
        if kept and term == kept[-1] and recent == kept:
            break
        if k == due:
            kept, due = recent.copy(), 2 * due
        if k % 1024 == 0 or recurrence.product:
            report("searching", spent := (monotonic() - began) / budget)
            if spent >= 1:
                return Found([], first + k - 1)
    return Found()


def search(
    recurrence: Recurrence, value: Number, above: bool, modulus: int | None, budget: float
) -> Found:
    if modulus is None:
        return find(recurrence, value, above=above)
    return find_residue(recurrence, value, modulus, budget, above=above)
