"""A bound on the work that one piece of typed input may cause.

A unit is about one bit of arithmetic. Work is paid for before it is done, so a refusal never waits
for the operation that would be too long.
"""

from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass

from kappa_tui.engine.basics.errors import LimitError

STEP = 600
"""The units that one operation of the Python interpreter costs, roughly."""
FULL_BUDGET = 10**9
"""The units that take a few seconds."""
INTERACTIVE_BUDGET = 10**7
"""Few enough units to be spent between two keystrokes."""

_TELLING_ORDER = 50
"""If a rule of at least this order was needed, a refusal names that order as the cause."""


@dataclass
class _Remaining:
    """The state of an open budget: the units that are left to spend."""

    units: int
    order: int = 0
    """The highest order of a rule needed so far, which is the likely cause of a refusal."""


_left: ContextVar[_Remaining | None] = ContextVar("work budget", default=None)


class BudgetExceededError(LimitError):
    """Input that takes more work than is allowed for it."""


@contextmanager
def work_budget(units: int = FULL_BUDGET) -> Iterator[None]:
    """Limit the work inside this block to `units`, unless a budget is already open."""
    token = _left.set(_left.get() or _Remaining(units))
    try:
        yield
    finally:
        _left.reset(token)


@contextmanager
def side_budget(units: int) -> Iterator[None]:
    """Limit work that may be given up, such as a check, without charging an open budget for it.

    It gets no more than that budget has left.
    """
    left = _left.get()
    token = _left.set(_Remaining(units if left is None else min(units, left.units)))
    try:
        yield
    finally:
        _left.reset(token)


def spend(units: int) -> None:
    """Charge for work that is about to be done, and raise if an open budget cannot pay for it."""
    if (left := _left.get()) is not None:
        left.units -= units
        if left.units < 0:
            message = "this takes too much arithmetic to work out"
            if left.order >= _TELLING_ORDER:
                message += f": it needs a rule of order up to {left.order:,}"
            raise BudgetExceededError(message)


def note_order(order: int) -> None:
    """Record that a rule of this order is needed, so that a refusal can name it as the cause."""
    if (left := _left.get()) is not None:
        left.order = max(left.order, order)
