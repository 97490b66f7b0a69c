"""A claim that is opened to its proof, which a command line and a beat can describe."""

from kappa_tui.ui.screens import read_screen
from kappa_tui.ui.state import command_line
from tests.ui.driving import SMALL, at_rest, opened, sees, shown, until

CLAIM = "a(n+3) = a(n+2) + a(n)"


async def test_a_proof_stays_open_and_follows_the_sequence():
    async with opened(SMALL) as (pilot, explorer):
        await pilot.app.run_action(f"ask('claim', {CLAIM!r})")
        await sees(pilot, pilot.app.screen, "show why")
        await pilot.press("down", "enter")
        await until(pilot, lambda: explorer.deck.proof == CLAIM)
        panel = explorer.deck.current
        await sees(pilot, panel, "✓")
        state, setup, _ = read_screen(command_line(explorer.state, explorer.setup))
        assert (state, setup.proof) == (explorer.state, CLAIM)
        await pilot.press("plus")
        await sees(pilot, panel, "✗")
        await pilot.press("h")
        assert shown(panel).endswith("True or false?")
        await at_rest(pilot)
        await pilot.press("escape")
        assert (explorer.setup.proof, panel.display) == (None, False)
        assert explorer.focused is explorer.deck.table


def test_a_proof_of_what_is_no_claim_is_refused(run):
    assert "--proof 'a(n)' is not an equation" in run("--proof 'a(n)'").err
