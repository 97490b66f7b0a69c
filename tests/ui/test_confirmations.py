"""A change that takes something away, or adds to what the user gave, says so."""

import pytest

from tests.ui.driving import SMALL, notices, opened, until


@pytest.mark.parametrize(
    ("key", "noun", "text"), [("P", "claim", "a(n) = a(n)"), ("C", "column", "2a(n)")]
)
async def test_a_removal_is_confirmed_and_can_be_undone(key, noun, text):
    async with opened(SMALL, **{f"{noun}s": (text,)}) as (pilot, explorer):
        before = explorer.state
        await pilot.press(key, "ctrl+d")
        await until(pilot, lambda: f"the {noun} {text}. u undoes that" in notices(pilot))
        await pilot.press("u")
        assert explorer.state == before


async def test_a_change_of_n_says_what_became_of_the_start():
    async with opened(SMALL) as (pilot, explorer):
        await pilot.press("+")
        assert notices(pilot) == "N = 4 takes 4 initial values, so the start is now 0, 1, 2, 3."
        assert explorer.sequence.fields["alpha"].value == "0, 1, 2, 3"
        await pilot.press(*"+++++")
        assert notices(pilot).endswith("9 initial values, so the start was lengthened at its end.")
        assert len(explorer.banner.notices) == 1
