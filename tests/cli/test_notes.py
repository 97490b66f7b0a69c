import sys
from argparse import Namespace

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
