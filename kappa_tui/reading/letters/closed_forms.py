"""Solves a rule whose letters stay open: one of order 1, or one that is affine in its letters."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass

from gmpy2 import mpz

from kappa_tui.engine.algebra.letters.closed_forms import (
    MAX_ORDER,
    ExponentialPolynomial,
    LetteredForm,
    first_order,
    superposed,
)
from kappa_tui.engine.algebra.letters.equations import EntangledError, solve
from kappa_tui.engine.algebra.letters.fractions import RationalFunction
from kappa_tui.engine.algebra.letters.showing import formula_of
from kappa_tui.engine.algebra.letters.typesetting import (
    Case,
    LetteredSolution,
    SpecialCase,
    arranged,
    geometric,
)
from kappa_tui.engine.basics.errors import NotApplicableError
from kappa_tui.engine.sequences.starts import head_of
from kappa_tui.notation.building import equal
from kappa_tui.notation.tree import Chain, Name
from kappa_tui.reading.grammar.tree import Node
from kappa_tui.reading.letters.checking import check_case
from kappa_tui.reading.letters.errors import how_to_give
from kappa_tui.reading.letters.open_definitions import OpenDefinition
from kappa_tui.reading.letters.stepping import Stepper

_NEAR = 64
"""A start within this distance of 0 is solved in n itself, and any other in n − start."""


class _OtherFormError(Exception):
    """A rule that is not u(n) = ratio·u(n − 1) + an exponential polynomial."""


def solution_of(definition: OpenDefinition) -> LetteredSolution:
    """Return the closed form, checked with numbers for the letters. Call this under a budget."""
    try:
        return _of_first_order(definition)
    except _OtherFormError:
        parts = definition.parts
    if parts is None:
        raise NotApplicableError(
            "a linear rule is solved in letters if they are only in its start or its added terms, "
            "or if it has order 1 and adds only polynomials and powers. term and table still work "
            f"in letters; or {how_to_give(definition.letters)}"
        )
    system = definition.stepper.system
    first = max([system.first, *(each.offset for _, each in parts if head_of(each))])
    origin = 0 if abs(first) <= _NEAR else first
    root = Name(next(name for name in "rxzwstuvy" if name not in definition.letters))
    case = arranged(superposed(definition.stepper.field, parts, origin), origin, first, root)
    check_case(definition, case, first, {})
    return LetteredSolution(definition.name, definition.letters, case, first)


def _of_first_order(definition: OpenDefinition) -> LetteredSolution:
    """Solve a rule of order 0 or 1, and again at each value of a letter that this leaves out."""
    rule = _FirstOrder.of(definition.stepper)
    general = rule.case()
    check_case(definition, general, rule.first, {})
    exceptions: list[Chain] = []
    special: list[SpecialCase] = []
    for base in rule.added.bases if rule.ratio else ():
        if (rule.ratio - base).number is None:
            sides = sorted((rule.ratio, base), key=lambda side: side.number is not None)
            exceptions.append(equal(*map(formula_of, sides), sign="≠"))
            special += _special_cases(definition, rule.ratio - base)
    return LetteredSolution(
        definition.name, definition.letters, general, rule.first, exceptions, special
    )


def _special_cases(definition: OpenDefinition, zero: RationalFunction) -> Iterator[SpecialCase]:
    """Yield the closed form at each rational solution of `zero` = 0 that has one."""
    try:
        solutions = solve([zero], list(definition.stepper.divisors), definition.letters)
    except EntangledError:
        return
    for each in solutions:
        if each.is_real and each.root is None:
            try:
                rule = _FirstOrder.of(definition.stepper.at(each.values))
            except _OtherFormError:
                continue  # A base has become 0, and 0ⁿ is no exponential polynomial.
            case = rule.case()
            check_case(definition, case, rule.first, each.values)
            where = [equal(Name(name), formula_of(value)) for name, value in each.values.items()]
            yield SpecialCase(where, case)


@dataclass(frozen=True)
class _FirstOrder:
    """u(n) = ratio·u(n − 1) + added(n − origin), from u(first) = start on."""

    ratio: RationalFunction
    added: ExponentialPolynomial
    origin: int
    first: int
    start: RationalFunction

    @classmethod
    def of(cls, stepper: Stepper) -> "_FirstOrder":
        """Read a system's one rule, or raise `_OtherFormError`."""
        system, name = stepper.system, stepper.system.name
        if len(system.rules) != 1 or system.rules[name].order > 1:
            raise _OtherFormError
        rule = system.rules[name]
        first = rule.first_applied(system.first) - rule.order
        origin = 0 if abs(first) <= _NEAR else first
        reader = _FormReader(stepper, origin - rule.lead)
        left, right = system.equations[name].node.parts
        form = _sum(reader.form(left), _scaled(reader.form(right), reader.constant(-1)))
        lead, earlier = (reader.fixed(form.pop(origin - lag, _NOTHING)) for lag in (0, 1))
        if not lead or form.keys() - {None}:
            raise _OtherFormError
        added = form.get(None, _NOTHING).scaled(-(lead**-1))
        start = stepper.term(name, first)
        return cls(-earlier / lead, added, origin, first + (rule.order and not earlier), start)

    def case(self) -> Case:
        """Return the closed form."""
        form = self.added
        if self.ratio:
            one = self.ratio**0
            if self.ratio.number is None and self.added.terms.keys() == {(one, 0)}:
                return geometric(self.ratio, self.added.terms[one, 0], self.first, self.start)
            form = first_order(self.ratio, self.added, self.first - self.origin, self.start)
        return arranged(LetteredForm(form), self.origin, self.first, Name("r"))


_Form = dict[int | None, ExponentialPolynomial]
"""A linear form: the coefficient of each term by its index at m = 0, and under None the rest."""
_NOTHING = ExponentialPolynomial()


def _sum(left: _Form, right: _Form) -> _Form:
    return {key: left.get(key, _NOTHING) + right.get(key, _NOTHING) for key in left | right}


def _scaled(
    form: Mapping[int | None, ExponentialPolynomial], factor: ExponentialPolynomial
) -> _Form:
    return {key: value * factor for key, value in form.items()}


class _FormReader:
    """Reads the sides of a rule as linear forms, with m + `shift` for the rule's variable."""

    def __init__(self, stepper: Stepper, shift: int) -> None:
        self._stepper = stepper
        self._variable = stepper.system.equations[stepper.system.name].variable
        self._shift = shift
        self._one = stepper.field.constant(1)

    def constant(self, value: int) -> ExponentialPolynomial:
        return ExponentialPolynomial.of(self._one * value)

    def fixed(self, value: ExponentialPolynomial) -> RationalFunction:
        """Return the value of what must not depend on m."""
        if value.terms.keys() - {(self._one, 0)}:
            raise _OtherFormError
        return value.terms.get((self._one, 0), self._one * 0)

    def form(self, node: Node) -> _Form:
        if self._variable not in node.names and not self._stepper.has_terms(node):
            return {None: ExponentialPolynomial.of(self._stepper.value(node, {}))}
        match node.kind:
            case "name":
                return {None: ExponentialPolynomial.of(self._one, 1) + self.constant(self._shift)}
            case "sum":
                total: _Form = {}
                for sign, part in zip(node.signs, node.parts, strict=True):
                    factor = self.constant(-1 if sign == "-" else 1)
                    total = _sum(total, _scaled(self.form(part), factor))
                return total
            case "product":
                return self._product(node)
            case "power":
                return {None: self._power(self._known(node.parts[0]), node.parts[1])}
            case "call" if node.word == self._stepper.system.name:
                slope, index = self._line(node.parts[0])
                if slope == 1:
                    return {index: self.constant(1)}
        raise _OtherFormError

    def _known(self, node: Node) -> ExponentialPolynomial:
        if self._stepper.has_terms(node):
            raise _OtherFormError
        return self.form(node)[None]

    def _line(self, node: Node) -> tuple[int, int]:
        """Return the whole numbers a and b of a tree that is a·m + b."""
        value = self._known(node)
        numbers = [each.number for each in value.polynomial(self._one)]
        is_whole = all(isinstance(each, mpz) for each in numbers)
        if len(numbers) > 2 or not is_whole or value.bases not in ([], [self._one]):
            raise _OtherFormError
        intercept, slope = (int(each or 0) for each in (*numbers, 0, 0)[:2])
        return slope, intercept

    def _product(self, node: Node) -> _Form:
        form: _Form = {None: self.constant(1)}
        for sign, part in zip(node.signs, node.parts, strict=True):
            if sign == "/":
                form = _scaled(form, self._reciprocal(self._known(part)))
            elif form.keys() == {None}:
                form = _scaled(self.form(part), form[None])
            else:
                form = _scaled(form, self._known(part))
        return form

    def _reciprocal(self, value: ExponentialPolynomial) -> ExponentialPolynomial:
        if [degree for _, degree in value.terms] != [0]:
            raise _OtherFormError
        (((base, _), weight),) = value.terms.items()
        return ExponentialPolynomial([((base**-1, 0), weight**-1)])

    def _power(self, base: ExponentialPolynomial, exponent: Node) -> ExponentialPolynomial:
        slope, intercept = self._line(exponent)
        if slope and (value := self.fixed(base)):
            return ExponentialPolynomial([((value**slope, 0), value**intercept)])
        if slope or abs(intercept) > MAX_ORDER:
            raise _OtherFormError
        result = self.constant(1)
        for _ in range(abs(intercept)):
            result *= base
        return result if intercept >= 0 else self._reciprocal(result)
