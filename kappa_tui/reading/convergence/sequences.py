"""The limit of residues, and that of a rule that multiplies. Neither has leading terms."""

from collections import deque
from itertools import islice

from gmpy2 import mpz

from kappa_tui.engine.algebra.convergence.limits import ExactLimit
from kappa_tui.engine.algebra.convergence.results import Behaviour, Limit, Reason, undecided
from kappa_tui.engine.basics.limits import rough
from kappa_tui.engine.basics.numbers import Number, bit_size
from kappa_tui.engine.questions.kinds import kind_of
from kappa_tui.engine.sequences.recurrence import Recurrence
from kappa_tui.engine.sequences.starts import regular

_TRIED_TERMS = 200
_MOST_BITS = 10**5


def limit_of_residues(sequence: Recurrence, modulus: int) -> ExactLimit:
    """Return the limit of the residues. They repeat, so they have one only if the period is 1."""
    kind = kind_of(sequence)
    period = kind.period(modulus)
    if period.period > 1:
        cause = f"its residues repeat with the period {rough(period.period)}"
        if not period.proved:
            cause = "its residues repeat, and are not constant"
        return Limit(Behaviour.DIVERGES, Reason.STATED, cause=cause)
    residue = next(kind.terms_from(sequence.offset + period.preperiod, modulus))
    cause = "its residues are constant from some n on"
    return Limit(Behaviour.CONVERGES, Reason.STATED, residue, cause=cause)


def limit_of_products(sequence: Recurrence) -> ExactLimit:
    """Return the limit under a rule that multiplies, where N terms in a row settle it.

    If those N come a second time, the terms repeat. Otherwise, let no exponent be negative, and
    let them add up to 2 or more. If N terms in a row are at least some m > 1, the next N are at
    least m². If they are at most m < 1 in size, the next N are at most m².
    """
    tail = regular(sequence)
    squares = min(tail.coefficients) >= 0 and sum(tail.coefficients) >= 2
    degree = sum(map(abs, tail.coefficients))
    window: deque[Number] = deque(maxlen=tail.order)
    seen: set[tuple[Number, ...]] = set()
    terms = kind_of(tail).terms_from(tail.offset, None)
    for term in islice(terms, tail.order + _TRIED_TERMS):
        window.append(term)
        if len(window) == tail.order:
            if tuple(window) in seen:
                return _of_cycle(window, next(terms))
            seen.add(tuple(window))
            if squares and min(window) > 1:
                cause = "the rule multiplies terms that are all above 1"
                return Limit(Behaviour.INFINITE, Reason.STATED, sign=1, cause=cause)
            if squares and max(map(abs, window)) < 1:
                cause = "the rule multiplies terms that are all below 1 in size"
                return Limit(Behaviour.CONVERGES, Reason.STATED, mpz(0), cause=cause)
        if bit_size(term) * degree > _MOST_BITS:
            break
    return undecided("the rule multiplies, and its first terms settle nothing")


def _of_cycle(window: deque[Number], following: Number) -> ExactLimit:
    """Return the limit of terms that repeat, from N in a row on their cycle, and the next."""
    if set(window) == {following}:
        cause = "its terms are constant from some n on"
        return Limit(Behaviour.CONVERGES, Reason.STATED, following, cause=cause)
    return Limit(Behaviour.DIVERGES, Reason.STATED, cause="its terms repeat, and are not constant")
