"""Whole processes, against PARI/GP: `python -m tests.benchmarks.processes [GROUP…]`.

Each figure is the time from starting a program until it has written its file and ended. The
programs take turns, each keeps its best round, and their files must agree. It needs Linux, `gp`,
and an otherwise idle machine. ROUNDS in the environment asks for more than two.
"""

import compileall
import filecmp
import os
import random
import subprocess
import sys
import tempfile
from pathlib import Path
from statistics import median
from time import perf_counter

import kappa_tui
from kappa_tui.engine import Recurrence, term, term_summary

ROUNDS = int(os.environ.get("ROUNDS", 2))
PRIME, ORDER, FAR, RUN = 998_244_353, 10**5, 10**18, 500_000
TABLE_ROWS, MODULAR_TABLE_ROWS, TABLE_PRIME = 100_000, 2_000_000, 10**9 + 7
PARI_STACK = "4G"
"""Enough that it is never regrown. Only what is used of it is touched."""


def timed(command, script="", stdout=None):
    """Return the seconds, and the peak bytes of the process or of its largest child."""
    with tempfile.TemporaryFile() as source:
        source.write(script.encode())
        source.seek(0)
        start = perf_counter()
        process = subprocess.Popen(command, stdin=source, stdout=stdout)
        _, status, usage = os.wait4(process.pid, 0)
    seconds, process.returncode = perf_counter() - start, status
    if status:
        sys.exit(f"{command} failed")
    return seconds, 1024 * usage.ru_maxrss


def ours(*words, output="ours"):
    def run():
        Path(output).unlink(missing_ok=True)
        return timed([sys.executable, "-m", "kappa_tui", *map(str, words), "-o", output])

    return run


def pari(setup, value):
    def run():
        Path("theirs").unlink(missing_ok=True)
        return timed(["gp", "-q", "-f", "-s", PARI_STACK], f'{setup}; write("theirs", {value})')

    return run


def best(*runners):
    rounds = [[run() for run in runners] for _ in range(ROUNDS)]
    return map(min, zip(*rounds, strict=True))


def show(label, own, other, remark):
    (seconds, peak), (their_seconds, their_peak) = own, other
    times = (
        f"{seconds:7.2f} s {peak / 1e6:5.0f} MB {their_seconds:7.2f} s {their_peak / 1e6:5.0f} MB"
    )
    print(f"{label:<32}{times}   {remark}", flush=True)


def show_against_pari(label, own, theirs):
    if not filecmp.cmp("ours", "theirs", shallow=False):
        sys.exit(f"the files differ for {label}")
    show(label, own, theirs, f"{theirs[0] / own[0]:.1f} times as fast as PARI/GP")


def index_for(order, digits):
    far = 10**15
    return far * digits // term_summary(Recurrence.lagged(range(order)), far).digits


def all_the_digits(order, digits):
    n = index_for(order, digits)
    power = f"Mod(x, x^{order} - x^{order - 1} - 1)^{n}"
    theirs = pari(f"alpha = [0..{order - 1}]~", f"Vecrev(lift({power}), {order}) * alpha")
    results = best(ours("term", n, "-N", order), theirs)
    show_against_pari(f"{digits // 10**6} M digits, N = {order}", *results)


def digits():
    for order in (2, 3, 4, 5, 7, 10):
        all_the_digits(order, 20 * 10**6)


def orders():
    for order in (30, 100):
        all_the_digits(order, 2 * 10**6)


def scale():
    n, tenth = index_for(3, 200 * 10**6), ours("term", index_for(3, 20 * 10**6), output="tenth")
    long, short = best(ours("term", n), tenth)
    summary, length = term_summary(Recurrence.lagged(range(3)), n), Path("ours").stat().st_size - 1
    with open("ours") as file:
        leading = file.read(18)
        file.seek(length - 18)
        if (length, leading, file.read(18)) != (summary.digits, summary.leading, summary.trailing):
            sys.exit("the digits differ from their summary")
    remark = (
        f"{long[0] / short[0]:.1f} times the time of 20 M, {long[1] / length:.1f} bytes a digit"
    )
    show("200 M digits, N = 3", long, short, remark)


def modular():
    numbers = random.Random(1)
    lists = [[numbers.randrange(1, PRIME) for _ in range(ORDER)] for _ in range(2)]
    for name, values in zip(("coeffs", "alpha"), lists, strict=True):
        Path(name).write_text("".join(f"{value}\n" for value in values))
    rule = ("--coeffs", "@coeffs", "--alpha", "@alpha", "--mod", PRIME)
    theirs = pari(
        f'P = Pol(concat(1, -readvec("coeffs"))) * Mod(1, {PRIME}); alpha = readvec("alpha")~',
        f"lift(Vecrev(lift(Mod(x, P)^{FAR}), #alpha) * alpha)",
    )
    table = ours("table", FAR + 1, FAR + RUN, *rule, output="table")
    one, run, other = best(ours("term", FAR, *rule), table, theirs)
    show_against_pari("order 10^5 at 10^18, modulo p", one, other)
    last = Path("table").read_text()[-100:].split()[-3]
    if int(last) != term(Recurrence(*lists), FAR + RUN, modulus=PRIME):
        sys.exit("the table's last row differs from the term")
    show("the next 500,000 rows", run, one, f"{run[0] / one[0]:.1f} times the time of the one term")


def start_of(*words):
    """Compare a short command with the imports that any such program needs."""
    bare_command = [sys.executable, "-c", "import argparse, gmpy2"]
    pairs = [(ours(*words)()[0], timed(bare_command)[0]) for _ in range(21)]
    own, bare = map(median, zip(*pairs, strict=True))
    print(f"{' '.join(words)}: {own:.3f} s, {own / bare:.2f} times importing argparse and gmpy2")


def start():
    start_of("term", "16")


def proofs():
    """Compare textbook identities in three variables and in one."""
    one = ours("prove", "a(n-1)a(n+1) - a(n)^2 = (-1)^n", "-N", "2")
    three = ours("prove", "a(n+i)a(n+j) - a(n)a(n+i+j) = (-1)^n a(i)a(j)", "-N", "2")
    pairs = [(three()[0], one()[0]) for _ in range(11)]
    vajda, cassini = map(median, zip(*pairs, strict=True))
    print(f"Vajda's identity: {vajda:.3f} s, {vajda / cassini:.2f} times as long as Cassini's")


def pari_bfile(rows, modulus, output, *, buffered):
    """Write a b-file of the default sequence with a one-line loop.

    The usual loop prints its rows, and `print` flushes each one. `filewrite` does not, and so is
    much the quicker for short rows.
    """
    step = f"t = (a + c){f' % {modulus}' if modulus else ''}; a = b; b = c; c = t"
    write = 'filewrite(f, Str(n, " ", a))' if buffered else 'print(n, " ", a)'
    script = f"a = 0; b = 1; c = 2; for(n = 0, {rows - 1}, {write}; {step});"
    if buffered:
        script = f'f = fileopen("{output}", "w"); {script} fileclose(f);'

    def run():
        Path(output).unlink(missing_ok=True)
        with open(os.devnull if buffered else output, "w") as stdout:
            return timed(["gp", "-q", "-f"], script, stdout)

    return run


def our_table(rows, modulus, form):
    options = ("--mod", modulus) if modulus else ()
    return ours("table", 0, rows - 1, *options, "--format", form)


def table_label(form, rows, modulus):
    return f"{form}, {rows:,} rows{' mod p' if modulus else ''}"


def bfiles(rows, modulus):
    own, printing, buffering = best(
        our_table(rows, modulus, "bfile"),
        pari_bfile(rows, modulus, "print", buffered=False),
        pari_bfile(rows, modulus, "filewrite", buffered=True),
    )
    label, speed = table_label("b-file", rows, modulus), megabytes_a_second(own)
    for name, theirs in (("print", printing), ("filewrite", buffering)):
        if not filecmp.cmp("ours", name, shallow=False):
            sys.exit(f"the files differ for {label}")
        Path(name).unlink()
        ratio = theirs[0] / own[0]
        show(label, own, theirs, f"{ratio:.1f} times as fast as PARI/GP's {name}, {speed}")


def megabytes_a_second(own):
    return f"{Path('ours').stat().st_size / 1e6 / own[0]:.0f} MB/s"


def two_lengths(form, rows, modulus):
    """Compare a table with a quarter of its rows, which should need about as much memory."""
    short, long = best(our_table(rows // 4, modulus, form), our_table(rows, modulus, form))
    remark = f"{long[1] / short[1]:.2f} times the memory of a quarter, {megabytes_a_second(long)}"
    show(table_label(form, rows, modulus), long, short, remark)


def tables():
    """Only our times include waiting for the disk to have the file. This needs 3 GB of space."""
    bfiles(TABLE_ROWS, None)
    bfiles(MODULAR_TABLE_ROWS, TABLE_PRIME)
    for form in ("csv", "json"):
        two_lengths(form, TABLE_ROWS // 2, None)  # These have three columns of values.
        two_lengths(form, MODULAR_TABLE_ROWS, TABLE_PRIME)
    start_of("table", "0", "20")


GROUPS = {
    group.__name__: group for group in (digits, orders, scale, modular, start, proofs, tables)
}


def main():
    if not set(wanted := sys.argv[1:] or GROUPS) <= set(GROUPS):
        sys.exit(f"the groups are {', '.join(GROUPS)}")
    package = Path(kappa_tui.__file__).parent
    compileall.compile_dir(package, quiet=1)  # As installing does.
    os.environ["PYTHONPATH"] = str(package.parent)
    print(f"The load is {os.getloadavg()[0]:.1f}. Ours comes first, then what it is compared with.")
    with tempfile.TemporaryDirectory() as folder:
        os.chdir(folder)
        for name in wanted:
            GROUPS[name]()


if __name__ == "__main__":
    main()
