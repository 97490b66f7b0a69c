"""Rounding a real sequence that comes ever closer to a rational one, as φⁿ/√5 does to Fₙ."""

from collections.abc import Callable
from decimal import Decimal
from math import lcm
from typing import NamedTuple

from flint import ctx, fmpq_mat, fmpq_poly
from gmpy2 import mpq, mpz

from kappa_tui.engine.algebra.algebraic import Algebraic, Scalar, coordinates, rational
from kappa_tui.engine.algebra.cfinite import CFiniteSequence, constant, from_recurrence
from kappa_tui.engine.algebra.closure import add, subtract, termwise
from kappa_tui.engine.algebra.reals import bounds
from kappa_tui.engine.algebra.reals.certificates import (
    BoundTerm,
    RationalSequence,
    RoundingCertificate,
)
from kappa_tui.engine.algebra.reals.eventual_signs import EventualSigns
from kappa_tui.engine.algebra.reals.expansions import MAX_EXPANDED_ORDER, expansion, origin_of
from kappa_tui.engine.algebra.reals.fields import fields_of
from kappa_tui.engine.algebra.reals.numbers import enclosed, generator_of, real_floor, real_sign
from kappa_tui.engine.algebra.residues import remainder
from kappa_tui.engine.basics.errors import NotCFiniteError
from kappa_tui.engine.basics.numbers import Number, from_flint, from_polynomial, to_flint
from kappa_tui.engine.basics.work_budget import STEP, spend
from kappa_tui.engine.sequences import annihilators
from kappa_tui.engine.sequences.recurrence import Recurrence
from kappa_tui.engine.sequences.roots import RootLocation

_HALF = mpq(1, 2)
_BITS = 256


class Rounding(NamedTuple):
    """A step function, which is floor(x + offset) wherever x + offset is not an integer."""

    function: Callable[[Scalar], mpz]
    offset: Number
    is_uniform: bool = True
    """Whether it takes the same side at every jump."""


def _half_up(value: Scalar) -> mpz:
    return real_floor(value + _HALF)


def _half_even(value: Scalar) -> mpz:
    above = _half_up(value)
    return above - above % 2 if value + _HALF == above else above


def _half_away(value: Scalar) -> mpz:
    return real_sign(value) * _half_up(value * mpz(real_sign(value)))


FLOOR = Rounding(real_floor, mpz(0))
CEILING = Rounding(lambda value: -real_floor(value * mpz(-1)), mpz(0))
HALF_UP = Rounding(_half_up, _HALF)
HALF_EVEN = Rounding(_half_even, _HALF, is_uniform=False)
HALF_AWAY = Rounding(_half_away, _HALF, is_uniform=False)


def rounded(
    sequence: CFiniteSequence, rounding: Rounding
) -> tuple[CFiniteSequence, RoundingCertificate]:
    """Return the rounded terms, and the reason why they obey a linear rule in the end.

    Write the sequence as r + c + e, where r is rational with a whole rule, c is periodic and e dies
    out. Then r mod 1 is periodic too, so t = r + c takes only finitely many places between two
    jumps of the rounding. Once |e| is below the least distance from such a place to another jump,
    the rounding of t + e is that of t or, if t is on a jump, is settled by the sign of e. If those
    signs are periodic, the result is r plus a periodic sequence.

    How r and c were found does not matter: e is what is left, and is itself shown to die out.
    """
    first, origin = sequence.regular_from, origin_of(sequence)
    whole_part, periodic = _lasting_parts(sequence)
    error = subtract(sequence, add(whole_part, periodic))
    error_bound = _dying_bound(error)
    fraction = remainder(whole_part, mpz(1))
    assert periodic.period is not None
    period = lcm(fraction.annihilator.degree(), periodic.period)
    annihilators.check_bound(period)
    since = max(first, fraction.regular_from)
    places = [
        fraction.term(n) + periodic.term(n) + rounding.offset for n in range(since, since + period)
    ]
    places = [place + -real_floor(place) for place in places]
    margin = min(map(_margin, places))
    since = origin + bounds.first_below(error_bound, margin, since - origin)
    error_signs = None
    if any(place == 0 for place in places):
        error_signs = EventualSigns(error).certificate
        if not rounding.is_uniform and not all(each.sign for each in error_signs.classes):
            raise NotCFiniteError("may lie exactly between two integers again and again")
        period, since = lcm(period, error_signs.period), max(since, error_signs.since)
    certificate = RoundingCertificate(
        described(whole_part),
        periodic.period if periodic.minimal_annihilator.degree() else None,
        error_bound,
        margin,
        error_signs,
        since,
        origin,
    )
    annihilator = annihilators.of_sum(
        [whole_part.minimal_annihilator, annihilators.of_period(period)]
    )
    return termwise(annihilator, rounding.function, sequence, valid_from=since), certificate


def described(sequence: CFiniteSequence) -> RationalSequence:
    """Return the shortest rule of a rational sequence, and its first regular terms."""
    rule = annihilators.rule_coefficients(sequence.minimal_annihilator)
    values = tuple(map(rational, sequence.regular_terms(len(rule))))
    return RationalSequence(rule, values, sequence.regular_from)


def _margin(place: Scalar) -> Decimal:
    """Bound from below the distance from a number in [0, 1) to an integer other than itself."""
    if place == 0:
        return Decimal(1)
    with ctx.workprec(_BITS):
        distances = place, place * mpz(-1) + mpz(1)
        return min(bounds.rounded_down(enclosed(each, _BITS).real) for each in distances)


def _dying_bound(error: CFiniteSequence) -> tuple[BoundTerm, ...]:
    """Bound a sequence, all of whose roots have to lie inside the unit circle."""
    expanded = expansion(error, error.regular_from, 1, _BITS)
    if not all(part.base < 1 for part in expanded.parts):
        raise NotCFiniteError("is not seen to come ever closer to a sequence of rational numbers")
    with ctx.workprec(expanded.bits):
        return bounds.bound(
            (coefficient, degree, part.base)
            for part in expanded.parts
            for degree, coefficient in enumerate(part.coefficients)
        )


def _lasting_parts(sequence: CFiniteSequence) -> tuple[CFiniteSequence, CFiniteSequence]:
    """Return a rational sequence and a periodic one, for the part that does not die out.

    Each irreducible factor of the characteristic polynomial is taken by itself.
    """
    first = sequence.regular_from
    characteristic = fmpq_poly(sequence.minimal_annihilator.coeffs()[::-1])
    annihilators.check_bound(characteristic.degree(), MAX_EXPANDED_ORDER)
    rational_parts, periodic_parts = [constant(mpz(0), first)], [constant(mpz(0), first)]
    for factor, times in characteristic.factor()[1]:
        if all(field.root.place is RootLocation.INSIDE for field in fields_of(factor)):
            continue
        part = _component(sequence, characteristic, factor**times)
        values = part.regular_terms(part.annihilator.degree())
        if any(isinstance(value, Algebraic) for value in values):
            if part.period is not None:
                periodic_parts.append(part)
                continue
            values = _completed_by_conjugates(values, factor, times)
        if any(values):
            rule = annihilators.rule_coefficients(part.annihilator)
            rational_parts.append(
                from_recurrence(Recurrence(rule, list(map(rational, values)), first))
            )
    return add(*rational_parts), add(*periodic_parts)


def _component(
    sequence: CFiniteSequence, characteristic: fmpq_poly, factor: fmpq_poly
) -> CFiniteSequence:
    """Return what the roots of one factor add to the terms. It is prime to the other factors.

    A polynomial that is 1 modulo the factor, and 0 modulo the rest, does that as a sum of shifts.
    """
    rest = characteristic // factor
    weights = from_polynomial(rest * rest.xgcd(factor)[1])

    def term(n: int) -> Scalar:
        spend(STEP * len(weights))
        return sum((sequence.term(n + k) * weight for k, weight in enumerate(weights)), mpz(0))

    annihilator = annihilators.normalised(fmpq_poly(factor.coeffs()[::-1]))
    first = sequence.regular_from
    return CFiniteSequence(annihilator, term, start=first, valid_from=first)


def _completed_by_conjugates(values: list[Scalar], factor: fmpq_poly, times: int) -> list[Scalar]:
    """Return the first terms of the rational sequence that has the same part in a large root λ.

    For d·λⁿ, with d in Q(λ), that is the trace: the sum of d·λⁿ and its conjugates. The shifts of
    (factor/(x − λ))^times leave only the part in λ, so they must turn the difference into 0. That
    is a linear system over the rationals. If it has no solution, the list is empty.
    """
    outside = (each for each in fields_of(factor) if each.root.place is RootLocation.OUTSIDE)
    if (field := next((each for each in outside if each.is_real), None)) is None:
        return []
    root = generator_of(field)
    shifts: list[Scalar] = list(from_polynomial(factor**times))
    for _ in range(times):  # Synthetic division by x − λ.
        for k in reversed(range(1, len(shifts) - 1)):
            shifts[k] = shifts[k] + shifts[k + 1] * root
        del shifts[0]
    rows = []
    for k in range(times):
        padded = [*[mpz(0)] * k, *shifts, *[mpz(0)] * (times - 1 - k)]
        total = sum((shift * value for shift, value in zip(padded, values, strict=True)), mpz(0))
        rows += [list(map(to_flint, row)) for row in coordinates([*padded, total])]
    echelon, rank = fmpq_mat(rows).rref()
    if rank != len(values) or echelon[rank - 1, rank - 1] != 1:
        return []
    return [from_flint(echelon[k, rank]) for k in range(rank)]
