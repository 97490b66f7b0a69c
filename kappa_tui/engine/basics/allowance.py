"""A bound on the work that one piece of typed input may cause.

A unit is about one bit of arithmetic. Work is paid for before it is done, so a refusal never waits
for the operation that would be too long.
"""

from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar

from kappa_tui.engine.basics.errors import LimitError

STEP = 600
"""What one operation of the interpreter costs."""
FULL = 10**9
"""A few seconds."""
GLANCE = 10**7
"""Little enough to be spent between two keys."""

_left: ContextVar[list[int] | None] = ContextVar("allowance", default=None)


class OverspentError(LimitError):
    """Input that takes more work than is allowed for it."""


@contextmanager
def allowing(units: int = FULL) -> Iterator[None]:
    """Open an allowance, unless the caller already has one."""
    token = _left.set(_left.get() or [units])
    try:
        yield
    finally:
        _left.reset(token)


def spend(units: int) -> None:
    if (left := _left.get()) is not None:
        left[0] -= units
        if left[0] < 0:
            raise OverspentError("this takes too much arithmetic to work out")
