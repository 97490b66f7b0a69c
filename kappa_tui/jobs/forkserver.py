"""The process that the app's workers are forked from.

Forking the app itself is unsafe once it has threads, and a fresh interpreter for each worker would
make every cancelled job cost a fifth of a second.
"""

import multiprocessing
import signal
import sys


def start() -> None:
    """Start the server. That must happen before Textual replaces the standard streams."""
    from multiprocessing import resource_tracker

    if sys.platform == "win32":
        return
    from multiprocessing import forkserver

    multiprocessing.set_forkserver_preload(["kappa_tui.jobs.tasks", "kappa_tui.jobs.serving"])
    resource_tracker.ensure_running()
    # The server inherits this mask, so Ctrl+C during its start prints no traceback.
    before = signal.pthread_sigmask(signal.SIG_BLOCK, [signal.SIGINT])
    try:
        forkserver.ensure_running()
    finally:
        signal.pthread_sigmask(signal.SIG_SETMASK, before)
