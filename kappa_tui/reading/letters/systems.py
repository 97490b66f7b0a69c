"""A definition with letters as trees: an equation for each sequence, and the given values.

The ordinary reader sorts the text, with trial values for the letters. Its trees still have the
letters in them. A trial value may find its way in, or be special, as 11 is in (k − 11)·a(n − 2). So
a result counts only once a second trial has given it too.
"""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field, replace

from gmpy2 import mpz, next_prime

from kappa_tui.engine.algebra.systems import Rule, TermKey
from kappa_tui.engine.basics.errors import KappaError, LimitError
from kappa_tui.engine.basics.numbers import Number
from kappa_tui.reading.definitions.initial_values import Given
from kappa_tui.reading.definitions.ranges import RangedEquation
from kappa_tui.reading.definitions.reader import builder_of
from kappa_tui.reading.definitions.sorting.sorter import sort_statements
from kappa_tui.reading.definitions.statements import Statements, subjects
from kappa_tui.reading.evaluators.sequences import Scope
from kappa_tui.reading.grammar.parser import Parser
from kappa_tui.reading.grammar.tree import Node, NoLinearRuleError, ReadError
from kappa_tui.reading.letters.errors import UnknownLetterError
from kappa_tui.reading.letters.finding import LetteredText

_TRIALS = (10, 50, 30, 70)
"""The letters are tried as primes above each of these, until two trials agree."""


@dataclass(frozen=True)
class System:
    """The parts of a definition that say what its terms are."""

    name: str
    """The name of the main sequence."""
    first: int
    equations: Mapping[str, RangedEquation]
    series: Node | None
    """The generating function, if there is one in place of equations."""
    values: Mapping[TermKey, Node | Number]
    rules: Mapping[str, Rule] = field(compare=False)
    """Each equation's shape: its lead, and where it applies. Its weights mean nothing."""
    statements: Statements = field(compare=False)

    @property
    def shapes(self) -> dict[str, tuple[int, int, int]]:
        """The order, the lead and the first index of each rule."""
        rules = self.rules.items()
        return {name: (r.order, r.lead, r.first_applied(self.first)) for name, r in rules}

    def is_start(self, term: TermKey) -> bool:
        """Tell whether a term comes before those that the rule gives."""
        name, n = term
        if (rule := self.rules.get(name)) is None:
            return False
        starts_sum = rule.summed_from is not None and rule.since is None and n == self.first
        return not rule.applies(n, self.first) or (starts_sum and term in self.values)


def trial_values(letters: Sequence[str], above: int) -> dict[str, Number]:
    """Return a different prime for each letter. Such values are unlikely to be special."""
    values = {}
    prime = mpz(above)
    for letter in letters:
        values[letter] = prime = next_prime(prime)
    return values


def _on_trial(text: LetteredText, above: int) -> str:
    values = trial_values(text.letters, above)
    return text.giving({name: str(value) for name, value in values.items()})


@contextmanager
def hiding_trial_values(text: LetteredText) -> Iterator[None]:
    """Take the trial values out of the text that an error from inside the block points into."""
    try:
        yield
    except ReadError as error:
        trials = [_on_trial(text, above) for above in _TRIALS]
        if error.end <= len(text.text) and error.text in trials:
            error.text = text.text
        raise


def system_of(text: LetteredText, given: Given) -> System:
    """Return the trees of a definition. Raise if its very shape depends on the letters."""
    systems: list[System] = []
    failures: list[KappaError] = []
    for above in _TRIALS:
        try:
            system = _system(_on_trial(text, above), given, text.letters)
        except LimitError:
            raise
        except KappaError as error:
            if failures:
                raise failures[0] from None
            failures.append(error)
            continue
        for earlier in systems:
            if earlier == system and earlier.shapes == system.shapes:
                return earlier
        systems.append(system)
    raise UnknownLetterError(text.letters, "a definition of this form")


def _system(text: str, given: Given, letters: Sequence[str]) -> System:
    try:
        builder = builder_of(text, given)
        outline = builder.outline()
    except NoLinearRuleError:
        if (system := _system_without_builder(text, given)) is None:
            raise
        return system
    stated = outline.statements
    if stated.known and (system := _system_without_builder(text, given)):
        return system
    if stated.known or stated.signature or stated.is_exponential or outline.further:
        raise UnknownLetterError(letters, "a definition of this form")
    values = {**outline.values, **stated.value_trees(builder.name, outline.first)}
    rules = {rule.name: rule for rule in builder.rules}
    return System(
        builder.name, outline.first, outline.defining, stated.series, values, rules, stated
    )


def _system_without_builder(text: str, given: Given) -> System | None:
    """Return the trees of rules that are not one linear system, if their shape is plain."""
    parser = Parser(text)
    stated = sort_statements(parser.whole())
    equations = {subjects(each.node)[0]: each for each in stated.equations}
    if parser.ambiguous_subscripts or not equations or len(equations) < len(stated.equations):
        return None
    if any(each.high is not None for each in stated.equations) or given.alpha or stated.run:
        return None
    rules = {name: _shape(name, each, stated.scope) for name, each in equations.items()}
    name = stated.shown or next(iter(equations))
    values = stated.value_trees(name, 0)
    first = min((n for _, n in values), default=equations[name].low or 0)
    return System(name, first, equations, None, values, rules, stated)


def _shape(name: str, equation: RangedEquation, scope: Scope) -> Rule:
    """Return a rule that reaches as far back as an equation does."""
    variable, shifts = equation.variable, set()
    for term in equation.node.walk():
        if term.kind == "call" and term.word == name and term.names:
            index = term.parts[0]
            at_0, at_1 = (scope.fixing(variable, mpz(n)).whole(index) for n in (0, 1))
            if at_1 != at_0 + 1:
                raise term.fault(f"needs an index such as {variable}-1, in a rule with letters")
            shifts.add(at_0)
    lead = max(shifts, default=0)
    rule = Rule(name, {(name, shift - lead): mpz(1) for shift in shifts - {lead}}, lead=lead)
    return rule if equation.low is None else replace(rule, since=equation.low + lead)
