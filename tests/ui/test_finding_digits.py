"""The ways from a shortened number to all its digits."""

from kappa_tui.ui.asking.meanings import offers
from kappa_tui.ui.asking.offers import Question
from kappa_tui.ui.dialogs.digits import DigitsDialog
from kappa_tui.ui.dialogs.export_kinds import KINDS
from kappa_tui.ui.state import State
from tests.ui.driving import SMALL, at_rest, notices, opened, sees, shown, until


def term(n):
    terms = [0, 1, 2]
    while len(terms) <= n:
        terms.append(terms[-1] + terms[-3])
    return terms[n]


async def test_a_long_term_points_to_the_viewer_and_enter_opens_it():
    async with opened(SMALL) as (pilot, explorer):
        await pilot.press("enter")
        await at_rest(pilot)
        assert "all digits" not in shown(explorer.deck.table)
        assert not explorer.digits.state
        await pilot.press("g", *"1000", "enter")
        await sees(pilot, explorer.deck.table, "digits) x all digits")
        assert pilot.app.screen is explorer
        await pilot.press("enter")
        await until(pilot, lambda: isinstance(pilot.app.screen, DigitsDialog))


def test_the_ask_line_offers_digits_only_where_there_are_more_to_compute():
    for text, expected in [("a(20)", False), ("a(1000)", True), ("a(10^100)", False)]:
        *_, rows = offers(Question(State(), text))
        assert any(row.command == "digits" for row in rows) == expected


async def test_the_word_save_leads_to_a_file_of_the_digits(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    async with opened(SMALL, n=1000) as (pilot, _):
        await pilot.press(":", *"save")
        await sees(pilot, pilot.app.screen, "enter Save the term to a file")
        await pilot.press("enter")
        await sees(pilot, pilot.app.screen, "A name with no folder is saved in")
        await pilot.press("enter")
        await until(pilot, lambda: "value.txt" in notices(pilot))
    assert (tmp_path / "value.txt").read_text() == f"{term(1000)}\n"


async def test_the_export_menu_takes_home_and_end_until_a_name_is_typed():
    async with opened(SMALL) as (pilot, _):
        await pilot.press("e")
        menu, file = pilot.app.screen.query_one("OptionList"), pilot.app.screen.query_one("#file")
        last = len(KINDS) - 1
        for keys, place in [("end", last), ("home", 0), ("pagedown pagedown", last)]:
            await pilot.press(*keys.split())
            assert menu.highlighted == place
        await pilot.press("b", "home", "a")
        assert (menu.highlighted, file.value) == (last, "ab")
