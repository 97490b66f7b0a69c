"""The main screen's actions that only choose or steer a panel, and leave the state as it is."""

from textual.screen import Screen

from kappa_tui.engine.basics.limits import MAX_INDEX
from kappa_tui.ui.deck import Deck
from kappa_tui.ui.state import PlotName, View


class DeckActions(Screen[None]):
    """The base of `Explorer`. Its methods are run by the bindings in `keys`, and act on `deck`."""

    deck: Deck

    def action_view(self, name: str) -> None:
        """Switch to the panel `name`."""
        self.deck.switch_to(View(name))

    def action_reveal(self, name: str) -> None:
        """Switch to the panel `name`, unless it is on screen already."""
        self.deck.ensure_shown(View(name))

    def action_proof(self, claim: str) -> None:
        """Show the proof of `claim` in place of the panels."""
        self.deck.open_proof(claim)

    def action_zoom(self) -> None:
        """Let the current panel fill the screen, or show the others again."""
        self.deck.toggle_zoom()

    def action_plain(self) -> None:
        """Leave out κ, D and δ everywhere, or show them again."""
        self.deck.set_plain(not self.deck.plain)

    def action_step(self, change: int) -> None:
        """Move by `change` steps of the squaring. If that panel is hidden, a step shows it."""
        was_shown = View.STEPS in self.deck.shown
        self.deck.ensure_shown(View.STEPS)
        if was_shown or abs(change) > 1:
            self.deck.steps.step(change)

    def action_end_step(self, direction: int) -> None:
        """Go to the end (1) or the start (−1) of the panel's text, or else of the steps."""
        if reader := self.deck.current.reader:
            reader.move(direction * MAX_INDEX)
        else:
            self.action_step(direction * MAX_INDEX)

    def action_play(self) -> None:
        """Play or pause the steps of the squaring."""
        self.deck.ensure_shown(View.STEPS)
        self.deck.steps.toggle_play()

    def action_powering_order(self) -> None:
        """Switch between the two orders of the squaring."""
        self.deck.ensure_shown(View.STEPS)
        self.deck.steps.switch_order()

    def action_more_methods(self) -> None:
        """Add the extra methods to the comparison, or drop them."""
        self.deck.ensure_shown(View.COMPARE)
        self.deck.compare.toggle_extra_methods()

    def action_next_variant(self) -> None:
        """Switch to the next view of the roots, or to the next plot."""
        self.deck.next_variant()

    def action_plot(self, name: str) -> None:
        """Show the plot `name`."""
        self.deck.show_plot(PlotName(name))
