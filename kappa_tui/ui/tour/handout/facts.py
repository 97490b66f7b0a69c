"""The results that a part of a handout prints, so that they can be looked for in other parts."""

import re
from collections.abc import Callable, Hashable, Iterator
from dataclasses import dataclass, field, replace
from typing import NamedTuple

from kappa_tui.engine.sequences.recurrence import Recurrence, is_lagged
from kappa_tui.ui.state import State
from kappa_tui.ui.tour.beats import Beat
from kappa_tui.writing.formats.blocks import Block
from kappa_tui.writing.formats.numbers import subscripted

WORKING_LINES = 4
"""The lines of handwriting that are left free for one calculation."""
_KEY_VERBS = ("Press ", "Type ", "Scroll ")


@dataclass(frozen=True)
class Fact:
    """One result. Two facts are equal if they answer the same question."""

    subject: Hashable
    """Which result this is, and of which sequence or rule."""
    modulus: int | None
    name: str = field(compare=False)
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


def caption_on_paper(beat: Beat) -> str:
    """Return a beat's caption, without the sentences that say which keys to press."""
    sentences = re.split(r"(?<=[.?!]) ", beat.caption)
    return " ".join(each for each in sentences if not each.startswith(_KEY_VERBS))


def about_sequence(state: State, name: str, value: str = "") -> Fact:
    """Return a fact that depends on the rule, the start and the modulus."""
    return Fact((state.sequence, name), state.modulus, name, value)


def about_rule(state: State, name: str, value: str) -> Fact:
    """Return a fact that is the same for every start, such as a power of δ."""
    return Fact((state.sequence.coefficients, name), state.modulus, name, value)


def d_fact(state: State, n: int, value: str) -> Fact:
    """Return the fact that Dₙ is `value`."""
    return about_rule(state, subscripted("D", n), value)


def kappa_fact(state: State, n: int, value: str) -> Fact:
    """Return the fact that κₙ is `value`. That is Dₙ₋₁ under another name."""
    return replace(d_fact(state, n - 1, value), name=subscripted("κ", n))


def term_fact(state: State, n: int, value: str) -> Fact:
    """Return the fact that the term at `n` is `value`. The sequence may be D or κ itself."""
    name, ones = subscripted("a", n), [1] * (state.sequence.order - 1)
    if is_lagged(state.sequence):
        for first, fact in ((1, d_fact), (0, kappa_fact)):
            if state.sequence == Recurrence.lagged([first, *ones]):
                return replace(fact(state, n, value), name=name)
    return about_sequence(state, name, value)
