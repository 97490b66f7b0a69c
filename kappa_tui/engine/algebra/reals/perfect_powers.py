"""The root of a sequence that is a power, as 5Fₙ² + 4(−1)ⁿ is Lₙ², or that is near a square."""

from collections.abc import Callable, Sequence

from flint import fmpq_mat
from gmpy2 import iroot, isqrt, mpq, mpz

from kappa_tui.engine.algebra.algebraic import Algebraic, Scalar, raised, rational, size_of
from kappa_tui.engine.algebra.cfinite import CFiniteSequence, from_recurrence
from kappa_tui.engine.algebra.closure import add_constant, subtract, termwise
from kappa_tui.engine.algebra.powers import natural_power
from kappa_tui.engine.algebra.reals.certificates import RootCertificate, RoundedRootCertificate
from kappa_tui.engine.algebra.reals.eventual_signs import EventualSigns
from kappa_tui.engine.algebra.reals.rounding import described
from kappa_tui.engine.basics.errors import FormulaError, NotCFiniteError
from kappa_tui.engine.basics.numbers import Number, exact, from_flint, to_flint
from kappa_tui.engine.basics.work_budget import STEP, spend
from kappa_tui.engine.sequences.recurrence import Recurrence

_MAX_ROOT_ORDER = 40
_SKIPPED_TERMS = 32
"""The first terms of a root may have the wrong sign for its rule, so these are not fitted."""


def principal_root(
    sequence: CFiniteSequence, degree: int
) -> tuple[CFiniteSequence, RootCertificate]:
    """Return the root of each term, and the reason why those obey a linear rule in the end.

    If z is C-finite, z^degree is the sequence, and z is not negative from some index on, then from
    there z is the root. A candidate for z is fitted to some terms. How it was found does not
    matter, since both conditions are then proved.
    """
    candidate = _candidate(sequence, lambda value: _rational_root(value, degree))
    if subtract(natural_power(candidate, degree), sequence).minimal_annihilator.degree():
        raise NotCFiniteError
    signs = EventualSigns(candidate).certificate
    if any(each.sign < 0 for each in signs.classes):
        raise NotCFiniteError
    annihilator = candidate.minimal_annihilator
    roots = termwise(
        annihilator, lambda value: raised(value, mpq(1, degree)), sequence, valid_from=signs.since
    )
    return roots, RootCertificate(degree, described(candidate), signs)


def rounded_square_root(
    sequence: CFiniteSequence, offset: Number
) -> tuple[CFiniteSequence, RoundedRootCertificate]:
    """Return floor(√y + offset) for the terms y, and why that obeys a linear rule in the end.

    The offset is 0 or 1/2. A whole z is that value if s = z − offset is not negative, and
    s² ≤ y < (s + 1)². A candidate for z is fitted, and dominant terms prove those three signs.
    """

    def rounded(value: Scalar) -> Number:
        if (number := rational(value)) < 0:
            raise FormulaError("has a value that is not real")
        spend(STEP + 4 * size_of(number))
        twice_root = isqrt(4 * number.numerator // number.denominator)  # This is floor(2√y).
        return (twice_root + mpz(2 * offset)) // 2

    candidate = _candidate(sequence, rounded)
    whole = described(candidate)
    low = add_constant(candidate, -offset)
    above_low = subtract(sequence, natural_power(low, 2))
    below_high = subtract(natural_power(add_constant(low, mpz(1)), 2), sequence)
    signs = tuple(EventualSigns(each).certificate for each in (low, above_low, below_high))
    least = [min(section.sign for section in each.classes) for each in signs]
    is_whole = all(number.denominator == 1 for number in (*whole.rule, *whole.first_values))
    if not is_whole or min(least) < 0 or least[-1] == 0:
        raise NotCFiniteError
    since = max(each.since for each in signs)
    roots = termwise(candidate.minimal_annihilator, rounded, sequence, valid_from=since)
    return roots, RoundedRootCertificate(offset, whole, signs)


def _candidate(sequence: CFiniteSequence, root_of: Callable[[Scalar], Number]) -> CFiniteSequence:
    """Return the sequence of the shortest rule that fits the roots of some terms."""
    order = min(2 * sequence.minimal_annihilator.degree() + 1, _MAX_ROOT_ORDER)
    offset = sequence.regular_from + _SKIPPED_TERMS
    values = [root_of(sequence.term(offset + k)) for k in range(2 * order + 1)]
    rule = _fitted_rule(values, order)
    fitted = from_recurrence(Recurrence(rule, values[: len(rule)], offset))
    first = sequence.regular_from
    return CFiniteSequence(fitted.annihilator, fitted.term, start=first, valid_from=first)


def _rational_root(value: Scalar, degree: int) -> Number:
    if isinstance(value, Algebraic) or value < 0:
        raise NotCFiniteError
    spend(STEP + 4 * size_of(value))
    root = exact(mpq(iroot(value.numerator, degree)[0], iroot(value.denominator, degree)[0]))
    if root**degree != value:
        raise NotCFiniteError
    return root


def _fitted_rule(values: Sequence[Number], order: int) -> list[Number]:
    """Return the rule from the first column of a Hankel matrix that depends on those before it."""
    spend(order**3 * size_of(values[-1]) // 8)
    rows = [list(map(to_flint, values[k : k + order + 1])) for k in range(order + 1)]
    echelon, rank = fmpq_mat(rows).rref()
    if not 0 < rank <= order or echelon[0, rank] == 0:
        raise NotCFiniteError
    return [from_flint(echelon[k, rank]) for k in reversed(range(rank))]
