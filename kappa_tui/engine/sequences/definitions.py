"""A sequence as the user gave it, together with the recurrence that is derived from it."""

from dataclasses import dataclass
from enum import Enum

from kappa_tui.engine.basics.numbers import Number
from kappa_tui.engine.sequences.recurrence import Recurrence
from kappa_tui.engine.sequences.starts import head_of, start_of


class DefinitionForm(Enum):
    """How a sequence was given. Every form but RULE needs a rule to be derived from it."""

    RULE = "rule"
    """A rule that is used as it stands."""
    ADDS = "adds"
    """A rule that adds something besides earlier terms, as a(n) = a(n−1) + n does."""
    FACTOR = "factor"
    """A product rule with a further factor, as in a(n) = 2·a(n−1)·a(n−2)."""
    COUPLED = "coupled"
    """Rules for several sequences that refer to each other."""
    DISGUISED = "disguised"
    """A rule with coefficients that repeat, a sum over all earlier terms, or a modulus."""
    FORMULA = "formula"
    """A formula in n."""
    SERIES = "series"
    """A generating function."""
    EXPONENTIAL = "exponential"
    """An exponential generating function."""


@dataclass(frozen=True)
class Definition:
    """A sequence in the user's own terms, and the `recurrence` that has the same values."""

    recurrence: Recurrence
    alpha: tuple[Number, ...]
    """The user's values that follow each other from the start. Any others are in `text`."""
    offset: int
    """The index of the first of those values."""
    text: str | None = None
    """The rule or formula as it was understood, unless it is just the recurrence's own."""
    form: DefinitionForm = DefinitionForm.RULE


def defined(recurrence: Recurrence) -> Definition:
    """Return the definition that says no more than `recurrence` does."""
    return Definition(recurrence, (*head_of(recurrence), *recurrence.alpha), start_of(recurrence))
