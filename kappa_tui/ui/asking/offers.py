"""What is sent to a worker from the ask line, and what comes back."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from enum import Enum, auto

from kappa_tui.engine.basics.errors import KappaError
from kappa_tui.ui.state import State
from kappa_tui.writing.formats.lines import Line


class Intent(Enum):
    """What the key that opened the line was for. It decides which meaning of a text comes first."""

    ANYTHING = auto()
    COLUMN = auto()
    CLAIM = auto()
    VALUE = auto()
    TERMS = auto()
    PRESET = auto()


@dataclass(frozen=True)
class Question:
    """A text that was typed or pasted, with all that is needed to answer it."""

    state: State
    whole_text: str
    intent: Intent = Intent.ANYTHING
    width: int = 74
    """The columns that an offer's details may take."""
    is_ascii: bool = False
    replaces: str | None = None
    """The column or the claim that is being edited, if any."""
    is_plain: bool = False
    """Whether the screen leaves out κ, D and δ."""

    @property
    def text(self) -> str:
        """The text on one line, with single spaces."""
        return " ".join(self.whole_text.split())


@dataclass(frozen=True)
class Offer:
    """One meaning of a text: what enter would do, and the answer so far."""

    action: str
    """What enter does, in a few words. A later offer with the same words replaces this one."""
    answer: Line = field(default_factory=Line)
    """The answer, in at most one line."""
    details: Sequence[Line] = ()
    """The whole answer, which is shown while this offer is the chosen one."""
    state: State | None = None
    """The state that enter leads to."""
    command: str = ""
    """An action of the main screen that enter runs, after any change of state."""
    text: str = ""
    """A text that enter puts in the line, which then stays open."""
    notices: tuple[str, ...] = ()
    """What the user is told once the line has closed, such as what was assumed."""
    shortcut: str = ""
    """A key that takes this offer even while another is chosen."""
    must_be_seen: bool = False
    """Whether an enter that was pressed before this offer appeared must not take it."""
    error: KappaError | None = None
    """Why the text cannot have this meaning."""

    @property
    def can_be_taken(self) -> bool:
        """Whether enter does anything."""
        return self.state is not None or bool(self.command or self.text)


SHOW_TABLE = "reveal('table')"
"""The command that brings the table on screen, if it is not there."""
