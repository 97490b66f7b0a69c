"""Files from release 0.1.0 with text that is now refused as ambiguous when it is typed."""

from kappa_tui.ui.resuming import resumed
from kappa_tui.ui.tour.beats import load_tour
from tests.release.test_stored_files import FILES, put

TOUR = FILES / "tour-1-ambiguous.toml"
COLUMNS = ("mod(n, -3)", "binomial(1+n, 2)", "a(n)+1")


def test_presets_keep_their_terms(run, home):
    put("presets-2-ambiguous.json", home / ".local/share/kappa-tui/presets.json")
    for name, term in {"loan": 5700, "late": 1001, "signs": -1, "dots": -1}.items():
        assert run(f"term 2 --preset {name}").out == f"{term}\n"
        assert run(f"term 2 --preset {name} --offset 0").out == f"{term}\n"  # Its text is read.


def test_the_last_screen_keeps_its_columns(home):
    put("resume-2-ambiguous.json", home / ".local/state/kappa-tui/resume.json")
    notes = []
    state, _ = resumed(notes.append)
    assert (state.definition.alpha, state.columns) == ((1, 500), COLUMNS)
    assert ["is ambiguous" in note for note in notes] == [True, True]


def test_each_beat_keeps_its_meaning_with_a_note():
    notes = []
    written, loan, late, signs, series, rule, labelled, _ = (
        beat.state for beat in load_tour(str(TOUR), notes.append)
    )
    assert (written.definition.alpha, written.columns) == ((1, 500), COLUMNS)
    assert (loan.definition.alpha, late.definition.alpha) == ((1500,), (1, 5))
    assert signs.sequence.alpha == (0, -2, -1)
    assert series.definition.text == "G.f.: 1" + "".join(f" - x^{k}" for k in range(2, 11))
    assert rule.sequence.coefficients == (2, 0, 1, 1, 1, 1, 1)
    assert labelled.definition.alpha == (2, 1)
    noted = [number for number in range(1, 9) if any(f"beat {number}:" in each for each in notes)]
    assert noted == [1, 2, 3, 4, 5, 6, 8]


def test_a_beat_that_was_misread_is_kept_and_explained(run, tmp_path):
    assert run(f"tour {TOUR} -o {tmp_path / 'handout.txt'}").status == 0
    text = " ".join((tmp_path / "handout.txt").read_text().split())
    assert all(part in text for part in ("Half more", "2u(n) + 0,5 starting 4", "may be '0.5'"))


def test_the_same_text_is_still_refused_when_it_is_typed(run):
    load_tour(str(TOUR))
    assert "may be '1500'" in run("term 3 --coeffs 2 --alpha 1,500").err
