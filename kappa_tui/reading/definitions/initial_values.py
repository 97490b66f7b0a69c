"""The values that start a definition: each with its index, wherever it was given or assumed."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from itertools import islice

from gmpy2 import mpz

from kappa_tui.engine.algebra.systems import Rule, TermKey, term_text
from kappa_tui.engine.algebra.varying.rules import VaryingRule
from kappa_tui.engine.basics.errors import KappaError
from kappa_tui.engine.basics.limits import check_order
from kappa_tui.engine.basics.numbers import Number
from kappa_tui.engine.sequences.recurrence import default_alpha
from kappa_tui.reading.checking.definitions import StatedEquation
from kappa_tui.reading.definitions.ranges import RangedEquation
from kappa_tui.reading.evaluators.sequences import Scope
from kappa_tui.reading.grammar.tree import Span

_LISTED_VALUES = 6


@dataclass(frozen=True)
class Given:
    """What comes with the text of a definition: the options, or the app's other fields."""

    alpha: Sequence[Number] | None = None
    """The initial values, in order from the first, as `--alpha` gives them."""
    offset: int | None = None
    """The index of the first term, as `--offset` gives it."""
    product: bool = False
    """Whether the rule is to multiply, with its coefficients as exponents, as `--product` says."""
    usual_alpha: Sequence[Number] = ()
    """The values to start from, as far as they go, if none are given anywhere."""
    usual_offset: int = 0
    """The index to start from, if nothing else says."""


class InitialValues:
    """Collects terms with their values, and refuses two values for one term."""

    def __init__(self, scope: Scope) -> None:
        self._scope = scope
        self._spans: dict[TermKey, Span] = {}
        """Where in the text each term was given, for errors to point at."""
        self.terms: dict[TermKey, Number] = {}
        """Each value, under its sequence's name and its index: a(0) = 1 is {("a", 0): 1}."""

    @property
    def lowest_index(self) -> int | None:
        """The lowest index that has a value, in any of the sequences."""
        return min((n for _, n in self.terms), default=None)

    def of(self, name: str) -> dict[int, Number]:
        """Return the values of one sequence, by their index."""
        return {n: value for (own, n), value in self.terms.items() if own == name}

    def error(self, term: TermKey, message: str) -> KappaError:
        """Return an error that points at where a term was given, if that was in the text."""
        span = self._spans.get(term)
        return span.error(message) if span else KappaError(message)

    def add(self, term: TermKey, value: Number, span: Span | None = None) -> None:
        """Record a value, and the part of the text that gives it."""
        if span is not None:
            self._spans[term] = span
        if self.terms.setdefault(term, value) != value:
            raise self.error(
                term, f"{term_text(term)} is given two different values: leave one out"
            )

    def add_run(self, name: str, values: Sequence[Number], first: int) -> None:
        """Record values that follow each other from the index `first`."""
        for n, value in enumerate(values, first):
            self.add((name, n), value)

    def add_formula(self, equation: RangedEquation, usual_first: int) -> StatedEquation:
        """Record the values of a formula such as a(k) = k for k = 0..3.

        If it has no lower limit, as in a(n) = 0 for n < 0, it starts at `usual_first`. Return it
        with the range that was used, for checking later.
        """
        assert equation.high is not None
        node, variable, first = equation.node, equation.variable, equation.low
        if first is None:
            first = usual_first
            self._scope.note(f"{node.span} is taken from {variable} = {mpz(first)} on")
        with node.blamed():
            check_order(equation.high - first)
        term, formula = node.parts
        for n in range(first, equation.high + 1):
            scope = self._scope.fixing(variable, mpz(n))
            self.add((term.word, scope.whole(term.parts[0])), scope.number(formula), node.span)
        return StatedEquation(node, variable, first, equation.high)

    def assume(
        self, rules: Sequence[Rule], usual: Sequence[Number], first: int, *, multiplies: bool
    ) -> None:
        """Record default values from the index `first` on, as many as the `rules` need.

        Those of the first rule start with `usual`. `multiplies` selects the defaults for a product
        rule, which have no 0.
        """
        for position, rule in enumerate(rules):
            if rule.is_formula or _only_sums_others(rule):  # These give all their own terms.
                continue
            lags = (-shift for each in rules for name, shift in each.taps if name == rule.name)
            count = max(lags, default=0)
            if rule.summed_from is not None and rule.added is None:
                count = max(count, 1)  # Its sums would stay 0.
            elif len(rules) == 1:
                while count and rule.applies(first + count - 1, first):
                    count -= 1
            if rule.since is not None:
                count = max(count, rule.since - first)
                check_order(count)
            known = usual if position == 0 and rule.summed_from is None else ()
            values = [*known, *default_alpha(count, product=multiplies)[len(known) :]]
            self.add_run(rule.name, values[:count], first)


def _only_sums_others(rule: Rule) -> bool:
    """Tell whether a rule is like S(n) = Σ a(k), with no term of its own and none outside a sum."""
    if not isinstance(rule, VaryingRule) or rule.taps:
        return False
    return all(each.name != rule.name for each in rule.sums)


def assumed(values: Mapping[TermKey, Number]) -> str:
    """Return the note on values that were chosen because none were given."""
    shown = [
        f"{term_text(term)} = {value}" for term, value in islice(values.items(), _LISTED_VALUES)
    ]
    if len(values) > len(shown):
        shown.append("…")
    return f"no initial values are given, so it starts from {', '.join(shown)}"
