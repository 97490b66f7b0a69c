"""What the panels that compute have in common."""

from dataclasses import replace
from typing import Any

from textual.timer import Timer
from textual.widget import Widget

from kappa_tui.jobs.events import End, Handlers, Job, Progress
from kappa_tui.ui.keys import hint
from kappa_tui.ui.state import Setup, State
from kappa_tui.ui.widgets.reader import Movable
from kappa_tui.ui.widgets.runner import Runner
from kappa_tui.writing.formats.lines import Line, Role, paragraph

_FLICKER_SECONDS = 0.08
"""How long old content stays while new content is computed, so that the panel seldom blanks."""


class Panel(Widget, can_focus=True):
    """A view of the state that computes its content in a worker, and only while it is visible.

    A subclass writes two methods. `recompute` is called when the state has changed, and usually
    starts a job with `ask`. `redraw` draws that job's `result` or, until there is one, the
    `status`.
    """

    TITLE = ""
    """The title on the panel's border."""
    SETTINGS: tuple[str, ...] = ()
    """The names of the display settings, fields of `Setup`, that this panel owns.

    Each is also an attribute of the panel. `configure` writes them, and `settings` reads them.
    """
    concealed = False
    """Whether the answers are hidden, so that a lecturer can ask for them."""
    plain = False
    """Whether κ, D and δ are left out."""
    reader: Movable | None = None
    """The text or the rows that the arrow keys move through, while this panel has the focus."""

    def __init__(self, state: State, id: str) -> None:
        super().__init__(id=id)
        self.border_title = self.TITLE
        self.state = state
        self._up_to_date = False
        """Whether `recompute` has been called for the present state and settings."""
        self._redraw_timer: Timer | None = None
        self._runners: list[Runner] = []
        self.runner = self.new_runner()
        self.result: Any = None
        """The result of the job that `ask` started, once it is there."""
        self.status = Line()
        """What stands in for a result that has not arrived: progress, or an error."""

    def new_runner(self) -> Runner:
        """Return a further runner, which is cancelled and closed with the panel."""
        self._runners.append(Runner(self))
        return self._runners[-1]

    @property
    def busy(self) -> bool:
        """Whether any of the panel's jobs is running."""
        return any(runner.busy for runner in self._runners)

    def update_state(self, state: State, *, visible: bool) -> None:
        """Store `state`, and start any work that it needs. If not `visible`, hide and stop work."""
        self.display = visible
        if not visible:
            if self.busy:  # The work is about to be cancelled, so it must be done again.
                self._up_to_date = False
            self.cancel()
            return
        previous = self.state
        self.state = state
        if not self._up_to_date or self.depends_on(state) != self.depends_on(previous):
            self._up_to_date = True
            self.status = Line()
            self.recompute(previous)

    def conceal_answers(self, concealed: bool) -> None:
        """Hide or show the answers."""
        if concealed != self.concealed:
            self.concealed = concealed
            if self.is_mounted and self.display:
                self.redraw()
            if not self.display:
                self._up_to_date = False

    def set_plain(self, plain: bool) -> None:
        """Leave out κ, D and δ, or show them. This takes effect at the next `update_state`."""
        if plain != self.plain:
            self.plain = plain
            self._up_to_date = False

    def depends_on(self, state: State) -> object:
        """Return the part of `state` whose change calls for new work."""
        return replace(state, claims=())

    def next_variant(self) -> None:
        """Show the panel's next variant, such as its next plot. Most panels have only one."""

    def link(self, key: str, label: str) -> tuple[Line, str]:
        """Return a link that shows the key of the binding named `key`, and the action to run."""
        shown, _, action = hint(self.screen, key, label)
        return Line((shown, Role.LINK), (f" {label}   ", Role.NOTE)), action

    def configure(self, setup: Setup) -> None:
        """Copy this panel's settings from `setup`. They take effect at the next `update_state`."""
        self.conceal_answers(setup.hide_answers)
        self.set_plain(setup.plain)
        own = {name: getattr(setup, name) for name in self.SETTINGS}
        if own != self.settings():
            self._up_to_date = False
            for name, value in own.items():
                setattr(self, name, value)

    def settings(self) -> dict[str, Any]:
        """Return the current values of this panel's display settings, by their field names."""
        return {name: getattr(self, name) for name in self.SETTINGS}

    def status_lines(self, width: int) -> list[Line]:
        """Return the status, wrapped to `width`."""
        return [line for text, role in self.status for line in paragraph(text, width, role)]

    def recompute(self, previous: State) -> None:
        """Drop whatever belongs to `previous` alone, and start the work for `self.state`."""
        raise NotImplementedError

    def ask(self, job: Job, budget: float | None = None) -> None:
        """Run `job` for at most `budget` seconds, and keep what it produces in `result`."""
        self.result = None
        handlers = Handlers(
            on_item=self.on_job_item, on_progress=self.on_job_progress, on_end=self.on_job_end
        )
        self.runner.start(job, handlers, budget)
        self.redraw_soon()

    def on_job_item(self, value: Any) -> None:
        """Show a result of the job that `ask` started."""
        self.result = value
        self.status = Line()
        self.redraw()

    def on_job_progress(self, progress: Progress) -> None:
        """Show a job's progress as the status."""
        self.set_status(Line((f"{progress.stage}… {progress.fraction:.0%}", Role.NOTE)))

    def on_job_end(self, end: End) -> None:
        """Show a job's error as the status, or clear the status if there was none."""
        self.set_status(Line() if end.error is None else Line((str(end.error), Role.BAD)))

    def set_status(self, status: Line) -> None:
        """Replace the status, and redraw if that changes it."""
        if status.spans != self.status.spans:
            self.status = status
            self.redraw()

    def redraw(self) -> None:
        """Draw the panel again from what it already knows. This starts no work."""
        raise NotImplementedError

    def redraw_soon(self) -> None:
        """Redraw after a moment. Most results are there by then, and nothing blanks in between."""
        if self._redraw_timer is None:
            self._redraw_timer = self.set_timer(_FLICKER_SECONDS, self._redraw_now)

    def _redraw_now(self) -> None:
        self._redraw_timer = None
        if self.busy or len(self.status):
            self.redraw()

    def cancel(self) -> None:
        """Stop the panel's jobs, if there are any, and say so in the status."""
        if self.busy:
            self.status = Line(("cancelled; any change starts it again", Role.NOTE))
            for runner in self._runners:
                runner.cancel()
            self.redraw()

    def on_unmount(self) -> None:
        for runner in self._runners:
            runner.close()
