"""Operations that depend on a sign: the sign itself, the absolute value, maximum and minimum.

They are worked out for quasi-polynomials, whose signs in the end repeat.
"""

from gmpy2 import mpq, mpz

from kappa_tui.engine.algebra.algebraic import Scalar, rational
from kappa_tui.engine.algebra.cfinite import CFiniteSequence
from kappa_tui.engine.algebra.closure import add, of_periodic, product, scale, subtract, termwise
from kappa_tui.engine.algebra.quasipolynomials import first_of_fixed_sign
from kappa_tui.engine.sequences import annihilators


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
