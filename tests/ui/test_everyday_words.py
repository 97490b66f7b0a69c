"""Ordinary words in the ask line lead to what the app can do."""

import pytest

from kappa_tui.ui.asking.words import everyday_offers
from kappa_tui.ui.commands import commands
from kappa_tui.ui.state import State
from tests.ui.driving import SMALL, opened, sees, shown

PLAIN, FAMILY = "plain", "view('family')"


@pytest.mark.parametrize(
    ("text", "action", "among"),
    [
        ("greek", PLAIN, 1),
        ("no greek letters", PLAIN, 1),
        ("class", PLAIN, 2),
        ("compare N", FAMILY, 1),
        ("growth", FAMILY, 2),
        ("percent", FAMILY, 1),
    ],
)
def test_words_find_their_command(text, action, among):
    offers = everyday_offers(text, State(), commands(None))
    assert action in [offer.command for offer in offers[:among]]


async def test_a_phrase_is_not_called_a_bad_formula():
    async with opened(SMALL) as (pilot, explorer):
        await pilot.press(":", *"no old zebras")
        await sees(pilot, pilot.app.screen, "Nothing goes by these words")
        assert "not a formula" not in shown(pilot.app.screen)
        await pilot.press("ctrl+u", *"no greek letters")
        await sees(pilot, pilot.app.screen, "plain view")
        await pilot.press("enter")
        assert explorer.deck.plain
