"""Balls around terms that are too long to compute, from which their leading digits are read.

There are two ways: the κ method's power over balls, and the sum over the roots of Q. Either ball is
rigorous at any precision. So the precisions here are estimates, and one that is too low gives a
ball that decides nothing, but never a wrong digit. The aim is 160 correct bits, a wide margin
over the 60 bits of 18 leading digits.

The notation and "the paper" are introduced in `sequences/__init__.py`.
"""

from flint import acb, acb_poly, arb, ctx

from kappa_tui.engine.basics.numbers import to_flint
from kappa_tui.engine.methods.root_sums import sums_over_roots
from kappa_tui.engine.sequences.generating import denominator, numerator
from kappa_tui.engine.sequences.partial_fractions import most_repeats
from kappa_tui.engine.sequences.recurrence import Recurrence, is_lagged
from kappa_tui.engine.sequences.roots import Root, roots
from kappa_tui.engine.squaring.bounded_rings import ball_ring
from kappa_tui.engine.squaring.powering import window

_ROOTS_INDEX_BITS = 64
"""For an index of more bits than this, finding the roots is quicker than squaring."""
_GENERAL_ROOTS_ORDER = 200
"""The highest order at which the roots are used for a rule other than the paper's."""
_MAX_WORK = 3 * 10**10
"""The most squarings times bits per power, which take a few minutes.

Beyond this, the digits are left uncertified.
"""


def ring_precision(recurrence: Recurrence, exponent: int, accuracy: int) -> int:
    """Return the bits that should leave `accuracy` bits after all the squarings.

    Each squaring doubles the relative error, and loses more where products of either sign cancel.
    The estimate for that is 2 + (log₂ N)/2 bits per squaring. Each repeat of a root loses as many
    bits again as the exponent reached so far has, which is half of the final exponent's bits on
    average.
    """
    steps, repeats = abs(exponent).bit_length(), most_repeats(recurrence) - 1
    return accuracy + steps * (2 + recurrence.order.bit_length() // 2 + repeats * steps // 2)


def is_affordable(order: int, exponent: int, precision: int) -> bool:
    """Tell whether a power over balls of `precision` bits takes a few minutes at most."""
    return abs(exponent).bit_length() * order * precision <= _MAX_WORK


def by_powering(recurrence: Recurrence, first: int, count: int, effort: int) -> list[arb]:
    """Enclose `count` terms from a_first on by the κ method. `effort` multiplies the precision.

    If that would take too long, the balls are indeterminate.
    """
    distance = first - recurrence.offset
    precision = effort * ring_precision(recurrence, distance, 160)
    if not is_affordable(recurrence.order, distance, precision):
        return [arb("nan")] * count
    with ctx.workprec(precision):
        return window(recurrence, first, count, ball_ring)


def enclose(recurrence: Recurrence, first: int, count: int, effort: int) -> list[arb]:
    """Enclose `count` terms, from a_first on, of a sequence in lowest terms, in the quickest way.

    `effort` multiplies the precision.
    """
    prefers_roots = abs(first - recurrence.offset).bit_length() > _ROOTS_INDEX_BITS
    if prefers_roots and (is_lagged(recurrence) or recurrence.order <= _GENERAL_ROOTS_ORDER):
        all_roots = roots(denominator(recurrence))
        if len(all_roots) == recurrence.order:
            return _by_dominant_roots(recurrence, all_roots, first, count, 160 * effort)
        # A root repeats. The extra bits are a rough margin for cancellation in the partial
        # fractions, for stepping through `count` terms, and for the error of a high power.
        accuracy = effort * (160 + count + 4 * recurrence.order)
        with ctx.workprec(accuracy + 2 * abs(first - recurrence.offset).bit_length()):
            return sums_over_roots(recurrence, first, count)
    return by_powering(recurrence, first, count, effort)


def _by_dominant_roots(
    recurrence: Recurrence, all_roots: tuple[Root, ...], first: int, count: int, accuracy: int
) -> list[arb]:
    """Enclose terms when no root repeats, from the dominant roots and a bound on the others.

    At the distance m from the offset, the term is Σ −P(x)/(x·Q′(x)) · x^(−m) over the roots x of Q.
    For m ≥ 2^64, one root or one conjugate pair usually outweighs all the others. Only those roots
    are refined, whereas a power in the ring would carry N coefficients through every squaring.
    The term is real, so it is the sum of the real parts.
    """
    distance = first - recurrence.offset
    dominant, radius = _split_by_dominance(recurrence, all_roots, distance, count, accuracy)
    precision = accuracy + abs(distance).bit_length() + count + recurrence.order
    with ctx.workprec(precision):
        top = acb_poly([acb(to_flint(weight)) for weight in numerator(recurrence)])
        sums = [arb(0, radius)] * count
        for root in dominant:
            x = root.refined(precision)
            value, step = top(x) * root.weight(x) * x**-distance, 1 / x
            for index in range(count):
                sums[index] += value.real
                value *= step
        return sums


def _split_by_dominance(
    recurrence: Recurrence, all_roots: tuple[Root, ...], distance: int, count: int, accuracy: int
) -> tuple[list[Root], arb]:
    """Return the roots whose terms may matter, and a bound on the sum of all the others' terms.

    Let d be `distance`. A root x has the rate ρ for which |x|^(−d) = exp(ρ·|d|). It is left out if
    ρ is certainly below a threshold T, which is accuracy·2^−48 below the largest rate. As |d| ≥
    2^64, its power is then at most exp(−accuracy·2^16) times the largest, and so negligible.

    Its term at d + k, for k < `count`, is P(x)·w·x^(−k)·x^(−d), where w = −1/(x·Q′(x)). Put s = |x|
    + 1/|x|, which exceeds 1, |x| and 1/|x|. Then |P(x)| ≤ s^N·Σ|P_ℓ| and |x|^(−k) ≤ s^count. So the
    term is at most Σ|P_ℓ| · |w|·s^(N+count) · exp(T·|d|).
    """
    with ctx.workprec(128):
        rates = [abs(root.ball).log() * (-1 if distance > 0 else 1) for root in all_roots]
        threshold = max(rate.lower() for rate in rates) - arb(2) ** -48 * accuracy
        dominant = [
            root for root, rate in zip(all_roots, rates, strict=True) if not rate < threshold
        ]
        others = [root for root, rate in zip(all_roots, rates, strict=True) if rate < threshold]
        scale = arb(to_flint(sum(map(abs, numerator(recurrence)))))
        factor = arb(0)
        for root in others:
            size = abs(root.ball)
            factor += abs(root.weight(root.ball)) * (size + 1 / size) ** (recurrence.order + count)
    with ctx.workprec(abs(distance).bit_length() + 128):
        return dominant, (scale * factor * (threshold.upper() * abs(distance)).exp()).abs_upper()
