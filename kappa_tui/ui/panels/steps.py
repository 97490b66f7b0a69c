"""The repeated squaring, one step at a time."""

import re
from collections.abc import Sequence
from typing import Any

from textual import events
from textual.app import ComposeResult
from textual.timer import Timer

from kappa_tui.engine.basics.errors import KappaError
from kappa_tui.engine.reports.plans import Plan, plan
from kappa_tui.engine.reports.steps import Opening, step_page
from kappa_tui.engine.squaring.powering import PoweringOrder
from kappa_tui.jobs.events import Handlers, Job
from kappa_tui.ui.state import Setup, Stage, State
from kappa_tui.ui.widgets.painter import Caption, Links
from kappa_tui.ui.widgets.panel import Panel
from kappa_tui.writing.formats.charset import in_output_charset
from kappa_tui.writing.formats.lines import Line, Role, paragraph
from kappa_tui.writing.steps import reasons
from kappa_tui.writing.steps.opening import argument_lines
from kappa_tui.writing.steps.screen import AnyStep, StepList

_SECONDS_PER_STEP = 1.2
"""How long each step stays on screen while the steps are playing."""
_PREFETCHED = 24
"""Steps that are fetched on either side of the current one."""
_REFETCH_WITHIN = 16
"""More steps are fetched once one is missing within this distance of the current one."""
_INDENT = 2
_HEIGHT_FOR_KEY = 14
"""From this height on, a line under the header is kept to explain shortened numbers."""


class StepsPanel(Panel):
    """Shows the steps of the squaring. A worker computes only those near the current one."""

    TITLE = "Steps"
    SETTINGS = ("order",)

    def __init__(self, state: State) -> None:
        super().__init__(state, id="steps")
        self._sheet = Caption(self._lines)
        self._controls = Links(self._control_labels)
        self.order = PoweringOrder.PAPER
        self.index = -1
        """The current step, one less than the number on screen. The opening is −1."""
        self.upto = Stage.ALL
        self.plan: Plan | None = None
        """The way to the term, unless there is none."""
        self._steps: dict[int, AnyStep] = {}
        self._asked = range(0)
        """The steps that the newest job computes."""
        self._step_at_line: list[int] = []
        """The step that a click on each line goes to."""
        self._player: Timer | None = None

    def compose(self) -> ComposeResult:
        yield self._sheet
        yield self._controls

    @property
    def last(self) -> int:
        """The index of the last step."""
        return self.plan.length - 1 if self.plan else 0

    @property
    def current(self) -> tuple[Plan, AnyStep] | None:
        """The plan and the current step. None if it has not arrived, or if the term is given."""
        step = self._steps.get(self.index)
        return (self.plan, step) if self.plan and step and self.plan.takeover is None else None

    @property
    def playing(self) -> bool:
        """Whether the steps are advancing by themselves."""
        return self._player is not None

    def configure(self, setup: Setup) -> None:
        super().configure(setup)
        self._stop_playing()
        self.index = 0 if setup.step is None else setup.step - 1
        self.plan = None
        self._up_to_date = False
        self.upto = setup.upto

    def settings(self) -> dict[str, Any]:
        return {**super().settings(), "step": self.index + 1}

    def recompute(self, previous: State) -> None:
        at_end = 0 < self.index == self.last
        self._steps = {}
        self._asked = range(0)
        try:
            self.plan = plan(self.state.sequence, self.state.n, self.state.modulus, self.order)
        except KappaError as error:
            self.plan = None
            self.status = Line((str(error), Role.BAD))
            self.runner.cancel()
        self.index = self.last if at_end else min(self.index, self.last)
        self._fetch()
        self.redraw_soon()

    def go_to(self, index: int) -> None:
        """Show the step `index`, or the nearest one that exists."""
        self.index = min(max(index, -1), self.last)
        self._fetch()
        self.redraw()

    def step(self, change: int) -> None:
        """Stop playing, and move by `change` steps."""
        self._stop_playing()
        self.go_to(self.index + change)

    def switch_order(self) -> None:
        """Switch between the paper's order of squaring and left to right."""
        self.order = (
            PoweringOrder.LEFT_TO_RIGHT
            if self.order is PoweringOrder.PAPER
            else PoweringOrder.PAPER
        )
        self.recompute(self.state)

    def toggle_play(self) -> None:
        """Pause, or start to play. From the last step, playing starts at the opening."""
        if self.playing:
            self._stop_playing()
        else:
            self._player = self.set_interval(_SECONDS_PER_STEP, self._play_next)
            self.go_to(-1 if self.index == self.last else self.index)

    def _play_next(self) -> None:
        if self.index in self._steps:
            self.go_to(self.index + 1)
        if self.index == self.last:
            self._stop_playing()

    def _stop_playing(self) -> None:
        if self._player is not None:
            self._player.stop()
            self._player = None
            self._controls.redraw()

    def cancel(self) -> None:
        self._stop_playing()
        super().cancel()

    def _near(self, reach: int) -> range:
        return range(max(self.index - reach, -1), min(self.index + reach, self.last) + 1)

    def _fetch(self) -> None:
        """Ask for the steps around the current one, unless they are here or on their way."""
        needed = self._near(_REFETCH_WITHIN)
        known = self._asked if self.runner.busy else self._steps
        if self.plan is not None and not (needed[0] in known and needed[-1] in known):
            self._asked = self._near(_PREFETCHED)
            term = (self.state.sequence, self.state.n, self.state.modulus)
            job = Job(step_page, (*term, self.order, self._asked))
            handlers = Handlers(
                on_item=self._on_steps, on_progress=self.on_job_progress, on_end=self.on_job_end
            )
            self.runner.start(job, handlers)

    def _on_steps(self, steps: Sequence[AnyStep]) -> None:
        self._steps = dict(zip(self._asked, steps, strict=True))
        self.status = Line()
        self.redraw()

    def redraw(self) -> None:
        self._sheet.redraw()
        self._controls.redraw()

    def _control_labels(self) -> list[tuple[Line, str]]:
        if self.screen.focused and self.screen.focused.id == "answer":
            return []
        if self.upto is not Stage.ALL:  # A lesson has its own way on.
            return [self.link("practise", "practise")] if self.concealed else []
        order = "paper" if self.order is PoweringOrder.PAPER else "left to right"
        return [
            self.link("previous-step", "back"),
            self.link("next-step", "next"),
            self.link("play", "pause" if self.playing else "play"),
            self.link("practise", "practise"),
            self.link("step-order", f"order: {order}"),
        ]

    def _lines(self, width: int) -> Sequence[Line]:
        if self.plan is None:
            return self.status_lines(width)
        if given := reasons.given_text(self.plan):
            return paragraph(
                "This term is given. The answers are hidden." if self.concealed else given, width
            )
        count = Line()
        if self.upto is Stage.ALL:  # A lesson has its own count, of beats.
            count = Line((f"step {self.index + 1:,} of {self.last + 1:,}", Role.HEADING), "   ")
        header = Line(
            count,
            reasons.progress(self.plan, self.index, width - len(count), done=not self.concealed),
        )
        if not (self.upto.has(Stage.POWERS) or self.concealed or self.plan.used(self.index)):
            header = Line()  # A lesson comes to the sum of powers of two when one is first used.
        self._step_at_line = []
        if self.index not in self._steps:
            return [header, Line(), *self.status_lines(width)]
        height = self._sheet.size.height
        with_kappa = self.upto.has(Stage.POWERS)
        if isinstance(step := self._steps[self.index], Opening) and not with_kappa:
            terms = () if self.concealed else step.terms
            room = width - _INDENT, height - 1
            lines = argument_lines(self.plan, terms, *room, self.upto.argument_parts)
            return [count, *(Line(" " * _INDENT, line) for line in lines)]
        has_key = height >= _HEIGHT_FOR_KEY
        header_height = 2 if has_key else 1
        step_list = StepList(
            self.plan, self._steps, self.index, self.concealed, self.upto is Stage.ALL, with_kappa
        )
        indices, body = zip(*step_list.lines(width, max(height - header_height, 1)), strict=True)
        self._step_at_line = [self.index] * header_height + list(indices)
        if not has_key:
            return [header, *body]
        shortened = any(re.search(rf"\d{in_output_charset('‹')}", str(line)) for line in body)
        key = Line(("‹…› is a number of digits" if shortened else "", Role.NOTE))
        return [header, key, *body]

    def on_click(self, event: events.Click) -> None:
        line = event.screen_y - self.content_region.y
        if 0 <= line < len(self._step_at_line):
            self.step(self._step_at_line[line] - self.index)

    def on_mouse_scroll_down(self) -> None:
        self.step(1)

    def on_mouse_scroll_up(self) -> None:
        self.step(-1)
