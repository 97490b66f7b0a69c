import cmath
import math
import re

import pytest
from textual import events

from kappa_tui.engine import Recurrence
from kappa_tui.engine.reports.compare.ladder import Ladder
from kappa_tui.ui.state import View
from kappa_tui.ui.widgets.chart import Chart
from kappa_tui.ui.widgets.figure import Figure
from tests.ui.driving import SMALL, at_rest, opened, sees, shown, until


async def test_a_general_rule_from_the_sequence_panel():
    async with opened() as (pilot, explorer):
        await pilot.press("r", *"2,-1", "tab", "1", "enter")
        assert explorer.state.sequence == Recurrence([2, -1], [0, 1], 1)
        await sees(pilot, explorer.deck.table, "▶ 16 15 16 17")
        await sees(pilot, explorer.deck.compare, "a root repeats")


async def test_one_key_turns_example_2_into_example_3():
    async with opened(SMALL) as (pilot, explorer):
        await pilot.press("asterisk")
        await sees(pilot, explorer.deck.table, "▶ 16 2^60 · 3^129 189 277")


async def test_formulas_scroll_and_follow_n():
    async with opened(SMALL, View.FORMULAS) as (pilot, explorer):
        await sees(pilot, explorer, "Solution")
        await pilot.press("pagedown", "pagedown", "down", "j")
        await sees(pilot, explorer, "a₁₇ = 129α₀ + 88α₁ + 189α₂")


async def test_roots_are_redrawn_as_n_changes_and_can_be_inverted():
    async with opened(SMALL, View.ROOTS) as (pilot, explorer):
        panel = explorer.deck.panels[View.ROOTS]
        await pilot.press("plus", "plus")
        await sees(pilot, panel, "2 exactly on the unit circle")
        await until(pilot, lambda: panel.chart.plot)
        assert sum(len(series.points) for series in panel.chart.figure.series[1:]) == 5
        await pilot.press("v")
        await sees(pilot, panel, "ε 1.324718")


async def test_the_plots_take_turns():
    async with opened(SMALL, View.PLOTS, sequence=Recurrence.lagged([0, 1])) as (pilot, explorer):
        await sees(pilot, explorer.deck.plots, "log scale")
        await pilot.press("v")
        await sees(pilot, explorer.deck.plots, "floor formula")
        await pilot.press("v")
        await sees(pilot, explorer.deck.plots, "n = 71")


async def test_a_plot_that_was_drawn_while_hidden_gets_its_ticks_with_no_resize_event():
    async with opened(SMALL, View.PLOTS) as (pilot, explorer):
        chart = explorer.deck.plots.chart

        def has_ticks():
            return re.search(r"1e\d</text>", pilot.app.export_screenshot().replace("&#160;", ""))

        await at_rest(pilot)
        await until(pilot, has_ticks)
        growth = chart.figure
        chart.plot.disable_messages(events.Resize)
        chart.draw(Figure())
        await until(pilot, lambda: not chart.plot.size)
        chart.draw(growth)
        await until(pilot, has_ticks)


async def test_a_chart_that_is_closed_before_it_loads_warns_of_nothing(recwarn):
    async with opened(SMALL) as (pilot, explorer):
        chart = Chart()
        await explorer.mount(chart)
        chart.draw(Figure())
        (loading,) = pilot.app.workers.cancel_node(chart)
        await pilot.pause()
        loading._work = None  # Python warns of a coroutine that never ran only as it is freed.
    assert [str(each.message) for each in recwarn if each.category is RuntimeWarning] == []


async def test_closed_forms_can_be_switched_on():
    async with opened() as (pilot, explorer):
        await pilot.press("c")
        await until(pilot, lambda: shown(explorer.deck.compare).count("318 ✓ agrees") == 6)
        assert "matrix power 318" in shown(explorer.deck.compare)
        assert "Chebyshev 318" in shown(explorer.deck.compare)


async def test_a_small_screen_has_all_six_methods_and_what_kappa_saves():
    async with opened(size=(80, 24)) as (pilot, explorer):
        await pilot.press("3", "c")
        await until(pilot, lambda: "at N = 30" in shown(explorer.deck.compare))
        assert shown(explorer.deck.compare).count("318 ✓ agrees") == 6


async def test_compare_times_other_n_only_once_it_is_chosen():
    async with opened() as (pilot, explorer):
        panel = explorer.deck.compare
        await sees(pilot, panel, "floor formula 318 ✓ agrees")
        await at_rest(pilot)
        assert not isinstance(panel.ladder, Ladder)
        assert "/31" not in shown(panel)
        await pilot.press("3")
        await until(pilot, lambda: isinstance(panel.ladder, Ladder) and not panel.busy)
        await sees(pilot, panel, " n = ")
        assert "= (6·664 + 4·453 + 7·309 + 9·211)/31 = 318" in shown(panel)
        await pilot.press("h")
        await sees(pilot, panel, "κ method ? ✓ agrees")


async def test_compare_times_quick_methods_in_turns_after_a_move():
    async with opened() as (pilot, explorer):
        panel = explorer.deck.compare
        await pilot.press("j")
        await sees(pilot, panel, "floor formula 466 ✓ agrees")
        await at_rest(pilot)
        assert [claim.repeated is not None for claim in panel.attempts.values()] == [True] * 3
        assert "Still timing" not in shown(panel)


async def test_by_angle_the_roots_inside_are_those_within_sixty_degrees():
    async with opened(SMALL, View.ROOTS, sequence=Recurrence.lagged(range(60))) as (
        pilot,
        explorer,
    ):
        panel = explorer.deck.panels[View.ROOTS]
        await pilot.press("v", "v")
        await sees(pilot, panel, "● 21 inside ○ 39 outside")
        assert (explorer.setup.by_angle, explorer.setup.reciprocal) == (True, False)
        points = [point for series in panel.chart.figure.series[1:] for point in series.points]
        assert len(points) == 60
        for angle, height in points:
            x = cmath.rect(math.exp(height / 60), math.radians(angle))
            assert x**60 == pytest.approx(1 - x)
            assert (height < 0) == (abs(angle) < 60)
        await pilot.press("v")
        assert (explorer.setup.by_angle, explorer.setup.reciprocal) == (False, False)


async def test_plots_show_the_residues_with_their_preperiod_and_period():
    doubling = Recurrence([2], [1])
    async with opened(SMALL, View.PLOTS, sequence=doubling, modulus=24) as (pilot, explorer):
        panel = explorer.deck.plots
        await sees(pilot, panel, "the period is 2, after the first 3 terms")
        before, cycle, again = (series.points for series in panel.chart.figure.series)
        assert (before, cycle) == ([(0, 1), (1, 2), (2, 4)], [(3, 8), (4, 16)])
        assert all(value == pow(2, n, 24) for n, value in again)
        assert panel.chart.figure.marks[:2] == [2.5, 4.5]
        await pilot.press("h", "j")
        await sees(pilot, panel, "period ?")
        await sees(pilot, explorer.period, "repeat with period ?")
        assert 17 not in dict(panel.chart.figure.series[0].points)


async def test_a_period_too_long_to_draw_is_said_to_be():
    fibonacci = Recurrence.lagged([0, 1])
    async with opened(SMALL, View.PLOTS, sequence=fibonacci, modulus=1000) as (pilot, explorer):
        await sees(pilot, explorer.deck.plots, "period 1,500, is too long to draw")
        assert explorer.deck.plots.chart.figure.series[0].points[17] == (17, 597)
