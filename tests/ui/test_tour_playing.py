"""Playing a tour: its hidden answers, its end, its chapters, and changes to its file."""

from contextlib import asynccontextmanager
from pathlib import Path

import pytest

from kappa_tui.storage import config
from kappa_tui.ui.app import KappaApp
from kappa_tui.ui.state import View
from kappa_tui.ui.tour import source
from kappa_tui.ui.tour.beats import load_chapter, load_tour
from kappa_tui.ui.tour.chapters import CHAPTERS
from kappa_tui.ui.widgets.key_bar import KeyBar
from tests.ui.driving import SMALL, notices, opened, sees, shown, until

FILE = Path("tour.toml")


@pytest.fixture(autouse=True)
def _quickly_in_a_folder_of_its_own(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr("kappa_tui.ui.tour.player.POLLING_SECONDS", 0.02)


def tour_text(**screens):
    beats = (f'[[beat]]\ntitle = "{title}"\nscreen = "{each}"\n' for title, each in screens.items())
    return "\n".join(["version = 1", *beats])


THREE = tour_text(A="-n 1", B="-n 2", C="-n 3")


@asynccontextmanager
async def playing(text):
    FILE.write_text(text)
    app = KappaApp(tour=load_tour(str(FILE)), tour_file=str(FILE))
    async with app.run_test(size=SMALL) as pilot:
        await pilot.pause()
        app.explorer.player.reload()
        yield pilot, app.explorer


def key_bar(explorer):
    return explorer.query_one(KeyBar).text


async def test_a_tour_ends_and_says_what_can_be_done_next():
    async with playing(THREE) as (pilot, explorer):
        await pilot.press("right", "right")
        assert "→ finish" in key_bar(explorer)
        await pilot.press("right", "right", "space")
        assert (explorer.state.n, "→" in key_bar(explorer)) == (3, False)
        assert "The end of the tour\nt returns to your own screen. E lists" in explorer.tour.text
        await pilot.press("left")
        assert explorer.tour.text.startswith("3 of 3")
        await pilot.press("right", "t", "t")
        assert explorer.state.n == 1


@pytest.mark.parametrize("key", ["right", "space", "pagedown"])
async def test_going_on_reveals_a_hidden_answer_first(key):
    async with playing(tour_text(A="-n 16 --hide-answers --present", B="")) as (pilot, explorer):
        assert "→ show the answer" in key_bar(explorer)
        await sees(pilot, explorer.marquee, "┏━━━┓\n┏━┛\n●")
        await pilot.press(key)
        await sees(pilot, explorer.deck.table, "318")
        assert (explorer.tour.index, "→ next beat" in key_bar(explorer)) == (0, True)
        assert explorer.marquee.digits.display
        await pilot.press(key)
        assert explorer.tour.index == 1


async def test_space_reveals_the_steps_one_by_one_and_then_the_term():
    beats = tour_text(A="--view steps -n 8 --step 3 --hide-answers", B="")
    async with playing(beats) as (pilot, explorer):
        await pilot.press("space")
        await sees(pilot, explorer.deck.steps, "9δ² + 6δ + 13")
        assert (explorer.setup.step, explorer.setup.hide_answers) == (4, True)
        await pilot.press("space")
        assert (explorer.tour.index, explorer.setup.hide_answers) == (0, False)


async def test_the_end_of_a_chapter_leads_to_the_next():
    async with opened(SMALL, n=99) as (pilot, explorer):
        await pilot.press("t")
        explorer.player.play(len(explorer.tour.beats) - 1)
        while not explorer.tour.has_ended:
            await pilot.press("right")
        assert f"the next is '{CHAPTERS[1].title}'" in " ".join(explorer.tour.text.split())
        await pilot.press("right")
        assert all(chapter.title in shown(pilot.app.screen) for chapter in CHAPTERS)
        await pilot.press("enter")
        assert explorer.tour.beat == load_chapter(CHAPTERS[1].name)[0]
        await pilot.press("L", "down", "enter")
        assert explorer.tour.beat == load_chapter(CHAPTERS[2].name)[0]
        await pilot.press("t")
        assert explorer.state.n == 99


async def test_the_palette_finds_a_chapter():
    async with opened(SMALL) as (pilot, explorer):
        await pilot.press("ctrl+p", *"roots chapter")
        options = pilot.app.screen.query_one("CommandList")
        await until(pilot, lambda: options.options and "Tour" in str(options.options[0].prompt))
        await pilot.press("enter")
        await until(pilot, lambda: explorer.tour.active)
        assert explorer.tour.chapter.name == "roots"


async def test_keys_that_the_settings_have_taken_stay_theirs():
    config.path().parent.mkdir(parents=True)
    config.path().write_text('[keys]\nroots = "E"\nformulas = "L"\n')
    async with playing(tour_text(A="")) as (pilot, explorer):
        for key, view in (("E", View.ROOTS), ("L", View.FORMULAS)):
            await pilot.press(key)
            assert (explorer.deck.view, explorer.is_active) == (view, True)
        await pilot.press("right")
        assert "The palette lists the beats" in explorer.tour.text
        assert (notices(pilot), "beats" in key_bar(explorer)) == ("", False)


async def test_a_tour_follows_its_file_and_keeps_its_place():
    async with playing(THREE) as (pilot, explorer):
        await pilot.press("right", "j")
        FILE.write_text(tour_text(New="", A="-n 1", Mended="-n 2", C="-n 3"))
        await sees(pilot, explorer, "3 of 4 Mended")
        assert explorer.state.n == 3  # The beat's screen is the same, so the user's move stays.
        FILE.write_text(tour_text(Mended="-n 7", A="-n 1", C="-n 3"))
        await sees(pilot, explorer, "1 of 3 Mended")
        assert explorer.state.n == 7
        FILE.write_text(tour_text(A="-n 1", C="-n 3"))
        await sees(pilot, explorer, "1 of 2 A")


async def test_a_half_saved_file_keeps_the_last_good_tour_on_screen(monkeypatch):
    monkeypatch.setattr(source, "SAVING_SECONDS", 1000)
    whole_beats = THREE[: THREE.rindex("[[")]
    halves = ["", "version = 1\n", THREE[:-4], THREE[: THREE.rindex("screen")], whole_beats]
    async with playing(THREE) as (pilot, explorer):
        await pilot.press("right", "right")
        for half in [*halves, THREE.replace("-n 1", "--view stairs"), "\0" * 40, None]:
            FILE.unlink() if half is None else FILE.write_text(half)
            await sees(pilot, explorer, "This is the last good version")
            assert (explorer.tour.text[:10], explorer.state.n) == ("3 of 3   C", 3)
            FILE.write_text(THREE)
            await until(pilot, lambda: "last good" not in explorer.tour.text)
        monkeypatch.setattr(source, "SAVING_SECONDS", 0)
        FILE.write_text(whole_beats)  # If it stays so, its author has deleted the last beat.
        await sees(pilot, explorer, "2 of 2 B")
        FILE.write_text(whole_beats[: whole_beats.rindex("screen")])  # Or only the last line.
        await until(pilot, lambda: explorer.state.n != 2 and not explorer.tour.warning)
