"""The plot of the user's columns: on screen, in tours and in handouts."""

from kappa_tui.engine.sequences.recurrence import Recurrence
from kappa_tui.ui.screens import read_screen
from kappa_tui.ui.state import PlotName, View, command_line
from kappa_tui.ui.tour.beats import Beat
from kappa_tui.ui.tour.handout import handout
from tests.ui.driving import SMALL, opened, sees, shown, until

FIBONACCI = Recurrence.lagged([0, 1])
RATIO = "a(n+1)/a(n)"
LIMIT = f"tends to (1 + √5)/2 ≈ {(1 + 5**0.5) / 2:.10f}"


async def test_plots_opens_on_the_columns_and_the_command_line_says_so():
    columns = (RATIO, "a(n+2)/a(n)", "a(n)^2", "b(n)")
    async with opened(SMALL, sequence=FIBONACCI, columns=columns, n=10**100) as (pilot, explorer):
        await pilot.press("6")
        panel = explorer.deck.plots
        await sees(pilot, panel, LIMIT)
        for words in ("✗ b(n):", "would flatten", "n = 10^100, is off the plot"):
            assert words in shown(panel).replace("\n", " ")
        linear, logarithmic = (chart.figure for chart in panel.charts)
        assert (linear.logarithmic, logarithmic.logarithmic) == ("", "y")
        assert len({series.marker for series in linear.series + logarithmic.series}) == 3
        _, setup, _ = read_screen(command_line(explorer.state, explorer.setup))
        assert setup.plot is PlotName.COLUMNS
        await pilot.press("h")
        await sees(pilot, panel, "Press h to show them")
        assert "1.618" not in shown(panel)
        assert not any(chart.display for chart in panel.charts)


async def test_a_screen_that_names_no_plot_still_shows_growth():
    async with opened(SMALL, View.PLOTS, columns=(RATIO,)) as (pilot, explorer):
        await sees(pilot, explorer.deck.plots, "Size against n")
        assert "your columns (1)" in shown(explorer.deck.plots)


async def test_with_no_columns_the_plot_says_how_to_add_one():
    async with opened(SMALL, View.PLOTS) as (pilot, explorer):
        await pilot.press("v", "v", "v")
        await sees(pilot, explorer.deck.plots, "Press C to add one")


def test_a_handout_has_the_curve_and_its_limit_unless_answers_are_hidden():
    def written(options, as_latex=False):
        screen = f"-N 2 --alpha 0,1 --view plots --plot columns --column '{RATIO}' {options}"
        return "".join(handout([Beat("Ratio", "Look.", *read_screen(screen))], as_latex))

    assert LIMIT in written("")
    assert written("", as_latex=True).count(r"\circle*") == 20
    assert "1.618" not in written("--hide-answers")


async def test_a_single_curve_has_no_markers_and_gets_the_spare_row_of_a_small_screen():
    async with opened((80, 21), sequence=FIBONACCI, columns=(RATIO,)) as (pilot, explorer):
        await pilot.press("6")
        panel = explorer.deck.plots
        await sees(pilot, panel, LIMIT)
        assert not any(each.points for each in panel.chart.figure.series if each.style == "markers")
        # Two rows are for the caption, and one for the links.
        await until(pilot, lambda: panel.chart.size.height == panel.size.height - 3)
