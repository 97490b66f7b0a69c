"""The ask line in the app: columns, proofs, searches, words, completion and earlier lines."""

from time import sleep

import pytest
from textual import events

from kappa_tui.engine import Recurrence
from kappa_tui.engine.squaring.powering import PoweringOrder
from kappa_tui.jobs.events import Handlers, Job
from kappa_tui.storage import asked_lines
from kappa_tui.ui.dialogs.export_kinds import KINDS, Export
from kappa_tui.ui.state import State, View
from kappa_tui.ui.widgets.key_bar import KeyBar
from tests.terminal import APP, CTRL_C, Terminal
from tests.ui.driving import PATIENCE_SECONDS, SMALL, notices, opened, sees, shown, until


async def ask(pilot, explorer, *keys):
    await pilot.press(*keys)
    await until(pilot, lambda: explorer.is_active)


async def test_a_column_is_added_edited_opened_and_undone():
    async with opened(SMALL) as (pilot, explorer):
        table = explorer.deck.table
        await ask(pilot, explorer, "C", *"a-kappa", "enter")
        await sees(pilot, table, "▶ 16 318 189 277 129")
        await sees(pilot, table, "= κₙ₋₁")
        await ask(pilot, explorer, "C", "up", *"+1", "enter")
        await sees(pilot, table, "▶ 16 318 189 277 130")
        await pilot.press("C", "up")
        await sees(pilot, pilot.app.screen, "open as the sequence")
        await ask(pilot, explorer, "ctrl+o")
        await sees(pilot, table, "▶ 16 130")
        await pilot.press("u")
        assert explorer.state.columns == ("a-kappa+1",)
        await ask(pilot, explorer, "C", "up", "ctrl+d")
        await until(pilot, lambda: explorer.state.columns == ())


async def test_a_column_that_a_sequence_lacks_says_why_and_is_kept():
    async with opened(SMALL) as (pilot, explorer):
        await ask(pilot, explorer, "C", *"a+1/(N-2)", "enter")
        await pilot.press("minus")
        await sees(pilot, explorer.deck.table, "divides by zero")
        await pilot.press("u", "h")
        await sees(pilot, explorer.deck.table, "▶ 16 ? ? ? ?")
        assert "319" not in shown(explorer)


async def test_an_equation_is_proved_or_the_cursor_goes_to_its_failure():
    async with opened(SMALL) as (pilot, explorer):
        await pilot.press("C", *"a=D(n-1)+D(n-2)")
        await sees(pilot, pilot.app.screen, "It holds for every n ≥ 0")
        await ask(pilot, explorer, "ctrl+u", *"a=n", "enter")
        await until(pilot, lambda: explorer.state.n == 3 and "fails at n = 3" in notices(pilot))


async def test_a_value_is_found():
    async with opened(SMALL, sequence=Recurrence.lagged([0, 1])) as (pilot, explorer):
        for text, n in (("1", 1), ("1", 2), (">100", 12)):
            await ask(pilot, explorer, "slash", *text, "enter")
            await until(pilot, lambda n=n: explorer.state.n == n)
        await pilot.press("slash", "4", "enter")
        await sees(pilot, pilot.app.screen, "No term was found")


@pytest.mark.parametrize(
    ("word", "view"),
    [("growth", View.PLOTS), ("closed form", View.FORMULAS), ("roots", View.ROOTS)],
)
async def test_an_everyday_word_opens_a_panel_from_the_ask_line_and_the_palette(word, view):
    async with opened(SMALL) as (pilot, explorer):
        await ask(pilot, explorer, "colon", *word, "enter")
        await until(pilot, lambda: explorer.deck.view is view)
        await pilot.press("1")
        await choose_in_palette(pilot, word)
        await until(pilot, lambda: explorer.deck.view is view)


async def choose_in_palette(pilot, words):
    await pilot.press("ctrl+p", *words)
    await pilot.app.workers.wait_for_complete()
    await pilot.pause()
    await pilot.press("enter")


async def test_the_palette_opens_a_preset_and_passes_a_question_on():
    async with opened(SMALL) as (pilot, explorer):
        await choose_in_palette(pilot, "lucas")
        await until(pilot, lambda: explorer.state.sequence == Recurrence.lagged([2, 1]))
        await choose_in_palette(pilot, "a(10)")
        await sees(pilot, pilot.app.screen, "a₁₀ = 123")


async def test_names_are_completed_and_lines_are_recalled_in_a_later_run():
    async with opened(SMALL) as (pilot, explorer):
        await ask(pilot, explorer, "colon", *"trib", "tab", "enter")
        await until(pilot, lambda: asked_lines.load() == ["tribonacci"])
    async with opened(SMALL) as (pilot, explorer):
        await ask(pilot, explorer, "colon", "up", "enter")
        await until(pilot, lambda: explorer.state.sequence == Recurrence([1, 1, 1], [0, 0, 1]))


async def test_a_question_may_name_its_sequence():
    async with opened(SMALL) as (pilot, explorer):
        await pilot.press("colon", *"is 70 a Pell number?")
        await sees(pilot, pilot.app.screen, "For Pell numbers (A000129):\na₆ = 70")
        await ask(pilot, explorer, "enter")
        await until(pilot, lambda: "Found at n = 6" in notices(pilot))
        assert explorer.state.sequence == Recurrence([2, 1], [0, 1])
        await pilot.press("plus")
        assert "Found" not in notices(pilot)


@pytest.mark.parametrize("keys", [("P", "ctrl+d"), ("colon", *"remove", "enter")])
async def test_a_claim_is_removed_from_its_list_or_by_a_word(keys):
    async with opened(SMALL, claims=("a = n",)) as (pilot, explorer):
        await pilot.press(*keys)
        await until(pilot, lambda: explorer.state.claims == ())


async def test_keys_after_an_early_enter_go_to_the_main_screen(monkeypatch):
    monkeypatch.setattr("kappa_tui.ui.asking.dialog._HOLD_SECONDS", PATIENCE_SECONDS)
    async with opened(SMALL) as (pilot, explorer):
        await pilot.press("colon", *"a(7)")
        for key in ("enter", "j"):
            pilot.app.post_message(events.Key(key, None))
        await until(pilot, lambda: explorer.state.n == 8)


async def test_a_damaged_history_is_reported_and_kept():
    asked_lines.path().parent.mkdir(parents=True)
    asked_lines.path().write_text("{")
    async with opened(SMALL) as (pilot, explorer):
        await pilot.press("colon")
        await sees(pilot, pilot.app.screen, "damaged")
        await ask(pilot, explorer, *"pell", "enter")
    assert asked_lines.path().read_text() == "{"


async def test_an_example_goes_into_the_line_and_the_second_meaning_can_be_chosen():
    async with opened(SMALL) as (pilot, explorer):
        await pilot.press("colon", "down", "enter")
        await sees(pilot, pilot.app.screen, "use as initial values")
        await ask(pilot, explorer, "down", "enter")
        await until(pilot, lambda: explorer.state.sequence.alpha == (1, 3, 7, 17, 41, 99))


@pytest.mark.parametrize("size", [(70, 20), (140, 42)])
async def test_the_first_screen_shows_the_way_and_a_notice_covers_nothing(size):
    async with opened(size) as (pilot, explorer):
        assert "Explore sequences" in explorer.banner.text
        assert explorer.query_one(KeyBar).text.startswith(" : ask  t tour ")
        await pilot.press("u")
        await until(pilot, lambda: "nothing to undo" in explorer.banner.text)
        assert explorer.banner.region.bottom <= explorer.sequence.region.y


def test_columns_scroll_far_out_and_are_resumed(home):
    with Terminal([*APP, "-n", "10^100", "--column", "a(2n)"]) as app:
        app.expect("a₂ₙ")
        app.send("Ca(n+1)/a(n)\r")
        app.expect(lambda text: "≈1.46557" in text and "Add a" not in text)
        app.send("g4\r")
        app.expect("≈1.666666")
        app.send("q")
        assert app.exit_status() == 0
    with Terminal([*APP, "--resume"]) as app:
        app.expect("≈1.666666")
        app.send("$")
        app.expect("--column='a(2n)' --column='a(n+1)/a(n)'")
        app.send(CTRL_C)


def test_an_exported_table_has_the_columns():
    kind = next(each for each in KINDS if (each.subject, each.form) == ("table", "csv"))
    export = Export(kind, State(columns=("a(2n)",)), PoweringOrder.PAPER, (4, 4), "", 100, False)
    assert "".join(export._text()) == "n,a,kappa,D,a(2n)\n4,3,2,3,15\n"


async def test_a_choice_made_before_the_offers_arrive_is_kept_through_a_resize(monkeypatch):
    async with opened(SMALL) as (pilot, explorer):
        await pilot.press("colon")
        dialog = pilot.app.screen
        start = dialog.runner.start
        with monkeypatch.context() as patch:  # The worker is busy, and does not answer.
            patch.setattr(dialog.runner, "start", lambda *_: start(Job(sleep, (60,)), Handlers()))
            await pilot.press("2", "2", "down", "enter")
        await pilot.resize_terminal(90, 24)
        await until(pilot, lambda: explorer.state.n != 16)
        assert explorer.state.n == 9  # Where the value 22 is, and not the index 22.


async def test_a_second_long_paste_does_not_lose_the_first():
    first, second = "1," * 2000, "2," * 2000
    async with opened(SMALL) as (pilot, _):
        await pilot.press("colon")
        field = pilot.app.screen.field
        field.paste(first)
        field.paste(second)
        assert field.whole_text == first + second
