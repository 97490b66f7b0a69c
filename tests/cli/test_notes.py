import sys
from argparse import Namespace

import pytest

from kappa_tui.cli.output import note
from kappa_tui.cli.running import print_from
from kappa_tui.writing.formats.notes import Note


def noted_text():
    yield from ("1\n", Note("line 2 was \x1b skipped"), "3\n")


def test_a_workers_note_goes_to_standard_error_alone(capsys):
    print_from(Namespace(output=None), noted_text)
    out, err = capsys.readouterr()
    assert out == "1\n3\n"
    assert err.startswith("kappa-tui: note: line 2 was ")
    assert "\x1b" not in err


def test_a_note_with_nowhere_to_go_is_dropped(capsys, monkeypatch):
    monkeypatch.setattr(sys, "stderr", None)
    note("unheard")
    assert capsys.readouterr().out == ""


@pytest.mark.parametrize("command", ["guess 1,1,2,3,5,8,13,21", "paper", "tour {} -o {}"])
def test_a_sequence_that_a_command_does_not_use_gets_a_note(run, tmp_path, command):
    tour = tmp_path / "tour.toml"
    tour.write_text('version = 1\n[[beat]]\ncaption = "Three."\nscreen = "-N 3"\n')
    line = command.format(tour, tmp_path / "handout.txt")
    usual, noted = run(line), run(f"{line} -N 4")
    assert "does not choose" not in usual.err
    assert "-N does not choose" in noted.err
    assert (noted.status, noted.out) == (0, usual.out)


def test_guess_uses_the_offset_without_a_note(run):
    assert run("guess 1,1,2,3,5,8,13,21 --offset 1").err == ""
