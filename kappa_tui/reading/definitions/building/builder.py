"""Solves the rules of a definition from its values, and checks the result."""

from contextlib import suppress
from dataclasses import replace

from gmpy2 import mpz

from kappa_tui.engine.algebra.systems import (
    ContradictionError,
    UnderdeterminedError,
    multiplying,
    term_text,
)
from kappa_tui.engine.algebra.varying.rules import VaryingRule
from kappa_tui.engine.algebra.varying.solving import solved_system
from kappa_tui.engine.basics.errors import KappaError
from kappa_tui.engine.sequences.definitions import Definition
from kappa_tui.engine.sequences.recurrence import Recurrence
from kappa_tui.engine.sequences.starts import start_of
from kappa_tui.reading.checking.definitions import DefinitionCheck, StatedEquation
from kappa_tui.reading.definitions.building.describing import described, equation_texts
from kappa_tui.reading.definitions.building.placing import add_values_of, complete_values
from kappa_tui.reading.definitions.building.rule_sets import RuleSet
from kappa_tui.reading.definitions.consistency import judge_further_equation, stated_rule
from kappa_tui.reading.definitions.disguises import moduli
from kappa_tui.reading.definitions.generating import expanded
from kappa_tui.reading.definitions.initial_values import Given
from kappa_tui.reading.definitions.side_conditions import check_side_conditions
from kappa_tui.reading.definitions.statements import Outline, Statements


class Builder:
    """Turns sorted statements into rules at once, and into a definition when asked.

    Making the rules is quick. It shows whether a text can be a definition at all, which is how the
    reader chooses between two ways to read one.
    """

    def __init__(self, statements: Statements, given: Given) -> None:
        self._ruleset = RuleSet(statements, given)
        self.notes = self._ruleset.notes
        self.name = self._ruleset.name
        """The name of the main sequence."""
        self.rules = self._ruleset.rules
        self.sequences: dict[str, Recurrence] = {}
        """Once `definition` has run, each sequence that is fixed, under its name."""
        self.modulus: int | None = None
        """Then also the rule's modulus, if the period is too long for the definition to hold it."""
        self._definition: Definition | None = None

    @property
    def names(self) -> list[str]:
        """The names of all the sequences that have a rule."""
        return [rule.name for rule in self.rules]

    @property
    def stated(self) -> str:
        """The rules as they were understood."""
        return ", ".join(equation_texts(self._ruleset, with_ranges=False))

    def definition(self) -> Definition:
        """Solve the rules from their values, check the result, and return it."""
        self._definition = self._definition or self._built()
        return self._definition

    def outline(self) -> Outline:
        """Give every value its index, and return what is then known. Call this or `definition`."""
        ruleset = self._ruleset
        for each in ruleset.value_formulas:
            add_values_of(ruleset, each)
        first = complete_values(ruleset)
        return Outline(
            ruleset.statements, ruleset.defining, ruleset.further, ruleset.values.terms, first
        )

    def check_side_conditions(self) -> None:
        """Once `definition` has run, raise unless conditions such as k > 0 hold."""
        ruleset = self._ruleset
        check_side_conditions(ruleset.statements.side_conditions, ruleset.scope, self.sequences)

    def whole_text(self) -> str:
        """Return the equations with their ranges and all their values, but without constants."""
        ruleset = self._ruleset
        values = (f"{term_text(term)} = {value}" for term, value in ruleset.values.terms.items())
        return ", ".join([*equation_texts(ruleset, with_ranges=True), *values])

    def _built(self) -> Definition:
        ruleset = self._ruleset
        if not self.rules and ruleset.statements.series is None:
            raise KappaError("a rule is needed, such as a(n) = a(n-1) + a(n-3)")
        value_formulas = [add_values_of(ruleset, each) for each in ruleset.value_formulas]
        first = complete_values(ruleset)
        if ruleset.statements.series is not None:
            if ruleset.given.product:
                raise KappaError(
                    "a generating function adds, and cannot multiply: leave out --product"
                )
            start = first if ruleset.values.terms or ruleset.offset is not None else None
            self.sequences = {self.name: expanded(ruleset.statements, ruleset.values.terms, start)}
            first = start_of(self.sequences[self.name])
        elif ruleset.written_modulus is not None:
            self.sequences = self._reduced(first, ruleset.written_modulus)
        else:
            self.sequences = self._solved(first)
        self._check(first, value_formulas)
        if len(self.rules) > 1 and not ruleset.statements.shown:
            self.notes.append(f"{self.name} is the main sequence, as it is defined first")
        return described(ruleset, self.sequences[self.name], first)

    def with_matrices(self, definition: Definition) -> Definition:
        """Return the definition with any matrices, which the statements came from, in its text."""
        restated = self._ruleset.statements.with_matrices
        if restated is None or definition.text is None:
            return definition
        return replace(definition, text=restated(definition))

    def _solved(self, first: int) -> dict[str, Recurrence]:
        """Return the main sequence, and each other one that the values determine, by name."""
        ruleset = self._ruleset
        try:
            if ruleset.product is not None or ruleset.given.product:
                return {self.name: self._multiplied(first)}
            system = solved_system(self.rules, ruleset.values.terms, first)
        except ContradictionError as error:
            raise ruleset.values.error(error.term, str(error)) from None
        # A vector has no past under a singular matrix, whatever rule one of its entries obeys.
        closed = system.is_singular and ruleset.statements.with_matrices is not None
        sequences = {self.name: system.sequence(self.name, closed=closed)}
        for rule in self.rules[1:]:
            with suppress(UnderdeterminedError):  # The main one may not need all its values.
                sequences[rule.name] = system.sequence(rule.name, closed=closed)
        return sequences

    def _reduced(self, first: int, modulus: int) -> dict[str, Recurrence]:
        """Return the sequences modulo `modulus` or, if they repeat too late, set that apart."""
        ruleset = self._ruleset
        if ruleset.given.product:
            raise KappaError("a rule with a modulus cannot be made a product rule: use --mod")
        given = ruleset.values.terms
        moduli.check_values(self.rules, given, first)
        unreduced = self._solved(first)
        if (reduced := moduli.reduced(unreduced, given, modulus, self.rules)) is not None:
            return reduced
        self.notes += moduli.modular_notes(unreduced.values(), given, modulus)
        ruleset.defining = {
            name: moduli.without_modulus(each) for name, each in ruleset.defining.items()
        }
        ruleset.written_modulus, self.modulus = None, modulus
        if ruleset.further:
            raise ruleset.further[0].node.fault(
                "cannot be checked, as the period is too long: leave it out"
            )
        return unreduced

    def _multiplied(self, first: int) -> Recurrence:
        """Return the main sequence under a product rule, whose weights are the exponents."""
        ruleset = self._ruleset
        rule, *others = self.rules
        if others or rule.added is not None or isinstance(rule, VaryingRule):
            raise KappaError(
                "a product rule cannot add anything, or be coupled to another: leave out --product"
            )
        factor = mpz(1) if ruleset.product is None else ruleset.product.factor
        start = (self.name, first)
        return multiplying(factor, ruleset.own_weights(), ruleset.values.terms, start, rule.since)

    def _check(self, first: int, value_formulas: list[StatedEquation]) -> None:
        """Put the terms that were derived back into each statement, and prove any further ones."""
        ruleset = self._ruleset
        statements, own_values = ruleset.statements, ruleset.values.of(self.name)
        check = DefinitionCheck(statements.known | self.sequences, statements.constants)
        if ruleset.given.product and ruleset.product is None:
            pass  # The text adds, and an option has made it multiply, so it no longer holds.
        elif statements.signature:
            check.coefficients(
                self.name, statements.signature, max(own_values, default=first - 1) + 1
            )
        else:
            for rule in self.rules:
                equation = ruleset.defining[rule.name]
                stated = stated_rule(equation, rule, first, ruleset.values.terms, ruleset.scope)
                # A product rule ends where it would divide by zero.
                check.equation(replace(stated, may_be_undefined=ruleset.product is not None))
        for stated in value_formulas:
            check.equation(stated)
        check.labelled_values(statements.values)
        check.listed_values(self.name, own_values)
        for equation in ruleset.further:
            sequences = statements.known | self.sequences
            judge_further_equation(equation, sequences, first, ruleset.scope_of(equation), check)
