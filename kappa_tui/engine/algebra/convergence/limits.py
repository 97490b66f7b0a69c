"""The limit of a C-finite sequence, or of a quotient of two, as n grows.

A sequence is n^d·ρⁿ·(u(n) + o(1)), where u(n) = Σ c·ωⁿ is the sum over its leading terms, and the
ω = λ/ρ are distinct points of the unit circle. The arguments all rest on one lemma.

**Lemma.** The mean of u(n)·ω⁻ⁿ over n is the c of ω, or 0 if u has no such term. So u tends to 0
only if it has no terms. If u is real and has terms, but none with ω = 1, its mean is 0. Being
bounded, it is then above some ε > 0 infinitely often, and below −ε too.

An expression that is undefined at infinitely many n has no limit.
"""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from fractions import Fraction
from math import lcm, tau

from flint import acb, arb, ctx
from gmpy2 import mpq, mpz

from kappa_tui.engine.algebra.algebraic import (
    Algebraic,
    Scalar,
)
from kappa_tui.engine.algebra.cfinite import CFiniteSequence, constant
from kappa_tui.engine.algebra.closure import multisection
from kappa_tui.engine.algebra.convergence.leading_terms import (
    PRECISION,
    Asymptotics,
    Term,
    compare_growth,
    precisions,
)
from kappa_tui.engine.algebra.convergence.numbers import are_equal, is_real
from kappa_tui.engine.algebra.convergence.results import Behaviour, Growth, Limit, Reason, undecided
from kappa_tui.engine.algebra.gaps import gaps_from
from kappa_tui.engine.algebra.quotients import SequenceQuotient
from kappa_tui.engine.sequences.roots import RootLocation

ExactLimit = Limit[Scalar]
"""A limit whose value can be computed with."""

MAX_CLASSES = 360
"""The most residue classes of n that are taken one by one."""
_NEAR_ZERO = (
    "several roots of one size lead a divisor, and no bound is known on how near 0 it comes"
)


def limit_of(quotient: SequenceQuotient) -> ExactLimit:
    """Return the limit of a sequence or a quotient, with the argument for it.

    >>> from kappa_tui.engine import Recurrence
    >>> from kappa_tui.engine.algebra.cfinite import from_recurrence
    >>> halving = from_recurrence(Recurrence([mpq(3, 2), mpq(-1, 2)], [0, 1]))
    >>> print(limit_of(SequenceQuotient(halving)).value)
    2
    """
    origin = max(part.regular_from for part in quotient.parts)
    gaps = gaps_from([each for part in quotient.parts for each in part.divisors], origin)
    if gaps.recurring:
        return Limit(Behaviour.DIVERGES, Reason.UNDEFINED)
    bottom = quotient.denominator or constant(mpz(1), origin)
    parts = [quotient.numerator, bottom, *quotient.inner_divisors]
    limit = _limit([_counted_from(origin, part) for part in parts], MAX_CLASSES)
    return _restated(limit, origin, is_quotient=quotient.denominator is not None)


def _counted_from(origin: int, sequence: CFiniteSequence) -> CFiniteSequence:
    """Return the regular terms, indexed from 0. No earlier term is ever asked of the result."""
    return CFiniteSequence(
        sequence.minimal_annihilator, lambda n: sequence.term(origin + n), start=0
    )


def _restated(limit: ExactLimit, origin: int, *, is_quotient: bool) -> ExactLimit:
    """Number the residue classes by n itself, and drop a denominator that only stood for 1."""
    count = len(limit.classes)
    classes = [limit.classes[(n - origin) % count] for n in range(count)]
    return replace(
        limit,
        bottom=limit.bottom if is_quotient else None,
        classes=tuple(_restated(each, 0, is_quotient=is_quotient) for each in classes),
    )


def _limit(parts: Sequence[CFiniteSequence], most_classes: int) -> ExactLimit:
    """Return the limit of the first part over the second. Any others must not be 0 either."""
    top, bottom, *others = (Asymptotics(part, 0) for part in parts)
    if not all(divisor.contenders for divisor in (bottom, *others)):
        return Limit(Behaviour.DIVERGES, Reason.UNDEFINED)
    stride = _stride(top, bottom, others)
    if 1 < stride <= most_classes:
        sections = zip(*(multisection(part, stride) for part in parts), strict=True)
        return _joined([_limit(section, most_classes // stride) for section in sections])
    limit = _compared(top.leaders, bottom.leaders, parts[:2])
    has_limit = limit.behaviour in (Behaviour.CONVERGES, Behaviour.INFINITE)
    if has_limit and any(_ruling(divisor.leaders) is None for divisor in others):
        return undecided(_NEAR_ZERO)
    return replace(limit, top=growth_of(top.leaders), bottom=growth_of(bottom.leaders))


def _compared(top: list[Term], bottom: list[Term], parts: Sequence[CFiniteSequence]) -> ExactLimit:
    """Return the limit of a quotient, from the leading terms of its two `parts`."""
    comparison = compare_growth(top[0], bottom[0]) if top else -1
    if comparison == 0:
        return _of_equal_growth(top, bottom)
    if (divisor := _ruling(bottom)) is None:
        return undecided(_NEAR_ZERO)
    if comparison < 0:
        reason = Reason.SMALLER if top else Reason.ZERO
        return Limit(Behaviour.CONVERGES, reason, mpz(0))
    if not all(map(has_real_terms, parts)):
        return undecided("it is unbounded, and is made of numbers that are not real")
    return _of_faster_growth(top, divisor)


def _of_equal_growth(top: list[Term], bottom: list[Term]) -> ExactLimit:
    """Return the limit of A/B, where both have the order n^d·ρⁿ, with the sums u and v.

    If A/B tends to L, then u − L·v tends to 0, so by the lemma u = L·v term by term. If it tends
    to ±∞, then v tends to 0, which it does not. Conversely u = L·v gives the limit L, if v stays
    away from 0.
    """
    pairs = [(one, other) for one in top for other in bottom if one.has_base_of(other)]
    if not len(pairs) == len(top) == len(bottom):
        return Limit(Behaviour.DIVERGES, Reason.UNBALANCED)
    ratio, *others = (one.over(other) for one, other in pairs)
    if not all(are_equal(ratio, each) for each in others):
        return Limit(Behaviour.DIVERGES, Reason.UNBALANCED)
    if _ruling(bottom) is None:
        return undecided(_NEAR_ZERO)
    return Limit(Behaviour.CONVERGES, Reason.BALANCED, ratio)


def _of_faster_growth(top: list[Term], divisor: Term) -> ExactLimit:
    """Return the limit of a real A/B, where A grows faster, and one term e·n^d·μⁿ rules B.

    A ruling term is real, as its conjugate would be as large, and gives B its sign. So the quotient
    is a positive factor that tends to ∞, times the sign of e·μⁿ, times u(n) + o(1). If no leading
    root of A has the direction of μ, the lemma gives it large values of both signs. If one does
    and rules A, it gives the sign.
    """
    aligned = [term for term in top if term.direction == divisor.direction]
    if not aligned:
        return Limit(Behaviour.DIVERGES, Reason.SWINGS)
    if _ruling(top) is not aligned[0]:
        return undecided("it is unbounded, but several roots of one size compete for its sign")
    attempts = precisions()
    while True:
        with ctx.workprec(next(attempts)):
            ratio = (aligned[0].coefficient() / divisor.coefficient()).real
            if not ratio.contains(0):
                return Limit(Behaviour.INFINITE, Reason.LARGER, sign=1 if ratio > 0 else -1)


def _ruling(leaders: list[Term]) -> Term | None:
    """Return a leading term that outweighs all the others together, so that u stays away from 0."""
    if len(leaders) == 1:
        return leaders[0]
    with ctx.workprec(4 * PRECISION):
        sizes = [abs(term.coefficient()) for term in leaders]
        whole = sum(sizes, arb(0))
        return next((t for t, size in zip(leaders, sizes, strict=True) if 2 * size > whole), None)


def has_real_terms(sequence: CFiniteSequence) -> bool:
    """Tell whether the first terms are real. The rule is, so then all the terms are."""
    first_terms = sequence.regular_terms(sequence.minimal_annihilator.degree())
    return all(map(is_real, first_terms))


def growth_of(leaders: list[Term]) -> Growth | None:
    """Return the order of a sequence from its leading terms, or None for the sequence 0."""
    if not leaders:
        return None
    term = leaders[0]
    if term.root.place is RootLocation.ON:
        return Growth("1", True, term.degree)
    with ctx.workprec(PRECISION):
        # The numerator of a rational λ divides the highest coefficient of Q.
        highest = term.root.factor.polynomial.leading_coefficient()
        may_be_rational = (highest / term.base()).contains_integer()
        if may_be_rational and not isinstance(pole := term.pole, Algebraic):
            return Growth(str(abs(1 / mpq(pole))), True, term.degree)
        return Growth(abs(term.base()).str(7, radius=False), False, term.degree)


# Residue classes


def _stride(top: Asymptotics, bottom: Asymptotics, others: Iterable[Asymptotics]) -> int:
    """Return a k such that fewer roots compete on each residue class of n modulo k.

    Any k gives a right answer, so floats may choose it. Roots merge in a k-section if their angles
    differ by a multiple of 1/k of a turn.
    """
    with ctx.workprec(PRECISION):
        upper, lower, *inner = (
            [term.base() for term in each.contenders] for each in (top, bottom, *others)
        )
        groups = [lower, *inner]
        if upper and not abs(upper[0]) < abs(lower[0]):
            groups += [upper, [lower[0], *upper]]
        return lcm(*(_turn_order(base / group[0]) for group in groups for base in group))


def _turn_order(ratio: acb) -> int:
    """Return k if the angle seems to be a multiple of 1/k of a turn, and otherwise 1."""
    turn = float(arb.atan2(ratio.imag.mid(), ratio.real.mid())) / tau
    nearest = Fraction(turn).limit_denominator(MAX_CLASSES)
    return nearest.denominator if abs(turn - nearest) < 1e-12 else 1


def _joined(classes: list[ExactLimit]) -> ExactLimit:
    """Return the limit of a whole, which exists exactly if all its classes have the same one."""
    decided = [each for each in classes if each.behaviour is not Behaviour.UNDECIDED]
    if any(not _agree(each, decided[0]) for each in decided):
        return Limit(Behaviour.DIVERGES, Reason.CLASSES, classes=tuple(classes))
    if len(decided) < len(classes):
        return next(each for each in classes if each.behaviour is Behaviour.UNDECIDED)
    first = classes[0]
    return Limit(first.behaviour, Reason.CLASSES, first.value, first.sign, classes=tuple(classes))


def _agree(one: ExactLimit, other: ExactLimit) -> bool:
    """Tell whether both have a limit, and it is the same."""
    if one.value is not None and other.value is not None:
        return are_equal(one.value, other.value)
    return one.sign == other.sign != 0
