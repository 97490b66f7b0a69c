"""The results that a part of a handout prints, so that they can be looked for in other parts."""

from collections.abc import Callable, Hashable, Iterator
from dataclasses import dataclass, field
from typing import NamedTuple

from kappa_tui.ui.state import State
from kappa_tui.ui.tour.beats import Beat
from kappa_tui.writing.formats.blocks import Block
from kappa_tui.writing.formats.numbers import subscripted

WORKING_LINES = 4
"""The lines of handwriting that are left free for one calculation."""


@dataclass(frozen=True)
class Fact:
    """One result. Two facts are equal if they answer the same question."""

    subject: Hashable
    """What the result depends on, such as the sequence and the modulus."""
    name: str
    """What a note calls it, such as a₁₃."""
    value: str = field(default="", compare=False)
    """The number or the polynomial as it is printed, if the result is one."""


Content = Iterator[Block | Fact]
"""The blocks of a document, and among them a `Fact` for each result that they print."""


class Writer(NamedTuple):
    """The three ways to write one part of a screen."""

    shown: Callable[[Beat], Content]
    """As it stands on screen."""
    question: Callable[[Beat], Content]
    """With its answers hidden, and with whatever is needed to find them on paper."""
    answer: Callable[[Beat], Content]
    """For the answer key."""


def about_sequence(state: State, name: str, value: str = "") -> Fact:
    """Return a fact that depends on the rule, the start and the modulus."""
    return Fact((state.sequence, state.modulus), name, value)


def about_rule(state: State, name: str, value: str) -> Fact:
    """Return a fact that is the same for every start, such as a power of δ."""
    return Fact((state.sequence.coefficients, state.modulus), name, value)


def term_fact(state: State, n: int, value: str) -> Fact:
    """Return the fact that the term at `n` is `value`."""
    return about_sequence(state, subscripted("a", n), value)
