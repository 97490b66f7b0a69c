"""What is sought, and what a search finds."""

from __future__ import annotations

from dataclasses import dataclass
from typing import NamedTuple

from kappa_tui.engine.basics.numbers import Number

LISTED = 10
"""How many indices of a progression are listed."""


@dataclass(frozen=True)
class Target:
    """Each term that equals `value` or, with `above` or `below`, the first on that side of it."""

    value: Number
    above: bool = False
    below: bool = False
    or_equal: bool = False
    """Whether the value itself counts as above it, or below it."""

    @property
    def side(self) -> int:
        """1 if a term above the value is sought, −1 if one below, and otherwise 0."""
        return 1 if self.above else -1 if self.below else 0

    def accepts(self, sign: int) -> bool:
        """Tell whether a term is sought, from the sign of the term minus the value."""
        return sign == self.side or (sign == 0 and self.or_equal)

    def is_met_by(self, term: Number) -> bool:
        """Tell whether a term is one of those sought."""
        return self.accepts(0 if term == self.value else 1 if term > self.value else -1)


class Progression(NamedTuple):
    """The indices first, first + step, first + 2·step, and so on without end."""

    first: int
    step: int

    def includes(self, n: int) -> bool:
        """Tell whether n is one of the indices."""
        return n >= self.first and (n - self.first) % self.step == 0


@dataclass(frozen=True)
class Occurrences:
    """The indices at which a target is met."""

    indices: tuple[int, ...]
    searched_to: int | None
    """The n up to which nothing was missed. None says that this is proved for every n."""
    progressions: tuple[Progression, ...] = ()
    """Further indices, where the value recurs for ever."""

    @classmethod
    def complete(cls, *indices: int) -> Occurrences:
        """Return an answer that is proved to have all the indices, or the first."""
        return cls(indices, None)

    def includes(self, n: int) -> bool:
        """Tell whether n is among the indices or in a progression."""
        return n in self.indices or any(each.includes(n) for each in self.progressions)

    @property
    def listed(self) -> list[int]:
        """The indices, with the first few of each progression."""
        end = min((first + step * LISTED for first, step in self.progressions), default=0)
        recurring = (n for first, step in self.progressions for n in range(first, end, step))
        return sorted({*self.indices, *recurring})

    def reindexed(self, first: int, step: int) -> Occurrences:
        """Turn an answer about the terms a(first + step·k) from indices k into indices n."""
        searched_to = None
        if self.searched_to is not None:
            searched_to = first + step * (self.searched_to + 1) - 1
        return Occurrences(
            tuple(first + step * k for k in self.indices),
            searched_to,
            tuple(Progression(first + step * k, step * stride) for k, stride in self.progressions),
        )


def merged(parts: list[Occurrences], target: Target) -> Occurrences:
    """Join the answers about parts of a sequence that together have every index.

    The whole was searched only as far as every part was. A first index is certain if no part
    stopped before it.
    """
    indices = sorted(n for part in parts for n in part.indices)
    reaches = [part.searched_to for part in parts if part.searched_to is not None]
    searched_to = min(reaches, default=None)
    if not target.side:
        progressions = sorted(each for part in parts for each in part.progressions)
        return Occurrences(tuple(indices), searched_to, tuple(progressions))
    if indices and (searched_to is None or indices[0] <= searched_to + 1):
        return Occurrences.complete(indices[0])
    return Occurrences(tuple(indices[:1]), searched_to)
