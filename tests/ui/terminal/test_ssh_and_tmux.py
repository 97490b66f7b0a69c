"""The app through a real OpenSSH server, which the test starts on loopback, and inside tmux."""

import getpass
import os
import re
import shlex
import shutil
import socket
import subprocess

import psutil
import pytest

from tests.terminal import APP, ENTER, Terminal, survivors

SSHD = shutil.which("sshd", path=f"{os.environ['PATH']}:/usr/sbin")


@pytest.fixture
def server(tmp_path):
    """Yield the server's process, and the command that logs in to it."""
    if not (SSHD and shutil.which("ssh")):
        pytest.skip("OpenSSH's server and client are not installed")
    for name in ("host", "user"):
        subprocess.run(
            ["ssh-keygen", "-q", "-t", "ed25519", "-N", "", "-f", tmp_path / name], check=True
        )
    with socket.create_server(("127.0.0.1", 0)) as free:
        port = free.getsockname()[1]
    (tmp_path / "known").write_text(f"[127.0.0.1]:{port} {(tmp_path / 'host.pub').read_text()}")
    (tmp_path / "sshd_config").write_text(
        f"ListenAddress 127.0.0.1:{port}\nHostKey {tmp_path}/host\nPidFile none\nStrictModes no\n"
        f"AuthorizedKeysFile {tmp_path}/user.pub\nAuthenticationMethods publickey\n"
    )
    command = [SSHD, "-D", "-e", "-f", tmp_path / "sshd_config"]
    with subprocess.Popen(command, stderr=subprocess.PIPE, text=True) as sshd:
        try:
            if "listening" not in (first := sshd.stderr.readline()):
                assert not os.environ.get("CI"), first
                pytest.skip(f"sshd does not start here: {first}")
            yield psutil.Process(sshd.pid), [
                "ssh", "-t", "-F", "none", "-i", f"{tmp_path}/user", "-p", str(port),
                "-o", f"UserKnownHostsFile={tmp_path}/known", "-o", "BatchMode=yes",
                "-o", "IdentitiesOnly=yes", f"{getpass.getuser()}@127.0.0.1",
            ]  # fmt: skip
        finally:
            sshd.terminate()


def test_a_dropped_connection_leaves_nothing_and_can_be_resumed(server, home):
    sshd, login = server
    remote = ["env", f"HOME={home}", *APP]
    with Terminal([*login, shlex.join(remote)]) as terminal:
        terminal.expect("101 = 318")
        terminal.send(f"g2e9{ENTER}x")
        terminal.expect("escape cancels")
        processes = sshd.children(recursive=True)
        terminal.process.kill(9)
        assert survivors(processes) == []
    with Terminal([*login, shlex.join([*remote, "--resume"])]) as terminal:
        terminal.expect(lambda text: re.search(r"▶ +2\*10\^9 ", text))
        terminal.send("q")
        assert terminal.exit_status() == 0


@pytest.mark.skipif(not shutil.which("tmux"), reason="tmux is not installed")
def test_inside_tmux_across_a_detach_and_a_resize(tmp_path_factory):
    tmux = ["tmux", "-u", "-f", os.devnull, "-S", str(tmp_path_factory.mktemp("t") / "s")]
    try:
        with Terminal([*tmux, "new-session", shlex.join(APP)], 80, 25, TMUX="") as terminal:
            terminal.expect("101 = 318")
            terminal.send("j")
            terminal.expect("148 = 466")
        with Terminal([*tmux, "attach"], 140, 43, TMUX="") as terminal:
            terminal.expect(lambda text: text.count("✓ agrees") == 3 and "148 = 466" in text)
            pane = psutil.Process(
                int(subprocess.check_output([*tmux, "display", "-p", "#{pane_pid}"]))
            )
            processes = [pane, *pane.children(recursive=True)]
    finally:
        subprocess.run([*tmux, "kill-server"], check=False)
    assert survivors(processes) == []
