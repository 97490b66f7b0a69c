"""How the app answers, in units of a bare Textual app's time from key to paint.

Run `python -m tests.benchmarks.responsiveness` on an otherwise idle machine.
"""

import atexit
import itertools
import os
import re
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path
from statistics import median, quantiles
from time import perf_counter, sleep

import psutil

from kappa_tui.reading.grammar.typesetting import formula_in
from kappa_tui.writing.formats.maths.terminal import unicode_text
from tests.terminal import APP, DOWN, ENTER, PAGE_DOWN, Terminal

BASELINE = [sys.executable, str(Path(__file__).with_name("baseline.py"))]
SIZES = ((80, 24), (140, 42))
COLUMNS = ((3, "a(n+1)/a(n)"), (3, "a(n)^6"), (7, "a(n)^2"), (30, "a(2n+1)"))
"""After the quotient, their orders are 28, 28 and 30."""
CLAIMS = (
    "sum(a(k), k = 0..n) = a(n+N) - a(N-1)",
    "a(n+3) = a(n+2) + a(n)",
    "a(n)^2 = a(n-1)a(n+1)",
    "a(n+1) >= a(n)",
    "gcd(a(n), a(n+1)) < 2^n",
)


def use_scratch_home():
    """Keep the user's settings out of the measurement, and the measurement out of their state."""
    home = tempfile.mkdtemp()
    atexit.register(shutil.rmtree, home)
    os.environ.update(HOME=home, XDG_CONFIG_HOME=home, XDG_DATA_HOME=home, XDG_STATE_HOME=home)


def show(name, figure, target, detail=""):
    verdict = "" if figure <= target else "MISSED"
    print(f"{name:<52}{figure:7.2f}   at most {target:<5} {verdict:<7}{detail}", flush=True)


def baseline_unit(size):
    """Return the median time to scroll the bare table by one row."""
    with Terminal(BASELINE, *size) as terminal:
        terminal.expect("ready")
        terminal.send(DOWN * 60)
        terminal.rest(1)
        return median(
            terminal.time(DOWN, lambda text, n=n: f" {n**3} " in text, 0.1) for n in range(61, 101)
        )


def is_filled(text):
    """Tell whether the cursor is at 10^100 and no row of the table is still waiting."""
    return re.search(r"▶ +10\^100 +\d{5}", text) and not re.search(r"· +· +·", text)


def jump(order, size):
    """Time `1e100` and enter, sent at once, in a new app, which has nothing cached."""
    with Terminal([*APP, "-N", str(order)], *size) as terminal:
        terminal.expect("a₁₆ =")
        terminal.rest(1)
        terminal.send("g")
        terminal.rest()
        return terminal.time(f"1e100{ENTER}", is_filled, 0.6)


def column_fills(order, expression, n, size):
    """Time an expression and enter, sent at once, in a new app, until every row has its cell."""

    def has_column(text):
        rows = [line for line in text.splitlines() if re.match(r"│ [ ▶+] +\d", line)]
        cells = (re.split(r"[│╭╰]", line)[1] for line in rows)
        return (
            "Add a" not in text
            and heading in text
            and rows
            and not any("·" in each for each in cells)
        )

    heading = unicode_text(formula_in(expression)).replace(" ", "")[:3]
    with Terminal([*APP, "-N", str(order), "-n", n], *size) as terminal:
        terminal.expect("▶")
        terminal.rest(1)
        terminal.send("C")
        terminal.rest(1)
        return terminal.time(f"{expression}{ENTER}", has_column, 0.6)


def order_changes(claims, size):
    """Return the median time from `+` to the table for the next N, with these claims on screen."""
    options = [word for claim in claims for word in ("--claim", claim)]
    with Terminal([*APP, "-n", "40", *options], *size) as terminal:
        terminal.expect("a₄₀ =")
        terminal.rest(2)
        lowered = str.maketrans("0123456789", "₀₁₂₃₄₅₆₇₈₉")
        sums = [f"a₃₉ + a{40 - order} =".translate(lowered) for order in range(4, 19)]
        return median(
            terminal.time("+", lambda text, each=each: each in text, 0.3) for each in sums
        )


def keys_under_load(size):
    """Time the cursor key from `x` at n = 10^9 until the viewer opens."""
    times = []
    with Terminal([*APP, "-n", "1e9"], *size) as terminal:
        terminal.expect("digits)")
        terminal.send("x")
        for step in itertools.count(1):
            row = re.compile(rf"▶ +10\^9 \+ {step} |All digits")
            seconds = terminal.time(DOWN, row.search, 0.3)
            if "All digits" in terminal.text:
                break
            times.append(seconds)
    return times


def memory_while_scrolling(marks):
    """Return the resident memory of the app and its workers as each count of rows is passed."""
    with Terminal(APP, 80, 124) as terminal:
        terminal.expect("a₁₆ =")
        found = []
        for mark in marks:
            while int(re.search(r"▶ +(\d+)", terminal.text)[1]) < mark:
                terminal.send(PAGE_DOWN)
                terminal.rest(0.04)
            terminal.rest()
            processes = [psutil.Process(terminal.process.pid), *terminal.descendants()]
            found.append(sum(process.memory_info().rss for process in processes))
        return found


def stream(rows):
    """Return the seconds and the peak resident memory of a table of residues."""
    start, peak = perf_counter(), 0
    command = [*APP, "table", "1", str(rows), "--mod", "1000000007", "--format", "csv"]
    process = psutil.Popen(command, stdout=subprocess.DEVNULL)
    while process.poll() is None:
        try:
            peak = max(peak, sum(p.memory_info().rss for p in [process, *process.children()]))
        except psutil.NoSuchProcess:
            continue
        sleep(0.02)
    return perf_counter() - start, peak


def main():
    use_scratch_home()
    for size in SIZES:
        unit = baseline_unit(size)
        print(f"\n{size[0]}×{size[1]}: one unit is {unit * 1000:.1f} ms")
        for order, target in ((3, 5), (10, 5), (100, 25)):
            show(
                f"jump to 10^100, N = {order}",
                median(jump(order, size) for _ in range(5)) / unit,
                target,
            )
        for (order, expression), n in itertools.product(COLUMNS, ("16", "10^100")):
            seconds = median(column_fills(order, expression, n, size) for _ in range(3))
            show(f"column {expression}, N = {order}, n = {n}", seconds / unit, 10)
        ratio = order_changes(CLAIMS, size) / order_changes((), size)
        show("changing N with five claims, over none", ratio, 1.2)
        times = keys_under_load(size)
        spread = f"95th percentile {quantiles(times, n=20)[-1] / unit:.2f}, {len(times)} keys"
        show("key while a(10^9) is computed and converted", median(times) / unit, 2, spread)
    print()
    early, late = memory_while_scrolling([10_000, 100_000])
    show("memory after 100,000 rows over 10,000", late / early, 1.1, f"{late / 1e6:.0f} MB")
    (short, small), (long, large) = stream(10**6), stream(10**7)
    show("table --mod, 10^7 rows over 10^6: time", long / short, 10, f"{long:.1f} s")
    show("table --mod, 10^7 rows over 10^6: memory", large / small, 1.1, f"{large / 1e6:.0f} MB")


if __name__ == "__main__":
    main()
