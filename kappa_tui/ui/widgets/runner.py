"""Connects a widget to a worker, so that it only ever hears of its newest job."""

from collections.abc import Callable
from typing import TYPE_CHECKING

from textual.message_pump import MessagePump

from kappa_tui.jobs.events import End, Event, Job

if TYPE_CHECKING:
    from kappa_tui.jobs.lane import Lane


class Runner:
    def __init__(self, owner: MessagePump) -> None:
        self._owner = owner
        self._lane: Lane | None = None
        self._job: Job | None = None

    @property
    def busy(self) -> bool:
        return self._job is not None

    @property
    def pid(self) -> int | None:
        return self._lane.worker.pid if self._lane else None

    def start(self, job: Job, handle: Callable[[Event], None], budget: float | None = None) -> None:
        """Replace the job in hand. `handle` runs in the owner's own message loop."""
        from kappa_tui.jobs.lane import Lane

        def deliver(event: Event) -> None:
            if self._job is job:
                self._job = None if isinstance(event, End) else job
                handle(event)

        def post(event: Event) -> None:
            self._owner.call_later(deliver, event)

        self._job, self._lane = job, self._lane or Lane()
        self._lane.submit(job, post, budget)

    def cancel(self) -> None:
        if self._lane and self._job:
            self._lane.cancel()
        self._job = None

    def close(self) -> None:
        if self._lane:
            self._lane.close()
        self._lane = self._job = None
