"""C-finite sequences: those that obey a linear rule with constant coefficients."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from functools import cached_property

from flint import fmpq_poly
from gmpy2 import mpz

from kappa_tui.engine.algebra.algebraic import Algebraic, Scalar, coordinates, size_of
from kappa_tui.engine.basics.errors import BeyondAlgebraError, FormulaError, UndefinedError
from kappa_tui.engine.basics.numbers import Number, exact, to_polynomial
from kappa_tui.engine.basics.work_budget import STEP, spend
from kappa_tui.engine.sequences import annihilators
from kappa_tui.engine.sequences.annihilators import Quasiperiod
from kappa_tui.engine.sequences.generating import denominator
from kappa_tui.engine.sequences.recurrence import Recurrence, lags
from kappa_tui.engine.sequences.relations import backward_lags
from kappa_tui.engine.sequences.size import term_bits
from kappa_tui.engine.sequences.starts import first_index, governing, regular, started
from kappa_tui.engine.squaring.choice import exact_term


class CFiniteSequence:
    """A way to work out each term, together with a rule that the terms are proved to obey.

    The rule is held as its `annihilator`: a(n) = c₁a(n − 1) + … + cᵣa(n − r) is the polynomial
    1 − c₁x − … − cᵣxʳ. Terms obey it from an index on if each r + 1 in a row from there on do.
    Those are called the regular terms.

    Every operation keeps these promises about its result:

    - `term(n)` exists for each n from `valid_from` on, and those terms obey `annihilator`. If
      `valid_from` is None, that holds for every integer.
    - Before `valid_from`, `term(n)` is still right, but it may raise `UndefinedError`.
    - The sequence is also undefined wherever one of its `divisors` is 0. There `term(n)` is only a
      filler, which keeps the rule unbroken: (n² − 1)/(n − 1) has the filler 2 at n = 1. Each
      divisor is in the end a quasi-polynomial, so all its zeros can be found.

    `start` is the index from which terms are wanted. It changes no value: work is done near it,
    since the terms there are likely to be short.
    """

    def __init__(
        self,
        annihilator: fmpq_poly,
        term: Callable[[int], Scalar],
        *,
        start: int,
        valid_from: int | None = None,
        divisors: Iterable[CFiniteSequence] = (),
    ) -> None:
        annihilators.check_bound(annihilator.degree())
        self.annihilator = annihilator
        self.start = start
        self.valid_from = valid_from
        self.divisors = tuple(dict.fromkeys(divisors))
        self._work_out = term
        self._terms: dict[int, Scalar] = {}

    @property
    def regular_from(self) -> int:
        """The first index, from `start` on, from which the annihilator is known to hold."""
        return self.start if self.valid_from is None else max(self.valid_from, self.start)

    def term(self, n: int) -> Scalar:
        """Return the term at n, or the filler where a divisor is 0."""
        if n not in self._terms:
            value = self._work_out(n)
            self._terms[n] = value if isinstance(value, Algebraic) else exact(value)
            spend(3 * STEP + size_of(self._terms[n]))
        return self._terms[n]

    def rational_term(self, n: int) -> Number:
        """Return the term at n, which has to be rational."""
        value = self.term(n)
        if isinstance(value, Algebraic):
            raise BeyondAlgebraError(f"has terms that are not rational, as at n = {mpz(n)}")
        return value

    def regular_terms(self, count: int) -> list[Scalar]:
        """Return `count` terms in a row, from `regular_from` on."""
        return [self.term(self.regular_from + k) for k in range(count)]

    def has_term(self, n: int) -> bool:
        """Tell whether `term(n)` exists, if only as a filler."""
        try:
            self.term(n)
        except UndefinedError:
            return False
        return True

    def require_term(self, n: int) -> None:
        """Raise `UndefinedError` unless `term(n)` exists."""
        self.term(n)

    def is_defined(self, n: int) -> bool:
        """Tell whether the sequence has a value at n."""
        if not self.has_term(n):
            return False
        return all(divisor.has_term(n) and divisor.term(n) != 0 for divisor in self.divisors)

    @cached_property
    def minimal_annihilator(self) -> fmpq_poly:
        """The annihilator of the lowest order. It holds wherever `annihilator` does.

        The generating function of the regular terms is P/Q, where Q is the annihilator and P is Q
        times the first terms, cut off below the degree of Q. Cancelling their common factor leaves
        the shortest rule. Irrational terms are split into rational sequences first, and only what
        cancels in all of them is cancelled.
        """
        order = self.annihilator.degree()
        common = self.annihilator
        for values in coordinates(self.regular_terms(order)):
            series = to_polynomial(values)
            spend(8 * (annihilators.cost(series) + annihilators.cost(self.annihilator)))
            common = common.gcd((series * self.annihilator).truncate(order))
        return annihilators.normalised(self.annihilator // common)

    @cached_property
    def constant(self) -> Scalar | None:
        """The value, if the sequence is defined and the same at every integer."""
        if self.valid_from is not None or self.divisors:
            return None
        if self.annihilator == annihilators.OF_CONSTANT or self.polynomial_degree == 0:
            return self.term(self.start)
        return None

    @cached_property
    def polynomial_degree(self) -> int | None:
        """The degree, if the terms at all integers are one polynomial in n. Zero has degree 0."""
        order = self.minimal_annihilator.degree()
        if self.valid_from is not None or order > annihilators.MAX_DEGREE + 1:
            return None
        # A polynomial of degree d has the annihilator (1 − x)^(d+1).
        if self.minimal_annihilator != annihilators.of_polynomial(order - 1):
            return None
        return max(order - 1, 0)

    @cached_property
    def quasiperiod(self) -> Quasiperiod | None:
        """The period and the multiplicity, if the regular terms are a quasi-polynomial."""
        return annihilators.quasiperiod(self.minimal_annihilator)

    @property
    def period(self) -> int | None:
        """The least period, if the regular terms repeat."""
        if self.quasiperiod is None or self.quasiperiod.multiplicity > 1:
            return None
        return self.quasiperiod.period

    def to_recurrence(self, first: int) -> Recurrence:
        """Return the terms from `first` on, or from the first one that exists, under their rule.

        A recurrence has no gaps. So it has the fillers, and 0 for a term that is missing.
        """
        regular_from = first if self.valid_from is None else max(self.valid_from, first)
        annihilators.check_bound(regular_from - first)
        while not self.has_term(first) and first < regular_from:
            first += 1
        indices = range(first, regular_from + self.minimal_annihilator.degree())
        values = [self.rational_term(n) if self.has_term(n) else mpz(0) for n in indices]
        coefficients = annihilators.rule_coefficients(self.minimal_annihilator)
        return started(coefficients, values, first, closed=self.valid_from is not None)


def latest(*indices: int | None) -> int | None:
    """Return the latest of some starting indices, where None stands for no limit."""
    return max((index for index in indices if index is not None), default=None)


def constant(value: Scalar, start: int) -> CFiniteSequence:
    """Return the sequence that has this value at every n."""
    return CFiniteSequence(annihilators.OF_CONSTANT, lambda _: value, start=start)


def identity(start: int) -> CFiniteSequence:
    """Return the sequence whose term at n is n."""
    return CFiniteSequence(annihilators.of_polynomial(1), mpz, start=start)


def from_recurrence(recurrence: Recurrence) -> CFiniteSequence:
    """Return the sequence of a rule that adds. A product rule is refused.

    A term beside known ones comes from the rule, and any other from the κ method.
    """
    if recurrence.product:
        raise FormulaError("is a sequence that multiplies, so it obeys no linear rule")
    tail = regular(recurrence)
    valid_from = None if first_index(recurrence) is None else tail.offset
    # `tail` is the sequence without any first terms that break its rule.
    known = dict(enumerate(tail.alpha, tail.offset))
    directions = ((lags(tail), 1), (backward_lags(tail), -1))

    def term(n: int) -> Number:
        if valid_from is not None and n < valid_from:
            return governing(recurrence, n).alpha[0]  # A given first term. Before those, it raises.
        for weights, direction in directions:
            if n not in known and all(n - direction * lag in known for lag, _ in weights):
                spend(STEP * len(weights))
                known[n] = sum(weight * known[n - direction * lag] for lag, weight in weights)
        if n not in known:
            spend(40 * STEP * tail.order + 4 * tail.order * term_bits(tail, n))
            known[n] = exact_term(tail, n)
        return known[n]

    annihilator = to_polynomial(denominator(tail))
    return CFiniteSequence(annihilator, term, start=tail.offset, valid_from=valid_from)
