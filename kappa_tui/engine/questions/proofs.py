"""Proofs by counting: two sequences under one rule of order B agree for ever if B terms do."""

from dataclasses import dataclass, replace
from itertools import pairwise

from flint import fmpq_poly
from gmpy2 import gcd, mpq, mpz

from kappa_tui.engine.algebra import bounds
from kappa_tui.engine.algebra.algebraic import Algebraic
from kappa_tui.engine.algebra.made import Made, added, latest, of_recurrence, scaled, times
from kappa_tui.engine.arithmetic.summary import Summary, summarise
from kappa_tui.engine.basics.errors import KappaError
from kappa_tui.engine.basics.numbers import Number, exact, from_polynomial
from kappa_tui.engine.questions.columns import Column
from kappa_tui.engine.sequences.recurrence import Recurrence
from kappa_tui.engine.sequences.residues import residue
from kappa_tui.engine.sequences.starts import head_of

Fraction = tuple[Made, Made | None]
"""A sequence, over another if there is one."""
_SHOWN = 200
_SHIFTS = sorted(range(-100, 101), key=lambda shift: (abs(shift), -shift))


@dataclass(frozen=True)
class Claim:
    left: Fraction
    right: Fraction
    first: int
    last: int | None = None
    modulus: int | None = None


@dataclass(frozen=True)
class Check:
    """Both sides at one n. None stands for an irrational number."""

    n: int
    left: Summary | None
    right: Summary | None


@dataclass(frozen=True)
class Verdict:
    first: int
    """The first n at which both sides are defined."""
    last: int | None
    modulus: int | None
    rule: tuple[Number, ...]
    """The coefficients of a rule that both sides obey."""
    start: int
    """The first of the terms from which that rule goes on."""
    checked: int
    checks: tuple[Check, ...]
    """The first of those that were checked."""
    counterexample: Check | None
    holds_from: int | None
    """The n from which the sides agree, if they do in the end."""
    both_ways: bool
    """Whether the rule runs backwards too, so that the proof covers every integer."""
    cleared: bool
    """Whether the sides were multiplied by their denominators."""


def over(top: Made, *factors: Made | None) -> Made:
    """Multiply by those of the factors that there are."""
    for factor in factors:
        top = top if factor is None else times(top, factor)
    return top


def prove(claim: Claim) -> Verdict:
    (left, below), (right, under) = claim.left, claim.right
    verdict = _compare(claim, over(left, under), over(right, below))
    if verdict is None:  # The sides may differ only where a denominator has no inverse.
        verdict = _compare(claim, over(left, under, below, under), over(right, below, below, under))
    if verdict is None:
        raise KappaError(
            "this is undecided: a quotient is undefined at each n that would settle it"
        )
    return verdict


def _compare(claim: Claim, left: Made, right: Made) -> Verdict | None:
    modulus, gap = claim.modulus, added([left, scaled(right, mpz(-1))])
    divisors = [made for _, made in (claim.left, claim.right) if made is not None]
    rule = _rule(gap, modulus)
    start = latest(claim.first, gap.since) or 0
    bounds.check_bound(start - claim.first)
    end = start + max(rule.degree(), 1)
    indices = [n for n in range(claim.first, end) if gap.is_defined(n)]
    indices = [n for n in indices if claim.last is None or n <= claim.last]
    if not indices:
        raise KappaError("there is no n in this range at which both sides are defined")
    apart = [
        n for n in indices if (residue(gap.rational(n), modulus) if modulus else gap.at(n)) != 0
    ]
    defined = [n for n in indices if all(_divides(made, n, modulus) for made in divisors)]
    failing = sorted({*apart} & {*defined})
    first = (defined or indices)[0]
    lasts = not apart or apart[-1] < start
    if not lasts and not failing and (claim.last is None or claim.last >= end):
        return None
    holds_from = first if not failing else failing[-1] + 1 if lasts else None
    shown = indices if claim.last is not None and claim.last < end else indices[start - end :]
    return Verdict(
        first,
        claim.last,
        modulus,
        from_polynomial(-rule)[1:],
        start,
        len(indices),
        tuple(_check(n, (left, None), (right, None), modulus) for n in shown[:_SHOWN]),
        _check(failing[0], claim.left, claim.right, modulus) if failing else None,
        None if claim.last is not None and (holds_from or 0) > claim.last else holds_from,
        gap.since is None and lasts and modulus is None,
        bool(divisors),
    )


def _divides(divisor: Made, n: int, modulus: int | None) -> bool:
    if modulus is None:
        return bool(divisor.at(n) != 0)
    return bool(gcd(residue(divisor.rational(n), modulus), modulus) == 1)


def _rule(gap: Made, modulus: int | None) -> fmpq_poly:
    """Modulo M, a rule carries zeros forward only if it divides by nothing that M shares."""
    if modulus is None or gcd(int(gap.bound.denom()), modulus) == 1:
        return gap.bound
    if gcd(int(gap.rule.denom()), modulus) > 1:
        raise KappaError("these terms have fractions that have no value modulo this number")
    return gap.rule


def _check(n: int, left: Fraction, right: Fraction, modulus: int | None) -> Check:
    def shown(top: Made, bottom: Made | None) -> Summary | None:
        above, below = top.at(n), mpz(1) if bottom is None else bottom.at(n)
        if isinstance(above, Algebraic) or isinstance(below, Algebraic):
            return None
        value = exact(mpq(above) / below)
        has_residue = modulus is not None and gcd(value.denominator, modulus) == 1
        return summarise(residue(value, modulus or 1) if has_residue else value)

    return Check(n, shown(*left), shown(*right))


@dataclass(frozen=True)
class Likeness:
    """From n = `since`, a column is `constant` more than column `other` at n + `shift`."""

    constant: Number
    since: int | None
    other: int | None = None
    """None, if the column is just the constant."""
    shift: int = 0


def likeness(column: Column, others: list[Recurrence]) -> Likeness | None:
    """Prove that a column is constant, or a shift of one of the others, if it is."""
    made = of_recurrence(column.top)
    if column.bottom is not None:
        return _constant_quotient(made, of_recurrence(column.bottom))
    if made.rule in (bounds.ONE, bounds.CONSTANT):
        return Likeness(made.rational(made.start), _since(column.top))
    rule = bounds.of_sum([made.rule, bounds.CONSTANT])
    for place, other in enumerate(others):
        if other.product or abs(other.offset - column.top.offset) > 10**4:
            continue
        model = of_recurrence(other)
        if bounds.of_sum([model.rule, bounds.CONSTANT]) == rule and (
            found := _shift(made, model, rule.degree())
        ):
            return replace(found, other=place, since=latest(found.since, _since(column.top)))
    return None


def _since(sequence: Recurrence) -> int | None:
    return sequence.offset if head_of(sequence) else None


def _shift(made: Made, model: Made, order: int) -> Likeness | None:
    for shift in _SHIFTS:
        start = latest(made.start, None if model.since is None else model.since - shift) or 0
        gaps = (made.rational(n) - model.rational(n + shift) for n in range(start, start + order))
        if all(one == other for one, other in pairwise(gaps)):
            constant = exact(made.rational(start) - model.rational(start + shift))
            return Likeness(constant, start if start > made.start else None, None, shift)
    return None


def _constant_quotient(top: Made, bottom: Made) -> Likeness | None:
    start = max(top.start, bottom.start)
    indices = range(start, start + top.rule.degree())
    n = next((n for n in indices if bottom.at(n) != 0), None)
    if top.rule != bottom.rule or n is None:
        return None
    ratio = exact(mpq(top.rational(n)) / bottom.rational(n))
    if all(top.rational(n) == ratio * bottom.rational(n) for n in indices):
        return Likeness(ratio, latest(top.since, bottom.since))
    return None
