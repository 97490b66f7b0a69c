import re

import pytest

from kappa_tui.reading.definitions.initial_values import Given
from kappa_tui.reading.definitions.reader import read_definition
from kappa_tui.ui.asking.completion import Completer
from kappa_tui.ui.keys import remapped, unreachable
from kappa_tui.ui.resuming import resumed
from kappa_tui.ui.screens import read_screen
from kappa_tui.ui.state import PlotName, View, command_line
from kappa_tui.writing.formats.charset import ascii_only
from tests.ui.driving import SMALL, WIDE, at_rest, notices, opened, sees, shown, until

SYMBOL = re.compile(r"[α-ορ-ω]|(?<![A-Za-z])(?:kappa(?!-tui)|delta|alpha|D)(?![A-Za-z])")
PRODUCT = "a(n) = a(n-1)*a(n-2), a(0) = 2, a(1) = 3"


def definition_of(text):
    return read_definition(text, Given()).definition


def on_screen(app):
    """Return every character that the terminal shows, with each run of spaces as one."""
    strips = app.screen._compositor.render_strips()
    return "\n".join(" ".join(strip.text.split()) for strip in strips)


async def check_plain(pilot, expected):
    await until(pilot, lambda: expected in on_screen(pilot.app))
    await at_rest(pilot)
    assert not SYMBOL.search(on_screen(pilot.app)), on_screen(pilot.app)


@pytest.mark.parametrize("in_ascii", [False, True])
@pytest.mark.parametrize(
    ("text", "modulus", "row", "formula", "growth"),
    [
        (
            "a(n) = a(n-1) + a(n-3), a(0) = 0, a(1) = 1, a(2) = 2",
            None,
            "10 32",
            "floor",
            "1.465571",
        ),
        ("a(n) = 2a(n-1) + a(n-2), a(0) = 0, a(1) = 1", None, "10 2378", "Solution", "2.414214"),
        ("a(n) = 2a(n-1) + n, a(0) = 0", None, "10 2036", "Solution", "2.000000"),
        (PRODUCT, None, "4 108", "base 3 starts with", "1.618034"),
        ("a(n) = a(n-1) + a(n-2), a(0) = 0, a(1) = 1", 7, "10 6", "Binet", "1.618034"),
    ],
)
async def test_no_panel_mentions_the_method(text, modulus, row, formula, growth, in_ascii):
    state = {"definition": definition_of(text), "modulus": modulus, "n": 10}
    with ascii_only(in_ascii):
        async with opened(WIDE, **state) as (pilot, explorer):
            await pilot.press("K")
            await check_plain(pilot, row)
            assert explorer.deck.shown == {View.TABLE, View.FORMULAS}
            whole = "\n".join(map(str, explorer.deck.panels[View.FORMULAS]._lines(100)))
            assert formula in whole
            assert not SYMBOL.search(whole), whole
            assert not re.search("Steps|Compare|step", on_screen(pilot.app))
            for keys, expected in [
                ("5", growth),
                ("v", "the roots by angle"),
                ("v", "the unit circle"),
                ("6", "next plot"),
                ("v", "column"),
                ("7", "4 1.380278 1"),
                (":", "open a known sequence"),
                ("escape C", "the order N"),
                ("escape P", "A claim that you keep"),
            ]:
                await pilot.press(*keys.split())
                await check_plain(pilot, expected)


async def test_each_key_of_the_method_ends_the_plain_view():
    views = dict.fromkeys(["2", "space", "s", "o"], View.STEPS)
    views |= {"3": View.COMPARE, "c": View.COMPARE, "i": View.STEPS}
    async with opened(SMALL) as (pilot, explorer):
        for key, view in views.items():
            await pilot.press("K")
            assert "K brings back the full view" in notices(pilot)
            await pilot.press(key)
            assert (explorer.setup.plain, explorer.setup.view) == (False, view)
            assert "K brings back the plain view" in notices(pilot)
            assert "δ" in shown(explorer.sequence)
        assert explorer.focused.id == "answer"


async def test_the_plain_view_leaves_a_panel_or_a_plot_that_it_lacks():
    async with opened(SMALL, View.STEPS) as (pilot, explorer):
        await pilot.press("K")
        assert explorer.setup.view is View.TABLE
        explorer.action_plot("error")
        await sees(pilot, explorer, "δ alone")
        await pilot.press("K")
        await check_plain(pilot, "Size against n")
        await pilot.press("v")
        assert explorer.setup.plot is PlotName.COLUMNS
        state, setup, _ = read_screen(command_line(explorer.state, explorer.setup))
        assert (state, setup.plain, setup.plot) == (explorer.state, True, PlotName.COLUMNS)


async def test_a_remark_follows_the_view_and_the_users_own_column_stays():
    definition = definition_of("a(n) = a(n-1) + a(n-2), a(0) = 2, a(1) = 1")
    columns = ("(a(n-1) + a(n+1))/5",)  # The Fibonacci numbers, from the Lucas numbers.
    async with opened(WIDE, definition=definition, columns=columns) as (pilot, explorer):
        await sees(pilot, explorer.deck.table, "= κ")
        await pilot.press("K")
        await check_plain(pilot, "16 2207 987")
        await pilot.press("K")
        await sees(pilot, explorer.deck.table, "= κ")
        await pilot.press("K", "C", *"D(n)", "enter")
        await sees(pilot, explorer.deck.table, "16 2207 987 1597")


async def test_an_exported_table_has_the_columns_on_screen(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    definition = definition_of("a(n) = 2a(n-1), a(0) = 1")
    async with opened(SMALL, definition=definition, n=3, columns=("a(n)+1",)) as (pilot, _):
        await pilot.press("K", "e", "enter")
        await until(pilot, lambda: "table.csv" in notices(pilot))
    lines = (tmp_path / "table.csv").read_text().splitlines()
    assert lines[0] == "n,a,a(n)+1"
    assert "3,8,9" in lines


def write_tour(path, *screens):
    beats = (f'[[beat]]\ncaption = "Look."\nscreen = "{screen}"\n' for screen in screens)
    path.write_text("version = 1\n" + "".join(beats))


def test_a_handout_is_plain_too(run, tmp_path):
    tour, handout = tmp_path / "tour.toml", tmp_path / "handout.txt"
    screens = [f"--plain --view {view.value}" for view in View if view.is_plain]
    write_tour(tour, *screens, f"--plain --view formulas --rule '{PRODUCT}' -n 5")
    assert run(f"tour {tour} -o {handout}").status == 0
    text = " ".join(handout.read_text().split())
    assert not SYMBOL.search(text)
    for expected in ("Solution", "4 1.380278 1", "= 1944"):
        assert expected in text


@pytest.mark.parametrize("option", ["--view steps", "--view compare", "--plot error"])
def test_what_the_plain_view_lacks_is_refused(run, option):
    result = run(f"--plain {option}")
    assert result.status == 2
    assert f"--plain leaves out {option}" in result.err


def test_older_settings_keep_the_key():
    assert unreachable({"quit": "K"}) == []
    assert remapped({"quit": "K"})["plain"].key == ""


async def test_the_gap_in_the_tabs_is_explained_and_the_view_is_resumed():
    async with opened(SMALL) as (pilot, explorer):
        explorer.autosaver = saver = pilot.app.start_autosaving()
        await pilot.press("K")
        await check_plain(pilot, "1 Table (2, 3 in full view) 4 Formulas")
        assert "start 0, 1, 2" in on_screen(pilot.app)
        saver.save()
        assert resumed(print)[1].plain
        await pilot.press("K")
        saver.save()
        assert not resumed(print)[1].plain


@pytest.mark.parametrize("typed", ["ka", "2*ka", "a(n) = ", "3"])
def test_completion_offers_kappa_and_d_only_in_the_full_view(typed):
    earlier = ["a(n) = D(n-1)", "3D_n"]
    assert Completer([], earlier).completed(typed)
    assert Completer([], earlier, plain=True).completed(typed) is None
