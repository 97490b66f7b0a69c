import pytest

from tests.ui.driving import SMALL, at_rest, opened, shown, until

NOTE = "modulo 10 multiplies by an inverse, and is undefined where the divisor shares a factor"
QUOTIENT = "a(n+1)/a(n)"


def test_the_command_explains_a_quotient_once(run):
    result = run(f"table 3 5 -N 2 --mod 10 --column '{QUOTIENT}' --column '1/a(n)' --format csv")
    assert result.err.count(NOTE) == 1
    # 3/2 and 8/5 have no value, and 5/3 is 5·7.
    assert [line.split(",")[4] for line in result.out.splitlines()[1:]] == ["", "5", ""]


@pytest.mark.parametrize("options", [f"--column '{QUOTIENT}'", "--mod 10 --column 'a(n)^2'"])
def test_other_columns_need_no_explaining(run, options):
    result = run(f"table 3 5 -N 2 {options}")
    assert (result.status, result.err) == (0, "")


async def test_the_note_comes_and_goes_with_the_modulus_and_covers_no_row():
    async with opened(SMALL, columns=(QUOTIENT,)) as (pilot, explorer):
        table = explorer.deck.table

        def is_explained():
            return NOTE in " ".join(shown(table).split())

        await at_rest(pilot)
        assert not is_explained()
        await pilot.press("m", "1", "0", "enter")
        await until(pilot, is_explained)
        await at_rest(pilot)
        lines = shown(table).splitlines()
        assert len(lines) == table.content_size.height
        assert "(mod 10)" in lines[-1]
        await pilot.click(table, offset=(5, lines.index(next(x for x in lines if "▶" in x))))
        assert explorer.state.n == 15
        await pilot.press("u")
        await until(pilot, lambda: not is_explained())


@pytest.mark.parametrize("options", ["0 2", "1e100 1e100+2 --summary"])
def test_modulo_1_every_quotient_is_0(run, options):
    result = run(f"table {options} --mod 1 --column '{QUOTIENT}'")
    assert [line.split()[-1] for line in result.out.splitlines()[1:]] == ["0"] * 3
    assert run(f"term 5 --mod 1 --of '{QUOTIENT}'").out == "0\n"
