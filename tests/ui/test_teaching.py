"""The tour, hidden answers, practice, and tours of one's own."""

import shutil
import subprocess

import pytest

from kappa_tui.engine import KappaError, Recurrence
from kappa_tui.storage import tour_edits, tours
from kappa_tui.ui.state import Setup, State, View
from kappa_tui.ui.tour.beats import load_tour
from tests.terminal import APP, CTRL_C, Terminal
from tests.ui.driving import SMALL, WIDE, at_rest, opened, sees, shown, until

FOUR = Recurrence.lagged([2, 3, 5, 9])
HEAD = 'version = 1\n[[beat]]\ntitle = "Fine"\n'


@pytest.fixture(autouse=True)
def _in_a_folder_of_its_own(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


async def test_in_a_tour_space_walks_the_steps_and_then_the_beats():
    async with opened(SMALL, tour=True) as (pilot, explorer):
        explorer.player.play_chapter("paper")
        explorer.player.play(6)
        await pilot.press("space")
        assert (explorer.tour.index, explorer.setup.step) == (6, 7)
        await pilot.press("space")
        assert explorer.tour.index == 7


async def test_the_table_marks_the_initial_values_and_the_rows_that_add_up():
    async with opened(SMALL) as (pilot, explorer):
        await sees(pilot, explorer.deck.table, "0 α₀ = 0 0 1\n1 α₁ = 1 1 1\n2 α₂ = 2 1 1\n⋯")
        text = shown(explorer.deck.table)
        assert [line.split()[1] for line in text.splitlines() if line[:1] == "+"] == ["13", "15"]
        assert text.endswith("a₁₆ = a₁₅ + a₁₃ = 217 + 101 = 318")


async def test_no_panel_gives_a_hidden_answer_away():
    async with opened(WIDE, modulus=1000) as (pilot, explorer):
        await pilot.press("b", "h", "end")
        for key in "2346":
            await pilot.press(key)
            await at_rest(pilot)
            assert "318" not in shown(explorer) + explorer.marquee.digits.value
        assert explorer.setup.hide_answers
        await pilot.press("h")
        await sees(pilot, explorer.deck.table, "▶ 16 318")


async def test_practice_goes_through_to_the_term():
    async with opened(SMALL, sequence=FOUR, n=5) as (pilot, explorer):
        await pilot.press("i")
        await sees(pilot, explorer.deck.steps, "▶ (δ³ + 1)² = ?")
        await pilot.press(*"d^3+2d^2+1", "enter")
        await sees(pilot, explorer, "The number in front of δ² is not 2")
        await pilot.press(*"1,1,0,1", "enter")
        await sees(pilot, explorer, "✓ Right")
        await pilot.press("enter", "enter", *"14", "enter")
        await sees(pilot, explorer, "✓ accepted 14\n✓ Right: that is the term")
        assert not explorer.setup.hide_answers
        await pilot.press("enter")
        assert explorer.focused is explorer.deck.current


async def test_screens_added_to_a_tour_play_back(tmp_path):
    (tmp_path / "tour.toml").write_text("# My notes stay.\nversion = 1\n")
    async with opened(SMALL, sequence=FOUR, n=11) as (pilot, explorer):
        await pilot.press("space", "space", "h", "W", "tab", *'"[b]\\?', "enter")
        await until(pilot, lambda: explorer.is_active)
        (beat,) = load_tour("tour.toml")
        assert (beat.caption, beat.state, beat.setup) == ('"[b]\\?', explorer.state, explorer.setup)
    assert (tmp_path / "tour.toml").read_text().startswith("# My notes stay.")
    with Terminal([*APP, "tour", "tour.toml"]) as app:
        app.expect(lambda text: '"[b]\\?' in text and "step 2 of 6" in text and "= ?" in text)
        app.send(CTRL_C)


def test_a_tour_survives_an_editor(tmp_path):
    three = "'" * 3
    text = f"{HEAD}caption = {three}Two\n lines{three}\nscreen = 'kappa-tui --view roots'"
    (tmp_path / "mine").write_bytes(text.replace("\n", "\r\n").encode("utf-16"))
    assert tour_edits.append("mine", tours.Entry()).place == 1
    first, second = load_tour("mine")
    assert (first.caption, first.setup.view) == ("Two lines", View.ROOTS)
    assert (second.state, second.setup) == (State(), Setup(step=0))


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (f"{HEAD}[[beat]]\ncaption = unquoted", "beat 2: .*line 5"),
        (f'{HEAD}[[beat]]\ncaption = "\\delta"', "beat 2: .*single quotes"),
        (f"{HEAD}[[beat]]\ncaptoin = 'x'", "beat 2: 'captoin' is not"),
        (f"{HEAD}screen = '--view stairs'", "beat 1, 'Fine': --view"),
        (f"{HEAD}screen = '-o notes.txt'", "'-o' does not describe a screen"),
        (f"{HEAD}screen = '--resume'", "does not describe a screen"),
        (f"{HEAD}screen = '--help'", "does not describe a screen"),
        (f"{HEAD}screen = '--alpha @notes.txt'", "reads no other file"),
        (f"{HEAD}screen = '--preset mine'", "reads no other file"),
        (f'{HEAD}screen = "--rule \'a(n)"', "not closed"),
        ("version = 2", "newer"),
        ("version = 1", "no beats"),
        ("[[beat]]", "must start with version = 1"),
    ],
)
def test_a_mistake_is_reported_with_its_beat(tmp_path, text, message):
    (tmp_path / "mine").write_text(text)
    with pytest.raises(KappaError, match=message):
        load_tour("mine")


@pytest.mark.skipif(not shutil.which("pdflatex"), reason="pdflatex is not installed")
def test_handouts_compile_whatever_the_captions_say(run, tmp_path):
    caption = r"100% of $x^\input{y}$ & Månsson's κ₁₆ ≤ √2 <é> ☃ #_~"
    screens = ["--view steps --step 9 --hide-answers", "--view plots", "--view formulas -N 2"]
    screens.append("--view plots --plot columns --column 'a(n+1)/a(n)' --column 'D(n)/a(n)' -N 4")
    for screen in screens:
        tour_edits.append("mine", tours.Entry(caption, caption, screen))
    for tour in ("", "mine"):
        assert run(f"tour {tour} -o handout.tex").status == 0
        subprocess.run(
            ["pdflatex", "-halt-on-error", "handout.tex"], check=True, capture_output=True
        )
    assert run("tour mine -o handout.txt").status == 0
    assert (caption in (text := (tmp_path / "handout.txt").read_text()), "318" in text) == (
        True,
        False,
    )
    assert "replace the tour" in run("tour mine -o mine").err
