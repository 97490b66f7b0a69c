"""The errors about letters that have no value. Importing them loads nothing else."""

from collections.abc import Sequence
from typing import TYPE_CHECKING

from kappa_tui.engine.basics.errors import KappaError
from kappa_tui.reading.text import listed

if TYPE_CHECKING:
    from kappa_tui.reading.letters.open_definitions import OpenDefinition


def how_to_give(letters: Sequence[str]) -> str:
    """Return the advice on giving letters values."""
    example = "".join(f", {letter} = {value}" for value, letter in enumerate(letters, 2))
    return f"add {'a value' if len(letters) == 1 else 'values'} to the rule, as in '{example}'"


def have_no_value(letters: Sequence[str]) -> str:
    """Say that these letters have no value."""
    return f"{listed(letters)} {'has' if len(letters) == 1 else 'have'} no value"


class UnknownLetterError(KappaError):
    """A letter with no value, in a place where only a number will do."""

    def __init__(self, letters: Sequence[str], place: str) -> None:
        super().__init__(letters, place)
        self.letters = letters
        self.place = place
        """What needs the number."""

    def __str__(self) -> str:
        letters = self.letters
        return f"{have_no_value(letters)}, and {self.place} needs numbers: {how_to_give(letters)}"


class OpenLettersError(UnknownLetterError):
    """A definition whose letters stay open. A command that can work in them catches this."""

    def __init__(self, definition: "OpenDefinition") -> None:
        super().__init__(definition.letters, "this command")
        self.definition = definition

    def __str__(self) -> str:
        return f"{super().__str__()}. Only term, table and formulas work in letters"


class UnsolvedLettersError(KappaError):
    """Values that allow a letter no rational value, or more than one value."""
