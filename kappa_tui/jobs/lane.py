"""A worker with a thread of its own, for callers that must never wait."""

import atexit
import threading
from collections.abc import Callable
from dataclasses import dataclass
from multiprocessing import Pipe

from kappa_tui.engine.basics.errors import KappaError
from kappa_tui.jobs.events import End, Event, Job
from kappa_tui.jobs.starting import method_for_app
from kappa_tui.jobs.worker import GRACE_SECONDS, Worker, events_of

_RUNNING: set["Lane"] = set()
"""The lanes whose threads have not ended. A closed lane stays here until its worker is gone."""


@dataclass(frozen=True)
class _Request:
    """A job, the callback for its events, and its time budget in seconds."""

    job: Job
    deliver: Callable[[Event], None]
    budget: float | None


class Lane:
    """A worker process, and a thread that runs jobs on it in the background.

    Only the newest job matters: submitting one cancels the one before. Each kind of work in the app
    has its own lane, so that none waits behind another. The caller wakes the thread through a pipe,
    because the thread must wait for the caller and the worker at once. `grace` is as for `Worker`.
    """

    def __init__(self, grace: float | None = None) -> None:
        self.worker = Worker(method_for_app(), grace or GRACE_SECONDS)
        self._wake_reader, self._wake_writer = Pipe(duplex=False)
        self._lock = threading.Lock()
        self._next: _Request | None = None
        self._wake_pending = self._closed = False
        self._thread = threading.Thread(target=self._work, daemon=True)
        _RUNNING.add(self)
        self._thread.start()

    def submit(
        self, job: Job, deliver: Callable[[Event], None], budget: float | None = None
    ) -> None:
        """Replace whatever is running with `job`. `deliver` is called on the lane's thread."""
        self._replace_request(_Request(job, deliver, budget))

    def cancel(self) -> None:
        """Ask the thread to stop the current job. This does not wait."""
        self._replace_request(None)

    def close(self) -> None:
        """End the work and the process, and free the memory that it holds. This does not wait."""
        self._replace_request(None, close=True)

    def join(self) -> None:
        """Wait until a closed lane's thread and process have ended."""
        self._thread.join()

    def _replace_request(self, request: _Request | None, *, close: bool = False) -> None:
        """Leave `request` for the thread in place of any earlier one, and wake the thread."""
        with self._lock:
            if self._closed:
                return
            self._next = request
            self._closed = close
            if not self._wake_pending:
                self._wake_pending = True
                self._wake_writer.send_bytes(b"")

    def _work(self) -> None:
        """Run on the thread: at each waking, cancel the current job and start the newest one."""
        while True:
            self._wake_reader.recv_bytes()
            if not self._closed:
                self.worker.cancel()
            with self._lock:
                request = self._next
                closed = self._closed
                self._wake_pending = False
            if closed:
                break
            if request is not None:
                self._run(request)
        self.worker.kill()
        self._wake_reader.close()
        self._wake_writer.close()
        _RUNNING.discard(self)

    def _run(self, request: _Request) -> None:
        """Deliver the events of one job, until it ends or the thread is woken again."""
        try:
            self.worker.send(request.job)
        except KappaError as error:
            request.deliver(End(error))
        for keyed_event in events_of({0: self.worker}, request.budget, alarm=self._wake_reader):
            if keyed_event is not None:
                _, event = keyed_event
                request.deliver(event)


@atexit.register
def close_all() -> None:
    """Close every lane, and wait for its thread and its process to end.

    At exit, multiprocessing joins the processes that are left and removes the fork server's socket.
    A lane that was still starting or closing its worker would clash with that. Exit handlers run
    in reverse order, and the imports above have registered multiprocessing's, so this runs first.
    """
    lanes = list(_RUNNING)
    for lane in lanes:
        lane.close()
    for lane in lanes:
        lane.join()
