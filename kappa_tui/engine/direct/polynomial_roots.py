"""Direct evaluation of a root that is named by its polynomial."""

from functools import lru_cache
from typing import Any

from flint import acb, arb, ctx, fmpq, fmpq_poly

from kappa_tui.engine.basics.errors import UndefinedError
from kappa_tui.engine.basics.numbers import Number, from_flint, from_polynomial, to_polynomial
from kappa_tui.engine.basics.root_choice import MAX_ROOT_DEGREE, RootChoice
from kappa_tui.engine.direct import values
from kappa_tui.engine.direct.budget import Budget, OutOfReachError
from kappa_tui.engine.direct.values import Value


def check_degree(degree: int) -> None:
    """Refuse a polynomial whose degree is past the limit."""
    if degree > MAX_ROOT_DEGREE:
        raise OutOfReachError(f"a polynomial has a degree above {MAX_ROOT_DEGREE}")


def polynomial_root(polynomial: fmpq_poly, choice: RootChoice, budget: Budget) -> Value:
    """Return the chosen real root: exactly if it is rational, and otherwise as a ball."""
    if polynomial.degree() < 1:
        raise UndefinedError("a constant polynomial singles out no root")
    budget.spend_on_slow(polynomial.degree() ** 2 * (1 + polynomial.numer().height_bits() // 8))
    real = _real_roots(from_polynomial(polynomial), ctx.prec)
    return real[choice.place(list(map(values.sign, real)))]


@lru_cache(maxsize=32)
def _real_roots(coefficients: tuple[Number, ...], precision: int) -> list[Value]:
    """Return the distinct real roots, lowest first. FLINT's balls for them are disjoint."""
    polynomial = to_polynomial(coefficients)
    rational = [root for root, _ in polynomial.roots()]
    with ctx.workprec(precision):
        pairs: list[Any] = (polynomial // polynomial.gcd(polynomial.derivative())).complex_roots()
    balls: list[acb] = [ball for ball, _ in pairs if ball.imag.is_zero()]
    balls.sort(key=lambda ball: ball.real.mid())

    def simplest(ball: acb) -> Value:
        middle, radius = _exactly(ball.real.mid()), _exactly(ball.real.rad())
        return next((from_flint(root) for root in rational if abs(root - middle) <= radius), ball)

    return list(map(simplest, balls))


def _exactly(point: arb) -> fmpq:
    mantissa, exponent = point.man_exp()
    return mantissa * fmpq(2) ** int(exponent)
