"""Linear forms, such as 2n − k + 1: read from a syntax tree, and written as one."""

from __future__ import annotations

from collections.abc import Collection, Iterable, Mapping
from dataclasses import dataclass, field
from math import lcm

from gmpy2 import mpq, mpz

from kappa_tui.engine.algebra.algebraic import Algebraic
from kappa_tui.engine.basics.numbers import Number, exact
from kappa_tui.reading.claims.claim import Variable
from kappa_tui.reading.evaluators.sequences import Scope
from kappa_tui.reading.grammar.tree import Node, Span, number


@dataclass(frozen=True)
class LinearForm:
    """A constant plus rational multiples of variables. No slope is 0."""

    constant: Number
    slopes: Mapping[str, Number] = field(default_factory=dict)

    @classmethod
    def of_variable(cls, name: str) -> LinearForm:
        """Return the form that is just this variable."""
        return cls(mpz(0), {name: mpz(1)})

    def __add__(self, other: LinearForm) -> LinearForm:
        names = dict.fromkeys([*self.slopes, *other.slopes])
        sums = {name: exact(self.slope(name) + other.slope(name)) for name in names}
        slopes = {name: slope for name, slope in sums.items() if slope != 0}
        return LinearForm(exact(self.constant + other.constant), slopes)

    def __sub__(self, other: LinearForm) -> LinearForm:
        return self + other * -1

    def __mul__(self, factor: Number | int) -> LinearForm:
        slopes = {name: exact(slope * factor) for name, slope in self.slopes.items() if factor != 0}
        return LinearForm(exact(self.constant * factor), slopes)

    def slope(self, name: str) -> Number:
        """Return the coefficient of a variable."""
        return self.slopes.get(name, mpz(0))

    @property
    def denominator(self) -> int:
        """The least factor that makes all the coefficients whole."""
        return lcm(*(int(each.denominator) for each in (self.constant, *self.slopes.values())))

    @property
    def is_integral(self) -> bool:
        """Whether its value is whole wherever the variables are."""
        return self.denominator == 1

    def composed(self, forms: Mapping[str, LinearForm]) -> LinearForm:
        """Return this form with others in place of some of its variables."""
        result = LinearForm(self.constant)
        for name, slope in self.slopes.items():
            result += forms.get(name, LinearForm.of_variable(name)) * slope
        return result

    def at(self, point: Mapping[str, int]) -> Number:
        """Return the value at a point."""
        return exact(
            self.constant + sum(slope * point[name] for name, slope in self.slopes.items())
        )

    def least(self, variables: Iterable[Variable]) -> Number | None:
        """Return a lower bound over the ranges of the variables, or None if there is none."""
        by_name = {variable.name: variable for variable in variables}
        corner = {}
        for name, slope in self.slopes.items():
            if name not in by_name:
                return None
            end = by_name[name].first if slope > 0 else by_name[name].last
            if end is None:
                return None
            corner[name] = end
        return self.at(corner)

    def tree(self, span: Span) -> Node:
        """Return the syntax tree of a form with whole coefficients."""
        assert self.is_integral
        signs, parts = [], []
        for name, slope in self.slopes.items():
            part = Node("name", span, name)
            if abs(slope) != 1:
                factors = number(int(abs(slope)), span), part
                part = Node("product", span, parts=factors, signs=("*", " "))
            signs.append("+" if slope > 0 else "-")
            parts.append(part)
        if self.constant != 0 or not parts:
            signs.append("-" if self.constant < 0 else "+")
            parts.append(number(int(abs(self.constant)), span))
        if signs == ["+"]:
            return parts[0]
        return Node("sum", span, parts=tuple(parts), signs=tuple(signs))


def linear_form(node: Node, variables: Collection[str], scope: Scope) -> LinearForm | None:
    """Return a tree as a linear form in `variables`, or None if it is not written as one."""
    if node.names.isdisjoint(variables):
        value = scope.scalar(node)
        return None if isinstance(value, Algebraic) else LinearForm(value)
    if node.kind == "name":
        return LinearForm.of_variable(node.word)
    if node.kind not in ("sum", "product"):
        return None
    result = LinearForm(mpz(0 if node.kind == "sum" else 1))
    for sign, part in zip(node.signs, node.parts, strict=True):
        form = linear_form(part, variables, scope)
        if form is None:
            return None
        if node.kind == "sum":
            result = result - form if sign == "-" else result + form
        elif sign == "/":
            if form.slopes or form.constant == 0:
                return None
            result *= mpq(1) / form.constant
        elif not form.slopes:
            result *= form.constant
        elif not result.slopes:
            result = form * result.constant
        else:
            return None
    return result
