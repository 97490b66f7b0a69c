"""Making and editing a tour in the list of its beats."""

from dataclasses import replace
from pathlib import Path

import pytest

from kappa_tui.storage import tour_edits, tours
from kappa_tui.ui.tour.beats import load_chapter, load_tour
from kappa_tui.ui.tour.chapters import CHAPTERS
from tests.ui.driving import SMALL, opened, sees, shown, until

FILE = Path("tour.toml")
BY_HAND = """\
version = 1

# Slowly
[[beat]]
caption = '''
The [b]first
tpyo
'''
screen = "-n 1 --theme light"

[[beat]]
title = "Second"
"""


@pytest.fixture(autouse=True)
def _in_a_folder_of_its_own(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def captions(name):
    return [entry.caption for entry in tours.load(name)]


def said(pilot):
    return " ".join(shown(pilot.app.screen).split())


async def test_a_demo_is_built_reordered_played_and_printed():
    async with opened(SMALL) as (pilot, explorer):
        await pilot.press("E")
        assert "no beats yet" in said(pilot)
        await pilot.press("o", *"demo", "enter", "a", "tab", "x", "enter", "escape")
        await pilot.press(
            "j", "h", "W", "tab", "y", "enter", "h", "j", "E", "a", "tab", "z", "enter"
        )
        assert captions("demo.toml") == ["x", "y", "z"]
        await pilot.press("K", "shift+up", "K")
        assert (captions("demo.toml"), "already the first" in said(pilot)) == (list("zxy"), True)
        await pilot.press("down", "d")
        assert captions("demo.toml") == ["z", "y"]
        await pilot.press("u", "h", "down", "enter")
        await sees(pilot, pilot.app.screen_stack[1], "Saved")
        key = Path("demo-answers.tex").read_text()
        assert ("\\documentclass" in key, "466" in key) == (True, True)
        await pilot.press("down", "enter")
        assert (explorer.tour.beat.caption, explorer.state.n) == ("y", 17)


async def test_a_typo_is_mended_and_a_beat_retaken_with_the_rest_left_alone():
    FILE.write_text(BY_HAND)
    async with opened(SMALL) as (pilot, explorer):
        await pilot.press("E", "enter", "E", "e", "tab", *["backspace"] * 3, *"ypo", "enter")
        mended = BY_HAND.replace("tpyo", "typo")
        assert FILE.read_text() == mended
        assert explorer.tour.beat.caption == "The [b]first typo"
        await pilot.press("escape", "j", "E", "r")
        assert FILE.read_text() == mended.replace("-n 1", "-n 2")
        await pilot.press("u", "u")
        assert (FILE.read_text(), explorer.state.n) == (BY_HAND, 1)
        await pilot.press("e", "tab", "tab", *"-o", "enter")
        assert (FILE.read_text(), "does not describe a screen" in said(pilot)) == (BY_HAND, True)


async def test_a_tour_with_an_invalid_screen_is_added_to_and_mended():
    FILE.write_text(BY_HAND.replace("--theme light", "--view stepss"))
    async with opened(SMALL) as (pilot, explorer):
        await pilot.press("W", "tab", "x", "enter")
        assert captions(str(FILE))[2:] == ["x"]
        await pilot.press("E", "home")
        assert "1 ✗ The [b]first" in said(pilot)
        await pilot.press("h")
        assert "Before a handout, mend tour.toml, beat 1" in said(pilot)
        await pilot.press("e", "tab", "tab", "end", "backspace", "enter")
        assert ("✗" in said(pilot), "tour.toml, beat 1" in said(pilot)) == (False, False)
        await pilot.press("enter")
        FILE.write_text(FILE.read_text().replace("steps", "stairs"))  # Now while it is playing.
        await sees(pilot, explorer, "This is the last good version")
        await pilot.press("E", "r")
        assert load_tour(str(FILE))[0].caption == "The [b]first tpyo"


async def test_a_beat_that_changes_on_disk_while_it_is_edited_is_kept():
    FILE.write_text(BY_HAND)
    async with opened(SMALL) as (pilot, _):
        await pilot.press("E", "e", "x")
        FILE.write_text(theirs := BY_HAND.replace("tpyo", "theirs"))
        await pilot.press("enter")
        assert (FILE.read_text(), "nothing was written" in said(pilot)) == (theirs, True)
        await pilot.press("escape")
        await sees(pilot, pilot.app.screen, "first theirs")
        FILE.write_text("")  # Another program is about to fill it.
        await pilot.press("d", "a")
        assert (FILE.read_text(), "Nothing was changed" in said(pilot)) == ("", True)


async def test_a_chapter_is_read_only_but_its_copy_is_not():
    chapter = CHAPTERS[0]
    async with opened(SMALL, tour=True) as (pilot, explorer):
        await pilot.press("right", "E")
        for key in "aerdJ":
            await pilot.press(key)
            assert "read-only: save a copy" in said(pilot)
        await pilot.press("s", "enter")
        assert Path(f"{chapter.name}.toml").read_text("utf-8") == chapter.text()
        await pilot.press("K")
        first, second, *rest = load_chapter(chapter.name)
        assert load_tour(f"{chapter.name}.toml") == [second, first, *rest]
        assert (explorer.tour.index, explorer.tour.beat) == (0, second)


async def test_the_boxes_make_a_question_without_the_claim_and_take_that_back():
    async with opened(SMALL, claims=("a(n) >= 0",)) as (pilot, _):
        await pilot.press("W", "T", "tab", "?", "tab", "tab")
        assert "The caption asks a question, but nothing is hidden" in said(pilot)
        await pilot.press("q", "space")
        assert "asked for a₁₆ and a verdict on the claim 'a(n) >= 0'" in said(pilot)
        await pilot.press("tab", "space", "tab", "space")
        assert "Pupils are asked for a₁₆." in said(pilot)
        await pilot.press("enter")
        (beat,) = load_tour(str(FILE))
        assert (beat.title, beat.state.claims) == ("T", ())
        assert (beat.setup.hide_answers, beat.setup.plain) == (True, True)
        await pilot.press("E")
        assert "Shows the table at n = 16, answers hidden, plain view;" in said(pilot)
        await pilot.press("e", "tab", "tab", "tab", "space", "enter")
        assert load_tour(str(FILE))[0].setup == replace(beat.setup, hide_answers=False)


async def test_a_claim_that_the_tour_has_proved_is_left_out_of_a_later_beat():
    tour_edits.append(str(FILE), tours.Entry(screen="--proof 'a(n) >= 0'"))
    async with opened(SMALL, claims=("a(n) >= 0",)) as (pilot, _):
        await pilot.press("E", "a")
        assert "[x] leave out the claim" in said(pilot)
        await pilot.press("enter")
    assert load_tour(str(FILE))[1].state.claims == ()


async def test_a_retake_keeps_the_question_drops_leftovers_and_warns_of_the_old_n():
    screens = ("-n 9 --hide-answers --plain", "--proof 'a(n) >= 0'", "--column 'a(n)^2'")
    for screen in screens:
        tour_edits.append(str(FILE), tours.Entry(caption="Find a₉.", screen=screen))
    async with opened(SMALL, n=11, claims=("a(n) >= 0",), columns=("a(n)^2",)) as (pilot, _):
        await pilot.press("E", "home", "r")
        beat = load_tour(str(FILE))[0]
        assert (beat.state.n, beat.state.claims, beat.state.columns) == (11, (), ())
        assert (beat.setup.hide_answers, beat.setup.plain) == (True, True)
        assert "The old n, 9, is still in its caption" in said(pilot)
        assert (
            "Changed: n from 9 to 11. It is still a question and in plain view. "
            "Left out: your claim and column."
        ) in said(pilot)
        await pilot.press("end", "r")
        assert load_tour(str(FILE))[2].state.columns == ("a(n)^2",)
        assert "The old n" not in said(pilot)


async def test_a_column_can_be_left_out_and_an_edit_starts_in_the_title():
    async with opened(SMALL, columns=("a(n)^2",)) as (pilot, _):
        await pilot.press("E", "a", "T")
        assert "[ ] leave out the column 'a(n)^2'" in said(pilot)
        await pilot.press("shift+tab", "space", "enter", "d", "u", "e", "x", "enter")
        (beat,) = load_tour(str(FILE))
        assert (beat.title, beat.state.columns) == ("Tx", ())
        assert ("Beat 1 is changed" in said(pilot), "undone" in said(pilot)) == (True, False)


async def test_the_list_keeps_its_place_and_adds_after_it():
    FILE.write_text(BY_HAND)
    async with opened(SMALL, n=7) as (pilot, _):
        await pilot.press("E", "end", "escape", "E")
        assert pilot.app.screen.rows.chosen == 1
        assert "Behind this list is the table at n = 7" in said(pilot)
        await pilot.press("home", "a", "N", "enter")
        assert [entry.title for entry in tours.load(str(FILE))] == ["", "N", "Second"]
        await pilot.press("d")
        assert "comments" not in said(pilot)
        await pilot.press("home", "d")
        assert "Its comments stay" in said(pilot)


async def test_an_empty_list_names_the_tours_in_the_folder():
    Path("demo.toml").write_text(BY_HAND)
    async with opened(SMALL) as (pilot, _):
        await pilot.press("E")
        assert "Press o to open a tour in this folder: demo.toml, 2 beats" in said(pilot)


async def test_the_handout_dialog_takes_a_title_and_remembers_its_choice():
    FILE.write_text(BY_HAND)
    async with opened(SMALL) as (pilot, _):
        await pilot.press("E", "h", "down", "down", "tab", *"Sums", "enter")
        await sees(pilot, pilot.app.screen_stack[1], "Saved")
        assert Path("tour.txt").read_text().startswith("Sums\n====")
        await pilot.press("h")
        assert [field.value for field in pilot.app.screen.fields] == ["tour.txt", "Sums"]
        assert "▶ Plain text, for the class" in said(pilot)


async def test_a_proof_that_is_cut_off_names_the_keys_that_scroll():
    async with opened(SMALL) as (pilot, explorer):
        explorer.deck.open_proof("sum(a(k), k = 0..n) = a(n+3) - 2 = a(n+2) + a(n) - 2")
        await until(pilot, lambda: "scroll" in explorer.deck.current.border_subtitle)


async def test_deleting_the_only_beat_ends_the_tour():
    tour_edits.append(str(FILE), tours.Entry(screen="-n 5"))
    async with opened(SMALL, n=9) as (pilot, explorer):
        await pilot.press("E", "enter", "E", "d", "d", "h", "enter")
        assert (explorer.tour.active, explorer.state.n, tours.load(str(FILE))) == (False, 9, [])
        await pilot.press("u", "enter")
        assert explorer.state.n == 5


@pytest.mark.parametrize(
    ("keys", "name", "message"),
    [
        ("o", "other.toml", "is not a tour"),
        ("o", "no/new", "No such file or directory"),
        ("o", ".", "not an ordinary file"),
        ("s", "other.toml", "exists already"),
        ("h", "tour.toml", "would replace the tour itself"),
        ("h", "other.toml", "Press enter again to overwrite"),
    ],
)
async def test_a_name_that_will_not_do_is_refused(keys, name, message):
    FILE.write_text(BY_HAND)
    Path("other.toml").write_text("x = 1")
    async with opened(SMALL) as (pilot, _):
        await pilot.press("E", keys, *name, "enter")
        await until(pilot, lambda: message in said(pilot))
    assert (FILE.read_text(), Path("other.toml").read_text()) == (BY_HAND, "x = 1")
