"""The terms c·n^d·λⁿ that lead a C-finite sequence.

Count n from an origin at which the rule holds, and let P/Q be the generating function from there.
Let x = 1/λ be a root of Q of multiplicity m, and of P of multiplicity v < m. With p = m − v,

    P(z)/Q(z) ≈ K·(z − x)^−p,   where K = (P⁽ᵛ⁾(x)/v!) / (Q⁽ᵐ⁾(x)/m!).

So λ adds a polynomial times λⁿ, whose highest term is c·n^(p−1) with c = K·(−x)^−p/(p − 1)!.

`reals.poles` finds v exactly. If it is m, the root adds nothing.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from math import factorial

from flint import acb, acb_poly, ctx, fmpq_poly
from gmpy2 import mpz

from kappa_tui.engine.algebra.algebraic import FieldElement, Scalar, raised
from kappa_tui.engine.algebra.cfinite import CFiniteSequence
from kappa_tui.engine.algebra.convergence.numbers import are_equal
from kappa_tui.engine.algebra.reals.fields import GENERATOR, field_at, fields_of
from kappa_tui.engine.algebra.reals.poles import (
    derivative,
    enclosed_polynomial,
    numerator_of,
    pole_orders,
)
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
    def minimal_polynomial(self) -> fmpq_poly:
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
        polynomial = self.minimal_polynomial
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
        return enclosed_polynomial(self.top)(x) / enclosed_polynomial(self.bottom)(x)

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


class Asymptotics:
    """The highest term of each root of a sequence, with n counted from `origin`."""

    def __init__(self, sequence: CFiniteSequence, origin: int) -> None:
        self._annihilator = sequence.minimal_annihilator
        order = self._annihilator.degree()
        annihilators.check_bound(order, MAX_ROOTS_ORDER)
        spend(100 * order**2)
        first_terms = [sequence.term(origin + k) for k in range(order)]
        self._numerator = numerator_of(first_terms, self._annihilator)
        self.roots = roots(from_polynomial(self._annihilator)) if order else ()
        """The roots x = 1/λ, with about the largest λ first."""

    def term_of(self, root: Root) -> Term | None:
        """Return the highest term of a root, or None if the root adds nothing."""
        term = self._term(root, root.multiplicity)
        with ctx.workprec(PRECISION):
            if not term.coefficient().contains(0):
                return term
        orders = pole_orders(self._numerator, term.minimal_polynomial, root.multiplicity)
        order = orders[field_at(list(orders), root.refined)]
        return self._term(root, order) if order else None

    def _term(self, root: Root, order: int) -> Term:
        """Return the highest term that a root has if its pole is of this order."""
        top, vanishing = self._numerator, root.multiplicity - order
        for _ in range(vanishing):
            top = derivative(top)
        slope = self._annihilator
        for k in range(1, root.multiplicity + 1):
            slope = slope.derivative() / k
        bottom = slope * (-GENERATOR) ** order * factorial(order - 1) * factorial(vanishing)
        return Term(root, order - 1, top, from_polynomial(bottom))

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
