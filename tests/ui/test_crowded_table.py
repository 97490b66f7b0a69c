"""How the table lines up and shortens its cells when the user has added columns."""

import re

import pytest

from kappa_tui.writing.formats.charset import ascii_only
from kappa_tui.writing.table.decimal_point import DecimalPoint
from tests.ui.driving import WIDE, at_rest, opened, sees, shown


@pytest.mark.parametrize("in_ascii", [False, True])
async def test_far_terms_give_up_digits_before_d_is_dropped(in_ascii):
    with ascii_only(in_ascii):
        async with opened(WIDE, n=10**100, columns=("a(n+1)/a(n)", "a(n)^2")) as (pilot, explorer):
            table = explorer.deck.table
            await sees(pilot, table, "1.4655")
            await at_rest(pilot)
            assert not table.border_subtitle
            row = next(line for line in shown(table).splitlines() if "10^100 + 1 " in line)
            assert len(re.findall(r"\d{3}(?:…|\.\.+)\d{3}", row)) == 4
            assert max(map(len, table._lines(table.content_size.width))) <= table.content_size.width


def test_a_word_starts_under_the_units_of_decimals():
    cells = ["undefined", "2", "≈1.6666666666667"]
    word, whole, decimal = (text.rjust(20) for text in DecimalPoint.of(cells).padded(cells))
    assert word.index("u") == whole.index("2") == decimal.index("1")
