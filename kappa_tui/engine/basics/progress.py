"""How long computations say how far they are.

The listener travels in a context variable, so that the mathematics needs no extra argument. It may
raise, which is how work is cancelled between two operations.
"""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar

Listener = Callable[[str, float], None]

_listener: ContextVar[Listener | None] = ContextVar("listener", default=None)


def report(stage: str, fraction: float) -> None:
    """Say that `fraction` of the time that `stage` takes has passed."""
    if (listener := _listener.get()) is not None:
        listener(stage, fraction)


@contextmanager
def listening(listener: Listener) -> Iterator[None]:
    token = _listener.set(listener)
    try:
        yield
    finally:
        _listener.reset(token)
