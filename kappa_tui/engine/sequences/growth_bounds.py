"""Upper bounds on the size of terms that need no roots, and do not load FLINT.

They rest on Cauchy's bound: no characteristic root is larger in modulus than the positive ρ with
Σ |A_u|·ρ^(−u) = 1. By induction on the rule, terms grow by at most the factor ρ with each step.

The notation and "the paper" are introduced in `sequences/__init__.py`.
"""

from functools import lru_cache

from gmpy2 import log2, mpq

from kappa_tui.engine.basics.numbers import Number, bit_size, common_denominator
from kappa_tui.engine.sequences.recurrence import Recurrence, lags
from kappa_tui.engine.sequences.relations import backward_lags

WeightedLags = tuple[tuple[int, Number], ...]
"""A rule as its pairs (u, A_u) with A_u ≠ 0."""


@lru_cache(maxsize=32)
def cauchy_rate(weighted_lags: WeightedLags) -> float:
    """Return log₂ of Cauchy's bound ρ, in floating point.

    Let B = max |A_u|^(1/u). The sum Σ |A_u|·ρ^(−u) falls as ρ rises. At B one of its terms is 1,
    and at 2B it is at most Σ 2^−u < 1, so ρ lies between them. So log₂ ρ lies in an interval of
    length 1, and 60 bisections exhaust a float's 53 bits. Weights that add less than 2^−80 to the
    sum cannot affect those bits, and are left out.
    """
    logs = [(u, float(log2(abs(weight)))) for u, weight in weighted_lags]
    low = max(log_weight / u for u, log_weight in logs)
    high = low + 1
    logs = [(u, log_weight) for u, log_weight in logs if log_weight - u * low > -80]
    for _ in range(60):
        rate = (low + high) / 2
        if sum(2.0 ** (log_weight - u * rate) for u, log_weight in logs) > 1:
            low = rate
        else:
            high = rate
    return high


def start_bits(recurrence: Recurrence) -> int:
    """Bound the bits that any initial value takes, numerator and denominator together.

    The values' common denominator counts twice, since it lengthens the numerator as well.
    """
    largest = int(max(max(recurrence.alpha), -min(recurrence.alpha), 1))
    return largest.bit_length() + 2 * bit_size(common_denominator(recurrence.alpha))


@lru_cache(maxsize=16)
def rough_bits(recurrence: Recurrence, n: int) -> int:
    """Bound the bits of a_n cheaply, as if nothing ever cancelled.

    At the distance m from the offset, the magnitude has grown by about ρ^m at most, and the
    denominator by at most r^m, where r is the weights' common denominator. The factor r^m counts
    twice, since it lengthens the numerator as well.

    The last summand allows for r^N, by which scaling to integers can multiply an initial value.
    """
    weighted_lags = backward_lags(recurrence) if n < recurrence.offset else lags(recurrence)
    weight_denominator = common_denominator(weight for _, weight in weighted_lags)
    rate = mpq(cauchy_rate(weighted_lags) + 2 * log2(weight_denominator))
    return int(
        start_bits(recurrence)
        + max(rate, 0) * abs(n - recurrence.offset)
        + 2 * recurrence.order * (bit_size(weight_denominator) - 1)
    )


@lru_cache(maxsize=16)
def rough_delta(order: int) -> float:
    """Return the paper's δ, the root of x^N + x − 1 in (0, 1), as a float.

    >>> round(rough_delta(3), 6)
    0.682328
    """
    return float(2 ** -cauchy_rate(((1, 1), (order, 1))))
