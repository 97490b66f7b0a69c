"""Starts and ends worker processes, in the way that suits each system.

A command forks where that is safe. The app has threads, so a server forks for it: a fresh
interpreter for each worker would make every cancelled job cost a fifth of a second. Spawning one
is the way that works everywhere.
"""

import multiprocessing
import os
import signal
import sys
import tempfile
import threading
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager, nullcontext, suppress
from functools import cache
from multiprocessing import util
from multiprocessing.connection import wait
from typing import Any

_PRELOADED = [
    f"kappa_tui.{name}"
    for name in (
        "jobs.serving",
        "jobs.tasks.small",
        "jobs.tasks.values",
        "engine.reports.table.columns",
    )
]
"""The modules that the fork server imports once, so that no worker has to."""
_LONGEST_FOLDER = 64
"""The server's socket adds 32 bytes to its folder, and macOS allows 104 in all."""
_LOCK = threading.Lock()
"""Held to start a process or to collect its exit status. A start polls all the other processes,
and multiprocessing does not guard that against a thread that is joining or closing one of them."""


def _must_spawn() -> bool:
    return sys.platform == "win32" or bool(os.environ.get("KAPPA_TUI_SPAWN"))


def method_for_commands() -> str:
    """Return multiprocessing's start method for a command: fork on Linux, and else spawn.

    On macOS, the system's libraries start threads of their own, which a fork would cut off.
    """
    return "fork" if sys.platform == "linux" and not _must_spawn() else "spawn"


def method_for_app() -> str:
    """Return multiprocessing's start method for the app: the fork server, or else spawn.

    This starts the server if it is not running, and returns at once while the server loads.
    """
    with suppress(OSError), _launching():
        if not _must_spawn():
            from multiprocessing import forkserver

            _make_socket_folder()
            multiprocessing.set_forkserver_preload(_PRELOADED)
            forkserver.ensure_running()
            return "forkserver"
    return "spawn"


def start_process(method: str, target: Callable[..., None], *arguments: Any) -> Any:
    """Start a process that calls `target(*arguments)`, by the start method `method`."""
    context: Any = multiprocessing.get_context(method)
    process = context.Process(target=target, args=arguments, daemon=True)
    try:
        with nullcontext() if method == "fork" else _launching(), _interrupts_held():
            process.start()
    except (OSError, EOFError):
        if method != "forkserver":
            raise
        return start_process("spawn", target, *arguments)  # Systems sweep old sockets away.
    return process


def exit_status(process: Any, timeout: float) -> int | None:
    """Return the exit status of a process, or None if it still runs after `timeout` seconds."""
    if not wait([process.sentinel], timeout):
        return None
    with _LOCK:
        process.join()
        status: int = process.exitcode
    return status


def destroy(process: Any) -> None:
    """Kill a process, wait for it to end, and release its descriptors."""
    process.kill()
    wait([process.sentinel])
    with _LOCK:
        process.join()
        process.close()


@cache
def _prepare_interpreters() -> None:
    """Keep the current folder off the path of each Python that multiprocessing starts.

    It has no setting for this, and PYTHONSAFEPATH is ignored under -E, which pipx uses.
    """
    flags = [*vars(util)["_args_from_interpreter_flags"](), "-P"]
    vars(util)["_args_from_interpreter_flags"] = flags.copy


@cache
def _pass_only_real_descriptors() -> None:
    """Let the resource tracker start while Textual has replaced sys.stderr.

    The tracker is handed that stream's descriptor, and Textual's stand-in gives -1. Swapping the
    stream during a start is no cure: Textual may put the real one back meanwhile, on its thread.
    """
    spawn = util.spawnv_passfds

    def spawn_with_real_descriptors(path: Any, arguments: Any, descriptors: Sequence[int]) -> int:
        return spawn(path, arguments, [each for each in descriptors if each >= 0])

    vars(util)["spawnv_passfds"] = spawn_with_real_descriptors


@contextmanager
def _launching() -> Iterator[None]:
    """Hold the lock for starting a process, with multiprocessing's resource tracker running.

    The tracker is started here if it has not been yet, or if it has died.
    """
    with _LOCK:
        _prepare_interpreters()
        _pass_only_real_descriptors()
        if sys.platform != "win32":
            from multiprocessing import resource_tracker

            resource_tracker.ensure_running()  # This unblocks SIGINT, so it comes first.
        yield


@cache
def _make_socket_folder() -> None:
    """Make multiprocessing's temporary folder where the path is short enough for a socket."""
    usual = tempfile.tempdir
    for folder in (os.environ.get("TMPDIR"), "/tmp", "/var/tmp", "/dev/shm"):
        if folder and len(os.fsencode(os.path.abspath(folder))) <= _LONGEST_FOLDER:
            tempfile.tempdir = os.path.abspath(folder)
            try:
                with suppress(OSError):
                    util.get_temp_dir()  # This is made once, and removed at exit.
                    return
            finally:
                tempfile.tempdir = usual
    raise OSError("no folder can hold a socket")


@contextmanager
def _interrupts_held() -> Iterator[None]:
    """Block SIGINT. A child inherits that, so Ctrl+C draws no traceback while it is loading."""
    if sys.platform == "win32":
        yield
        return
    before = signal.pthread_sigmask(signal.SIG_BLOCK, [signal.SIGINT])
    try:
        yield
    finally:
        signal.pthread_sigmask(signal.SIG_SETMASK, before)
