"""The two values that determine what the app shows.

`State` is the mathematical question: which sequence, at which index. `Setup` is how the answer is
displayed: which panel, at which step. Undo restores only a `State`. A command line and a slide of a
tour describe both.
"""

import shlex
from dataclasses import dataclass, replace
from enum import Enum

from kappa_tui.engine.sequences.definitions import Definition
from kappa_tui.engine.sequences.presets import DEFAULT
from kappa_tui.engine.sequences.recurrence import Recurrence
from kappa_tui.engine.squaring.powering import PoweringOrder
from kappa_tui.writing.command_lines import number_word, sequence_words

THEME_NAMES = ("dark", "light", "high-contrast")
"""The themes that the user can choose. The first is the default."""


@dataclass(frozen=True)
class State:
    """What the user is asking about: a sequence, an index n, and perhaps a modulus."""

    definition: Definition = DEFAULT.definition
    n: int = DEFAULT.n
    modulus: int | None = None
    columns: tuple[str, ...] = ()
    """The expressions of the user's own table columns, as they were typed."""
    claims: tuple[str, ...] = ()
    """The equations that stay on screen with their verdicts, as they were typed."""

    @property
    def sequence(self) -> Recurrence:
        """The recurrence that the definition comes to."""
        return self.definition.recurrence

    @property
    def subject(self) -> tuple[Definition, int | None]:
        """The part of the state on which the truth of a statement about the terms depends."""
        return self.definition, self.modulus


def opened(state: State, definition: Definition, n: int, modulus: int | None = None) -> State:
    """Return the state for another sequence. The user's columns and claims in `state` stay."""
    return replace(state, definition=definition, n=n, modulus=modulus)


def without(state: State, removed: str | None) -> State:
    """Return the state without the column or the claim `removed`."""
    return replace(
        state,
        columns=tuple(text for text in state.columns if text != removed),
        claims=tuple(text for text in state.claims if text != removed),
    )


class View(Enum):
    """The panels that the tabs choose among. Each value names a module in `panels`."""

    TABLE = "table"
    STEPS = "steps"
    COMPARE = "compare"
    FORMULAS = "formulas"
    ROOTS = "roots"
    PLOTS = "plots"
    FAMILY = "family"

    @property
    def is_plain(self) -> bool:
        """Whether the plain view has this panel. The others are about the κ method."""
        return self not in (View.STEPS, View.COMPARE)


class PlotName(Enum):
    """The plots of the Plots panel."""

    GROWTH = "growth"
    TIME = "time"
    ERROR = "error"
    COLUMNS = "columns"
    TILINGS = "tilings"

    @property
    def is_plain(self) -> bool:
        """Whether the plain view has this plot. The others are about κ, D or δ."""
        return self in (PlotName.GROWTH, PlotName.COLUMNS, PlotName.TILINGS)


class Stage(Enum):
    """The ideas of the κ method, in the order in which a tour (a slide show) introduces them.

    A screen at one stage leaves out whatever belongs to a later stage, so that an audience meets no
    symbol before it has been explained.
    """

    RULE = "rule"
    """The rule and its terms."""
    KAPPA = "kappa"
    """The table's column for κ."""
    BACK = "back"
    """δ as one step back."""
    DELTA = "delta"
    """δ's law."""
    STEP = "step"
    """1/δ as one step forward. The steps of the squaring are shown without naming κ."""
    POWERS = "powers"
    """The coefficients of the powers as terms of κ."""
    WEIGHTS = "weights"
    """The formula that gives every term as a weighted sum of κs."""
    ALL = "all"
    """Everything, as outside a tour."""

    def has(self, other: "Stage") -> bool:
        """Tell whether `other` is this stage or an earlier one."""
        return list(Stage).index(self) >= list(Stage).index(other)

    @property
    def argument_parts(self) -> int:
        """How many parts of the opening step are shown: δ's meaning, its law, the step forward."""
        if self is Stage.BACK:
            return 1
        return 3 if self.has(Stage.STEP) else 2


@dataclass(frozen=True)
class Setup:
    """The display settings: how a `State` is shown.

    Each field is set by the command-line option of the same name.
    """

    view: View = View.TABLE
    """The chosen panel."""
    step: int | None = None
    """The step that the Steps panel is at. Step 0 is the opening, before any squaring.

    None stands for the first squaring, except in a tour's file, where it stands for step 0.
    """
    order: PoweringOrder = PoweringOrder.PAPER
    """The order in which the Steps panel squares and multiplies. This is not the order N."""
    plot: PlotName = PlotName.GROWTH
    """The plot that the Plots panel shows."""
    all_methods: bool = False
    """Whether the Compare panel also runs the extra methods."""
    reciprocal: bool = False
    """Whether the Roots panel shows 1/x in place of each root x."""
    by_angle: bool = False
    """Whether the Roots panel plots size against angle, in place of the complex plane."""
    zoom: bool = False
    """Whether the chosen panel fills a screen that has room for several."""
    present: bool = False
    """Whether the term is also shown in large digits."""
    hide_answers: bool = False
    """Whether question marks replace the answers, so that a lecturer can ask for them."""
    plain: bool = False
    """Whether κ, D and δ are left out, for a lesson that is only about the sequence."""
    upto: Stage = Stage.ALL
    """The last idea that has been introduced. The panels leave out later ones."""
    highlight: tuple[str, ...] = ()
    """Phrases to mark wherever they appear on screen."""
    proof: str | None = None
    """A claim whose proof or counter-example stands in place of the panels."""


def command_line(state: State, setup: Setup, theme: str = THEME_NAMES[0]) -> str:
    """Return the command that opens the app on this screen. Each field of Setup is an option.

    >>> command_line(State(n=10**100), Setup(View.ROOTS, reciprocal=True))
    "kappa-tui -n '10^100' --view roots --reciprocal"
    """
    words = screen_words(state, setup)
    if theme != THEME_NAMES[0]:
        words += ["--theme", theme]
    return " ".join(["kappa-tui", *words])


def screen_words(state: State, setup: Setup) -> list[str]:
    """Return the options that describe a screen, as words that are quoted for a shell."""
    words = [*sequence_words(state.definition, state.modulus), "-n", number_word(state.n)]
    words += [f"--column={shlex.quote(text)}" for text in state.columns]
    words += [f"--claim={shlex.quote(text)}" for text in state.claims]
    for name, value in vars(setup).items():
        flag = f"--{name.replace('_', '-')}"
        if isinstance(value, tuple):
            words += [f"{flag}={shlex.quote(each)}" for each in value]
        elif isinstance(value, str):
            words.append(f"{flag}={shlex.quote(value)}")
        elif value != getattr(Setup, name):  # The class attribute is the default.
            words.append(flag)
            if value is not True:
                words.append(str(value.value if isinstance(value, Enum) else value))
    return words
