"""Reads the equations of a definition as rules.

An equation becomes a `Rule` of `engine.algebra.systems`. For "a(n+1) = 2a(n) + n for n >= 0":

    taps    {("a", -1): 2}   each earlier term, by its name and shift, with its coefficient
    added   n − 1            the rest of the right side, once the left side is shifted to a(n)
    lead    1                the size of that shift
    since   1                the first index at which the rule gives a term, if that is stated
"""

from collections.abc import Iterable

from gmpy2 import mpz

from kappa_tui.engine.algebra.systems import Rule, TermKey
from kappa_tui.engine.basics.numbers import Number
from kappa_tui.reading.definitions.disguises import moduli
from kappa_tui.reading.definitions.initial_values import Given, InitialValues
from kappa_tui.reading.definitions.ranges import RangedEquation
from kappa_tui.reading.definitions.statements import Statements, subjects
from kappa_tui.reading.evaluators.rules import (
    NotLinearError,
    ProductRule,
    linear_rule,
    product_rule,
)
from kappa_tui.reading.evaluators.sequences import Scope
from kappa_tui.reading.grammar.tree import NoLinearRuleError


class RuleSet:
    """The rules of a definition, with its values and its other equations. Nothing is solved yet."""

    def __init__(self, statements: Statements, given: Given) -> None:
        self.statements = statements
        self.given = given
        self.scope = statements.scope
        self.notes = statements.scope.notes
        self.defining: dict[str, RangedEquation] = {}
        """The equation that defines each sequence. That of the main sequence comes first."""
        self.value_formulas: list[RangedEquation] = []
        """Equations such as a(k) = k for k = 0..3, which only give values."""
        self.further: list[RangedEquation] = []
        """Equations about a sequence that is already defined. They have to be proved."""
        self._sort_equations()
        valued = [term.word for term, _ in statements.values]
        self.name = [*self.defining, *valued, "a"][0]
        """The name of the main sequence."""
        self.values = InitialValues(self.scope)
        for term, value in statements.values:
            key = (term.word, self.scope.whole(term.parts[0]))
            self.values.add(key, self.scope.number(value), term.span.to(value.span))
        self.offset = statements.offset if given.offset is None else given.offset
        if statements.offset not in (None, self.offset):
            self.notes.append(f"the offset {mpz(self.offset)} replaces the one in the text")
        self._likely_start = self._guess_start()
        self.product: ProductRule | None = None
        self.written_modulus = moduli.written_modulus(self.defining, self.scope)
        self.rules = self._read_rules()

    def _sort_equations(self) -> None:
        """Divide the equations into `defining`, `value_formulas` and `further`.

        The first equation about a sequence defines it. Equations with no upper limit are considered
        first, so that a(k) = k for k = 0..3 only gives values, wherever it stands.
        """
        statements = self.statements
        is_defined_otherwise = bool(statements.series or statements.signature)

        def precedence(equation: RangedEquation) -> tuple[bool, bool]:
            return equation.high is not None, subjects(equation.node)[0] != statements.shown

        for equation in sorted(statements.equations, key=precedence):
            left, right = equation.node.parts
            undefined = [name for name in subjects(equation.node) if name not in self.defining]
            is_formula = (
                left.kind == "call" and len(left.parts) == 1 and left.word not in right.calls
            )
            if undefined and not is_defined_otherwise:
                self.defining[undefined[0]] = equation
                if equation.high is not None:
                    end = f"{equation.variable} = {mpz(equation.high)}"
                    self.notes.append(f"the sequence goes on past {end}")
            elif is_formula and equation.high is not None:
                self.value_formulas.append(equation)
            else:
                self.further.append(equation)

    def _guess_start(self) -> int:
        """Return an index near the first term, before the values have all been placed.

        Formulas are evaluated from there on. It need not be exact: it keeps the numbers short.
        """
        if self.values.lowest_index is not None:
            return self.values.lowest_index
        if self.offset is not None:
            return self.offset
        equations = [*self.value_formulas, *self.defining.values()]
        lower_limits = [each.low for each in equations if each.low is not None]
        return min(lower_limits, default=self.given.usual_offset)

    def scope_of(self, equation: RangedEquation) -> Scope:
        """Return the scope in which the formulas of an equation are evaluated."""
        return self.scope.over(equation.variable, self._likely_start)

    def _with_weights(self, weights: Iterable[Number]) -> dict[TermKey, Number]:
        """Return the taps of a rule for the main sequence, given its weights from lag 1 on."""
        return {(self.name, -lag): weight for lag, weight in enumerate(weights, 1)}

    def own_weights(self) -> list[Number]:
        """Return the weights of the main sequence's own earlier terms, from lag 1 on."""
        rule = self.rules[0]
        return [rule.taps.get((self.name, -lag), mpz(0)) for lag in range(1, rule.order + 1)]

    def _read_rules(self) -> list[Rule]:
        """Read each defining equation as a linear rule or, failing that, one as a product rule."""
        if signature := self.statements.signature:
            return [Rule(self.name, self._with_weights(map(self.scope.number, signature)))]
        unknown = frozenset(self.defining)
        try:
            if self.written_modulus is not None:
                return moduli.rules_without_modulus(self.defining, self.scope_of)
            return [
                linear_rule(each.node, name, self.scope_of(each), unknown, each.low)
                for name, each in self.defining.items()
            ]
        except NotLinearError as not_linear:
            if len(self.defining) > 1:
                raise
            equation = self.defining[self.name]
            try:
                self.product = product_rule(equation.node, self.name, self.scope_of(equation))
            except NoLinearRuleError:
                raise not_linear from None
        lead = self.product.lead
        since = None if equation.low is None else equation.low + lead
        return [Rule(self.name, self._with_weights(self.product.exponents), None, since, lead)]

    @property
    def main_rule(self) -> Rule:
        """The rule of the main sequence. A generating function has one that needs no values."""
        return self.rules[0] if self.rules else Rule(self.name, {})
