"""Linear rules with coefficients that repeat, or with sums over all earlier terms."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace

from kappa_tui.engine.algebra import closure
from kappa_tui.engine.algebra.cfinite import CFiniteSequence
from kappa_tui.engine.algebra.systems import Rule, TermKey
from kappa_tui.engine.basics.numbers import Number
from kappa_tui.engine.basics.work_budget import STEP, spend


@dataclass(frozen=True)
class HistorySum:
    """factor(n) · Σ kernel(n − k) · weight(k) · name(k), for k from `low` to n − `lag`.

    The kernel is any C-finite sequence. The factor and the weight are in the end periodic.
    """

    name: str
    low: int
    lag: int
    kernel: CFiniteSequence
    weight: CFiniteSequence
    factor: CFiniteSequence

    def times(self, multiplier: CFiniteSequence) -> "HistorySum":
        """Return this sum times a periodic sequence."""
        return replace(self, factor=closure.product(self.factor, multiplier))

    def shifted(self, places: int) -> "HistorySum":
        """Return this sum with n + places in place of n."""
        return replace(
            self,
            lag=self.lag - places,
            kernel=closure.shift(self.kernel, places),
            factor=closure.shift(self.factor, places),
        )

    def last_coefficient(self) -> CFiniteSequence:
        """Return the coefficient of name(n − lag), at the n for which the sum is not empty."""
        weighted = closure.product(self.factor, closure.shift(self.weight, -self.lag))
        return closure.scale(weighted, self.kernel.term(self.lag))

    def taps_at(self, n: int) -> dict[TermKey, Number]:
        """Return the coefficient of each term of the sum at n, by its name and its shift."""
        spend(3 * STEP * max(n - self.lag - self.low, 0))
        factor = self.factor.rational_term(n)
        return {
            (self.name, k - n): (
                factor * self.kernel.rational_term(n - k) * self.weight.rational_term(k)
            )
            for k in range(self.low, n - self.lag + 1)
        }


@dataclass(frozen=True)
class VaryingRule(Rule):
    """A `Rule` in which a tap's weight may be multiplied by a sequence, and that may add sums."""

    factors: Mapping[TermKey, CFiniteSequence] = field(default_factory=dict)
    """For some of the taps, a further factor, which is in the end periodic."""
    sums: tuple[HistorySum, ...] = ()
    earliest: int | None = None
    """The first term that the rule can give, if it was solved for the last term of a sum."""

    @property
    def is_formula(self) -> bool:
        return not self.taps and not self.sums

    @property
    def summed_from(self) -> int | None:
        return min((each.low for each in self.sums), default=None)

    def first_applied(self, first: int) -> int:
        usual = super().first_applied(first)
        return usual if self.earliest is None else max(usual, self.earliest)

    def applies(self, n: int, first: int) -> bool:
        """Tell whether the rule gives the term n. It needs no term whose coefficient there is 0."""
        if n >= self.first_applied(first):
            return True
        if any(limit is not None and n < limit for limit in (first, self.since, self.earliest)):
            return False
        return all(n + shift >= first for _, shift in self.taps_at(n))

    def fixed_taps_at(self, n: int) -> dict[TermKey, Number]:
        """Return the coefficient at n of each term that stands outside the sums."""
        factors = {term: factor.rational_term(n) for term, factor in self.factors.items()}
        return {term: weight * factors.get(term, 1) for term, weight in self.taps.items()}

    def taps_at(self, n: int) -> dict[TermKey, Number]:
        taps = self.fixed_taps_at(n)
        for each in self.sums:
            for term, weight in each.taps_at(n).items():
                taps[term] = taps.get(term, 0) + weight
        return {term: weight for term, weight in taps.items() if weight}

    @property
    def repeats_everywhere(self) -> bool:
        """Whether it has no sum, and its coefficients repeat at all integers, however negative."""
        return not self.sums and all(each.valid_from is None for each in self.factors.values())

    @property
    def periodic_parts(self) -> list[CFiniteSequence]:
        """The sequences in the rule that have to be periodic in the end."""
        of_sums = (part for each in self.sums for part in (each.factor, each.weight))
        return [*self.factors.values(), *of_sums]
