"""The process that the app's workers are forked from.

Forking the app itself is unsafe once it has threads, and a fresh interpreter for each worker would
make every cancelled job cost a fifth of a second.
"""

import multiprocessing
import sys
from contextlib import redirect_stderr, suppress

_PRELOADED = [
    f"kappa_tui.{name}"
    for name in ("jobs.serving", "jobs.tasks", "jobs.values", "engine.reports.table")
]


def start() -> None:
    """Start the server if it is not running. This returns at once, while the server loads."""
    if sys.platform == "win32":
        return
    from multiprocessing import forkserver

    multiprocessing.set_forkserver_preload(_PRELOADED)
    # The server is handed sys.stderr's descriptor, and Textual's stand-in has none. If it cannot
    # start, the first job says so.
    with redirect_stderr(sys.__stderr__), suppress(OSError):
        forkserver.ensure_running()
