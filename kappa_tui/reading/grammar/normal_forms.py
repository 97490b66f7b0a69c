"""A tree multiplied out, so that two spellings of one term compare equal: 2(k + 1) and 2k + 2.

Whatever is not a polynomial, such as F(k) or 2^n, counts as one more unknown. Equal normal forms
have equal values. Unequal ones may too.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Hashable, Iterable
from dataclasses import dataclass
from fractions import Fraction

from kappa_tui.engine.basics.work_budget import STEP, spend
from kappa_tui.reading.grammar.tree import Node, Span, number

Monomial = frozenset[tuple[Hashable, int]]
"""Unknowns with their exponents. An unknown that is a string is a name."""
_ONE: Monomial = frozenset()
_LARGEST_EXPONENT = 64
_MOST_DIGITS = 60


@dataclass(frozen=True)
class NormalForm:
    """A polynomial with rational coefficients, none of which is 0."""

    terms: frozenset[tuple[Monomial, Fraction]]

    @staticmethod
    def of_terms(terms: Iterable[tuple[Monomial, Fraction]]) -> NormalForm:
        """Return the sum of some terms."""
        totals: dict[Monomial, Fraction] = {}
        for monomial, coefficient in terms:
            spend(4 * STEP + coefficient.numerator.bit_length())
            totals[monomial] = totals.get(monomial, 0) + coefficient
        return NormalForm(frozenset(term for term in totals.items() if term[1]))

    @staticmethod
    def of_number(value: int | Fraction) -> NormalForm:
        """Return a constant."""
        return NormalForm.of_terms([(_ONE, Fraction(value))])

    def __add__(self, other: NormalForm) -> NormalForm:
        return NormalForm.of_terms([*self.terms, *other.terms])

    def __sub__(self, other: NormalForm) -> NormalForm:
        return self + other.times(-1)

    def __mul__(self, other: NormalForm) -> NormalForm:
        return NormalForm.of_terms(
            (frozenset((Counter(dict(left)) + Counter(dict(right))).items()), x * y)
            for left, x in self.terms
            for right, y in other.terms
        )

    def times(self, factor: int | Fraction) -> NormalForm:
        """Return a multiple."""
        return self * NormalForm.of_number(factor)

    @property
    def constant_term(self) -> Fraction:
        """The term that has no unknown."""
        return dict(self.terms).get(_ONE, Fraction(0))

    @property
    def slopes(self) -> list[Fraction]:
        """The coefficients of all other terms."""
        return [coefficient for monomial, coefficient in self.terms if monomial]

    @property
    def is_whole(self) -> bool:
        """Whether it is a polynomial in names alone, with whole coefficients."""
        unknowns = (unknown for monomial, _ in self.terms for unknown, _ in monomial)
        has_only_names = all(isinstance(unknown, str) for unknown in unknowns)
        return has_only_names and all(each.denominator == 1 for _, each in self.terms)

    def tree(self, span: Span) -> Node:
        """Return the tree of a form that `is_whole`, with its constant last."""
        parts, signs = [], []
        for monomial, value in sorted(self.terms, key=_order):
            factors = []
            for name, exponent in sorted(monomial, key=str):
                factors += [Node("name", span, str(name))] * exponent
            if abs(value) != 1 or not factors:
                factors.insert(0, number(abs(int(value)), span))
            product = Node("product", span, parts=tuple(factors), signs=("*",) * len(factors))
            parts.append(product if len(factors) > 1 else factors[0])
            signs.append("+" if value > 0 else "-")
        if not parts:
            return number(0, span)
        if signs == ["+"]:
            return parts[0]
        return Node("sum", span, parts=tuple(parts), signs=tuple(signs))


def _order(term: tuple[Monomial, Fraction]) -> tuple[bool, bool, list[str]]:
    monomial, coefficient = term
    return coefficient < 0, not monomial, sorted(map(str, monomial))


def _unknown(key: Hashable) -> NormalForm:
    return NormalForm.of_terms([(frozenset([(key, 1)]), Fraction(1))])


def normal_form(node: Node) -> NormalForm:
    """Multiply a tree out.

    >>> from kappa_tui.reading.grammar.parser import Parser
    >>> left, right = Parser("F(2*2 - 1)/(1*2), F(3)/2").whole().parts
    >>> normal_form(left) == normal_form(right)
    True
    """
    parts = [normal_form(part) for part in node.parts]
    if node.kind == "name":
        return _unknown(node.word)
    if node.kind == "number" and node.word.replace(".", "").isdigit():
        is_short = len(node.word) <= _MOST_DIGITS
        return NormalForm.of_number(Fraction(node.word)) if is_short else _unknown((node.word,))
    if node.kind == "power":
        return _power(*parts)
    if node.kind not in ("sum", "product"):
        return _unknown((node.kind, node.word, node.signs, *parts))
    total = NormalForm.of_number(0 if node.kind == "sum" else 1)
    for sign, part in zip(node.signs, parts, strict=True):
        if node.kind == "sum":
            total = total - part if sign == "-" else total + part
        else:
            total *= _power(part, NormalForm.of_number(-1)) if sign == "/" else part
    return total


def _power(base: NormalForm, exponent: NormalForm) -> NormalForm:
    count = exponent.constant_term
    if exponent.slopes or count.denominator != 1 or abs(count) > _LARGEST_EXPONENT:
        return _unknown(("^", base, exponent))
    if count < 0:
        if base.slopes or not base.constant_term:
            return _unknown(("^", base, exponent))
        base = NormalForm.of_number(1 / base.constant_term)
    result = NormalForm.of_number(1)
    for _ in range(abs(int(count))):
        result *= base
    return result
