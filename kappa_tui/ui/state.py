"""What the app is showing. Panels render this, and ask for changes by message."""

from dataclasses import dataclass
from enum import Enum

from kappa_tui.engine.examples import DEFAULT
from kappa_tui.engine.recurrence import Recurrence


@dataclass(frozen=True)
class State:
    sequence: Recurrence = DEFAULT.recurrence
    n: int = DEFAULT.n
    modulus: int | None = None


class View(Enum):
    TABLE = "table"
    STEPS = "steps"
    COMPARE = "compare"
    FORMULAS = "formulas"
    ROOTS = "roots"
    PLOTS = "plots"
