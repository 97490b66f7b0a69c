"""Operations that depend on a sign: the sign itself, the absolute value, extremes and choices.

They are worked out for quasi-polynomials, whose signs in the end repeat.
"""

from gmpy2 import mpq, mpz

from kappa_tui.engine.algebra.algebraic import Scalar, rational
from kappa_tui.engine.algebra.cfinite import CFiniteSequence, constant
from kappa_tui.engine.algebra.closure import add, of_periodic, product, scale, subtract, termwise
from kappa_tui.engine.algebra.gaps import without_fillers
from kappa_tui.engine.algebra.quasipolynomials import first_of_fixed_sign
from kappa_tui.engine.sequences import annihilators

_SIGNS_THAT_FIT = {"<": {-1}, "<=": {-1, 0}, "=": {0}, "!=": {-1, 1}, ">=": {0, 1}, ">": {1}}
"""For each comparison of x with y, the signs of x − y for which it holds."""


def _sign(value: Scalar) -> mpz:
    if value == 0:
        return mpz(0)
    return mpz(1 if rational(value) > 0 else -1)


def sign(sequence: CFiniteSequence) -> CFiniteSequence:
    """Return the sign of each term: −1, 0 or 1.

    Each residue class of a quasi-polynomial keeps its sign from some n on. From there, the signs
    have the same period as the classes.
    """
    if periodic := of_periodic(_sign, sequence):
        return periodic
    valid_from = first_of_fixed_sign(sequence)
    assert sequence.quasiperiod is not None  # Otherwise `first_of_fixed_sign` has raised.
    annihilator = annihilators.of_period(sequence.quasiperiod.period)
    return termwise(annihilator, _sign, sequence, valid_from=valid_from)


def absolute(sequence: CFiniteSequence) -> CFiniteSequence:
    """Return |x|, which is the product of x and its sign."""
    periodic = of_periodic(lambda value: abs(rational(value)), sequence)
    return periodic or product(sequence, sign(sequence))


def maximum(left: CFiniteSequence, right: CFiniteSequence) -> CFiniteSequence:
    """Return the larger term at each n, which is (x + y + |x − y|)/2."""
    distance = absolute(subtract(left, right))
    return scale(add(left, right, distance), mpq(1, 2))


def minimum(left: CFiniteSequence, right: CFiniteSequence) -> CFiniteSequence:
    """Return the smaller term at each n, which is (x + y − |x − y|)/2."""
    distance = absolute(subtract(left, right))
    return scale(subtract(add(left, right), distance), mpq(1, 2))


def comparison(left: CFiniteSequence, relation: str, right: CFiniteSequence) -> CFiniteSequence:
    """Return 1 where `left relation right` holds, and 0 elsewhere. The relation is such as "<=".

    That is a function of the sign of the difference, so it repeats as that sign does.
    """
    signs = sign(subtract(left, right))
    truth = of_periodic(lambda value: mpz(value in _SIGNS_THAT_FIT[relation]), signs)
    assert truth is not None
    return truth


def choice(
    truth: CFiniteSequence, value: CFiniteSequence, other: CFiniteSequence
) -> CFiniteSequence:
    """Return `value` where `truth` is 1, and `other` where it is 0.

    Where both are defined, this is truth·value + (1 − truth)·other, and obeys the rule of that sum.
    Before that, only the one that is chosen has to be defined, as in "1 if n = 0, else 0^(n−1)".
    """
    value, other = without_fillers(value), without_fillers(other)
    falsity = subtract(constant(mpz(1), truth.start), truth)
    mixture = add(product(truth, value), product(falsity, other))
    return CFiniteSequence(
        mixture.annihilator,
        lambda n: (value if truth.term(n) else other).term(n),
        start=truth.start,
        valid_from=mixture.valid_from,
        divisors=truth.divisors,
    )
