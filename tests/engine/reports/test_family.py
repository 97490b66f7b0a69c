"""The family's rows, against iteration, mpmath and the roots that FLINT isolates."""

import mpmath
import numpy as np
import pytest
from flint import fmpz_poly

from kappa_tui.engine import Recurrence
from kappa_tui.engine.methods.floor import floor_formula
from kappa_tui.engine.reports.family import d_summary, d_whole_if_short, family_row
from kappa_tui.engine.sequences.family import ROUNDS_AT_ONCE_FROM, roots_inside
from kappa_tui.engine.sequences.recurrence import auxiliary
from tests.oracle import ends, fields, plain


def d_by_iteration(order, n):
    return plain(Recurrence.lagged([1] * order), n)


@pytest.mark.parametrize("order", [2, 3, 5, 59, 60, 1001, 10_000])
def test_delta_and_growth_are_rounded_rightly(order):
    row = family_row(order, 40)
    with mpmath.workdps(60):
        delta = mpmath.findroot(lambda x: x**order + x - 1, (0, 1), solver="bisect", maxsteps=300)
        assert abs(mpmath.mpf(row.delta) - delta) < 0.51e-40
        assert abs(mpmath.mpf(row.growth) - 1 / delta) < 0.51e-40


def test_the_count_of_roots_agrees_with_isolated_roots():
    for order in range(2, 50):
        roots = fmpz_poly([-1, 1, *[0] * (order - 2), 1]).complex_roots()
        inside = [root for root, _ in roots if abs(root) < 1]
        undecided = [root for root, _ in roots if abs(root).contains(1)]
        assert (len(inside), len(undecided)) == (roots_inside(order), 2 if order % 6 == 5 else 0)


def test_where_the_floor_formula_starts():
    starts = {order: family_row(order, 6).floor_from for order in (2, 3, 4, 5, 6, 7, 12, 30)}
    assert starts == {2: 0, 3: 7, 4: 3, 5: 1, 6: 1, 7: 1, 12: 1, 30: 1}


@pytest.mark.parametrize("order", [*range(ROUNDS_AT_ONCE_FROM, ROUNDS_AT_ONCE_FROM + 6), 200])
def test_the_bound_for_high_orders_holds_for_the_roots_themselves(order):
    roots = np.roots([1, *[0] * (order - 2), 1, -1])
    dropped = sum(1 / abs(order - (order - 1) * x) for x in roots if abs(x) > 1 + 1e-9)
    assert dropped < (4 + 0.42 * order) / (order - 1) < 0.5
    formula = floor_formula(auxiliary(Recurrence.lagged([0] * order)))
    assert family_row(order, 6).floor_from == formula.holds_from


@pytest.mark.parametrize("order", [2, 3, 5, 12])
def test_d_agrees_with_iteration(order):
    edges = (-300, -order - 1, -order, 1 - order, -1, 0, order, 100 * order - 1, 100 * order)
    for n in edges:
        value = d_by_iteration(order, n)
        assert fields(d_summary(order, n, None)) == ends(value)
        assert d_summary(order, n, 96).value == value % 96
        assert d_whole_if_short(order, n, None, 1000) == value


@pytest.mark.parametrize("n", [150, 1000])
def test_a_value_past_the_limit_is_summarised(n):
    assert fields(d_whole_if_short(2, n, None, 20)) == ends(d_by_iteration(2, n))
