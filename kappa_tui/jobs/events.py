"""What passes between a worker and the process that started it."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import Any


@dataclass(frozen=True)
class Job:
    """A module-level function and its arguments. A generator gives one Item for each value."""

    function: Callable[..., Any]
    arguments: tuple[Any, ...] = ()

    def values(self) -> Iterator[Any]:
        result = self.function(*self.arguments)
        return result if isinstance(result, Iterator) else iter([result])


@dataclass(frozen=True)
class Progress:
    stage: str
    fraction: float


@dataclass(frozen=True)
class Item:
    value: Any


@dataclass(frozen=True)
class End:
    """The last event of every job. With an `error`, its text is fit to show to the user."""

    error: Exception | None = None
    out_of_time: bool = False


Event = Progress | Item | End
