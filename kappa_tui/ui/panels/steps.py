"""The repeated squaring, one step at a time."""

from collections.abc import Sequence
from typing import Any

from textual import events
from textual.app import ComposeResult
from textual.timer import Timer

from kappa_tui.engine.basics.errors import KappaError
from kappa_tui.engine.reports.plans import Order, Plan, plan
from kappa_tui.engine.reports.steps import Assembly, Step
from kappa_tui.jobs.events import Event, Item, Job
from kappa_tui.jobs.tasks import step_page
from kappa_tui.ui.state import Setup, State
from kappa_tui.ui.widgets.painter import Caption, Links
from kappa_tui.ui.widgets.panel import Panel
from kappa_tui.writing.formats.charset import spelled
from kappa_tui.writing.formats.lines import Line, Role, annotated, paragraph
from kappa_tui.writing.steps import Derivation, given_text

_BEAT_SECONDS = 1.2
_REACH = 24
"""Steps that are fetched on either side of the current one."""
_HEADER_LINES = 2


class StepsPanel(Panel):
    TITLE = "Steps"
    SETTINGS = ("order",)

    def __init__(self, state: State) -> None:
        super().__init__(state, id="steps")
        self._sheet = Caption(self._lines)
        self._controls = Links(self._control_labels)
        self.order = Order.PAPER
        self.index = 0
        self._plan: Plan | None = None
        self._steps: dict[int, Step | Assembly] = {}
        self._asked = range(0)
        self._step_at_line: list[int] = []
        self._player: Timer | None = None

    def compose(self) -> ComposeResult:
        yield self._sheet
        yield self._controls

    @property
    def last(self) -> int:
        return self._plan.length - 1 if self._plan else 0

    @property
    def playing(self) -> bool:
        return self._player is not None

    def configure(self, setup: Setup) -> None:
        super().configure(setup)
        self._stop_playing()
        self.index, self._plan, self._up_to_date = setup.step - 1, None, False

    def settings(self) -> dict[str, Any]:
        return {**super().settings(), "step": self.index + 1}

    def show(self, previous: State) -> None:
        at_end = 0 < self.index == self.last
        self._steps, self._asked = {}, range(0)
        try:
            self._plan = plan(self.state.sequence, self.state.n, self.state.modulus, self.order)
        except KappaError as error:
            self._plan, self.status = None, Line((str(error), Role.BAD))
            self.runner.cancel()
        self.index = self.last if at_end else min(self.index, self.last)
        self._fetch()
        self.redraw_soon()

    def go_to(self, index: int) -> None:
        self.index = min(max(index, 0), self.last)
        self._fetch()
        self.redraw()

    def step(self, change: int) -> None:
        self._stop_playing()
        self.go_to(self.index + change)

    def switch_order(self) -> None:
        self.order = Order.LEFT_TO_RIGHT if self.order is Order.PAPER else Order.PAPER
        self.show(self.state)

    def toggle_play(self) -> None:
        if self.playing:
            self._stop_playing()
        else:
            self._player = self.set_interval(_BEAT_SECONDS, self._beat)
            self.go_to(0 if self.index == self.last else self.index)

    def _beat(self) -> None:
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
        return range(max(self.index - reach, 0), min(self.index + reach, self.last) + 1)

    def _fetch(self) -> None:
        needed = self._near(_REACH * 2 // 3)
        known = self._asked if self.runner.busy else self._steps
        if self._plan is not None and not (needed[0] in known and needed[-1] in known):
            self._asked = self._near(_REACH)
            term = (self.state.sequence, self.state.n, self.state.modulus)
            job = Job(step_page, (*term, self.order, self._asked[0], len(self._asked)))
            self.runner.start(job, self._receive)

    def _receive(self, event: Event) -> None:
        self.note(event)
        if isinstance(event, Item):
            self._steps = dict(zip(self._asked, event.value, strict=True))
            self.redraw()

    def redraw(self) -> None:
        self._sheet.redraw()
        self._controls.redraw()

    def _control_labels(self) -> list[tuple[Line, str]]:
        order = "the paper's" if self.order is Order.PAPER else "left to right"
        return [
            self.link("previous-step", "back"),
            self.link("next-step", "next"),
            self.link("play", "pause" if self.playing else "play"),
            self.link("step-order", f"order: {order}"),
        ]

    def _lines(self, width: int) -> Sequence[Line]:
        if self._plan is None:
            return self.status_lines(width)
        if given := given_text(self._plan):
            return paragraph(given, width)
        room = self._sheet.size.height - _HEADER_LINES
        derivation = Derivation(self._plan, width - 2)
        count = Line((f"step {self.index + 1:,} of {self.last + 1:,}", Role.HEADING))
        header = annotated([derivation.bits(self.index, width - len(count) - 2)], count, width)
        if self.index not in self._steps:
            self._step_at_line = []
            return [*header, Line(), *self.status_lines(width)]
        body = self._body(derivation, room)
        comment = paragraph(derivation.comment(self._steps[self.index]), width)
        spare = room - len(body) - len(comment) - 1
        shortened = any(spelled("›") in str(line)[2:] for line in body)
        key = Line(("‹…› is a number of digits" * shortened, Role.NOTE)).right(width)
        return [header[-1], key, *body, *([Line()] * spare + comment if spare > 0 else [])]

    def _body(self, derivation: Derivation, room: int) -> list[Line]:
        """Write the current step in full, between the results before it and, muted, those after."""
        for derivation.height in (4, 3, 2, 1):
            current = derivation.full(self._steps[self.index])
            if len(current) <= room - 2:
                break
        current = [
            Line(("│ " if k else "▶ ", Role.LINK), line) for k, line in enumerate(current[-room:])
        ]
        if len(current) + 4 <= room:
            current = [*[Line()] * (self.index > 0), *current, Line()]
        spare = room - len(current)
        later = [k for k in self._steps if k > self.index]
        earlier = [k for k in self._steps if k < self.index]
        earlier = earlier[max(len(earlier) - spare + min(len(later), spare // 3), 0) :]
        later = later[: spare - len(earlier)]
        self._step_at_line = [*earlier, *[self.index] * len(current), *later]
        return [
            *(Line("  ", derivation.brief(self._steps[k])) for k in earlier),
            *current,
            *(Line("  ", derivation.brief(self._steps[k]).muted()) for k in later),
        ]

    def on_click(self, event: events.Click) -> None:
        line = event.screen_y - self.content_region.y - _HEADER_LINES
        if 0 <= line < len(self._step_at_line):
            self.step(self._step_at_line[line] - self.index)

    def on_mouse_scroll_down(self) -> None:
        self.step(1)

    def on_mouse_scroll_up(self) -> None:
        self.step(-1)
