"""The methods side by side, each in a worker of its own."""

from collections.abc import Sequence
from functools import partial

from textual.app import ComposeResult
from textual.timer import Timer
from textual.widget import Widget

from kappa_tui.engine.basics.errors import KappaError
from kappa_tui.engine.reports.compare.attempts import (
    DEFAULT_METHODS,
    EXTRA_METHODS,
    Attempt,
    rematch,
    retimed,
    short_runs,
    stopped,
)
from kappa_tui.engine.reports.compare.ladder import Ladder, ladder
from kappa_tui.engine.reports.compare.scaling import Costs, scaling
from kappa_tui.engine.reports.compare.timing import Timing
from kappa_tui.jobs.events import End, Handlers, Job, Progress
from kappa_tui.jobs.tasks.small import run_method
from kappa_tui.ui.state import State
from kappa_tui.ui.widgets.painter import Caption, Links
from kappa_tui.ui.widgets.panel import Panel
from kappa_tui.writing.compare.race import Race, race_lines
from kappa_tui.writing.formats.lines import Line

BUDGET_SECONDS = 5.0
"""How long each method may run."""
_LADDER_SECONDS = 2 * BUDGET_SECONDS
"""How long the timing of all the other indices may run."""
_REST_SECONDS = 0.1
"""The methods start once the index has stayed the same for this long."""
_PAUSE_SECONDS = 0.4
"""After a move of the cursor, the rematch waits this long, in case another move follows."""
_MEASURING = "Timing other n, to see where κ overtakes iteration…"


class ComparePanel(Panel):
    """Computes the term by each method at once, and shows their values and times.

    Afterwards it times the quick ones again in turns, the rematch, to find the winner. Last it
    times a range of other indices, the ladder, to show where the κ method overtakes iteration.
    With the extra methods, it also times κ against the companion matrix at several N.
    """

    TITLE = "Compare"
    SETTINGS = ("all_methods",)

    def __init__(self, state: State) -> None:
        super().__init__(state, id="compare")
        self._sheet = Caption(self._lines)
        self.runners = {name: self.new_runner() for name in DEFAULT_METHODS + EXTRA_METHODS}
        self.all_methods = False
        self._controls = Links(self._control_labels)
        self.attempts: dict[str, Attempt] = {}
        """The latest result of each method."""
        self._working: dict[str, float] = {}
        """The fraction done, for each method that has not ended."""
        self._starter: Timer | None = None
        self._has_moved = False
        """Whether the latest change was one of the index."""
        self._retiming = False
        """Whether the rematch is due or under way."""
        self.ladder: Ladder | str = _MEASURING
        """The timings at other indices, or the text to show in their place."""
        self.scaling: Sequence[Costs] | None = None
        """The timings at several N, once they were tried. They do not depend on the state."""
        self._measuring = False

    def compose(self) -> ComposeResult:
        yield from (self._sheet, self._controls)

    def on_mount(self) -> None:
        self.watch(self.screen, "focused", self._mark_if_chosen)

    def _mark_if_chosen(self, focused: Widget | None) -> None:
        """Mark this panel as chosen while it is the last panel to have had the focus.

        Beside the Steps panel, only a chosen Compare panel shows its full report. That keeps the
        app's first screen simple.
        """
        if isinstance(focused, Panel) and (focused is self) != self.has_class("chosen"):
            self.toggle_class("chosen")
            self._time_tables()
            self.redraw()

    @property
    def _brief(self) -> bool:
        """Whether to show the short report: this panel is under Steps, and is not chosen."""
        return not self.has_class("chosen") and any(
            isinstance(node, Widget) and node.has_class("shared") for node in self.ancestors
        )

    @property
    def busy(self) -> bool:
        return bool(self._working) or self._retiming or self._measuring

    def recompute(self, previous: State) -> None:
        self._stop_jobs()
        self._has_moved = previous.n != self.state.n
        same = (previous.sequence, previous.modulus) == (self.state.sequence, self.state.modulus)
        if not (same and isinstance(self.ladder, Ladder)):
            self.ladder = _MEASURING
        methods = tuple(self.runners) if self.all_methods else DEFAULT_METHODS
        if self.all_methods != self.has_class("all"):
            self.toggle_class("all")
            self._controls.redraw()
        self.attempts = dict.fromkeys(methods, Attempt())
        self._working = dict.fromkeys(methods, 0.0)
        self._starter = self.set_timer(_REST_SECONDS, self._start_methods)
        self.redraw_soon()

    def toggle_extra_methods(self) -> None:
        """Add the extra methods to the comparison or drop them, and run the methods again."""
        self.all_methods = not self.all_methods
        self.recompute(self.state)

    def _control_labels(self) -> list[tuple[Line, str]]:
        verb = "drop" if self.all_methods else "add"
        return [self.link("more-methods", f"{verb} the matrix power, and two sums over the roots")]

    def _stop_jobs(self) -> None:
        if self._starter is not None:
            self._starter.stop()
        for runner in self.runners.values():
            runner.cancel()
        self._retiming = self._measuring = False

    def _start_methods(self) -> None:
        term = (self.state.sequence, self.state.n, self.state.modulus)
        for name in self._working:
            job = Job(run_method, (name, *term, BUDGET_SECONDS))
            handlers = Handlers(
                on_item=partial(self._on_attempt, name),
                on_progress=partial(self._on_method_progress, name),
                on_end=partial(self._on_method_end, name),
            )
            self.runners[name].start(job, handlers, BUDGET_SECONDS)

    def _on_attempt(self, name: str, attempt: Attempt) -> None:
        self.attempts[name] = attempt
        self.redraw()

    def _on_method_progress(self, name: str, progress: Progress) -> None:
        self._working[name] = progress.fraction
        self.redraw()

    def _on_method_end(self, name: str, end: End) -> None:
        del self._working[name]
        budget = BUDGET_SECONDS if end.out_of_time else None
        self.attempts[name] = stopped(self.attempts[name], end.error, budget)
        if not self._working and short_runs(self.attempts):
            self._retiming = True
            if self._has_moved:
                self._starter = self.set_timer(_PAUSE_SECONDS, self._start_rematch)
            else:
                self._start_rematch()
        self._time_tables()
        self.redraw()

    def _start_rematch(self) -> None:
        names = short_runs(self.attempts)
        job = Job(rematch, (names, self.state.sequence, self.state.n, self.state.modulus))
        handlers = Handlers(on_item=self._on_rematch, on_end=self._on_rematch_end)
        # The methods that need roots come last, and their workers have found those already.
        self.runners[names[-1]].start(job, handlers, BUDGET_SECONDS)

    def _on_rematch(self, timings: dict[str, Timing]) -> None:
        self.attempts = retimed(self.attempts, timings)

    def _on_rematch_end(self, _end: End) -> None:
        self._retiming = False
        self._time_tables()
        self.redraw()

    def _time_tables(self) -> None:
        """Start to time other N or other indices, if the report shows them and they are not timed.

        This waits until the methods have ended, since work done side by side would distort the
        times.
        """
        if self._brief or not self.attempts or self.busy:
            return
        if self.all_methods and self.scaling is None:
            self._measuring = True
            handlers = Handlers(on_item=self._on_scaling, on_end=self._on_scaling_end)
            self.runners["matrix"].start(Job(scaling, ()), handlers, _LADDER_SECONDS)
        elif self.ladder == _MEASURING:
            self._measuring = True
            job = Job(ladder, (self.state.sequence, self.state.modulus))
            handlers = Handlers(on_item=self._on_ladder, on_end=self._on_ladder_end)
            self.runners["kappa"].start(job, handlers, _LADDER_SECONDS)

    def _on_scaling(self, costs: Sequence[Costs]) -> None:
        self.scaling = costs

    def _on_scaling_end(self, _end: End) -> None:
        self._measuring = False
        self.scaling = self.scaling or ()
        self._time_tables()
        self.redraw()

    def _on_ladder(self, timings: Ladder) -> None:
        self.ladder = timings

    def _on_ladder_end(self, end: End) -> None:
        self._measuring = False
        if not isinstance(self.ladder, Ladder):
            self.ladder = f"Other n were not timed: {end.error or 'it took too long'}."
        self.redraw()

    def cancel(self) -> None:
        if self.busy and self.ladder == _MEASURING:
            self.ladder = ""
        self._stop_jobs()
        for name in self._working:
            self.attempts[name] = stopped(self.attempts[name], KappaError("cancelled"), None)
        self._working = {}
        self.redraw()

    def redraw(self) -> None:
        self._sheet.redraw()

    def _lines(self, width: int) -> Sequence[Line]:
        brief = self._brief
        measured = "" if brief else self.ladder
        race = Race(
            self.state.n,
            self.attempts,
            self._working,
            measured,
            self.concealed,
            brief,
            self._retiming,
            (self.scaling or ()) if self.all_methods and not brief else (),
        )
        return race_lines(race, width, self._sheet.size.height) if self.attempts else []
