"""The eventual sign of a C-finite sequence, with an index from which it is certified.

Two arguments are tried. If no weight of the rule is negative, N consecutive terms of one strict
sign pass it on to all later terms. Otherwise, a positive characteristic root that is strictly
larger in modulus than all others decides the sign, once its term exceeds all the other terms
together.

Neither covers a root of the largest modulus that is negative or complex, or that shares its modulus
with another root. If two roots have a root of unity as their ratio, the caller can first split the
sequence by `multisection`.

The notation is set out in `sequences/__init__.py`.
"""

from dataclasses import dataclass
from itertools import islice
from typing import NamedTuple

import gmpy2
from flint import acb, arb, ctx

from kappa_tui.engine.basics.limits import MAX_ROOTS_ORDER
from kappa_tui.engine.basics.numbers import bit_size, to_polynomial
from kappa_tui.engine.methods.root_sums import polynomial_factor, principal_part
from kappa_tui.engine.methods.runs import exact_terms
from kappa_tui.engine.sequences.generating import denominator, numerator
from kappa_tui.engine.sequences.recurrence import Recurrence
from kappa_tui.engine.sequences.roots import roots

_RUN_SEARCH_MULTIPLE = 8
"""A rule with no negative weight gets this many times N terms to show N of one sign."""
_MAX_DOUBLINGS = 3400
"""`_by_roots` tries distances below 2^3400, which is past the largest index, 10^1000."""


@dataclass(frozen=True)
class EventualSign:
    """A certificate that all late terms have the same `sign`, which is 1 or −1."""

    sign: int
    since: int
    """The distance from the offset from which every term has that sign, and none is 0."""


class RelativeTerm(NamedTuple):
    """The function size · m^degree · exp(−decay·m): one term's modulus over the dominant term's."""

    size: arb
    degree: int
    decay: arb


def eventual_sign(minimal: Recurrence) -> EventualSign | None:
    """Certify the eventual sign of a sequence in lowest terms. None says that it is not known.

    >>> eventual_sign(Recurrence([1, 1], [5, -4]))  # 5, -4, 1, -3, -2, -5, …
    EventualSign(sign=-1, since=3)
    """
    if min(minimal.coefficients) >= 0 and (certificate := _by_a_run(minimal)):
        return certificate
    if not any(minimal.alpha) or minimal.order > MAX_ROOTS_ORDER:
        return None
    # A generous guess, since long inputs can nearly cancel the dominant term. Too few bits give
    # None, and never a wrong sign.
    bits = 128 + minimal.order + 2 * max(map(bit_size, (*minimal.alpha, *minimal.coefficients)))
    return _by_roots(minimal, bits) if dominant_root_sign(minimal) == 1 else None


def _by_a_run(minimal: Recurrence) -> EventualSign | None:
    """Look for N consecutive terms of one strict sign, under a rule with no negative weight.

    The next term is a sum of those N with weights of 0 or more, and A_N > 0. So it has the same
    strict sign, and by induction every later term does.
    """
    run, previous_sign = 0, 0
    for k, term in enumerate(
        islice(exact_terms(minimal, minimal.offset), _RUN_SEARCH_MULTIPLE * minimal.order)
    ):
        sign = gmpy2.sign(term)
        if sign == 0:
            run = 0
        elif sign == previous_sign:
            run += 1
        else:
            run = 1
        if run == minimal.order:
            return EventualSign(sign, k + 1 - run)
        previous_sign = sign
    return None


def dominant_root_sign(minimal: Recurrence) -> int:
    """Return the sign of the dominant characteristic root, or 0 if no real root dominates.

    Only the first two roots in the order of `roots` are compared, to 100 bits. That is enough to
    choose a strategy. A proof has to compare all of them, as `_by_roots` does.
    """
    first, *others = roots(denominator(minimal))
    with ctx.workprec(128):
        x = first.refined(100)
        if not x.imag.is_zero() or (others and not abs(x) < abs(others[0].refined(100))):
            return 0
    return 1 if x.real > 0 else -1


def _by_roots(minimal: Recurrence, bits: int) -> EventualSign | None:
    """Certify the eventual sign from the sum over the roots, with balls of `bits` bits.

    Let m be the distance from the offset. The term there is a sum of monomials w·m^j·x^(−m), where
    x is a root of Q and j is below its multiplicity. Let x₀ be the root of least modulus, which the
    caller has seen to be positive. Its highest monomial, c·m^e·x₀^(−m), is the dominant one, and
    has the sign of c. Each other monomial's modulus, divided by the dominant one's, is

        |w/c| · m^(j−e) · exp(−r·m),  where r = log |x/x₀|.

    Here r > 0, or else x = x₀ and j < e. The ratio's logarithm has the derivative (j − e)/m − r, so
    it falls for all m ≥ m₀ as soon as j ≤ e or r·m₀ > j − e. If at some m₀ all these ratios fall
    and their sum is below 1, every term from m₀ on has the sign of c. m₀ is doubled until then.

    c is real, since x₀ and the sequence are. It is not 0, since P and Q share no root in lowest
    terms. The balls must still prove its sign, and that x₀ is strictly the smallest root.
    """
    top, bottom = to_polynomial(numerator(minimal)), to_polynomial(denominator(minimal))
    with ctx.workprec(bits):
        monomials: list[tuple[acb, int, acb]] = []  # The triples (w, j, x), the dominant one first.
        for root in roots(denominator(minimal)):
            x = root.refined(bits)
            weights = polynomial_factor(principal_part(top, bottom, x, root.multiplicity), x)
            monomials += [(weight, j, x) for j, weight in reversed(list(enumerate(weights)))]
        (c, e, x0), *others = monomials
        relative = [
            RelativeTerm(abs(w / c), j - e, arb(0) if x is x0 else abs(x / x0).log())
            for w, j, x in others
        ]
        if not all(x is x0 or abs(x) > abs(x0) for _, _, x in others):
            return None
        if not (c.real > 0 or c.real < 0):
            return None
    with ctx.workprec(128):
        for doublings in range(_MAX_DOUBLINGS):
            if stays_below_one(relative, 2**doublings):
                return EventualSign(1 if c.real > 0 else -1, 2**doublings)
    return None


def stays_below_one(terms: list[RelativeTerm], m: int) -> bool:
    """Tell whether the terms certainly add up to less than 1 at m, and all fall from there on."""
    if not all(term.degree <= 0 or term.decay * m > term.degree for term in terms):
        return False
    values = (term.size * arb(m) ** term.degree * (-term.decay * m).exp() for term in terms)
    return bool(sum(values, arb(0)) < 1)
