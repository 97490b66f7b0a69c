"""The chapters of the built-in tour: their screens, their words and their numbers."""

import re
from importlib.resources import files
from math import prod

import pytest

from kappa_tui.engine import Recurrence
from kappa_tui.ui.app import KappaApp
from kappa_tui.ui.state import Setup, State
from kappa_tui.ui.tour.beats import load_chapter, load_tour
from kappa_tui.ui.tour.chapters import CHAPTERS
from kappa_tui.writing.formats.lines import Line, Role, highlighted, paragraph
from tests.oracle import plain
from tests.ui.driving import SMALL, WIDE, at_rest, opened, sees, shown, until

NAMES = [chapter.name for chapter in CHAPTERS]
CAPTION_WIDTH = 76
IN_ASCII = str.maketrans("₀₁₂₃₄₅₆₇₈₉₋−", "0123456789--")
SUM = r"−?\d+(?:(?: [+−] |·)\d+)*"
"""Whole numbers that are added, subtracted and multiplied."""


def on_screen(explorer):
    return "\n".join(shown(node) for node in (explorer.sequence, explorer.deck.current))


def is_marked(phrase, text):
    lines = (highlighted(Line(line), [phrase]) for line in text.splitlines())
    return any(role is Role.MARK for line in lines for _, role in line)


def value_of(text):
    summands = text.translate(IN_ASCII).replace(" - ", " + -").split(" + ")
    return sum(prod(map(int, summand.split("·"))) for summand in summands)


def iterated(letter, sequence, n):
    """Return a term of a, κ or D by the schoolbook loop."""
    if letter != "a":
        ones = Recurrence.lagged([1] * sequence.order)
        return plain(ones, n if letter == "D" else n - 1)
    if not sequence.product:
        return plain(sequence, n)
    terms = list(map(int, sequence.alpha))
    while len(terms) <= n:
        terms.append(terms[-1] * terms[-sequence.order])
    return terms[n]


def test_every_file_is_a_chapter_and_the_first_is_short():
    paths = files("kappa_tui.ui.tour.chapters").iterdir()
    assert {path.name for path in paths if path.name.endswith(".toml")} == {
        f"{name}.toml" for name in NAMES
    }
    assert load_tour() == load_chapter("method")
    *lesson, turn = load_tour()
    assert len(lesson) < 12
    assert (turn.state.sequence.order, turn.setup.hide_answers) == (4, True)


@pytest.mark.parametrize("name", NAMES)
async def test_every_beat_shows_what_its_caption_names(name):
    beats = load_chapter(name)
    app = KappaApp(State(), Setup(), tour=beats)
    async with app.run_test(size=SMALL) as pilot:
        await pilot.pause()
        explorer = app.explorer
        for beat in beats:
            assert (explorer.state, explorer.deck.view) == (beat.state, beat.setup.view)
            assert len(paragraph(beat.caption, CAPTION_WIDTH)) <= 2, beat.title
            for phrase in beat.setup.highlight:
                await until(pilot, lambda phrase=phrase: is_marked(phrase, on_screen(explorer)))
            if beat is not beats[-1]:
                await pilot.press("right")


async def test_the_method_shows_the_law_only_once_it_is_explained_and_has_one_way_on():
    async with opened(SMALL, tour=True) as (pilot, explorer):
        await sees(pilot, explorer.deck.table, "a₀ = 4")
        await pilot.press("space", "space")
        await sees(pilot, explorer.deck.steps, "δ·a₃ = a₂ = 7")
        assert not re.search(r"1 − δ|step \d of|space", shown(explorer))
        await pilot.press("space")
        await sees(pilot, explorer.deck.steps, "δ³ = 1 − δ")
        await pilot.press("space", "space")
        await sees(
            pilot, explorer.deck.steps, "(δ² + δ + 1)·a₂ = a₀ + a₁ + a₂ = 4 + 9 + 7 = 20 = a₄"
        )


@pytest.mark.parametrize("key", ["right", "space"])
async def test_going_on_does_not_spoil_the_exercise(key):
    async with opened(SMALL, tour=True) as (pilot, explorer):
        explorer.player.play(len(explorer.tour.beats) - 1)
        await sees(pilot, explorer, "i type your answers h show them → skip")
        await pilot.press(key)
        assert (explorer.tour.has_ended, explorer.setup.hide_answers) == (True, True)
        await pilot.press("left", "h")
        await sees(pilot, explorer.deck.steps, "= δ³ + δ² + 1")


async def test_the_method_shows_no_symbol_before_its_caption_has_named_it():
    async with opened(WIDE, tour=True) as (pilot, explorer):
        beats, said = load_tour(), ""
        for beat in beats:
            await at_rest(pilot)
            said += beat.caption
            text = f"{on_screen(explorer)} {beat.caption}"
            for symbol, name in {"α": "alpha", "δ": "delta", "κ": "kappa"}.items():
                assert symbol not in text or f"{symbol} ({name})" in said, beat.title
            assert not re.search(r"\bD|ε|coefficient|relation|paper", text), beat.title
            assert "13 = 8" not in text or "13 = 8" in said, beat.title
            assert explorer.deck.shown == {beat.setup.view}
            if beat is not beats[-1]:
                await pilot.press("right")


def test_the_terms_and_sums_in_the_captions_are_right():
    checked = 0
    for beat in (beat for name in NAMES for beat in load_chapter(name)):
        for left, right in re.findall(rf"(?<![\w^])({SUM}) = ({SUM})(?![\w^/])", beat.caption):
            assert value_of(left) == value_of(right), beat.title
            checked += 1
        for letter, index, text in re.findall(rf"([aκD])([₋₀-₉]+) = ({SUM})(?!\^)", beat.caption):
            expected = iterated(letter, beat.state.sequence, int(index.translate(IN_ASCII)))
            assert value_of(text) == expected, beat.title
            checked += 1
    assert checked > 25


@pytest.mark.parametrize(
    ("name", "phrase", "values"),
    [
        ("method", "a₁₃ is {}a₋₂ + {}a₋₁ + {}a₀", [("κ", 13), ("κ", 12), ("κ", 14)]),
        ("paper", "only the {} at δ²", [("a", 13)]),
        ("method", "= {}, which is a₄", [("a", 4)]),
        ("paper", "{}, {} and {} are κ₁₄, κ₁₃ and κ₁₂", [("κ", 14), ("κ", 13), ("κ", 12)]),
        ("paper", "runs {}, {}, {}, {}, {}, {},", [("κ", n) for n in range(1, 7)]),
        ("products", "{} − {} = 60, and those of 3 give {}", [("κ", 16), ("κ", 15), ("κ", 15)]),
    ],
)
def test_the_numbers_in_the_captions_words_are_right(name, phrase, values):
    def filled_in(beat):
        return phrase.format(*(iterated(letter, beat.state.sequence, n) for letter, n in values))

    assert any(filled_in(beat) in beat.caption for beat in load_chapter(name))


def test_a_file_wins_over_the_chapter_of_its_name(run, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    handout = tmp_path / "handout.txt"
    assert run("tour products -o handout.txt").status == 0
    assert "A rule that multiplies" in handout.read_text()
    (tmp_path / "products").write_text('version = 1\n[[beat]]\ntitle = "My own"\n')
    assert run("tour products -o handout.txt").status == 0
    assert "My own" in handout.read_text()
