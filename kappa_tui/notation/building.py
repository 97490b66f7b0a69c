"""Functions that build formulas without needless parts, such as a factor 1 or a sum of one term."""

from collections.abc import Iterable, Mapping
from dataclasses import fields, replace
from typing import Any

from gmpy2 import mpq, mpz

from kappa_tui.notation.round_numbers import round_form
from kappa_tui.notation.tree import (
    Chain,
    Formula,
    Integer,
    Joint,
    Name,
    Power,
    Product,
    Ratio,
    Signed,
    Sum,
)

ZERO, ONE = Integer(0), Integer(1)
"""The empty sum and the empty product."""
N = Name("n")
"""The index of a sequence."""
PI = Name("π")
"""The constant π."""


def total(terms: Iterable[Formula]) -> Formula:
    """Return the sum of any number of terms."""
    listed = tuple(terms)
    if len(listed) > 1:
        return Sum(listed)
    return listed[0] if listed else ZERO


def terms_of(formula: Formula) -> list[Formula]:
    """Return the terms of a sum. Zero has none, and any other formula is its own only term."""
    if isinstance(formula, Sum):
        return list(formula.terms)
    return [] if formula == ZERO else [formula]


def product(*factors: Formula, joint: Joint = Joint.USUAL) -> Formula:
    """Return the product of the factors that are not 1."""
    kept = tuple(factor for factor in factors if factor != ONE)
    if len(kept) > 1:
        return Product(kept, joint)
    return kept[0] if kept else ONE


def power(base: Formula, exponent: int) -> Formula:
    """Return a power with a fixed exponent."""
    if exponent == 0:
        return ONE
    return base if exponent == 1 else Power(base, multiple(exponent))


def multiple(coefficient: int | mpz | mpq, factor: Formula = ONE) -> Formula:
    """Return a rational multiple of a formula, or without a `factor` the rational number alone.

    >>> from kappa_tui.notation.ascii import ascii_text
    >>> ascii_text(multiple(mpq(-3, 4), N)), ascii_text(multiple(1, N)), ascii_text(multiple(-5))
    ('-3*n/4', 'n', '-5')
    """
    size = abs(coefficient)
    result = product(Integer(size.numerator), factor)
    if size.denominator != 1:
        result = Ratio(result, Integer(size.denominator))
    return Signed(result) if coefficient < 0 else result


def round_integer(n: int) -> Formula:
    """Return an integer exactly, in a form such as 10^100 + 3 if it has one."""
    form = round_form(n)
    if form is None:
        return multiple(n)
    leading = multiple(form.factor, power(Integer(form.base), form.exponent))
    return Sum((leading, multiple(form.rest))) if form.rest else leading


def equal(*sides: Formula, sign: str = "=") -> Chain:
    """Return sides with the same sign between each two."""
    return Chain(sides, [sign] * (len(sides) - 1))


def renamed(formula: Formula, names: Mapping[str, str]) -> Formula:
    """Return a formula with each name that is a key of `names` replaced by its value."""
    if isinstance(formula, Name):
        return replace(formula, text=names.get(formula.text, formula.text))

    def within(part: Any) -> Any:
        if isinstance(part, list | tuple):
            return [within(each) for each in part]
        return renamed(part, names) if isinstance(part, Formula) else part

    parts = {field.name: within(getattr(formula, field.name)) for field in fields(formula)}
    return replace(formula, **parts)
