"""The fields that choose the sequence, and the equations that they come to."""

from collections import ChainMap
from collections.abc import Callable
from contextlib import suppress
from functools import partial

from textual.app import ComposeResult
from textual.containers import Horizontal
from textual.content import Content
from textual.widget import Widget
from textual.widgets import Input, Label

from kappa_tui.engine.basics.errors import KappaError
from kappa_tui.engine.basics.work_budget import INTERACTIVE_BUDGET, BudgetExceededError, work_budget
from kappa_tui.engine.sequences.definitions import DefinitionForm, defined
from kappa_tui.engine.sequences.presets import Preset
from kappa_tui.engine.sequences.recurrence import Recurrence, is_lagged
from kappa_tui.engine.sequences.starts import head_of
from kappa_tui.jobs.events import Handlers, Job
from kappa_tui.reading.letters.constants import constants_of
from kappa_tui.storage import saved_presets
from kappa_tui.ui.editing import FIELDS, Editor, EditResult, field_text
from kappa_tui.ui.keys import shown_key
from kappa_tui.ui.messages import Display
from kappa_tui.ui.state import Setup, Stage, State
from kappa_tui.ui.widgets.equations import Equations
from kappa_tui.ui.widgets.field import Field
from kappa_tui.ui.widgets.letter_row import LETTER_FIELDS, LetterRow
from kappa_tui.ui.widgets.notices import tell
from kappa_tui.ui.widgets.painter import Caption, Links
from kappa_tui.ui.widgets.runner import Runner
from kappa_tui.writing.formats.charset import in_output_charset
from kappa_tui.writing.formats.lines import Line, Role, paragraph
from kappa_tui.writing.presets import name_of

_NO_LETTERS = "this rule has no letters: one such as a(n) = k*a(n-1) + 1 gets a control for k"


def _link(label: str, action: str) -> Links:
    return Links(lambda: [(Line((label, Role.LINK)), action)])


class SequencePanel(Widget):
    """The fields that define the sequence, over its equations or the latest mistake.

    The state is updated after each keystroke that leaves readable text. An edit ends on enter or
    when its field loses the focus, and is then one change for undo. If the final text cannot be
    read, the state goes back to what it was before the edit, and the text stays to be corrected.
    """

    def __init__(self, state: State) -> None:
        super().__init__(id="sequence")
        self.state = state
        self.editor = Editor(state).for_state(state)
        own_fields = {
            name: Field(name, "none" if name in ("modulus", "alpha") else "") for name in FIELDS
        }
        self.letters = LetterRow(self._letter_keys)
        self.fields = ChainMap(own_fields, self.letters.fields)
        self.errors: dict[str, KappaError] = {}
        """The mistake in each field that has one, the newest last."""
        self.runner = Runner(self)
        self._editing: str | None = None
        """The name of the field that is being edited, if any."""
        self._upto = Stage.ALL
        """The last idea of the method that a tour has introduced."""
        self._concealed = False
        """Whether the answers are hidden."""
        self._plain = False
        """Whether κ, D and δ are left out."""
        self._accepting = False
        """Whether the text that is being read ends the edit."""
        self._field_to_keep: str | None = None
        """A field whose wrong text must survive the next `update_state`, to be corrected."""
        self._start_label = Label(in_output_charset("α"))
        self._caption = Caption(self._lines)
        self._product = Links(self._product_label)
        self._shown: State | None = None
        self._saved: list[Preset] = []

    def compose(self) -> ComposeResult:
        fields = self.fields
        yield Horizontal(
            Label("N"), _link("‹ ", "screen.change_order(-1)"),
            fields["order"], _link(" ›", "screen.change_order(1)"),
            self._start_label, fields["alpha"],
            Label("n"), fields["index"],
            Label("mod"), fields["modulus"],
            _link(" rule", "screen.edit('rule')"), _link("  presets ▾", "app.ask('preset')"),
        )  # fmt: skip
        offset = (Label("from n ="), fields["offset"])
        yield Horizontal(Label("rule"), fields["rule"], *offset, self._product, id="general")
        yield self.letters
        yield self._caption

    def on_mount(self) -> None:
        self.reload_names()

    def reload_names(self) -> None:
        """Load the saved presets again, so that the title can name the sequence."""
        with suppress(KappaError):  # The list of presets reports a damaged file.
            self._saved = saved_presets.load()
        self._name_sequence()

    def on_unmount(self) -> None:
        self.runner.close()

    def _name_sequence(self) -> None:
        name = name_of(self.state.sequence, self._saved)
        self.border_title = Content(in_output_charset(f"Sequence: {name}" if name else "Sequence"))

    def update_state(self, state: State) -> None:
        """Show `state` in the fields, except one that is being edited or mended."""
        before = self._shown
        self.state = state
        self._shown = state
        changed = before is None or state.definition != before.definition
        kept = self._field_to_keep
        self._field_to_keep = None
        if self._editing is None:
            self.editor = self.editor.for_state(state)
        if changed:
            self._lay_out()
            self._name_sequence()
            self._caption.redraw()
            self._product.redraw()
        for name in FIELDS if changed else ("index", "modulus"):
            moved = before is None or changed or field_text(before, name) != field_text(state, name)
            if moved and name not in (self._editing, kept):
                self.restore(name)
        if changed and self._editing not in LETTER_FIELDS:
            self._show_letters(kept=kept)

    def on_resize(self) -> None:
        if not self.has_unfinished_edit:
            self._show_letters()

    def _letter_keys(self) -> list[str]:
        names = ("lower-letter", "raise-letter", "letter", "next-letter")
        return [shown_key(self.screen, name) for name in names]

    def _show_letters(self, chosen: str | None = None, kept: str | None = None) -> None:
        """Bring the controls for letters up to date, apart from the text of the field `kept`."""
        before = {name: self.letters.constant_in(name) for name in LETTER_FIELDS}
        self.letters.show(constants_of(self.state.definition), chosen)
        for name in LETTER_FIELDS:
            # A field whose constant is the same may hold typing that has not been announced yet.
            moved = self.letters.constant_in(name) != before[name] or name in self.errors
            if moved and name != kept:
                self.restore(name)

    def _text_of(self, state: State, name: str) -> str:
        """Return the text that the field `name` shows for `state`."""
        if name in FIELDS:
            return field_text(state, name)
        shown = self.letters.constant_in(name)
        return dict(constants_of(state.definition)).get(shown.name, "") if shown else ""

    def nudged(self, steps: int, slot: int | None) -> State:
        """Return the state with a letter nudged: that in a `slot` of the row, or the chosen one."""
        field = self.letters.chosen_field if slot is None else LETTER_FIELDS[slot]
        if field is None or (constant := self.letters.constant_in(field)) is None:
            tell(self.app, _NO_LETTERS)
            return self.state
        self._show_letters(constant.name)
        return self.attempt(field, lambda editor: editor.nudged(constant.name, steps))

    def choose_next_letter(self, on_next_page: bool) -> None:
        """Choose the letter after the chosen one, or after all those that are shown."""
        if self.letters.chosen:
            self._show_letters(self.letters.following(on_next_page=on_next_page))
        else:
            tell(self.app, _NO_LETTERS)

    def _lay_out(self) -> None:
        """Show the row for the rule only if the sequence is not a plain a(n−1) + a(n−N).

        Also make room for an explanation if the recurrence was derived from another form, or has
        irregular first terms.
        """
        definition, sequence = self.state.definition, self.state.sequence
        if not any(self.screen.focused is self.fields[name] for name in ("rule", "offset")):
            usual = is_lagged(sequence) and definition == defined(Recurrence.lagged(sequence.alpha))
            self.set_class(not usual, "general")
        self.set_class(
            definition.form is not DefinitionForm.RULE or bool(head_of(sequence)), "derived"
        )

    def restore(self, name: str) -> None:
        """Make a field show the state again."""
        self.fields[name].show(self._text_of(self.state, name))
        self._report(name, None)

    def edit(self, name: str) -> None:
        """Give the focus to the field `name`, and show its row if that is hidden.

        The name "letter" stands for the field of the chosen letter.
        """
        if name == "letter":
            if self.letters.chosen_field is None:
                tell(self.app, _NO_LETTERS)
                return
            name = self.letters.chosen_field
        if name in ("rule", "offset"):
            self.add_class("general")
        self.screen.set_focus(self.fields[name])

    def enter(self, name: str, text: str) -> None:
        """Put text in a field, as if it had been typed there and accepted."""
        self.add_class("general")
        self.fields[name].show(text)
        self._read(name, final=True)

    def attempt(self, name: str, change: Callable[[Editor], EditResult]) -> State:
        """Return the changed state or, failing that, show the reason beside the field `name`."""
        try:
            result = change(self.editor)
        except KappaError as error:
            self._report(name, error)
            return self.state
        self._report(name, None)
        for note in result.notes:
            tell(self.app, note)
        return result.state

    def on_input_changed(self, event: Input.Changed) -> None:
        event.stop()
        self._read(str(event.input.id), final=False)

    def on_input_blurred(self, event: Input.Blurred) -> None:
        if event.input.id == self._editing and self.screen.focused is not event.input:
            self.accept(str(event.input.id))

    def accept(self, name: str) -> None:
        """End the edit of the field `name`, if it has one or holds a mistake."""
        if not self._accepting and (name == self._editing or name in self.errors):
            self._read(name, final=True)

    def cancel(self) -> None:
        """Return to the state before the edit, and drop any text that could not be read."""
        names = list(self.errors)
        self.runner.cancel()
        if self._editing is not None:
            names.append(self._editing)
            self.state = self.editor.state
            self.post_message(Display(self.state))
        self._editing = None
        self._accepting = False
        for name in names:
            self.restore(name)
        self._lay_out()
        self._show_letters()
        self._caption.redraw()

    @property
    def accepted_state(self) -> State:
        """The state, apart from an edit that is not finished."""
        return self.state if self._editing is None else self.editor.state

    @property
    def has_unfinished_edit(self) -> bool:
        """Whether an edit is unfinished, or a field holds a mistake."""
        return self._editing is not None or bool(self.errors)

    def _read(self, name: str, *, final: bool) -> None:
        """Read a field's text: here if that is quick, and otherwise in a worker."""
        self._editing = name
        self._accepting = final
        self.runner.cancel()
        text = self.fields[name].whole_text
        change = partial(self.editor.typed, name, text, final)
        if constant := self.letters.constant_in(name):
            self.letters.chosen = constant.name
            change = partial(self.editor.with_constant, constant.name, text)
        try:
            with work_budget(INTERACTIVE_BUDGET):
                outcome: EditResult | KappaError = change()
        except BudgetExceededError:
            self._report(name, None)
            handlers = Handlers(
                on_item=self._on_outcome,
                on_error=self._on_outcome,
                on_end=lambda _: self._caption.redraw(),
            )
            self.runner.start(Job(change, ()), handlers)
            self._caption.redraw()
            return
        except KappaError as error:
            outcome = error
        self._apply_outcome(name, outcome)

    def _on_outcome(self, outcome: EditResult | Exception) -> None:
        """Apply what the worker made of the text, unless the edit has ended meanwhile."""
        if self._editing is not None and isinstance(outcome, EditResult | KappaError):
            self._apply_outcome(self._editing, outcome)
        self._caption.redraw()

    def _apply_outcome(self, name: str, outcome: EditResult | KappaError) -> None:
        """Post the state that a field's text gave, or show its mistake."""
        before, final = self.editor.state, self._accepting
        self._report(name, outcome if isinstance(outcome, KappaError) else None)
        if final:
            self._editing = None
            self._accepting = False
        if isinstance(outcome, KappaError):
            # The states that were shown while the wrong text was being typed are taken back.
            if final and before != self.state:
                self._field_to_keep = name
                self.post_message(Display(before))
            return
        self.post_message(Display(outcome.state, before if final else None))
        if final:
            self.editor = self.editor.for_state(outcome.state)
            self.fields[name].show(self._text_of(outcome.state, name))
            if name in LETTER_FIELDS:
                self.state = outcome.state
                self._show_letters()
            for note in outcome.notes:
                tell(self.app, note)

    def _report(self, name: str, error: KappaError | None) -> None:
        """Record and show the mistake in a field, or clear it if `error` is None."""
        if self.errors.pop(name, None) or error:
            if error:
                self.errors[name] = error
            self.fields[name].fault(error)
            self._caption.redraw()

    def _product_label(self) -> list[tuple[Line, str]]:
        ticked = "x" if self.state.sequence.product else " "
        return [(Line((f"  [{ticked}] multiply", Role.LINK)), "screen.product")]

    def limit_equations(self, setup: Setup) -> None:
        """Leave out what `setup` does: later ideas, the weights as answers, or all but the rule."""
        limits = (setup.upto, setup.hide_answers, setup.plain)
        if limits != (self._upto, self._concealed, self._plain):
            self._upto, self._concealed, self._plain = limits
            self.set_class(setup.upto is not Stage.ALL, "brief")
            self.set_class(setup.plain, "plain")
            self._start_label.update("start" if setup.plain else in_output_charset("α"))
            self._caption.redraw()

    def _lines(self, width: int) -> list[Line]:
        equations = Equations(
            self.state.definition,
            is_derived=self.has_class("derived"),
            upto=self._upto,
            concealed=self._concealed,
            plain=self._plain,
        )
        lines = equations.lines(width)
        if self.runner.busy:
            return [Line(("working it out… escape cancels", Role.NOTE)), *lines]
        if not self.errors:
            return lines
        name, error = next(reversed(self.errors.items()))
        field = self.fields[name]
        # An arrow points up at the mistake. The message goes after it or before it, as it fits.
        column = max(field.region.x + field.fault_column - self._caption.region.x, 0)
        after = Line((f"↑ {error}", Role.BAD))
        before = Line((f"{error} ↑", Role.BAD))
        if column + len(after) <= width:
            return [Line(" " * column, after), *lines]
        if len(before) <= column + 1:
            return [before.right(column + 1), *lines]
        return [*paragraph(str(error), width, Role.BAD), *lines]
