"""A trial: a claim is evaluated at one point after another, the nearest first.

The points come in shells. Shell s has those at which some variable takes its s-th value, and none
a later one. So after each whole shell, a full box of points has been tried.
"""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import product

from kappa_tui.engine.questions.proving.verdicts import Evidence

AGREEING_DIGITS = 30
"""Two balls are said to agree if they overlap, and are equal to this many decimal places."""


@dataclass(frozen=True)
class Trial(Evidence):
    """How far a claim was tried. It is a proof only if that is its whole domain."""

    reach: Mapping[str, tuple[int, int]]
    """The lowest and the highest value of each variable, in the box that was tried in full."""
    agreeing: int
    """At how many points the sides are irrational, and were only seen to agree to many places."""
    unsure: int
    """At how many points balls could not tell."""
    obstacle: str | None
    """Why no argument decided the claim, if one was tried."""


def shell(values: Sequence[Sequence[int]], position: int) -> Iterator[tuple[int, ...]]:
    """Yield the points of one shell, each once. `values` lists each variable's values in order.

    >>> list(shell([[0, 1, 2], [5, 7]], 1)), list(shell([[0, 1, 2], [5, 7]], 2))
    ([(1, 5), (0, 7), (1, 7)], [(2, 5), (2, 7)])
    """
    for last, own in enumerate(values):  # `last` is the last variable to stand at `position`.
        if position < len(own):
            before = (each[: position + 1] for each in values[:last])
            after = (each[:position] for each in values[last + 1 :])
            yield from product(*before, [own[position]], *after)
