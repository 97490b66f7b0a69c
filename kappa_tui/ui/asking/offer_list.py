"""The list of offers under the ask line."""

from collections.abc import Callable, Sequence

from textual import events

from kappa_tui.ui.asking.offers import Offer
from kappa_tui.ui.widgets.painter import Painter
from kappa_tui.writing.formats.lines import Line, Role

_KEY_WIDTH = len(" enter ")


class OfferList(Painter):
    """Shows a row for each offer, and marks the one that enter takes.

    `on_pick` gets the place of a row that is clicked, and `on_turn` the turns of the mouse wheel.
    """

    def __init__(self, on_pick: Callable[[int], None], on_turn: Callable[[int], None]) -> None:
        super().__init__()
        self._on_pick = on_pick
        self._on_turn = on_turn
        self._offers: Sequence[Offer] = ()
        self._chosen = 0
        self._first = 0
        """The place of the top row on screen."""

    def show(self, offers: Sequence[Offer], chosen: int, most_rows: int) -> None:
        """Show up to `most_rows` of the offers, among them the one at the place `chosen`."""
        self._offers = offers
        self._chosen = chosen
        rows = min(len(offers), most_rows)
        self._first = min(max(self._first, chosen - rows + 1), chosen, len(offers) - rows)
        self.current_line = chosen - self._first
        self.styles.height = rows
        self.redraw()

    def lines(self, width: int, height: int) -> Sequence[Line]:
        action_width = max((len(Line(offer.action)) for offer in self._offers), default=0)
        shown = range(self._first, min(self._first + height, len(self._offers)))
        rows = [self._row(place, action_width).shortened(width - 2) for place in shown]
        if shown and shown[0] > 0:
            rows[0] = Line(rows[0].left(width - 1), ("↑", Role.NOTE))
        if shown and shown[-1] < len(self._offers) - 1:
            rows[-1] = Line(rows[-1].left(width - 1), ("↓", Role.NOTE))
        return [row.left(width) for row in rows]

    def _row(self, place: int, action_width: int) -> Line:
        offer = self._offers[place]
        key = Line((offer.shortcut, Role.LINK))
        if place == self._chosen:
            key = Line((" enter ", Role.MARK)) if offer.can_be_taken else Line(("▶", Role.NOTE))
        role = Role.HEADING if offer.can_be_taken else Role.NOTE
        action = Line((offer.action, role)).left(action_width + 2) if offer.action else Line()
        return Line(key.left(_KEY_WIDTH), " ", action, offer.answer)

    def on_click(self, event: events.Click) -> None:
        if (place := self._first + event.y) < len(self._offers):
            self._on_pick(place)

    def on_mouse_scroll_down(self) -> None:
        self._on_turn(1)

    def on_mouse_scroll_up(self) -> None:
        self._on_turn(-1)
