"""Which panels are on screen, and the tabs that choose among them."""

from collections.abc import Callable
from dataclasses import replace
from importlib import import_module
from typing import TYPE_CHECKING, cast

from textual import events
from textual.app import ComposeResult
from textual.containers import Horizontal, Vertical
from textual.widget import Widget

from kappa_tui.ui.keys import shown_key
from kappa_tui.ui.state import Setup, State, View
from kappa_tui.ui.widgets.painter import Links
from kappa_tui.ui.widgets.panel import Panel
from kappa_tui.writing.formats.lines import Line, Role

if TYPE_CHECKING:
    from kappa_tui.ui.panels.compare import ComparePanel
    from kappa_tui.ui.panels.plots import PlotsPanel
    from kappa_tui.ui.panels.steps import StepsPanel
    from kappa_tui.ui.panels.table import TablePanel

_WIDE = (128, 32)
"""The columns and rows from which panels stand side by side."""
_PAIR = {View.STEPS, View.COMPARE}
_SHARED = ("hide_answers", "upto", "highlight")
"""The fields of Setup that belong to no one panel."""


class Deck(Widget):
    def __init__(self, state: State, on_change: Callable[[], None]) -> None:
        super().__init__()
        self._after_change = on_change
        self._state, self.view, self.zoomed = state, View.TABLE, False
        self._beside = _PAIR
        """The panels that stand beside the table on a wide screen."""
        self._setup = Setup()
        self.panels: dict[View, Panel] = {}
        """The panels that have been on screen. The others cost nothing yet, not even an import."""
        self._is_painted = False
        """Until it is, only the table and the chosen panel are made, so that they come sooner."""
        self._side = Vertical(id="side")
        self._row = Horizontal(self._side, id="panels")
        self._tabs = Links(self._tab_labels, id="tabs")

    def compose(self) -> ComposeResult:
        yield from (self._tabs, self._row)

    def panel(self, view: View) -> Panel:
        """Return the panel for `view`, which is the class `<View>Panel` in `panels/<view>.py`."""
        if view not in self.panels:
            module = import_module(f"kappa_tui.ui.panels.{view.value}")
            self.panels[view] = panel = getattr(module, f"{view.value.title()}Panel")(self._state)
            panel.display = False
            panel.configure(self._setup)
            parent = self._row if view is View.TABLE else self._side
            parent.mount(
                panel, before=0 if view in (View.TABLE, View.STEPS) and parent.children else None
            )
        return self.panels[view]

    @property
    def table(self) -> "TablePanel":
        return cast("TablePanel", self.panel(View.TABLE))

    @property
    def steps(self) -> "StepsPanel":
        return cast("StepsPanel", self.panel(View.STEPS))

    @property
    def compare(self) -> "ComparePanel":
        return cast("ComparePanel", self.panel(View.COMPARE))

    @property
    def plots(self) -> "PlotsPanel":
        return cast("PlotsPanel", self.panel(View.PLOTS))

    @property
    def current(self) -> Panel:
        return self.panel(self.view)

    @property
    def shown(self) -> set[View]:
        width, height = self.app.size
        if self.zoomed or width < _WIDE[0] or height < _WIDE[1]:
            return {self.view}
        return {View.TABLE, *self._beside}

    @property
    def setup(self) -> Setup:
        setup = Setup(self.view, zoom=self.zoomed)
        setup = replace(setup, **{name: getattr(self._setup, name) for name in _SHARED})
        for view in self.shown:
            setup = replace(setup, **self.panel(view).settings())
        return setup

    def configure(self, setup: Setup, state: State) -> None:
        self._state, self._setup, self.zoomed, self._beside = state, setup, setup.zoom, _PAIR
        for panel in self.panels.values():
            panel.configure(setup)
        self.turn_to(setup.view)

    def follow(self, state: State) -> None:
        self._state, shown = state, self.shown
        self._side.display = shown != {View.TABLE}
        self._side.set_class(len(shown) > 2, "shared")
        shown = shown if self._is_painted else shown & {View.TABLE, self.view}
        for view in (view for view in View if view in shown or view in self.panels):
            self.panel(view).follow(state, visible=view in shown)
        self._after_change()

    def fill(self) -> None:
        self._is_painted = True
        self.follow(self._state)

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

    def conceal(self, concealed: bool) -> None:
        self._setup = replace(self._setup, hide_answers=concealed)
        for panel in self.panels.values():
            panel.conceal(concealed)

    def vary(self) -> None:
        for view in self.shown - _PAIR:
            self.panel(view).vary()

    def on_descendant_focus(self, event: events.DescendantFocus) -> None:
        for view, panel in list(self.panels.items()):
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
