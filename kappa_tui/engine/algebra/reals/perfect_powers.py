"""The root of a sequence that is a perfect power, as 5Fₙ² + 4(−1)ⁿ is the square of Lₙ."""

from collections.abc import Sequence

from flint import fmpq_mat
from gmpy2 import iroot, mpq

from kappa_tui.engine.algebra.algebraic import Algebraic, Scalar, raised, size_of
from kappa_tui.engine.algebra.cfinite import CFiniteSequence, from_recurrence
from kappa_tui.engine.algebra.closure import subtract, termwise
from kappa_tui.engine.algebra.powers import natural_power
from kappa_tui.engine.algebra.reals.certificates import RootCertificate
from kappa_tui.engine.algebra.reals.eventual_signs import EventualSigns
from kappa_tui.engine.basics.errors import NotCFiniteError
from kappa_tui.engine.basics.numbers import Number, exact, from_flint, to_flint
from kappa_tui.engine.basics.work_budget import STEP, spend
from kappa_tui.engine.sequences import annihilators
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
    first = sequence.regular_from
    candidate = _candidate(sequence, degree)
    if subtract(natural_power(candidate, degree), sequence).minimal_annihilator.degree():
        raise NotCFiniteError
    signs = EventualSigns(candidate).certificate
    if any(each.sign < 0 for each in signs.classes):
        raise NotCFiniteError
    annihilator = candidate.minimal_annihilator
    certificate = RootCertificate(
        degree,
        annihilators.rule_coefficients(annihilator),
        tuple(candidate.rational_term(first + k) for k in range(annihilator.degree())),
        first,
        signs,
    )
    roots = termwise(
        annihilator, lambda value: raised(value, mpq(1, degree)), sequence, valid_from=signs.since
    )
    return roots, certificate


def _candidate(sequence: CFiniteSequence, degree: int) -> CFiniteSequence:
    """Return the sequence of the shortest rule that fits the roots of some terms."""
    order = min(2 * sequence.minimal_annihilator.degree() + 1, _MAX_ROOT_ORDER)
    offset = sequence.regular_from + _SKIPPED_TERMS
    values = [_rational_root(sequence.term(offset + k), degree) for k in range(2 * order + 1)]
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
