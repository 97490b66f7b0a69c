"""Certified roots of Q(x) = 1 − Σ A_u x^u, each in a ball that holds no other root.

These are the reciprocals of the characteristic roots, so the root of the least modulus dominates
the sequence. Multiplicities come from an exact squarefree factorisation. FLINT isolates the roots
of each factor, except that `_lagged_roots` is quicker for the paper's x^N + x − 1. The interval
Newton method then refines a root to any precision.

The notation and "the paper" are introduced in `sequences/__init__.py`.
"""

import cmath
from dataclasses import dataclass
from enum import Enum
from functools import lru_cache
from itertools import pairwise
from typing import Any

from flint import acb, acb_poly, arb, ctx, fmpz_poly

from kappa_tui.engine.basics.numbers import Number, to_polynomial
from kappa_tui.engine.basics.progress import report

_START_PRECISION = 128
"""The bits of the first attempt to isolate the roots. Later attempts double it."""
_GENERAL_SOLVER_ORDER = 24
"""Up to this order FLINT's solver takes milliseconds. Its time grows faster than N²."""


class RootLocation(Enum):
    """Where a root lies, relative to the unit circle."""

    INSIDE = "inside"
    ON = "on"
    OUTSIDE = "outside"


class Squarefree:
    """An integer polynomial with simple roots, evaluated term by term when it is sparse."""

    def __init__(self, polynomial: fmpz_poly) -> None:
        self.polynomial = polynomial
        self._terms = [(k, c) for k, c in enumerate(polynomial.coeffs()) if c]
        self._sparse = len(self._terms) <= 4

    def value(self, x: acb) -> acb:
        """Enclose the polynomial's values on the ball `x`."""
        if self._sparse:
            return sum((c * x**k for k, c in self._terms), acb(0))
        return acb_poly(self.polynomial)(x)

    def slope(self, x: acb) -> acb:
        """Enclose the derivative's values on the ball `x`."""
        if self._sparse:
            return sum((k * c * x ** (k - 1) for k, c in self._terms if k), acb(0))
        return acb_poly(self.polynomial.derivative())(x)

    def newton(self, ball: acb) -> acb:
        """Return a ball that holds every root that `ball` holds: one interval Newton step.

        For a root r and the centre c, f(c) = (c − r)·s, where s is the mean of f′ between them.
        Balls are convex, so s lies in f′(ball). If the result lies within `ball`, that proves that
        `ball` holds exactly one root. If f′(ball) holds 0, the result is unbounded, and proves
        nothing.
        """
        centre = ball.mid()
        return centre - self.value(centre) / self.slope(ball)


@dataclass(frozen=True)
class Root:
    """One distinct root of Q. The ball of a real root has an imaginary part of exactly 0."""

    ball: acb
    multiplicity: int
    place: RootLocation
    factor: Squarefree
    """The squarefree factor of Q of which this is a simple root."""
    guard: int
    """Bits that a Newton step loses to the conditioning of this root."""

    def refined(self, precision: int) -> acb:
        """Return the root with `precision` correct bits."""
        ball = self.ball
        while (accuracy := ball.rel_accuracy_bits()) < precision:
            with ctx.workprec(min(2 * accuracy, precision) + self.guard):
                ball = self.factor.newton(ball)
        return ball

    def weight(self, x: acb) -> acb:
        """Return c in D_k = Σ c·x^(−k), which is −1/(x Q′(x)), given this root as `x`.

        It holds when no root repeats: `factor` is then Q times a constant, which is factor(0),
        since Q(0) = 1.
        """
        return -self.factor.polynomial[0] / (x * self.factor.slope(x))


@lru_cache(maxsize=8)
def roots(denominator: tuple[Number, ...]) -> tuple[Root, ...]:
    """Return the distinct roots of the polynomial (x⁰ first), by rising modulus.

    Moduli that agree to about 60 bits count as equal, and such roots are ordered by their angles.
    So code that needs one modulus to be strictly less than another has to compare the balls.
    """
    _, factors = to_polynomial(denominator).numer().factor_squarefree()
    unordered = [root for factor, times in factors for root in _isolate(Squarefree(factor), times)]
    return tuple(root for circle in _by_modulus(unordered) for root in sorted(circle, key=_angle))


def _by_modulus(unordered: list[Root]) -> list[list[Root]]:
    """Group the roots whose moduli cannot be told apart at 64 bits, the smallest first."""
    with ctx.workprec(_START_PRECISION):
        sizes = [(abs(root.refined(64)), root) for root in unordered]
    circles: list[list[Root]] = []
    previous = arb(-1)
    for size, root in sorted(sizes, key=lambda pair: pair[0].mid()):
        if not size.overlaps(previous):
            circles.append([])
        circles[-1].append(root)
        previous = size
    return circles


def _angle(root: Root) -> tuple[float, bool]:
    """Return a sort key: the angle from the positive axis, with each conjugate just after it."""
    x = root.ball
    with ctx.workprec(_START_PRECISION):
        angle = arb.atan2(abs(x.imag.mid()), x.real.mid())
    return round(float(angle), 13), bool(x.imag < 0)


def _isolate(factor: Squarefree, multiplicity: int) -> list[Root]:
    """Return the roots of one squarefree factor, each placed relative to the unit circle.

    The precision is doubled until only the roots that are on the circle have balls that touch it.
    """
    on_circle = _count_on_circle(factor.polynomial)
    precision = _START_PRECISION
    while True:
        with ctx.workprec(precision):
            balls = _lagged_roots(factor) or _solve(factor.polynomial)
            places = [_place(ball) for ball in balls]
            accuracy = min(factor.slope(ball).rel_accuracy_bits() for ball in balls)
        # The derivative must keep half of its bits, so that Newton steps converge from these balls.
        # The bits that it lost, and 32 to spare, are added to the precision of each step.
        if places.count(RootLocation.ON) == on_circle and accuracy > precision // 2:
            guard = max(precision - accuracy, 0) + 32
            pairs = zip(balls, places, strict=True)
            return [Root(ball, multiplicity, place, factor, guard) for ball, place in pairs]
        precision *= 2


def _solve(polynomial: fmpz_poly) -> list[acb]:
    report("finding roots", 0)
    pairs: list[Any] = polynomial.complex_roots()  # FLINT's stubs leave out the multiplicities.
    return [ball for ball, _ in pairs]


def _place(ball: acb) -> RootLocation:
    """Return where a ball lies. ON says only that it touches the unit circle."""
    size = abs(ball)
    if size < 1:
        return RootLocation.INSIDE
    if size > 1:
        return RootLocation.OUTSIDE
    return RootLocation.ON


def _count_on_circle(polynomial: fmpz_poly) -> int:
    """Count the roots with |x| = 1. No precision can prove that equality, but algebra does.

    Such a root has 1/x = x̄, which is a root too, since the coefficients are real. So x belongs to
    the factor that the polynomial shares with its reverse. With any root, that factor has its
    mirror image 1/x̄ in the circle. So a root whose image meets no other root's ball is its own
    image, and is on the circle.
    """
    shared = polynomial.gcd(fmpz_poly(polynomial.coeffs()[::-1]))
    precision = _START_PRECISION
    while shared.degree() > 0:
        with ctx.workprec(precision):
            balls = _solve(shared)
            images = [1 / ball.conjugate() for ball in balls if _place(ball) is RootLocation.ON]
            if all(len(list(filter(image.overlaps, balls))) == 1 for image in images):
                return len(images)
        precision *= 2
    return 0


def _lagged_roots(factor: Squarefree) -> list[acb] | None:
    """Isolate the roots of x^N + x − 1 in linear time, or return None for other polynomials.

    Each branch of x = (1 − x)^(1/N) has one fixed point. Floats find it, and balls certify it.

    Only the upper half plane is searched. Strictly rising angles show that the balls are disjoint,
    and N disjoint balls with a root in each are all the roots. If a check fails, the result is None
    too.
    """
    order = factor.polynomial.degree()
    if order <= _GENERAL_SOLVER_ORDER or factor.polynomial != _trinomial(order):
        return None
    upper = []
    for branch in range(order // 2 + 1):
        report("finding roots", 2 * branch / (order + 1))
        guess = _fixed_point(order, branch)
        if (ball := _certified(factor, guess, real=2 * branch in (0, order))) is None:
            return None
        upper.append(ball)
    if not all(left.arg() < right.arg() for left, right in pairwise(upper)):
        return None
    balls = upper + [ball.conjugate(exact=True) for ball in upper if ball.imag > 0]
    return balls if len(balls) == order else None


def _trinomial(order: int) -> fmpz_poly:
    return fmpz_poly([-1, 1, *[0] * (order - 2), 1])


def _fixed_point(order: int, branch: int) -> complex:
    """Approximate the root with x = e^(2πi·branch/N)·(1 − x)^(1/N), by iterating that map."""
    rotation = cmath.exp(2j * cmath.pi * branch / order)
    # The real root is near 1 − (log N)/N. A poor result does no harm: `_certified` rejects it.
    x = rotation * (1 - cmath.log(order) / order)
    for _ in range(100):
        x, previous = rotation * (1 - x) ** (1 / order), x
        if abs(x - previous) < 1e-15:
            break
    return x


def _certified(factor: Squarefree, guess: complex, *, real: bool) -> acb | None:
    """Return a ball near `guess` that is proved to hold exactly one root, or else None."""
    centre = acb(guess.real, 0 if real else guess.imag)
    # Each Newton step doubles the correct bits of the float. The box claims only two thirds of the
    # precision, which leaves room for rounding errors inside it.
    for _ in range((ctx.prec // 64).bit_length()):
        centre = factor.newton(centre).mid()
    slack = arb(0, arb(2) ** (-ctx.prec * 2 // 3))
    box = centre + acb(slack, 0 if real else slack)
    ball = factor.newton(box)
    return ball if box.contains(ball) else None
