from kappa_tui.engine import Recurrence
from tests.ui.driving import SMALL, opened, sees, shown


async def test_the_app_opens_on_example_2_with_four_panels():
    async with opened() as (pilot, explorer):
        assert explorer.focused is explorer.deck.table
        await sees(pilot, explorer.sequence, "aₙ = aₙ₋₁ + aₙ₋₃ δ³ = 1 − δ aₙ = κₙ + κₙ₋₁")
        await sees(pilot, explorer.deck.table, "▶ 16 318 189 277")
        await sees(pilot, explorer.deck.steps, "step 1 of 5")
        await sees(pilot, explorer.deck.compare, "floor formula 318 ✓ agrees")


async def test_every_panel_follows_the_typing():
    async with opened() as (pilot, explorer):
        await pilot.press("a", *"1,1,1")
        await sees(pilot, explorer.deck.table, "▶ 16 277 189 277")
        await sees(pilot, explorer.deck.steps, "a₁₆ = 277")
        await sees(pilot, explorer.deck.compare, "iteration 277")
        await pilot.press("escape")
        assert explorer.focused is explorer.deck.table


async def test_bad_input_shows_its_reason_and_keeps_the_last_result():
    async with opened(SMALL) as (pilot, explorer):
        await pilot.press("a", *"1,[/],2")
        await sees(pilot, explorer.sequence, "↑ value 2, '[/]'")
        await sees(pilot, explorer.deck.table, "▶ 16 318")
        await pilot.press("escape")
        assert explorer.sequence.fields["alpha"].value == "0, 1, 2"
        assert "↑" not in shown(explorer.sequence)


async def test_changing_n_keeps_the_values_that_fit():
    async with opened(SMALL, sequence=Recurrence.lagged([5, 7, 9])) as (pilot, explorer):
        await pilot.press("minus")
        assert explorer.state.sequence.alpha == (5, 7)
        await pilot.press("minus")
        await sees(pilot, explorer.sequence, "N is at least 2")
        await pilot.press("plus", "plus")
        assert explorer.sequence.fields["alpha"].value == "5, 7, 9, 3"
        assert "at least" not in shown(explorer.sequence)
        await pilot.press("N", *"25", "enter")
        assert explorer.state.sequence.alpha[:5] == (5, 7, 9, 3, 4)


async def test_enter_takes_n_from_the_length_of_alpha():
    async with opened(SMALL) as (pilot, explorer):
        await pilot.press("a", *"2,1")
        await sees(pilot, explorer.sequence, "two given; enter makes N = 2")
        await pilot.press("enter")
        assert explorer.state.sequence == Recurrence.lagged([2, 1])


async def test_a_field_keeps_the_keys_that_are_commands_elsewhere():
    async with opened(SMALL) as (pilot, explorer):
        await pilot.press("g", *"-2+1q", "backspace", "space", "enter")
        assert (explorer.state.n, explorer.state.sequence.order) == (-1, 3)


async def test_the_modulus_field():
    async with opened(SMALL) as (pilot, explorer):
        await pilot.press("m", *"100", "enter")
        await sees(pilot, explorer.deck.table, "▶ 16 18 89 77")
        await pilot.press("a", *"1/2,1,1")
        await sees(pilot, explorer.sequence, "no inverse")
        await pilot.press("escape", "m", "backspace", "enter")
        await sees(pilot, explorer.deck.table, "▶ 16 318")


async def test_the_examples_are_one_menu_away():
    async with opened(SMALL) as (pilot, explorer):
        await pilot.press("p", "enter")
        await sees(pilot, explorer.deck.table, "▶ 40 102334155")


async def test_the_mouse_changes_n_the_order_and_the_view():
    async with opened(SMALL) as (pilot, explorer):
        await pilot.click(explorer.deck.table, offset=(20, 7))
        assert explorer.state.n == 12
        await pilot.click(explorer.sequence.fields["alpha"])
        await pilot.click(explorer.sequence.query("Links")[1])
        assert explorer.state.sequence.order == 4
        await pilot.click("#tabs", offset=(14, 0))
        assert explorer.focused is explorer.deck.steps


async def test_the_palette_runs_an_action():
    async with opened(SMALL) as (pilot, explorer):
        await pilot.press("ctrl+p", *"raise N")
        await pilot.app.workers.wait_for_complete()
        await pilot.pause()
        await pilot.press("enter")
        await sees(pilot, explorer.sequence, "aₙ₋₄")


async def test_a_field_marks_text_that_is_cut_off():
    async with opened(SMALL) as (pilot, explorer):
        await pilot.press("m", *"10^30+57", "enter")
        text = explorer.sequence.fields["modulus"].render_line(0).text
        assert (text[:4], text[-1]) == ("10^3", "…")


async def test_a_dialogs_hints_can_be_clicked():
    async with opened(SMALL) as (pilot, explorer):
        await pilot.press("p", "down", "down")
        await pilot.click(offset=(55, 23))
        assert explorer.state.sequence.product
        assert explorer.sequence.fields["rule"].value == "a(n) = a(n-1)*a(n-3)"


async def test_the_first_screen_says_whose_example_it_shows():
    async with opened() as (_, explorer):
        assert "Example 2 of Månsson" in str(explorer.sequence.border_title)
