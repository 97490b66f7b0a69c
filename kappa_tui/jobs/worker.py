"""Controls a worker process from its parent.

Long computations run in processes because a call into GMP cannot be interrupted, whereas a process
can be killed.
"""

import atexit
from collections.abc import Iterator, Mapping
from contextlib import suppress
from math import inf
from multiprocessing import Pipe
from multiprocessing.connection import Connection, wait
from time import monotonic
from typing import Any, TypeVar

from kappa_tui.engine.basics.errors import KappaError
from kappa_tui.jobs.cleanup import LeftoverFiles
from kappa_tui.jobs.crash_diagnosis import CrashDiagnoser
from kappa_tui.jobs.events import End, Event, Job
from kappa_tui.jobs.serving import serve
from kappa_tui.jobs.starting import destroy, exit_status, start_process

Key = TypeVar("Key")
"""What a caller of `events_of` names its workers by."""

GRACE_SECONDS = 0.02
"""How long a cancelled job usually has to stop by itself, which saves starting a new process."""
_FILE_CHECK_SECONDS = 0.25
"""How often a busy worker's open files are recorded, for `LeftoverFiles`."""
_LIVING: set["Worker"] = set()
"""The workers that have a process."""


class Worker:
    """Runs one job at a time, in a process that is started when needed and replaced if it dies.

    A cancelled job has `grace` seconds to stop by itself, and is then killed.
    """

    def __init__(self, start_method: str, grace: float = GRACE_SECONDS) -> None:
        self._grace = grace
        self._method = start_method
        self._process: Any = None
        self._diagnoser: CrashDiagnoser
        self.connection: Connection
        self.leftovers: LeftoverFiles
        self.pid: int | None = None
        self.busy = False
        """Whether a job has been sent whose `End` has not been received."""
        self.loading = False
        """Whether a spawned process is still importing its first job. No budget pays for that."""

    def send(self, job: Job) -> None:
        """Cancel the current job, if any, and start `job`."""
        self.cancel()
        # An idle worker says nothing, so anything to read is the end of a dead one.
        if self._process is not None and self.connection.poll():
            self.kill()
        try:
            # A forked process inherits the job. Pickling a long rule is as slow as parsing it.
            inherited = job if self._process is None and self._method == "fork" else None
            if self._process is None:
                self._start(inherited)
            if inherited is None:
                self._diagnoser.begin_job()
                self.connection.send(job)
        except (OSError, EOFError) as error:
            self.kill()
            raise KappaError(f"a worker process could not be started: {error}") from None
        self.busy = True

    def _start(self, job: Job | None) -> None:
        """Start the process. It runs `job` at once, if one is given."""
        self.connection, inner = Pipe()
        self._diagnoser = CrashDiagnoser()
        self.loading = self._method == "spawn"
        self._diagnoser.begin_job()
        with inner, self._diagnoser.stderr_pipe as output:
            process = start_process(self._method, serve, inner, output, self.loading, job)
        self._process = process
        self.pid = process.pid
        self.leftovers = LeftoverFiles(process.pid)
        _LIVING.add(self)

    def receive(self) -> Event:
        """Wait for the job's next event. If the process has died, return an `End` that says why."""
        try:
            event: Event = self.connection.recv()
        except (EOFError, OSError):
            status = exit_status(self._process, timeout=1)
            event = End(KappaError(self._diagnoser.cause(status)))
            self.kill()
        self.busy = not isinstance(event, End)
        self.loading = False
        return event

    def cancel(self) -> None:
        """End the current job. When this returns, the work has really stopped."""
        if not self.busy:
            return
        with suppress(OSError):
            self.connection.send(None)
        deadline = monotonic() + self._grace
        while self.busy and (left := deadline - monotonic()) > 0 and self.connection.poll(left):
            self.receive()
        if self.busy:
            self.kill()

    def kill(self) -> None:
        """End the process and remove the files that it leaves. The next job starts a new one."""
        if self._process is not None:
            if self.busy and exit_status(self._process, timeout=0) is None:
                self.leftovers.record_open_files()
            destroy(self._process)
            self.connection.close()
            self._diagnoser.close()
            self.leftovers.remove()
            _LIVING.discard(self)
        self._process = None
        self.pid = None
        self.busy = False


def events_of(
    workers: Mapping[Key, Worker],
    budget: float | None = None,
    tick: float | None = None,
    alarm: Connection | None = None,
) -> Iterator[tuple[Key, Event] | None]:
    """Yield each event of the busy workers, with the worker's key, until none is busy.

    A job that has run for `budget` seconds is cancelled, and ends as out of time. With `tick`, None
    is yielded after at most that many seconds of silence, so that the caller can redraw. The
    generator returns early if there is anything to read on `alarm`.
    """
    left = dict.fromkeys(workers, inf if budget is None else budget)
    counted = files_checked = monotonic()
    while busy := {worker.connection: key for key, worker in workers.items() if worker.busy}:
        running = [key for key in busy.values() if not workers[key].loading]
        timeout = min(tick or inf, _FILE_CHECK_SECONDS, *(left[key] for key in running))
        watched = [*busy, alarm] if alarm else list(busy)
        ready = wait(watched, max(timeout, 0))
        if alarm in ready:
            return
        now = monotonic()
        if now - files_checked >= _FILE_CHECK_SECONDS:
            files_checked = now
            for key in running:
                workers[key].leftovers.record_open_files()
        # A far longer gap than the timeout means that the program was suspended, workers and all.
        spent = min(now - counted, 4 * _FILE_CHECK_SECONDS)
        counted = now
        for connection, key in busy.items():
            if connection in ready:
                yield key, workers[key].receive()
        for key in running:
            left[key] -= spent
            if left[key] <= 0 and workers[key].busy:
                workers[key].cancel()
                yield key, End(out_of_time=True)
        if not ready and tick:
            yield None


@atexit.register
def remove_all_leftovers() -> None:
    """Remove the scratch files of the workers that are about to die with this process."""
    for worker in list(_LIVING):
        if worker.busy:
            worker.leftovers.record_open_files()
        worker.leftovers.remove()
