"""Sums along a line of Pascal's triangle, such as Σ 2^k·C(n − 2k, k) for k from 0 to n/3.

`pascal_lines` has the rule of the sum over a whole line, in terms of G(u, v), which is C(u + v, u)
within the triangle and 0 outside. Here a sum between given limits is brought to that form. For all
large n, it may leave out only a bounded number of entries at each edge, and its terms outside the
triangle have to be 0. Any other sum is refused: Σ C(n, k) for k ≤ n/2 obeys no rule.

Each condition is that some quantity is not negative. That quantity is linear in n on each residue
class, so two of its values in each class say from which n on the condition holds, if ever.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from math import gcd, lcm
from typing import NamedTuple

from flint import fmpq_mat, fmpq_poly
from gmpy2 import mpq, mpz

from kappa_tui.engine.algebra.algebraic import Scalar, size_of
from kappa_tui.engine.algebra.binomials import choose
from kappa_tui.engine.algebra.cfinite import CFiniteSequence
from kappa_tui.engine.algebra.quasipolynomials import index_steps, linear_steps
from kappa_tui.engine.algebra.summation.bivariate import Bivariate, QuasilinearForm
from kappa_tui.engine.algebra.summation.pascal_lines import line_rule
from kappa_tui.engine.basics.errors import DivisionByZeroError, FormulaError, NotCFiniteError
from kappa_tui.engine.basics.numbers import Number, exact, to_flint
from kappa_tui.engine.basics.work_budget import STEP, spend
from kappa_tui.engine.sequences import annihilators

_STOPS_SHORT = "stops short of the edge of Pascal's triangle"


class Ratio(NamedTuple):
    """A quotient of two linear forms, such as the n/(n − k) in n/(n − k)·C(n − k, k)."""

    numerator: QuasilinearForm
    divisor: QuasilinearForm


@dataclass(frozen=True)
class Summand:
    """weight·C(top, count), or that times a ratio which `cancels` in the binomial."""

    top: QuasilinearForm
    count: QuasilinearForm
    weight: Bivariate
    ratio: Ratio | None = None

    def at(self, n: int, k: int) -> Scalar:
        """Return the value, by the definition of each part."""
        value = choose(exact(self.top.at(n, k)), exact(self.count.at(n, k)))
        if self.ratio is not None:
            numerator, divisor = (form.at(n, k) for form in self.ratio)
            if divisor == 0:
                raise DivisionByZeroError
            value *= mpq(numerator) / divisor
        return self.weight.at(n, k) * value


def crosses_triangle(top: QuasilinearForm, count: QuasilinearForm) -> bool:
    """Tell whether C(top, count) runs from edge to edge with k, on lines that move down with n."""
    rest = top - count
    level_slope = abs(rest.k_slope) * count.n_slope + abs(count.k_slope) * rest.n_slope
    return bool(count.k_slope * rest.k_slope < 0 and level_slope > 0)


def cancels(ratio: Ratio, top: QuasilinearForm, count: QuasilinearForm) -> bool:
    """Tell whether ratio·C(top, count) is a combination of two binomials, with no divisor."""
    return _cancellation(ratio, top, count) is not None


class _Cancellation(NamedTuple):
    """It says that ratio·G(u, v) = p·G(s − 1, t) + q·G(s, t − 1), for some constants p and q.

    That holds wherever `divisor` is not 0, of which the ratio's own divisor is a multiple.
    """

    divisor: QuasilinearForm
    s: QuasilinearForm
    t: QuasilinearForm


def _cancellation(
    ratio: Ratio, top: QuasilinearForm, count: QuasilinearForm
) -> _Cancellation | None:
    """Apply (p·s + q·t)/(s + t)·G(s, t) = p·G(s − 1, t) + q·G(s, t − 1), if the ratio fits.

    For G(u, v), a divisor u + v has that form as it is. A divisor u + 1 gets it from
    G(u, v)/(u + 1) = G(u + 1, v)/(u + 1 + v), and a divisor v + 1 likewise.
    """
    if not ratio.divisor.n_slope and not ratio.divisor.k_slope:
        return None
    u, v = count, top - count
    for divisor, s, t in ((top, u, v), (u + 1, u + 1, v), (v + 1, u, v + 1)):
        if _are_dependent(ratio.divisor, divisor) and _are_dependent(ratio.numerator, s, t):
            return _Cancellation(divisor, s, t)
    return None


def _are_dependent(*forms: QuasilinearForm) -> bool:
    """Tell whether forms have no periodic part, and are linearly dependent."""
    rows = [list(map(to_flint, row)) for form in forms if (row := form.coefficients)]
    return len(rows) == len(forms) and fmpq_mat(rows).rank() < len(forms)


class _Range:
    """The limits of a sum, and the first n from which all that was required of them holds.

    `n_period` and `k_period` are common periods of the two arguments of the binomial. Over one
    `period` of n, each limit moves by a multiple of `k_period`. So at a fixed distance from a
    limit, each argument is linear in n on each residue class modulo `period`.
    """

    def __init__(self, low: CFiniteSequence, high: CFiniteSequence, summand: Summand) -> None:
        if linear_steps(low) is None or linear_steps(high) is None:
            raise NotCFiniteError("has a limit that does not move evenly with n")
        self.low = _whole_terms(low)
        self.high = _whole_terms(high)
        self.n_period = lcm(summand.top.n_period, summand.count.n_period)
        self.k_period = lcm(summand.top.k_period, summand.count.k_period)
        self.period = self.n_period
        for steps in map(index_steps, (low, high)):
            repeats = self.k_period // gcd(self.k_period, *steps)
            self.period = lcm(self.period, len(steps) * repeats)
        annihilators.check_bound(self.period)
        self.valid_from = max(low.regular_from, high.regular_from)
        self.classes = range(self.valid_from, self.valid_from + self.period)
        """An n from each residue class modulo `period`."""

    def holds_in_the_end(self, quantity: Callable[[int], Number], classes: Sequence[int]) -> bool:
        """Tell whether a quantity ends at 0 or more on these classes. If so, move `valid_from`."""
        spend(8 * STEP * len(classes))
        valid_from = self.valid_from
        for n in classes:
            value = quantity(n)
            step = quantity(n + self.period) - value
            if step < 0 or (step == 0 and value < 0):
                return False
            if value < 0:
                periods_needed = -int(value // step)
                last_negative = n + (periods_needed - 1) * self.period
                valid_from = max(valid_from, last_negative + 1)
        self.valid_from = valid_from
        return True

    def require(self, quantity: Callable[[int], Number], otherwise: str) -> None:
        """Move `valid_from` to where a quantity stays at 0 or more, or raise with this reason."""
        if not self.holds_in_the_end(quantity, self.classes):
            raise NotCFiniteError(otherwise)

    def covers(self, form: QuasilinearForm) -> bool:
        """Tell whether a form with no periodic part ends at 0 or more between the limits."""
        at_limits = (_beside(form, limit, 0) for limit in (self.low, self.high))
        return all(self.holds_in_the_end(each, self.classes) for each in at_limits)


def _whole_terms(limit: CFiniteSequence) -> Callable[[int], int]:
    def term(n: int) -> int:
        if (value := limit.rational_term(n)).denominator != 1:
            raise FormulaError(f"has a limit that is not whole at n = {mpz(n)}")
        return int(value)

    return term


def _beside(
    form: QuasilinearForm, limit: Callable[[int], int], offset: int
) -> Callable[[int], Number]:
    """Return the value of a form at k = limit(n) + offset, as a function of n."""
    return lambda n: form.at(n, limit(n) + offset)


def pascal_sum(summand: Summand, low: CFiniteSequence, high: CFiniteSequence) -> CFiniteSequence:
    """Return the sum for k from low(n) to high(n), of a summand that `crosses_triangle`."""
    limits = _Range(low, high, summand)
    top, count = _whole_top(summand), summand.count
    limits.require(lambda n: mpz(limits.high(n) - limits.low(n) + 1), _STOPS_SHORT)
    if not all(map(limits.covers, summand.weight.domain)):
        raise NotCFiniteError("has a weight that is used before its own rule starts")
    lines = [(count, top - count)]
    if summand.ratio is not None:
        lines = _lines_with_ratio(summand.ratio, top, count, limits)
    annihilator = annihilators.of_sum(_of_line(u, v, summand.weight, limits) for u, v in lines)
    _require_no_negative_top(top, count, limits)

    def term(n: int) -> Scalar:
        indices = range(limits.low(n), limits.high(n) + 1)
        spend(4 * STEP * max(indices.stop - indices.start, 0))
        total: Scalar = mpz(0)
        for k in indices:
            total += summand.at(n, k)
            spend(size_of(total))
        return total

    return CFiniteSequence(annihilator, term, start=low.start, valid_from=limits.valid_from)


def _whole_top(summand: Summand) -> QuasilinearForm:
    """Return an upper argument that is always whole, and gives the same summand.

    It may be rounded where the weight is 0, as in C((n + k)/2, k)·(1 + (−1)^(n−k))/2.
    """
    top, weight = summand.top, summand.weight
    if summand.count.fractional_classes():
        raise NotCFiniteError("has a binomial whose lower argument is not always whole")
    for n, k in top.fractional_classes():
        if not weight.vanishes_on_class(n, k, top.n_period, top.k_period):
            raise NotCFiniteError("has a binomial whose upper argument is not always whole")
    return top.rounded_down()


def _lines_with_ratio(
    ratio: Ratio, top: QuasilinearForm, count: QuasilinearForm, limits: _Range
) -> list[tuple[QuasilinearForm, QuasilinearForm]]:
    """Return the arguments of the two G that ratio·C(top, count) is made of."""
    cancellation = _cancellation(ratio, top, count)
    if cancellation is None:
        raise NotCFiniteError("has a divisor that does not cancel in its binomial")
    divisor, s, t = cancellation
    if not limits.covers(divisor - 1):
        raise NotCFiniteError("has a divisor that reaches 0 between its limits")
    return [(s - 1, t), (s, t - 1)]


def _of_line(
    u: QuasilinearForm, v: QuasilinearForm, weight: Bivariate, limits: _Range
) -> fmpq_poly:
    """Annihilate Σ weight·G(u, v) between the limits: the whole line, less what they leave out.

    The weight is a sum of products g(n)·h(k). Split n and k into their residue classes. On each
    pair of those, Σ h(k)·G(u, v) over the whole line is an H of `pascal_lines`, always with the
    same steps, and so with the same rule.
    """
    if u.k_slope < 0:
        u, v = v, u  # G is symmetric.
    n_period, k_period = limits.n_period, limits.k_period
    d, f = int(u.k_slope * k_period), int(-v.k_slope * k_period)
    a, b = int(u.n_slope * n_period), int(v.n_slope * n_period)
    rule = line_rule(annihilators.of_multisection(weight.in_k, k_period), d, f, a, b)
    _require_level(u, v, rule.least_level, limits)
    of_classes = annihilators.of_interleaving(rule.annihilator, n_period)
    return annihilators.of_sum(
        [
            annihilators.of_product(weight.in_n, of_classes),
            _of_left_out(u, v, limits.low, -1, weight, limits),
            _of_left_out(v, u, limits.high, 1, weight, limits),
        ]
    )


def _require_level(u: QuasilinearForm, v: QuasilinearForm, least: int, limits: _Range) -> None:
    """Move `valid_from` to where the line of each residue class of k has at least this level."""
    d, f = (abs(form.k_slope) * limits.k_period for form in (u, v))

    def excess(k: int) -> Callable[[int], Number]:
        return lambda n: f * u.at(n, k) + d * v.at(n, k) - least

    for k in range(limits.k_period):
        limits.require(excess(k), "does not move down Pascal's triangle as n grows")


def _of_left_out(
    near: QuasilinearForm,
    far: QuasilinearForm,
    limit: Callable[[int], int],
    outwards: int,
    weight: Bivariate,
    limits: _Range,
) -> fmpq_poly:
    """Annihilate the sum of the terms beyond one limit, in the direction `outwards`, which is ±1.

    In that direction `near` falls and `far` rises, so in each residue class of k the first point
    beyond the limit decides. If `near` ends negative there, nothing is left out. If it grows with
    n, ever more is. If it stays at some u ≥ 0, each term that is left out is the weight along a
    line, times a polynomial in n of degree at most u, once `far` is 0 or more.
    """
    needed = []
    for distance in range(1, limits.k_period + 1):
        near_edge = _beside(near, limit, outwards * distance)
        outside = _beside(-near - 1, limit, outwards * distance)
        far_edge = _beside(far, limit, outwards * distance)
        for n in limits.classes:
            if limits.holds_in_the_end(outside, [n]):
                continue
            later = n + limits.period
            if near_edge(later) != near_edge(n) or not limits.holds_in_the_end(far_edge, [n]):
                raise NotCFiniteError(_STOPS_SHORT)
            of_weight = weight.along(limits.period, limit(later) - limit(n))
            of_binomial = annihilators.of_polynomial(int(near_edge(n)))
            needed.append(annihilators.of_product(of_weight, of_binomial))
    return annihilators.of_interleaving(annihilators.of_sum(needed), limits.period)


def _require_no_negative_top(top: QuasilinearForm, count: QuasilinearForm, limits: _Range) -> None:
    """Move `valid_from` to where C(top, count) is G(count, top − count) between the limits.

    They differ only where top < 0 ≤ count. On a residue class of k both are linear. If the level
    is 0 or more, so is `top` at the real k where `count` is 0. Let `top` be 0 or more at the
    class's last point before the limit towards which `count` rises. Then it is so in between.
    """
    _require_level(count, top - count, 0, limits)
    limit, inwards = (limits.high, -1) if count.k_slope > 0 else (limits.low, 1)
    for distance in range(limits.k_period):
        limits.require(
            _beside(top, limit, inwards * distance),
            "runs into binomials with a negative upper argument, which are not 0",
        )
