"""Time and memory of `guess` on long files: `python -m tests.benchmarks.files`.

Each figure is a ratio: to a plain Python loop that only reads the numbers, or to the file's size.
"""

import resource
import subprocess
from contextlib import suppress
from pathlib import Path
from tempfile import TemporaryDirectory
from time import perf_counter, sleep

import psutil

from tests.terminal import APP

CAP = 10**9


def write(path, count):
    with path.open("w") as stream:
        stream.writelines(f"{n} {n % 7}\n" for n in range(count))
    return path.stat().st_size


def plain_loop(path):
    started = perf_counter()
    with path.open() as stream:
        assert [int(line.split()[1]) for line in stream]
    return perf_counter() - started


def guess(path):
    """Return the seconds, the peak bytes of the command and its worker, and the outcome."""
    started, peak = perf_counter(), 0
    process = psutil.Popen(
        [*APP, "guess", path],
        stdout=subprocess.PIPE,
        stderr=subprocess.PIPE,
        text=True,
        preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_AS, (CAP, CAP)),
    )
    while process.poll() is None:
        with suppress(psutil.Error):
            family = [process, *process.children(recursive=True)]
            peak = max(peak, sum(each.memory_info().rss for each in family))
        sleep(0.02)
    return perf_counter() - started, peak, process.communicate()[1].strip() or "answered"


def main():
    print(f"b-files of short terms, under a cap of {CAP // 10**6:,} MB")
    with TemporaryDirectory() as folder:
        path = Path(folder, "b.txt")
        for count in (10**6, 3 * 10**6, 9 * 10**6):
            size = write(path, count)
            unit, (seconds, peak, outcome) = plain_loop(path), guess(path)
            print(
                f"{count:>9,} terms, {size / 1e6:2.0f} MB: {seconds:4.1f} s "
                f"({seconds / unit:.0f}× a plain loop), {peak / 1e6:3.0f} MB "
                f"({peak / size:.0f}× the file), {outcome}"
            )


if __name__ == "__main__":
    main()
