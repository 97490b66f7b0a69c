"""The plot of tilings in the app."""

from kappa_tui.ui.screens import read_screen
from kappa_tui.ui.state import PlotName, View, command_line
from tests.ui.driving import SMALL, opened, sees, shown


async def test_the_tilings_follow_n_and_the_order_and_can_be_hidden():
    async with opened(SMALL, View.PLOTS) as (pilot, explorer):
        panel = explorer.deck.plots
        await pilot.press("v", "v", "v", "v")
        await sees(pilot, panel, "D₁₆ = 277")
        _, setup, _ = read_screen(command_line(explorer.state, explorer.setup))
        assert setup.plot is PlotName.TILINGS
        await pilot.press("pagedown")
        await sees(pilot, panel, "D₈ · D₈ = 13 · 13 = 169")
        await pilot.press("home", "plus")
        await sees(pilot, panel, "D₁₆ = 95")
        await pilot.press("left")
        await sees(pilot, panel, "D₁₅ = 69")
        await pilot.press("K")
        await sees(pilot, panel, "T₁₅ = 69")
        await pilot.press("h")
        await sees(pilot, panel, "T₁₅ = ?")
        assert "69" not in shown(panel)
        await pilot.press("h", "v")
        await sees(pilot, panel, "Size against n")
        assert panel.reader is None


async def test_a_beat_scrolls_to_what_it_highlights_and_the_next_starts_at_the_top():
    async with opened(SMALL) as (pilot, explorer):
        explorer.player.play_chapter("tilings")
        await pilot.press("right", "right", "right")
        await sees(pilot, explorer.deck.plots, "D₈ = 9 + 2 + 2 = 13")
        assert "The cut that makes a squaring" in shown(explorer.deck.plots)
        await pilot.press("down", "left")
        await sees(pilot, explorer.deck.plots, "D₈ = 13 tilings")
