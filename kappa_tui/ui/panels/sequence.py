"""The fields that choose the sequence, and the equations that they come to."""

from collections.abc import Callable
from contextlib import suppress

from textual.app import ComposeResult
from textual.containers import Horizontal
from textual.content import Content
from textual.widget import Widget
from textual.widgets import Input, Label

from kappa_tui.engine.basics.errors import KappaError
from kappa_tui.engine.sequences.presets import Preset
from kappa_tui.engine.sequences.recurrence import Recurrence, is_lagged
from kappa_tui.storage import saved_presets
from kappa_tui.ui.editing import FIELDS, Changes, Editor
from kappa_tui.ui.messages import Edit
from kappa_tui.ui.state import State
from kappa_tui.ui.widgets.field import Field
from kappa_tui.ui.widgets.painter import Caption, Links
from kappa_tui.writing.formats.charset import spelled
from kappa_tui.writing.formats.lines import Line, Role, paragraph
from kappa_tui.writing.presets import name_of
from kappa_tui.writing.rules import equations_line, legend


def _link(label: str, action: str) -> Links:
    return Links(lambda: [(Line((label, Role.LINK)), action)])


class SequencePanel(Widget):
    def __init__(self, state: State) -> None:
        super().__init__(id="sequence")
        self.editor = Editor(state)
        self.fields = {name: Field(name, "none" * (name == "modulus")) for name in FIELDS}
        self.errors: dict[str, str] = {}
        self._caption = Caption(self._lines)
        self._product = Links(self._product_label)
        self._texts: dict[str, str] = {}
        self._saved: list[Preset] = []

    def compose(self) -> ComposeResult:
        fields = self.fields
        yield Horizontal(
            Label("N"), _link("‹ ", "screen.order_by(-1)"),
            fields["order"], _link(" ›", "screen.order_by(1)"),
            Label(spelled("α")), fields["alpha"],
            Label("n"), fields["index"],
            Label("mod"), fields["modulus"],
            _link(" rule", "screen.edit('rule')"), _link("  presets ▾", "app.errand('presets')"),
        )  # fmt: skip
        offset = (Label("from n ="), fields["offset"])
        yield Horizontal(Label("rule"), fields["rule"], *offset, self._product, id="general")
        yield self._caption

    def on_mount(self) -> None:
        self.reload_names()

    def reload_names(self) -> None:
        with suppress(KappaError):  # The list of presets reports a damaged file.
            self._saved = saved_presets.load()
        self._name_sequence()

    def _name_sequence(self) -> None:
        name = name_of(self.editor.state.sequence, self._saved)
        self.border_title = Content(spelled(f"Sequence: {name}" if name else "Sequence"))

    def follow(self, state: State) -> None:
        changed = state.sequence != self.editor.state.sequence or not self._texts
        self.editor.follow(state)
        if changed:
            sequence = state.sequence
            if not self._is_editing("rule", "offset"):
                usual = is_lagged(sequence) and sequence == Recurrence.lagged(sequence.alpha)
                self.set_class(not usual, "general")
            self._name_sequence()
            self._caption.redraw()
            self._product.redraw()
        before, self._texts = self._texts, self.editor.texts()
        for name, text in self._texts.items():
            if text != before.get(name) and not self._is_editing(name):
                self.restore(name)

    def _is_editing(self, *names: str) -> bool:
        return any(self.screen.focused is self.fields[name] for name in names)

    def restore(self, name: str) -> None:
        """Make a field show the state again."""
        self.fields[name].show(self._texts[name])
        self._report(name, None)

    def edit(self, name: str) -> None:
        if name in ("rule", "offset"):
            self.add_class("general")
        self.screen.set_focus(self.fields[name])

    def attempt(self, name: str, change: Callable[[], Changes]) -> Changes:
        """Return the changes or, if there can be none, show the reason beside the field `name`."""
        try:
            changes = change()
        except KappaError as error:
            self._report(name, str(error))
            return {}
        self._report(name, None)
        return changes

    def on_input_changed(self, event: Input.Changed) -> None:
        event.stop()
        self.read(str(event.input.id))

    def read(self, name: str, *, final: bool = False) -> None:
        text = self.fields[name].value
        self.post_message(
            Edit(**self.attempt(name, lambda: self.editor.changes(name, text, final=final)))
        )

    def _report(self, name: str, error: str | None) -> None:
        if self.errors.pop(name, None) or error:
            if error:
                self.errors[name] = error
            self.fields[name].set_class(error is not None, "bad")
            self._caption.redraw()

    def _product_label(self) -> list[tuple[Line, str]]:
        ticked = "x" if self.editor.state.sequence.product else " "
        return [(Line((f"  [{ticked}] multiply", Role.LINK)), "screen.product")]

    def _lines(self, width: int) -> list[Line]:
        sequence = self.editor.state.sequence
        equations = equations_line(sequence, width)
        if not self.errors:
            return [equations, legend(sequence, width)]
        name, error = next(reversed(self.errors.items()))
        column = max(self.fields[name].region.x - self._caption.region.x, 0)
        after, before = Line((f"↑ {error}", Role.BAD)), Line((f"{error} ↑", Role.BAD))
        if column + len(after) <= width:
            return [Line(" " * column, after), equations]
        if len(before) <= column + 1:
            return [before.right(column + 1), equations]
        return [*paragraph(error, width, Role.BAD), equations]
