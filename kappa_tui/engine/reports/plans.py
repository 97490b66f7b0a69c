"""The way to one term by repeated squaring: which powers, in which ring, and how to read it off.

A move is one operation in the ring (see `squaring.powering`), and a step is what the user is shown:
a move, or the final assembly of a_n. The letter x stands for whichever of δ and 1/δ generates the
ring.

The notation and "the paper" are introduced in `sequences/__init__.py`.
"""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import islice
from operator import mul
from typing import Any

from gmpy2 import mpz

from kappa_tui.engine.basics.limits import Size, check_index
from kappa_tui.engine.basics.numbers import Number, exact
from kappa_tui.engine.questions.kinds import kind_of
from kappa_tui.engine.sequences.recurrence import Recurrence, fundamental, lags
from kappa_tui.engine.sequences.relations import Ring, delta_relation
from kappa_tui.engine.sequences.residues import runs_backwards
from kappa_tui.engine.sequences.size import term_bits
from kappa_tui.engine.sequences.starts import governing, head_of
from kappa_tui.engine.squaring.bounded_rings import residue_ring
from kappa_tui.engine.squaring.exact_ring import ExactRing
from kappa_tui.engine.squaring.powering import (
    Frame,
    Operation,
    PoweringOrder,
    PowerMove,
    carry_out,
    frame,
    left_to_right,
    squares_first,
)


@dataclass(frozen=True)
class Plan:
    """The steps that lead to one term. It is cheap at any index: nothing is multiplied yet."""

    recurrence: Recurrence
    n: int
    modulus: int | None
    order: PoweringOrder
    """The order in which the power is built up. The rule's order N is `recurrence.order`."""
    frame: Frame
    moves: list[PowerMove]
    takeover: int | None = None
    """If a_n is a first term that the rule does not give, the n at which the rule starts."""
    has_irregular_start: bool = False
    """Whether the terms before the offset may differ from those of the rule run backwards."""

    @property
    def exponent(self) -> int:
        """The power of 1/δ that holds the term."""
        return self.n - self.recurrence.offset

    @property
    def skipped(self) -> int:
        """How many moves are not shown as steps: the first, unless there is no other.

        That move only writes down the base.
        """
        return min(1, len(self.moves) - 1)

    @property
    def length(self) -> int:
        """The number of steps, with the last one, which assembles a_n."""
        return len(self.moves) - self.skipped + 1

    @property
    def ring_modulus(self) -> int | None:
        """The modulus of the ring's coefficients. The exponents of a product rule have none."""
        return kind_of(self.recurrence).part_modulus(self.modulus)

    @cached_property
    def summands(self) -> list[int]:
        """The numbers that add up to |exponent|, in the order in which the moves take them in.

        They are powers of two, or one power of two and a −1 for each step back from it.
        """
        size = abs(self.exponent)
        top = abs(self.reach())
        if self.order is PoweringOrder.PAPER and top > size:
            return [top, *[-1] * (top - size)]
        return [1 << k for k in reversed(range(size.bit_length())) if size >> k & 1]

    def used(self, index: int) -> int:
        """Return how many of `summands` the steps up to number `index` have taken in."""
        if index < 0:
            return 0
        moves = self.moves[: index + self.skipped + 1]
        # Squarings reach the first summand, and each product or shift brings in one more.
        later = [move for move in moves if move.operation in (Operation.PRODUCT, Operation.SHIFT)]
        has_top = any(abs(move.target) >= max(self.summands, default=0) for move in moves)
        if has_top or self.order is PoweringOrder.LEFT_TO_RIGHT:
            return len(later) + 1
        return len(later)

    def kappas_in(self, degree: int, exponent: int) -> list[tuple[Number, int]]:
        """Return the pairs (w, j) for which a coefficient of a power is Σ w·κ_j.

        `exponent` counts steps of the rule. In the paper's family there is one pair, with w = 1.
        """
        weighted_lags, order = lags(self.recurrence), self.recurrence.order
        if self.frame.direction < 0:
            later = [
                (weight, exponent + 1 + degree - u) for u, weight in weighted_lags if u > degree
            ]
            return later if degree else [(mpz(1), exponent + 1)]
        earlier = [(w, exponent + 1 - degree - u) for u, w in weighted_lags if u >= order - degree]
        return earlier if degree < order - 1 else [(mpz(1), exponent + 2 - order)]

    def reach(self, count: int | None = None) -> int:
        """Return the furthest exponent of x among the first `count` moves."""
        return max((move.target for move in self.moves[:count]), key=abs)


def plan(recurrence: Recurrence, n: int, modulus: int | None, order: PoweringOrder) -> Plan:
    """Plan the steps to a_n, in powers of δ as the paper has them, or raise if a_n is undefined."""
    check_index(n)
    regular = governing(recurrence, n)
    kind = kind_of(regular)
    kind.check(n, modulus)
    ring_modulus = kind.part_modulus(modulus)
    if ring_modulus and not runs_backwards(regular, ring_modulus):
        term_frame = frame(regular, n)  # Where δ does not exist modulo M, ε does.
    else:
        term_frame = Frame(delta_relation(regular), regular.offset - n, -1)
    exponent = term_frame.exponent
    if term_frame.direction > 0 and any(move.target > exponent for move in squares_first(exponent)):
        order = PoweringOrder.LEFT_TO_RIGHT  # The paper's order would step back, which takes δ.
    planner = squares_first if order is PoweringOrder.PAPER else left_to_right
    is_irregular = bool(head_of(recurrence))
    takeover = recurrence.offset if n < recurrence.offset and is_irregular else None
    return Plan(regular, n, modulus, order, term_frame, planner(exponent), takeover, is_irregular)


def exact_size(plan: Plan) -> Size:
    """Estimate the longest number, and the memory, for carrying out the plan exactly."""
    sizes = kind_of(plan.recurrence).assembly(plan.n, plan.modulus)
    bits = max([power_bits(plan, plan.reach()), *(size.bits for size in sizes)])
    # In bytes, so this allows for 32 copies of the N coefficients of a power.
    return Size(bits, 4 * bits * plan.recurrence.order)


def power_bits(plan: Plan, exponent: int) -> int:
    """Estimate the bits of a coefficient of x^exponent in the plan's ring."""
    if plan.ring_modulus is not None:
        return plan.ring_modulus.bit_length()
    return term_bits(fundamental(plan.recurrence), exponent * plan.frame.direction)


def coefficient_ring(plan: Plan) -> tuple[Ring[Any], Callable[[Any], Number]]:
    """Return the plan's ring, exact or modulo M, and a function from coefficients to numbers."""
    if plan.ring_modulus is None:
        return ExactRing(plan.frame.relation), exact
    return residue_ring(plan.frame.relation, plan.ring_modulus), lambda value: mpz(int(value))


def exact_powers(plan: Plan) -> Iterator[tuple[int, list[Number]]]:
    """Yield each exponent that the plan reaches, with the power's coefficients, x⁰ first."""
    ring, number = coefficient_ring(plan)
    for outcome in islice(carry_out(ring, plan.moves), plan.skipped, None):
        values = ring.coefficients(outcome.result, plan.recurrence.order)
        yield outcome.move.target * plan.frame.direction, [number(value) for value in values]


def parts_from(plan: Plan, coefficients: Sequence[Number]) -> list[Number]:
    """Return term n of each C-finite part, as Σ w_k c_k over the coefficients of the last power.

    The parts are the sequence itself or, under a product rule, the exponents of its bases.
    """
    parts = kind_of(plan.recurrence).parts().values()
    weights = (plan.frame.weights(part, 0, part.order) for part in parts)
    return [exact(sum(map(mul, part_weights, coefficients))) for part_weights in weights]


def read_off(plan: Plan, coefficients: Sequence[Number]) -> Number:
    """Return a_n, or its residue, from the coefficients of the last power."""
    return kind_of(plan.recurrence).assemble(parts_from(plan, coefficients), plan.modulus)
