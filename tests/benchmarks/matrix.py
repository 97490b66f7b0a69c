"""The κ method against the companion matrix, as N grows: `python -m tests.benchmarks.matrix`.

Both compute the same exact term of the paper's rule, in turns in one process, so each ratio is
from one run. It takes about a minute, and needs an otherwise idle machine.
"""

import sys

from kappa_tui.engine import Recurrence, term
from kappa_tui.engine.reports.compare.scaling import RIVALS, scaling
from kappa_tui.engine.sequences.recurrence import default_alpha

ORDERS_AT = {
    1000: (2, 3, 5, 10, 30, 100),
    100_000: (2, 3, 5, 10, 30, 100),
    10**6: (2, 3, 5, 10, 30),
}
PATIENCE_SECONDS = 3


def show(*cells):
    print("".join(cell.rjust(13) for cell in cells), flush=True)


def main():
    print("The ratios are the matrix's over the κ method's. Products are schoolbook counts.")
    show("n", "N", "matrix ms", "κ ms", "time", "products")
    for n, orders in ORDERS_AT.items():
        for order in orders:
            sequence = Recurrence.lagged(default_alpha(order))
            if term(sequence, n, method="matrix") != term(sequence, n):
                sys.exit(f"the values differ for N = {order}, n = {n}")
            (costs,) = scaling([order], n, PATIENCE_SECONDS)
            matrix, kappa = (costs.timings[name].seconds for name in RIVALS)
            products = costs.multiplications["matrix"] / costs.multiplications["kappa"]
            times = (f"{1000 * seconds:.3f}" for seconds in (matrix, kappa))
            show(f"{n:,}", str(order), *times, f"{matrix / kappa:.1f}", f"{products:.1f}")


if __name__ == "__main__":
    main()
