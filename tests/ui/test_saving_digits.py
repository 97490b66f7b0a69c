"""Saving the number from the digit viewer."""

import os
import signal
from contextlib import asynccontextmanager

import pytest
from gmpy2 import fib

from kappa_tui.engine.sequences.recurrence import Recurrence
from tests.ui.driving import SMALL, notices, opened, sees, shown, until


@pytest.fixture(autouse=True)
def _in_a_folder_of_its_own(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@asynccontextmanager
async def viewing(n):
    """Open the viewer on the n-th Fibonacci number. Give the runner of its worker too."""
    async with opened(SMALL, sequence=Recurrence.lagged([0, 1]), n=n) as (pilot, explorer):
        await pilot.press("x")
        await until(pilot, lambda: pilot.app.screen is not explorer)
        yield pilot, pilot.app.screen, explorer.digits.runner


async def test_every_digit_is_saved_with_the_sign_and_the_viewer_goes_on(tmp_path):
    n = 6 * 10**6  # The text is longer than one piece. F(−n) = −F(n) for even n.
    digits = fib(n).digits()
    async with viewing(-n) as (pilot, viewer, _):
        await pilot.press("pagedown", "s", *"sq.txt", "enter")
        await sees(pilot, viewer, "Saved")
        assert (tmp_path / "sq.txt").read_text() == f"-{digits}\n"
        assert not notices(pilot)
        await pilot.press("end")
        await until(pilot, lambda: digits[-20:] in shown(viewer).replace(" ", ""))


async def test_a_file_is_overwritten_only_after_a_warning(tmp_path):
    (file := tmp_path / "value.txt").write_text("mine")
    async with viewing(30) as (pilot, viewer, _):
        await pilot.press("s", "enter")
        await sees(pilot, viewer, "value.txt exists")
        await pilot.press("escape", "s", "enter")
        await sees(pilot, viewer, "value.txt exists")
        assert file.read_text() == "mine"
        await pilot.press("enter")
        await sees(pilot, viewer, "Saved")
        assert file.read_text() == "832040\n"


async def test_a_failure_is_explained_and_leaves_no_file(tmp_path):
    async with viewing(30) as (pilot, viewer, runner):
        await sees(pilot, viewer, "832040")
        await pilot.press("s", *"no/x", "enter")
        await sees(pilot, viewer, "Cannot write no/x")
        await until(pilot, lambda: not runner.busy)
        os.kill(runner.pid, signal.SIGKILL)
        await pilot.press("escape", "s", *"lost", "enter")
        await sees(pilot, viewer, "killed")
        assert list(tmp_path.glob("*lost*")) == []
