import os
import queue
import signal

import psutil
import pytest

from kappa_tui.engine import Recurrence, term
from kappa_tui.engine.basics.errors import TooLargeError
from kappa_tui.jobs import forkserver
from kappa_tui.jobs.events import End, Item, Job, Progress
from kappa_tui.jobs.lane import Lane
from kappa_tui.jobs.memory import cgroup_room
from kappa_tui.jobs.values import held_digits, hold_digits, term_text
from kappa_tui.jobs.worker import Worker, follow
from tests.terminal import survivors

FIBONACCI = Recurrence.lagged([0, 1])
SMALL = Job(term, (FIBONACCI, 40))
ENDLESS = Job(term_text, (FIBONACCI, 10**8, None, "iteration"))
DEAF = Job(signal.pause)
"""Like one long GMP call, this never looks whether it was cancelled."""


@pytest.fixture
def worker():
    forkserver.start()
    worker = Worker("forkserver")
    yield worker
    worker.kill()


def outcome(worker, job, budget=None):
    worker.send(job)
    return [event for _, event in follow({0: worker}, budget) if not isinstance(event, Progress)]


def test_a_job_gives_its_value_and_then_ends(worker):
    assert outcome(worker, SMALL) == [Item(102334155), End()]


def test_a_refusal_comes_back_as_itself(worker):
    (end,) = outcome(worker, Job(term, (FIBONACCI, 10**15)))
    assert isinstance(end.error, TooLargeError)


def test_a_long_job_reports_progress_and_a_newer_one_replaces_it(worker):
    worker.send(ENDLESS)
    assert worker.receive().stage == "iterating"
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


@pytest.mark.parametrize(
    ("death", "message"), [(signal.SIGKILL, "killed"), (signal.SIGABRT, "out of memory")]
)
def test_a_dead_worker_gives_a_message_and_is_replaced(worker, death, message):
    outcome(worker, SMALL)
    worker.send(DEAF)
    os.kill(worker.pid, death)
    assert message in str(worker.receive().error)
    assert outcome(worker, SMALL)[0] == Item(102334155)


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


@pytest.mark.parametrize(
    ("entry", "folder", "cap", "use", "cache"),
    [
        ("0::/a/b", "", "memory.max", "memory.current", "inactive_file"),
        (
            "4:memory:/a/b",
            "memory",
            "memory.limit_in_bytes",
            "memory.usage_in_bytes",
            "total_inactive_file",
        ),
    ],
)
def test_a_cap_on_a_parent_cgroup_counts(tmp_path, entry, folder, cap, use, cache):
    parent = tmp_path / folder / "a"
    (parent / "b").mkdir(parents=True)
    files = {
        f"b/{cap}": "max",
        f"b/{use}": "1",
        cap: "1000",
        use: "400",
        "memory.stat": f"{cache} 50",
    }
    for name, text in files.items():
        (parent / name).write_text(text + "\n")
    (tmp_path / "cgroup").write_text(f"1:cpu:/\n{entry}\n")
    assert list(cgroup_room(tmp_path / "cgroup", tmp_path)) == [650]
