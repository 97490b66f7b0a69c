"""Redirected, closed and full streams, as a shell sets them up."""

import os
import shlex
import stat
import subprocess

import pytest

from kappa_tui.engine.basics.errors import KappaError
from kappa_tui.storage.files import Draft, replacing
from tests.terminal import APP


@pytest.fixture
def shell(tmp_path):
    def shell(script):
        script = f'k() {{ {shlex.join(APP)} "$@"; }}; {script}'
        done = subprocess.run(["sh", "-c", script], cwd=tmp_path, capture_output=True, text=True)
        return done.returncode, done.stdout, done.stderr

    return shell


def test_a_redirected_stream_is_added_to(shell):
    script = """
        echo earlier > log; ln -s /dev/stderr link
        k term 16 -o /dev/stdout >> log; k term 17 -o link 2>> log; cat log
        { echo before >&7; k term 18 -o /dev/fd/7; echo after >&7; } 7> log; cat log"""
    assert shell(script) == (0, "earlier\n318\n466\nbefore\n683\nafter\n", "")


def test_a_descriptor_that_was_not_given_is_refused(run, tmp_path):
    with (tmp_path / "own").open("w") as own:
        for number in (own.fileno(), 987, 10**30):
            assert "it is not open" in run(f"term 16 -o /dev/fd/{number}").err


@pytest.mark.parametrize(
    ("script", "expected"),
    [
        ("k term 16 >&-", (2, "", "standard output is closed")),
        ("k --help >&-", (2, "", "standard output is closed")),
        ("k guess - <&-", (2, "", "standard input is closed")),
        ("k term x 2>&-", (2, "", "")),
        ("k term x 2</dev/null", (2, "", "")),
        ("k term 16 -o out <&- >&- 2>&- && cat out", (0, "318\n", "")),
    ],
)
def test_a_closed_stream_fails_only_what_needs_it(shell, script, expected):
    status, out, err = shell(script)
    assert (status, out, err.rpartition(": ")[2].strip()) == expected
    assert err.count("\n") <= 1


@pytest.mark.parametrize("mode", [0o600, 0o640, 0o755], ids=oct)
def test_a_draft_is_never_wider_than_its_file(tmp_path, mode):
    (file := tmp_path / "file").touch()
    file.chmod(mode)
    with replacing(file):
        (draft,) = tmp_path.glob(".*.part")
        assert stat.S_IMODE(draft.stat().st_mode) & ~mode == 0
    assert stat.S_IMODE(file.stat().st_mode) == mode


@pytest.mark.skipif(os.geteuid() != 0, reason="only root can give a file away")
@pytest.mark.parametrize("allowed", [True, False])
def test_a_groups_rights_never_pass_to_another_group(tmp_path, monkeypatch, allowed):
    (file := tmp_path / "file").touch()
    os.chown(file, 1234, 4321)
    file.chmod(0o664)
    if not allowed:
        monkeypatch.delattr(os, "chown")
    Draft(file).commit()
    rights = (file.stat().st_uid, file.stat().st_gid, stat.S_IMODE(file.stat().st_mode))
    assert rights == ((1234, 4321, 0o664) if allowed else (0, os.getegid(), 0o644))


def test_the_root_folder_is_no_file():
    with pytest.raises(KappaError, match="not an ordinary file"):
        Draft("/")
