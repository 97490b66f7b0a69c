"""The words that single out one real root of a polynomial, as in "the largest root of x² − 2"."""

from collections.abc import Sequence
from enum import StrEnum

from kappa_tui.engine.basics.errors import FormulaError, UndefinedError

MAX_ROOT_DEGREE = 100
"""The highest degree of a polynomial by which a root is named."""


class NoSuchRootError(FormulaError, UndefinedError):
    """A description that fits no root of a polynomial, or more than one."""


class RootChoice(StrEnum):
    """Which of the real roots is meant."""

    REAL = "real"
    POSITIVE = "positive"
    NEGATIVE = "negative"
    LARGEST = "largest"
    SMALLEST = "smallest"

    def place(self, signs: Sequence[int]) -> int:
        """Return the place of the root, given the signs of the distinct real roots, lowest first.

        >>> RootChoice.POSITIVE.place([-1, 0, 1])
        2
        """
        places = list(range(len(signs)))
        if not places:
            raise NoSuchRootError("names no root: the polynomial has no real one")
        if self is RootChoice.LARGEST:
            return places[-1]
        if self is RootChoice.SMALLEST:
            return places[0]
        if self is not RootChoice.REAL:
            wanted = 1 if self is RootChoice.POSITIVE else -1
            places = [place for place in places if signs[place] == wanted]
        if not places:
            raise NoSuchRootError(f"names no root: the polynomial has no {self} one")
        if len(places) > 1:
            raise NoSuchRootError(
                f"could be any of {len(places)} {self} roots: say which, such as the largest"
            )
        return places[0]
