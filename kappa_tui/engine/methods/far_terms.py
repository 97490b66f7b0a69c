"""Summaries of terms at any index: the front from balls, the back from residues."""

from collections.abc import Callable
from math import gcd, lcm

from flint import arb, fmpq_mat
from gmpy2 import mpz

from kappa_tui.engine.arithmetic.summary import END_MODULUS, Summary, summarise, summarise_ball
from kappa_tui.engine.basics.numbers import from_polynomial, to_flint
from kappa_tui.engine.methods.enclosures import enclose
from kappa_tui.engine.sequences.forms import cleared, facing, lowest_terms
from kappa_tui.engine.sequences.recurrence import Recurrence, is_integral, is_reversible, lags
from kappa_tui.engine.sequences.size import term_bits
from kappa_tui.engine.squaring.choice import exact_term, residues
from kappa_tui.engine.squaring.exact_ring import ExactRing
from kappa_tui.engine.squaring.powering import seeds, window

Encloser = Callable[[Recurrence, int, int, int], list[arb]]

SHORT_BITS = 4096
"""Up to this size, computing a whole term is quicker than computing its two ends."""
_LAST_RESORT_BITS = 2**26
"""The most bits, over a window and a power, that are computed exactly where balls do not decide."""
_STRAND_ORDER = 24


def summaries(
    recurrence: Recurrence, first: int, count: int, encloser: Encloser = enclose
) -> list[Summary]:
    """Summarise `count` terms from a_first on."""
    recurrence = lowest_terms(recurrence)
    found = _summaries(recurrence, first, count, encloser)
    if not all(summary.certified for summary in found) and recurrence.order <= _STRAND_ORDER:
        found = _by_strands(recurrence, first, found, encloser)
    return found


def _summaries(recurrence: Recurrence, first: int, count: int, encloser: Encloser) -> list[Summary]:
    bits = max(term_bits(recurrence, n) for n in (first, first + count - 1))
    if bits <= SHORT_BITS:
        return _exactly(recurrence, first, count)
    backs = _backs(recurrence, first, count)
    for effort in (1, 4, 16):
        pairs = zip(encloser(recurrence, first, count, effort), backs, strict=True)
        found = [summarise_ball(ball, back, integer=back is not None) for ball, back in pairs]
        if all(summary.certified for summary in found):
            break
        if bits * (recurrence.order + count) <= _LAST_RESORT_BITS:
            return _exactly(recurrence, first, count)
    return found


def _exactly(recurrence: Recurrence, first: int, count: int) -> list[Summary]:
    if count == 1:
        return [summarise(exact_term(recurrence, first))]
    return [summarise(value) for value in window(recurrence, first, count, ExactRing)]


def _backs(recurrence: Recurrence, first: int, count: int) -> list[mpz | None]:
    """Return each term modulo 10^18, or None for a term that is not known to be whole."""
    if not is_integral(recurrence) or (first < recurrence.offset and not is_reversible(recurrence)):
        behind, last = facing(recurrence, first + count - 1)
        if behind is not recurrence and is_integral(behind):
            return _backs(behind, last, count)[::-1]
        return [None] * count
    form = cleared(recurrence)
    scaled = residues(form.whole, first - recurrence.offset, count, END_MODULUS * form.divisor)
    return [None if value % form.divisor else value // form.divisor for value in scaled]


def _by_strands(
    recurrence: Recurrence, first: int, found: list[Summary], encloser: Encloser
) -> list[Summary]:
    """Try again on every k-th term, as a sequence of its own.

    Roots of one size can cancel at regular intervals, as in 2^n + (−2)^n. A ball never proves such
    a zero, but in the strand that holds those terms the cancellation shows in the lowest terms.
    """
    stride = lcm(120, gcd(*(u for u, _ in lags(recurrence))))
    coefficients = _strided_rule(recurrence, stride)
    start = seeds(recurrence, 0, stride * recurrence.order)
    result = list(found)
    for index, summary in enumerate(found):
        if not summary.certified:
            position, phase = divmod(first + index - recurrence.offset, stride)
            strand = lowest_terms(Recurrence(coefficients, start[phase::stride]))
            if strand.order < recurrence.order or not any(strand.alpha):
                (better,) = _summaries(strand, position, 1, encloser)
                result[index] = better if better.certified else summary
    return result


def _strided_rule(recurrence: Recurrence, stride: int) -> list[mpz]:
    """Return the rule of every `stride`-th term, from a power of the companion matrix."""
    order = recurrence.order
    companion = fmpq_mat(order, order)
    for column, weight in enumerate(recurrence.coefficients):
        companion[0, column] = to_flint(weight)
        if column:
            companion[column, column - 1] = 1
    return [-c for c in reversed(from_polynomial((companion**stride).charpoly())[:-1])]
