"""Terms as sums over the roots of Q, evaluated in ball arithmetic.

The partial fractions of P/Q over the complex numbers give a_{offset+m} = Σ c_k(m)·x_k^(−m), at
every integer m. The x_k are the distinct roots of Q, which are the reciprocals of the
characteristic roots, and each c_k is a polynomial whose degree is below the multiplicity of x_k.
For an exact term, the sequence is scaled to integers, and the precision is raised until the ball
holds only one integer.

The sum is right for m ≥ 0 because P/Q is a proper fraction. It obeys the rule at every m, and the
rule runs backwards in only one way, so it is right for m < 0 too.

For the paper's rule with N = 3, the two complex roots combine into a Chebyshev polynomial. That
real form is here too.

The notation and "the paper" are introduced in `sequences/__init__.py`.
"""

from collections.abc import Callable, Sequence
from functools import partial
from math import factorial
from typing import Any

from flint import acb, acb_poly, arb, ctx, fmpq_poly
from gmpy2 import mpq, mpz

from kappa_tui.engine.basics.numbers import Number, exact, to_flint, to_polynomial
from kappa_tui.engine.basics.progress import report
from kappa_tui.engine.basics.tally import Tally
from kappa_tui.engine.methods.floor import floor_formula
from kappa_tui.engine.sequences.forms import cleared, forward_form, lowest_terms
from kappa_tui.engine.sequences.generating import denominator, numerator
from kappa_tui.engine.sequences.recurrence import Recurrence
from kappa_tui.engine.sequences.roots import roots
from kappa_tui.engine.sequences.size import term_bits

P_SEQUENCE = Recurrence.lagged([3, 1, 1])
"""The paper's p_n: the sum of the n-th powers of the three characteristic roots for N = 3."""


def principal_part(
    top: fmpq_poly | acb_poly, bottom: fmpq_poly, x: Any, multiplicity: int
) -> list[Any]:
    """Return the r_j in top/bottom = Σ r_j/(z − x)^j + …, for j from 1 to `multiplicity`.

    The root `x` is a ball or, if it is rational, an fmpq, and the r_j are of the same kind.

    With t = z − x and bottom = t^multiplicity·B(t), they are the first coefficients of the Taylor
    series of top/B, in reverse. `multiplicity` must be exactly that of x, so that B(0) ≠ 0.
    """

    def taylor(polynomial: Any, first: int) -> list[Any]:
        """Return `multiplicity` Taylor coefficients at x, from that of t^first on."""
        coefficients = []
        for k in range(first + multiplicity):
            if k >= first:
                value = acb_poly(polynomial)(x) if isinstance(x, acb) else polynomial(x)
                coefficients.append(value / factorial(k))
            polynomial = polynomial.derivative()
        return coefficients

    above, below = taylor(top, 0), taylor(bottom, multiplicity)
    quotient: list[Any] = []
    for k in range(multiplicity):
        known = sum(quotient[i] * below[k - i] for i in range(k))
        quotient.append((above[k] - known) / below[0])
    return quotient[::-1]


def polynomial_factor(part: Sequence[Any], x: Any) -> list[Any]:
    """Return the polynomial c(n), n⁰ first, with which a principal part adds c(n)·x^(−n) to a_n.

    The coefficient of z^n in 1/(z − x)^j is (−x)^(−j) · C(n + j − 1, j − 1) · x^(−n).
    """
    total, binomial = [x * 0] * len(part), fmpq_poly([1])
    for j, residue in enumerate(part, 1):
        for k, weight in enumerate(binomial.coeffs()):
            total[k] = total[k] + residue * weight / (-x) ** j
        binomial = binomial * fmpq_poly([j, 1]) / j
    return total


def sums_over_roots(recurrence: Recurrence, first: int, count: int) -> list[arb]:
    """Enclose `count` terms from a_first on by the sum over the roots, at the current precision."""
    top, bottom = to_polynomial(numerator(recurrence)), to_polynomial(denominator(recurrence))
    # `roots` gives a real root an imaginary part of exactly 0, and any other a ball that is clear
    # of the real axis. So this keeps each real root, and one of each conjugate pair.
    upper = [root for root in roots(denominator(recurrence)) if not root.ball.imag < 0]
    distance, totals = first - recurrence.offset, [arb(0)] * count
    for index, root in enumerate(upper):
        report("summing over the roots", index / len(upper))
        x = root.refined(ctx.prec)
        factor = acb_poly(polynomial_factor(principal_part(top, bottom, x, root.multiplicity), x))
        # A conjugate pair contributes twice the real part of either.
        power = x**-distance * (1 if x.imag.is_zero() else 2)
        for k in range(count):
            if k:
                power /= x
            totals[k] += (factor(distance + k) * power).real
    return totals


def by_roots(recurrence: Recurrence, n: int, tally: Tally | None = None) -> Number:
    """Return a_n from the sum over all the roots.

    >>> by_roots(Recurrence([4, -4], [1, 6]), 10) == (1 + 2 * 10) * 2**10
    True
    """
    forward, index = forward_form(lowest_terms(recurrence), n)
    form, distance = cleared(forward), index - forward.offset
    bits = term_bits(form.whole, distance) + form.whole.order
    value = _integer(lambda: sums_over_roots(form.whole, distance, 1)[0], bits, distance, tally)
    if tally is not None:
        tally["root"] += len(roots(denominator(form.whole)))
    return form.restored(value, distance)


def _integer(enclose: Callable[[], arb], bits: int, n: int, tally: Tally | None) -> mpz:
    """Return the integer that `enclose` surrounds, raising the precision until it stands alone.

    The first try allows for a value of `bits` bits, and for the error that an n-th power adds.
    """
    precision = bits + 2 * abs(n).bit_length() + 64
    while True:
        with ctx.workprec(precision):
            if (value := enclose().unique_fmpz()) is not None:
                break
        precision *= 2
    if tally is not None:
        tally["bit"] = max(tally["bit"], precision)
    return mpz(int(value))


def delta_in_radicals() -> arb:
    """Enclose the real root δ of x³ + x − 1 by Cardano's formula."""
    spread = arb(93).sqrt() / 18
    return (spread + 0.5).root(3) - (spread - 0.5).root(3)


def chebyshev_p(k: int) -> arb:
    """Enclose p_k = 2(−√δ)^k T_k(δ√δ/2) + (δ² + 1)^k, for N = 3."""
    delta = delta_in_radicals()
    root = delta.sqrt()
    x = delta * root / 2
    # T_k(cos θ) = cos kθ serves for a k that may not fit the machine word that FLINT takes.
    # It also shows that T_(−k) = T_k.
    chebyshev = x.chebyshev_t(abs(k)) if abs(k) < 2**30 else (x.acos() * k).cos()
    return (-2 if k % 2 else 2) * root**k * chebyshev + (delta**2 + 1) ** k


def chebyshev_sum(recurrence: Recurrence, n: int) -> arb:
    """Enclose a_n = (Σ w_j·p_{n+j})/31 for the paper's rule with N = 3, by `chebyshev_p`."""
    weights = floor_formula(recurrence).weights
    return sum((to_flint(weight) * chebyshev_p(n + j) for j, weight in weights), arb(0)) / 31


def by_chebyshev(recurrence: Recurrence, n: int, tally: Tally | None = None) -> Number:
    """Return a_n = (Σ w_j·p_{n+j})/31, with each p_k from its Chebyshev form.

    This is for the paper's rule with N = 3. Unlike the floor formula, it holds at every n.

    >>> by_chebyshev(Recurrence.lagged([0, 1, 2]), 3)
    mpz(2)
    """
    weights, total = floor_formula(recurrence).weights, mpz(0)
    for index, (j, weight) in enumerate(weights):
        report("evaluating", index / len(weights))
        k = n + j
        total += weight * _integer(partial(chebyshev_p, k), term_bits(P_SEQUENCE, k), k, tally)
    if tally is not None:
        tally["polynomial"] += len(weights)
    return exact(mpq(total) / 31)
