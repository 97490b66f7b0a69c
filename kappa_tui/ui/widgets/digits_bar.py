"""The line that shows an exact value being computed, while the panels stay in use."""

from collections.abc import Sequence
from dataclasses import replace
from time import monotonic
from typing import TYPE_CHECKING

from textual.widgets import Input

from kappa_tui.engine.basics.errors import TooLargeError
from kappa_tui.jobs.events import Handlers, Job, Progress
from kappa_tui.ui.keys import shown_key
from kappa_tui.ui.state import State
from kappa_tui.ui.widgets.notices import clear_notices, tell
from kappa_tui.ui.widgets.painter import Painter
from kappa_tui.ui.widgets.runner import Runner
from kappa_tui.writing.formats.lines import Line, Role, bar
from kappa_tui.writing.formats.numbers import subscripted

_TICK_SECONDS = 0.25
"""How often the bar is redrawn."""
_WAY_OUT = " The table has its length and ends, and {} gives it modulo a number."

if TYPE_CHECKING:
    from kappa_tui.jobs.tasks.values import Held


class DigitsBar(Painter):
    """Computes every digit of a term, shows the progress, and then opens the viewer on them."""

    SHADED = True

    def __init__(self, max_digits: int) -> None:
        super().__init__()
        self._max_digits = max_digits
        self.runner = Runner(self)
        self.state: State | None = None
        """The term that is being computed, if any."""
        self._held: Held | None = None
        self._progress = Progress("starting", 0)
        self._started = 0.0

    def on_mount(self) -> None:
        self._clock = self.set_interval(_TICK_SECONDS, self._tick, pause=True)

    def on_unmount(self) -> None:
        self.runner.close()

    def start(self, state: State) -> None:
        """Start to compute the term of `state`, unless that is already under way."""
        if state == self.state:
            return
        clear_notices(self.app)
        self.state = state
        self._held = None
        self._progress = Progress("starting", 0)
        self._started = monotonic()
        term = (state.sequence, state.n, state.modulus)
        from kappa_tui.jobs.tasks.values import hold_digits

        handlers = Handlers(
            on_item=self._on_held,
            on_progress=self._on_progress,
            on_error=self._on_error,
            on_end=lambda _: self._tick(),
        )
        self.runner.start(Job(hold_digits, (*term, self._max_digits)), handlers)
        self._clock.resume()

    def update_state(self, state: State) -> None:
        """Cancel the work if anything but the index has changed."""
        if self.state and replace(self.state, n=state.n) != state:
            self.cancel()

    def cancel(self) -> None:
        """Hide the bar, and end the worker with any digits that it holds."""
        self._hide()
        self.runner.close()

    def _hide(self) -> None:
        self.state = None
        self._held = None
        self.display = False
        self._clock.pause()

    def _on_progress(self, progress: Progress) -> None:
        self._progress = progress

    def _on_held(self, held: "Held") -> None:
        self._held = held
        self._progress = Progress("ready", 1)

    def _on_error(self, error: Exception) -> None:
        self.cancel()
        text = f"{error}."
        if isinstance(error, TooLargeError):
            text += _WAY_OUT.format(f"the key {shown_key(self.screen, 'modulus')}")
        tell(self.app, text, "error")

    def _tick(self) -> None:
        """Open the viewer if the digits are ready and it can open, and else redraw the bar."""
        state = self.state
        held = None if self.runner.busy else self._held  # The viewer needs an idle worker.
        # The viewer must not open over a dialog, or while the user is typing.
        if state and held and self.screen.is_active and not isinstance(self.screen.focused, Input):
            from kappa_tui.ui.dialogs.digits import DigitsDialog

            self._hide()
            self.app.push_screen(DigitsDialog(state, held, self.runner))
        elif state:
            self.display = True
            self.redraw()

    def lines(self, width: int, height: int) -> Sequence[Line]:
        if self.state is None:
            return []
        start = Line((subscripted("a", self.state.n), Role.A), f": {self._progress.stage}  ")
        elapsed = monotonic() - self._started
        hint = "escape cancels" if self._held is None else "opens next"
        end = Line((f" {self._progress.fraction:4.0%}  {elapsed:.0f} s  {hint}", Role.NOTE))
        return [Line(start, bar(self._progress.fraction, width - len(start) - len(end)), end)]
