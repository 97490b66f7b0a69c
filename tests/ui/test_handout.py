"""A tour as a worksheet: its sections, its answer key, and the notes on answers given away."""

import shutil
import subprocess

import pytest

from kappa_tui.storage import tour_edits, tours
from kappa_tui.ui.screens import read_screen
from kappa_tui.ui.state import PlotName, View
from kappa_tui.ui.tour.beats import Beat, load_chapter
from kappa_tui.ui.tour.chapters import CHAPTERS
from kappa_tui.ui.tour.handout import handout
from kappa_tui.writing.formats.charset import ascii_only
from kappa_tui.writing.formats.notes import Note

# By iteration, this start runs 3, 5, 9, 12, 17, 26, 38, 55, 81, 119, 174, 255, 374, 548.
START = "--alpha 3,5,9"
ASK_TERM = f"{START} -n 13 --upto rule --hide-answers"
ASK_SQUARE = f"{START} -n 13 --view steps --step 2 --upto powers --hide-answers"
SUM = "'sum(a(k), k = 0..n) = a(n+3) - 2'"


def beat(screen, caption="Look."):
    return Beat("Title", caption, *read_screen(screen))


def document(beats, as_latex=False, with_answers=False):
    pieces = handout(beats, as_latex, with_answers)
    return "".join(piece for piece in pieces if not isinstance(piece, Note))


def written(options, as_latex=False):
    return document([beat(options)], as_latex)


def flat(text):
    return " ".join(text.split())


def notes(*beats, with_answers=False):
    pieces = handout(beats, False, with_answers)
    return [piece.message for piece in pieces if isinstance(piece, Note)]


def test_a_handout_says_which_column_it_leaves_out_and_why():
    options = "--mod 4 --column 'a(n)/2^n + 1/2' --column 'a(n)^2'"
    for as_latex in (False, True):
        text = flat(written(options, as_latex))
        assert text.count("is left out") == 1
        assert "has no inverse" in text
    assert "The column a(n)/2^n + 1/2 is left out" in written(options)


def test_decimals_are_aligned_on_their_point():
    options = "-n 5 --column 'a(n+1)/a(n)'"
    lines = written(options).splitlines()
    points = [line.index(".") for line in lines if line.endswith(("1.5", "667", "1.4"))]
    assert points == points[:1] * 5
    assert r"$1.5$\hphantom{0" in written(options, as_latex=True)
    assert r"$2$\hphantom{.0" in written(options, as_latex=True)


@pytest.mark.parametrize(
    ("name", "title"),
    [("week_3.toml", "Week 3"), ("far-terms", "Far terms"), ("tour.toml", "Four back")],
)
def test_the_title_comes_from_the_file(run, tmp_path, name, title):
    tour_edits.append(str(tmp_path / name), tours.Entry(title="Four back"))
    run(f"tour {tmp_path / name} -o {tmp_path}/out.txt")
    assert (tmp_path / "out.txt").read_text().startswith(f"{title}\n====")


def test_a_chapter_has_its_own_title(run, tmp_path):
    for name, chapter in (("", CHAPTERS[0]), (CHAPTERS[2].name, CHAPTERS[2])):
        run(f"tour {name} -o {tmp_path}/out.txt")
        assert (tmp_path / "out.txt").read_text().startswith(chapter.title)


def test_a_question_stands_alone():
    screen = "-N 9 --alpha 1,2,3,4,5,6,7,8,77 -n 12 --view steps --step 1"
    text = document([beat(screen), beat(f"{screen} --hide-answers")])
    question = text.partition("2. Title")[2]
    needed = ("aₙ = aₙ₋₁ + aₙ₋₉", "a₈ = 77", "δ⁹ = 1 − δ", "(δ⁸ + 1)² = ?", "a₁₂ = ?", "backwards")
    assert [part for part in needed if part not in flat(question)] == []
    assert "?\n\n\n\n" in question


@pytest.mark.parametrize(
    ("screen", "answer"),
    [
        (ASK_TERM, "374 + 174 = 548"),
        (ASK_SQUARE, "2δ² + δ + 3"),
        (f"{START} -n 13 --view steps --step 1", "548"),
        (f"{START} -n 13 --view compare", "548"),
        (f"{START} -n 13 --view roots --present", "548"),
        ("--rule 'a(n) = 2a(n-1) + 1, a(0) = 0' --view formulas", "2ⁿ − 1"),
        ("--view family", "1597"),
        ("--view plots --plot tilings -n 16", "277"),
        (f"--proof {SUM}", "Proof."),
        ("--claim 'a(n) = n'", "fails at n = 3"),
    ],
)
def test_an_answer_is_only_in_the_key(screen, answer):
    beats = [beat(f"{screen} --hide-answers")]
    sheet, key = document(beats, with_answers=True).split("\f")
    assert sheet.rstrip() == document(beats).rstrip()
    assert answer not in flat(sheet)
    assert answer in flat(key)
    assert notes(*beats) == []


def test_what_is_only_for_the_screen_is_left_out():
    beats = [beat("", "Find it. Press i to check. Be quick."), beat("", "Again.")]
    text = document(beats)
    assert "Find it. Be quick." in text
    assert text.count("217 + 101 = 318") == 1
    assert [note[:7] for note in notes(*beats)] == ["beat 1:"]


def test_a_key_needs_a_question_and_a_handout(run):
    assert "no answer key" in notes(beat(""), with_answers=True)[0]
    assert "hides nothing" in notes(beat("--view roots --hide-answers"), with_answers=True)[0]
    assert "give -o" in run("tour --answers").err


@pytest.mark.parametrize(
    ("screen", "present", "absent"),
    [
        ("--view formulas", "Solution", "Generating function"),
        ("--view formulas --highlight Generating", "Generating function", "floor formula"),
        ("--view steps --step 1", "a₁₆ = 318", "backwards"),
        ("--view steps --step 1 --upto step", "δ² + δ + 1", "318"),
        ("--view steps -n 0", "a₀ = 0", "?"),
        ("--upto kappa", "κₙ", "Dₙ"),
        (f"--claim {SUM}", "✓ It holds", "Proof."),
        (f"--proof {SUM}", "Proof.", "Dₙ"),
        ("--view roots --column 'a(n)^2'", "101124", "?"),
        ("--view roots --column 'a(n)^2' --zoom", "0.682328", "101124"),
        ("--view roots --column 'a(n)^2'", "318", "Dₙ"),
        ("--view plots --plot columns --column 'a(n+1)/a(n)'", "Some points", "318"),
        ("--column 'a(n+1)/a(n)'", "≈1.465409 ", "1.4654088"),
        ("--column 'a(n)/a(n+50)'", "≈0.00000000", "≈0.000000 "),
        ("--view plots --mod 1000", "Some points on the plot", "Dₙ"),
        ("-n 10^100", "count of digits", "?"),
    ],
)
def test_a_beat_prints_what_its_screen_shows(screen, present, absent):
    text = flat(written(screen))
    assert present in text
    assert absent not in text


@pytest.mark.parametrize(
    ("question", "other", "asked"),
    [
        (ASK_TERM, f"{START} -n 15", "a₁₃"),
        (ASK_TERM, f"{START} -n 13 --view steps --step 9", "a₁₃"),
        (ASK_TERM, f"{START} -n 14 --upto rule --hide-answers", "a₁₃"),
        (f"{START} -n 5 --upto rule --hide-answers", f"{START} -n 5 --view compare", "a₅"),
        (ASK_SQUARE, "-n 16 --view steps --step 2 --upto step", "the jump of 4"),
        ("--proof 'a(n) = n' --hide-answers", "--claim a(n)=n", "the verdict on 'a(n)=n'"),
        ("--view plots --plot tilings -n 7 --hide-answers", "-n 8", "D₇"),
    ],
)
def test_a_note_names_the_beat_whose_screen_has_an_answer(question, other, asked):
    later, earlier = notes(beat(question), beat(other)), notes(beat(other), beat(question))
    remedy = "Change its n" if "--hide-answers" in other else "Change its n, hide its answers"
    told = f"asks for {asked}, given away by the screen of beat"
    assert later == [f"beat 1 {told} 2. {remedy}, or give it out later"]
    assert earlier == [f"beat 2 {told} 1. {remedy}, or move it after the question"]


@pytest.mark.parametrize(
    ("question", "caption", "is_given_away"),
    [
        (ASK_TERM, "You should get 548.", True),
        (ASK_TERM, "Not 1548, 5480 or 548.5.", False),
        (ASK_SQUARE, "It is 3 + d + 2d^2.", True),
        (ASK_SQUARE, "Check 2δ² + δ + 3 by hand.", True),
        (ASK_SQUARE, "Neither 12δ² + δ + 3 nor δ³ + 2δ² + δ + 3.", False),
        (f"{START} -n 5 --upto rule --hide-answers", "So 17 + 9 = 26.", True),
        (f"{START} -n 5 --upto rule --hide-answers", "See page 26, with n = 26.", False),
    ],
)
def test_a_caption_can_give_an_answer_away(question, caption, is_given_away):
    told = notes(beat(question, caption))
    assert ["by the words of beat 1. Reword" in note for note in told] == [True] * is_given_away


def test_another_sequence_gives_nothing_away():
    assert notes(beat(ASK_TERM), beat("-n 13"), beat(f"{START} -n 12")) == []


def test_the_notes_go_to_standard_error_in_ascii_too(run, tmp_path):
    for screen in (ASK_SQUARE, ASK_TERM):
        tour_edits.append(
            str(tmp_path / "mine"), tours.Entry(caption="2d^2 + d + 3", screen=screen)
        )
    for ending in ("txt", "tex"):
        result = run(f"tour {tmp_path}/mine -o {tmp_path}/out.{ending} --ascii")
        assert (result.status, result.out) == (0, "")
        assert "given away by the words of beats 1 and 2" in result.err
        assert result.err.isascii()


def test_latex_does_not_depend_on_the_terminal():
    beats = [beat(ASK_SQUARE), beat("")]
    with ascii_only(True):
        source = document(beats, as_latex=True)
    assert source == document(beats, as_latex=True)


@pytest.mark.skipif(not shutil.which("pdflatex"), reason="pdflatex is not installed")
def test_every_kind_of_beat_compiles_and_stays_on_the_page(tmp_path):
    screens = [f"--view {view.value} --claim 'a(n) = n'" for view in View]
    plots = [plot.value for plot in PlotName if plot is not PlotName.TIME]
    screens += [f"--view plots --plot {plot} --column 'a(n)/3' --zoom" for plot in plots]
    screens += [f"--proof {SUM}", "-n 10^100 --column 'a(n)^2' --column 'a(n)+1'"]
    beats = [each for chapter in CHAPTERS for each in load_chapter(chapter.name)]
    for option in ("", "--hide-answers"):
        beats += [beat(f"{screen} {option}", "x" * 200) for screen in screens]
    source = document(beats, as_latex=True, with_answers=True)
    assert "[U+" not in source
    (tmp_path / "all.tex").write_text(source, "ascii")
    command = ["pdflatex", "-interaction=nonstopmode", "-halt-on-error", "all.tex"]
    log = subprocess.run(command, cwd=tmp_path, capture_output=True, check=True).stdout
    assert b"Overfull" not in log


def test_a_power_in_a_title_or_a_caption_is_raised_in_latex():
    source = document([Beat("n = 10^100", "It is 2^60.", *read_screen(""))], as_latex=True)
    assert ("10$^{100}$" in source, "2$^{60}$" in source) == (True, True)
    assert "textasciicircum" not in source


@pytest.mark.parametrize(
    ("question", "other", "answer"),
    [
        ("--alpha 1,1,1 -n 8 --upto rule", "-n 8 --view plots --plot tilings", "a₈"),
        ("--alpha 0,1,1 -n 9 --upto rule", "-N 3 -n 8 --view family", "a₉"),
        ("--alpha 0,1,1 -n 8 --upto rule", "-n 8 --view steps --step 3", "a₈"),
        ("-n 4 --view plots --plot tilings", "-n 8 --view plots --plot tilings", "D₄"),
        (f"{START} -n=-2 --upto rule", f"{START} -n 2 --view steps --step 2", "a₋₂"),
        (f"{START} -n 13 --mod 7 --upto rule", f"{START} -n 13", "a₁₃"),
    ],
)
def test_a_short_answer_under_another_name_is_noticed(question, other, answer):
    (note,) = notes(beat(f"{question} --hide-answers"), beat(other))
    assert note.startswith(f"beat 1 asks for {answer}")


def test_a_question_does_not_ask_for_an_initial_value():
    assert "Find" not in written(f"{START} -n 2 --hide-answers")


def test_the_title_can_be_given(run, tmp_path):
    run(f"tour roots --title 'Week 3: roots' -o {tmp_path}/out.txt")
    assert (tmp_path / "out.txt").read_text().startswith("Week 3: roots\n====")
    assert "give -o" in run("tour --title Roots").err


def test_a_table_question_starts_at_the_start_and_asks_only_for_a():
    text = flat(document([beat("-N 2 -n 20 --hide-answers")], with_answers=True))
    assert "n aₙ 0 0 1 1 2 1 3 2" in text
    assert (text.count("?"), "κ" in text, "D" in text) == (1, False, False)


@pytest.mark.parametrize(
    "screen", ["-N 2", "-N 2 --column 'D(n)^2' --hide-answers", "-N 2 --view steps --step 2"]
)
def test_kappa_is_printed_with_its_definition(screen):
    assert "κ obeys the same rule, from κ₀ = 0, κ₁ = 1" in flat(written(screen))


def test_a_key_keeps_to_the_letters_of_its_question_and_breaks_no_result():
    text = document([beat("-N 2 -n 12 --view steps --step 1 --hide-answers")], with_answers=True)
    assert ("= 144δ + 233" in text, "α" in text, "κ" in text) == (True, False, False)


def test_a_proof_states_its_sequence_again():
    assert "aₙ = aₙ₋₁ + aₙ₋₃" in document([beat(""), beat(f"--proof {SUM}")]).partition("2. T")[2]


@pytest.mark.parametrize(
    ("claim", "asked"),
    [
        ("a(n) > n for n >= 7", "True or false for every n ≥ 7?"),
        ("a(n) = n for n >= 3", "True or false for every n ≥ 3?"),
        ("a(n) >= a(k) if k <= n", "and every k ≥ 0, if k ≤ n?"),
        ("a(3) = 2", "True or false?"),
    ],
)
def test_a_claim_is_asked_with_its_range_and_conditions(claim, asked):
    assert asked in flat(written(f"--proof '{claim}' --hide-answers"))


def test_a_question_in_a_caption_gets_a_note_if_nothing_is_hidden():
    assert "hides no answer" in notes(beat("", "What is next?"))[0]
    assert notes(beat("--hide-answers", "What is next?")) == []


@pytest.mark.parametrize(
    ("caption", "is_asked_again"),
    [("Work out a(9).", False), ("And a₉?", False), ("Use a(90).", True), ("Type a(9).", True)],
)
def test_a_term_is_asked_for_once(caption, is_asked_again):
    assert ("Find a₉." in document([beat("-n 9 --hide-answers", caption)])) == is_asked_again


def test_plain_text_is_eighty_wide():
    beats = [*load_chapter("method"), beat("-n 10^100 --column 'a(n+1)/a(n)'")]
    assert max(map(len, document(beats, with_answers=True).splitlines())) == 80
