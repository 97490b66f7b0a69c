"""The way to one term by repeated squaring: which powers, in which ring, and how to read it off."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from enum import Enum
from itertools import islice
from operator import mul
from typing import Any

from gmpy2 import mpz

from kappa_tui.engine.basics.limits import Size, check_index
from kappa_tui.engine.basics.numbers import Number, exact
from kappa_tui.engine.questions.products import (
    check_defined,
    multiplied_out,
    powers_of,
    product_size,
)
from kappa_tui.engine.sequences.recurrence import (
    Recurrence,
    fundamental,
)
from kappa_tui.engine.sequences.relations import Ring, delta_relation
from kappa_tui.engine.sequences.residues import check_residues, residue, runs_backwards
from kappa_tui.engine.sequences.size import term_bits
from kappa_tui.engine.squaring.bounded_rings import residue_ring
from kappa_tui.engine.squaring.exact_ring import ExactRing
from kappa_tui.engine.squaring.powering import (
    Frame,
    Move,
    carry_out,
    frame,
    left_to_right,
    squares_first,
)


class Order(Enum):
    PAPER = "paper"
    LEFT_TO_RIGHT = "left-to-right"


@dataclass(frozen=True)
class Plan:
    """The steps that lead to one term. It is cheap at any index: nothing is multiplied yet."""

    recurrence: Recurrence
    n: int
    modulus: int | None
    order: Order
    frame: Frame
    moves: list[Move]

    @property
    def exponent(self) -> int:
        """The power of 1/δ that holds the term."""
        return self.n - self.recurrence.offset

    @property
    def skipped(self) -> int:
        """The first move only writes down the base. It counts as a step if there is no other."""
        return min(1, len(self.moves) - 1)

    @property
    def length(self) -> int:
        """The number of steps, with the last one, which assembles a_n."""
        return len(self.moves) - self.skipped + 1

    @property
    def ring_modulus(self) -> int | None:
        """Under a product rule the ring holds exponents, to which the modulus does not apply."""
        return None if self.recurrence.product else self.modulus


def plan(recurrence: Recurrence, n: int, modulus: int | None, order: Order) -> Plan:
    check_index(n)
    place = Frame(delta_relation(recurrence), recurrence.offset - n, -1)
    if recurrence.product:
        check_defined(recurrence, n)
    elif modulus is not None:
        check_residues(recurrence, n, modulus)
        if not runs_backwards(recurrence, modulus):  # Then δ does not exist modulo M, but ε does.
            place = frame(recurrence, n)
    planner = squares_first if order is Order.PAPER else left_to_right
    return Plan(recurrence, n, modulus, order, place, planner(place.exponent))


def exact_size(plan: Plan) -> Size:
    bits = move_bits(plan, max(plan.moves, key=lambda move: abs(move.target)))
    if plan.recurrence.product and plan.modulus is None:
        bits = max(bits, product_size(plan.recurrence, plan.n).bits)
    return Size(bits, 4 * bits * plan.recurrence.order)


def move_bits(plan: Plan, move: Move) -> int:
    if plan.ring_modulus is not None:
        return plan.ring_modulus.bit_length()
    return term_bits(fundamental(plan.recurrence), move.target * plan.frame.direction)


def whole_ring(plan: Plan) -> tuple[Ring[Any], Callable[[Any], Number]]:
    if plan.ring_modulus is None:
        return ExactRing(plan.frame.relation), exact
    return residue_ring(plan.frame.relation, plan.ring_modulus), lambda value: mpz(int(value))


def exact_powers(plan: Plan) -> Iterator[tuple[int, list[Number]]]:
    """Yield each exponent that the plan reaches, with the power's coefficients, x⁰ first."""
    ring, number = whole_ring(plan)
    for outcome in islice(carry_out(ring, plan.moves), plan.skipped, None):
        values = ring.coefficients(outcome.result, plan.recurrence.order)
        yield outcome.move.target * plan.frame.direction, [number(value) for value in values]


def _dot(plan: Plan, sequence: Recurrence, coefficients: Sequence[Number]) -> Number:
    return exact(sum(map(mul, plan.frame.weights(sequence, 0, sequence.order), coefficients)))


def exponents_from(plan: Plan, coefficients: Sequence[Number]) -> list[mpz]:
    return [_dot(plan, power.exponents, coefficients) for power in powers_of(plan.recurrence)]


def read_off(plan: Plan, coefficients: Sequence[Number]) -> Number:
    """Return a_n from the coefficients of the last power."""
    if plan.recurrence.product:
        return multiplied_out(plan.recurrence, exponents_from(plan, coefficients), plan.modulus)
    value = _dot(plan, plan.recurrence, coefficients)
    return value if plan.modulus is None else residue(value, plan.modulus)
