"""What only shows in a real process: imports, pipes, signals and memory caps."""

import resource
import subprocess
import sys

import pytest

from tests.terminal import APP, CTRL_C, Terminal, survivors


def test_proving_does_not_import_the_methods_for_terms():
    code = "import sys, kappa_tui.cli.commands.prove; print(*sys.modules)"
    modules = subprocess.check_output([sys.executable, "-c", code], text=True).split()
    assert "kappa_tui.engine.questions.proving.identities" in modules
    assert "kappa_tui.engine.methods" not in modules


def test_a_plain_identity_loads_no_argument_about_signs_or_limits():
    code = (
        "import sys, kappa_tui.cli.commands.prove;"
        "from kappa_tui.engine.sequences.presets import DEFAULT;"
        "from kappa_tui.reading.proving.judging import judge;"
        "judge(DEFAULT.definition, 'sum(F(k), k = 0..n) = F(n+2) - 1', None);"
        "print(*sys.modules)"
    )
    modules = subprocess.check_output([sys.executable, "-c", code], text=True).split()
    assert "kappa_tui.engine.algebra.reals.expansions" not in modules
    assert "kappa_tui.engine.algebra.convergence.leading_terms" not in modules


def test_commands_that_print_do_not_import_textual():
    code = "import sys, kappa_tui.cli as c; c.main(['term', '16']); print('textual' in sys.modules)"
    assert subprocess.check_output([sys.executable, "-c", code], text=True) == "318\nFalse\n"


def test_an_endless_table_streams_and_stops_when_its_reader_does():
    command = [*APP, "table", "0", "1e100", "--mod", "97", "--format", "csv"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.PIPE) as process:
        assert [process.stdout.readline() for _ in range(2)][1] == b"0,0,0,1\n"
        process.stdout.close()
        assert (process.wait(30), process.stderr.read()) == (0, b"")


def test_a_long_command_shows_progress_and_stops_on_ctrl_c():
    with Terminal([*APP, "term", "1e8", "--method", "iteration"]) as terminal:
        terminal.expect("iterating")
        workers = terminal.descendants()
        terminal.send(CTRL_C)
        assert terminal.exit_status() == 130
        assert b"Traceback" not in terminal.raw
        assert not terminal.screen.cursor.hidden
        assert survivors(workers) == []


@pytest.mark.skipif(sys.platform != "linux", reason="other systems do not enforce this cap")
def test_a_ulimit_is_respected_before_computing():
    def cap():
        resource.setrlimit(resource.RLIMIT_AS, (2**30, 2**30))

    done = subprocess.run(
        [*APP, "term", "4e9", "-N", "2"], preexec_fn=cap, capture_output=True, text=True
    )
    assert done.returncode == 2
    assert "of memory" in done.stderr
    assert "--summary" in done.stderr
