"""Each refusal of the engine, reached by a request that deserves it."""

import pytest
from flint import arb
from gmpy2 import mpq, mpz

from kappa_tui.engine import KappaError, Recurrence, term, term_summary
from kappa_tui.engine.arithmetic.rounding import rounded_real
from kappa_tui.engine.basics.limits import Limits
from kappa_tui.engine.methods.floor import evaluate, floor_formula
from kappa_tui.engine.questions.guess import guess
from kappa_tui.engine.questions.kinds import kind_of
from kappa_tui.engine.questions.routes import Route
from kappa_tui.engine.reports.plans import plan
from kappa_tui.engine.reports.plots import rounding_error
from kappa_tui.engine.reports.roots import root_report
from kappa_tui.engine.reports.steps import steps
from kappa_tui.engine.reports.table.sizes import check_rows
from kappa_tui.engine.sequences.recurrence import fundamental, with_order
from kappa_tui.engine.squaring.powering import PoweringOrder
from tests.engine.rules import X, with_denominator

FIBONACCI = Recurrence.lagged([0, 1])
PRODUCT = Recurrence([1, 1], [2, 3], product=True)
LONG = with_denominator(1 - 2 * X - X**1001)
# Two roots lie within 2^−64 of a 23rd root of unity, where 1 + x is small.
GRAZING = with_denominator(((1 - X**23) // (1 - X)) ** 2 - X * (1 + X) ** 48)
# Far back, the root 1 adds exactly ½ and the other root that is kept adds almost nothing.
HALF = fundamental(with_denominator((1 - X) * (1 + 10 * X - 9 * X**2)))
LONG_PRODUCT = Recurrence([2, *[0] * 458, 1], [2] * 460, product=True)

REFUSALS = {
    r"about [\d,]+ days": lambda: term(FIBONACCI, 3 * 10**9, method="iteration"),
    "only the kappa method can": lambda: Route("floor", FIBONACCI, 10**15, None).summary(Limits()),
    "MB of memory": lambda: Route("kappa", FIBONACCI, 10**9, None).value(Limits(memory=1)),
    "no integer to round to": lambda: floor_formula(Recurrence([mpq(1, 2)], [1])),
    "formula needs the roots": lambda: floor_formula(LONG),
    "a root repeats": lambda: floor_formula(Recurrence([2, -1], [0, 1])),
    "nothing to round away": lambda: floor_formula(Recurrence([2], [1])),
    "too near the unit circle": lambda: floor_formula(GRAZING),
    "too near a half": lambda: evaluate(floor_formula(HALF), -1000),
    "the roots need N of at most 1,000": lambda: term(LONG, 5, method="roots"),
    "N = 3 alone": lambda: term(FIBONACCI, 5, method="chebyshev"),
    "roots need N": lambda: root_report(LONG, 10),
    "at most 100,000 digits": lambda: root_report(FIBONACCI, 100_001),
    "plot needs the roots": lambda: rounding_error(LONG),
    "one real δ that dominates": lambda: rounding_error(Recurrence([0, 2], [0, 1])),
    "for doubles to follow": lambda: rounding_error(Recurrence([10**9], [1])),
    "many minutes": lambda: next(
        steps(plan(LONG, 10**1000, None, PoweringOrder.PAPER), 0, 10**4, 4)
    ),
    "κ and D start at n = 0": lambda: check_rows(Recurrence([1, 2], [0, 1], -9), -5, 0, 4),
    "only a rule that adds": lambda: kind_of(PRODUCT).period(7),
    "thousands of digits": lambda: term(PRODUCT, 10**6),
    "sign of an exponent": lambda: term_summary(LONG_PRODUCT, 10**1000),
    "out of reach": lambda: kind_of(PRODUCT).cells(10**6, 1, (2**4423 - 1) * (2**4253 - 1)),
    "would take roots": lambda: term(Recurrence([2], [3], product=True), -1),
    "would take a root": lambda: Recurrence([mpq(1, 2)], [3], product=True),
    "at least one coefficient": lambda: Recurrence([], []),
    "an offset is a whole number": lambda: Recurrence([1], [1], 0.5),
    "too long to recover": lambda: guess([mpz(3) ** (100_000 * k) for k in range(6)]),
    "order 10,001 seems to fit": lambda: guess([mpz(k % 10_001 == 0) for k in range(20_010)]),
    "N is at least 1": lambda: with_order(Recurrence([2], [1]), 0),
}


@pytest.mark.parametrize("message", REFUSALS)
def test_a_refusal_names_its_cause(message):
    with pytest.raises(KappaError, match=message):
        REFUSALS[message]()


def test_a_wide_ball_is_not_rounded():
    with pytest.raises(ArithmeticError, match="too wide"):
        rounded_real(arb(1, 0.1), 3)
