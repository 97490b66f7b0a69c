"""Which panels are on screen, and the tabs that choose among them."""

from dataclasses import replace

from textual import events
from textual.app import ComposeResult
from textual.containers import Horizontal, Vertical
from textual.widget import Widget

from kappa_tui.notation.lines import Line, Role
from kappa_tui.ui.keys import shown_key
from kappa_tui.ui.messages import Shown
from kappa_tui.ui.panels.compare import ComparePanel
from kappa_tui.ui.panels.formulas import FormulasPanel
from kappa_tui.ui.panels.plots import PlotsPanel
from kappa_tui.ui.panels.roots import RootsPanel
from kappa_tui.ui.panels.steps import StepsPanel
from kappa_tui.ui.panels.table import TablePanel
from kappa_tui.ui.state import Setup, State, View
from kappa_tui.ui.widgets.painter import Links
from kappa_tui.ui.widgets.panel import Panel

_WIDE = (128, 32)
"""The columns and rows from which panels stand side by side."""
_PAIR = {View.STEPS, View.COMPARE}


class Deck(Widget):
    def __init__(self, state: State) -> None:
        super().__init__()
        self._state, self.view, self.zoomed = state, View.TABLE, False
        self._beside = _PAIR
        """The panels that stand beside the table on a wide screen."""
        self.table, self.steps = TablePanel(state), StepsPanel(state)
        self.compare, self.plots = ComparePanel(state), PlotsPanel(state)
        in_order = (
            self.table,
            self.steps,
            self.compare,
            FormulasPanel(state),
            RootsPanel(state),
            self.plots,
        )
        self.panels: dict[View, Panel] = dict(zip(View, in_order, strict=True))
        self._side = Vertical(*in_order[1:], id="side")
        self._tabs = Links(self._tab_labels, id="tabs")

    def compose(self) -> ComposeResult:
        yield self._tabs
        yield Horizontal(self.table, self._side, id="panels")

    @property
    def current(self) -> Panel:
        return self.panels[self.view]

    @property
    def shown(self) -> set[View]:
        width, height = self.app.size
        if self.zoomed or width < _WIDE[0] or height < _WIDE[1]:
            return {self.view}
        return {View.TABLE, *self._beside}

    @property
    def setup(self) -> Setup:
        setup = Setup(self.view, zoom=self.zoomed)
        for view in self.shown:
            setup = replace(setup, **self.panels[view].settings())
        return setup

    def configure(self, setup: Setup, state: State) -> None:
        self._state, self.zoomed, self._beside = state, setup.zoom, _PAIR
        for panel in self.panels.values():
            panel.configure(setup)
        self.turn_to(setup.view)

    def follow(self, state: State) -> None:
        self._state, shown = state, self.shown
        self._side.display = shown != {View.TABLE}
        self._side.set_class(len(shown) > 2, "shared")
        for view, panel in self.panels.items():
            panel.follow(state, visible=view in shown)
        self.app.post_message(Shown(state, self.view))

    def turn_to(self, view: View) -> None:
        self.view = view
        if view is not View.TABLE:
            self._beside = _PAIR if view in _PAIR else {view}
        self.follow(self._state)
        self._tabs.redraw()
        self.screen.set_focus(self.current)

    def reveal(self, view: View) -> None:
        if view not in self.shown:
            self.turn_to(view)

    def zoom(self) -> None:
        self.zoomed = not self.zoomed
        self.turn_to(self.view)

    def vary(self) -> None:
        for view in self.shown - _PAIR:
            self.panels[view].vary()

    def on_descendant_focus(self, event: events.DescendantFocus) -> None:
        for view, panel in self.panels.items():
            if panel is event.widget is self.screen.focused and view is not self.view:
                self.turn_to(view)

    def _tab_labels(self) -> list[tuple[Line, str]]:
        tabs = []
        for view in View:
            label = f" {shown_key(self.screen, view.value)} {view.value.title()} "
            role = Role.MARK if view is self.view else Role.NOTE
            tabs.append((Line((label, role), " "), f"screen.view('{view.value}')"))
        if self.zoomed or len(self.shown) > 1:
            label = f"  {shown_key(self.screen, 'zoom')} {'unzoom' if self.zoomed else 'zoom'}"
            tabs.append((Line((label, Role.LINK)), "screen.zoom"))
        return tabs
