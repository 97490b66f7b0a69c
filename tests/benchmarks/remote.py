"""What matters over SSH, beside a bare Textual app: `python -m tests.benchmarks.remote`.

Run it from an installed wheel's environment, so that nothing is compiled at each start.
"""

import os
import re
import signal
from statistics import median
from time import perf_counter, sleep

import psutil

from tests.benchmarks.responsiveness import BASELINE, show, use_scratch_home
from tests.terminal import APP, DOWN, Terminal, survivors

PAIRS = 9
REPEATS_PER_SECOND = 40


def start(command, sign):
    with Terminal(command) as terminal:
        while sign not in terminal.raw:
            terminal.read(1, draw=False)
        return terminal.last_read - terminal.started


def scrolling(command, is_at):
    """Return the median seconds and bytes for one scrolled row."""
    with Terminal(command) as terminal:
        terminal.expect("16")
        terminal.rest(1)
        terminal.send(DOWN * 40)
        terminal.rest(1)
        times, sizes = [], []
        for row in range(41, 71):
            before = len(terminal.raw)
            times.append(terminal.time(DOWN, lambda text, row=row: is_at(row, text), 0.1))
            sizes.append(len(terminal.raw) - before)
        return median(times), median(sizes)


def idle_bytes():
    with Terminal(APP) as terminal:
        terminal.expect("318")
        total = 0
        # Compare is not idle until it has timed its ladder, which gives this last sentence.
        for keys, sign in (("", "318"), ("3", "as measured here"), ("a", "318")):
            terminal.send(keys)
            terminal.expect(sign)
            terminal.rest(1)
            before = len(terminal.raw)
            terminal.rest(3)
            total += len(terminal.raw) - before
        return total


def backlog(presses=200):
    """Hold the key down, and return how long the screen goes on after it is let go."""
    with Terminal(APP) as terminal:
        terminal.expect("318")
        for _ in range(presses):
            terminal.send(DOWN)
            released = perf_counter()
            while (left := released + 1 / REPEATS_PER_SECOND - perf_counter()) > 0:
                terminal.read(left, draw=False)
        while terminal.read(0.5, draw=False):
            pass
        return terminal.last_read - released


def departure(number):
    """Return the seconds from a signal, during a huge computation, until no process is left."""
    with Terminal([*APP, "-n", "2e9"]) as terminal:
        terminal.expect("digits)")
        terminal.send("x")
        terminal.expect("escape cancels")
        sleep(3)
        processes = [psutil.Process(terminal.process.pid), *terminal.descendants()]
        sent = perf_counter()
        if number:
            terminal.process.kill(number)
        else:
            os.dup2(os.open(os.devnull, os.O_RDWR), terminal.process.child_fd)
        survivors(processes)
        return perf_counter() - sent


def main():
    use_scratch_home()
    starts = [(start(APP, b"318"), start(BASELINE, b"ready")) for _ in range(PAIRS)]
    ours, bare = map(median, zip(*starts, strict=True))
    show("start to first table", ours / bare, 1.35, f"{ours * 1000:.0f} ms")
    rounds = [
        (
            *scrolling(APP, lambda row, text: re.search(rf"▶ +{row + 16} ", text)),
            *scrolling(BASELINE, lambda row, text: f" {row**3} " in text),
        )
        for _ in range(3)
    ]
    seconds, size, bare_seconds, bare_size = map(median, zip(*rounds, strict=True))
    show("key to paint, scrolling", seconds / bare_seconds, 1.25, f"{seconds * 1000:.1f} ms")
    show("bytes per scrolled row", size / bare_size, 1, f"{size:.0f} bytes")
    show("bytes when idle", idle_bytes(), 0)
    late = backlog()
    show(
        "painting after a held key is let go, in units",
        late / bare_seconds,
        2,
        f"{late * 1000:.0f} ms",
    )
    for number in (signal.SIGHUP, signal.SIGTERM, signal.SIGKILL, None):
        show(
            f"seconds until no process is left: {number.name if number else 'terminal closed'}",
            departure(number),
            2,
        )


if __name__ == "__main__":
    main()
