"""The main screen. It holds the one state, and lays out the panels that show it."""

from dataclasses import replace

from textual import events
from textual.app import ComposeResult
from textual.containers import Horizontal, Vertical
from textual.reactive import Reactive
from textual.screen import Screen
from textual.widget import Widget

from kappa_tui.engine.examples import Example
from kappa_tui.engine.limits import MAX_INDEX
from kappa_tui.engine.recurrence import Recurrence
from kappa_tui.notation.lines import Line, Role
from kappa_tui.ui.keys import BINDINGS, footer_hints
from kappa_tui.ui.messages import Edit
from kappa_tui.ui.panels.compare import ComparePanel
from kappa_tui.ui.panels.formulas import FormulasPanel
from kappa_tui.ui.panels.plots import PlotsPanel
from kappa_tui.ui.panels.roots import RootsPanel
from kappa_tui.ui.panels.sequence import SequencePanel
from kappa_tui.ui.panels.steps import StepsPanel
from kappa_tui.ui.panels.table import TablePanel
from kappa_tui.ui.state import State, View
from kappa_tui.ui.widgets.digits_bar import DigitsBar
from kappa_tui.ui.widgets.field import Field
from kappa_tui.ui.widgets.key_bar import KeyBar
from kappa_tui.ui.widgets.painter import Links
from kappa_tui.ui.widgets.panel import Panel

_WIDE = (128, 32)
"""The columns and rows from which the panels stand side by side."""

_PAIR = {View.STEPS, View.COMPARE}


class Explorer(Screen[None]):
    BINDINGS = BINDINGS
    AUTO_FOCUS = ""
    # The two widgets concerned repaint themselves. The default would resend the whole screen.
    focused: Reactive[Widget | None] = Reactive(None, repaint=False)

    def __init__(self, state: State, view: View, max_digits: int) -> None:
        super().__init__()
        self.state, self.view = state, view
        self.digits = DigitsBar(max_digits)
        self.zoomed = False
        self._beside = _PAIR
        """The panels that stand beside the table on a wide screen."""
        self.sequence = SequencePanel(state)
        self.table, self.steps = TablePanel(state), StepsPanel(state)
        self.compare, self.plots = ComparePanel(state), PlotsPanel(state)
        self.panels: dict[View, Panel] = {
            View.TABLE: self.table,
            View.STEPS: self.steps,
            View.COMPARE: self.compare,
            View.FORMULAS: FormulasPanel(state),
            View.ROOTS: RootsPanel(state),
            View.PLOTS: self.plots,
        }
        self._side = Vertical(*list(self.panels.values())[1:], id="side")
        self._key_bar = KeyBar()
        self._tabs = Links(self._tab_labels, id="tabs")

    def compose(self) -> ComposeResult:
        yield self.sequence
        yield self._tabs
        yield Horizontal(self.table, self._side, id="panels")
        yield self.digits
        yield self._key_bar

    def on_mount(self) -> None:
        self.watch(self, "focused", self._offer_keys)
        self.action_view(self.view.value)

    def _offer_keys(self) -> None:
        self._key_bar.offer(*footer_hints(self.app, editing=isinstance(self.focused, Field)))

    def on_resize(self) -> None:
        self._present()

    def _shown(self) -> set[View]:
        width, height = self.app.size
        if self.zoomed or width < _WIDE[0] or height < _WIDE[1]:
            return {self.view}
        return {View.TABLE, *self._beside}

    def _present(self) -> None:
        shown = self._shown()
        self.sequence.follow(self.state)
        self.digits.follow(self.state)
        self._side.display = shown != {View.TABLE}
        self._side.set_class(len(shown) > 2, "shared")
        for view, panel in self.panels.items():
            panel.follow(self.state, visible=view in shown)

    def set_state(self, state: State) -> None:
        if state != self.state:
            self.state = state
            self._present()

    def on_edit(self, edit: Edit) -> None:
        self.set_state(replace(self.state, **edit.changes))

    def _tab_labels(self) -> list[tuple[Line, str]]:
        tabs = [
            (
                Line(
                    (
                        f" {key} {view.value.title()} ",
                        Role.MARK if view is self.view else Role.NOTE,
                    ),
                    " ",
                ),
                f"screen.view('{view.value}')",
            )
            for key, view in enumerate(View, 1)
        ]
        if self.zoomed or len(self._shown()) > 1:
            tabs.append(
                (Line((f"  z {'all panels' if self.zoomed else 'zoom'}", Role.LINK)), "screen.zoom")
            )
        return tabs

    def on_descendant_focus(self, event: events.DescendantFocus) -> None:
        for view, panel in self.panels.items():
            if panel is event.widget is self.focused and view is not self.view:
                self.view = view
                self._tabs.redraw()

    def check_action(self, action: str, parameters: tuple[object, ...]) -> bool:
        editing = isinstance(self.focused, Field)
        return editing if action == "accept" else not editing or action == "cancel"

    def action_view(self, name: str) -> None:
        self.view = View(name)
        if self.view is not View.TABLE:
            self._beside = _PAIR if self.view in _PAIR else {self.view}
        self._present()
        self._tabs.redraw()
        self.set_focus(self.panels[self.view])

    def action_quit(self) -> None:
        self.app.exit()

    def action_zoom(self) -> None:
        self.zoomed = not self.zoomed
        self.action_view(self.view.value)

    def action_move(self, rows: int) -> None:
        self.set_state(replace(self.state, n=min(max(self.state.n + rows, -MAX_INDEX), MAX_INDEX)))

    def action_line(self, rows: int) -> None:
        if reader := self.panels[self.view].reader:
            reader.move(rows)
        else:
            self.action_move(rows)

    def action_page(self, direction: int) -> None:
        reader = self.panels[self.view].reader
        height = reader.size.height if reader else len(self.table.on_screen) or 12
        self.action_line(direction * max(height - 1, 1))

    def action_edit(self, name: str) -> None:
        self.sequence.edit(name)

    async def action_accept(self) -> None:
        """Leave a field. Text that could not be read stays, with its reason, to be mended."""
        if isinstance(field := self.focused, Field):
            await field.settled()
            self.set_focus(self.panels[self.view])
            self.sequence.read(str(field.id), final=True)
            await field.settled()

    async def action_cancel(self) -> None:
        if isinstance(field := self.focused, Field):
            await field.settled()
            self.set_focus(self.panels[self.view])
        elif not self.sequence.errors:
            if self.zoomed and not (self.digits.state or self.panels[self.view].busy):
                self.action_zoom()
                return
            self.digits.cancel()
            self.app.clear_notifications()
            for panel in self.panels.values():
                panel.cancel()
        for name in list(self.sequence.errors):
            self.sequence.restore(name)

    def action_order_by(self, change: int) -> None:
        self._adopt(self.sequence.change_order(change))

    def _adopt(self, sequence: Recurrence | None) -> None:
        if sequence is not None:
            self.set_state(replace(self.state, sequence=sequence))

    def _reveal(self, view: View) -> bool:
        """Bring a panel on screen, and tell whether it was there already."""
        if view in self._shown():
            return True
        self.action_view(view.value)
        return False

    def action_step(self, change: int) -> None:
        self._reveal(View.STEPS)
        self.steps.step(change)

    def action_end_step(self, direction: int) -> None:
        self.action_step(direction * MAX_INDEX)

    def action_play(self) -> None:
        self._reveal(View.STEPS)
        self.steps.toggle_play()

    def action_order(self) -> None:
        self._reveal(View.STEPS)
        self.steps.switch_order()

    def action_more_methods(self) -> None:
        self._reveal(View.COMPARE)
        self.compare.vary()

    def action_vary(self) -> None:
        for view in self._shown() - _PAIR:
            self.panels[view].vary()

    def action_plot(self, subject: str) -> None:
        self.plots.choose(subject)

    def action_product(self) -> None:
        self._adopt(self.sequence.switch_product())

    def action_digits(self) -> None:
        self.digits.start(self.state)

    async def action_presets(self) -> None:
        from kappa_tui.ui.dialogs.presets import PresetsDialog

        def open_example(example: Example | None) -> None:
            if example is not None:
                self.set_state(State(example.recurrence, example.n))

        await self.app.push_screen(PresetsDialog(), open_example)

    async def action_help(self) -> None:
        from kappa_tui.ui.dialogs.help import HelpDialog

        await self.app.push_screen(HelpDialog())
