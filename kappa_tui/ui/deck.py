"""Decides which panels are on screen, and draws the tabs that choose among them.

The deck passes two values on to its panels:

- The `State` is the sequence and the index. The main screen owns it, and calls `update_state`
  whenever it changes.
- The `Setup` holds the display settings, such as the current step. `configure` hands them out, when
  the app starts and when a tour changes the screen. From then on each panel owns its settings and
  changes them as keys are pressed, so `setup` has to collect them again.

The deck has no handler for a resize. `Explorer.on_resize` calls `update_state`, which lays out the
panels for the new size.
"""

from collections.abc import Callable
from dataclasses import replace
from importlib import import_module
from typing import TYPE_CHECKING, cast

from textual import events
from textual.app import ComposeResult
from textual.containers import Horizontal, Vertical
from textual.widget import Widget

from kappa_tui.ui.keys import shown_key, way_to
from kappa_tui.ui.state import PlotName, Setup, State, View
from kappa_tui.ui.widgets.notices import clear_notices, tell
from kappa_tui.ui.widgets.painter import Links
from kappa_tui.ui.widgets.panel import Panel
from kappa_tui.writing.formats.lines import Line, Role

if TYPE_CHECKING:
    from kappa_tui.ui.panels.claims import ClaimsPanel
    from kappa_tui.ui.panels.compare import ComparePanel
    from kappa_tui.ui.panels.plots import PlotsPanel
    from kappa_tui.ui.panels.proof import ProofPanel
    from kappa_tui.ui.panels.steps import StepsPanel
    from kappa_tui.ui.panels.table import TablePanel

_ROOMY = 80
"""The columns from which the tabs stand apart."""
_WIDE = (128, 32)
"""The columns and rows from which panels stand side by side."""
_VERY_WIDE = 196
"""The columns from which there is room for a third column of panels."""
_STACKED = {View.STEPS, View.COMPARE}
"""The two panels that share a column of a wide screen. Any other has a column to itself."""
_COMMON_SETTINGS = ("hide_answers", "plain", "upto", "highlight", "proof")
"""The fields of `Setup` that apply to the whole screen, and so are kept by the deck.

They say whether answers are hidden, whether κ, D and δ are left out, up to which idea the method
has been introduced, which phrases are marked, and which proof covers the panels.
"""


class Deck(Widget):
    """The tabs and the panels.

    A small screen shows only the chosen panel, `view`, which has the focus. A wide screen shows the
    table on the left, and beside it either Steps over Compare or one other panel. A very wide
    screen shows all of those. The plain view has neither Steps nor Compare, and ends if one of them
    is chosen. `on_change` is called after each update of the panels, and `on_plain` after the user
    has entered or left the plain view.
    """

    def __init__(
        self, state: State, on_change: Callable[[], None], on_plain: Callable[[], None]
    ) -> None:
        super().__init__()
        self._after_change = on_change
        self._on_plain = on_plain
        self._state = state
        self.view = View.TABLE
        self.zoomed = False
        self._single = View.FORMULAS
        """The panel that was last chosen, of those that have a column to themselves."""
        self._prefers_single = False
        """Whether that panel stands beside the table, if there is no room for Steps as well."""
        self._initial_setup = Setup()
        """The settings from the last `configure`, with those of the whole screen kept up to date.

        A panel that is made later starts from these. For the current settings, see `setup`.
        """
        self.panels: dict[View, Panel] = {}
        """The panels made so far. Each is imported and made on first use, for a quick start."""
        self._first_frame_is_drawn = False
        """Until this is true, only the table and the chosen panel are made."""
        self.claims: ClaimsPanel | None = None
        """The lines under the table, which are made when there first is a claim."""
        self._proof_panel: ProofPanel | None = None
        self._left = Vertical(id="left")
        self._side = Vertical(id="side")
        self._right = Vertical(id="right")
        self._row = Horizontal(self._left, self._side, self._right, id="panels")
        self._tabs = Links(self._tab_labels, id="tabs")

    def compose(self) -> ComposeResult:
        yield from (self._tabs, self._row)

    def panel(self, view: View) -> Panel:
        """Return the panel for `view`, which is the class `<View>Panel` in `panels/<view>.py`."""
        if view not in self.panels:
            module = import_module(f"kappa_tui.ui.panels.{view.value}")
            panel = getattr(module, f"{view.value.title()}Panel")(self._state)
            self.panels[view] = panel
            panel.display = False
            panel.configure(self._initial_setup)
            parent = self._column_of(view)
            # The table is above the claims, and Steps is above Compare.
            goes_first = view in (View.TABLE, View.STEPS) and bool(parent.children)
            parent.mount(panel, before=0 if goes_first else None)
        return self.panels[view]

    def _column_of(self, view: View) -> Vertical:
        if view is View.TABLE:
            return self._left
        return self._side if view in _STACKED else self._right

    @property
    def table(self) -> "TablePanel":
        """The Table panel."""
        return cast("TablePanel", self.panel(View.TABLE))

    @property
    def steps(self) -> "StepsPanel":
        """The Steps panel."""
        return cast("StepsPanel", self.panel(View.STEPS))

    @property
    def compare(self) -> "ComparePanel":
        """The Compare panel."""
        return cast("ComparePanel", self.panel(View.COMPARE))

    @property
    def plots(self) -> "PlotsPanel":
        """The Plots panel."""
        return cast("PlotsPanel", self.panel(View.PLOTS))

    @property
    def current(self) -> Panel:
        """The panel that keys go to: that of an open proof, or else the chosen one."""
        return self.panel(self.view) if self.proof is None else self._panel_for_proof()

    @property
    def proof(self) -> str | None:
        """The claim whose proof is open, in place of the panels."""
        return self._initial_setup.proof

    def _panel_for_proof(self) -> Panel:
        if self._proof_panel is None:
            from kappa_tui.ui.panels.proof import ProofPanel

            self._proof_panel = ProofPanel(self._state)
            self._row.mount(self._proof_panel)
        return self._proof_panel

    @property
    def plain(self) -> bool:
        """Whether this is the plain view, which leaves out κ, D and δ."""
        return self._initial_setup.plain

    @property
    def shown(self) -> set[View]:
        """The panels that belong on screen, for the chosen view and the terminal's size."""
        if self.proof is not None:
            return set()
        width, height = self.app.size
        if self.zoomed or width < _WIDE[0] or height < _WIDE[1]:
            return {self.view}
        if self.plain:
            return {View.TABLE, self._single}
        if width >= _VERY_WIDE:
            return {View.TABLE, *_STACKED, self._single}
        return {View.TABLE, self._single} if self._prefers_single else {View.TABLE, *_STACKED}

    @property
    def common_settings(self) -> Setup:
        """The settings that apply to the whole screen. All others are left at their defaults."""
        return Setup(**{name: getattr(self._initial_setup, name) for name in _COMMON_SETTINGS})

    @property
    def setup(self) -> Setup:
        """The current display settings, collected from the deck and the visible panels.

        The settings of hidden panels are left at their defaults, so that a command line made from
        the result has only the options that affect this screen.
        """
        if self.proof is not None:
            return self.common_settings
        setup = replace(self.common_settings, view=self.view, zoom=self.zoomed)
        for view in self.shown:
            setup = replace(setup, **self.panel(view).settings())
        return setup

    def configure(self, setup: Setup, state: State) -> None:
        """Replace the state and all display settings, including those that keys have changed."""
        self._state = state
        self._initial_setup = setup
        self.zoomed = setup.zoom
        self._single = View.FORMULAS
        self._prefers_single = False
        for panel in self.all_panels:
            panel.configure(setup)
        self._choose(setup.view)

    def update_state(self, state: State) -> None:
        """Give `state` to the panels, and show those that belong on screen at its present size."""
        self._state = state
        shown = self.shown
        occupied = [self._column_of(view) for view in shown]
        for column in (self._left, self._side, self._right):
            column.display = column in occupied
        self._side.set_class(shown >= _STACKED, "shared")
        if not self._first_frame_is_drawn:
            shown &= {View.TABLE, self.view}
        for view in View:
            if view in shown or view in self.panels:
                self.panel(view).update_state(state, visible=view in shown)
        self._update_claims(visible=bool(state.claims) and View.TABLE in shown)
        if self.proof is not None or self._proof_panel is not None:
            self._panel_for_proof().configure(self._initial_setup)
            self._panel_for_proof().update_state(state, visible=self.proof is not None)
        self._after_change()

    def _update_claims(self, *, visible: bool) -> None:
        if self.claims is None and visible:
            from kappa_tui.ui.panels.claims import ClaimsPanel

            self.claims = ClaimsPanel(self._state)
            self.claims.configure(self._initial_setup)
            self._left.mount(self.claims)
        if self.claims is not None:
            self.claims.update_state(self._state, visible=visible)

    @property
    def all_panels(self) -> list[Panel]:
        """The panels made so far, with those of the claims and of a proof."""
        others = (self.claims, self._proof_panel)
        return [*self.panels.values(), *(panel for panel in others if panel is not None)]

    def add_deferred_panels(self) -> None:
        """Make the visible panels that were put off so that the first frame would come sooner."""
        self._first_frame_is_drawn = True
        self.update_state(self._state)

    def switch_to(self, view: View) -> None:
        """Choose the panel `view`, and give it the focus. That closes any proof."""
        self._initial_setup = replace(self._initial_setup, proof=None)
        self._choose(view)

    def open_proof(self, claim: str) -> None:
        """Show the proof of `claim` in place of the panels, until one of them is chosen."""
        self._initial_setup = replace(self._initial_setup, proof=claim)
        self._choose(self.view)

    def _choose(self, view: View) -> None:
        if self.plain and not view.is_plain:
            self.set_plain(False)
        self.view = view
        if view is not View.TABLE:
            self._prefers_single = view not in _STACKED
            self._single = view if self._prefers_single else self._single
        self.update_state(self._state)
        self._tabs.redraw()
        self.screen.set_focus(self.current)

    def ensure_shown(self, view: View) -> None:
        """Switch to the panel `view` if it is hidden. Otherwise leave the focus where it is."""
        if view not in self.shown:
            self.switch_to(view)

    def toggle_zoom(self) -> None:
        """Let the chosen panel fill the screen, or show the others again."""
        self.zoomed = not self.zoomed
        self.switch_to(self.view)

    def conceal_answers(self, concealed: bool) -> None:
        """Hide or show the answers in every panel, including those that are made later."""
        self._initial_setup = replace(self._initial_setup, hide_answers=concealed)
        for panel in self.all_panels:
            panel.conceal_answers(concealed)

    def set_plain(self, plain: bool) -> None:
        """Enter or leave the plain view, with a notice that says how to get back."""
        self._initial_setup = replace(self._initial_setup, plain=plain)
        for panel in self.all_panels:
            panel.set_plain(plain)
        self._choose(self.view if self.view.is_plain else View.TABLE)
        self._on_plain()
        way = way_to(self.screen, "plain")
        clear_notices(self.app)
        if plain:
            tell(self.app, f"Plain view: only the sequence. {way} brings back the full view")
        else:
            tell(self.app, f"Full view, with the κ method. {way} brings back the plain view")

    def show_plot(self, plot: PlotName) -> None:
        """Show the Plots panel with `plot`. That ends the plain view, if it has no such plot."""
        if self.plain and not plot.is_plain:
            self.set_plain(False)
        self.ensure_shown(View.PLOTS)
        self.plots.choose(plot)

    def next_variant(self) -> None:
        """Have each visible panel that has several variants, such as plots, show its next one."""
        for view in self.shown:
            self.panel(view).next_variant()

    def on_descendant_focus(self, event: events.DescendantFocus) -> None:
        """Make a panel the chosen one when it gets the focus, as by a click."""
        for view, panel in list(self.panels.items()):
            if panel is event.widget is self.screen.focused and view is not self.view:
                self.switch_to(view)

    def _tab_labels(self) -> list[tuple[Line, str]]:
        """Return the label of each tab, with the action that a click on it runs."""
        tabs = []
        gap = " " if self.app.size.width >= _ROOMY else ""
        left_out = [view for view in View if self.plain and not view.is_plain]
        for view in View:
            if view in left_out:
                if view is left_out[0]:  # One note explains the gap in the tabs' numbers.
                    keys = ", ".join(shown_key(self.screen, each.value) for each in left_out)
                    tabs.append(
                        (Line((f"{gap}({keys} in full view){gap * 2}", Role.NOTE)), "screen.plain")
                    )
                continue
            label = f" {shown_key(self.screen, view.value)} {view.value.title()} "
            role = Role.MARK if view is self.view and self.proof is None else Role.NOTE
            tabs.append((Line((label, role), gap), f"screen.view('{view.value}')"))
        if (self.zoomed and self.proof is None) or len(self.shown) > 1:
            label = f"  {shown_key(self.screen, 'zoom')} {'unzoom' if self.zoomed else 'zoom'}"
            tabs.append((Line((label, Role.LINK)), "screen.zoom"))
        return tabs
