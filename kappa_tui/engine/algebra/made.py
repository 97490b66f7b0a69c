"""A sequence as a way to work out each term, together with a rule that it is proved to obey."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from functools import cached_property
from math import lcm
from operator import mul

from flint import fmpq_poly
from gmpy2 import mpz

from kappa_tui.engine.algebra import bounds
from kappa_tui.engine.algebra.algebraic import Algebraic, Scalar, coordinates, inflated, size_of
from kappa_tui.engine.basics.allowance import STEP, spend
from kappa_tui.engine.basics.errors import KappaError, UndefinedError
from kappa_tui.engine.basics.numbers import Number, exact, from_polynomial, to_polynomial
from kappa_tui.engine.sequences.generating import denominator
from kappa_tui.engine.sequences.recurrence import Recurrence, lags
from kappa_tui.engine.sequences.relations import backward_lags
from kappa_tui.engine.sequences.size import term_bits
from kappa_tui.engine.sequences.starts import first_index, governing, regular, started
from kappa_tui.engine.squaring.choice import exact_term


class Made:
    def __init__(
        self, bound: fmpq_poly, term: Callable[[int], Scalar], home: int, since: int | None = None
    ) -> None:
        """The terms from `since` on obey the rule `bound`. If that is None, all of them do.

        `home` is the index from which terms are wanted, and so are likely to be short.
        """
        bounds.check_bound(bound.degree())
        self.bound, self._term, self.home, self.since = bound, term, home, since
        self._known: dict[int, Scalar] = {}

    @property
    def start(self) -> int:
        """An index from which the terms obey the rule."""
        return self.home if self.since is None else max(self.since, self.home)

    def at(self, n: int) -> Scalar:
        if (value := self._known.get(n)) is None:
            value = self._term(n)
            self._known[n] = value = value if isinstance(value, Algebraic) else exact(value)
            spend(3 * STEP + size_of(value))
        return value

    def rational(self, n: int) -> Number:
        if isinstance(value := self.at(n), Algebraic):
            raise KappaError(f"has terms that are not rational, as at n = {mpz(n)}")
        return value

    def run(self, count: int) -> list[Scalar]:
        return [self.at(self.start + k) for k in range(count)]

    @cached_property
    def rule(self) -> fmpq_poly:
        """The shortest rule: the generating function over the bound, in lowest terms."""
        order, shared = self.bound.degree(), self.bound
        for values in coordinates(self.run(order)):
            series = to_polynomial(values)
            spend(8 * (bounds.weight(series) + bounds.weight(self.bound)))
            shared = shared.gcd((series * self.bound).truncate(order))
        return bounds.normal(self.bound // shared)

    @cached_property
    def constant(self) -> Scalar | None:
        """The value, if every term has the same."""
        if self.since is None and (self.bound == bounds.CONSTANT or self.degree == 0):
            return self.at(self.home)
        return None

    @cached_property
    def degree(self) -> int | None:
        """The degree, if the sequence is a polynomial in n."""
        order = self.rule.degree()
        if self.since is not None or order > bounds.MAX_DEGREE + 1:
            return None
        return max(order - 1, 0) if self.rule == bounds.of_polynomial(order - 1) else None

    def strides(self) -> list[Number] | None:
        """If each strand n ≡ j (mod p) rises evenly, as floor(n/2) does, return their p steps."""
        found = bounds.period_of(self.rule)
        if found is None or found[1] > 2:
            return None
        bounds.check_bound(period := found[0])
        starts = range(self.start, self.start + period)
        return [exact(self.rational(n + period) - self.rational(n)) for n in starts]

    @cached_property
    def period(self) -> int | None:
        found = bounds.period_of(self.rule)
        return found[0] if found and found[1] <= 1 else None

    def recurrence(self, first: int) -> Recurrence:
        """Return the sequence from `first` on, or from its first term if that comes later."""
        start = first if self.since is None else max(self.since, first)
        bounds.check_bound(start - first)
        while start > first and self.is_defined(start - 1):
            start -= 1
        last = max(start, start if self.since is None else self.since) + self.rule.degree()
        values = [self.rational(n) for n in range(start, last)]
        rule = from_polynomial(-self.rule)[1:]
        return started(rule, values, start, closed=self.since is not None)

    def is_defined(self, n: int) -> bool:
        try:
            self.at(n)
        except UndefinedError:
            return False
        return True


def constant(value: Scalar, home: int) -> Made:
    return Made(bounds.CONSTANT, lambda _: value, home)


def index(home: int) -> Made:
    return Made(bounds.of_polynomial(1), mpz, home)


def latest(*starts: int | None) -> int | None:
    return max((start for start in starts if start is not None), default=None)


def combined(bound: fmpq_poly, operation: Callable[..., Scalar], *parts: Made) -> Made:
    """Return the sequence that `operation` makes of the parts, term by term."""
    since = latest(*(part.since for part in parts))
    return Made(bound, lambda n: operation(*(part.at(n) for part in parts)), parts[0].home, since)


def added(parts: Sequence[Made]) -> Made:
    def total(*values: Scalar) -> Scalar:
        spend(STEP * len(values) // 4)
        return sum(values, mpz(0))

    return combined(bounds.of_sum(part.bound for part in parts), total, *parts)


def scaled(part: Made, factor: Scalar) -> Made:
    return part if factor == 1 else combined(part.bound, lambda value: value * factor, part)


def times(left: Made, right: Made) -> Made:
    for one, other in ((left, right), (right, left)):
        if one.constant is not None:
            return scaled(other, one.constant)
    if left.degree is not None and right.degree is not None:
        return combined(bounds.of_polynomial(left.degree + right.degree), mul, left, right)
    return combined(bounds.of_product(left.rule, right.rule), mul, left, right)


def multiplied(parts: Sequence[Made]) -> Made:
    """Multiply in halves, so that a long product does not nest deeply."""
    half = len(parts) // 2
    return times(multiplied(parts[:half]), multiplied(parts[half:])) if half else parts[0]


def of_periodic(operation: Callable[..., Scalar], *parts: Made) -> Made | None:
    """Any function of sequences that repeat repeats with them."""
    periods = [part.period for part in parts if part.period]
    if len(periods) < len(parts):
        return None
    return combined(bounds.of_period(lcm(*periods)), operation, *parts)


def reaching(inner: Made, steps: Sequence[Number], least: int) -> int:
    """Return an n from which `inner`, whose strands rise by `steps`, stays at `least` or above."""
    found, period = inner.start, len(steps)
    for n, step in enumerate(steps, inner.start):
        if step < 0 or (step == 0 and inner.rational(n) < least):
            raise KappaError(f"reaches back before n = {mpz(least)}, where its rule starts")
        if step and (short := least - inner.rational(n)) > 0:
            found = max(found, n + period * (int(-(-short // step)) - 1) + 1)
    return found


def composed(outer: Made, inner: Made) -> Made:
    """Return outer(inner(n)), such as a(2n + 1) or a(floor(n/2))."""

    def term(n: int) -> Scalar:
        if (place := inner.rational(n)).denominator != 1:
            raise KappaError(f"has an index that is not whole at n = {mpz(n)}")
        return outer.at(int(place))

    steps = inner.strides()
    if steps is None:
        raise KappaError("has an index that does not rise evenly with n")
    if any(
        value.denominator != 1 for value in (*steps, *map(inner.rational, _first(inner, steps)))
    ):
        raise KappaError("has an index that is not always whole")
    rule = bounds.of_sum(bounds.of_stride(outer.bound, int(step)) for step in set(steps))
    bounds.check_bound(rule.degree() * len(steps))
    since = inner.since
    if outer.since is not None and any(steps):
        since = reaching(inner, steps, outer.since)
    return Made(inflated(rule, len(steps)), term, inner.home, since)


def _first(made: Made, steps: Sequence[Number]) -> range:
    return range(made.start, made.start + len(steps))


def of_recurrence(recurrence: Recurrence) -> Made:
    """Take up a sequence that adds. Near terms come by its rule, and far ones by squaring."""
    tail = regular(recurrence)
    known = dict(enumerate(tail.alpha, tail.offset))
    directions = ((lags(tail), 1), (backward_lags(tail), -1))

    def term(n: int) -> Number:
        if since is not None and n < since:
            return governing(recurrence, n).alpha[0]
        for taps, way in directions:
            if n not in known and all(n - way * u in known for u, _ in taps):
                spend(STEP * len(taps))
                known[n] = sum(w * known[n - way * u] for u, w in taps)
        if n not in known:
            spend(40 * STEP * tail.order + 4 * tail.order * term_bits(tail, n))
            known[n] = exact_term(tail, n)
        return known[n]

    since = None if first_index(recurrence) is None else tail.offset
    return Made(to_polynomial(denominator(tail)), term, tail.offset, since)


def shifted(made: Made, shift: int) -> Made:
    """Return made(n + shift)."""
    since = None if made.since is None else made.since - shift
    return Made(made.bound, lambda n: made.at(n + shift), made.home, since) if shift else made


def nonzero(made: Made, first: int) -> Iterator[int]:
    """Yield the n from `first` on whose terms are not zero, up to where zeros would last."""
    bounds.check_bound((settled := max(first, made.start)) - first)
    indices = range(first, settled + made.bound.degree())
    return (n for n in indices if made.is_defined(n) and made.at(n) != 0)
