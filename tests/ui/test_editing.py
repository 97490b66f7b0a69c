"""Whole edits, undo, and pastes."""

import pytest
from textual import events

from kappa_tui.engine import Recurrence, term
from kappa_tui.storage import last_screen, saved_presets
from kappa_tui.ui.state import State, View
from tests.ui.driving import SMALL, notices, opened, sees, shown, until

MINE = Recurrence([2, 1], [5, 7])


async def paste(pilot, text):
    pilot.app.post_message(events.Paste(text))
    await pilot.pause()


@pytest.mark.parametrize(
    ("key", "text", "ending"),
    [
        ("r", "a(n)=n*a(n-1)", ["enter", "escape"]),
        ("g", "2.5", ["enter", "escape"]),
        ("a", "1,2,x", ["tab", "escape"]),
        ("m", "97", ["escape"]),
        ("N", "12", ["escape"]),
    ],
)
async def test_escape_returns_to_the_state_before_the_edit(key, text, ending):
    async with opened(SMALL, sequence=MINE) as (pilot, explorer):
        before, seen = explorer.state, set()
        await pilot.press(key)
        for character in text:
            await pilot.press(character)
            seen.add(explorer.state)
        assert seen - {before}
        await pilot.press(*ending)
        assert (explorer.state, explorer.sequence.errors) == (before, {})
        assert explorer.sequence.fields["alpha"].value == "5, 7"
        await pilot.press("u")
        assert "nothing to undo" in notices(pilot)


async def test_a_mistake_stays_to_be_mended_and_is_marked():
    async with opened(SMALL, sequence=MINE) as (pilot, explorer):
        await pilot.press("r", *"a(n)=1+n*a(n-1)", "enter")
        field = explorer.sequence.fields["rule"]
        assert (explorer.state.sequence, field.value) == (MINE, "a(n)=1+n*a(n-1)")
        marked = [part.text for part in field.render_line(0) if part.style.reverse]
        assert "".join(marked) == "n*a(n-1)"


async def test_undo_and_redo_cover_every_kind_of_change():
    async with opened(SMALL, sequence=MINE) as (pilot, explorer):
        states = [explorer.state]
        for keys in (["g", *"123", "enter"], ["m", *"97", "enter"], ["add"], ["p", "enter"], ["*"]):
            await pilot.press(*keys)
            await until(pilot, lambda: explorer.state != states[-1])
            states.append(explorer.state)
        await paste(pilot, "5, 1, 2, 4, 8, 16, 32")
        await sees(pilot, pilot.app.screen, "gets the next 4 right")
        await pilot.press("enter", "enter")
        await until(pilot, lambda: term(explorer.state.sequence, 0) == 5)
        states.append(explorer.state)
        for state in states[-2::-1]:
            await pilot.press("u")
            assert explorer.state == state
        for state in states[1:]:
            await pilot.press("U")
            assert explorer.state == state


async def test_leaving_the_tour_gives_the_users_own_screen_back():
    async with opened(SMALL, View.STEPS, sequence=MINE, n=9) as (pilot, explorer):
        own, explorer.autosaver = explorer.state, pilot.app.start_autosaving()
        await pilot.press("t", "right", "right")
        explorer.autosaver.save()
        assert (explorer.state.sequence != MINE, last_screen.load().n) == (True, 9)
        await pilot.press("t")
        assert (explorer.state, explorer.deck.view) == (own, View.STEPS)


async def test_a_column_pasted_into_alpha_keeps_every_line():
    async with opened(SMALL) as (pilot, explorer):
        await pilot.press("a")
        await paste(pilot, "5\r\n7\r\n9\r\n")
        await pilot.press("enter")
        assert explorer.sequence.fields["alpha"].value == "5, 7, 9"


async def test_a_pasted_definition_opens_and_is_kept():
    async with opened(SMALL, n=20) as (pilot, explorer):
        await paste(pilot, "a(n) = 2a(n-1) + n,\nwith a(0) = 1")
        await sees(pilot, explorer.deck.table, "▶ 20 3145706")
        assert "aₙ = 2aₙ₋₁ + n, a₀ = 1\nthe same terms, by a rule that adds nothing" in shown(
            explorer.sequence
        )
        await pilot.press("a", "3", "enter", "m", *"97", "enter", "w", *"mine", "enter", "$")
        assert "--rule 'a(n) = 2*a(n-1) + n' --alpha 3 --mod 97" in pilot.app.screen.command
        preset = saved_presets.find("mine")
        assert State(preset.definition, preset.n, preset.modulus) == explorer.state


async def test_a_heavy_definition_is_read_in_a_worker():
    async with opened(SMALL, n=5) as (pilot, explorer):
        await paste(pilot, "a(n) = 7^n mod 997")
        await until(pilot, lambda: explorer.state.sequence.order > 3)
        await sees(pilot, explorer.deck.table, f"▶ 5 {7**5 % 997}")
        await paste(pilot, "a(n) = Fibonacci(n)^900")
        await sees(pilot, explorer.sequence, "working it out")
        await pilot.press("escape")
        assert explorer.sequence.fields["rule"].value == "a(n) = mod(7^n, 997)"
