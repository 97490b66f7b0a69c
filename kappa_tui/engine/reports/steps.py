"""The repeated squaring as a record of the ring operations that ran, ready to be shown.

The steps follow a Plan. They run in exact numbers while those are short. After that, the same moves
run over balls and over residues, which give each coefficient's leading and trailing digits. As in
`powering`, x is whichever of δ and 1/δ generates the ring.

The notation and "the paper" are introduced in `sequences/__init__.py`.
"""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from itertools import islice
from typing import Any

from flint import ctx
from gmpy2 import mpz

from kappa_tui.engine.arithmetic.ball_summary import summarise_ball
from kappa_tui.engine.arithmetic.summary import END_MODULUS, ZERO, Summary, summarise
from kappa_tui.engine.basics.errors import LimitError
from kappa_tui.engine.basics.limits import Limits
from kappa_tui.engine.basics.numbers import Number, exact
from kappa_tui.engine.methods.enclosures import is_affordable, ring_precision
from kappa_tui.engine.methods.far_terms import SHORT_BITS
from kappa_tui.engine.questions.kinds import kind_of
from kappa_tui.engine.questions.routes import Route
from kappa_tui.engine.reports.plans import (
    Plan,
    coefficient_ring,
    parts_from,
    plan,
    power_bits,
    read_off,
)
from kappa_tui.engine.sequences.generating import numerator
from kappa_tui.engine.sequences.recurrence import (
    Recurrence,
    fundamental,
    is_integral,
    is_lagged,
    is_reversible,
)
from kappa_tui.engine.sequences.relations import Ring
from kappa_tui.engine.sequences.residues import residue
from kappa_tui.engine.squaring.bounded_rings import ball_ring, residue_ring
from kappa_tui.engine.squaring.powering import (
    MoveResult,
    Operation,
    PoweringOrder,
    carry_out,
    seeds,
)

SHOWN_ORDER = 8
"""Up to this N, a table has a row or a column for every coefficient."""
KEPT_TERMS = 16
"""The most terms of a polynomial that the app is given."""
_OPENED_ORDER = 200
"""The highest N for which the first few powers are listed."""


@dataclass(frozen=True)
class Excerpt:
    """A polynomial's nonzero terms (degree, coefficient), highest first, or its first and last."""

    terms: tuple[tuple[int, Summary], ...]
    count: int
    """How many terms there are in all. Those left out are from the middle of `terms`."""


@dataclass(frozen=True)
class Step:
    """One move of a Plan, with the polynomials that it read and computed."""

    operation: Operation
    source: int
    exponent: int
    """The power of 1/δ that this step reaches from the power `source`."""
    operands: tuple[Excerpt, ...]
    product: Excerpt
    """The result before the relation is applied."""
    excess: Excerpt
    """The part of `product` that the relation replaces, with x^N or 1/x taken out."""
    rest: Excerpt
    """The part of `product` that needs no replacing."""
    result: Excerpt
    top: Summary
    """The coefficient of x^(N−1) in `result`."""


@dataclass(frozen=True)
class Opening:
    """The first few powers, one multiplication apart. It is step 0, and comes before the plan's."""

    degrees: tuple[int, ...]
    """The degrees that are shown, highest first. For a large N, only the first and last two."""
    rows: tuple[tuple[int, tuple[Summary, ...]], ...]
    """Each exponent, with its coefficients of those degrees."""
    terms: tuple[Summary, ...]
    """The first N + 2 terms, to try δ on. None are given for a large N, a modulus or a product."""


@dataclass(frozen=True)
class Assembly:
    """The last step, which applies the last power Σ c_k x^k to the first initial value.

    That gives a_n = Σ c_k w_k, where the weight w_k is the term that x^k leads to. For δ, it lies k
    places before the start. Sorted by κ, the same sum is Σ P_ℓ κ_{m+1−ℓ}, where m is the exponent.
    """

    terms: tuple[tuple[int, Summary, Summary], ...]
    """The triples (ℓ, P_ℓ, κ_{m+1−ℓ}) with P_ℓ ≠ 0, or the first and last few of many."""
    count: int
    """How many such triples there are in all."""
    value: Summary
    power: Excerpt
    weights: tuple[tuple[int, Summary], ...]
    """The pairs (k, w_k): all up to SHOWN_ORDER, and beyond it those that `power` needs.

    A product rule has none, since each of its exponents has weights of its own.
    """


def opening(plan: Plan) -> Opening:
    """Return the first few powers of 1/δ. There are no rows if they would be too large."""
    order = plan.recurrence.order
    degrees = tuple(
        _first_and_last(list(reversed(range(order))), SHOWN_ORDER if order <= SHOWN_ORDER else 4)
    )
    terms: tuple[Summary, ...] = ()
    if order <= SHOWN_ORDER and plan.modulus is None and kind_of(plan.recurrence).is_c_finite:
        terms = tuple(map(summarise, seeds(plan.recurrence, 0, order + 2)))
    if order > _OPENED_ORDER or power_bits(plan, plan.frame.direction * (order + 3)) > SHORT_BITS:
        return Opening(degrees, (), terms)
    ring, number = coefficient_ring(plan)
    element, rows = ring.element([mpz(1)]), []
    # Go a few powers past N, so that the relation is seen at work. The last 12 are shown.
    for exponent in range(max(order + 4, 6)):
        values = ring.coefficients(element, order)
        rows.append((exponent, tuple(summarise(number(values[k])) for k in degrees)))
        element = ring.shift(element, plan.frame.direction)
    return Opening(degrees, tuple(rows[-12:]), terms)


def step_page(
    recurrence: Recurrence, n: int, modulus: int | None, order: PoweringOrder, indices: range
) -> list[Opening | Step | Assembly]:
    """Return the steps for a_n that have these `indices`. The Opening has the index −1."""
    planned, first = plan(recurrence, n, modulus, order), max(indices.start, 0)
    start = [opening(planned)] if indices.start < 0 else []
    if indices.stop <= first:
        return [*start]
    return [*start, *steps(planned, first, indices.stop - first, keep=KEPT_TERMS)]


def steps(plan: Plan, first: int, count: int, keep: int) -> Iterator[Step | Assembly]:
    """Yield up to `count` steps from number `first` on, with at most `keep` terms per polynomial.

    The squaring runs no further than the last step asked for.
    """
    stop = min(first + count, plan.length)
    last_move = min(stop + plan.skipped, len(plan.moves))
    if plan.ring_modulus is None and power_bits(plan, plan.reach(last_move)) > SHORT_BITS // 2:
        _precision(plan, last_move)  # Any refusal comes before the first step.
    for index, reader in enumerate(islice(_readers(plan, last_move), last_move), -plan.skipped):
        if index >= first:
            yield _step(plan, reader, keep)
    if stop == plan.length:
        yield _assembly(plan, reader, keep)


@dataclass(frozen=True)
class _Reader:
    """Reads the polynomials of one move, and summarises a coefficient only when it is asked for."""

    runs: list[tuple[Ring[Any], MoveResult[Any]]]
    """The same move in each ring that it ran in."""
    convert: Callable[..., Summary]
    """Summarises a coefficient, given its value in each of the rings."""
    to_number: Callable[[Any], Number] | None
    """Turns a coefficient into a number. It is None once the moves run over balls."""

    def read(
        self, choose: Callable[[MoveResult[Any]], Any], count: int
    ) -> dict[int, tuple[Any, ...]]:
        """Return the coefficients that are not known to be zero, by degree, in each ring."""
        columns = [ring.coefficients(choose(outcome), count) for ring, outcome in self.runs]
        zeros = {k for k, value in enumerate(columns[0]) if value == 0}
        return {k: row for k, row in enumerate(zip(*columns, strict=True)) if k not in zeros}

    def excerpt(self, terms: dict[int, tuple[Any, ...]], keep: int) -> Excerpt:
        """Summarise at most `keep` of the terms that `read` returned."""
        degrees = _first_and_last(sorted(terms, reverse=True), keep)
        return Excerpt(tuple((k, self.convert(*terms[k])) for k in degrees), len(terms))

    def coefficient(self, terms: dict[int, tuple[Any, ...]], degree: int) -> Summary:
        """Summarise the coefficient of x^degree among the terms that `read` returned."""
        return self.convert(*terms[degree]) if degree in terms else ZERO


def _first_and_last(items: list[int], keep: int) -> list[int]:
    """Return all the items or, if there are more than `keep`, the first and the last few."""
    return items if len(items) <= keep else items[: keep // 2] + items[-(keep // 2) :]


def _precision(plan: Plan, count: int) -> int:
    """Return the bits that balls need for the first `count` moves, or raise if that is too many."""
    reach = plan.reach(count)
    precision = ring_precision(plan.recurrence, reach, 192)
    if not is_affordable(plan.recurrence.order, reach, precision):
        raise LimitError("these steps would take many minutes; a modulus makes them quicker")
    return precision


def _readers(plan: Plan, count: int) -> Iterator[_Reader]:
    """Run the plan exactly while its numbers are short, and over balls and residues after that.

    The switch comes at half of SHORT_BITS, since the next squaring doubles the length.
    """
    relation = plan.frame.relation
    ring, number = coefficient_ring(plan)
    done = 0
    for outcome in carry_out(ring, plan.moves):
        yield _Reader([(ring, outcome)], lambda value: summarise(number(value)), number)
        done += 1
        if plan.ring_modulus is None and power_bits(plan, outcome.move.target) > SHORT_BITS // 2:
            break
    if done == len(plan.moves):
        return
    precision = _precision(plan, count)
    integer = is_reversible(plan.recurrence) or (is_integral(plan.recurrence) and plan.exponent > 0)

    def convert(ball: Any, trailing: Any = None) -> Summary:
        return summarise_ball(
            ball, None if trailing is None else mpz(int(trailing)), integer=integer
        )

    with ctx.workprec(precision):
        rings = [ball_ring(relation)]
        if is_reversible(plan.recurrence):
            rings.append(residue_ring(relation, END_MODULUS))
        runs = zip(*(carry_out(ring, plan.moves) for ring in rings), strict=True)
        for outcomes in islice(runs, done, None):
            yield _Reader(list(zip(rings, outcomes, strict=True)), convert, None)


def _step(plan: Plan, reader: _Reader, keep: int) -> Step:
    """Describe the move that `reader` holds."""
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
    """Describe how a_n is read off the last power, which `reader` holds."""
    sequence, order = plan.recurrence, plan.recurrence.order
    result = reader.read(lambda outcome: outcome.result, order)
    if reader.to_number is None:
        value = Route("kappa", sequence, plan.n, plan.modulus).summary(Limits())
    else:
        values = [reader.to_number(result[k][0]) if k in result else mpz(0) for k in range(order)]
        if plan.modulus is None:
            value = kind_of(sequence).summarise(parts_from(plan, values))
        else:
            value = summarise(read_off(plan, values))
    power = reader.excerpt(result, keep)
    if not kind_of(sequence).is_c_finite:
        return Assembly((), 0, value, power, ())
    multiples = numerator(sequence)
    used = [k for k, multiple in enumerate(multiples) if multiple]
    terms = tuple(
        (k, summarise(multiples[k]), _kappa(plan, reader, result, k))
        for k in _first_and_last(used, keep)
    )
    weights = plan.frame.weights(sequence, 0, order)
    degrees = range(order) if order <= SHOWN_ORDER else [k for k, _ in power.terms]
    shown = tuple((k, summarise(weights[k])) for k in degrees)
    return Assembly(terms, len(used), value, power, shown)


def _kappa(plan: Plan, reader: _Reader, result: dict[int, tuple[Any, ...]], delay: int) -> Summary:
    """Return κ_{m+1−delay}, where m is the plan's exponent.

    In the paper's family it is a coefficient of the last power, and otherwise a combination of
    them.
    """
    order = plan.recurrence.order
    if is_lagged(plan.recurrence) or (delay == 0 and plan.frame.direction < 0):
        return reader.coefficient(result, -delay % order)
    d = fundamental(plan.recurrence)
    if reader.to_number is None:
        return kind_of(d).summary(plan.exponent - delay)
    shifted = Recurrence(d.coefficients, seeds(d, 0, 2 * order)[order - 1 - delay :][:order])
    weights = plan.frame.weights(shifted, 0, order)
    total = exact(sum(weights[k] * reader.to_number(values[0]) for k, values in result.items()))
    return summarise(total if plan.ring_modulus is None else residue(total, plan.ring_modulus))
