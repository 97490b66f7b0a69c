"""A column's form in terms of a stands under its heading, unless the answers are hidden."""

from kappa_tui.engine import Recurrence
from kappa_tui.engine.sequences.definitions import defined
from tests.ui.driving import SMALL, opened, sees, shown, until

FIBONACCI = defined(Recurrence([1, 1], [0, 1]))


async def test_the_form_is_under_the_heading_until_it_is_hidden():
    columns = ("sum(a(k)^2, k = 0..n)",)
    async with opened(SMALL, definition=FIBONACCI, columns=columns) as (pilot, explorer):
        table = explorer.deck.table
        await sees(pilot, table, "= aₙ·aₙ₊₁")
        await pilot.press("h")
        await until(pilot, lambda: "aₙ·aₙ₊₁" not in shown(table))


async def test_the_forms_of_the_columns_lead_the_formulas():
    columns = ("gcd(a(n), n)", "sum(a(k)^2, k = 0..n)", "a(2n)/a(n)")
    async with opened(SMALL, definition=FIBONACCI, columns=columns) as (pilot, explorer):
        await pilot.press("4")
        panel = explorer.query_one("#formulas")
        await sees(pilot, panel, "= aₙ·aₙ₊₁")
        text = shown(panel)
        assert text.index("Your columns in terms of a") < text.index("Solution")
        assert "n ≥ 1, where it is defined" in text
        assert "gcd" not in text
        await pilot.press("h")
        await until(pilot, lambda: "aₙ·aₙ₊₁" not in shown(panel))
