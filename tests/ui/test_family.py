import re

import pytest
from textual import events

from kappa_tui.engine import Recurrence
from kappa_tui.reading.definitions.initial_values import Given
from kappa_tui.reading.definitions.reader import read_definition
from kappa_tui.ui.keys import unreachable
from kappa_tui.ui.state import View, command_line
from tests.ui.driving import SMALL, WIDE, at_rest, opened, sees, shown, until


@pytest.mark.parametrize("size", [SMALL, WIDE])
async def test_keys_and_clicks_choose_a_row_and_undo_takes_it_back(size):
    async with opened(size, sequence=Recurrence.lagged([5, 7, 9])) as (pilot, explorer):
        await pilot.press("7")
        panel = explorer.deck.panels[View.FAMILY]
        await sees(pilot, panel, "▶ 3 0.682328 1.465571 277 1 7")
        assert "--view family" in command_line(explorer.state, explorer.setup)
        await pilot.press("up", "up", "down", "down")
        assert explorer.state.sequence == Recurrence.lagged([5, 7, 9, 3])
        await pilot.click(panel.reader, offset=(10, 6))
        await sees(pilot, panel, "▶ 6 0.778090 1.285199 27 3 1")
        assert panel.chart.figure.series[-1].points == [pytest.approx((6, 1.285199))]
        await pilot.press("u")
        assert explorer.state.sequence.order == 4


async def test_keys_that_arrive_together_each_count():
    async with opened(SMALL, View.FAMILY) as (pilot, explorer):
        for _ in range(4):
            pilot.app.post_message(events.Key("down", None))
        await sees(pilot, explorer, "▶ 7 0.796544")
        await pilot.press("u")
        assert explorer.state.sequence.order == 6


async def test_the_last_row_is_in_view():
    async with opened(SMALL, View.FAMILY) as (pilot, explorer):
        await pilot.press("end", "down")
        await sees(pilot, explorer, "▶ 10000 0.99927705 1.00072348 1 3333 1")
        await pilot.press("home")
        await sees(pilot, explorer, "▶ 2 0.618034 1.618034 1597 1 0")


@pytest.mark.parametrize(
    ("text", "alpha"),
    [("a(n) = 2a(n-1) + a(n-2), a(0) = 4, a(1) = 9", [4, 9, 2]), ("a(n) = 3n + 4", [4, 7, 2])],
)
async def test_a_row_switches_from_another_rule(text, alpha):
    definition = read_definition(text, Given()).definition
    async with opened(SMALL, View.FAMILY, definition=definition) as (pilot, explorer):
        panel = explorer.deck.current
        await sees(pilot, panel, "switches to the paper's rule")
        assert "▶" not in shown(panel)
        await pilot.press("down")
        assert explorer.state.sequence == Recurrence.lagged(alpha)
        await until(pilot, lambda: "switches" not in shown(panel))
        await pilot.press("u")
        assert explorer.state.definition == definition


async def test_d_follows_the_index_and_the_modulus_and_can_be_hidden():
    async with opened(SMALL, View.FAMILY, n=10**9 - 1) as (pilot, explorer):
        panel = explorer.deck.current
        await sees(pilot, panel, "1.618034 795231")
        await pilot.press("m", *"1000", "enter")
        await sees(pilot, panel, "1.618034 875 1 0")
        await pilot.press("g", *"-10", "enter")
        await sees(pilot, panel, "1.465571 3 1 7")
        await pilot.press("h")
        await at_rest(pilot)
        assert shown(panel).count(" ? ") == len(panel.on_screen)


def test_older_settings_keep_the_key():
    assert unreachable({"quit": "7"}) == []


@pytest.mark.parametrize(("option", "d"), [("", "277"), ("--hide-answers", "?")])
def test_a_handout_has_the_rows(run, tmp_path, option, d):
    tour, handout = tmp_path / "tour.toml", tmp_path / "handout.txt"
    tour.write_text(
        f'version = 1\n[[beat]]\ncaption = "Each N."\nscreen = "--view family {option}"\n'
    )
    assert run(f"tour {tour} -o {handout}").status == 0
    assert f"3 0.682328 1.465571 {d} 1 7" in " ".join(handout.read_text().split())


async def test_the_panel_catches_up_with_changes_made_while_it_was_hidden():
    async with opened(SMALL, View.FAMILY) as (pilot, explorer):
        await sees(pilot, explorer, "▶ 3 0.682328")
        await pilot.press("1", "N", *"30", "enter", "g", *"31", "enter", "7")
        # A strip of 31 is all squares, or has a bar of 30 at either end.
        await until(pilot, lambda: re.search(r"▶ 30 \S+ \S+ 3 11 1", shown(explorer)))


async def test_delta_gives_way_where_the_columns_do_not_fit():
    sequence = Recurrence.lagged([1] * 1000)
    async with opened((128, 32), View.FAMILY, sequence=sequence, n=10**30) as (pilot, explorer):
        panel = explorer.deck.current
        await until(pilot, lambda: "no room for δ" in str(panel.border_subtitle))
        assert re.search(r"▶ 1000 1\.005\d+ \S+ 333 1", shown(panel))
        assert max(map(len, panel.reader.text.splitlines())) <= panel.reader.size.width


async def test_the_ticks_of_a_narrow_log_axis_stay_apart():
    sequence = Recurrence.lagged([1] * 500)
    async with opened(SMALL, View.FAMILY, sequence=sequence) as (pilot, explorer):
        await sees(pilot, explorer, "▶ 500 0.990690")
        assert list(explorer.deck.current.chart.figure.x_ticks.values()) == ["10", "1000"]


async def test_the_current_row_stays_in_view_when_the_terminal_shrinks():
    async with opened((200, 60), View.FAMILY) as (pilot, explorer):
        await pilot.press("N", *"18", "enter")
        await sees(pilot, explorer, "▶ 18 ")
        await pilot.resize_terminal(*SMALL)
        panel = explorer.deck.current
        await until(pilot, lambda: len(panel.on_screen) + 2 == panel.reader.size.height < 15)
        assert 18 in panel.on_screen


async def test_the_full_view_explains_the_growth():
    async with opened(SMALL, View.FAMILY) as (pilot, explorer):
        await sees(pilot, explorer.deck.panels[View.FAMILY], "Growth: the factor from one term")
