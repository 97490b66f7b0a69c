"""The sign, length, and leading and trailing digits of terms at any index.

The leading digits come from a ball around the term, and the trailing digits from its residue modulo
10^18. Each takes O(log n) products of short numbers.

A term is far if its index is over 16·N from that of the first initial value, or over 2·N under a
rule with many weights (see `multisection.is_far`). For a far term, the sequence is first split into
summands: simpler sequences whose terms add up to it. Then parts such as 2^n and (−2)^n cancel
exactly, and not inside a ball.

A ball can fail to decide, when the term is near zero or near a number at which the leading digits
change, such as 2·10^k. Three remedies are tried in order: `_summarise_alone` if the term is far,
exact arithmetic if that is affordable, and more precision. What is still undecided is left as None
in the summary.

The notation is set out in `sequences/__init__.py`.
"""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from itertools import islice

from flint import arb, ctx
from gmpy2 import mpz

from kappa_tui.engine.arithmetic.ball_summary import summarise_ball
from kappa_tui.engine.arithmetic.summary import (
    END_DIGITS,
    END_MODULUS,
    Summary,
    last_digits,
    summarise,
)
from kappa_tui.engine.methods.boundaries import summarise_near_boundary
from kappa_tui.engine.methods.enclosures import enclose
from kappa_tui.engine.methods.runs import exact_terms
from kappa_tui.engine.sequences.forms import cleared, forward_form, lowest_terms
from kappa_tui.engine.sequences.multisection import Section, is_far, section_of
from kappa_tui.engine.sequences.recurrence import Recurrence, is_integral, is_reversible
from kappa_tui.engine.sequences.size import term_bits, term_size
from kappa_tui.engine.squaring.choice import exact_term, residues

Encloser = Callable[[Recurrence, int, int, int], list[arb]]
"""Takes a sequence, a first index, a count and a factor on the precision. Returns balls."""

SHORT_BITS = 4096
"""Up to this many bits, computing a term is quicker than finding its first and last digits."""
_LAST_RESORT_BITS = 2**26
"""The most bits that are computed exactly where balls do not decide.

They are counted over all the terms that are asked for, and the N coefficients of a power.
"""
_ALONE_BITS = _LAST_RESORT_BITS // 256
"""The same for one term on its own. It is a small share, as each row of a table may ask for it."""
_EFFORTS = (1, 4, 16)
"""The factors on the precision that are tried in turn."""


def summaries(
    recurrence: Recurrence, first: int, count: int, encloser: Encloser = enclose
) -> list[Summary]:
    """Summarise `count` terms from a_first on. `encloser` supplies the balls around them."""
    minimal = lowest_terms(recurrence)
    far = is_far(minimal, first)
    bits = max(term_bits(minimal, n) for n in (first, first + count - 1))
    is_within_reach = bits * (minimal.order + count) <= _LAST_RESORT_BITS
    if bits <= SHORT_BITS or (is_within_reach and not far):
        return _exactly(minimal, first, count)
    trailing = _trailing_residues(minimal, first, count)
    by_index: dict[int, Summary] = {}
    for effort in _EFFORTS:
        enclosures = balls(minimal, first, count, effort, encloser)
        for n, (ball, residue) in enumerate(zip(enclosures, trailing, strict=True), first):
            if n in by_index and by_index[n].certified:
                continue
            summary = summarise_ball(ball, residue, integer=residue is not None)
            # This remedy does not depend on the effort, so it is tried only once.
            if far and effort == _EFFORTS[0] and _is_undecided_or_small(summary):
                summary = _summarise_alone(minimal, n, residue, encloser) or summary
            # A ball that has no sign says nothing, so it never replaces an earlier one.
            if n not in by_index or summary.sign is not None:
                by_index[n] = summary
        if all(summary.certified for summary in by_index.values()):
            break
        if is_within_reach:
            return _exactly(minimal, first, count)
    return list(by_index.values())


def balls(
    minimal: Recurrence, first: int, count: int, effort: int, encloser: Encloser = enclose
) -> list[arb]:
    """Enclose terms of a sequence in lowest terms. `effort` multiplies the precision."""
    around = partial(_by_summands, encloser) if is_far(minimal, first) else encloser
    return around(minimal, first, count, effort)


def _exactly(recurrence: Recurrence, first: int, count: int) -> list[Summary]:
    if count == 1:
        return [summarise(exact_term(recurrence, first))]
    return [summarise(value) for value in islice(exact_terms(recurrence, first), count)]


def _by_summands(
    encloser: Encloser, minimal: Recurrence, first: int, count: int, effort: int
) -> list[arb]:
    """Enclose terms by adding up balls around their summands.

    A summand is a quasi-polynomial, whose terms have a formula, or a `Section`, which has a rule of
    its own. Row k is the term at `first` + k. A summand's terms from `start` on go to its `rows`.
    """
    totals = [arb(0)] * count
    # The 512 bits of a value that a Summary keeps, and 128 to spare.
    with ctx.workprec(640 * effort):
        for summand, (start, rows) in section_of(minimal).rows(first, count).items():
            if isinstance(summand, Section):
                enclosures = encloser(summand.recurrence, start, len(rows), effort)
            else:
                enclosures = [summand.ball(n) for n in range(start, start + len(rows))]
            for row, ball in zip(rows, enclosures, strict=True):
                totals[row] += ball
    return totals


def _is_undecided_or_small(summary: Summary) -> bool:
    """Tell whether a term is undecided, or so moderate that its exact value is wanted.

    `summarise_ball` gives the exponent only together with the leading digits. So a term near
    2·10^k, whose size is plain but whose digits are not, has no exponent and counts as undecided.

    A Summary keeps a value of up to 512 bits, which is a little over 150 digits.
    """
    return summary.value is None and (summary.exponent is None or abs(summary.exponent) < 150)


def _summarise_alone(
    minimal: Recurrence, n: int, residue: mpz | None, encloser: Encloser
) -> Summary | None:
    """Summarise one term exactly if its own summands are short, or else as near a digit boundary.

    `residue` is the term modulo 10^18, if the term is an integer. None says that neither way
    applies.
    """
    memory_bytes = term_size(minimal, n).memory
    if 8 * memory_bytes <= _ALONE_BITS:
        return summarise(exact_term(minimal, n))
    summary = summarise_near_boundary(
        minimal, n, lambda summand, index: encloser(summand, index, 1, 1)[0]
    )
    if summary is None or residue is None:
        return summary
    sign, exponent, leading = summary.sign, summary.exponent, summary.leading
    # `summarise_near_boundary` certifies all three, or returns None.
    assert sign is not None
    assert exponent is not None
    assert leading is not None
    if exponent < END_DIGITS:  # The leading digits hold the whole integer.
        return summarise(sign * mpz(leading[: exponent + 1]))
    return replace(summary, trailing=last_digits(sign * residue), integer=True)


def _trailing_residues(recurrence: Recurrence, first: int, count: int) -> list[mpz | None]:
    """Return each term modulo 10^18, or None for a term that is not known to be an integer."""
    if not is_integral(recurrence) or (first < recurrence.offset and not is_reversible(recurrence)):
        # If all the terms lie before the start, `forward_form` gives the mirror image b_m = a_(−m),
        # whose weights may be integers. Our last term is its first, so the list is reversed.
        mirror, mirror_first = forward_form(recurrence, first + count - 1)
        if mirror is not recurrence and is_integral(mirror):
            return _trailing_residues(mirror, mirror_first, count)[::-1]
        return [None] * count
    # With d the common denominator of α, d·a_n modulo d·10^18 shows whether d divides it.
    # The weights are integers here, in each direction that is used, so d·a_n is an integer.
    form = cleared(recurrence)
    scaled = residues(form.whole, first - recurrence.offset, count, END_MODULUS * form.divisor)
    return [None if value % form.divisor else value // form.divisor for value in scaled]
