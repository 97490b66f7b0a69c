"""The rule that a tree obeys in one variable, whatever values the other variables have.

It is derived from the shape of the tree, and never from values at particular points: a rule that
was shortened for m = 0 may not hold for m = 1. Only a part that has no other variable is given its
shortest rule, since there is nothing for that to depend on.
"""

from dataclasses import dataclass, replace
from functools import reduce

from flint import fmpq_poly

from kappa_tui.engine.algebra.algebraic import Algebraic
from kappa_tui.engine.algebra.cfinite import CFiniteSequence, latest
from kappa_tui.engine.basics.work_budget import STEP, spend
from kappa_tui.engine.questions.proving.grids import UniformRule
from kappa_tui.engine.questions.proving.verdicts import IndexRange
from kappa_tui.engine.sequences import annihilators
from kappa_tui.reading.claims.claim import Variable
from kappa_tui.reading.evaluators.sequences import Scope
from kappa_tui.reading.grammar.matrices.nodes import ENTRY
from kappa_tui.reading.grammar.substitution import substituted, unused_letter
from kappa_tui.reading.grammar.tree import Node, NoLinearRuleError, ReadError, divided, number
from kappa_tui.reading.matrices.entries import multiplied_out
from kappa_tui.reading.proving.linear_forms import LinearForm, linear_form

_OF_CONSTANT = UniformRule(annihilators.OF_CONSTANT)


@dataclass(frozen=True)
class UniformRules:
    """Derives rules in the variable `name`, which hold throughout a box."""

    name: str
    box: tuple[Variable, ...]
    scope: Scope

    @property
    def _names(self) -> frozenset[str]:
        return frozenset(variable.name for variable in self.box)

    @property
    def _first(self) -> int | None:
        return next(variable.first for variable in self.box if variable.name == self.name)

    def rule(self, node: Node) -> UniformRule:
        """Return a rule for the tree, or raise an error that points at a part which has none."""
        spend(20 * STEP)
        if self.name not in node.names:
            return _OF_CONSTANT
        with node.blamed():
            if node.names & self._names == {self.name}:
                return self._of_one_variable(node)
            if node.word == ENTRY and (expanded := multiplied_out(node, self._names)) != node:
                return self.rule(expanded)
            if node.kind == "sum":
                rules = [self.rule(part) for part in node.parts]
                return _combined(annihilators.of_sum(each.annihilator for each in rules), rules)
            if node.kind == "product":
                return self._of_product(node)
            if (exponent := self._natural_exponent(node)) is not None:
                return self._of_power(node.parts[0], exponent)
            if node.is_call("∑") and self._has_fixed_length(node):
                return self._of_summands(node)
            return self._of_composition(node)

    def _no_rule(self, node: Node) -> ReadError:
        reason = f"has no known rule in {self.name} that is the same for all values of the rest"
        return node.fault(reason, NoLinearRuleError)

    def _sequence(self, node: Node, name: str, start: int | None) -> CFiniteSequence:
        """Return a tree in one variable as a sequence that has no gaps."""
        scope = self.scope.over(name, self.scope.start if start is None else start)
        sequence = scope.sequence(node)
        if sequence.divisors:
            raise node.fault("may be undefined at some values", NoLinearRuleError)
        return sequence

    def _of_one_variable(self, node: Node) -> UniformRule:
        sequence = self._sequence(node, self.name, self._first)
        return UniformRule(sequence.minimal_annihilator, sequence.valid_from)

    def _of_product(self, node: Node) -> UniformRule:
        minus_one = number(-1, node.span)
        factors = (
            Node("power", part.span, parts=(part, minus_one), signs=("", "^"))
            if sign == "/"
            else part
            for sign, part in zip(node.signs, node.parts, strict=True)
        )
        rules = [self.rule(factor) for factor in factors]
        each_annihilator = (each.annihilator for each in rules)
        return _combined(reduce(annihilators.of_product, each_annihilator), rules)

    def _natural_exponent(self, node: Node) -> int | None:
        if node.kind != "power" or not node.parts[1].names.isdisjoint(self._names):
            return None
        exponent = self.scope.scalar(node.parts[1])
        if isinstance(exponent, Algebraic) or exponent.denominator != 1:
            return None
        return int(exponent) if 0 <= exponent <= annihilators.MAX_DEGREE else None

    def _of_power(self, base: Node, exponent: int) -> UniformRule:
        rule = self.rule(base)
        if exponent == 0:
            return replace(rule, annihilator=annihilators.OF_CONSTANT)
        if exponent == 1 or rule.annihilator == annihilators.OF_ZERO:
            return rule
        return replace(rule, annihilator=annihilators.of_power(rule.annihilator, exponent))

    def _has_fixed_length(self, total: Node) -> bool:
        """Tell whether the number of summands does not depend on the variable."""
        limits = total.parts[2:]
        if all(self.name not in limit.names for limit in limits):
            return True
        low, high = (linear_form(limit, self._names, self.scope) for limit in limits)
        if low is None or high is None or not (low.is_integral and high.is_integral):
            return False
        return bool((high - low).slope(self.name) == 0)

    def _of_summands(self, total: Node) -> UniformRule:
        """A fixed number of summands obeys any rule that each of them does.

        The j-th summand is the body at low + j. So j is one more variable for the rule to ignore.
        """
        body, variable, low, _ = total.parts
        j = unused_letter({*self._names, *body.names, *body.calls, *self.scope.sequences})
        place = Node("sum", low.span, parts=(low, replace(variable, word=j)), signs=("+", "+"))
        wider = replace(self, box=(*self.box, Variable(j, IndexRange(0))))
        return wider.rule(substituted(body, {variable.word: place}))

    def _of_composition(self, node: Node) -> UniformRule:
        """Return the rule of g(t), where g is C-finite and t is a linear form with whole values.

        If t has the slope s in the variable, a line in that direction takes every s-th term of g.
        The other variables only choose where it starts, and the rule of a multisection does not
        depend on that. If g obeys its rule only from some t on, then this rule holds from where the
        variable has raised even the least t of the box that far.
        """
        t = unused_letter({*self._names, *node.names, *node.calls, *self.scope.sequences})
        function, form = self._as_function(node, t)
        least = form.least(self.box)
        g = self._sequence(function, t, None if least is None else int(least))
        stride = int(form.slope(self.name))
        annihilator = annihilators.of_multisection(g.minimal_annihilator, stride)
        if g.valid_from is None or stride == 0 or (least is not None and least >= g.valid_from):
            return UniformRule(annihilator)
        if least is None or stride < 0:
            raise node.fault("reaches back before the index at which its rule starts")
        assert self._first is not None  # Otherwise t would have no least value.
        steps = -((int(least) - g.valid_from) // stride)  # The quotient, rounded up.
        return UniformRule(annihilator, self._first + steps)

    def _as_function(self, node: Node, t: str) -> tuple[Node, LinearForm]:
        """Return a tree in `t` alone, and the whole linear form for which `t` stands."""
        form = linear_form(node, self._names, self.scope)
        if form is not None:
            scale = form.denominator
            letter = Node("name", node.span, t)
            return divided(letter, number(scale, node.span), node.span), form * scale
        places = [at for at, part in enumerate(node.parts) if part.names & self._names]
        # In a sum over a range, only a limit may vary: the body has a variable of its own.
        if len(places) != 1 or (node.is_call("∑", "∏", "↦") and places[0] < 2):
            raise self._no_rule(node)
        parts = list(node.parts)
        parts[places[0]], form = self._as_function(parts[places[0]], t)
        return replace(node, parts=tuple(parts)), form


def _combined(annihilator: fmpq_poly, rules: list[UniformRule]) -> UniformRule:
    """Return a rule that holds from where all of `rules` do."""
    return UniformRule(annihilator, latest(*(each.valid_from for each in rules)))
