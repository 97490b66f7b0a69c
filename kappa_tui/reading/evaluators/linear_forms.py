"""Linear forms in the terms of unknown sequences, and how one is solved for its latest term."""

from dataclasses import dataclass, field, replace

from gmpy2 import mpq, mpz

from kappa_tui.engine.algebra import closure, powers
from kappa_tui.engine.algebra.cfinite import CFiniteSequence, constant, latest
from kappa_tui.engine.algebra.systems import TermKey
from kappa_tui.engine.algebra.varying.rules import HistorySum, VaryingRule
from kappa_tui.engine.basics.errors import FormulaError, NotCFiniteError
from kappa_tui.engine.basics.numbers import Number, bit_size
from kappa_tui.engine.basics.work_budget import STEP, spend

_MOST_CANCELLED = 50
"""How many of the last terms of its sums may cancel, before a rule is given up."""


@dataclass
class LinearForm:
    """Σ weight · name(n + shift), plus sums over earlier terms, plus known sequences."""

    weights: dict[TermKey, Number] = field(default_factory=dict)
    known: list[CFiniteSequence] = field(default_factory=list)
    periodic: list[tuple[TermKey, CFiniteSequence]] = field(default_factory=list)
    """Further terms, each with a weight that is in the end periodic."""
    sums: list[HistorySum] = field(default_factory=list)

    @property
    def varies(self) -> bool:
        """Whether it has more than constant multiples of terms, and known sequences."""
        return bool(self.periodic or self.sums)

    def add(self, other: "LinearForm", factor: Number) -> None:
        """Add a multiple of another form to this one."""
        spend(STEP * len(other.weights) * (1 + bit_size(factor) // STEP))
        for term, weight in other.weights.items():
            self.weights[term] = self.weights.get(term, 0) + weight * factor
        self.known += [closure.scale(each, factor) for each in other.known]
        self.periodic += [(term, closure.scale(each, factor)) for term, each in other.periodic]
        self.sums += [each.times(constant(factor, each.factor.start)) for each in other.sums]

    def times(self, factor: CFiniteSequence) -> "LinearForm":
        """Return this form times a sequence that is in the end periodic."""
        scaled = [(term, closure.scale(factor, weight)) for term, weight in self.weights.items()]
        multiplied = [(term, closure.product(factor, each)) for term, each in self.periodic]
        return LinearForm(
            known=[closure.product(factor, each) for each in self.known],
            periodic=[*scaled, *multiplied],
            sums=[each.times(factor) for each in self.sums],
        )

    def shifted(self, places: int) -> "LinearForm":
        """Return this form with n + places in place of n."""
        return LinearForm(
            {(name, shift + places): w for (name, shift), w in self.weights.items()},
            [closure.shift(each, places) for each in self.known],
            [((name, s + places), closure.shift(w, places)) for (name, s), w in self.periodic],
            [each.shifted(places) for each in self.sums],
        )


def varying_rule(form: LinearForm, name: str, start: int, since: int | None) -> VaryingRule:
    """Solve form = 0 for the latest term of `name`, which may be the last term of a sum.

    `start` is an index near the first term, and `since` the first n for which the equation is
    stated. The latest term's coefficient may vary, but must never be 0.
    """
    weights: dict[TermKey, CFiniteSequence] = {}
    for term, weight in form.times(constant(mpz(1), start)).periodic:
        _add_weight(weights, term, weight)
    sums, holds_from = _without_last_terms(form.sums, weights, name)
    lead = max(shift for own, shift in weights if own == name)
    inverse = powers.quotient(constant(mpq(-1), start), weights.pop((name, lead)))
    if inverse.divisors:
        raise NotCFiniteError("has a coefficient of its latest term that is 0 at some n")
    rest = LinearForm(known=form.known, periodic=list(weights.items()), sums=sums)
    solved = rest.times(inverse).shifted(-lead)
    added = closure.add(*solved.known) if solved.known else None
    return VaryingRule(
        name,
        {term: mpz(1) for term, _ in solved.periodic},
        None if added is None or added.constant == 0 else added,
        since=None if since is None else since + lead,
        lead=lead,
        factors=dict(solved.periodic),
        sums=tuple(solved.sums),
        earliest=None if holds_from is None else holds_from + lead,
    )


def _add_weight(
    weights: dict[TermKey, CFiniteSequence], term: TermKey, weight: CFiniteSequence
) -> None:
    """Add to the weight of a term, and drop the term if that leaves 0."""
    weights[term] = closure.add(weights[term], weight) if term in weights else weight
    if weights[term].constant == 0:
        del weights[term]


def _without_last_terms(
    sums: list[HistorySum], weights: dict[TermKey, CFiniteSequence], name: str
) -> tuple[list[HistorySum], int | None]:
    """Move the last terms of the sums into `weights`, until the latest term of `name` is there.

    Return the shorter sums, and the first n at which each term that was moved is part of its sum.
    """
    sums, holds_from = list(sums), None
    for _ in range(_MOST_CANCELLED):
        lead = max((shift for own, shift in weights if own == name), default=None)
        reach = max((-each.lag for each in sums if each.name == name), default=None)
        if lead is not None and (reach is None or reach < lead):
            return sums, holds_from
        for at, each in enumerate(sums):
            if each.name == name and -each.lag == reach:
                if each.kernel.term(each.lag) != 0:
                    _add_weight(weights, (name, reach), each.last_coefficient())
                    holds_from = latest(holds_from, each.low + each.lag)
                sums[at] = replace(each, lag=each.lag + 1)
    raise FormulaError("has terms that cancel out: check their indices")
