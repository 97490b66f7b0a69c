"""The repeated squaring as a record of the ring operations that ran, ready to be shown."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from enum import Enum
from itertools import islice
from typing import Any

from flint import ctx
from gmpy2 import mpz

from kappa_tui.engine.bounded_rings import ball_ring, residue_ring
from kappa_tui.engine.enclosures import is_affordable, ring_precision
from kappa_tui.engine.errors import LimitError
from kappa_tui.engine.exact_ring import ExactRing
from kappa_tui.engine.far import SHORT_BITS, summaries
from kappa_tui.engine.limits import Size, check_index
from kappa_tui.engine.numbers import Number, exact
from kappa_tui.engine.powering import (
    Frame,
    Move,
    Operation,
    Outcome,
    carry_out,
    frame,
    left_to_right,
    seeds,
    squares_first,
)
from kappa_tui.engine.recurrence import (
    Recurrence,
    fundamental,
    is_integral,
    is_lagged,
    is_reversible,
)
from kappa_tui.engine.residues import check_residues, residue, runs_backwards
from kappa_tui.engine.ring import Ring, delta_relation
from kappa_tui.engine.size import term_bits
from kappa_tui.engine.summary import END_MODULUS, ZERO, Summary, summarise, summarise_ball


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

    def weights(self) -> list[Number]:
        """Return the w_k in a_n = Σ w_k c_k, where c_k is the coefficient of x^k in the power."""
        if self.frame.direction > 0:
            return list(self.recurrence.alpha)
        return seeds(self.recurrence, self.recurrence.order - 1, 1)[::-1]


def plan(recurrence: Recurrence, n: int, modulus: int | None, order: Order) -> Plan:
    check_index(n)
    place = Frame(delta_relation(recurrence), recurrence.offset - n, -1)
    if modulus is not None:
        check_residues(recurrence, n, modulus)
        if not runs_backwards(recurrence, modulus):  # Then δ does not exist modulo M, but ε does.
            place = frame(recurrence, n)
    planner = squares_first if order is Order.PAPER else left_to_right
    return Plan(recurrence, n, modulus, order, place, planner(place.exponent))


@dataclass(frozen=True)
class Excerpt:
    """The nonzero terms (degree, coefficient) of a polynomial, highest first, or its two ends."""

    terms: tuple[tuple[int, Summary], ...]
    count: int
    """How many terms there are in all. Those left out are from the middle of `terms`."""


@dataclass(frozen=True)
class Step:
    operation: Operation
    source: int
    exponent: int
    """The power of 1/δ that this step reaches from the power `source`."""
    operands: tuple[Excerpt, ...]
    product: Excerpt
    excess: Excerpt
    """The part of `product` that the relation replaces, with x^N or 1/x taken out."""
    rest: Excerpt
    result: Excerpt
    top: Summary
    """The coefficient of x^(N−1) in `result`."""


@dataclass(frozen=True)
class Assembly:
    """The last step, a_n = Σ w_k c_k, as triples (k, w_k, c_k)."""

    terms: tuple[tuple[int, Summary, Summary], ...]
    count: int
    value: Summary


def exact_size(plan: Plan) -> Size:
    bits = _bits(plan, max(plan.moves, key=lambda move: abs(move.target)))
    return Size(bits, 4 * bits * plan.recurrence.order)


def _bits(plan: Plan, move: Move) -> int:
    if plan.modulus is not None:
        return plan.modulus.bit_length()
    return term_bits(fundamental(plan.recurrence), move.target * plan.frame.direction)


def _whole_ring(plan: Plan) -> tuple[Ring[Any], Callable[[Any], Number]]:
    if plan.modulus is None:
        return ExactRing(plan.frame.relation), exact
    return residue_ring(plan.frame.relation, plan.modulus), lambda value: mpz(int(value))


def exact_powers(plan: Plan) -> Iterator[tuple[int, list[Number]]]:
    """Yield each exponent that the plan reaches, with the power's coefficients, x⁰ first."""
    ring, number = _whole_ring(plan)
    for outcome in islice(carry_out(ring, plan.moves), plan.skipped, None):
        values = ring.coefficients(outcome.result, plan.recurrence.order)
        yield outcome.move.target * plan.frame.direction, [number(value) for value in values]


def read_off(plan: Plan, coefficients: Sequence[Number]) -> Number:
    """Return a_n from the coefficients of the last power."""
    value = exact(sum(w * c for w, c in zip(plan.weights(), coefficients, strict=True)))
    return value if plan.modulus is None else residue(value, plan.modulus)


def steps(plan: Plan, first: int, count: int, keep: int) -> Iterator[Step | Assembly]:
    """Yield up to `count` steps from number `first` on, with at most `keep` terms per polynomial.

    The squaring runs no further than the last step asked for.
    """
    stop = min(first + count, plan.length)
    last_move = min(stop + plan.skipped, len(plan.moves))
    for index, reader in enumerate(islice(_readers(plan, last_move), last_move), -plan.skipped):
        if index >= first:
            yield _step(plan, reader, keep)
    if stop == plan.length:
        yield _assembly(plan, reader, keep)


@dataclass(frozen=True)
class _Reader:
    """Reads the polynomials of one move, and summarises a coefficient only when it is asked for."""

    runs: list[tuple[Ring[Any], Outcome[Any]]]
    """The same move in each ring that it ran in."""
    convert: Callable[..., Summary]
    whole: Callable[[Any], Number] | None
    """Turns a coefficient into a number, if the ring holds whole coefficients."""

    def read(self, choose: Callable[[Outcome[Any]], Any], count: int) -> dict[int, tuple[Any, ...]]:
        """Return the coefficients that are not known to be zero, by degree, in each ring."""
        columns = [ring.coefficients(choose(outcome), count) for ring, outcome in self.runs]
        zeros = {k for k, value in enumerate(columns[0]) if value == 0}
        return {k: row for k, row in enumerate(zip(*columns, strict=True)) if k not in zeros}

    def excerpt(self, terms: dict[int, tuple[Any, ...]], keep: int) -> Excerpt:
        degrees = _ends(sorted(terms, reverse=True), keep)
        return Excerpt(tuple((k, self.convert(*terms[k])) for k in degrees), len(terms))

    def coefficient(self, terms: dict[int, tuple[Any, ...]], degree: int) -> Summary:
        return self.convert(*terms[degree]) if degree in terms else ZERO


def _ends(items: list[int], keep: int) -> list[int]:
    return items if len(items) <= keep else items[: keep // 2] + items[-(keep // 2) :]


def _readers(plan: Plan, count: int) -> Iterator[_Reader]:
    """Run the plan exactly while its numbers are short, and over balls and residues after that."""
    order, relation = plan.recurrence.order, plan.frame.relation
    ring, number = _whole_ring(plan)
    done = 0
    for outcome in carry_out(ring, plan.moves):
        yield _Reader([(ring, outcome)], lambda value: summarise(number(value)), number)
        done += 1
        if plan.modulus is None and _bits(plan, outcome.move) > SHORT_BITS // 2:
            break
    if done == len(plan.moves):
        return
    reach = max(abs(move.target) for move in plan.moves[:count])
    precision = ring_precision(order, reach, 192)
    if not is_affordable(order, reach, precision):
        raise LimitError(
            "these steps would take too long for such a large N; set a modulus to see them"
        )
    integer = is_reversible(plan.recurrence) or (is_integral(plan.recurrence) and plan.exponent > 0)

    def convert(ball: Any, back: Any = None) -> Summary:
        return summarise_ball(ball, None if back is None else mpz(int(back)), integer=integer)

    with ctx.workprec(precision):
        rings = [ball_ring(relation)]
        if is_reversible(plan.recurrence):
            rings.append(residue_ring(relation, END_MODULUS))
        runs = zip(*(carry_out(ring, plan.moves) for ring in rings), strict=True)
        for outcomes in islice(runs, done, None):
            yield _Reader(list(zip(rings, outcomes, strict=True)), convert, None)


def _step(plan: Plan, reader: _Reader, keep: int) -> Step:
    order, move = plan.recurrence.order, reader.runs[0][1].move
    operands = [reader.read(lambda outcome: outcome.operands[0], order)]
    if move.operation is Operation.PRODUCT:
        operands.append(reader.read(lambda outcome: outcome.operands[1], order))
    if move.operation in (Operation.SQUARE, Operation.PRODUCT):
        product = reader.read(lambda outcome: outcome.product, 2 * order - 1)
    else:
        product = {k + move.target - move.source: value for k, value in operands[0].items()}
    excess = {k - order if k > 0 else 0: c for k, c in product.items() if not 0 <= k < order}
    rest = {k: c for k, c in product.items() if 0 <= k < order}
    result = reader.read(lambda outcome: outcome.result, order)
    return Step(
        move.operation,
        move.source * plan.frame.direction,
        move.target * plan.frame.direction,
        tuple(reader.excerpt(operand, keep) for operand in operands),
        reader.excerpt(product, keep),
        reader.excerpt(excess, keep),
        reader.excerpt(rest, keep),
        reader.excerpt(result, keep),
        reader.coefficient(result, order - 1),
    )


def _assembly(plan: Plan, reader: _Reader, keep: int) -> Assembly:
    order, weights = plan.recurrence.order, plan.weights()
    result = reader.read(lambda outcome: outcome.result, order)
    # In the paper's family c_0 is κ_{n+1} and c_k is κ_{n+1+k−N}: this order lists them falling.
    degrees = [0, *range(order - 1, 0, -1)] if is_lagged(plan.recurrence) else list(range(order))
    used = [k for k in degrees if weights[k]]
    terms = tuple(
        (k, summarise(weights[k]), reader.coefficient(result, k)) for k in _ends(used, keep)
    )
    if reader.whole is None:
        (value,) = summaries(plan.recurrence, plan.n, 1)
    else:
        values = [reader.whole(result[k][0]) if k in result else mpz(0) for k in range(order)]
        value = summarise(read_off(plan, values))
    return Assembly(terms, len(used), value)
