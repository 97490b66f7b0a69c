"""The answer of a search, held against direct evaluation before it is shown."""

from contextlib import suppress

from gmpy2 import next_prime

from kappa_tui.engine.basics.errors import CheckFailedError, UndefinedError
from kappa_tui.engine.basics.numbers import Number
from kappa_tui.engine.direct.budget import Budget, OutOfReachError
from kappa_tui.engine.direct.companion import far_ball, far_residue, reduce
from kappa_tui.engine.direct.terms import IteratedTerms
from kappa_tui.engine.direct.values import ball
from kappa_tui.engine.questions.search.occurrences import Occurrences, Target
from kappa_tui.engine.sequences.recurrence import Recurrence
from kappa_tui.engine.sequences.starts import start_of

_FIRST_TERMS = 200
"""How many terms from the start are tried."""
_TRIED_INDICES = 8
"""How many of the indices that were found are tried, each with its two neighbours."""
_PRIME = int(next_prime(3**55))
"""A term that is too far to iterate to is compared with the value modulo this prime."""


def check_occurrences(
    sequence: Recurrence, target: Target, modulus: int | None, occurrences: Occurrences
) -> None:
    """Raise if an index that was found does not meet the target, or one that was passed over does.

    This is a spot check, of the first terms and of the first few indices that were found. A term
    that is undefined, or that direct evaluation cannot reach within its budget, is not judged.
    """
    budget = Budget.for_check(sequence.order)
    terms = IteratedTerms(sequence, budget)
    first, hits = start_of(sequence), occurrences.listed[:_TRIED_INDICES]
    # The answer rules out every other n up to here, or every other n at all if this is None.
    ruled_out_to = occurrences.searched_to
    seeks_only_the_first = target.side != 0 or modulus is not None
    if hits and ruled_out_to is None and seeks_only_the_first:
        ruled_out_to = hits[0]

    def meets(n: int) -> bool:
        try:
            return _meets_exactly(terms(n), target, modulus)
        except OutOfReachError:
            return _meets_far(sequence, n, target, modulus, budget)

    neighbours = [n + step for n in hits for step in (-1, 1)]
    for n in [*hits, *neighbours, *range(first, first + _FIRST_TERMS)]:
        is_claimed = occurrences.includes(n)
        is_ruled_out = n >= first and (ruled_out_to is None or n <= ruled_out_to)
        with suppress(OutOfReachError, UndefinedError):
            if (is_claimed or is_ruled_out) and meets(n) != is_claimed:
                raise CheckFailedError("the result of a search")


def _meets_exactly(term: Number, target: Target, modulus: int | None) -> bool:
    if modulus is None:
        return target.is_met_by(term)
    if target.side:
        return target.is_met_by(reduce(term, modulus))
    return bool(reduce(term, modulus) == reduce(target.value, modulus))


def _meets_far(
    sequence: Recurrence, n: int, target: Target, modulus: int | None, budget: Budget
) -> bool:
    """Judge a term that is too far to iterate to, by a ball or a residue."""
    if modulus is not None:
        return _meets_exactly(far_residue(sequence, n, modulus, budget), target, modulus)
    if not target.side:
        return bool(far_residue(sequence, n, _PRIME, budget) == reduce(target.value, _PRIME))
    term, value = far_ball(sequence, n, budget).real, ball(target.value).real
    if term.overlaps(value):
        raise OutOfReachError("a term is too near the value for a ball to tell which is larger")
    return target.accepts(1 if term > value else -1)
