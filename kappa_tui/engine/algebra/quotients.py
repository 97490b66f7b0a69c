"""Quotients such as a(n+1)/a(n), kept as one sequence over another.

In general they obey no linear rule. `powers.quotient` has the cases in which one is derived.
"""

from __future__ import annotations

from dataclasses import dataclass, replace

from gmpy2 import mpz

from kappa_tui.engine.algebra.algebraic import Scalar, raised
from kappa_tui.engine.algebra.cfinite import CFiniteSequence, constant
from kappa_tui.engine.algebra.closure import add, negate, product
from kappa_tui.engine.algebra.powers import natural_power


@dataclass(frozen=True)
class SequenceQuotient:
    """numerator/denominator, or the numerator alone. The arithmetic is that of school fractions.

    It is defined where all its `parts` are, and none of its `divisors` is 0.
    """

    numerator: CFiniteSequence
    denominator: CFiniteSequence | None = None
    inner_divisors: tuple[CFiniteSequence, ...] = ()
    """What the expression divides by, although its denominator no longer shows it.

    1/(1 + 1/a) is a/(a + 1), but it is undefined where a is 0 too.
    """

    @property
    def divisors(self) -> tuple[CFiniteSequence, ...]:
        """Every sequence that must not be 0."""
        if self.denominator is None:
            return self.inner_divisors
        return (self.denominator, *self.inner_divisors)

    @property
    def parts(self) -> tuple[CFiniteSequence, ...]:
        """Every sequence that must be defined."""
        return (self.numerator, *self.divisors)

    def is_defined(self, n: int) -> bool:
        """Tell whether the quotient has a value at n."""
        if not all(part.is_defined(n) for part in self.parts):
            return False
        return all(divisor.term(n) != 0 for divisor in self.divisors)

    def value(self, n: int) -> Scalar:
        """Return the value at an n where it is defined."""
        if self.denominator is None:
            return self.numerator.term(n)
        return self.numerator.term(n) * raised(self.denominator.term(n), mpz(-1))

    def numerator_over(self, other: SequenceQuotient) -> CFiniteSequence:
        """Return the numerator that this has over the product of both denominators."""
        if other.denominator is None:
            return self.numerator
        return product(self.numerator, other.denominator)

    def __neg__(self) -> SequenceQuotient:
        return replace(self, numerator=negate(self.numerator))

    def __add__(self, other: SequenceQuotient) -> SequenceQuotient:
        return self._over_both(add(self.numerator_over(other), other.numerator_over(self)), other)

    def __mul__(self, other: SequenceQuotient) -> SequenceQuotient:
        return self._over_both(product(self.numerator, other.numerator), other)

    def __pow__(self, exponent: int) -> SequenceQuotient:
        if exponent < 0:
            return self.reciprocal() ** -exponent
        numerator = natural_power(self.numerator, exponent)
        if self.denominator is None or exponent == 0:
            return SequenceQuotient(numerator, None, self.divisors)
        denominator = natural_power(self.denominator, exponent)
        return SequenceQuotient(numerator, denominator, self.inner_divisors)

    def reciprocal(self) -> SequenceQuotient:
        """Return 1 over this quotient."""
        numerator = self.denominator or constant(mpz(1), self.numerator.start)
        return SequenceQuotient(numerator, self.numerator, self.divisors)

    def _over_both(self, numerator: CFiniteSequence, other: SequenceQuotient) -> SequenceQuotient:
        denominators = [each for each in (self.denominator, other.denominator) if each is not None]
        denominator = product(*denominators) if denominators else None
        return SequenceQuotient(numerator, denominator, self.inner_divisors + other.inner_divisors)
