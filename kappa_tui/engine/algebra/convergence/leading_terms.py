"""The terms c·n^d·λⁿ that lead a C-finite sequence.

Count n from an origin at which the rule holds, and let P/Q be the generating function from there.
Let x = 1/λ be a root of Q of multiplicity m, and of P of multiplicity v < m. With p = m − v,

    P(z)/Q(z) ≈ K·(z − x)^−p,   where K = (P⁽ᵛ⁾(x)/v!) / (Q⁽ᵐ⁾(x)/m!).

So λ adds a polynomial times λⁿ, whose highest term is c·n^(p−1) with c = K·(−x)^−p/(p − 1)!.

Q is rational, and P need not be. So even the shortest Q may have roots that add nothing: φⁿ has the
Fibonacci rule, but no part in (−1/φ)ⁿ. Whether P vanishes at a root is decided exactly.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from math import factorial

from flint import acb, acb_poly, ctx, fmpq_poly
from gmpy2 import mpq, mpz

from kappa_tui.engine.algebra.algebraic import FieldElement, Scalar, raised
from kappa_tui.engine.algebra.cfinite import CFiniteSequence
from kappa_tui.engine.algebra.convergence.numbers import are_equal
from kappa_tui.engine.algebra.reals.fields import GENERATOR, field_at, fields_of
from kappa_tui.engine.algebra.reals.numbers import enclosed
from kappa_tui.engine.basics.limits import MAX_ROOTS_ORDER
from kappa_tui.engine.basics.numbers import from_flint, from_polynomial
from kappa_tui.engine.basics.work_budget import STEP, spend
from kappa_tui.engine.sequences import annihilators
from kappa_tui.engine.sequences.roots import Root, RootLocation, roots

PRECISION = 128
"""The bits of the balls that sort roots, and that try the easy cases first."""


def precisions(first: int = PRECISION) -> Iterator[int]:
    """Yield ever higher precisions, and pay for each from the work budget."""
    bits = first
    while True:
        spend(20 * STEP + 50 * bits)
        yield bits
        bits *= 2


def _ball_at(coefficients: Sequence[Scalar], x: acb) -> acb:
    return acb_poly([enclosed(each, ctx.prec) for each in coefficients])(x)


def _value_at(coefficients: Sequence[Scalar], x: Scalar) -> Scalar:
    total: Scalar = mpz(0)
    for coefficient in reversed(coefficients):
        total = total * x + coefficient
    return total


@dataclass(frozen=True)
class Term:
    """The highest term c·n^degree·λⁿ of one root, where c = top(x)/bottom(x) at x = 1/λ."""

    root: Root
    degree: int
    top: Sequence[Scalar]
    bottom: Sequence[Scalar]

    @cached_property
    def _minimal_polynomial(self) -> fmpq_poly:
        """That of x. Small balls show that the other factors of Q are not 0 there."""
        factors = [factor for factor, _ in fmpq_poly(self.root.factor.polynomial).factor()[1]]
        attempts = precisions()
        while len(factors) > 1:
            with ctx.workprec(next(attempts)):
                x = self.root.refined(ctx.prec)
                factors = [factor for factor in factors if acb_poly(factor)(x).contains(0)]
        return factors[0]

    @cached_property
    def pole(self) -> Scalar:
        """The root x = 1/λ, exactly."""
        return self._root_within(self.root.refined)

    @cached_property
    def conjugate_pole(self) -> Scalar:
        """The complex conjugate of x, which has the same minimal polynomial."""
        return self._root_within(lambda bits: self.root.refined(bits).conjugate())

    def _root_within(self, enclose: Callable[[int], acb]) -> Scalar:
        polynomial = self._minimal_polynomial
        if polynomial.degree() == 1:
            return from_flint(-polynomial[0] / polynomial[1])
        return FieldElement(field_at(fields_of(polynomial), enclose), GENERATOR)

    @property
    def direction(self) -> int:
        """The sign of λ, or 0 if it is not real. The ball of a real root says so exactly."""
        if not self.root.ball.imag.is_zero():
            return 0
        return 1 if self.root.refined(PRECISION).real > 0 else -1

    def base(self) -> acb:
        """Enclose λ."""
        return 1 / self.root.refined(ctx.prec)

    def coefficient(self) -> acb:
        """Enclose c."""
        x = self.root.refined(ctx.prec)
        return _ball_at(self.top, x) / _ball_at(self.bottom, x)

    def has_base_of(self, other: Term) -> bool:
        """Tell whether two terms have the same λ."""
        with ctx.workprec(PRECISION):
            may_be_equal = self.base().overlaps(other.base())
        return may_be_equal and are_equal(self.pole, other.pole)

    def over(self, other: Term) -> Scalar:
        """Return this c over that of another term with the same λ."""
        x = self.pole
        upper = _value_at(self.top, x) * _value_at(other.bottom, x)
        lower = _value_at(other.top, x) * _value_at(self.bottom, x)
        return upper * raised(lower, mpz(-1))


class Expansion:
    """A sequence as a sum over its characteristic roots, with n counted from `origin`."""

    def __init__(self, sequence: CFiniteSequence, origin: int) -> None:
        self._annihilator = sequence.minimal_annihilator
        order = self._annihilator.degree()
        annihilators.check_bound(order, MAX_ROOTS_ORDER)
        coefficients = from_polynomial(self._annihilator)
        weights = [(lag, weight) for lag, weight in enumerate(coefficients) if weight]
        spend(STEP * order * len(weights) + 100 * order**2)
        first_terms = [sequence.term(origin + k) for k in range(order)]
        self.numerator: list[Scalar] = [
            sum((first_terms[k - lag] * weight for lag, weight in weights if lag <= k), mpz(0))
            for k in range(order)
        ]
        """The coefficients of P."""
        self.roots = roots(coefficients) if order else ()
        """The roots x = 1/λ, with about the largest λ first."""

    def term_of(self, root: Root) -> Term | None:
        """Return the highest term of a root, or None if the root adds nothing."""
        slope = self._annihilator
        for k in range(1, root.multiplicity + 1):
            slope = slope.derivative() / k
        top = self.numerator
        for vanishing in range(root.multiplicity):
            order = root.multiplicity - vanishing
            bottom = slope * (-GENERATOR) ** order * factorial(order - 1)
            term = Term(root, order - 1, top, from_polynomial(bottom))
            with ctx.workprec(PRECISION):
                may_vanish = term.coefficient().contains(0)
            if not may_vanish or _value_at(top, term.pole) != 0:
                return term
            top = [each * mpq(k, vanishing + 1) for k, each in enumerate(top) if k]
        return None

    @cached_property
    def contenders(self) -> list[Term]:
        """The terms that balls do not show to have a smaller λ than another. Zero has none."""
        terms: list[Term] = []
        for root in self.roots:
            with ctx.workprec(PRECISION):
                is_smaller = bool(terms) and 1 / abs(root.ball) < abs(terms[0].base())
            if not is_smaller and (term := self.term_of(root)) is not None:
                terms.append(term)
        return terms

    @cached_property
    def leaders(self) -> list[Term]:
        """The terms of the largest |λ| that have the highest degree. The rest is o(n^d·|λ|ⁿ)."""
        leaders = self.contenders[:1]
        for term in self.contenders[1:]:
            comparison = compare_growth(term, leaders[0])
            if comparison > 0:
                leaders = [term]
            elif comparison == 0:
                leaders.append(term)
        return leaders


def compare_growth(one: Term, other: Term) -> int:
    """Compare the orders n^d·|λ|ⁿ: the result is positive if `one` has the higher, or 0."""
    return _compare_sizes(one, other) or one.degree - other.degree


def _compare_sizes(one: Term, other: Term) -> int:
    """Compare the two |λ|. Balls show that they differ, and only algebra that they do not."""
    attempts = precisions()
    while True:
        bits = next(attempts)
        with ctx.workprec(bits):
            gap = abs(one.base()) - abs(other.base())
            if not gap.contains(0):
                return 1 if gap > 0 else -1
        if bits == PRECISION and _have_one_size(one, other):
            return 0


def _have_one_size(one: Term, other: Term) -> bool:
    if RootLocation.ON in (one.root.place, other.root.place):
        return one.root.place is other.root.place
    x, y = one.pole, other.pole
    if are_equal(x, y) or are_equal(x, other.conjugate_pole):
        return True
    return are_equal(x * one.conjugate_pole, y * other.conjugate_pole)
