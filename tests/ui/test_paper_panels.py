from kappa_tui.engine import Recurrence
from kappa_tui.ui.state import View
from tests.ui.driving import SMALL, opened, sees, shown, until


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
        await sees(pilot, explorer, "Generating function")
        await pilot.press("pagedown", "down", "j")
        await sees(pilot, explorer, "a₁₇ = κ₁₇ + κ₁₆ = 277 + 189 = 466")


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


async def test_closed_forms_can_be_switched_on():
    async with opened() as (pilot, explorer):
        await pilot.press("c")
        await until(pilot, lambda: shown(explorer.deck.compare).count("318 ✓ agrees") == 5)
        assert "Chebyshev 318" in shown(explorer.deck.compare)
