"""Closed forms whose constants are rational functions of letters."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from math import comb

from kappa_tui.engine.algebra.letters.fractions import LetterField, RationalFunction
from kappa_tui.engine.algebra.solving import solve
from kappa_tui.engine.basics.errors import LimitError
from kappa_tui.engine.basics.numbers import Number
from kappa_tui.engine.sequences.partial_fractions import PolynomialCoefficients
from kappa_tui.engine.sequences.recurrence import Recurrence
from kappa_tui.engine.sequences.starts import regular
from kappa_tui.engine.squaring.exact_ring import ExactRing
from kappa_tui.engine.squaring.powering import window

MAX_ORDER = 50
"""The highest order of a sequence that is solved in letters."""

Shape = tuple[RationalFunction, int]
"""The base λ and the degree j of a term c·m^j·λ^m."""


class ExponentialPolynomial:
    """A sum of terms c·m^j·λ^m in a variable m, where no λ is 0."""

    def __init__(self, terms: Iterable[tuple[Shape, RationalFunction]] = ()) -> None:
        collected: dict[Shape, RationalFunction] = {}
        for shape, value in terms:
            collected[shape] = collected[shape] + value if shape in collected else value
        self.terms = {shape: value for shape, value in collected.items() if value}
        """The c of each term."""
        if len(self.terms) > MAX_ORDER:
            raise LimitError(f"a closed form in letters has at most {MAX_ORDER} terms")

    @classmethod
    def of(cls, value: RationalFunction, degree: int = 0) -> ExponentialPolynomial:
        """Return value·m^degree."""
        return cls([((value**0, degree), value)])

    def __add__(self, other: ExponentialPolynomial) -> ExponentialPolynomial:
        return ExponentialPolynomial([*self.terms.items(), *other.terms.items()])

    def __mul__(self, other: ExponentialPolynomial) -> ExponentialPolynomial:
        return ExponentialPolynomial(
            ((base * other_base, degree + other_degree), value * other_value)
            for (base, degree), value in self.terms.items()
            for (other_base, other_degree), other_value in other.terms.items()
        )

    def scaled(self, factor: RationalFunction) -> ExponentialPolynomial:
        """Return it times a constant."""
        return ExponentialPolynomial((shape, value * factor) for shape, value in self.terms.items())

    @property
    def bases(self) -> list[RationalFunction]:
        """Each λ, once."""
        return list(dict.fromkeys(base for base, _ in self.terms))

    def polynomial(self, base: RationalFunction) -> list[RationalFunction]:
        """Return the coefficients of the polynomial that multiplies base^m, m⁰ first."""
        degree = max((j for each, j in self.terms if each == base), default=-1)
        return [self.terms.get((base, j), base * 0) for j in range(degree + 1)]


def first_order(
    ratio: RationalFunction, added: ExponentialPolynomial, place: int, start: RationalFunction
) -> ExponentialPolynomial:
    """Solve u(m) = ratio·u(m − 1) + added(m), with u(place) = start. The ratio is not 0.

    For each part p(m)·λ^m that is added, q(m)·λ^m is a solution if q(m) − ρ·q(m − 1) = p(m), where
    ρ = ratio/λ. The left side has the degree of q, or one less if ρ = 1. So q's coefficients follow
    from the highest down. A multiple of ratio^m then meets the start. The result holds wherever no
    ρ is 1, unless it is so for all values of the letters.
    """
    terms = []
    for base in added.bases:
        rho, rest = ratio / base, added.polynomial(base)
        lift = int(rho.number == 1)
        for degree in reversed(range(len(rest))):
            j = degree + lift
            image = [rho * (-comb(j, k) * (-1) ** (j - k)) + int(k == j) for k in range(degree + 1)]
            weight = rest[degree] / image[degree]
            rest = [left - weight * right for left, right in zip(rest, image, strict=False)]
            terms.append(((base, j), weight))
    for (base, j), weight in terms:
        start -= weight * place**j * base**place
    return ExponentialPolynomial([((ratio, 0), start / ratio**place), *terms])


@dataclass
class ConjugateTerms:
    """Σ c(r)·m^degree·r^m over the roots r of an irreducible polynomial of degree 2 or more."""

    factor: PolynomialCoefficients
    """That polynomial: monic, r⁰ first."""
    degree: int
    weight: list[RationalFunction]
    """The coefficients of the numerator of c, r⁰ first."""
    divisor: PolynomialCoefficients
    """Those of its denominator."""


@dataclass
class LetteredForm:
    """A closed form in m, which is n minus some origin."""

    explicit: ExponentialPolynomial
    conjugates: list[ConjugateTerms] = field(default_factory=list)


def superposed(
    letters: LetterField, parts: Sequence[tuple[RationalFunction, Recurrence]], origin: int
) -> LetteredForm:
    """Solve Σ weight·sequence, by solving each sequence. This holds where they are all regular."""
    explicit = ExponentialPolynomial()
    conjugates: dict[tuple[object, ...], ConjugateTerms] = {}
    zero = letters.constant(0)
    for scale, sequence in parts:
        tail = regular(sequence)
        solution = None
        if tail.order <= MAX_ORDER:
            moved = Recurrence(tail.coefficients, window(tail, origin, tail.order, ExactRing))
            solution = solve(moved, moved.coefficients)
        if solution is None:
            raise LimitError(f"a rule with letters is solved up to order {MAX_ORDER}")
        for part in solution.parts:
            for degree, weight in enumerate(part.weights):
                if not any(weight):
                    continue
                if len(part.factor) == 2:
                    shape = letters.constant(-part.factor[0]), degree
                    explicit += ExponentialPolynomial([(shape, scale * weight[0])])
                    continue
                blank = ConjugateTerms(
                    part.factor, degree, [zero] * (len(part.factor) - 1), part.divisor
                )
                terms = conjugates.setdefault((part.factor, degree, part.divisor), blank)
                _add_to(terms.weight, scale, weight)
    return LetteredForm(explicit, [each for each in conjugates.values() if any(each.weight)])


def _add_to(total: list[RationalFunction], scale: RationalFunction, row: Sequence[Number]) -> None:
    for place, value in enumerate(row):
        total[place] += scale * value
