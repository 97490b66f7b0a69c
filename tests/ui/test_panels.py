import os
import signal

import psutil

from kappa_tui.engine import Recurrence
from kappa_tui.engine.reports.table.results import BuiltInColumn
from kappa_tui.ui.panels import compare, steps
from kappa_tui.ui.state import View
from tests.terminal import survivors
from tests.ui.driving import SMALL, at_rest, notices, opened, sees, shown, until

FIBONACCI = Recurrence.lagged([0, 1])


async def test_the_table_runs_back_past_zero_and_its_cursor_sets_n():
    async with opened(sequence=FIBONACCI, n=1) as (pilot, explorer):
        await pilot.press("up", "k", "k", "k", "k", "j", "up")
        await sees(pilot, explorer.deck.table, "▶ −4 −3 −3 2")
        await sees(pilot, explorer.deck.compare, "κ method −3")
        assert explorer.sequence.fields["index"].value == "-4"


async def test_a_far_jump_fills_every_panel_and_scrolls_on():
    async with opened() as (pilot, explorer):
        await pilot.press("g", *"1e100", "enter", "j", "j", "j", "end")
        await sees(pilot, explorer.deck.table, "▶ 10^100 + 3 1734084…6719890")
        await sees(pilot, explorer.deck.steps, "746719890")
        await sees(pilot, explorer.deck.compare, "years (estimate)")
        await sees(pilot, explorer.deck.compare, "✓ first digits agree")


async def test_the_table_ends_at_the_limit():
    async with opened(SMALL, n=10**1000 - 1) as (pilot, explorer):
        await pilot.press("pagedown", "j")
        assert explorer.state.n == explorer.deck.table.on_screen[-1] == 10**1000


async def test_scrolling_keeps_a_bounded_number_of_rows():
    async with opened(SMALL) as (pilot, explorer):
        for _ in range(12):
            explorer.action_move(200)
            await at_rest(pilot)
        for column in BuiltInColumn:
            cells = explorer.deck.table.columns[column].cells
            assert set(explorer.deck.table.on_screen) <= set(cells)
            assert len(cells) < 1200


async def test_a_result_for_an_older_state_is_never_shown():
    async with opened() as (pilot, explorer):
        await at_rest(pilot)
        explorer.action_change_order(1)
        assert "318" not in shown(explorer)
        explorer.action_change_order(-2)
        await at_rest(pilot)
        assert "▶ 16 987 987 1597" in shown(explorer.deck.table)
        assert shown(explorer.deck.compare).count("987 ✓ agrees") == 3


async def test_steps_go_forward_back_and_in_either_order():
    async with opened(SMALL, sequence=FIBONACCI, n=40) as (pilot, explorer):
        await pilot.press(*["space"] * 6)
        await sees(pilot, explorer.deck.steps, "▶ (δ + 1)⁴⁰ = (2178309δ + 3524578) · (21δ + 34)")
        await pilot.press("backspace")
        await sees(pilot, explorer.deck.steps, "▶ (δ + 1)³² = (987δ + 1597)²")
        await pilot.press("o")
        await sees(pilot, explorer.deck.steps, "▶ (δ + 1)²⁰ = (55δ + 89)²")


async def test_steps_play_to_the_end(monkeypatch):
    monkeypatch.setattr(steps, "_SECONDS_PER_STEP", 0.02)
    async with opened(SMALL) as (pilot, explorer):
        await pilot.press("s")
        await sees(pilot, explorer.deck.steps, "= 189·1 + 129·1")
        assert not explorer.deck.steps.playing


async def test_compare_explains_a_value_below_the_range():
    async with opened(SMALL, View.COMPARE, n=7) as (pilot, explorer):
        await sees(
            pilot, explorer.deck.compare, "floor formula 319/31 out of range\nproves nothing"
        )


async def test_a_slow_method_holds_up_nothing_and_is_stopped(monkeypatch):
    monkeypatch.setattr(compare, "BUDGET_SECONDS", 2)
    async with opened(n=10**10, modulus=97) as (pilot, explorer):
        await until(pilot, lambda: explorer.deck.compare.attempts["kappa"].fingerprint)
        await sees(pilot, explorer.deck.compare, "stopped after 2 s")


async def test_a_killed_worker_gives_a_message_and_is_replaced():
    async with opened(SMALL, View.COMPARE, n=10**10, modulus=97) as (pilot, explorer):
        await until(pilot, lambda: explorer.deck.compare.attempts["iteration"].estimate)
        await sees(pilot, explorer.deck.compare, "% of")
        os.kill(explorer.deck.compare.runners["iteration"].pid, signal.SIGKILL)
        await sees(pilot, explorer.deck.compare, "was killed")
        await pilot.press("g", *"16", "enter")
        await sees(pilot, explorer.deck.compare, "iteration 27 ✓ agrees")


async def test_zoom_and_resize_choose_the_panels():
    async with opened() as (pilot, explorer):

        def visible():
            return [view for view, panel in explorer.deck.panels.items() if panel.display]

        # While a panel is at work, escape cancels that and leaves the zoom alone.
        table = explorer.deck.table
        await until(pilot, lambda: BuiltInColumn.A in table.columns)
        await until(
            pilot, lambda: len(table.columns[BuiltInColumn.A].cells) > 2 * len(table.on_screen) > 0
        )
        await pilot.press("2", "z")
        assert visible() == [View.STEPS]
        await at_rest(pilot)
        await pilot.press("escape")
        assert len(visible()) == 3
        await pilot.resize_terminal(*SMALL)
        await until(pilot, lambda: visible() == [View.STEPS])


async def test_the_viewer_pages_and_jumps():
    async with opened(SMALL, sequence=FIBONACCI, n=10**6) as (pilot, explorer):
        await pilot.press("x")
        await until(pilot, lambda: pilot.app.screen is not explorer)
        dialog = pilot.app.screen
        await sees(pilot, dialog, "208,988 digits\n\n1 1953282128")
        await pilot.press("end")
        await sees(pilot, dialog, "42546875")
        await pilot.press("g", *"100,001", "enter")
        await sees(pilot, dialog, "100,001 ")
        assert "208,951" not in shown(dialog)


async def test_the_table_works_during_a_long_computation_and_escape_really_ends_it():
    async with opened(SMALL, n=10**9) as (pilot, explorer):
        await pilot.press("x")
        await until(pilot, lambda: "squaring" in explorer.digits.text)
        worker = psutil.Process(explorer.digits.runner.pid)
        await pilot.press("j")
        await sees(pilot, explorer.deck.table, "▶ 10^9 + 1")
        assert explorer.digits.state.n == 10**9
        await pilot.press("escape")
        assert not explorer.digits.display
        assert survivors([worker]) == []


async def test_the_viewer_refuses_what_cannot_fit():
    async with opened(SMALL, n=10**100) as (pilot, _):
        await pilot.press("x")
        await until(pilot, lambda: notices(pilot))
        assert "1.66×10^99 digits" in notices(pilot)
        assert ("the key m" in notices(pilot), "--" in notices(pilot)) == (True, False)


async def test_help_opens_the_manual_and_turns_its_pages():
    async with opened(SMALL) as (pilot, explorer):
        await pilot.press("question_mark", "right")
        assert "Månsson" in pilot.app.export_screenshot()
        await pilot.press("escape")
        assert pilot.app.screen is explorer


async def test_a_hidden_table_fetches_nothing_so_escape_unzooms():
    async with opened(sequence=FIBONACCI, view=View.STEPS) as (pilot, explorer):
        await pilot.press("z")
        await at_rest(pilot)
        table = explorer.deck.table
        assert explorer.deck.zoomed
        assert not table.display
        table.columns = {}
        table._fetch()  # As its timer does.
        assert not table.busy
        await pilot.press("escape")
        assert not explorer.deck.zoomed
