"""Solves polynomial equations for their letters, exactly, and loses no solution.

An equation holds where one of its irreducible factors is 0, so each factor is a branch. If the
factor is c·x + d for a letter x, then either x = −d/c, or c and d are both 0. If it has only one
letter and a higher degree, its roots are irrational. Equations with neither kind of factor are
first replaced by a Gröbner basis, which has the same solutions.
"""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from math import lcm, prod
from typing import cast

import gmpy2
from flint import acb, arb, ctx, fmpq_mpoly_ctx, fmpq_poly, fmpz_mpoly, fmpz_mpoly_vec, fmpz_poly
from gmpy2 import mpq

from kappa_tui.engine.algebra.letters.fractions import (
    RationalFunction,
    coefficients_in,
    degree_in,
    letters_of,
)
from kappa_tui.engine.basics.errors import KappaError, LimitError
from kappa_tui.engine.basics.work_budget import STEP, spend

MAX_EQUATION_DEGREE = 200
"""The highest total degree of an equation that is solved."""
_MOST_FACTORED_MONOMIALS = 2_000
_MOST_NONLINEAR_SOLUTIONS = 36
"""A Gröbner basis is tried if the degrees allow at most this many solutions."""
_BASIS_LIMITS = (60, 200, 4_000)
"""The most polynomials in an unfinished basis, monomials in each, and bits in a coefficient."""


class EntangledError(KappaError):
    """Equations from which no letter can be isolated."""

    def __str__(self) -> str:
        return "the values tie the letters together, but none can be solved for: give one a value"


@dataclass(frozen=True)
class RealRoot:
    """The value of a letter that is a real root of an irreducible polynomial."""

    letter: str
    polynomial: fmpz_poly
    place: int
    """Its place among the real roots, from the lowest."""

    def ball(self) -> arb:
        """Return an enclosure, at FLINT's working precision."""
        return _real_roots(self.polynomial)[self.place]

    def enclosure(self, value: RationalFunction) -> arb:
        """Return a function of this letter alone, at the root: 0, or a ball with 30 good bits."""
        top, bottom = (_univariate(each, self.letter) for each in (value.top, value.bottom))
        if not fmpq_poly(top) % fmpq_poly(self.polynomial):
            return arb(0)
        precision = 64
        while True:
            spend(STEP * precision)
            with ctx.workprec(precision):
                root = self.ball()
                result: arb = top(root) / bottom(root)
            if result.rel_accuracy_bits() >= 30:
                return result
            precision *= 2


@dataclass(frozen=True)
class Solution:
    """One solution or, if some letters stay free, one family of them."""

    values: Mapping[str, RationalFunction] = field(default_factory=dict)
    """The solved letters, in terms of the free ones and of that of `root`."""
    root: RealRoot | None = None
    is_real: bool = True
    """False if it stands for solutions that are not real, of which no more is recorded."""

    def contains(self, other: "Solution") -> bool:
        """Tell whether this is a family of rational solutions, and `other` a part of it."""
        if self.root is not None or not (self.is_real and other.is_real):
            return False
        for letter, value in self.values.items():
            divisor = RationalFunction(value.bottom)
            difference = value.letter_beside(letter) - value
            if other.sign(divisor) == 0 or other.sign(difference) != 0:
                return False
        return True

    def sign(self, value: RationalFunction) -> int | None:
        """Return the sign of a function here, or None if that depends on a free letter."""
        value = value.substituted(self.values)
        if (number := value.number) is not None:
            return int(gmpy2.sign(number))
        if self.root is None or value.letters != {self.root.letter}:
            return None
        ball = self.root.enclosure(value)
        return (ball > 0) - (ball < 0)


def _univariate(polynomial: fmpz_mpoly, letter: str) -> fmpz_poly:
    return fmpz_poly([sum(each.coeffs()) for each in coefficients_in(polynomial, letter)])


def _real_roots(polynomial: fmpz_poly) -> list[arb]:
    """Return the real roots in rising order. FLINT gives them an imaginary part of exactly 0."""
    roots = cast(list[tuple[acb, int]], polynomial.complex_roots())
    return [root.real for root, _ in roots if root.imag.is_zero()]


def samples(functions: Sequence[RationalFunction], letter: str) -> Iterator[Solution]:
    """Yield values of their one letter at which some functions have every possible list of signs.

    A sign changes only at a zero or a pole. So it is enough to take each zero that is no pole, a
    value between each two neighbouring zeros or poles, and one beyond either end.
    """
    poles = prod((_univariate(each.bottom, letter) for each in functions), start=fmpz_poly(1))
    whole = prod((_univariate(each.top, letter) for each in functions), start=poles)
    _check_size(whole.degree(), len(whole))
    spend(STEP * whole.degree() ** 2 + whole.degree() * whole.height_bits())
    zero = functions[0] * 0
    for factor, _ in whole.factor()[1]:
        if poles.gcd(factor).degree() == 0:
            for place in range(len(_real_roots(factor))):
                yield Solution(root=RealRoot(letter, factor, place))
    # FLINT's enclosures of the roots are disjoint.
    ends = [
        _middle(ball) + side * _middle(ball.rad())
        for ball in _real_roots(whole)
        for side in (-1, 1)
    ]
    ends = [ends[0] - 1, *ends, ends[-1] + 1] if ends else [mpq(0), mpq(0)]
    for low, high in zip(ends[::2], ends[1::2], strict=True):
        yield Solution({letter: zero + (low + high) / 2})


def _middle(ball: arb) -> mpq:
    mantissa, exponent = ball.mid().man_exp()
    return int(mantissa) * mpq(2) ** int(exponent)


def _check_size(degree: int, monomials: int) -> None:
    if degree > MAX_EQUATION_DEGREE or monomials > _MOST_FACTORED_MONOMIALS:
        raise LimitError(
            f"letters are solved for up to degree {MAX_EQUATION_DEGREE}, and "
            f"{_MOST_FACTORED_MONOMIALS:,} terms: give a value that is nearer to the start"
        )


def solve(
    zeros: Sequence[RationalFunction], divisors: Sequence[RationalFunction], letters: Sequence[str]
) -> list[Solution]:
    """Return the solutions at which all the `zeros` are 0, and none of the `divisors` is.

    Where there is a choice of which letter to solve for, the earliest in `letters` is taken.

    >>> from kappa_tui.engine.algebra.letters.fractions import LetterField
    >>> k = LetterField(["k"]).letter("k")
    >>> [each.values["k"].number for each in solve([k * k * 4 - 1], [k * 2 + 1], ["k"])]
    [mpq(1,2)]
    """
    start = _Branch(letters, [each.top for each in zeros], [each.top for each in divisors], {})
    solutions: list[Solution] = []
    for solution in start.solutions():
        if solution not in solutions:
            solutions.append(solution)
    return [
        each
        for at, each in enumerate(solutions)
        if not any(other.contains(each) for other in solutions[:at])
        and not any(other.contains(each) and not each.contains(other) for other in solutions[at:])
    ]


@dataclass(frozen=True)
class _Branch:
    """The equations that are left, once some letters have been solved for."""

    letters: Sequence[str]
    zeros: list[fmpz_mpoly]
    divisors: list[fmpz_mpoly]
    values: Mapping[str, RationalFunction]
    is_basis: bool = False

    def solutions(self) -> Iterator[Solution]:
        """Yield every solution of this branch."""
        spend(100 * STEP)
        zeros = [each for each in self.zeros if not each.is_zero()]
        if any(each.is_constant() for each in zeros) or any(d.is_zero() for d in self.divisors):
            return
        if not zeros:
            yield Solution(self.values)
            return
        zeros.sort(key=lambda each: (not self._pivot(each), len(letters_of(each)), len(each)))
        first, *others = zeros
        _check_size(int(first.total_degree()), len(first))
        for factor in _factors(first):
            if all(factor.gcd(each).is_constant() for each in self.divisors):
                rest = [each for each in others if factor.gcd(each).is_constant()]
                yield from replace(self, zeros=rest)._where_zero(factor)

    def _pivot(self, polynomial: fmpz_mpoly) -> str | None:
        """Return a letter in which a polynomial is linear: if possible, with a number before it."""
        linear = [letter for letter in self.letters if degree_in(polynomial, letter) == 1]
        plain = [
            letter for letter in linear if coefficients_in(polynomial, letter)[1].is_constant()
        ]
        return next(iter(plain + linear), None)

    def _where_zero(self, factor: fmpz_mpoly) -> Iterator[Solution]:
        """Yield the solutions at which an irreducible polynomial is 0 too."""
        letters = letters_of(factor)
        if pivot := self._pivot(factor):
            yield from self._by_pivot(factor, pivot)
        elif len(letters) == 1 and any(letters_of(each) == letters for each in self.zeros):
            return  # Coprime polynomials in one letter have no common root.
        elif self.zeros and not self.is_basis:
            yield from replace(self, zeros=_basis([factor, *self.zeros]), is_basis=True).solutions()
        elif len(letters) > 1 or self.zeros:
            raise EntangledError
        else:
            polynomial = _univariate(factor, letters[0])
            count = len(_real_roots(polynomial))
            for place in range(count):
                yield Solution(self.values, RealRoot(letters[0], polynomial, place))
            if count < polynomial.degree():
                yield Solution(is_real=False)

    def _by_pivot(self, factor: fmpz_mpoly, letter: str) -> Iterator[Solution]:
        """Yield the solutions at which a polynomial that is linear in `letter` is 0 too."""
        rest, slope = coefficients_in(factor, letter)
        solved = {letter: RationalFunction(-rest, slope)}

        def put_in(polynomials: list[fmpz_mpoly]) -> list[fmpz_mpoly]:
            return [RationalFunction(each).substituted(solved).top for each in polynomials]

        divisors = put_in([*self.divisors, slope])
        if not any(each.is_zero() for each in divisors):
            values = {name: value.substituted(solved) for name, value in self.values.items()}
            yield from _Branch(
                self.letters, put_in(self.zeros), divisors, values | solved
            ).solutions()
        if not slope.is_constant():
            yield from replace(self, zeros=[slope, rest, *self.zeros]).solutions()


def _factors(polynomial: fmpz_mpoly) -> Iterator[fmpz_mpoly]:
    """Yield each irreducible factor once.

    They are found over the rationals, since python-flint 0.9 overflows as it sorts factors with
    long coefficients over the integers.
    """
    context = polynomial.context()
    rationals = fmpq_mpoly_ctx.get(context.names(), "lex")
    for factor, _ in rationals.from_dict(polynomial.to_dict()).factor()[1]:
        scale = lcm(*(int(value.q) for value in factor.coeffs()))
        yield context.from_dict({powers: (value * scale).p for powers, value in factor.terms()})


def _basis(polynomials: list[fmpz_mpoly]) -> list[fmpz_mpoly]:
    """Return a reduced Gröbner basis in lexicographic order, if that is quick to find."""
    if prod(int(each.total_degree()) for each in polynomials) > _MOST_NONLINEAR_SOLUTIONS:
        raise EntangledError
    spend(10_000 * STEP)
    vector = fmpz_mpoly_vec(polynomials, polynomials[0].context())
    basis, is_complete = vector.buchberger_naive(limits=_BASIS_LIMITS)
    if not is_complete:
        raise EntangledError
    return list(cast(fmpz_mpoly_vec, basis).autoreduction())
