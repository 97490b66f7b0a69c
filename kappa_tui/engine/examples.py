"""The paper's worked examples."""

from dataclasses import dataclass

from kappa_tui.engine.recurrence import Recurrence


@dataclass(frozen=True)
class Example:
    key: str
    title: str
    recurrence: Recurrence
    n: int
    """The index that shows the example best."""


EXAMPLES = (
    Example("ex1", "Example 1: Fibonacci", Recurrence.lagged([0, 1]), 40),
    Example("ex2", "Example 2", Recurrence.lagged([0, 1, 2]), 16),
    Example("ex3", "Example 3: products", Recurrence([1, 0, 1], [1, 2, 3], product=True), 16),
    Example("ex4", "Example 4", Recurrence.lagged([0, 1, 2, 3]), 16),
    Example("ex5", "Example 5", Recurrence.lagged([1, 1, 1, 1]), 16),
    Example("ex6", "Example 6", Recurrence.lagged([0, 1, 2, 1, 1]), 16),
)


def example(key: str) -> Example:
    return next(found for found in EXAMPLES if found.key == key)


DEFAULT = example("ex2")
