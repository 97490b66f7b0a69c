"""The saving behind `--resume`, with the timer and the file in the test's hands."""

import threading
from types import SimpleNamespace

import pytest

from kappa_tui.engine.basics.errors import KappaError
from kappa_tui.storage import last_screen
from kappa_tui.ui.resuming import Autosaver
from kappa_tui.ui.state import Setup, State


@pytest.fixture
def due(monkeypatch):
    """The saves that have been scheduled. None of them runs by itself."""
    saves = []

    def timer(_seconds, save):
        return SimpleNamespace(start=lambda: saves.append(save))

    monkeypatch.setattr(threading, "Timer", timer)
    return saves


def show(saver, n):
    saver.note(State(n=n), Setup())


def refuse(_screen):
    raise KappaError("the disk is full")


def test_an_undo_during_a_write_is_saved_too(due, monkeypatch):
    saver, written = Autosaver(print), []

    def write(screen):
        if screen.n == 2:
            show(saver, 1)
        written.append(screen.n)

    monkeypatch.setattr(last_screen, "save", write)
    for n in (1, 2):
        show(saver, n)
        while due:
            due.pop()()
    assert written == [1, 2, 1]


def test_a_burst_of_changes_is_written_once(due):
    saver = Autosaver(print)
    for n in (1, 2, 3):
        show(saver, n)
    (save,) = due
    save()
    assert last_screen.load().n == 3


def test_returning_to_the_saved_screen_ends_a_failure_without_a_second_complaint(due, monkeypatch):
    complaints, failures = [], []
    saver = Autosaver(complaints.append)
    show(saver, 1)
    due.pop()()
    monkeypatch.setattr(last_screen, "save", refuse)
    for n in (2, 1, 3):
        show(saver, n)
        due.pop()()
        failures.append(saver.failed)
    assert failures == [True, False, True]
    assert complaints == ["This screen is not being saved for --resume: the disk is full"]


def test_a_complaint_holds_up_no_other_save(due, monkeypatch):
    was_locked = []
    saver = Autosaver(lambda _: was_locked.append(saver._writing.locked()))
    monkeypatch.setattr(last_screen, "save", refuse)
    show(saver, 1)
    due.pop()()
    assert was_locked == [False]
