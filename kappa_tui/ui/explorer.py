"""The main screen. It holds the one state, and turns keys into changes of it."""

from collections.abc import Callable
from dataclasses import replace
from typing import TYPE_CHECKING

from textual import events
from textual.app import ComposeResult
from textual.reactive import Reactive
from textual.widget import Widget

from kappa_tui.engine.basics.limits import MAX_INDEX
from kappa_tui.ui.deck import Deck
from kappa_tui.ui.deck_actions import DeckActions
from kappa_tui.ui.editing import Editor, EditResult, resized_start_note
from kappa_tui.ui.history import History
from kappa_tui.ui.keys import BINDINGS, Keys, footer_hints
from kappa_tui.ui.messages import Ask, ChoosePapersRule, Display, MoveCursor
from kappa_tui.ui.panels.marquee import MarqueePanel
from kappa_tui.ui.panels.period import PeriodPanel
from kappa_tui.ui.panels.sequence import SequencePanel
from kappa_tui.ui.resuming import Autosaver
from kappa_tui.ui.state import Setup, State, View
from kappa_tui.ui.tour.caption import Tour
from kappa_tui.ui.tour.player import LoadedTour, TourPlayer
from kappa_tui.ui.widgets.digits_bar import DigitsBar
from kappa_tui.ui.widgets.field import Field
from kappa_tui.ui.widgets.key_bar import KeyBar
from kappa_tui.ui.widgets.notices import Banner, clear_notices, tell
from kappa_tui.ui.widgets.painter import Caption, Painter
from kappa_tui.ui.widgets.panel import Panel
from kappa_tui.ui.widgets.runner import Runner
from kappa_tui.writing.formats.lines import Line, Role, paragraph

if TYPE_CHECKING:
    from kappa_tui.ui.asking.recall import EarlierLines
    from kappa_tui.ui.practice_session import PracticeSession

_SMALLEST = (70, 20)
"""The fewest columns and rows in which the app can be used."""


class Explorer(DeckActions):
    """The main screen: the sequence's fields above, the panels below, and the bar of keys.

    Every change of `state` (the sequence and the index) goes through this class, which passes the
    new state to each part of the screen. The `action_` methods, here and in the base class, are
    what the bindings in `keys` run. `player` plays a tour: a slide show whose slides, called beats,
    are screens of the app.
    """

    BINDINGS = BINDINGS
    AUTO_FOCUS = ""
    # The widgets that lose and gain the focus repaint themselves. By default, Textual would send
    # the whole screen again.
    focused: Reactive[Widget | None] = Reactive(None, repaint=False)

    def __init__(
        self, state: State, setup: Setup, tour: LoadedTour, max_digits: int, keys: Keys
    ) -> None:
        super().__init__()
        self.state = state
        self.max_digits = max_digits
        self.keys = keys
        self._initial = (setup, tour)
        self.presenting = setup.present
        self.banner = Banner(has_tagline=not tour.beats)
        self.sequence = SequencePanel(state)
        self.deck = Deck(state, self._after_change, self._follow_deck)
        self.period = PeriodPanel(state)
        self.marquee = MarqueePanel(state)
        self.tour = Tour()
        self.player = TourPlayer(self)
        self.digits = DigitsBar(max_digits)
        self.copier = Runner(self)
        """Computes the term for the clipboard."""
        self.asker = Runner(self, grace=1.0)
        """Answers the ask line. It outlasts the dialog, so that its worker is loaded only once."""
        self.earlier_lines: EarlierLines | None = None
        self.autosaver: Autosaver | None = None
        self.history = History()
        self.highlight: tuple[str, ...] = ()
        """The phrases that every `Painter` on this screen marks."""
        self._practice: PracticeSession | None = None
        self._key_bar = KeyBar()
        self._too_small = Caption(self._too_small_lines, id="too-small")

    def compose(self) -> ComposeResult:
        yield from (self.banner, self.sequence, self.period, self.marquee, self.deck, self.tour)
        yield from (self.digits, self._key_bar, self._too_small)

    def on_mount(self) -> None:
        setup, tour = self._initial
        self.watch(self, "focused", self._on_focus_change)
        self.show_screen(self.state, setup)
        self.player.begin(tour)

    def on_unmount(self) -> None:
        self.copier.close()
        self.asker.close()

    def on_resize(self) -> None:
        """Lay out the panels for the new size, or cover them if the terminal is too small."""
        width, height = self.app.size
        self._too_small.display = width < _SMALLEST[0] or height < _SMALLEST[1]
        self.deck.update_state(self.state)

    def _too_small_lines(self, width: int) -> list[Line]:
        sizes = ("{} by {}".format(*size) for size in (self.app.size, _SMALLEST))
        text = "This terminal is too small: {}. The app needs {}. Enlarge it, or press ctrl+c."
        return paragraph(text.format(*sizes), width, Role.HEADING)

    def update_key_bar(self) -> None:
        """Show the keys that now apply."""
        if self._practice is not None and self.focused is self._practice.field:
            mode = "practised" if self._practice.is_finished else "practice"
        elif isinstance(self.focused, Field):
            mode = "edit"
        else:
            mode = self.player.mode
        self._key_bar.offer(footer_hints(self, mode, plain=self.deck.plain))

    @property
    def setup(self) -> Setup:
        """The current display settings."""
        return replace(self.deck.setup, present=self.presenting)

    def show_screen(self, state: State, setup: Setup) -> None:
        """Replace the whole screen: both the state and the display settings."""
        self.state = state
        self.deck.configure(setup, state)
        self.marquee.configure(setup)
        self.period.configure(setup)
        self._follow_deck()
        if setup.highlight != self.highlight:
            self.highlight = setup.highlight
            self.refresh()
            for painter in self.query(Painter):
                painter.refresh()
        self._update_parts()

    def _follow_deck(self) -> None:
        """Have the equations and the footer leave out what the deck's panels do."""
        self.sequence.limit_equations(self.deck.common_settings)
        self.update_key_bar()

    def _update_parts(self) -> None:
        """Bring every part of the screen up to date with the state."""
        self.banner.keep_only(self.state.subject)
        self.sequence.update_state(self.state)
        self.digits.update_state(self.state)
        self.period.update_state(self.state, visible=self.state.modulus is not None)
        self.deck.update_state(self.state)

    def _after_change(self) -> None:
        """Update the autosaver and the large digits, after a change of the state or the view."""
        if self.autosaver is not None:
            state, setup = self.tour.saved_screen or (
                self.sequence.accepted_state,
                Setup(self.deck.view, plain=self.deck.plain),
            )
            self.autosaver.note(state, setup)
        # A screen with few rows has no room for both a chart and the large digits.
        crowded = (
            self.deck.view in (View.ROOTS, View.PLOTS, View.FAMILY) and self.app.size.height < 30
        )
        self.marquee.update_state(self.state, visible=self.presenting and not crowded)
        self.banner.show_tagline(not self.presenting and not self.tour.active)

    def set_state(self, state: State) -> None:
        """Show `state`, without recording the change for undo."""
        if state != self.state:
            self.state = state
            self._update_parts()

    def commit(self, state: State) -> None:
        """Make a change that undo can take back."""
        self.history.record(self.state, state)
        self.set_state(state)

    def on_display(self, message: Display) -> None:
        """Show the state from an edit, and record it for undo if the edit is complete."""
        if message.before is not None:
            self.history.record(message.before, message.state)
        self.set_state(message.state)
        self._after_change()  # An edit that ends must be saved, even if its state was showing.

    def on_move_cursor(self, message: MoveCursor) -> None:
        """Go to the index that a panel asks for."""
        self.set_state(replace(self.state, n=message.n))

    def on_choose_papers_rule(self, message: ChoosePapersRule) -> None:
        """Change to the paper's rule, with the N that a panel asks for."""
        order = message.new_order(self.state.sequence.order)
        self._commit_order(lambda editor: editor.with_papers_rule(order))

    def _commit_order(self, change: Callable[[Editor], EditResult]) -> None:
        """Change N, and say what that did to the initial values."""
        before = self.state
        self.commit(self.sequence.attempt("order", change))
        # Before an audience the top line is gone, and a notice would move the whole screen.
        if self.banner.display and (note := resized_start_note(before, self.state)):
            tell(self.app, note, subject=self.state.subject)

    def on_paste(self, event: events.Paste) -> None:
        """Guess the rule if the pasted text is a list of terms, and else read it as a rule."""
        from kappa_tui.reading.pastes import holds_terms

        if isinstance(self.focused, Field) or not event.text.strip():
            return
        if holds_terms(event.text):
            self.post_message(Ask("terms", event.text))
        else:
            self.sequence.enter("rule", event.text)

    def action_undo(self, back: bool) -> None:
        """Undo the last change or, if `back` is false, redo it."""
        self.sequence.cancel()
        if (state := self.history.travel(self.state, back=back)) is None:
            tell(self.app, f"there is nothing to {'undo' if back else 'redo'}")
        else:
            self.set_state(state)

    def check_action(self, action: str, parameters: tuple[object, ...]) -> bool:
        """Enable only enter and escape in a field, and the tour's keys only during a tour."""
        if isinstance(self.focused, Field):
            return action in ("accept", "cancel")
        if action in ("beat", "step_or_beat"):
            return self.tour.active
        if action == "open_row":
            return self.deck.current is self.deck.table and self.deck.table.offers_digits
        return action != "accept"

    def action_present(self) -> None:
        """Show or hide the term in large digits."""
        self.presenting = not self.presenting
        self._update_parts()

    def action_hide_answers(self) -> None:
        """Hide the answers in every panel, or show them again."""
        self.conceal_answers(not self.setup.hide_answers)

    def conceal_answers(self, concealed: bool) -> None:
        """Hide or show the answers on the whole screen."""
        for part in (self.deck, self.marquee, self.period):
            part.conceal_answers(concealed)
        self._follow_deck()

    async def action_practise(self) -> None:
        """Start practice, in which the user types the result of each step of the squaring."""
        from kappa_tui.ui.practice_session import PracticeSession

        if self._practice is None:
            self._practice = PracticeSession(self.deck, self.tour, self.conceal_answers)
        await self._practice.start()

    def _on_focus_change(self) -> None:
        """End practice once its field loses the focus, and show the keys that now apply."""
        if self._practice is not None:
            self._practice.end_if_unfocused()
        self.update_key_bar()

    async def action_beat(self, change: int) -> None:
        """Go on (1) or back (−1) in the tour."""
        await self.player.move(change)

    async def action_step_or_beat(self, change: int) -> None:
        """Like `action_beat`, but through the steps of the squaring first, if they are shown."""
        if not self.player.step(change):
            await self.player.move(change)

    def action_tour(self) -> None:
        """Start the tour, or leave it and return to the user's own screen."""
        self.player.toggle()

    def action_chapter(self, name: str) -> None:
        """Play the built-in chapter `name`."""
        self.player.play_chapter(name)

    def action_move(self, rows: int) -> None:
        """Add `rows` to the index n, within its limits."""
        n = min(max(self.state.n + rows, -MAX_INDEX), MAX_INDEX)
        self.set_state(replace(self.state, n=n))

    def action_line(self, rows: int) -> None:
        """Scroll the current panel's text by `rows` or, if it has none, move the index."""
        if reader := self.deck.current.reader:
            reader.move(rows)
        else:
            self.action_move(rows)

    def action_page(self, direction: int) -> None:
        """Like `action_line`, by a page: down for 1 and up for −1."""
        reader = self.deck.current.reader
        height = reader.size.height if reader else len(self.deck.table.on_screen) or 12
        self.action_line(direction * max(height - 1, 1))

    def action_edit(self, name: str) -> None:
        """Put the cursor in the sequence's field `name`."""
        self.sequence.edit(name)

    async def action_accept(self) -> None:
        """Handle enter in a field. Text that cannot be read stays there, with its error."""
        if isinstance(field := self.focused, Field):
            await field.wait_for_typing()
            if self._practice and field is self._practice.field:
                self._practice.check_answer()
                return
            self.sequence.accept(str(field.id))
            self.set_focus(self.deck.current)
            await field.wait_for_typing()

    async def action_cancel(self) -> None:
        """Handle escape: abandon an edit if there is one, and otherwise stop the work."""
        if isinstance(field := self.focused, Field):
            await field.wait_for_typing()
            self.set_focus(self.deck.current)
        elif not self.sequence.has_unfinished_edit:
            self._stop_work()
        self.sequence.cancel()
        await self.sequence.fields["rule"].wait_for_typing()

    def _stop_work(self) -> None:
        """Cancel every computation. If none is running, close a proof or else undo the zoom."""
        panels = list(self.query(Panel))
        is_idle = not self.digits.state and not any(panel.busy for panel in panels)
        if is_idle and self.deck.proof is not None:
            self.deck.switch_to(self.deck.view)
        elif is_idle and self.deck.zoomed:
            self.deck.toggle_zoom()
        self.digits.cancel()
        self.copier.cancel()
        clear_notices(self.app)
        for panel in panels:
            panel.cancel()

    def action_change_order(self, change: int) -> None:
        """Add `change` to the order N of the rule."""
        order = self.state.sequence.order + change
        self._commit_order(lambda editor: editor.with_order(order))

    def action_nudge(self, steps: int, slot: int | None = None) -> None:
        """Nudge the chosen letter of the rule, or that in a `slot` of their row."""
        self.commit(self.sequence.nudged(steps, slot))

    def action_next_letter(self, on_next_page: bool = False) -> None:
        """Choose the next letter of the rule, for the keys to act on."""
        self.sequence.choose_next_letter(on_next_page)

    def action_product(self) -> None:
        """Switch the rule between adding and multiplying its terms."""
        self.commit(self.sequence.attempt("rule", Editor.with_other_operation))

    def action_digits(self) -> None:
        """Start to compute every digit of the current term."""
        self.digits.start(self.state)

    def action_open_row(self) -> None:
        """Handle enter on a row of the table whose term is shortened."""
        self.action_digits()
