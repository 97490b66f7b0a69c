"""What the κ method saves over the companion matrix as N grows, in operations and in time.

Both square once for each bit of n after the first. The κ method squares a polynomial with N
coefficients, and the matrix has N² entries. They are compared on one exact term of the paper's
rule, whatever sequence the user has, since only a family of rules has an N to vary.

The notation is set out in `sequences/__init__.py`.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from kappa_tui.engine.methods.matrix import schoolbook_multiplications
from kappa_tui.engine.questions.routes import Route
from kappa_tui.engine.reports.compare.attempts import time_routes
from kappa_tui.engine.reports.compare.timing import Timing
from kappa_tui.engine.sequences.recurrence import Recurrence, default_alpha

RIVALS = ("matrix", "kappa")
"""The two methods that are compared."""
ORDERS = (2, 3, 5, 10, 30)
INDEX = 100_000
"""The n at which they are timed: far enough that arithmetic outweighs setting up."""
_PATIENCE_SECONDS = 0.15
"""No round of timing at one N starts after this long."""


@dataclass(frozen=True)
class Costs:
    """What term n of the paper's rule of one order costs, under the name of each of RIVALS."""

    order: int
    n: int
    multiplications: Mapping[str, int]
    """The products of two numbers by the schoolbook method. The code that is timed takes fewer."""
    timings: Mapping[str, Timing]


def multiplications(order: int, n: int) -> dict[str, int]:
    """Count the schoolbook products of two numbers, for term n of the paper's rule.

    The κ method takes N² for each squaring, and N to read the term off the power. Under this rule,
    reducing a polynomial and multiplying it by x take only additions.

    >>> multiplications(10, 16)
    {'matrix': 4100, 'kappa': 410}
    """
    squarings = n.bit_length() - 1
    return {"matrix": schoolbook_multiplications(order, n), "kappa": squarings * order**2 + order}


def scaling(
    orders: Sequence[int] = ORDERS, n: int = INDEX, patience: float = _PATIENCE_SECONDS
) -> tuple[Costs, ...]:
    """Time RIVALS in turns at each of `orders`, for about `patience` seconds each."""
    rows = []
    for order in orders:
        sequence = Recurrence.lagged(default_alpha(order))
        routes = {name: Route(name, sequence, n, None) for name in RIVALS}
        rows.append(Costs(order, n, multiplications(order, n), time_routes(routes, patience)))
    return tuple(rows)
