"""Sums whose limits move with n: partial sums, convolutions and binomial convolutions.

`CFiniteSequence` says what `valid_from`, `regular_from` and fillers are. A filler stands where a
term divides by zero. It must not be added into a sum, so each operand first goes through
`without_fillers`, after which such a term raises.
"""

from collections.abc import Iterable
from math import comb

from gmpy2 import mpz

from kappa_tui.engine.algebra.algebraic import Scalar, size_of
from kappa_tui.engine.algebra.cfinite import CFiniteSequence, latest
from kappa_tui.engine.algebra.closure import add_constant, product, subsequence, subtract
from kappa_tui.engine.algebra.gaps import without_fillers
from kappa_tui.engine.algebra.quasipolynomials import (
    check_index,
    first_beyond,
    index_steps,
    linear_steps,
)
from kappa_tui.engine.basics.errors import BeyondAlgebraError, FormulaError, UndefinedError
from kappa_tui.engine.basics.work_budget import STEP, spend
from kappa_tui.engine.sequences import annihilators


def _total(terms: Iterable[Scalar]) -> Scalar:
    total = mpz(0)
    for each in terms:
        spend(size_of(each))
        total += each
    return total


def _antidifference(body: CFiniteSequence) -> CFiniteSequence:
    """Return an S with S(n) − S(n − 1) = body(n).

    1 − x turns S into the body, and the body's annihilator turns that into 0. S is 0 at
    `origin`, just before the body's regular terms. `later[d]` and `earlier[d]` hold S(origin ± d).
    """
    origin = body.regular_from - 1
    later: list[Scalar] = [mpz(0)]
    earlier: list[Scalar] = [mpz(0)]

    def term(n: int) -> Scalar:
        known = later if n >= origin else earlier
        distance = abs(n - origin)
        spend(STEP * max(distance - len(known), 0))
        while len(known) <= distance:
            if n >= origin:
                known.append(known[-1] + body.term(origin + len(known)))
            else:
                known.append(known[-1] + body.term(origin - len(known) + 1) * -1)
        return known[distance]

    return CFiniteSequence(
        body.annihilator * annihilators.OF_CONSTANT,
        term,
        start=body.start,
        valid_from=None if body.valid_from is None else origin,
    )


def range_sum(
    body: CFiniteSequence, low: CFiniteSequence, high: CFiniteSequence
) -> CFiniteSequence:
    """Return Σ body(k) for k from low(n) to high(n). A sum with no terms is 0.

    If S is an antidifference of the body, the sum is S(high) − S(low − 1), as long as the number
    of its terms, high − low + 1, is not negative.

    That number is `count`. On each residue class of n it moves by a fixed step, so in the end it
    stays negative, or stays at 0 or more. If it ends negative on every class, the sum ends as 0.
    If it does on none, the sum ends as that difference, and obeys its rule. A mixture is refused.
    """
    body = without_fillers(body)
    before_low = add_constant(low, mpz(-1))
    count = subtract(high, before_low)
    if linear_steps(count) is None:
        raise BeyondAlgebraError("has limits that do not move apart evenly with n")
    check_index(low)
    check_index(high)
    steps = index_steps(count)
    # From here on, a rising count is above −1 and a falling one below 0: each is as it will end.
    valid_from = first_beyond(count, steps, low=0, high=-1)
    ends_negative = [
        step < 0 or (step == 0 and count.rational_term(n) < 0)
        for n, step in enumerate(steps, count.regular_from)
    ]

    def term_by_term(n: int) -> Scalar:
        limits = low.rational_term(n), high.rational_term(n)
        if any(limit.denominator != 1 for limit in limits):
            raise FormulaError(f"has a limit that is not whole at n = {mpz(n)}")
        first, last = map(int, limits)
        spend(STEP * max(last - first, 0))
        return _total(body.term(k) for k in range(first, last + 1))

    if all(ends_negative):
        return CFiniteSequence(
            annihilators.OF_ZERO, term_by_term, start=low.start, valid_from=valid_from
        )
    if any(ends_negative):
        raise BeyondAlgebraError("has limits that cross again and again")
    antidifference = _antidifference(body)
    telescoped = subtract(
        subsequence(antidifference, high), subsequence(antidifference, before_low)
    )

    def term(n: int) -> Scalar:
        if count.rational_term(n) < 0:
            return term_by_term(n)
        try:
            return telescoped.term(n)
        except UndefinedError:  # The term that is missing may lie outside this range.
            return term_by_term(n)

    return CFiniteSequence(
        telescoped.annihilator,
        term,
        start=low.start,
        valid_from=latest(telescoped.valid_from, valid_from),
    )


def _defined_from(sequence: CFiniteSequence, first: int) -> CFiniteSequence:
    """Return the sequence without fillers. Raise unless it has every term from `first` on."""
    sequence = without_fillers(sequence)
    if sequence.valid_from is not None:
        annihilators.check_bound(sequence.valid_from - first)
        for n in range(first, sequence.valid_from):
            sequence.require_term(n)
    return sequence


def convolution(
    left: CFiniteSequence, right: CFiniteSequence, left_from: int, right_from: int, start: int
) -> CFiniteSequence:
    """Return Σ left(k)·right(n − k), over the k with k ≥ `left_from` and n − k ≥ `right_from`.

    Generating functions multiply. If left is regular from s under a rule of order r, then its
    annihilator times its generating function has no power beyond x^(s+r−1). With t and r′ for
    right, the product of both annihilators times the convolution's function has no power beyond
    x^(s+t+r+r′−2). So that product annihilates the terms from s + t − 1 on.
    """
    left, right = _defined_from(left, left_from), _defined_from(right, right_from)

    def term(n: int) -> Scalar:
        spend(STEP * max(n - right_from - left_from, 0))
        indices = range(left_from, n - right_from + 1)
        return _total(left.term(k) * right.term(n - k) for k in indices)

    left_regular = left_from if left.valid_from is None else max(left.valid_from, left_from)
    right_regular = right_from if right.valid_from is None else max(right.valid_from, right_from)
    return CFiniteSequence(
        left.minimal_annihilator * right.minimal_annihilator,
        term,
        start=start,
        valid_from=left_regular + right_regular - 1,
    )


def binomial_convolution(
    left: CFiniteSequence, right: CFiniteSequence, left_from: int, right_from: int, start: int
) -> CFiniteSequence:
    """Return Σ C(n, k)·left(k)·right(n − k), over k ≥ `left_from` and n − k ≥ `right_from`.

    Each of those two is 0 or 1. The whole sum, from 0 to n, has the sums λ + μ for its roots.
    Leaving out k = 0 takes off a multiple of right(n), and leaving out k = n one of left(n). At
    n = 0 those are the same term, so if both are left out, the rule starts at n = 1.

    The rule never holds at all integers, since the sum is empty for a negative n. It starts later
    than 0 if some λ + μ is 0, as that part is a power of 0, which changes only the first terms.
    """
    left, right = without_fillers(left), without_fillers(right)
    both_valid_from = latest(left.valid_from, right.valid_from)
    if both_valid_from is not None and both_valid_from > 0:
        raise BeyondAlgebraError("sums binomials over an irregular start, which is not worked out")

    def term(n: int) -> Scalar:
        spend(2 * STEP * max(n, 0))
        indices = range(left_from, n - right_from + 1)
        return _total(left.term(k) * right.term(n - k) * comb(n, k) for k in indices)

    of_left, of_right = left.minimal_annihilator, right.minimal_annihilator
    of_whole, valid_from = annihilators.of_binomial_convolution(of_left, of_right)
    needed = [of_whole]
    if left_from:
        needed.append(of_right)
    if right_from:
        needed.append(of_left)
    if left_from and right_from:
        valid_from = max(valid_from, 1)
    return CFiniteSequence(annihilators.of_sum(needed), term, start=start, valid_from=valid_from)


def with_outer_factor(
    factor: CFiniteSequence, total: CFiniteSequence, low: CFiniteSequence, high: CFiniteSequence
) -> CFiniteSequence:
    """Return factor · total, where the factor was taken out of a sum from `low` to `high`.

    An empty sum is 0 even where that factor is undefined.
    """
    scaled = product(without_fillers(factor), total)

    def term(n: int) -> Scalar:
        is_empty = high.rational_term(n) < low.rational_term(n)
        return total.term(n) if is_empty else scaled.term(n)

    return CFiniteSequence(
        scaled.annihilator, term, start=total.start, valid_from=scaled.valid_from
    )
