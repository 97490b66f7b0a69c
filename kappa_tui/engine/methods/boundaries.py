"""The leading digits of a long term that lies on or next to a digit boundary, as 10^n − 1 does.

A digit boundary is a number at which the leading digits change. Any affordable ball around 10^n − 1
also holds 10^n, so it cannot tell 999… from 100…. But such a term is c·10^e + r, with a small
remainder r. The rational c comes from the characteristic roots that are a power of ten times a root
of unity, and is found exactly: dividing the roots by that power of ten makes their part of the
sequence a quasi-polynomial. A ball around r alone then has a sign, and that decides the digits.

The notation is set out in `sequences/__init__.py`.
"""

from collections.abc import Callable, Iterator

from flint import arb, ctx
from gmpy2 import mpq, mpz, sign

from kappa_tui.engine.arithmetic.summary import Summary, summarise_scaled
from kappa_tui.engine.basics.numbers import Number, bit_size, exact, to_flint
from kappa_tui.engine.sequences.multisection import Section, Summand, summands_at
from kappa_tui.engine.sequences.recurrence import Recurrence

_MERGED_DIGITS = 100_000
"""An exact part is treated as a ball if it is more than this many powers of ten below the top."""
_SCALED_DIGITS = 10**7
"""The most digits that a rule may gain when its roots are divided by a power of ten.

Dividing them by 10^t changes weight u by t·u digits, so all the weights gain under t·N² digits.
"""

Enclose = Callable[[Recurrence, int], arb]
"""Returns a ball around one term of a sequence in lowest terms."""


def summarise_near_boundary(recurrence: Recurrence, n: int, enclose: Enclose) -> Summary | None:
    """Return a_n's sign, exponent and leading digits, or None if this does not certify them."""
    parts = [
        part
        for summand_at in summands_at(recurrence, n)
        for part in _decimal_parts(*summand_at, enclose)
    ]
    exponents = [e for value, e in parts if not isinstance(value, arb) and value]
    if not exponents:
        return None
    # The term is (main + remainder)·10^top, with `main` exact and `remainder` a ball.
    top, main, remainder = max(exponents), mpq(0), arb(0)
    # A power of ten loses as many bits as its exponent has, and 192 are to be left.
    with ctx.workprec(max(abs(e - top) for _, e in parts).bit_length() + 192):
        for value, e in parts:
            if isinstance(value, arb) or e < top - _MERGED_DIGITS:
                ball = value if isinstance(value, arb) else arb(to_flint(value))
                remainder += ball * arb(10) ** (e - top)
            elif value:
                main += value * mpq(10) ** (e - top)
        if not abs(remainder) < abs(arb(to_flint(main))):
            return None
        # Let main = p/q. The boundaries near it have denominators below 10^19·q, so any that is
        # not `main` itself is over 1/(10^19·q²) away, which is more than 2^−gap.
        gap = 2 * bit_size(main) + 128
        ends = [main + _short_endpoint(end, gap) for end in (remainder.lower(), remainder.upper())]
    # The numbers that share a sign, an exponent and leading digits form an interval. So if both
    # ends have the same summary, the term between them has it too.
    low, high = (summarise_scaled(exact(end), top) for end in ends)
    return low if low == high else None


def _decimal_parts(
    summand: Summand, n: int, enclose: Enclose
) -> Iterator[tuple[Number | arb, int]]:
    """Yield pairs (c, e) whose c·10^e add up to the term. Each c is exact where it can be."""
    if not isinstance(summand, Section):
        yield summand.value(n), 0
        return
    sequence, ball = summand.recurrence, enclose(summand.recurrence, n)
    distance = n - sequence.offset
    tens = _digits_per_term(ball, distance)
    if not 0 < abs(tens) * sequence.order**2 <= _SCALED_DIGITS:
        yield ball, 0
        return
    scale = mpq(10) ** -tens
    scaled = Recurrence(
        [weight * scale**u for u, weight in enumerate(sequence.coefficients, 1)],
        [value * scale**k for k, value in enumerate(sequence.alpha)],
    )
    for part, index in summands_at(scaled, distance):
        value = enclose(part.recurrence, index) if isinstance(part, Section) else part.value(index)
        yield value, tens * distance


def _digits_per_term(ball: arb, n: int) -> int:
    """Guess the t for which the largest root has the modulus 10^t, from a ball around term n."""
    if not (n and abs(ball) > 0):
        return 0
    return round(float(abs(ball).mid().log() / arb.const_log10() / n))


def _short_endpoint(end: arb, gap: int) -> mpq:
    """Return an end of a ball as a fraction or, if it is below 2^−gap, ±2^−gap with its sign.

    A tiny end could take astronomically many bits. Its stand-in gives the same leading digits.
    """
    mantissa, exponent = map(int, end.man_exp())
    if mantissa.bit_length() + exponent < -gap:
        return mpq(sign(mantissa), mpz(1) << gap)
    return mantissa * mpq(2) ** exponent
