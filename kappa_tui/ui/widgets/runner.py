"""Connects a widget to a worker. The widget gets the events of its newest job only."""

from collections.abc import Callable
from typing import TYPE_CHECKING

from textual.message_pump import MessagePump

from kappa_tui.jobs.events import End, Event, Job

if TYPE_CHECKING:
    from kappa_tui.jobs.lane import Lane


class Runner:
    """Runs a widget's jobs in the background, one at a time.

    Events that arrive late, from a job that was replaced or cancelled, are dropped. The worker is
    started with the first job. A long `grace` suits a worker that is slow to load and gets a job
    for each key: it lets a replaced job run on for that many seconds, in place of being killed.
    """

    def __init__(self, widget: MessagePump, grace: float | None = None) -> None:
        self._grace = grace
        self._widget = widget
        self._lane: Lane | None = None
        self._job: Job | None = None

    @property
    def busy(self) -> bool:
        """Whether a job has been started that has neither ended nor been cancelled."""
        return self._job is not None

    @property
    def pid(self) -> int | None:
        """The id of the worker's process, if it has one."""
        return self._lane.worker.pid if self._lane else None

    def start(self, job: Job, handle: Callable[[Event], None], budget: float | None = None) -> None:
        """Replace the current job with `job`, which may run for `budget` seconds.

        `handle`, which is usually a `Handlers`, gets each event in the widget's own message loop.
        """
        from kappa_tui.jobs.lane import Lane

        def deliver(event: Event) -> None:
            if self._job is job:
                self._job = None if isinstance(event, End) else job
                handle(event)

        def post(event: Event) -> None:
            self._widget.call_later(deliver, event)

        self._job = job
        self._lane = self._lane or Lane(self._grace)
        self._lane.submit(job, post, budget)

    def cancel(self) -> None:
        """Stop the current job, if any. No more of its events are delivered."""
        if self._lane and self._job:
            self._lane.cancel()
        self._job = None

    def close(self) -> None:
        """End the worker and free its memory. A later job starts a new one."""
        if self._lane:
            self._lane.close()
        self._lane = self._job = None
