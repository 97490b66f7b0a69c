"""The ask line itself: a field, the offers for its text, and the details of the chosen offer."""

import asyncio
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from typing import ClassVar

from textual.app import ComposeResult
from textual.binding import Binding, BindingType

from kappa_tui.engine.basics.errors import KappaError
from kappa_tui.engine.sequences.presets import PRESETS, Preset
from kappa_tui.jobs.events import End, Handlers, Job, Progress
from kappa_tui.jobs.tasks.loading import call_by_name, load_module
from kappa_tui.storage import saved_presets
from kappa_tui.ui.asking import words
from kappa_tui.ui.asking.completion import Completer
from kappa_tui.ui.asking.offer_list import OfferList
from kappa_tui.ui.asking.offers import Intent, Offer, Question
from kappa_tui.ui.asking.recall import EarlierLines
from kappa_tui.ui.commands import Command
from kappa_tui.ui.state import State, opened
from kappa_tui.ui.widgets.dialog import Dialog, frame
from kappa_tui.ui.widgets.field import Field
from kappa_tui.ui.widgets.notices import tell
from kappa_tui.ui.widgets.reader import Reader
from kappa_tui.ui.widgets.runner import Runner
from kappa_tui.writing.formats.charset import in_output_charset, is_ascii_only
from kappa_tui.writing.formats.lines import Line, Role, bar, paragraph
from kappa_tui.writing.formats.notes import sentence
from kappa_tui.writing.presets import name_of
from kappa_tui.writing.rules import rule_line

_MEANINGS = "kappa_tui.ui.asking.meanings"
_TITLES = {
    Intent.ANYTHING: ("Ask", "a name, terms, a rule, an expression, a claim or a number"),
    Intent.COLUMN: ("Add a column", "an expression in a and n"),
    Intent.CLAIM: ("Prove a claim", "an equation in a, n and N"),
    Intent.VALUE: ("Find a value", "a value, or > and a value"),
    Intent.TERMS: ("Find the rule", "terms, or the name of a file of them"),
    Intent.PRESET: ("Presets", "a name or an A-number"),
}
"""The title and the placeholder for each intent."""
_HINT = "↑ ↓ choose or recall, tab completes, enter takes it, escape closes"
_INVITATIONS = {
    Intent.ANYTHING: "Type something like these, or a word such as growth, roots or export. "
    "The answer appears as you type, with what enter will do.",
    Intent.COLUMN: "Use a, kappa, D, the index n and the order N.",
    Intent.CLAIM: "A claim that you keep stays under the table, and is judged again whenever the "
    "sequence changes. N stands for the order of the rule.",
    Intent.TERMS: "Type or paste terms, or name a b-file, a CSV or JSON file, or a workbook.",
}
"""What stands under the examples while the line is empty."""
_PLAIN_INVITATIONS = _INVITATIONS | {Intent.COLUMN: "Use a, the index n and the order N."}
_NO_SUCH_WORDS = (
    "Nothing goes by these words. Try another word, a sequence's name, some terms, "
    "or a formula such as a(n+1)/a(n). Empty the line to see examples."
)
_WIDEST, _TALLEST = 100, 26
_HOLD_SECONDS = 2
_FLICKER_SECONDS = 0.15
"""How long old offers stay while new ones are worked out. Most are ready sooner."""


class AskDialog(Dialog[Offer]):
    """Answers its text after every change. Its result is the offer that was taken.

    An enter that is pressed before the answer has arrived takes effect on its arrival, unless the
    text has changed by then. `runner` belongs to the caller, so that its worker stays loaded.
    """

    AUTO_FOCUS = "Field"
    BINDINGS: ClassVar[list[BindingType]] = [
        Binding("up", "move(-1)", priority=True),
        Binding("down", "move(1)", priority=True),
        Binding("pageup", "page(-1)", priority=True),
        Binding("pagedown", "page(1)", priority=True),
        Binding("tab", "complete", priority=True),
        Binding("ctrl+d", "shortcut('ctrl+d')", priority=True),
        Binding("ctrl+o", "shortcut('ctrl+o')", priority=True),
    ]

    def __init__(
        self,
        state: State,
        intent: Intent,
        text: str,
        *,
        commands: Sequence[Command],
        earlier: EarlierLines,
        runner: Runner,
        plain: bool = False,
    ) -> None:
        super().__init__()
        self._state = state
        self._plain = plain
        self._intent = intent
        self._initial_text = text
        self._commands = commands
        self._earlier = earlier
        self.runner = runner
        self._presets: list[Preset] = list(PRESETS)
        self.field = Field("question", in_output_charset(_TITLES[intent][1]))
        self._list = OfferList(self._pick, self._choose_nearby)
        self.sheet = Reader(self._details)
        self.offers: list[Offer] = []
        """The offers for the present text. Until they arrive, the list shows the earlier ones."""
        self._chosen = 0
        self._status: list[Line] = []
        """What stands in place of the details while there are no offers."""
        self._early_key: str | None = None
        """A key that was pressed before the offer that it takes had arrived."""
        self._awaited = 0
        """The place that was chosen before its offer had arrived, or else 0."""
        own = {Intent.COLUMN: state.columns, Intent.CLAIM: state.claims}.get(intent, ())
        self._recallable = [*(line for line in earlier.lines if line not in own), *own]
        self._recalled = len(self._recallable)
        """The place of the recalled line. One past the end stands for the line being typed."""
        self._named: tuple[Preset, str] | None = None
        """The preset that the text asks about in place of the present sequence, and the rest."""
        self._answered = asyncio.Event()
        """Is set unless a key is waiting for its offer."""
        self._draft = ""
        """What had been typed when the first line was recalled."""
        self._replaces: str | None = None
        """The user's column or claim that was put into the line to be edited."""

    def compose(self) -> ComposeResult:
        title = _TITLES[self._intent][0]
        if self._intent not in (Intent.TERMS, Intent.PRESET):  # The frame may cover the sequence.
            sequence = self._state.sequence
            title += f": {name_of(sequence, ()) or rule_line(sequence, 50)}"
        yield frame(title, _HINT, self.field, self._list, self.sheet)

    def on_mount(self) -> None:
        try:
            self._presets += saved_presets.load()
        except KappaError as error:
            if self._intent in (Intent.ANYTHING, Intent.PRESET):
                tell(self.app, error, "warning")
        self._completer = Completer(self._presets, self._earlier.lines, self._plain)
        self.field.suggester = self._completer
        self._asked_width = self._width
        if self._initial_text:
            self._put(self._initial_text, is_edit=True)
        else:
            self._ask()
            self.runner.start(Job(load_module, (_MEANINGS,)), Handlers())

    def on_resize(self) -> None:
        """Lay the offers out again. The choice stays, and so does a key that waits for it."""
        if self._width != self._asked_width:
            place, key = self._awaited or self._chosen, self._early_key
            self._ask()
            if self.offers:
                self._choose(min(place, len(self.offers) - 1))
            else:
                self._awaited, self._early_key = place, key

    @property
    def _width(self) -> int:
        """The columns for details: those inside the frame, less two for a scroll bar."""
        return min(self.app.size.width, _WIDEST) - 6

    # Getting the offers

    def on_input_changed(self) -> None:
        if not self.field.whole_text.strip():
            self._replaces = None
        self._ask()

    def _ask(self) -> None:
        """Forget the old offers, and start to work out those for the field's text."""
        text = self.field.whole_text
        self._asked_width = self._width
        self._early_key = None
        self._chosen = self._awaited = 0
        self._status = []
        self.field.fault(None)
        self.offers = self._offers_without_worker(text.strip())
        if self.offers or not text.strip():
            self.runner.cancel()
            self._redraw()
            return
        state = self._state
        self._named = None
        if self._intent is Intent.ANYTHING and self._replaces is None:
            self._named = words.split_off_preset(text.strip(), self._presets)
        if self._named is not None:
            preset, text = self._named
            state = opened(state, preset.definition, preset.n, preset.modulus)
        question = Question(
            state, text, self._intent, self._width, is_ascii_only(), self._replaces, self._plain
        )
        self._status = [Line(("Working…", Role.NOTE))]
        handlers = Handlers(
            on_item=self._on_offers, on_progress=self._on_progress, on_end=self._on_end
        )
        self.runner.start(Job(call_by_name, (_MEANINGS, "offers", question)), handlers)
        self.set_timer(_FLICKER_SECONDS, self._redraw)

    def _offers_without_worker(self, text: str) -> list[Offer]:
        """Return the offers for an empty line or for the name of a preset, or else none."""
        if self._intent is Intent.PRESET:
            named = words.matching_presets(text, self._presets)
            return self._preset_offers(named)
        if not text:
            return words.opening_offers(self._state, self._intent, self._plain)
        if self._intent not in (Intent.ANYTHING, Intent.TERMS) or self._replaces is not None:
            return []
        named = words.matching_presets(text, self._presets)
        is_exact = bool(named) and named[0].is_called(text)
        if is_exact or (named and words.is_words(text) and words.starts_a_name(text, named)):
            return self._preset_offers(named) + self._word_offers(text, with_presets=False)
        return []

    def _preset_offers(self, presets: Sequence[Preset]) -> list[Offer]:
        return [words.preset_offer(preset, self._state, self._width) for preset in presets]

    def _word_offers(self, text: str, *, with_presets: bool) -> list[Offer]:
        if not words.is_words(text):
            return []
        presets = words.mentioned_presets(text, self._presets) if with_presets else []
        everyday = words.everyday_offers(text, self._state, self._commands, self._plain)
        return self._preset_offers(presets) + everyday

    def _on_offers(self, offers: list[Offer]) -> None:
        """Show the worker's offers. If it made nothing of mere words, show what those suggest."""
        text = self.field.whole_text.strip()
        if self._named is not None:
            about = Line((f"For {self._named[0].label}:", Role.NOTE))
            offers = [replace(offer, details=[about, *offer.details]) for offer in offers]
        if all(offer.error is not None for offer in offers) and words.is_words(text):
            if suggested := self._word_offers(text, with_presets=True):
                offers = suggested
            elif words.is_prose(text) and self._intent is not Intent.TERMS:
                advice = paragraph(_NO_SUCH_WORDS, self._width)
                offers = [Offer("", Line("Read the manual"), advice, command="app.dialog('help')")]
                self._early_key = None
        self.offers = offers
        self._chosen = min(self._awaited or self._chosen, len(offers) - 1)
        self._redraw()
        if self._awaited > self._chosen:
            return
        self._awaited = 0
        chosen = offers[self._chosen]
        if self._early_key == "enter" and (chosen.must_be_seen or not chosen.can_be_taken):
            self._early_key = None
        if self._early_key is not None:
            self._press(self._early_key)
        if self._early_key is None:
            self._answered.set()

    def _on_progress(self, progress: Progress) -> None:
        stage = (f"{progress.stage.capitalize()} ", Role.NOTE)
        self._status = [Line(stage, bar(progress.fraction, 24))]
        if not self.offers:
            self._redraw()

    def _on_end(self, end: End) -> None:
        self._early_key = None
        self._answered.set()
        self._awaited = 0
        if end.error is not None:
            reason = paragraph(sentence(end.error), self._width, Role.BAD)
            self.offers = [*self.offers, Offer("", Line(("It failed", Role.BAD)), reason)]
            self._redraw()

    # Drawing

    def _redraw(self) -> None:
        room = min(self.app.size.height, _TALLEST) - 5
        longest = max((len(offer.details) for offer in self.offers), default=0)
        self._list.show(self.offers, self._chosen, max(room - max(longest, 2), 4))
        self.sheet.rewrite()
        error = self.offers[self._chosen].error if self.offers else None
        self.field.fault(error)

    def _details(self, width: int) -> Sequence[Line]:
        if self._intent in _INVITATIONS and not self.field.value.strip():
            invitations = _PLAIN_INVITATIONS if self._plain else _INVITATIONS
            return paragraph(invitations[self._intent], width)
        if not self.offers:
            return self._status
        return self.offers[self._chosen].details

    # The keys

    def _choose(self, place: int) -> None:
        self._chosen = place
        self._awaited = 0
        self.sheet.first = 0
        self._redraw()

    def _choose_nearby(self, change: int) -> None:
        if self.offers:
            self._choose(min(max(self._chosen + change, 0), len(self.offers) - 1))

    def _pick(self, place: int) -> None:
        if place < len(self.offers):
            self._choose(place)
            self.submit()

    async def action_move(self, change: int) -> None:
        """Choose the next or the previous offer or, beyond their ends, recall another line."""
        await self.field.wait_for_typing()
        is_typed = self._recalled == len(self._recallable)
        if is_typed and not self.offers and self.runner.busy and self._awaited + change >= 0:
            self._awaited += change
            return
        if 0 <= self._chosen + change < len(self.offers):
            self._choose(self._chosen + change)
            return
        place = self._recalled + change
        if self._intent is Intent.PRESET or not 0 <= place <= len(self._recallable):
            return
        if is_typed:
            self._draft = self.field.whole_text
        self._recalled = place
        is_edit = self._intent in (Intent.COLUMN, Intent.CLAIM)
        self._put([*self._recallable, self._draft][place], is_edit=is_edit)

    def _put(self, text: str, *, is_edit: bool) -> None:
        """Put a text in the line. With `is_edit`, changing a column or a claim replaces it."""
        is_own = text in self._own_texts
        self._replaces = text if is_own and is_edit else None
        self.field.show(text)
        self.field.action_end()
        self._ask()

    def action_page(self, direction: int) -> None:
        """Scroll the details by a page or, if they are all in view, the offers."""
        if self.sheet.overflows:
            self.sheet.move(direction * max(self.sheet.size.height - 1, 1))
        else:
            self._choose_nearby(direction * max(self._list.size.height - 1, 1))

    async def action_complete(self) -> None:
        """Finish the name that is being typed."""
        await self.field.wait_for_typing()
        if completed := self._completer.completed(self.field.value):
            self.field.value = completed
            self.field.action_end()

    async def action_shortcut(self, key: str) -> None:
        """Take the offer that has this key."""
        await self.field.wait_for_typing()
        if self.offers and self.offers[self._chosen].text in self._own_texts:
            self._put(self.offers[self._chosen].text, is_edit=True)
        self._press(key)
        await self._hold_later_keys()

    async def action_submit(self) -> None:
        await super().action_submit()
        await self._hold_later_keys()

    async def _hold_later_keys(self) -> None:
        """Wait briefly for the offer that a key is to take.

        The app handles no other key meanwhile. So what is typed straight after enter goes to the
        screen that follows, and is not added to this line.
        """
        if self._early_key is not None:
            self._answered.clear()
            with suppress(TimeoutError):
                await asyncio.wait_for(self._answered.wait(), _HOLD_SECONDS)

    @property
    def _own_texts(self) -> tuple[str, ...]:
        return (*self._state.columns, *self._state.claims)

    def submit(self) -> None:
        self._press("enter")

    def _press(self, key: str) -> None:
        """Take the offer that `key` stands for or, if it may yet arrive, remember to."""
        if key == "enter":
            offer = self.offers[self._chosen] if self.offers and not self._awaited else None
        else:
            offer = next((each for each in self.offers if each.shortcut == key), None)
        self._early_key = key if offer is None and self.runner.busy else None
        if offer is None or not self.is_active:
            return
        if offer.text:
            self._put(offer.text, is_edit=True)
        elif offer.can_be_taken:
            self.app.call_after_refresh(self._earlier.add, self.field.whole_text)
            self.runner.cancel()
            self.dismiss(offer)

    def action_close(self) -> None:
        if self.is_active:
            self.runner.cancel()
        super().action_close()
