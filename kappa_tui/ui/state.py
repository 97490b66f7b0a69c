"""What the app is showing. Panels render this, and ask for changes by message."""

from dataclasses import dataclass
from enum import Enum

from kappa_tui.engine.reports.plans import Order
from kappa_tui.engine.sequences.definitions import Definition
from kappa_tui.engine.sequences.presets import DEFAULT
from kappa_tui.engine.sequences.recurrence import Recurrence
from kappa_tui.writing.command_lines import number_word, sequence_words

THEME_NAMES = ("dark", "light", "high-contrast")


@dataclass(frozen=True)
class State:
    definition: Definition = DEFAULT.definition
    n: int = DEFAULT.n
    modulus: int | None = None

    @property
    def sequence(self) -> Recurrence:
        return self.definition.recurrence


class View(Enum):
    TABLE = "table"
    STEPS = "steps"
    COMPARE = "compare"
    FORMULAS = "formulas"
    ROOTS = "roots"
    PLOTS = "plots"


class Plot(Enum):
    GROWTH = "growth"
    TIME = "time"
    ERROR = "error"


@dataclass(frozen=True)
class Setup:
    """How the state is being looked at. With the state, it is all that makes up a screen."""

    view: View = View.TABLE
    step: int = 1
    order: Order = Order.PAPER
    plot: Plot = Plot.GROWTH
    all_methods: bool = False
    reciprocal: bool = False
    by_angle: bool = False
    zoom: bool = False
    present: bool = False
    hide_answers: bool = False


def command_line(state: State, setup: Setup, theme: str = THEME_NAMES[0]) -> str:
    """Return the command that opens the app on this screen. Each field of Setup is an option.

    >>> command_line(State(n=10**100), Setup(View.ROOTS, reciprocal=True))
    "kappa-tui -n '10^100' --view roots --reciprocal"
    """
    words = [
        "kappa-tui",
        *sequence_words(state.definition, state.modulus),
        "-n",
        number_word(state.n),
    ]
    for name, value in vars(setup).items():
        if value != getattr(Setup, name):
            words.append(f"--{name.replace('_', '-')}")
            words += [] if value is True else [str(getattr(value, "value", value))]
    return " ".join(words + ["--theme", theme] * (theme != THEME_NAMES[0]))
