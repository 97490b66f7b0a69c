"""What direct evaluation gives in place of an exact value. This loads no FLINT."""

from dataclasses import dataclass
from enum import Enum

from kappa_tui.engine.basics.numbers import Number


@dataclass(frozen=True)
class Rounded:
    """A value that is certified to round to `number` at this many decimal places."""

    number: Number
    places: int


class Obstacle(Enum):
    """Why no value is given at an index: the words for its cell, and a reason."""

    TOO_MUCH_WORK = "out of reach", "it has no known rule, and is too much work to compute"
    UNDECIDED = "undecided", "a number is too near 0 or a rounding boundary"
    PROBABLE_PRIME = "unproved", "a number is probably prime, but too long to prove it"
    NOT_REAL = "not real", "its value has an imaginary part"
    NO_RESIDUE = "no residue", "its value is not known to be rational"

    def __init__(self, label: str, reason: str) -> None:
        self.label = label
        self.reason = reason
