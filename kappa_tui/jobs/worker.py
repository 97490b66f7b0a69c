"""A worker process, seen from outside. GMP cannot be interrupted, but a process can be killed."""

import multiprocessing
import signal
from collections.abc import Iterator, Mapping
from contextlib import suppress
from multiprocessing.connection import Connection, wait
from time import monotonic
from typing import Any, TypeVar

from kappa_tui.engine.basics.errors import KappaError
from kappa_tui.jobs.events import End, Event, Job
from kappa_tui.jobs.serving import serve

Key = TypeVar("Key")

_GRACE_SECONDS = 0.02
"""How long a cancelled job has to stop by itself, which saves starting a new process."""


class Worker:
    """Runs one job at a time, in a process that is started when needed and replaced if it dies."""

    def __init__(self, start_method: str) -> None:
        if start_method not in multiprocessing.get_all_start_methods():
            start_method = "spawn"
        self._context: Any = multiprocessing.get_context(start_method)
        self._process: Any = None
        self.connection: Connection
        self.pid: int | None = None
        self.busy = False

    def send(self, job: Job) -> None:
        self.cancel()
        # An idle worker says nothing, so anything to read is the end of a dead one.
        if self._process is not None and self.connection.poll():
            self.kill()
        try:
            if self._process is None:
                self._start()
            self.connection.send(job)
        except (OSError, EOFError) as error:
            self.kill()
            raise KappaError(f"a worker process could not be started: {error}") from None
        self.busy = True

    def _start(self) -> None:
        self.connection, inner = self._context.Pipe()
        with inner:
            process = self._context.Process(target=serve, args=(inner,), daemon=True)
            process.start()
        self._process, self.pid = process, process.pid

    def receive(self) -> Event:
        try:
            event: Event = self.connection.recv()
        except (EOFError, OSError):
            event = End(KappaError(self._cause_of_death()))
            self.kill()
        self.busy = not isinstance(event, End)
        return event

    def _cause_of_death(self) -> str:
        self._process.join(1)
        if self._process.exitcode == -signal.SIGABRT:
            return "the computation ran out of memory"
        return "the worker process was killed, perhaps for lack of memory"

    def cancel(self) -> None:
        """End the job in hand. When this returns, the work has really stopped."""
        if not self.busy:
            return
        with suppress(OSError):
            self.connection.send(None)
        deadline = monotonic() + _GRACE_SECONDS
        while self.busy and (left := deadline - monotonic()) > 0 and self.connection.poll(left):
            self.receive()
        if self.busy:
            self.kill()

    def kill(self) -> None:
        if self._process is not None:
            self._process.kill()
            self._process.join()
            self._process.close()
            self.connection.close()
        self._process, self.pid, self.busy = None, None, False


def follow(
    workers: Mapping[Key, Worker],
    budget: float | None = None,
    tick: float | None = None,
    alarm: Connection | None = None,
) -> Iterator[tuple[Key, Event] | None]:
    """Yield the events of busy workers as they come, and cancel the jobs after `budget` seconds.

    None is yielded after `tick` seconds of silence. Anything to read on `alarm` ends the following.
    """
    deadline = None if budget is None else monotonic() + budget
    while busy := {worker.connection: key for key, worker in workers.items() if worker.busy}:
        left = None if deadline is None else deadline - monotonic()
        if left is not None and left <= 0:
            for key in busy.values():
                workers[key].cancel()
                yield key, End(out_of_time=True)
            return
        timeout = min((limit for limit in (left, tick) if limit is not None), default=None)
        ready = wait([*busy, *([alarm] if alarm else [])], timeout)
        if alarm in ready:
            return
        for connection, key in busy.items():
            if connection in ready:
                yield key, workers[key].receive()
        if not ready and tick:
            yield None
