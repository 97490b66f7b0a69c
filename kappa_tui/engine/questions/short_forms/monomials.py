"""The terms of a form in a: what each costs a reader, and how their sum is written.

A cost only ranks forms. An extra term costs more than a small coefficient does, and that costs more
than a small shift.
"""

from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

from gmpy2 import mpz

from kappa_tui.engine.basics.numbers import Number, common_denominator

_ONE = mpz(1)
_TERM_COST = 20
_FACTOR_COST = 6
_NUMBER_COST = 4
_DIVISION_COST = 4


class Factor(NamedTuple):
    """The term a(step·n + shift)."""

    step: int
    shift: int

    @property
    def cost(self) -> int:
        """Of two shifts of one size, the one forwards costs less."""
        shift_cost = 2 * abs(self.shift).bit_length() + (1 if self.shift < 0 else 0)
        return _FACTOR_COST * self.step + shift_cost

    def text(self, name: str, variable: str) -> str:
        """Write it in ASCII, for the sequence `name`."""
        multiple = variable if self.step == 1 else f"{self.step}*{variable}"
        return f"{name}({multiple}{self.shift:+})" if self.shift else f"{name}({multiple})"


@dataclass(frozen=True)
class Monomial:
    """The product of n^`degree`, `base`^n and some terms of a. A base is whole, or 1 over that."""

    factors: tuple[Factor, ...] = ()
    degree: int = 0
    base: Number = _ONE

    @cached_property
    def cost(self) -> int:
        """What it costs as a term of a sum, without its coefficient."""
        extras = self.degree + (0 if self.base == 1 else 1)
        return _TERM_COST + _FACTOR_COST * extras + sum(factor.cost for factor in self.factors)

    def text(self, multiple: mpz, name: str, variable: str) -> str:
        """Write a positive multiple of it in ASCII."""
        parts = [] if multiple == 1 else [str(multiple)]
        if self.degree:
            parts.append(_power(variable, self.degree))
        if (whole := self.base.numerator) != 1:
            parts.append(f"({whole})^{variable}" if whole < 0 else f"{whole}^{variable}")
        for factor, exponent in Counter(self.factors).items():
            parts.append(_power(factor.text(name, variable), exponent))
        product = "*".join(parts) or "1"
        divisor = self.base.denominator
        return product if divisor == 1 else f"{product}/{divisor}^{variable}"


Form = Mapping[Monomial, Number]
"""A sum of monomials, each with a coefficient that is not 0."""


def form_cost(form: Form) -> int:
    """Return the cost of a form as it is written, over its common denominator."""
    denominator = common_denominator(form.values())
    numbers = [denominator, *(mpz(abs(each * denominator)) for each in form.values())]
    cost = sum(monomial.cost for monomial in form)
    cost += sum(_NUMBER_COST + 2 * each.bit_length() for each in numbers if each != 1)
    return cost if denominator == 1 else cost + _DIVISION_COST


def form_text(form: Form, name: str, variable: str) -> str:
    """Write a form in ASCII: over one denominator, highest degree first, but a plus in front.

    >>> form_text({Monomial(): mpz(2), Monomial((Factor(1, 3),), 1): mpz(-1)}, "a", "n")
    '2 - n*a(n+3)'
    """
    if not form:
        return "0"
    denominator = common_denominator(form.values())
    ordered = sorted(form, key=_rank, reverse=True)
    leader = next((monomial for monomial in ordered if form[monomial] > 0), ordered[0])
    ordered.remove(leader)

    def unsigned(monomial: Monomial) -> str:
        return monomial.text(mpz(abs(form[monomial] * denominator)), name, variable)

    text = unsigned(leader) if form[leader] > 0 else f"-{unsigned(leader)}"
    for monomial in ordered:
        text += f" {'+' if form[monomial] > 0 else '-'} {unsigned(monomial)}"
    if denominator == 1:
        return text
    return f"({text})/{denominator}" if ordered else f"{text}/{denominator}"


def _rank(monomial: Monomial) -> tuple[int, int, int, bool]:
    """Order monomials roughly by how fast they grow."""
    steps = sum(factor.step for factor in monomial.factors)
    shifts = sum(factor.shift for factor in monomial.factors)
    return steps, monomial.degree, shifts, monomial.base != 1


def _power(base: str, exponent: int) -> str:
    return base if exponent == 1 else f"{base}^{exponent}"
