"""Plays a tour on the main screen, and follows the changes to its file."""

from collections.abc import Sequence
from dataclasses import replace
from typing import TYPE_CHECKING, NamedTuple

from kappa_tui.ui.state import Setup, Stage, State, View
from kappa_tui.ui.widgets.field import Field
from kappa_tui.ui.widgets.notices import tell

if TYPE_CHECKING:
    from kappa_tui.storage.tours import Entry
    from kappa_tui.ui.explorer import Explorer
    from kappa_tui.ui.tour.beats import Beat
    from kappa_tui.ui.tour.source import TourSource

POLLING_SECONDS = 0.4
"""How often the file of an open tour is read."""


class LoadedTour(NamedTuple):
    """The beats that the app opens on, from `file` or else from the built-in `chapter`."""

    beats: Sequence["Beat"]
    file: str | None
    chapter: str | None


class TourPlayer:
    """Puts the beats of the open tour, `source`, on the explorer's screen.

    The explorer's `tour` widget has the place that has been reached.
    """

    def __init__(self, explorer: "Explorer") -> None:
        self._explorer = explorer
        self._tour = explorer.tour
        self.source: TourSource | None = None
        self._own: TourSource | None = None
        """The user's file that was last open or added to. It keeps the edits for undo."""
        self._is_polling = False

    def _tell(self, text: str) -> None:
        tell(self._explorer.app, text, "warning")

    # Choosing the tour

    def begin(self, loaded: LoadedTour) -> None:
        """Play the tour that the app opens on, if there is one."""
        beats, file, chapter = loaded
        if not beats:
            return
        from kappa_tui.ui.tour.source import TourSource

        self.open(TourSource(file, beats) if file else TourSource.of_chapter(chapter, beats))
        self.play(0)

    def play_chapter(self, name: str | None) -> None:
        """Play the built-in chapter `name`, or else the first, from its start."""
        from kappa_tui.ui.tour.source import TourSource

        self.open(TourSource.of_chapter(name))
        self.play(0)

    @property
    def own_file(self) -> str:
        """The file that is offered for a new beat."""
        return self._own.name if self._own else "tour.toml"

    def source_of(self, name: str) -> "TourSource":
        """Return the tour in the file `name`, which may be new. Raise if the file is no tour."""
        from kappa_tui.ui.tour.source import TourSource

        if self._own is not None and self._own.is_in(name):
            self._own.reload(self._tell, to_edit=True)
            if not self._own.has_lasting_problem:
                return self._own
        return TourSource.of_file(name, self._tell)

    def open(self, source: "TourSource", *, keep_playing: bool = False) -> None:
        """Make `source` the open tour. Another that is playing is left, unless `keep_playing`."""
        if source is not self.source and not keep_playing:
            self.leave()
            self._tour.beats = ()
        self.source = source
        self._tour.chapter = source.chapter
        if source.chapter is None:
            self._own = source
            if not self._is_polling:
                self._is_polling = True
                self._explorer.set_interval(POLLING_SECONDS, self._poll)
        self.follow()

    def open_any(self) -> None:
        """Open `own_file` if no tour is open. If it is no tour, the source's `problem` says so."""
        from kappa_tui.ui.tour.source import TourSource

        self.open(self.source or TourSource(self.own_file))

    def add(self, file: str, entry: "Entry", after: int | None = None) -> int:
        """Add a beat to `file`, after the one at `after` or else last, and return its place.

        That file becomes the open tour, unless another is playing.
        """
        source = self.source_of(file)
        place = source.add(entry, after)
        self._own = source
        if not self._tour.active or (self.source is not None and self.source.is_in(file)):
            self.open(source, keep_playing=self._tour.active)
        source.chosen = place
        return place

    @property
    def screen(self) -> tuple[State, Setup]:
        """The present screen, for a beat."""
        return self._explorer.state, self._explorer.setup

    # Following its file

    def _poll(self) -> None:
        """Read the file again, unless the user is typing, or a dialog is about the screen."""
        is_typing = isinstance(self._explorer.focused, Field)
        if self.source and self._tour.active and self._explorer.is_active and not is_typing:
            self.reload()

    def reload(self, *, to_edit: bool = False) -> None:
        """Read the open tour's file again, as `TourSource.reload` does, and show any change."""
        if self.source is not None:
            self.source.reload(self._tell, to_edit=to_edit)
            self.follow()

    def follow(self) -> None:
        """Take the source's beats, and stay on the same one.

        The screen is replaced only if that beat now describes another.
        """
        from kappa_tui.ui.tour.source import same_place

        tour, source = self._tour, self.source
        if source is None or (source.beats is tour.beats and source.warning == tour.warning):
            return
        before = tour.beat
        if not source.beats:
            self.leave()
        tour.index = same_place(tour.beats, source.beats, tour.index)
        tour.beats, tour.warning = source.beats, source.warning
        tour.has_ended = tour.has_ended and tour.at_last_beat
        now = tour.beat
        if before and now and replace(before, title=now.title, caption=now.caption) != now:
            self._show(now, before)
        self._update_caption()

    # Moving through it

    def play(self, index: int) -> None:
        """Show the beat at `index`. If that starts the tour, keep the screen to return to."""
        tour, explorer = self._tour, self._explorer
        before = tour.beat
        tour.saved_screen = tour.saved_screen or (explorer.state, explorer.setup)
        tour.index, tour.has_ended = index, False
        if self.source is not None:
            self.source.chosen = index
        self._show(tour.beats[index], before)
        self._update_caption()

    def _show(self, beat: "Beat", before: "Beat | None") -> None:
        explorer = self._explorer
        # Large digits that the user switched on stay on, unless one of the two beats sets them.
        if beat.setup.present or (before and before.setup.present):
            explorer.presenting = beat.setup.present
        explorer.app.theme = beat.theme or explorer.app.theme
        explorer.show_screen(beat.state, beat.setup)

    def _update_caption(self) -> None:
        self._tour.update()
        self._explorer.update_key_bar()

    def toggle(self) -> None:
        """Leave the tour, or resume the open one, or else play the first chapter."""
        if self._tour.active:
            self.leave()
            return
        self.reload()
        if self._tour.beats:
            self.play(self._tour.index)
        else:
            self.play_chapter(None)

    def leave(self) -> None:
        """Return to the user's own screen. A tour that had ended will resume at its start."""
        tour, explorer = self._tour, self._explorer
        if tour.saved_screen is None:
            return
        state, setup = tour.saved_screen
        if tour.beats[tour.index].setup.present:
            explorer.presenting = setup.present
        tour.saved_screen = None
        if tour.has_ended:
            tour.index, tour.has_ended = 0, False
        explorer.history.record(explorer.state, state)
        explorer.show_screen(state, setup)
        self._update_caption()

    @property
    def mode(self) -> str:
        """What the key bar should offer. See `footer_hints`."""
        tour = self._tour
        if not tour.beats:
            return "usual"
        if not tour.active:
            return "off" if tour.chapter else "own"
        if tour.has_ended:
            return "chapter ended" if tour.chapter else "ended"
        if self._hides_answer:
            return "exercise" if self._is_exercise else "hidden"
        return "last" if tour.at_last_beat else "tour"

    @property
    def _hides_answer(self) -> bool:
        return self._explorer.deck.common_settings.hide_answers and not self._tour.has_ended

    @property
    def _is_exercise(self) -> bool:
        """Whether this beat is a built-in question, which going on must not spoil by accident."""
        beat = self._tour.beat
        return self._tour.chapter is not None and beat is not None and beat.setup.hide_answers

    async def move(self, change: int) -> None:
        """Go on (1) or back (−1).

        Going on reveals a hidden answer first, but not that of a built-in exercise. After the last
        beat it says that the tour has ended, and after that, in a built-in chapter, it lists the
        chapters.
        """
        tour = self._tour
        if change < 0:
            self.play(tour.index if tour.has_ended else max(tour.index - 1, 0))
        elif self._hides_answer and not self._is_exercise:
            self._explorer.conceal_answers(False)
        elif not tour.at_last_beat:
            self.play(tour.index + 1)
        elif not tour.has_ended:
            tour.has_ended = True
            self._update_caption()
        elif tour.chapter is not None:
            await self._explorer.run_action("app.dialog('chapters')")

    def step(self, change: int) -> bool:
        """Move by a step of the squaring, if it is on screen and has one. Tell whether it moved.

        Hidden answers stay hidden. A step on then reveals just one, and asks for the next.
        """
        deck = self._explorer.deck
        if deck.view is not View.STEPS or deck.proof is not None or self._tour.has_ended:
            return False
        if self._tour.chapter is not None and deck.steps.upto is not Stage.ALL:
            return False  # Such a caption is about one step, and the panel offers no other.
        if not -1 <= deck.steps.index + change <= deck.steps.last:
            return False
        deck.steps.step(change)
        return True
