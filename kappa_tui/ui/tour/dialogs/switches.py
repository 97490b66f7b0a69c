"""The tick boxes that adjust the screen of a tour's slide, which is called a beat."""

from collections.abc import Callable, Sequence
from dataclasses import replace

from textual import events

from kappa_tui.ui.state import Setup, State
from kappa_tui.ui.tour.descriptions import counted, plots_columns
from kappa_tui.ui.widgets.painter import Painter
from kappa_tui.writing.formats.lines import Line, Role


class TickBox(Painter, can_focus=True):
    """A choice that space or a click switches, after which `on_switch` is called."""

    def __init__(self, label: str, on_switch: Callable[[], None]) -> None:
        super().__init__()
        self.label = label
        self.is_ticked = False
        self._on_switch = on_switch

    def lines(self, width: int, height: int) -> Sequence[Line]:
        box = ("[x]" if self.is_ticked else "[ ]", Role.MARK if self.has_focus else Role.LINK)
        return [Line("▶ " if self.has_focus else "  ", box, f" {self.label}").shortened(width)]

    def watch_has_focus(self, _has_focus: bool) -> None:
        self.redraw()

    def check_consume_key(self, key: str, character: str | None) -> bool:
        """Claim every letter, so that a stray q does not close the dialog on what was typed."""
        return character is not None and character.isprintable()

    def on_key(self, event: events.Key) -> None:
        if event.key == "space":
            self.on_click()

    def on_click(self) -> None:
        self.is_ticked = not self.is_ticked
        self.redraw()
        self._on_switch()


class Switches:
    """Four tick boxes, `boxes`, of which those that apply to a screen are shown."""

    def __init__(self, on_switch: Callable[[], None]) -> None:
        self.question = TickBox("make it a question: hide the answers", on_switch)
        self.plain = TickBox("plain view: leave out κ, D and δ", on_switch)
        self.no_claims = TickBox("", on_switch)
        self.no_columns = TickBox("", on_switch)
        self.boxes = (self.question, self.plain, self.no_claims, self.no_columns)
        self.original: tuple[State, Setup] | None = None
        """The screen that the boxes adjust. None if there is no valid one."""

    def start_from(self, screen: tuple[State, Setup] | None) -> None:
        """Set the boxes to what `screen` has. Without one they are hidden."""
        self.original = screen
        state, setup = screen or (State(), Setup())
        self.question.is_ticked, self.plain.is_ticked = setup.hide_answers, setup.plain
        self.no_claims.is_ticked = self.no_columns.is_ticked = False
        self.no_claims.label = f"leave out {counted(state.claims, 'claim')}"
        if setup.proof is not None:
            self.no_claims.label = "only the proof: keep no claim under the table behind it"
        self.no_columns.label = f"leave out {counted(state.columns, 'column')}"
        self.question.display = screen is not None
        self.plain.display = screen is not None and setup.view.is_plain and setup.plot.is_plain
        self.no_claims.display = bool(state.claims)
        self.no_columns.display = bool(state.columns) and not plots_columns(setup)
        for box in self.boxes:
            box.redraw()

    @property
    def adjusted(self) -> tuple[State, Setup] | None:
        """The screen as the boxes now have it."""
        if self.original is None:
            return None
        state, setup = self.original
        if self.no_claims.is_ticked:
            state = replace(state, claims=())
        if self.no_columns.is_ticked:
            state = replace(state, columns=())
        setup = replace(setup, hide_answers=self.question.is_ticked, plain=self.plain.is_ticked)
        return state, setup
