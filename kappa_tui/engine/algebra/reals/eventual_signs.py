"""The signs that a real C-finite sequence keeps in the end, with an index from which it does.

Suppose that one root λ is positive, and larger in modulus than all the others. Its highest monomial
c·x^e·λ^x is the dominant term. Any other monomial over that one has the modulus b·x^j·r^x, where
r < 1, or else r = 1 and j < 0. From some x on these all fall, and add up to less than 1. From there
each term of the sequence has the sign of c.

If the largest roots are negative, or have other arguments that are fractions of a turn, the
sequence is split into residue classes, on which they are positive. On a class some roots may
cancel, or even all.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction
from math import lcm

from flint import arb, ctx
from gmpy2 import mpz

from kappa_tui.engine.algebra.cfinite import CFiniteSequence
from kappa_tui.engine.algebra.closure import termwise
from kappa_tui.engine.algebra.reals import bounds
from kappa_tui.engine.algebra.reals.certificates import ClassSign, DominantTerm, SignCertificate
from kappa_tui.engine.algebra.reals.expansions import Expansion, RootPart, expansion, origin_of
from kappa_tui.engine.algebra.reals.numbers import real_sign
from kappa_tui.engine.basics.errors import FormulaError, FormulaLimitError
from kappa_tui.engine.basics.work_budget import STEP, spend
from kappa_tui.engine.sequences import annihilators

MAX_CLASSES = 360
"""The most residue classes into which a sequence is split."""
_PRECISIONS = (256, 2048)
_SHOWN_DIGITS = 7


class NoDominantRootError(FormulaError):
    """A sequence whose sign no single root decides, on any residue classes."""

    def __str__(self) -> str:
        return (
            "has complex roots among its largest, so no one term dominates, "
            "and no index is known from which its signs repeat"
        )


@dataclass(frozen=True)
class _Class:
    """The expansion of a residue class, and the part of its dominant root unless the class is 0."""

    expansion: Expansion
    dominant: RootPart | None

    def relative_monomials(self) -> Iterator[tuple[arb, int, arb | None, bool]]:
        """Yield (b, j, r) for each other monomial over the dominant one, and whether b is signed.

        None stands for r = 1. A b that is not signed is a bound on the modulus.
        """
        assert self.dominant is not None
        for part in self.expansion.parts:
            ratio = None if part is self.dominant else part.base / self.dominant.base
            for power, coefficient in enumerate(part.coefficients):
                degree = power - self.dominant.degree
                if ratio is not None or degree:
                    size = coefficient / self.dominant.coefficients[-1]
                    yield size, degree, ratio, part.is_positive


class EventualSigns:
    """The signs of a real sequence from `regular_from` on. At a gap, those of its fillers.

    >>> from kappa_tui.engine import Recurrence
    >>> from kappa_tui.engine.algebra.cfinite import from_recurrence
    >>> signs = EventualSigns(from_recurrence(Recurrence([1, 1], [5, -4]))).certificate
    >>> signs.classes[0].sign, signs.since  # 5, -4, 1, -3, -2, -5, …
    (-1, 3)
    """

    def __init__(self, sequence: CFiniteSequence) -> None:
        self._first = sequence.regular_from
        self._origin = origin_of(sequence)
        self._classes = _split(sequence)
        self.certificate = SignCertificate(tuple(map(self._sign, self._classes)), self._origin)

    def _sign(self, section: _Class) -> ClassSign:
        if (dominant := section.dominant) is None:
            return ClassSign(0, self._first)
        with ctx.workprec(section.expansion.bits):
            rest = bounds.bound(monomial[:3] for monomial in section.relative_monomials())
        lowest = max(self._first - self._origin, 1 if dominant.degree else 0)
        since = self._origin + bounds.first_below(rest, Decimal(1), lowest)
        coefficient = dominant.coefficients[-1]
        base = None if dominant.is_one else bounds.approximate(dominant.base, _SHOWN_DIGITS)
        shown = DominantTerm(bounds.approximate(coefficient, _SHOWN_DIGITS), dominant.degree, base)
        return ClassSign(1 if coefficient > 0 else -1, since, shown, rest)

    def between(self, first: int, last: int | None) -> int | None:
        """Return the sign that the class of `first` has from there to `last`, if one is certain.

        Before the dominant term takes over, each x^j and each r^x still lies between its values at
        the two ends. That encloses the whole sum, for the whole stretch at once.
        """
        residue = first % len(self._classes)
        eventual, section = self.certificate.classes[residue], self._classes[residue]
        if first >= eventual.since:
            return eventual.sign
        if last is None or first < self._first or first <= self._origin:
            return None
        ends = first - self._origin, last - self._origin
        with ctx.workprec(section.expansion.bits):
            low = high = arb(1)
            for size, degree, ratio, is_signed in section.relative_monomials():
                spend(10 * STEP)
                powers = sorted(ends, reverse=degree < 0)
                least, most = (size * arb(x) ** degree for x in powers)
                if ratio is not None:
                    least, most = least * ratio ** ends[1], most * ratio ** ends[0]
                if not is_signed:
                    least = -most
                low += min(least.lower(), most.lower())
                high += max(least.upper(), most.upper())
        if low > 0:
            return eventual.sign
        return -eventual.sign if high < 0 else None


def _split(sequence: CFiniteSequence) -> list[_Class]:
    """Return residue classes, from the residue 0 on, each of which is 0 or has a dominant root."""
    period = 1 if sequence.quasiperiod is None else sequence.quasiperiod.period
    classes: list[_Class] = []
    while len(classes) < period:
        if period > MAX_CLASSES:
            raise FormulaLimitError(f"needs more than {MAX_CLASSES} residue classes for its signs")
        first = sequence.regular_from + (len(classes) - sequence.regular_from) % period
        outcome = _class_or_stride(sequence, first, period)
        if isinstance(outcome, _Class):
            classes.append(outcome)
        else:
            period, classes = period * outcome, []
    return classes


def _class_or_stride(sequence: CFiniteSequence, first: int, period: int) -> _Class | int:
    """Return a class with its dominant root, or else the number of classes to split it into.

    Any split is sound, so that number need only be a good guess.
    """
    for bits in _PRECISIONS:
        expanded = expansion(sequence, first, period, bits)
        if not expanded.parts:
            return _Class(expanded, None)
        with ctx.workprec(expanded.bits):
            top = max(expanded.parts, key=lambda part: part.base.mid())
            rivals = [part for part in expanded.parts if not part.base / top.base < 1]
            if len(rivals) == 1 and top.is_positive:  # That one is `top` itself.
                return _Class(expanded, top)
            orders = [_order_of_rotation(part.turns) for part in rivals]
        if (stride := lcm(*orders)) > 1:
            return stride
        if not any(orders):
            break
    raise NoDominantRootError


def _order_of_rotation(turns: arb) -> int:
    """Return the denominator of an angle that seems to be a simple fraction of a turn, or 0."""
    fraction = Fraction(float(turns)).limit_denominator(MAX_CLASSES)
    fits = (turns * fraction.denominator).contains(fraction.numerator)
    return fraction.denominator if fits else 0


def sign(sequence: CFiniteSequence, certificate: SignCertificate) -> CFiniteSequence:
    """Return the sign of each term. By the certificate, those signs are periodic in the end."""
    return termwise(
        annihilators.of_period(certificate.period),
        lambda value: mpz(real_sign(value)),
        sequence,
        valid_from=certificate.since,
    )
