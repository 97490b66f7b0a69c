"""Remainders of C-finite sequences, and what is built on them: rounding, gcd, sines and cosines."""

from collections.abc import Iterator, Sequence

from gmpy2 import gcd, mpq, mpz

from kappa_tui.engine.algebra.algebraic import Algebraic, Scalar, rational, root_of_unity, whole
from kappa_tui.engine.algebra.cfinite import CFiniteSequence
from kappa_tui.engine.algebra.closure import add_constant, negate, product, subtract, termwise
from kappa_tui.engine.algebra.signs import absolute, sign
from kappa_tui.engine.basics.errors import DivisionByZeroError, FormulaLimitError, NotCFiniteError
from kappa_tui.engine.basics.limits import MAX_ORDER
from kappa_tui.engine.basics.numbers import Number, bit_size, common_denominator
from kappa_tui.engine.basics.work_budget import STEP, spend
from kappa_tui.engine.sequences import annihilators
from kappa_tui.engine.sequences.residues import residue

_HALF = mpq(1, 2)


def remainder(sequence: CFiniteSequence, modulus: Number) -> CFiniteSequence:
    """Return x mod m, which has the sign of m.

    Under a rule of order r with whole coefficients, r remainders in a row fix the next one. The
    terms have a common denominator, so there are finitely many such states, and one must recur.
    From its first visit on, the remainders are periodic. If the last coefficient is ±1, a state
    also fixes the one before it, so they are periodic at all integers.
    """
    if modulus == 0:
        raise DivisionByZeroError
    annihilator = sequence.minimal_annihilator
    if annihilator.denom() != 1:
        raise NotCFiniteError("has ever longer fractions in it")
    preperiod, period = _cycle(sequence, modulus)
    runs_backwards = sequence.valid_from is None and abs(annihilator[annihilator.degree()]) == 1
    return termwise(
        annihilators.of_period(period),
        lambda value: rational(value) % modulus,
        sequence,
        valid_from=None if runs_backwards else sequence.regular_from + preperiod,
    )


def _cycle(sequence: CFiniteSequence, modulus: Number) -> tuple[int, int]:
    """Return how many regular terms come before the cycle of remainders, and its length."""
    coefficients = annihilators.rule_coefficients(sequence.minimal_annihilator)
    weights = [(lag, weight) for lag, weight in enumerate(coefficients, 1) if weight]
    values = [rational(value) for value in sequence.regular_terms(len(coefficients))]
    denominator = common_denominator([*values, modulus])
    whole_modulus = mpz(modulus * denominator)
    # A state is r remainders in a row, scaled to integers. `state[-lag]` lies `lag` places back.
    state = tuple(mpz(value * denominator) % whole_modulus for value in values)
    visits: dict[tuple[mpz, ...], int] = {}
    while state not in visits:
        if len(visits) > MAX_ORDER:
            raise FormulaLimitError(
                f"does not repeat within {MAX_ORDER:,} terms, which is the limit on N"
            )
        spend(STEP + len(state) * (STEP // 3 + bit_size(whole_modulus)))
        visits[state] = len(visits)
        following = sum(weight * state[-lag] for lag, weight in weights) % whole_modulus
        state = (*state, following)[1:]
    # `visits` has the step at which each state first came, and this one has come round again.
    return visits[state], len(visits) - visits[state]


def has_residues(
    sequence: CFiniteSequence, rule: Sequence[Number], first: int, modulus: int
) -> bool:
    """Tell whether `residue_states` can start: each number in it has to have a residue."""
    numbers = [*rule, *(sequence.term(first + k) for k in range(len(rule)))]
    return all(
        not isinstance(number, Algebraic) and gcd(number.denominator, modulus) == 1
        for number in numbers
    )


def residue_states(
    sequence: CFiniteSequence, rule: Sequence[Number], first: int, modulus: int
) -> Iterator[tuple[mpz, ...]]:
    """Yield, for each n from `first` on, the residues of the r terms that begin at n.

    `rule` has the r coefficients of a rule that the sequence obeys from `first` on.
    """
    weights = [(lag, residue(weight, modulus)) for lag, weight in enumerate(rule, 1) if weight]
    state = tuple(residue(sequence.rational_term(first + k), modulus) for k in range(len(rule)))
    while True:
        yield state
        state = (*state[1:], sum(weight * state[-lag] for lag, weight in weights) % modulus)


def _fixed(modulus: CFiniteSequence) -> Number:
    if modulus.constant is None:
        raise NotCFiniteError("has a modulus that changes")
    return rational(modulus.constant)


def modulo(sequence: CFiniteSequence, modulus: CFiniteSequence) -> CFiniteSequence:
    """Return x mod m, for a constant sequence m."""
    return remainder(sequence, _fixed(modulus))


def truncated_remainder(sequence: CFiniteSequence, modulus: CFiniteSequence) -> CFiniteSequence:
    """Return the remainder that has the sign of x. It is sign(x) · (|x| mod |m|)."""
    return product(sign(sequence), remainder(absolute(sequence), abs(_fixed(modulus))))


def floor(sequence: CFiniteSequence) -> CFiniteSequence:
    """Round down: x − (x mod 1)."""
    return subtract(sequence, remainder(sequence, mpz(1)))


def ceiling(sequence: CFiniteSequence) -> CFiniteSequence:
    """Round up: −floor(−x)."""
    return negate(floor(negate(sequence)))


def round_half_up(sequence: CFiniteSequence) -> CFiniteSequence:
    """Round to the nearest integer, with halves going up: floor(x + 1/2)."""
    return floor(add_constant(sequence, _HALF))


def round_half_away(sequence: CFiniteSequence) -> CFiniteSequence:
    """Round to the nearest integer, with halves going away from 0: sign(x) · floor(|x| + 1/2)."""
    return product(sign(sequence), round_half_up(absolute(sequence)))


def round_half_even(sequence: CFiniteSequence) -> CFiniteSequence:
    """Round to the nearest integer, with halves going to the even neighbour.

    That is one less than with halves going up where x mod 2 is 1/2, and x mod 2 is periodic.
    """
    place = remainder(sequence, mpz(2))
    excess = termwise(place.annihilator, lambda value: mpz(value == _HALF), place)
    return subtract(round_half_up(sequence), excess)


def greatest_common_divisor(left: CFiniteSequence, right: CFiniteSequence) -> CFiniteSequence:
    """Return gcd(x, m) for a constant m. It is gcd(x mod m, m), so it has the period of x mod m."""
    sequence, fixed = (right, left) if right.constant is None else (left, right)
    if not fixed.constant:
        raise NotCFiniteError
    modulus = whole(fixed.constant)
    rest = remainder(sequence, modulus)
    return termwise(rest.annihilator, lambda value: gcd(whole(value), modulus), rest)


def cosine(half_turns: CFiniteSequence) -> CFiniteSequence:
    """Return cos(πx). It depends only on x mod 2, so it has the period of x mod 2."""

    def of_angle(angle: Number) -> Scalar:
        return (root_of_unity(mpq(angle, 2)) + root_of_unity(mpq(-angle, 2))) * _HALF

    angles = remainder(half_turns, mpz(2))
    return termwise(angles.annihilator, of_angle, angles)


def sine(half_turns: CFiniteSequence) -> CFiniteSequence:
    """Return sin(πx), which is cos(π(x − 1/2))."""
    return cosine(add_constant(half_turns, -_HALF))
