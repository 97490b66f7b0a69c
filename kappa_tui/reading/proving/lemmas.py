"""A step that a proof takes first: why a part of the claim obeys a linear rule in the end."""

from dataclasses import dataclass
from enum import Enum, auto

from kappa_tui.engine.algebra.reals.certificates import Certificate
from kappa_tui.engine.questions.proving.verdicts import Evidence
from kappa_tui.notation.tree import Formula


class Subject(Enum):
    """What a lemma speaks of: a formula, or one part of it when it is written as one fraction."""

    WHOLE = auto()
    NUMERATOR = auto()
    DENOMINATOR = auto()


@dataclass(frozen=True)
class Lemma(Evidence):
    """The eventual signs of a formula, or what its rounding or its root is in the end."""

    formula: Formula
    variable: str
    certificate: Certificate
    subject: Subject = Subject.WHOLE
