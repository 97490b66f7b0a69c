"""One term in binary, as the Python API gives it: `python -m tests.benchmarks.speed [GROUP…]`.

Every run has a process of its own. The tools take turns, round after round, and each keeps its
best time. It needs Linux, and an otherwise idle machine.
"""

import importlib.util
import json
import random
import re
import shutil
import subprocess
import sys
from dataclasses import dataclass

from kappa_tui.engine import Recurrence
from kappa_tui.engine.sequences.size import term_bits
from tests.benchmarks.contenders import CHECK_MODULUS, SHORT_SECONDS, forward

ROUNDS = 3
PEERS = ("pari", "flint", "fib", "sympy")
SYMPY_EFFORT = 3 * 10**6
"""SymPy runs where N² times the result's bits is below this."""


@dataclass(frozen=True)
class Case:
    label: str
    coefficients: list
    alpha: list
    n: int

    @property
    def request(self):
        return self.coefficients, self.alpha, self.n


def case(rule, *, digits=None, n=None, odd=True, sign=1, alpha=None):
    """Return a case with seeded α, for the family's N or a list of coefficients."""
    coefficients = [1, *[0] * (rule - 2), 1] if isinstance(rule, int) else rule
    numbers = random.Random(len(coefficients))
    alpha = alpha or [numbers.randint(-99, 99) for _ in coefficients]
    if n is None:
        far = sign * 10**15
        n = sign * (
            abs(far) * digits * 33_219 // 10_000 // term_bits(Recurrence(coefficients, alpha), far)
        )
        n += n % 2 != odd
    kind = "N" if isinstance(rule, int) else "dense N"
    return Case(f"{kind} = {len(coefficients)}, n = {n:,}", coefficients, alpha, n)


GROUPS = {
    "main": lambda: [
        case(order, digits=digits, odd=digits != 10**7)
        for order in (3, 5, 7, 10)
        for digits in (10**6, 10**7, 3 * 10**7)
    ],
    "large": lambda: [
        case(30, n=30_000_001),
        case(100, n=20_000_000),
        case(1000, n=1_000_001),
        case(1000, n=10**7),
    ],
    "fibonacci": lambda: [case(2, n=10**8, alpha=[0, 1])],
    "general": lambda: [
        case([1, 1, 1], digits=10**7),
        case([3, -2, 5, 1, -4, 2, 7, 3], digits=3 * 10**6),
        case([1] * 40, digits=3 * 10**5),
        case(3, digits=10**7, sign=-1),
        case(10, digits=3 * 10**6, sign=-1),
        case(100, n=-(10**8) - 1),
    ],
    "small": lambda: [
        case(order, n=10**k + 1) for order in (2, 3, 10, 100, 1000) for k in (3, 4, 5, 6)
    ],
}


def in_python(name, *arguments):
    command = [sys.executable, "-m", "tests.benchmarks.contenders"]
    return json.loads(
        subprocess.check_output(command, input=json.dumps([name, arguments]), text=True)
    )


class Pari:
    """Times `lift(Mod(x, P)^n)`. A first run finds the stack that it needs, so none is regrown."""

    def __init__(self, each):
        coefficients, alpha, n = forward(*each.request)
        self._script = f"""
            P = Pol({[1, *(-c for c in coefficients)]}); alpha = {alpha}~;
            memory(name) = eval(strjoin([c | c <- Vec([l | l <- readstr("/proc/self/status"),\
                #strsplit(l, name) > 1][1]), c >= "0" && c <= "9"])) * 1024;
            idle = memory("VmRSS"); runs = 0; start = getwalltime();
            until(getwalltime() - start > {int(SHORT_SECONDS * 5000)},\
                a = Vecrev(lift(Mod(x, P)^{n}), #alpha) * alpha; runs++);
            print((getwalltime() - start) * 0.001 / runs, " ", a % {CHECK_MODULUS}, " ",\
                memory("VmHWM"), " ", idle);
        """
        grown = re.findall(r"stack size to (\d+)", self._run("-D", "parisizemax=16G").stderr)
        self._stack = int(grown[-1]) if grown else 8_000_000
        while not self._run("-s", str(self._stack)).stdout:
            self._stack = self._stack * 5 // 4

    def _run(self, *options):
        return subprocess.run(
            ["gp", "-q", "-f", *options],
            input=self._script,
            capture_output=True,
            text=True,
            check=True,
        )

    def __call__(self):
        seconds, check, peak, idle = (
            self._run("-s", str(self._stack)).stdout.replace(" E", "E").split()
        )
        return {
            "seconds": float(seconds),
            "check": int(check),
            "peak": int(peak),
            "idle": int(idle),
        }


def available_peers():
    present = {"pari": shutil.which("gp"), "sympy": importlib.util.find_spec("sympy")}
    for name in (name for name, found in present.items() if not found):
        print(f"{name} is not installed, and is skipped")
    return [name for name in PEERS if present.get(name, True)]


def best_of_rounds(runners):
    rounds = [{name: run() for name, run in runners.items()} for _ in range(ROUNDS)]
    return {
        name: min((found[name] for found in rounds), key=lambda run: run["seconds"])
        for name in runners
    }


def measure(each, peers):
    order, bits = len(each.alpha), term_bits(Recurrence(each.coefficients, each.alpha), each.n)
    applies = {
        "fib": (each.coefficients, each.alpha) == ([1, 1], [0, 1]),
        "sympy": order**2 * bits < SYMPY_EFFORT and order <= 100,
    }
    names = ["kappa", "kappa_alone", *(name for name in peers if applies.get(name, True))]
    runners = {
        name: Pari(each) if name == "pari" else lambda name=name: in_python(name, *each.request)
        for name in names
    }
    found = best_of_rounds({**runners, "floor": lambda: in_python("floor", bits)})
    if len({found[name]["check"] for name in names}) != 1:
        sys.exit(f"the values differ for {each.label}")
    return found


def _megabytes(run):
    return f"{run['peak'] / 1e6:.0f} (+{(run['peak'] - run['idle']) / 1e6:.0f})"


def row(each, found):
    ours = found["kappa"]["seconds"]
    ratios = [f"{found[name]['seconds'] / ours:.2f}" if name in found else "" for name in PEERS]
    memory = [_megabytes(found[name]) if name in found else "" for name in ("kappa", "pari")]
    digits = f"{found['kappa']['bits'] * 0.30103:.2g}"
    times = [f"{found[name]['seconds'] * 1000:.2f}" for name in ("kappa", "kappa_alone")]
    return [each.label, digits, *times, *ratios, f"{ours / found['floor']['seconds']:.1f}", *memory]


def show(cells):
    widths = (32, 8, 10, 10, 7, 7, 7, 8, 9, 13, 13)
    print(
        "".join(
            cell.rjust(width) if k else cell.ljust(width)
            for k, (cell, width) in enumerate(zip(cells, widths, strict=True))
        ),
        flush=True,
    )


def main():
    wanted, peers = sys.argv[1:] or GROUPS, available_peers()
    print("Under each peer: its time over ours. Memory in MB: peak (and growth over idle).")
    show(["case", "digits", "ms", "1 thread", *PEERS, "floors", "memory", "PARI's"])
    for group in wanted:
        for each in GROUPS[group]():
            show(row(each, measure(each, peers)))


if __name__ == "__main__":
    main()
