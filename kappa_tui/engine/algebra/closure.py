"""The basic closure properties: sums, products and subsequences of C-finite sequences.

An annihilator is a rule as a polynomial in x, where x shifts a sequence back by one index:
1 − x − x² stands for a(n) = a(n − 1) + a(n − 2). The roots λ in the lemmas are the characteristic
roots, the reciprocals of that polynomial's. `CFiniteSequence` says what divisors and fillers are.

The polynomial arithmetic behind each lemma is in `kappa_tui.engine.sequences.annihilators`.
"""

from collections.abc import Callable, Iterable, Sequence
from contextlib import suppress
from math import lcm
from operator import mul

from flint import fmpq_poly
from gmpy2 import mpz

from kappa_tui.engine.algebra.algebraic import Scalar
from kappa_tui.engine.algebra.cfinite import CFiniteSequence, constant, latest
from kappa_tui.engine.algebra.quasipolynomials import first_beyond, index_steps
from kappa_tui.engine.basics.errors import FormulaError, UndefinedError
from kappa_tui.engine.basics.work_budget import STEP, spend
from kappa_tui.engine.sequences import annihilators


def termwise(
    annihilator: fmpq_poly,
    operation: Callable[..., Scalar],
    *operands: CFiniteSequence,
    valid_from: int | None = None,
    divisors: Iterable[CFiniteSequence] = (),
) -> CFiniteSequence:
    """Return the sequence that `operation` makes of the operands, term by term.

    The caller proves that `annihilator` holds wherever those of all the operands do, and from
    `valid_from` on. The result is undefined where an operand is, and where one of `divisors` is 0.
    """
    return CFiniteSequence(
        annihilator,
        lambda n: operation(*(operand.term(n) for operand in operands)),
        start=operands[0].start,
        valid_from=latest(valid_from, *(operand.valid_from for operand in operands)),
        divisors=[*divisors, *(each for operand in operands for each in operand.divisors)],
    )


def add(*summands: CFiniteSequence) -> CFiniteSequence:
    """Return the termwise sum. A common multiple of the annihilators turns each summand into 0."""

    def total(*values: Scalar) -> Scalar:
        spend(STEP * len(values) // 4)
        return sum(values, mpz(0))

    annihilator = annihilators.of_sum(summand.annihilator for summand in summands)
    return termwise(annihilator, total, *summands)


def scale(sequence: CFiniteSequence, factor: Scalar) -> CFiniteSequence:
    """Return a multiple of a sequence, which obeys the same linear rule."""
    if factor == 1:
        return sequence
    return termwise(sequence.annihilator, lambda value: value * factor, sequence)


def negate(sequence: CFiniteSequence) -> CFiniteSequence:
    """Return −sequence."""
    return scale(sequence, mpz(-1))


def subtract(left: CFiniteSequence, right: CFiniteSequence) -> CFiniteSequence:
    """Return left − right."""
    return add(left, negate(right))


def add_constant(sequence: CFiniteSequence, value: Scalar) -> CFiniteSequence:
    """Return sequence + value."""
    return add(sequence, constant(value, sequence.start))


def product(*factors: CFiniteSequence) -> CFiniteSequence:
    """Return the termwise product.

    If λ is a root of multiplicity i for one factor and μ one of multiplicity j for another, their
    product needs λμ with multiplicity i + j − 1. So its order is at most the product of theirs.

    >>> from kappa_tui.engine import Recurrence
    >>> from kappa_tui.engine.algebra.cfinite import from_recurrence
    >>> fibonacci = from_recurrence(Recurrence([1, 1], [0, 1]))
    >>> product(fibonacci, fibonacci).minimal_annihilator.coeffs()
    [1, -2, -2, 1]
    """
    if len(factors) == 1:
        return factors[0]
    half = len(factors) // 2  # By halves, so that a long product does not nest deeply.
    left, right = product(*factors[:half]), product(*factors[half:])
    if left.constant is not None:
        return scale(right, left.constant)
    if right.constant is not None:
        return scale(left, right.constant)
    if left.polynomial_degree is not None and right.polynomial_degree is not None:
        annihilator = annihilators.of_polynomial(left.polynomial_degree + right.polynomial_degree)
    else:
        annihilator = annihilators.of_product(left.minimal_annihilator, right.minimal_annihilator)
    return termwise(annihilator, mul, left, right)


def of_periodic(
    operation: Callable[..., Scalar], *operands: CFiniteSequence
) -> CFiniteSequence | None:
    """Return any function of periodic sequences, or None if an operand is not periodic.

    The operands repeat together after a common multiple of their periods, so the result does too.
    So do the places where the operation is undefined. They get the filler 0, and a divisor that is
    0 there and 1 elsewhere.
    """
    periods = [operand.period for operand in operands if operand.period is not None]
    if len(periods) < len(operands):
        return None
    period = lcm(*periods)
    annihilator = annihilators.of_period(period)
    result = termwise(annihilator, operation, *operands)
    if all(result.has_term(result.regular_from + k) for k in range(period)):
        return result

    def or_filler(*values: Scalar) -> Scalar:
        with suppress(UndefinedError):
            return operation(*values)
        return mpz(0)

    domain = CFiniteSequence(
        annihilator,
        lambda n: mpz(result.has_term(n)),
        start=result.start,
        valid_from=result.valid_from,
    )
    return termwise(annihilator, or_filler, *operands, divisors=[domain])


def shift(sequence: CFiniteSequence, places: int) -> CFiniteSequence:
    """Return sequence(n + places), which obeys the same rule from `places` indices earlier."""
    if places == 0:
        return sequence
    return CFiniteSequence(
        sequence.annihilator,
        lambda n: sequence.term(n + places),
        start=sequence.start,
        valid_from=None if sequence.valid_from is None else sequence.valid_from - places,
        divisors=[shift(divisor, places) for divisor in sequence.divisors],
    )


def subsequence(sequence: CFiniteSequence, index: CFiniteSequence) -> CFiniteSequence:
    """Return sequence(index(n)), such as a(2n + 1) or a(floor(n/2)).

    On each residue class of n modulo some p, the index has to move by a fixed step s. That class
    then takes every s-th term of the sequence, whose roots are the λ^s. A common annihilator of
    the classes, in x^p, annihilates the whole, once the index has reached the regular terms.
    """

    def term(n: int) -> Scalar:
        place = index.rational_term(n)
        if place.denominator != 1:
            raise FormulaError(f"has an index that is not whole at n = {mpz(n)}")
        return sequence.term(int(place))

    steps = index_steps(index)
    of_classes = annihilators.of_sum(
        annihilators.of_multisection(sequence.annihilator, step) for step in set(steps)
    )
    return CFiniteSequence(
        annihilators.of_interleaving(of_classes, len(steps)),
        term,
        start=index.start,
        valid_from=_first_regular(sequence, index, steps),
        divisors=[*index.divisors, *(subsequence(each, index) for each in sequence.divisors)],
    )


def multisection(sequence: CFiniteSequence, stride: int) -> list[CFiniteSequence]:
    """Return the sequences a(stride·n + j), for each j below `stride`, of a regular sequence.

    They are subsequences that share one annihilator, whose roots are the λ^stride.
    """
    assert sequence.valid_from is None
    annihilator = annihilators.of_multisection(sequence.annihilator, stride)
    # This fills the cache. Taken in order, each term follows from the rule, and needs no powering.
    for n in range(stride * annihilator.degree()):
        sequence.term(n)

    def section(j: int) -> CFiniteSequence:
        return CFiniteSequence(annihilator, lambda n: sequence.term(stride * n + j), start=0)

    return [section(j) for j in range(stride)]


def _first_regular(
    sequence: CFiniteSequence, index: CFiniteSequence, steps: Sequence[int]
) -> int | None:
    """Return an n from which the index stands still on a term, or moves among the regular ones.

    `steps` are the `index_steps` of the index. None says that no n has to be left out.
    """
    if sequence.valid_from is None:
        return index.valid_from
    if min(steps) < 0:
        raise FormulaError(
            f"reaches back before n = {mpz(sequence.valid_from)}, where its rule starts"
        )
    for n, step in enumerate(steps, index.regular_from):
        if step == 0:
            sequence.require_term(int(index.rational_term(n)))
    if not any(steps):
        return index.valid_from
    # No class falls, so this is where each rising one has reached `valid_from`.
    return first_beyond(index, steps, low=sequence.valid_from, high=sequence.valid_from - 1)
