"""Floor formulas: terms from rounded real powers, at a precision that grows with n.

Every floor formula here has one shape. With R(k) = ⌊Σ c·b^k + ½⌋ over a few pairs (c, b),

    a_n = (Σ w_j R(n + j)) / divisor.

For the paper's rule with N = 2, R is Binet's rounded φ^k/√5. With N = 3, R is the paper's p_k =
⌊ε^k + ½⌋, where ε is the real characteristic root, and the divisor is 31, since the discriminant
of x³ + x − 1 is −31.

For any other rule with integer weights and simple roots, R is D_k, which for k ≥ 0 is an integer.
By partial fractions, it is the sum of −x^(−k)/(x·Q′(x)) over the roots x of Q. The roots with
|x| > 1 are dropped. The moduli of their terms fall with k, so from the first k at which those
moduli add up to less than ½, rounding restores D_k. The weights w_j then come from
a_{offset+m} = Σ P_ℓ D_{m−ℓ}. Only D is rounded, so the initial values may be fractions.

The notation and "the paper" are introduced in `sequences/__init__.py`.
"""

import math
from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass
from enum import Enum
from functools import lru_cache

from flint import acb, arb, ctx
from gmpy2 import mpq, mpz

from kappa_tui.engine.basics.errors import KappaError, NotApplicableError
from kappa_tui.engine.basics.limits import MAX_ROOTS_ORDER
from kappa_tui.engine.basics.numbers import Number, exact, to_flint
from kappa_tui.engine.basics.progress import report
from kappa_tui.engine.basics.tally import Tally
from kappa_tui.engine.sequences.generating import denominator, numerator
from kappa_tui.engine.sequences.recurrence import Recurrence, is_integral, is_lagged
from kappa_tui.engine.sequences.roots import Root, RootLocation, roots

D_IN_P = (9, -2, 6)
"""The weights in the paper's identity 31 D_k = 9 p_k − 2 p_{k+1} + 6 p_{k+2}, for N = 3."""

_P_ROUNDS_FROM = 6
"""The k from which ε^k rounds to p_k.

The two complex characteristic roots have the modulus √δ, so |p_k − ε^k| ≤ 2·δ^(k/2). That is below
½ from k = 8 on. For k = 6 and 7, the values 9.91 and 14.52 round to p_k = 10 and 15.
"""


class FloorForm(Enum):
    """Which rounded sequence R a formula uses: F_k, the paper's p_k, or D_k."""

    BINET = "Binet"
    CUBIC = "cubic"
    ROOTS = "roots"


@dataclass(frozen=True)
class FloorFormula:
    """The formula a_n = (Σ w_j R(n + j)) / divisor for one sequence."""

    form: FloorForm
    weights: tuple[tuple[int, Number], ...]
    """The pairs (j, w_j), with j rising. The offset is part of j."""
    divisor: int
    rounds_from: int
    """The k from which rounding is proved to give the integer that R(k) stands for."""
    kept: tuple[Root, ...] = ()
    """For the form ROOTS, the roots of Q that R sums over: those with |x| ≤ 1."""

    @property
    def holds_from(self) -> int:
        """The n from which every rounding in the formula is right."""
        return self.rounds_from - self.weights[0][0]

    def pairs(self) -> list[tuple[acb, acb]]:
        """Return the pairs (c, b) at the current precision. R takes the real part of their sum."""
        if self.form is FloorForm.BINET:
            root_five = arb(5).sqrt()
            return [(acb(1 / root_five), acb((1 + root_five) / 2))]
        if self.form is FloorForm.CUBIC:
            # Cardano's formula for the real root of x³ = x² + 1.
            centre, spread = arb(29) / 54, arb(93).sqrt() / 18
            epsilon = (centre + spread).root(3) + (centre - spread).root(3) + arb(1) / 3
            return [(acb(1), acb(epsilon))]
        # A conjugate pair contributes twice the real part of either.
        upper = [root for root in self.kept if not root.ball.imag < 0]
        pairs = []
        for index, root in enumerate(upper):
            report("refining roots", index / len(upper))
            x = root.refined(ctx.prec)
            pairs.append((root.weight(x) * (1 if x.imag.is_zero() else 2), 1 / x))
        return pairs

    def precision(self, n: int) -> int:
        """Return the bits that should place every R within a small part of a unit.

        They are the bits of the largest R, those that a high power and the steps from one j to the
        next lose, and 64 to spare. If they are too few, `rounded` notices and tries more.
        """
        first, last = n + self.weights[0][0], n + self.weights[-1][0]
        with ctx.workprec(64):
            rate = max(float(abs(base).log().mid()) for _, base in self.pairs()) / math.log(2)
        # A rate this near 0 is the rounding error of a root on the unit circle.
        size = int(mpq(rate) * max(last, 0)) if rate > 1e-12 else 0
        return size + 2 * abs(first).bit_length() + (last - first) + 64


def floor_formula(recurrence: Recurrence) -> FloorFormula:
    """Return the sequence's floor formula, or raise NotApplicableError with the reason.

    >>> formula = floor_formula(Recurrence.lagged([0, 1, 2]))
    >>> [int(weight) for _, weight in reversed(formula.weights)], formula.holds_from
    ([6, 4, 7, 9], 8)
    """
    # The weight of each D_{n+j} in a_n, by j.
    in_d = {-k - recurrence.offset: weight for k, weight in enumerate(numerator(recurrence))}
    # For N = 2, D_k = F_(k+1). Binet's dropped term is at most 1/√5 < ½ in size for every k ≥ 0.
    if is_lagged(recurrence) and recurrence.order == 2:
        return FloorFormula(FloorForm.BINET, _weights(in_d, (0, 1)), 1, 0)
    if is_lagged(recurrence) and recurrence.order == 3:
        return FloorFormula(FloorForm.CUBIC, _weights(in_d, D_IN_P), 31, _P_ROUNDS_FROM)
    if not is_integral(recurrence):
        raise NotApplicableError("a fractional coefficient leaves no integer to round to")
    if recurrence.order > MAX_ROOTS_ORDER:
        raise NotApplicableError(
            f"the floor formula needs the roots, and so N of at most {MAX_ROOTS_ORDER:,}"
        )
    return FloorFormula(
        FloorForm.ROOTS, _weights(in_d, (1,)), 1, *_split_at_unit_circle(denominator(recurrence))
    )


def _weights(in_d: dict[int, Number], d_in_r: tuple[int, ...]) -> tuple[tuple[int, Number], ...]:
    """Substitute D_k = Σ d_i R(k + i) into a_n = Σ w_j D_{n+j}."""
    total: defaultdict[int, Number] = defaultdict(mpz)
    for j, weight in in_d.items():
        for i, factor in enumerate(d_in_r):
            total[j + i] += weight * factor
    nonzero = tuple((j, exact(weight)) for j, weight in sorted(total.items()) if weight)
    return nonzero or ((max(in_d), mpz(0)),)


@lru_cache(maxsize=8)
def _split_at_unit_circle(polynomial: tuple[Number, ...]) -> tuple[int, tuple[Root, ...]]:
    """Return the k ≥ 0 from which rounding is proved right, and the roots of Q with |x| ≤ 1.

    That k is the first at which the other roots' terms have moduli that add up to less than ½. The
    sum falls with k, so doubling and bisection find it.
    """
    all_roots = roots(polynomial)
    if any(root.multiplicity > 1 for root in all_roots):
        raise NotApplicableError("a root repeats, and the formula needs simple roots")
    dropped = [root for root in all_roots if root.place is RootLocation.OUTSIDE]
    if not dropped:
        raise NotApplicableError("no root's term dies out, so there is nothing to round away")
    with ctx.workprec(128):
        sizes = [(abs(root.weight(root.ball)), abs(root.ball)) for root in dropped]

        def rounds(k: int) -> bool:
            return bool(2 * sum((weight / size**k for weight, size in sizes), arb(0)) < 1)

        low, high = -1, 0
        while not rounds(high):
            low, high = high, 2 * high + 1
            if high > 2**64:
                raise NotApplicableError("a root is too near the unit circle to die out in time")
        while high - low > 1:
            middle = (low + high) // 2
            low, high = (low, middle) if rounds(middle) else (middle, high)
    return high, tuple(root for root in all_roots if root.place is not RootLocation.OUTSIDE)


def unrounded(formula: FloorFormula, n: int) -> list[arb]:
    """Return Σ c·b^(n+j) for each j of the formula, at the current precision."""
    shifts = [j for j, _ in formula.weights]
    sums = dict.fromkeys(shifts, arb(0))
    pairs = formula.pairs()
    for index, (weight, base) in enumerate(pairs):
        report("raising to the power", index / len(pairs))
        value = weight * base ** (n + shifts[0])
        for j in range(shifts[0], shifts[-1] + 1):
            if j in sums:
                sums[j] += value.real
            if j < shifts[-1]:
                value *= base
    return list(sums.values())


def rounded(formula: FloorFormula, n: int, tally: Tally | None = None) -> list[mpz]:
    """Return R(n + j) for each j of the formula. Balls prove that each floor is the right one."""
    needed = formula.precision(n)
    for precision in (needed, 2 * needed, 8 * needed):
        with ctx.workprec(precision):
            floors = [(value + 0.5).floor().unique_fmpz() for value in unrounded(formula, n)]
        if None not in floors:
            if tally is not None:
                tally["rounding"] += len(floors)
                tally["bit"] = max(tally["bit"], precision)
            return [mpz(int(value)) for value in floors if value is not None]
    raise KappaError("the floor formula lands too near a half to be rounded at this n")


def evaluate(formula: FloorFormula, n: int, tally: Tally | None = None) -> Number:
    """Return what the formula gives. That is a_n if n is at least `formula.holds_from`.

    >>> formula = floor_formula(Recurrence.lagged([0, 1, 2]))
    >>> evaluate(formula, 16), evaluate(formula, 7)
    (mpz(318), mpq(319,31))
    """
    return combined(formula, rounded(formula, n, tally))


def combined(formula: FloorFormula, parts: Iterable[mpz]) -> Number:
    """Return the formula's value, given what `rounded` returns."""
    pairs = zip(formula.weights, parts, strict=True)
    total = sum(weight * value for (_, weight), value in pairs)
    return exact(total if formula.divisor == 1 else mpq(total) / formula.divisor)


def enclose(formula: FloorFormula, n: int) -> arb:
    """Return a ball around the formula's value, for the leading digits of a far term.

    Nothing is rounded. Each R is taken as its unrounded sum, give or take ½.
    """
    with ctx.workprec(2 * abs(n).bit_length() + len(formula.weights) + 192):
        pairs = zip(formula.weights, unrounded(formula, n), strict=True)
        parts = (to_flint(weight) * (value + arb(0, 0.5)) for (_, weight), value in pairs)
        return sum(parts, arb(0)) / formula.divisor
