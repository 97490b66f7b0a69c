"""The curves of the user's columns, against Fibonacci numbers that are added up here."""

import math

import pytest

from kappa_tui.engine.sequences.definitions import defined
from kappa_tui.engine.sequences.recurrence import Recurrence
from kappa_tui.jobs.tasks.column_plots import plot_of_columns

F = [0, 1]
while len(F) < 200:
    F.append(F[-1] + F[-2])
FIBONACCI = Recurrence.lagged([0, 1])


def plotted(*texts, sequence=FIBONACCI, modulus=None):
    return plot_of_columns(defined(sequence), texts, modulus)


def only_curve(text, **options):
    (axes,) = plotted(text, **options).axes
    (curve,) = axes.curves
    return axes, {x: y for run in curve.runs for x, y in run}


def test_a_quotient_is_linear_and_ends_soon_after_it_settles():
    axes, points = only_curve("a(n+1)/a(n)")
    assert not axes.logarithmic
    assert 10 < axes.terms < 30
    assert points == pytest.approx({n: F[n + 1] / F[n] for n in range(1, axes.terms)})
    assert axes.curves[0].last_n == axes.terms - 1


def test_a_slow_quotient_is_followed_until_it_settles():
    _, points = only_curve("a(n+1)/a(n)", sequence=Recurrence.lagged([1] * 30))
    growth = points[max(points)]
    assert growth**30 == pytest.approx(growth**29 + 1, rel=0.01)


@pytest.mark.parametrize(
    ("text", "shift"), [("a(n)", 0), ("-10^400 a(n)", 400), ("a(n)/10^400", -400)]
)
def test_growth_is_logarithmic_even_beyond_the_range_of_floats(text, shift):
    axes, points = only_curve(text)
    assert axes.logarithmic
    assert points == pytest.approx({n: math.log10(F[n]) + shift for n in range(1, axes.terms)})
    assert axes.curves[0].has_negatives == text.startswith("-")


def test_a_product_rule_ends_where_its_terms_leave_any_axis():
    _, points = only_curve("a(n)", sequence=Recurrence([1, 1], [1, 10], product=True))
    assert points == pytest.approx({n: F[n] for n in range(200) if F[n] <= 10**6})


def test_a_curve_breaks_where_its_column_is_undefined():
    (axes,) = plotted("1/(n-5)").axes
    before, after = axes.curves[0].runs
    assert (before[-1], after[0]) == ((4, -1), (6, 1))


def test_residues_are_drawn_as_they_are():
    axes, points = only_curve("a(n)^2", modulus=10)
    assert points == {n: F[n] ** 2 % 10 for n in range(axes.terms)}


def test_columns_share_axes_unless_one_would_be_flattened():
    plot = plotted("a(n+1)/a(n)", "a(n)", "1000 a(n+1)/a(n)", "a(n+2)/a(n)", "a(2n)", "3/2")
    assert [[curve.text for curve in axes.curves] for axes in plot.axes] == [
        ["a(n+1)/a(n)", "a(n+2)/a(n)", "3/2"],
        ["a(n)", "a(2n)"],
        ["1000 a(n+1)/a(n)"],
    ]


def test_a_column_with_no_curve_says_why_and_spares_the_others():
    plot = plotted("b(n)", "1/(2 a(n))", "a(n)", modulus=4)
    assert "not known" in plot.failures["b(n)"]
    assert list(plot.failures) == ["b(n)", "1/(2 a(n))"]
    assert [axes.curves[0].text for axes in plot.axes] == ["a(n)"]
