"""The row of controls for the letters and named constants of a definition."""

from collections.abc import Callable, Sequence
from functools import partial
from itertools import chain

from textual.containers import Horizontal
from textual.widgets import Input

from kappa_tui.reading.letters.constants import Constant
from kappa_tui.ui.widgets.field import Field
from kappa_tui.ui.widgets.painter import Links
from kappa_tui.writing.formats.lines import Line, Role

LETTER_FIELDS = tuple(f"letter{slot}" for slot in range(8))
"""The names of the row's fields. The first few show the constants that there is room for."""
_NARROWEST_FIELD, _WIDEST_FIELD = 7, 15
_LONGEST_NAME = 12
_ARROWS_WIDTH = 7
"""What a control takes besides its name and its field: the arrows, and the spaces around them."""
_MORE_WIDTH = 9


class _Labels(Links):
    """Links whose width changes with their text."""

    def redraw(self) -> None:
        super().redraw()
        self.refresh(layout=True)


class LetterRow(Horizontal):
    """A control like N's for each constant: a field between two arrows. Hidden if there are none.

    One constant is `chosen`, which the keys act on. If not all fit, the row shows those around it.
    """

    def __init__(self, keys: Callable[[], list[str]]) -> None:
        """`keys` gives those that lower a letter, raise it, type it, and choose the next."""
        super().__init__(id="letters")
        self.fields: dict[str, Field] = {}
        """Empty until there first is a constant. Making them would slow down the app's start."""
        self.chosen = ""
        self._keys = keys
        self._constants: Sequence[Constant] = ()
        self._shown: Sequence[Constant] = ()
        self._controls: list[tuple[_Labels, Field, _Labels]] = []
        self._hint = _Labels(self._hint_labels)
        self.display = False

    def _mount_controls(self) -> None:
        self.fields.update({name: Field(name) for name in LETTER_FIELDS})
        self._controls = [
            (_Labels(partial(self._before, slot)), field, _Labels(partial(self._after, slot)))
            for slot, field in enumerate(self.fields.values())
        ]
        self.mount(*chain.from_iterable(self._controls), self._hint)

    def on_input_changed(self, event: Input.Changed) -> None:
        event.input.styles.width = _field_width(event.value)

    def constant_in(self, field: str) -> Constant | None:
        """Return the constant that the field of this name shows, if it shows one."""
        return dict(zip(LETTER_FIELDS, self._shown, strict=False)).get(field)

    @property
    def chosen_field(self) -> str | None:
        """The name of the field that shows the chosen constant, if there are any."""
        fields = zip(LETTER_FIELDS, self._shown, strict=False)
        return next((field for field, each in fields if each.name == self.chosen), None)

    def following(self, *, on_next_page: bool) -> str:
        """Return the name of the constant after the chosen one, or after all that are shown."""
        names = [each.name for each in self._constants]
        last = self._shown[-1].name if on_next_page else self.chosen
        return names[(names.index(last) + 1) % len(names)]

    def show(self, constants: Sequence[Constant], chosen: str | None = None) -> None:
        """Lay out the controls for `constants`. The caller puts the text in the fields."""
        if not constants and not self._constants:
            return
        if not self._controls:
            self._mount_controls()
        names = [each.name for each in constants]
        self._constants = constants
        self.chosen = next((name for name in (chosen, self.chosen, *names) if name in names), "")
        self._shown = next((page for page in self._pages() if self.chosen in dict(page)), ())
        self.display = bool(constants)
        for slot, (before, field, after) in enumerate(self._controls):
            before.display = field.display = after.display = slot < len(self._shown)
            if field.display:
                field.styles.width = _field_width(self._shown[slot].value)
                before.redraw()
        self._hint.redraw()

    def _pages(self) -> list[list[Constant]]:
        """Divide the constants into runs that fit in the row."""
        room = self._width
        if sum(map(_control_width, self._constants)) > room:
            room -= _MORE_WIDTH
        pages: list[list[Constant]] = []
        for each in self._constants:
            is_full = not pages or len(pages[-1]) == len(LETTER_FIELDS)
            if is_full or sum(map(_control_width, [*pages[-1], each])) > room:
                pages.append([])
            pages[-1].append(each)
        return pages

    @property
    def _width(self) -> int:
        return self.app.size.width - 4  # The panel's border and padding.

    def _before(self, slot: int) -> list[tuple[Line, str]]:
        if slot >= len(self._shown):
            return []
        name = self._shown[slot].name
        is_marked = name == self.chosen and len(self._constants) > 1
        return [
            (Line((name[:_LONGEST_NAME], Role.MARK if is_marked else Role.HEADING)), ""),
            (Line((" ‹ ", Role.LINK)), f"screen.nudge(-1, {slot})"),
        ]

    def _after(self, slot: int) -> list[tuple[Line, str]]:
        return [(Line((" › ", Role.LINK), " "), f"screen.nudge(1, {slot})")]

    def _hint_labels(self) -> list[tuple[Line, str]]:
        """Return a link to any constants that are not shown, and the keys, as far as they fit."""
        labels = []
        if hidden := len(self._constants) - len(self._shown):
            labels.append((Line((f"+{hidden} more", Role.LINK), " "), "screen.next_letter(True)"))
        room = self._width - sum(map(_control_width, self._shown)) - _MORE_WIDTH * bool(hidden)
        lower, higher, edit, choose = self._keys()
        hints = [(f"{lower}/{higher}", "nudge", ""), (edit, "type", "screen.edit('letter')")]
        if len(self._constants) > 1:
            hints.insert(1, (choose, "next letter", "screen.next_letter"))
        for key, purpose, action in hints:
            label = Line(" ", (key, Role.LINK), (f" {purpose} ", Role.NOTE))
            if (room := room - len(label)) >= 0:
                labels.append((label, action))
        return labels


def _field_width(text: str) -> int:
    """Return the room for a text, its padding and the cursor."""
    return min(max(len(text) + 3, _NARROWEST_FIELD), _WIDEST_FIELD)


def _control_width(constant: Constant) -> int:
    return len(constant.name[:_LONGEST_NAME]) + _ARROWS_WIDTH + _field_width(constant.value)
