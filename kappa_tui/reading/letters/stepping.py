"""Works out the terms of a definition one after another, as rational functions of its letters."""

from collections.abc import Callable, Mapping, Sequence
from functools import partial

from gmpy2 import mpz

from kappa_tui.engine.algebra.letters.fractions import (
    LetterField,
    RationalFunction,
    check_growth,
    coefficients_in,
    letters_of,
)
from kappa_tui.engine.algebra.systems import TermKey, term_text
from kappa_tui.engine.basics.errors import KappaError, LimitError, UndefinedError
from kappa_tui.engine.basics.work_budget import STEP, spend
from kappa_tui.reading.definitions.side_conditions import COMPARISONS
from kappa_tui.reading.definitions.statements import SERIES_VARIABLES
from kappa_tui.reading.evaluators.numbers import arithmetic
from kappa_tui.reading.grammar.conditionals import is_conditional
from kappa_tui.reading.grammar.matrices import nodes
from kappa_tui.reading.grammar.tree import Node
from kappa_tui.reading.letters.errors import UnknownLetterError
from kappa_tui.reading.letters.matrices import MatrixEvaluator
from kappa_tui.reading.letters.systems import System

MAX_STEPS = 2_000
"""How far from its start a rule is stepped in letters."""
_FORECAST_STEPS = (64, 128, 256, 512, 1_024)
"""After this many steps, the size of the term that is asked for is estimated."""
_MOST_GAPS = 4
_UNKNOWN = "?"
"""One more letter: the term that an equation is being solved for, or the variable of a series."""

Variables = Mapping[str, RationalFunction]


class Stepper:
    """The terms of a system. Those that the rule needs, and that are not given, are letters too."""

    def __init__(self, system: System, letters: Sequence[str]) -> None:
        self.system = system
        self.gaps = self._gaps()
        """The names of the missing initial values, such as "a(1)"."""
        self.field = LetterField([*letters, *self.gaps, _UNKNOWN])
        self.divisors: dict[RationalFunction, None] = {}
        """Everything with a letter in it that has been divided by, in order."""
        self._letters = letters
        self._constants = {
            node.parts[0].word: node.parts[1] for node in system.statements.constants
        }
        self._bound: Variables = {}
        self._terms: dict[TermKey, RationalFunction] = {}
        self._reached = range(system.first, system.first)
        """The indices at which every sequence has been worked out."""

    def _gaps(self) -> list[str]:
        system = self.system
        gaps = []
        for name, rule in system.rules.items():
            for n in range(system.first, rule.first_applied(system.first)):
                if system.is_start((name, n)) and (name, n) not in system.values:
                    gaps.append(term_text((name, n)))
                if len(gaps) > _MOST_GAPS:
                    raise KappaError(f"more initial values are needed, such as {gaps[0]}")
        return gaps

    def at(self, values: Variables) -> "Stepper":
        """Return a stepper for the same system, in which some letters stand for `values`."""
        other = Stepper(self.system, self._letters)
        other._bound = {name: each.substituted(values) for name, each in self._bound.items()}
        other._bound |= values
        return other

    def letters_in(self, node: Node) -> set[str]:
        """Return the letters that a tree names, itself or through constants such as q = 1 − p."""
        letters = set(node.names).intersection(self._letters)
        for name in node.names & self._constants.keys() - letters:
            letters |= self.letters_in(self._constants[name])
        return letters

    def has_terms(self, node: Node) -> bool:
        """Tell whether a tree has a term of one of the system's sequences."""
        return not node.calls.isdisjoint([self.system.name, *self.system.rules])

    def term(self, name: str, n: int) -> RationalFunction:
        """Return a term: as it is given, or else by the rule."""
        if (name, n) not in self._terms:
            rule = self.system.rules.get(name)
            if rule is not None and not rule.is_formula:
                self._step_towards(name, n)
            self._terms[name, n] = self._worked_out(name, n)
        return self._terms[name, n]

    def _step_towards(self, name: str, n: int) -> None:
        """Work out the terms between the start and n, so that no recursion gets deep."""
        first = self.system.first
        if abs(n - first) > MAX_STEPS:
            raise LimitError(
                f"this rule is stepped in letters up to {MAX_STEPS:,} places from its start: "
                "give the letters values to go further"
            )
        reached = self._reached
        self._reached = range(min(reached.start, n + 1), max(reached.stop, n))
        try:
            for m in (*range(reached.stop, n), *range(reached.start - 1, n, -1)):
                self.term(name, m)
                if abs(m - first) in _FORECAST_STEPS:
                    earlier = [self.term(name, first + (m - first) // part) for part in (4, 2, 1)]
                    check_growth(earlier, abs(m - first), abs(n - first))
        except (UndefinedError, LimitError):
            self._reached = reached
            raise

    def _worked_out(self, name: str, n: int) -> RationalFunction:
        given = self.system.values.get((name, n))
        if given is not None:
            return self.value(given, {}) if isinstance(given, Node) else self.field.constant(given)
        if (gap := term_text((name, n))) in self.gaps:
            return self._letter(gap)
        return self.by_rule(name, n)

    def by_rule(self, name: str, n: int) -> RationalFunction:
        """Return the value that the rule gives a term. Before the start, it is run backwards."""
        system = self.system
        if system.series is not None:
            return self._coefficient(system.series, n)
        rule, equation = system.rules[name], system.equations[name]
        position = n - rule.lead
        if n < system.first:
            position += rule.order
            is_one_sided = len(system.rules) > 1 or rule.summed_from is not None
            is_out_of_range = equation.low is not None and position < equation.low
            if is_out_of_range or (is_one_sided and not rule.is_formula):
                raise UndefinedError(f"the sequence starts after {term_text((name, n))}")
        variables = {equation.variable: self.field.constant(position)}
        left, right = equation.node.parts
        self._terms[name, n] = self.field.letter(_UNKNOWN)
        try:
            return self._solved(self.value(left, variables), self.value(right, variables), name, n)
        finally:
            del self._terms[name, n]

    def _solved(
        self, left: RationalFunction, right: RationalFunction, name: str, n: int
    ) -> RationalFunction:
        """Return the value of the unknown term at which two sides are equal."""
        if left == self.field.letter(_UNKNOWN) and _UNKNOWN not in right.letters:
            return right
        coefficients = coefficients_in((left - right).top, _UNKNOWN)
        if len(coefficients) != 2:
            raise UndefinedError(f"the rule gives no single value for {term_text((name, n))}")
        rest, slope = map(RationalFunction, coefficients)
        # The difference is in lowest terms, which hides a factor that both of its parts have.
        for side in (left, right):
            self._divides(RationalFunction(coefficients_in(side.bottom, _UNKNOWN)[-1]))
        return -rest / self._divides(slope)

    def _coefficient(self, series: Node, n: int) -> RationalFunction:
        """Return a coefficient of P/Q, from the equation that Q times the series is P."""
        name = self.system.name
        if not 0 <= n <= MAX_STEPS:
            raise LimitError(f"a series in letters is expanded from x^0 up to x^{MAX_STEPS}")
        variable = next((each for each in SERIES_VARIABLES if each in series.names), "x")
        function = self.value(series, {variable: self.field.letter(_UNKNOWN)})
        top, bottom = (
            list(map(RationalFunction, coefficients_in(each, _UNKNOWN)))
            for each in (function.top, function.bottom)
        )
        if not bottom[0]:
            raise UnknownLetterError(self._letters, "a series with negative powers")
        for m in range(self._reached.stop if self._reached else 0, n):
            self._reached = range(m + 1)
            self.term(name, m)
        total = top[n] if n < len(top) else self.field.constant(0)
        for lag, weight in enumerate(bottom[1 : n + 1], 1):
            total -= weight * self.term(name, n - lag)
        return total / self._divides(bottom[0])

    def _divides(self, divisor: RationalFunction) -> RationalFunction:
        """Record a divisor, and return it."""
        if letters_of(divisor.top) and _UNKNOWN not in divisor.letters:
            self.divisors[divisor] = None
        return divisor

    def _letter(self, name: str) -> RationalFunction:
        return self._bound[name] if name in self._bound else self.field.letter(name)

    def value(self, node: Node, variables: Variables) -> RationalFunction:
        """Return the value of a tree. `variables` are the index, and those of any sums."""
        spend(4 * STEP)
        match node.kind:
            case "number":
                return self.field.constant(arithmetic(node))
            case "name" if node.word in variables:
                return variables[node.word]
            case "name" if node.word in self._letters:
                return self._letter(node.word)
            case "name" if self.letters_in(node):
                return self.value(self._constants[node.word], {})
        is_series = any(variables[name].number is None for name in node.names & variables.keys())
        is_plain = not (self.letters_in(node) or self.has_terms(node) or is_series)
        if is_plain and (node.calls or node.kind == "power" or not node.names <= variables.keys()):
            return self._number(node, variables)
        match node.kind:
            case "sum" | "product":
                return self._combined(node, variables)
            case "power":
                base = self.value(node.parts[0], variables)
                exponent = self._whole(node.parts[1], variables, within=node)
                with node.blamed():
                    return (self._divides(base) if exponent < 0 else base) ** exponent
        return self._call(node, variables)

    def _number(self, node: Node, variables: Variables) -> RationalFunction:
        """Return the value of a tree that has no letters or terms, by the ordinary evaluator."""
        scope = self.system.statements.scope
        for name, value in variables.items():
            if value.number is not None:
                scope = scope.fixing(name, value.number)
        return self.field.constant(scope.number(node))

    def _combined(self, node: Node, variables: Variables) -> RationalFunction:
        total = self.field.constant(0 if node.kind == "sum" else 1)
        operands = list(zip(node.signs, node.parts, strict=True))
        if node.kind == "product":
            operands.sort(key=lambda operand: self._is_term(operand[1]))
        for sign, part in operands:
            if node.kind == "product" and not total and sign != "/" and self._is_term(part):
                continue  # The start need not reach back to a term whose coefficient is 0.
            operand = self.value(part, variables)
            if node.kind == "sum":
                total = total - operand if sign == "-" else total + operand
            elif sign != "/":
                total *= operand
            elif operand:
                total /= self._divides(operand)
            else:
                raise UndefinedError(f"{node.span} divides by zero")
        return total

    def _is_term(self, node: Node) -> bool:
        return node.kind == "call" and node.word in self.system.rules

    def _whole(self, node: Node, variables: Variables, within: Node) -> int:
        """Return an exponent, an index or a limit `within` a tree. It cannot have letters."""
        value = self.value(node, variables).number
        if not isinstance(value, mpz):
            raise self._needs_numbers(within)
        return int(value)

    def _needs_numbers(self, node: Node) -> UnknownLetterError:
        return UnknownLetterError(sorted(self.letters_in(node)) or self._letters, str(node.span))

    def _call(self, node: Node, variables: Variables) -> RationalFunction:
        if node.word in (self.system.name, *self.system.rules) and len(node.parts) == 1:
            return self.term(node.word, self._whole(node.parts[0], variables, within=node))
        if is_conditional(node):
            holds = self._holds(node.parts[0], variables)
            return self.value(node.parts[1 if holds else 2], variables)
        if node.word in (nodes.ENTRY, nodes.TRACE):
            whole = partial(self._whole, variables=variables, within=node)
            return MatrixEvaluator(partial(self.value, variables=variables), whole).number(node)
        if not node.is_call("∑", "∏"):
            raise self._needs_numbers(node)
        body, variable, *limits = node.parts
        low, high = (self._whole(limit, variables, within=node) for limit in limits)
        spend(STEP * max(high - low, 0))
        combine: Callable[[RationalFunction, RationalFunction], RationalFunction]
        combine = RationalFunction.__add__ if node.word == "∑" else RationalFunction.__mul__
        total = self.field.constant(0 if node.word == "∑" else 1)
        for k in range(low, high + 1):
            inner = {**variables, variable.word: self.field.constant(k)}
            total = combine(total, self.value(body, inner))
        return total

    def _holds(self, condition: Node, variables: Variables) -> bool:
        sides = [self.value(side, variables).number for side in condition.parts]
        if any(side is None for side in sides):
            raise self._needs_numbers(condition)
        links = zip(sides, condition.signs[1:], sides[1:], strict=False)
        return all(COMPARISONS[sign](left, right) for left, sign, right in links)
