"""Commands as macOS and Windows run them: in spawned workers, which inherit nothing."""

import os
import subprocess
import sys

import pytest

from kappa_tui.cli.dispatch import COMMANDS
from kappa_tui.jobs.starting import method_for_commands
from tests.terminal import APP, Terminal, command_lines

IN_WORKERS = [
    "term 10^30 --summary --ascii",
    "table 0 20 --ascii",
    "steps 16 --ascii",
    "formulas --ascii",
    "roots",
    "prove a=kappa+kappa(n-1) --ascii",
    "find 318",
    "limit --of a(n+1)/a(n) --ascii",
    "family 2 7 --ascii",
    "guess 1,1,2,3,5,8,13,21 --ascii",
    "period -N 2 --mod 1000 --format json",
]


@pytest.mark.parametrize("line", IN_WORKERS)
def test_a_spawned_worker_prints_the_same(run, monkeypatch, line):
    usual = run(line)
    monkeypatch.setenv("KAPPA_TUI_SPAWN", "1")
    assert run(line) == usual
    assert (usual.status, usual.out.isascii()) == (0, line != "roots")


def test_spawned_workers_race(run, monkeypatch):
    monkeypatch.setenv("KAPPA_TUI_SPAWN", "1")
    result = run("compare 16 --ascii")
    assert (result.out.count("ok agrees"), result.out.isascii()) == (3, True)


def test_a_spawned_worker_writes_a_handout(run, monkeypatch, tmp_path):
    monkeypatch.setenv("KAPPA_TUI_SPAWN", "1")
    (tmp_path / "tour").write_text("version = 1\n[[beat]]\nscreen = '--column a-1'")
    assert run(f"tour {tmp_path}/tour -o {tmp_path}/out.txt").status == 0
    assert "317" in (tmp_path / "out.txt").read_text()


def test_every_command_with_a_worker_is_tried():
    for name in {*COMMANDS} - {line.split()[0] for line in IN_WORKERS} - {"compare", "tour"}:
        module = __import__(f"kappa_tui.cli.commands.{name}", fromlist=["run"])
        assert not {"print_from", "race", "result_of"} & vars(module).keys(), name


@pytest.mark.parametrize("system", ["darwin", "win32"])
def test_other_systems_never_fork(monkeypatch, system):
    monkeypatch.setattr(sys, "platform", system)
    assert method_for_commands() == "spawn"


def test_output_in_cp1252_is_spelled_or_refused():
    settings = {**os.environ, "KAPPA_TUI_SPAWN": "1", "PYTHONIOENCODING": "cp1252"}
    assert b"kappa" in subprocess.check_output([*APP, "steps", "16"], env=settings)
    done = subprocess.run([*APP, "--help", "--no-ascii"], env=settings, capture_output=True)
    assert (done.returncode, b"cp1252" in done.stderr, done.stderr.count(b"\n")) == (2, True, 1)


@pytest.mark.parametrize(("flags", "spawn"), [(["-E"], ""), ([], "1")])
def test_the_app_runs_nothing_from_its_folder_and_takes_a_long_tmpdir(
    tmp_path, monkeypatch, flags, spawn
):
    for name in ("fractions", "random", "numbers", "signal", "gmpy2", "multiprocessing"):
        (tmp_path / f"{name}.py").write_text("open('ran', 'w')")
    (deep := tmp_path / ("deep" * 25)).mkdir()
    monkeypatch.chdir(tmp_path)
    command = [sys.executable, *flags, *APP[1:], "--view", "compare"]
    with Terminal(command, TMPDIR=str(deep), KAPPA_TUI_SPAWN=spawn) as terminal:
        terminal.expect("agrees")
        served = any("forkserver" in line for line in command_lines(terminal.descendants()))
        terminal.send("q")
        assert terminal.exit_status() == 0
    assert served == (not spawn)
    assert not (tmp_path / "ran").exists()


def test_a_short_term_and_the_first_table_need_neither_flint_nor_a_worker():
    script = (
        "import sys; from kappa_tui.cli import main; main(['term', '16']); "
        "assert 'multiprocessing' not in sys.modules; "
        "import kappa_tui.ui.app, kappa_tui.ui.panels.table; print('flint' in sys.modules)"
    )
    done = subprocess.run(
        [sys.executable, "-c", script], capture_output=True, text=True, check=True
    )
    assert done.stdout == "318\nFalse\n"
