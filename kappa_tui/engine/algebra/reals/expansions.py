"""A real C-finite sequence as a sum of monomials c·x^j·λ^x, over its characteristic roots λ.

The annihilator is rational, so with each root it has all the conjugates. A sequence with irrational
terms may lack some of those: φⁿ has no part in the conjugate of φ. Which monomials are missing is
decided exactly. So a root that is listed is really there, and its highest monomial is not 0.
"""

from collections.abc import Iterator
from dataclasses import dataclass

from flint import acb, acb_poly, arb, ctx, fmpq_poly
from gmpy2 import mpz

from kappa_tui.engine.algebra.algebraic import Algebraic, Scalar, raised
from kappa_tui.engine.algebra.cfinite import CFiniteSequence
from kappa_tui.engine.algebra.reals.fields import NumberField, fields_of
from kappa_tui.engine.algebra.reals.numbers import enclosed, real_sign
from kappa_tui.engine.basics.numbers import from_polynomial
from kappa_tui.engine.basics.work_budget import STEP, spend
from kappa_tui.engine.methods.root_sums import polynomial_factor, principal_part
from kappa_tui.engine.sequences import annihilators

MAX_EXPANDED_ORDER = 200
"""The highest order of a rule whose roots are found for a proof."""
_NEAR = 64
"""A sequence that starts within this distance of 0 is expanded in n itself."""
_ACCURACY = 64
"""The bits that the highest coefficient of each root must have."""

_Polynomial = list[Scalar]
"""Coefficients, x⁰ first. The last is not 0."""


@dataclass(frozen=True)
class RootPart:
    """What one root adds to the terms of a residue class: Σ coefficients[j]·x^j·base^x.

    That is exact if the root is positive. For any other the coefficients are moduli, so the sum
    bounds the modulus of the part for x ≥ 0.
    """

    coefficients: tuple[arb, ...]
    base: arb
    is_positive: bool
    is_one: bool
    turns: arb
    """The argument of the root, up to its sign, in full turns for each step within the class."""

    @property
    def degree(self) -> int:
        """The highest power of x."""
        return len(self.coefficients) - 1


@dataclass(frozen=True)
class Expansion:
    """The parts of a residue class, as balls of `bits` bits. A class that is 0 has none."""

    parts: tuple[RootPart, ...]
    bits: int


def origin_of(sequence: CFiniteSequence) -> int:
    """Return the index from which x is counted."""
    return 0 if abs(sequence.regular_from) <= _NEAR else sequence.regular_from


def expansion(sequence: CFiniteSequence, first: int, period: int, bits: int) -> Expansion:
    """Expand the regular terms at first, first + period and so on, with at least `bits` bits.

    Their generating function is P/Q, where Q is their annihilator. Its partial fractions give a
    polynomial in k times z^(−k), for term k and each root z of Q.
    """
    section = CFiniteSequence(
        annihilators.of_multisection(sequence.minimal_annihilator, period),
        lambda k: sequence.term(first + period * k),
        start=0,
    )
    bottom = section.minimal_annihilator
    annihilators.check_bound(bottom.degree(), MAX_EXPANDED_ORDER)
    terms = section.regular_terms(bottom.degree())
    for term in terms:
        real_sign(term)  # It raises unless they are real, and then so are all the later ones.
    top = _truncated_product(terms, bottom)
    while True:
        spend(bottom.degree() ** 2 * (STEP + bits))
        with ctx.workprec(bits):
            parts = [
                _part(weights, field, first - origin_of(sequence), period)
                for field, weights in _weights(top, bottom)
            ]
        if all(part.coefficients[-1].rel_accuracy_bits() >= _ACCURACY for part in parts):
            return Expansion(tuple(parts), bits)
        bits *= 2


def _truncated_product(terms: list[Scalar], annihilator: fmpq_poly) -> _Polynomial:
    """Return P, which is Q times the series of the first terms, cut off below the degree of Q."""
    weights = [(lag, weight) for lag, weight in enumerate(from_polynomial(annihilator)) if weight]
    spend(STEP * len(terms) * len(weights) // 4)
    return _trimmed(
        [
            sum((terms[k - lag] * weight for lag, weight in weights if lag <= k), mpz(0))
            for k in range(len(terms))
        ]
    )


def _weights(top: _Polynomial, bottom: fmpq_poly) -> Iterator[tuple[NumberField, list[acb]]]:
    """Yield each pole z of top/bottom, and the polynomial in k that multiplies z^(−k)."""
    for factor, times in bottom.factor()[1]:
        cancelled = _cancelled(top, factor, times)
        for field in fields_of(factor):
            if order := times - cancelled.count(field):
                z = field.root.refined(ctx.prec)
                principal = principal_part(_enclosed(top), bottom, z, times)
                yield field, polynomial_factor(principal[:order], z)


def _cancelled(top: _Polynomial, factor: fmpq_poly, times: int) -> list[NumberField]:
    """List each root of an irreducible factor as often as it is a root of `top`, up to `times`.

    A greatest common divisor says exactly how many of the roots are left after each derivative.
    Balls rule out the others, at a precision that is raised until just that many remain.
    """
    if not any(isinstance(coefficient, Algebraic) for coefficient in top):
        return []  # A rational fraction is in lowest terms already.
    cancelled: list[NumberField] = []
    remaining = list(fields_of(factor))
    common: _Polynomial = list(from_polynomial(factor))
    for _ in range(times):
        bits = ctx.prec
        if not (remaining := _possible_roots(top, remaining, bits)):
            break
        common = _greatest_common_divisor(top, common)
        while len(remaining) > len(common) - 1:
            bits *= 2
            remaining = _possible_roots(top, remaining, bits)
        cancelled += remaining
        top = [coefficient * mpz(k) for k, coefficient in enumerate(top)][1:]
    return cancelled


def _possible_roots(
    polynomial: _Polynomial, candidates: list[NumberField], bits: int
) -> list[NumberField]:
    spend(len(polynomial) * len(candidates) * bits)
    with ctx.workprec(bits):
        balls = _enclosed(polynomial)
        return [each for each in candidates if balls(each.root.refined(bits)).contains(0)]


def _enclosed(polynomial: _Polynomial) -> acb_poly:
    return acb_poly([enclosed(coefficient, ctx.prec) for coefficient in polynomial])


def _trimmed(polynomial: _Polynomial) -> _Polynomial:
    while polynomial and polynomial[-1] == 0:
        polynomial.pop()
    return polynomial


def _greatest_common_divisor(left: _Polynomial, right: _Polynomial) -> _Polynomial:
    """Run Euclid's algorithm, with exact algebraic coefficients."""
    while right:
        inverse = raised(right[-1], mpz(-1))
        right = [coefficient * inverse for coefficient in right]
        rest = list(left)
        while len(rest) >= len(right):
            multiple = rest[-1] * -1
            for place, coefficient in enumerate(right, len(rest) - len(right)):
                rest[place] = rest[place] + coefficient * multiple
            rest = _trimmed(rest)
        left, right = right, rest
    return left


def _part(weights: list[acb], field: NumberField, shift: int, period: int) -> RootPart:
    """Put k = (x − shift)/period in w(k)·z^(−k), where z is the generator of `field`."""
    z = field.root.refined(ctx.prec)
    base = (1 / abs(z)).root(period)
    in_x = [acb(0)] * len(weights)
    for weight in reversed(weights):  # Horner's rule.
        in_x = [
            (lower - own * shift) / period
            for lower, own in zip([acb(0), *in_x], in_x, strict=False)
        ]
        in_x[0] += weight
    is_positive = field.is_real and bool(z.real > 0)
    coefficients = ((each.real if is_positive else abs(each)) / base**shift for each in in_x)
    is_one = field.modulus == fmpq_poly([-1, 1])
    turns = arb.atan2(abs(z.imag), z.real) / (2 * arb.pi())
    return RootPart(tuple(coefficients), base, is_positive, is_one, turns)
