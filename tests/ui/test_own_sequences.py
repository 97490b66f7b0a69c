import psutil
import pytest
from textual import events

from kappa_tui.engine import Recurrence
from kappa_tui.ui.dialogs.export_kinds import KINDS
from kappa_tui.ui.state import View
from tests.terminal import survivors
from tests.ui.driving import SMALL, at_rest, notices, opened, sees, until


@pytest.fixture(autouse=True)
def _in_a_folder_of_its_own(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


async def paste(pilot, text):
    pilot.app.post_message(events.Paste(text))
    await pilot.pause()


async def test_a_typed_rule_keeps_its_constant_when_alpha_changes():
    async with opened(SMALL, n=30) as (pilot, explorer):
        await pilot.press("r")
        await paste(pilot, "a(n) = a(n-1) + a(n-4) + 1")
        await pilot.press("enter")
        await sees(pilot, explorer.deck.table, "▶ 30 22764")
        await pilot.press("a", *"0,0,0,0", "enter")
        assert explorer.state.sequence.alpha == (0, 0, 0, 0, 1)


async def test_the_period_is_shown_with_a_modulus():
    async with opened(SMALL, sequence=Recurrence.lagged([0, 1]), modulus=10**9) as (
        pilot,
        explorer,
    ):
        await sees(pilot, explorer.period, "the remainders repeat with period 1,500,000,000")


async def test_pasted_terms_open_in_the_explorer():
    async with opened(SMALL) as (pilot, explorer):
        await pilot.press("f")
        await paste(pilot, "# Pell\n0 0\n1 1\n2 2\n3 5\n4 12\n5 29\n6 70\n")
        await sees(pilot, pilot.app.screen, "gets the next 3 right")
        await pilot.press("enter")
        await sees(pilot, explorer.deck.table, "▶ 7 169")
        assert "Pell numbers (A000129)" in explorer.sequence.border_title


async def test_no_rule_opens_nothing():
    async with opened(SMALL) as (pilot, explorer):
        await pilot.press("f")
        await paste(pilot, "2 3 5 7 11 13 17 19")
        await pilot.press("enter")
        await sees(pilot, pilot.app.screen, "No linear rule")
        assert pilot.app.screen is not explorer


async def test_a_saved_preset_can_be_found_again_whatever_its_name():
    mine = Recurrence([3, -2], [0, 1])
    async with opened(SMALL, sequence=mine) as (pilot, explorer):
        await pilot.press("w", *"[/]q", "enter", "p", *"A930", "enter")
        await until(pilot, lambda: explorer.state.sequence.alpha == (1, 1, 1))
        await pilot.press("p", *"[/]", "enter")
        await until(pilot, lambda: explorer.state.sequence == mine)
        assert "[/]q" in explorer.sequence._border_title.plain


async def test_every_kind_of_export(tmp_path):
    marks = [
        "318\n",
        "16,318,189,277",
        '="16",="318",="189",="277"',
        '"a": "318"',
        "16 318\n",
        "$318$",
        "| 16 | 318 | 189 | 277 |",
        "189·1 + 129·1",
        "\\delta",
        "31",
        "\\frac",
        "It holds for every n ≥ 0",
        "holds for every integer n",
        "G.f.: (x + x^2)/(1 - x - x^3).",
        "def a(n):",
        "Mod(x",
        "<svg",
    ]
    async with opened(SMALL, claims=("a = D(n-1) + D(n-2)",)) as (pilot, explorer):
        await at_rest(pilot)
        for number, (kind, mark) in enumerate(zip(KINDS, marks, strict=True)):
            await pilot.press("e", "home")
            pilot.app.screen.action_choose(number)
            await pilot.press("enter")
            await until(pilot, lambda: pilot.app.screen is explorer)
            path = tmp_path / f"{kind.subject}.{kind.suffix}"
            assert mark in path.read_text()
            path.unlink()


async def test_steps_are_exported_in_the_chosen_order_while_their_panel_is_hidden(tmp_path):
    async with opened(SMALL, n=40) as (pilot, explorer):
        await pilot.press("space", "o")
        explorer.deck.switch_to(View.TABLE)
        await at_rest(pilot)
        assert View.STEPS not in explorer.deck.shown
        await pilot.press("e", "home")
        pilot.app.screen.action_choose([kind.subject for kind in KINDS].index("steps"))
        await pilot.press("enter")
        await until(pilot, lambda: pilot.app.screen is explorer)
    assert ")²⁰" in (tmp_path / "steps.txt").read_text()


async def test_export_asks_before_overwriting_and_names_a_bad_path(tmp_path):
    (tmp_path / "table.csv").write_text("old")
    async with opened(SMALL) as (pilot, _):
        await pilot.press("e", "enter")
        await sees(pilot, pilot.app.screen, "exists")
        await pilot.press(*"no/x", "enter")
        await sees(pilot, pilot.app.screen, "No such file or directory")
    assert (tmp_path / "table.csv").read_text() == "old"


async def test_a_cancelled_export_leaves_nothing(tmp_path):
    async with opened(SMALL, modulus=97) as (pilot, _):
        await pilot.press("e", "tab", "tab", *"1e9", "enter")
        await sees(pilot, pilot.app.screen, "Rows:")
        worker = psutil.Process(pilot.app.screen._runner.pid)
        await pilot.press("escape")
        await until(pilot, lambda: not list(tmp_path.iterdir()))
        await until(pilot, lambda: survivors([worker], 0) == [])


async def test_copy_says_what_was_sent_and_offers_a_file_for_more():
    async with opened(SMALL) as (pilot, explorer):
        await pilot.press("y")
        await until(pilot, lambda: "3 characters" in notices(pilot))
        assert pilot.app.clipboard == "318"
        await pilot.press("g", *"1e5", "enter", "y")
        await until(pilot, lambda: pilot.app.screen is not explorer)
        await sees(pilot, pilot.app.screen, "too long for the clipboard")
