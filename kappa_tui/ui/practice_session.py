"""Leads a student through the steps of the squaring, one typed answer at a time."""

from collections.abc import Callable

from kappa_tui.ui.deck import Deck
from kappa_tui.ui.panels.practice import Practice
from kappa_tui.ui.state import View
from kappa_tui.ui.tour.caption import Tour


class PracticeSession:
    """Chooses the step to ask for, and keeps the answers hidden while practice lasts.

    Practice lasts while `field` has the focus. Meanwhile the tour's caption stays only if it sets
    the task, as any other may have the answer. `conceal` hides or shows the answers on the whole
    screen.
    """

    def __init__(self, deck: Deck, tour: Tour, conceal: Callable[[bool], None]) -> None:
        self._deck = deck
        self._tour = tour
        self._conceal = conceal
        self._line = Practice()
        self.field = self._line.field
        self.is_finished = False
        """Whether the last step is done, and only its verdict is still on screen."""
        self._concealed_before = False
        """Whether the answers were hidden before practice began to hide them."""

    async def start(self) -> None:
        """Ask for the current step if its answer was not on screen, and else for the next."""
        deck = self._deck
        was_shown = View.STEPS in deck.shown
        deck.ensure_shown(View.STEPS)
        steps = deck.steps
        self._concealed_before = deck.setup.hide_answers
        is_hidden_step = (self._concealed_before or not was_shown) and steps.index >= 0
        asked = steps.index if is_hidden_step else steps.index + 1
        if asked > steps.last:
            asked = 0
        steps.step(asked - steps.index)
        self._conceal(True)
        if not self._line.is_attached:
            await deck.screen.mount(self._line, after=deck)
        self.is_finished = False
        self._line.start(steps.plan, is_term=steps.index == steps.last)
        beat = self._tour.beat
        self._tour.make_room(keep_brief=beat is not None and beat.setup.hide_answers)
        deck.screen.set_focus(self.field)

    def check_answer(self) -> None:
        """Judge the typed answer, and go on if the step is done. After the last, end practice."""
        deck, steps = self._deck, self._deck.steps
        if self.is_finished:
            deck.screen.set_focus(deck.current)
            return
        if (current := steps.current) is None or not self._line.judge_answer(*current):
            return
        if steps.index < steps.last:
            steps.step(1)
            self._line.ask_next(current[0], is_term=steps.index == steps.last)
        else:
            self.is_finished, self._concealed_before = True, False
            self._line.finish()
            self._tour.make_room(keep_brief=False)  # The term's working is long.
            self._conceal(False)

    def end_if_unfocused(self) -> None:
        """End practice if its field has lost the focus, and restore what it had hidden."""
        is_running = self._line.is_attached and self._line.display
        if is_running and self._deck.screen.focused is not self.field:
            self._line.display = False
            self._tour.restore()
            self._conceal(self._concealed_before)
            self._deck.steps.redraw()
