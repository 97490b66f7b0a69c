"""A real C-finite sequence as a sum of monomials c·x^j·λ^x, over its characteristic roots λ.

`poles` decides exactly which monomials are there. So the highest of each listed root is not 0.
"""

from collections.abc import Iterator
from dataclasses import dataclass

from flint import acb, arb, ctx, fmpq_poly

from kappa_tui.engine.algebra.cfinite import CFiniteSequence
from kappa_tui.engine.algebra.reals.fields import NumberField
from kappa_tui.engine.algebra.reals.numbers import real_sign
from kappa_tui.engine.algebra.reals.poles import (
    Polynomial,
    enclosed_polynomial,
    numerator_of,
    pole_orders,
)
from kappa_tui.engine.basics.work_budget import STEP, spend
from kappa_tui.engine.methods.root_sums import polynomial_factor, principal_part
from kappa_tui.engine.sequences import annihilators

MAX_EXPANDED_ORDER = 200
"""The highest order of a rule whose roots are found for a proof."""
_NEAR = 64
"""A sequence that starts within this distance of 0 is expanded in n itself."""
_ACCURACY = 64
"""The bits that the highest coefficient of each root must have."""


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
    top = numerator_of(terms, bottom)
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


def _weights(top: Polynomial, bottom: fmpq_poly) -> Iterator[tuple[NumberField, list[acb]]]:
    """Yield each pole z of top/bottom, and the polynomial in k that multiplies z^(−k)."""
    for factor, times in bottom.factor()[1]:
        for field, order in pole_orders(top, factor, times).items():
            if order:
                z = field.root.refined(ctx.prec)
                principal = principal_part(enclosed_polynomial(top), bottom, z, times)
                yield field, polynomial_factor(principal[:order], z)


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
