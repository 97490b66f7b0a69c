"""One timed run of one tool, in a process of its own: `python -m tests.benchmarks.contenders`.

It reads a request as JSON, and prints the seconds, a checksum and the resident memory beforehand.
"""

import json
import os
import sys
from time import perf_counter

import gmpy2
import psutil

CHECK_MODULUS = 2**61 - 1
SHORT_SECONDS = 0.02
"""Runs shorter than this are repeated, and the best is kept."""


def forward(coefficients, alpha, n):
    """Restate a negative index as a positive one, under the reversed rule. A_N is ±1."""
    if n >= 0:
        return coefficients, alpha, n
    *rest, last = coefficients
    return [-c * last for c in reversed(rest)] + [last], alpha[::-1], len(rest) - n


def kappa(coefficients, alpha, n):
    from kappa_tui.engine import Recurrence, term

    caches = [
        value
        for name, module in sys.modules.items()
        if name.startswith("kappa_tui")
        for value in vars(module).values()
        if hasattr(value, "cache_clear")
    ]

    def prepare():
        for cache in caches:  # No run may profit from the one before it.
            cache.cache_clear()
        recurrence = Recurrence(coefficients, alpha)
        return lambda: term(recurrence, n)

    return prepare


def kappa_alone(coefficients, alpha, n):
    os.sched_setaffinity(0, {min(os.sched_getaffinity(0))})
    return kappa(coefficients, alpha, n)


def flint(coefficients, alpha, n):
    from flint import fmpz_poly

    coefficients, alpha, n = forward(coefficients, alpha, n)
    modulus = fmpz_poly([-c for c in reversed(coefficients)] + [1])

    def run():
        power = fmpz_poly([1])
        for bit in f"{n:b}":
            power = (power * power).left_shift(int(bit)) % modulus
        return sum(c * value for c, value in zip(power.coeffs(), alpha, strict=False))

    return lambda: run


def fib(coefficients, alpha, n):
    return lambda: lambda: gmpy2.fib(n)


def sympy(coefficients, alpha, n):
    from sympy.discrete.recurrences import linrec

    request = forward(coefficients, alpha, n)
    return lambda: lambda: linrec(*request)


def floor(bits):
    half = gmpy2.mpz_urandomb(gmpy2.random_state(1), bits // 2 + 1)
    return lambda: lambda: half * half


def peak_memory():
    """Return this process's own high-water mark, which does not include its parent's."""
    with open("/proc/self/status") as status:
        return next(1024 * int(line.split()[1]) for line in status if line.startswith("VmHWM"))


def main():
    name, arguments = json.load(sys.stdin)
    prepare = globals()[name](*arguments)
    idle, times = psutil.Process().memory_info().rss, []
    while not times or (sum(times) < SHORT_SECONDS and len(times) < 50):
        run = prepare()
        start = perf_counter()
        value = run()
        times.append(perf_counter() - start)
    peak = peak_memory()
    number = gmpy2.mpz(int(value))
    found = {
        "seconds": min(times),
        "check": int(number % CHECK_MODULUS),
        "bits": number.bit_length(),
    }
    print(json.dumps({**found, "peak": peak, "idle": idle}))


if __name__ == "__main__":
    main()
