import queue
import signal

import psutil

from kappa_tui.engine import Recurrence, term
from kappa_tui.engine.basics.errors import TooLargeError
from kappa_tui.jobs.events import End, Item, Job, Progress
from kappa_tui.jobs.lane import Lane
from kappa_tui.jobs.tasks.values import held_digits, hold_digits, term_text
from kappa_tui.jobs.worker import Worker, events_of
from tests.terminal import survivors

FIBONACCI = Recurrence.lagged([0, 1])
SMALL = Job(term, (FIBONACCI, 40))
ENDLESS = Job(term_text, (FIBONACCI, 10**8, None, "iteration"))
DEAF = Job(signal.pause)
"""Like one long GMP call, this never looks whether it was cancelled."""


def outcome(worker, job, budget=None):
    worker.send(job)
    return [event for _, event in events_of({0: worker}, budget) if not isinstance(event, Progress)]


def test_a_job_gives_its_value_and_then_ends(worker):
    assert outcome(worker, SMALL) == [Item(102334155), End()]


def test_a_refusal_comes_back_as_itself(worker):
    (end,) = outcome(worker, Job(term, (FIBONACCI, 10**15)))
    assert isinstance(end.error, TooLargeError)


def test_a_long_job_reports_progress_and_a_newer_one_replaces_it(worker):
    worker.send(ENDLESS)
    assert "iterating" in (worker.receive().stage for _ in range(2))
    assert outcome(worker, SMALL) == [Item(102334155), End()]


def test_cancelling_kills_a_job_that_does_not_listen(worker):
    worker.send(DEAF)
    process = psutil.Process(worker.pid)
    worker.cancel()
    assert survivors([process]) == []
    assert outcome(worker, SMALL)[0] == Item(102334155)


def test_the_budget_stops_a_job(worker):
    assert outcome(worker, ENDLESS, budget=0.05) == [End(out_of_time=True)]
    assert not worker.busy


def test_a_budget_does_not_pay_for_starting_python():
    worker = Worker("spawn")
    worker.send(SMALL)
    process = psutil.Process(worker.pid)
    process.suspend()
    events = events_of({0: worker}, budget=0.1, tick=0.05)
    assert [next(events) for _ in range(4)] == [None] * 4
    process.resume()
    worker.kill()


def test_a_worker_killed_while_idle_is_replaced_silently(worker):
    outcome(worker, SMALL)
    process = psutil.Process(worker.pid)
    process.kill()
    survivors([process])
    assert outcome(worker, SMALL) == [Item(102334155), End()]


def test_digits_stay_in_the_worker_and_come_in_stretches(worker):
    held, _ = outcome(worker, Job(hold_digits, (FIBONACCI, -20578, None, 10**9)))
    assert (held.value.negative, held.value.length) == (True, 4301)
    assert outcome(worker, Job(held_digits, (4290, 99)))[0] == Item("02670484839")


def test_a_lane_runs_the_newest_request():
    lane, events = Lane(), queue.Queue()
    for job in (DEAF, ENDLESS, DEAF):
        lane.submit(job, lambda event: None)
    lane.submit(SMALL, lambda event: isinstance(event, Progress) or events.put(event))
    assert [events.get(timeout=30) for _ in range(2)] == [Item(102334155), End()]
    process = psutil.Process(lane.worker.pid)
    lane.close()
    assert survivors([process]) == []
