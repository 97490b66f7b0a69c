"""Derives the sequence of a definition from its sorted statements.

The steps are: read each equation as a rule, give every value an index, solve for one recurrence,
and check it by putting its terms back into the statements.

An equation becomes a `Rule` of `engine.algebra.systems`. For "a(n+1) = 2a(n) + n for n >= 0":

    taps    {("a", -1): 2}   each earlier term, by its name and shift, with its coefficient
    added   n − 1            the rest of the right side, once the left side is shifted to a(n)
    lead    1                the size of that shift
    since   1                the first index at which the rule gives a term, if that is stated

A text may define several sequences. The main one is that which is asked for, or else the first.
Throughout this module, `first` is the index of its first term.
"""

from collections.abc import Iterable
from contextlib import suppress
from dataclasses import replace

from gmpy2 import mpz

from kappa_tui.engine.algebra.systems import (
    ContradictionError,
    Rule,
    TermKey,
    UnderdeterminedError,
    multiplying,
    term_text,
)
from kappa_tui.engine.algebra.varying.rules import VaryingRule
from kappa_tui.engine.algebra.varying.solving import solved_system
from kappa_tui.engine.basics.errors import KappaError
from kappa_tui.engine.basics.numbers import Number
from kappa_tui.engine.sequences.definitions import Definition, DefinitionForm
from kappa_tui.engine.sequences.recurrence import Recurrence
from kappa_tui.engine.sequences.starts import start_of
from kappa_tui.reading.checking.definitions import DefinitionCheck, StatedEquation
from kappa_tui.reading.definitions.canonical_text import rule_text
from kappa_tui.reading.definitions.consistency import judge_further_equation, stated_rule
from kappa_tui.reading.definitions.disguises import moduli
from kappa_tui.reading.definitions.generating import expanded
from kappa_tui.reading.definitions.initial_values import Given, InitialValues, assumed
from kappa_tui.reading.definitions.ranges import RangedEquation
from kappa_tui.reading.definitions.side_conditions import check_side_conditions
from kappa_tui.reading.definitions.statements import Outline, Statements, subjects
from kappa_tui.reading.definitions.values import check_commas
from kappa_tui.reading.evaluators.rules import (
    NotLinearError,
    ProductRule,
    linear_rule,
    product_rule,
)
from kappa_tui.reading.evaluators.sequences import Scope
from kappa_tui.reading.grammar.printing import printed
from kappa_tui.reading.grammar.tree import NoLinearRuleError


class Builder:
    """Turns sorted statements into rules at once, and into a definition when asked.

    Making the rules is quick. It shows whether a text can be a definition at all, which is how the
    reader chooses between two ways to read one.
    """

    def __init__(self, statements: Statements, given: Given) -> None:
        self._statements = statements
        self._given = given
        self._scope = statements.scope
        self.notes = statements.scope.notes
        self._defining: dict[str, RangedEquation] = {}
        """The equation that defines each sequence. That of the main sequence comes first."""
        self._value_formulas: list[RangedEquation] = []
        """Equations such as a(k) = k for k = 0..3, which only give values."""
        self._further: list[RangedEquation] = []
        """Equations about a sequence that is already defined. They have to be proved."""
        self._sort_equations()
        valued = [term.word for term, _ in statements.values]
        self.name = [*self._defining, *valued, "a"][0]
        """The name of the main sequence."""
        self._values = InitialValues(self._scope)
        for term, value in statements.values:
            key = (term.word, self._scope.whole(term.parts[0]))
            self._values.add(key, self._scope.number(value), term.span.to(value.span))
        self._offset = statements.offset if given.offset is None else given.offset
        if statements.offset not in (None, self._offset):
            self.notes.append(f"the offset {mpz(self._offset)} replaces the one in the text")
        self._likely_start = self._guess_start()
        self._product: ProductRule | None = None
        self._written_modulus = moduli.written_modulus(self._defining, self._scope)
        self.rules = self._read_rules()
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
        return ", ".join(self._equation_texts(with_ranges=False))

    def definition(self) -> Definition:
        """Solve the rules from their values, check the result, and return it."""
        self._definition = self._definition or self._built()
        return self._definition

    def outline(self) -> Outline:
        """Give every value its index, and return what is then known. Call this or `definition`."""
        for each in self._value_formulas:
            self._add_values_of(each)
        first = self._complete_values()
        return Outline(self._statements, self._defining, self._further, self._values.terms, first)

    def check_side_conditions(self) -> None:
        """Once `definition` has run, raise unless conditions such as k > 0 hold."""
        check_side_conditions(self._statements.side_conditions, self._scope, self.sequences)

    def whole_text(self) -> str:
        """Return the equations with their ranges and all their values, but without constants."""
        values = (f"{term_text(term)} = {value}" for term, value in self._values.terms.items())
        return ", ".join([*self._equation_texts(with_ranges=True), *values])

    def _built(self) -> Definition:
        if not self.rules and self._statements.series is None:
            raise KappaError("a rule is needed, such as a(n) = a(n-1) + a(n-3)")
        value_formulas = [self._add_values_of(each) for each in self._value_formulas]
        first = self._complete_values()
        if self._statements.series is not None:
            if self._given.product:
                raise KappaError(
                    "a generating function adds, and cannot multiply: leave out --product"
                )
            start = first if self._values.terms or self._offset is not None else None
            self.sequences = {self.name: expanded(self._statements, self._values.terms, start)}
            first = start_of(self.sequences[self.name])
        elif self._written_modulus is not None:
            self.sequences = self._reduced(first, self._written_modulus)
        else:
            self.sequences = self._solved(first)
        self._check(first, value_formulas)
        if len(self.rules) > 1 and not self._statements.shown:
            self.notes.append(f"{self.name} is the main sequence, as it is defined first")
        return self._described(self.sequences[self.name], first)

    def with_matrices(self, definition: Definition) -> Definition:
        """Return the definition with any matrices, which the statements came from, in its text."""
        restated = self._statements.with_matrices
        if restated is None or definition.text is None:
            return definition
        return replace(definition, text=restated(definition))

    def _sort_equations(self) -> None:
        """Divide the equations into `_defining`, `_value_formulas` and `_further`.

        The first equation about a sequence defines it. Equations with no upper limit are considered
        first, so that a(k) = k for k = 0..3 only gives values, wherever it stands.
        """
        statements = self._statements
        is_defined_otherwise = bool(statements.series or statements.signature)

        def precedence(equation: RangedEquation) -> tuple[bool, bool]:
            return equation.high is not None, subjects(equation.node)[0] != statements.shown

        for equation in sorted(statements.equations, key=precedence):
            left, right = equation.node.parts
            undefined = [name for name in subjects(equation.node) if name not in self._defining]
            is_formula = (
                left.kind == "call" and len(left.parts) == 1 and left.word not in right.calls
            )
            if undefined and not is_defined_otherwise:
                self._defining[undefined[0]] = equation
                if equation.high is not None:
                    end = f"{equation.variable} = {mpz(equation.high)}"
                    self.notes.append(f"the sequence goes on past {end}")
            elif is_formula and equation.high is not None:
                self._value_formulas.append(equation)
            else:
                self._further.append(equation)

    def _guess_start(self) -> int:
        """Return an index near the first term, before the values have all been placed.

        Formulas are evaluated from there on. It need not be exact: it keeps the numbers short.
        """
        if self._values.lowest_index is not None:
            return self._values.lowest_index
        if self._offset is not None:
            return self._offset
        equations = [*self._value_formulas, *self._defining.values()]
        lower_limits = [each.low for each in equations if each.low is not None]
        return min(lower_limits, default=self._given.usual_offset)

    def _scope_of(self, equation: RangedEquation) -> Scope:
        return self._scope.over(equation.variable, self._likely_start)

    def _with_weights(self, weights: Iterable[Number]) -> dict[TermKey, Number]:
        """Return the taps of a rule for the main sequence, given its weights from lag 1 on."""
        return {(self.name, -lag): weight for lag, weight in enumerate(weights, 1)}

    def _own_weights(self) -> list[Number]:
        """Return the weights of the main sequence's own earlier terms, from lag 1 on."""
        rule = self.rules[0]
        return [rule.taps.get((self.name, -lag), mpz(0)) for lag in range(1, rule.order + 1)]

    def _read_rules(self) -> list[Rule]:
        """Read each defining equation as a linear rule or, failing that, one as a product rule."""
        if signature := self._statements.signature:
            return [Rule(self.name, self._with_weights(map(self._scope.number, signature)))]
        unknown = frozenset(self._defining)
        try:
            if self._written_modulus is not None:
                return moduli.rules_without_modulus(self._defining, self._scope_of)
            return [
                linear_rule(each.node, name, self._scope_of(each), unknown, each.low)
                for name, each in self._defining.items()
            ]
        except NotLinearError as not_linear:
            if len(self._defining) > 1:
                raise
            equation = self._defining[self.name]
            try:
                self._product = product_rule(equation.node, self.name, self._scope_of(equation))
            except NoLinearRuleError:
                raise not_linear from None
        lead = self._product.lead
        since = None if equation.low is None else equation.low + lead
        return [Rule(self.name, self._with_weights(self._product.exponents), None, since, lead)]

    @property
    def _main_rule(self) -> Rule:
        """The rule of the main sequence. A generating function has one that needs no values."""
        return self.rules[0] if self.rules else Rule(self.name, {})

    def _add_values_of(self, formula: RangedEquation) -> StatedEquation:
        """Record the values of a formula such as a(n) = 0 for n < 0, and return it for checking.

        With no lower limit, it starts at the offset. With no offset either, it starts at 0, or
        earlier if the rule needs more values.
        """
        assert formula.high is not None
        if self._offset is not None:
            return self._values.add_formula(formula, self._offset)
        terms = (term for term, _ in self._statements.values if term.word == self.name)
        last = max([formula.high, *(self._scope.whole(term.parts[0]) for term in terms)])
        needed_from = last - self._main_rule.order + 1
        return self._values.add_formula(formula, min(0, needed_from, formula.high))

    def _complete_values(self) -> int:
        """Give each value an index, or choose values if none are given.

        Return the index of the first term.
        """
        origin = self._offset or 0
        check_commas(self._statements.run, self._main_rule.first_applied(origin) - origin)
        runs = [list(map(self._scope.number, self._statements.run)), self._given.alpha or ()]
        first = self._first_index(max(map(len, runs)))
        for run in runs:
            self._values.add_run(self.name, run, first)
        if not self._values.terms:
            self._assume_values(first)
        for term in self._values.terms:
            name, _ = term
            if name != self.name and name not in self._defining:
                raise self._values.error(
                    term, f"{term_text(term)} is given, but {name} has no rule: add one"
                )
        return first if self._values.lowest_index is None else self._values.lowest_index

    def _first_index(self, count: int) -> int:
        """Return the index for the first of `count` values that were given with no index."""
        lowest, rule = self._values.lowest_index, self._main_rule
        if self._offset is not None:
            if lowest not in (None, self._offset) and not count:
                raise KappaError(
                    f"the offset is {mpz(self._offset)}, but the values start at n = {mpz(lowest)}"
                    ": leave the offset out"
                )
            return self._offset
        if lowest is not None:
            return lowest
        if rule.summed_from is not None:
            return rule.summed_from
        if rule.since is None:
            return self._given.usual_offset
        # The values have to lead up to where the rule is said to start.
        if not count:
            return rule.since - rule.order
        if rule.since <= self._given.usual_offset + count:
            return self._given.usual_offset
        self.notes.append(f"the first value is taken to be {self.name}({mpz(rule.since - count)})")
        return rule.since - count

    def _assume_values(self, first: int) -> None:
        """Choose initial values, as none are given. Add a note, unless they are the usual ones."""
        usual = self._given.usual_alpha
        if self._product is not None and 0 in usual:  # A product would stay 0.
            usual = ()
        multiplies = self._given.product or self._product is not None
        self._values.assume(self.rules, usual, first, multiplies=multiplies)
        chosen = list(self._values.terms.values())
        if chosen != list(self._given.usual_alpha[: len(chosen)]):
            self.notes.append(assumed(self._values.terms))

    def _solved(self, first: int) -> dict[str, Recurrence]:
        """Return the main sequence, and each other one that the values determine, by name."""
        try:
            if self._product is not None or self._given.product:
                return {self.name: self._multiplied(first)}
            system = solved_system(self.rules, self._values.terms, first)
        except ContradictionError as error:
            raise self._values.error(error.term, str(error)) from None
        # A vector has no past under a singular matrix, whatever rule one of its entries obeys.
        closed = system.is_singular and self._statements.with_matrices is not None
        sequences = {self.name: system.sequence(self.name, closed=closed)}
        for rule in self.rules[1:]:
            with suppress(UnderdeterminedError):  # The main one may not need all its values.
                sequences[rule.name] = system.sequence(rule.name, closed=closed)
        return sequences

    def _reduced(self, first: int, modulus: int) -> dict[str, Recurrence]:
        """Return the sequences modulo `modulus` or, if they repeat too late, set that apart."""
        if self._given.product:
            raise KappaError("a rule with a modulus cannot be made a product rule: use --mod")
        given = self._values.terms
        moduli.check_values(self.rules, given, first)
        unreduced = self._solved(first)
        if (reduced := moduli.reduced(unreduced, given, modulus, self.rules)) is not None:
            return reduced
        self.notes += moduli.modular_notes(unreduced.values(), given, modulus)
        self._defining = {
            name: moduli.without_modulus(each) for name, each in self._defining.items()
        }
        self._written_modulus, self.modulus = None, modulus
        if self._further:
            raise self._further[0].node.fault(
                "cannot be checked, as the period is too long: leave it out"
            )
        return unreduced

    def _multiplied(self, first: int) -> Recurrence:
        """Return the main sequence under a product rule, whose weights are the exponents."""
        rule, *others = self.rules
        if others or rule.added is not None or isinstance(rule, VaryingRule):
            raise KappaError(
                "a product rule cannot add anything, or be coupled to another: leave out --product"
            )
        factor = mpz(1) if self._product is None else self._product.factor
        start = (self.name, first)
        return multiplying(factor, self._own_weights(), self._values.terms, start, rule.since)

    def _check(self, first: int, value_formulas: list[StatedEquation]) -> None:
        """Put the terms that were derived back into each statement, and prove any further ones."""
        statements, own_values = self._statements, self._values.of(self.name)
        check = DefinitionCheck(statements.known | self.sequences, statements.constants)
        if self._given.product and self._product is None:
            pass  # The text adds, and an option has made it multiply, so it no longer holds.
        elif statements.signature:
            check.coefficients(
                self.name, statements.signature, max(own_values, default=first - 1) + 1
            )
        else:
            for rule in self.rules:
                equation = self._defining[rule.name]
                stated = stated_rule(equation, rule, first, self._values.terms, self._scope)
                # A product rule ends where it would divide by zero.
                check.equation(replace(stated, may_be_undefined=self._product is not None))
        for stated in value_formulas:
            check.equation(stated)
        check.labelled_values(statements.values)
        check.listed_values(self.name, own_values)
        for equation in self._further:
            sequences = statements.known | self.sequences
            judge_further_equation(equation, sequences, first, self._scope_of(equation), check)

    def _described(self, sequence: Recurrence, first: int) -> Definition:
        """Return the definition of `sequence`, with a text that reads back as the same sequence.

        If the main sequence's values are consecutive from `first` on, they become α. Any other
        values are written into the text. The equations then keep their ranges there, since a range
        decides whether a value overrides the rule or must obey it.
        """
        own_values = self._values.of(self.name)
        run = range(first, first + len(own_values))
        alpha = [own_values[n] for n in run] if own_values.keys() == set(run) else []
        in_text: dict[TermKey, object] = {
            (name, n): value
            for (name, n), value in self._values.terms.items()
            if name != self.name or not alpha
        }
        # A value such as a(0) = c stays in the text, so that it follows a change of c.
        trees = self._statements.value_trees(self.name, first)
        if lettered := {
            term: printed(tree)
            for term, tree in trees.items()
            if tree.names & self._scope.constants.keys()
        }:
            alpha, in_text = [], {**self._values.terms, **lettered}
        parts = self._equation_texts(with_ranges=bool(in_text) or len(self.rules) > 1)
        parts += map(printed, self._statements.constants)
        parts += [f"{term_text(term)} = {value}" for term, value in sorted(in_text.items())]
        text, form = ", ".join(parts), self._form()
        is_plain = form is DefinitionForm.RULE and text == rule_text(
            sequence.coefficients, product=sequence.product
        )
        return Definition(sequence, tuple(alpha), first, None if is_plain else text, form)

    def _form(self) -> DefinitionForm:
        """Return how the user defined the sequence: by a rule, a formula, and so on."""
        if self._statements.is_exponential:
            return DefinitionForm.EXPONENTIAL
        if self._statements.series is not None:
            return DefinitionForm.SERIES
        if len(self.rules) > 1:
            return DefinitionForm.COUPLED
        if self._product is not None and self._product.factor != 1:
            return DefinitionForm.FACTOR
        if isinstance(self.rules[0], VaryingRule) or self._written_modulus is not None:
            return DefinitionForm.DISGUISED
        if not any(self.rules[0].taps.values()):
            return DefinitionForm.FORMULA
        return DefinitionForm.RULE if self.rules[0].added is None else DefinitionForm.ADDS

    def _equation_texts(self, *, with_ranges: bool) -> list[str]:
        """Return each defining equation as text. `with_ranges` adds its "for n >= …", if any."""
        if self._statements.series is not None:
            label = "E.g.f." if self._statements.is_exponential else "G.f."
            return [f"{label}: {printed(self._statements.series)}"]
        if self._statements.signature or (self._given.product and self._product is None):
            return [rule_text(self._own_weights(), product=self._given.product, name=self.name)]
        texts = []
        for equation in self._defining.values():
            text = printed(equation.node)
            if with_ranges and equation.low is not None:
                text += f" for {equation.variable} >= {equation.low}"
            texts.append(text)
        return texts
