"""A definition whose letters stay open, and its terms."""

from dataclasses import dataclass
from functools import cached_property

from kappa_tui.engine.algebra.letters.fractions import (
    MAX_DIGITS,
    ExpressionLimitError,
    RationalFunction,
)
from kappa_tui.engine.basics.errors import TooLargeError
from kappa_tui.engine.basics.numbers import bit_size
from kappa_tui.engine.basics.work_budget import STEP, spend
from kappa_tui.engine.questions.terms import term
from kappa_tui.reading.definitions.initial_values import Given
from kappa_tui.reading.letters.finding import LetteredText
from kappa_tui.reading.letters.stepping import Stepper
from kappa_tui.reading.letters.superposition import Superposition, superposition


@dataclass
class OpenDefinition:
    """A definition that is an ordinary one for almost all values of its `letters`."""

    text: LetteredText
    """Its text, with an equation for any letter that has been solved for."""
    given: Given
    stepper: Stepper
    notes: tuple[str, ...]
    """What was assumed or solved in reading it."""

    @property
    def letters(self) -> tuple[str, ...]:
        """The open letters."""
        return self.text.letters

    @property
    def name(self) -> str:
        """The name of the main sequence."""
        return self.stepper.system.name

    @cached_property
    def parts(self) -> Superposition | None:
        """It as a weighted sum of ordinary sequences, if it is one."""
        return superposition(self.stepper)

    def term(self, n: int) -> RationalFunction:
        """Return a term. Call this under a work budget."""
        if self.parts is None:
            return self.stepper.term(self.name, n)
        total = self.stepper.field.constant(0)
        for weight, sequence in self.parts:
            try:
                value = term(sequence, n, max_digits=MAX_DIGITS)
            except TooLargeError:
                raise ExpressionLimitError from None
            spend(20 * STEP + 4 * bit_size(value))
            total += weight * value
        return total
