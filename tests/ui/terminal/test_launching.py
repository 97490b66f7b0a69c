"""What is reported when the app does not end in the usual way, and what it is told at its start."""

import errno
import os
import sys

import pytest

from kappa_tui.engine import KappaError
from kappa_tui.ui.app import KappaApp
from kappa_tui.ui.resuming import Autosaver
from kappa_tui.ui.terminal import launching


def app_that_fails_with(number, monkeypatch):
    def fail():
        raise OSError(number, os.strerror(number))

    app = KappaApp()
    monkeypatch.setattr(app, "run", fail)
    monkeypatch.setattr(launching, "leave_on_signals", lambda save, leave: None)
    monkeypatch.setattr(Autosaver, "save", lambda self: setattr(self, "failed", True))
    return app


def test_a_lost_terminal_is_no_success_and_hides_no_failed_save(monkeypatch, capsys):
    assert launching.run_in_terminal(app_that_fails_with(errno.EIO, monkeypatch)) == 129
    assert "could not be saved" in capsys.readouterr().err


def test_another_error_of_the_system_is_named(monkeypatch, capsys):
    with pytest.raises(KappaError, match="Too many open files"):
        launching.run_in_terminal(app_that_fails_with(errno.EMFILE, monkeypatch))
    assert "could not be saved" in capsys.readouterr().err


def test_an_app_that_ends_early_leaves_the_old_picture(monkeypatch, tmp_path):
    file = tmp_path / "screen.svg"
    file.write_text("old")
    app = KappaApp()
    monkeypatch.setattr(app, "run", lambda **_: None)
    with pytest.raises(KappaError, match="ended before its picture"):
        launching.save_picture(app, str(file))
    assert file.read_text() == "old"


def test_a_tours_notes_go_to_the_app(run, monkeypatch, tmp_path):
    file = tmp_path / "tour.toml"
    file.write_bytes('version = 1\n[[beat]]\ncaption = "Månsson"\n'.encode("cp1252"))
    warnings = []

    def open_app(*_, **arguments):
        warnings.extend(arguments["warnings"])

    monkeypatch.setattr("kappa_tui.ui.app.KappaApp", open_app)
    monkeypatch.setattr("gc.disable", lambda: None)
    monkeypatch.setattr(launching, "run_in_terminal", lambda _: 0)
    for stream in (sys.stdin, sys.stdout):
        monkeypatch.setattr(stream, "isatty", lambda: True)
    result = run(f"tour {file}")
    assert (result.status, result.err) == (0, "")
    assert "read as Windows-1252" in " ".join(warnings)
