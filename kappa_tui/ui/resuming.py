"""Keeps the file behind `--resume` up to date, without holding up the screen."""

import threading
from collections.abc import Callable

from kappa_tui.engine.basics.errors import KappaError
from kappa_tui.storage import last_screen
from kappa_tui.storage.last_screen import LastScreen
from kappa_tui.ui.screens import with_unambiguous_columns
from kappa_tui.ui.state import Setup, State, View, command_line

_DELAY_SECONDS = 0.25
"""How long a save waits, so that a burst of changes is written once."""


def resumed(tell: Callable[[str], object]) -> tuple[State, Setup]:
    """Return the last screen, or raise with the reason why there is none.

    Earlier releases stored columns that are now refused as ambiguous, such as a(n) % (-3). Those
    are rewritten with the meaning that they had, and `tell` gets a note on each.
    """
    if (last := last_screen.load()) is None:
        raise KappaError("there is nothing to resume yet")
    return with_unambiguous_columns(_state_of(last), tell), _setup_of(last)


def _setup_of(last: LastScreen) -> Setup:
    view = next((view for view in View if view.value == last.view), View.TABLE)
    return Setup(view, plain=last.plain)


def _state_of(last: LastScreen) -> State:
    return State(last.definition, last.n, last.modulus, last.columns, last.claims)


class Autosaver:
    """Saves the screen on a timer's thread, shortly after it changes.

    `complain` gets a message when saving starts to fail, and no more until a save has succeeded.
    """

    def __init__(self, complain: Callable[[str], None]) -> None:
        self._complain = complain
        self._scheduling = threading.Lock()
        """Guards `_wanted` and `_timer`. It is never held while the file is written."""
        self._writing = threading.Lock()
        """Lets one thread at a time write the file, and set the fields that say how that went."""
        # A plain start that changes nothing leaves the last screen to be resumed.
        self._wanted = self._saved = self._record(State(), Setup())
        self._timer: threading.Timer | None = None
        self.failed = False
        """Whether the last call of `save` left the file without the screen that was wanted."""
        self._has_complained = False

    @staticmethod
    def _record(state: State, setup: Setup) -> LastScreen:
        return LastScreen(
            state.definition,
            state.n,
            state.modulus,
            setup.view.value,
            state.columns,
            state.claims,
            setup.plain,
        )

    @property
    def command(self) -> str:
        """The command line for the newest screen, to offer if it could not be saved."""
        last = self._wanted
        return command_line(_state_of(last), _setup_of(last))

    def note(self, state: State, setup: Setup) -> None:
        """Record the newest screen, and schedule a save unless one is pending."""
        screen = self._record(state, setup)
        with self._scheduling:
            # `_saved` is no guide here, since a write that is under way is about to change it.
            needs_save = screen != self._wanted or self.failed
            self._wanted = screen
            if needs_save and self._timer is None:
                self._timer = threading.Timer(_DELAY_SECONDS, self.save)
                self._timer.daemon = True
                self._timer.start()

    def save(self) -> None:
        """Save the newest screen now, unless it is already saved. Any thread may call this."""
        complaint = None
        with self._writing:
            with self._scheduling:
                self._timer = None  # Any change after this one schedules another save.
                wanted = self._wanted
            try:
                if wanted != self._saved:
                    last_screen.save(wanted)
                    self._saved = wanted
                    self._has_complained = False
                self.failed = False
            except KappaError as error:
                if not self._has_complained:
                    complaint = f"This screen is not being saved for --resume: {error}"
                self.failed = self._has_complained = True
        if complaint is not None:
            self._complain(complaint)
