"""What remote terminals do to an app: hang up, send junk, lack glyphs, change size."""

import base64
import os
import pty
import signal
import subprocess

import psutil
import pytest

from kappa_tui.storage import last_screen
from tests.terminal import APP, ENTER, ESCAPE, Terminal, survivors

LEAVE_ALTERNATE_SCREEN = b"\x1b[?1049l"


def computing(terminal):
    """Start a huge computation, and return the app's processes."""
    terminal.expect("digits)")
    terminal.send("x")
    terminal.expect("escape cancels")
    return [psutil.Process(terminal.process.pid), *terminal.descendants()]


@pytest.mark.parametrize("name", ["SIGTERM", "SIGHUP", "SIGKILL"])
def test_a_signal_leaves_no_process_and_the_screen_can_be_resumed(name):
    with Terminal([*APP, "-n", "2e9"]) as terminal:
        processes = computing(terminal)
        terminal.expect(lambda _: last_screen.path().exists())
        terminal.process.kill(getattr(signal, name))
        terminal.exit_status()
        assert survivors(processes) == []
        assert (LEAVE_ALTERNATE_SCREEN in terminal.raw) == (name != "SIGKILL")
    assert last_screen.load().n == 2 * 10**9


def test_the_end_of_input_without_a_hang_up_ends_the_app():
    master, slave = pty.openpty()
    # In a session of its own, with no controlling terminal, it gets no SIGHUP.
    with subprocess.Popen(
        APP, stdin=slave, stdout=slave, stderr=slave, start_new_session=True
    ) as app:
        os.close(slave)
        output = b""
        while b"318" not in output:
            output += os.read(master, 1 << 16)
        processes = [psutil.Process(app.pid), *psutil.Process(app.pid).children(recursive=True)]
        os.close(master)
        left = survivors(processes)
        app.kill()
    assert left == []


def test_resume_returns_and_a_plain_start_does_not():
    with Terminal([*APP, "--preset", "pell"]) as terminal:
        terminal.expect("Pell")
        terminal.send("j3q")
        assert terminal.exit_status() == 0
    with Terminal(APP) as terminal:
        terminal.expect("101 = 318")
        terminal.send("q")
        terminal.exit_status()
    with Terminal([*APP, "--resume"]) as terminal:
        terminal.expect(lambda text: "κ method" in text and "1136689" in text)


def test_a_home_that_cannot_be_written_loses_nothing(tmp_path):
    (tmp_path / "file").touch()
    with Terminal(APP, HOME=str(tmp_path / "file")) as terminal:
        terminal.expect("318")
        terminal.send("+")
        terminal.expect("not being saved")
        terminal.send("q")
        assert terminal.exit_status() == 0
        assert b"kappa-tui -N 4 -n 16" in terminal.raw


def test_a_stray_byte_a_small_window_and_a_copy():
    with Terminal(APP) as terminal:
        terminal.expect("101 = 318")
        os.write(terminal.process.child_fd, b"\xe9j\xff")
        terminal.expect("148 = 466")
        terminal.resize(40, 8)
        terminal.expect("too small")
        terminal.resize(140, 42)
        terminal.expect("floor formula")
        terminal.send("y")
        terminal.expect(lambda _: b"\x1b]52;c;" + base64.b64encode(b"466") in terminal.raw)


def test_ascii_mode_sends_ascii_alone():
    stops = [
        ("2 ", "multiply out"), ("3", "agrees"), ("4", "Solution"), ("5", "irreducible"),
        ("6", "1e"), ("1b", "|_|"), ("?", "Using the app"), (ESCAPE, "Sequence"), ("p", "A000045"),
        (ENTER, "Sequence: Fibonacci"), ("\x10", "Learn the method"),
    ]  # fmt: skip
    with Terminal([*APP, "--ascii"]) as terminal:
        terminal.expect("a(13) = 217 + 101 = 318")
        for keys, sign in stops:
            terminal.send(keys)
            terminal.expect(sign)
        assert terminal.raw.isascii()


@pytest.mark.parametrize(
    "environment", [{"TERM": "linux"}, {"PYTHONIOENCODING": "latin-1"}, {"LC_ALL": "C"}], ids=str
)
def test_ascii_mode_is_chosen_where_it_is_needed(environment):
    with Terminal(APP, **environment) as terminal:
        terminal.expect("a(13) = 217 + 101 = 318")
        assert terminal.raw.isascii()


def test_charts_work_without_colour():
    with Terminal([*APP, "--view", "roots"], NO_COLOR="1") as terminal:
        terminal.expect("┏")
        terminal.send("6")
        terminal.expect("1e")
