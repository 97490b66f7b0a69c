"""The fields that choose the sequence, and the equations that they come to."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import Any

from textual.app import ComposeResult
from textual.containers import Horizontal
from textual.widget import Widget
from textual.widgets import Input, Label

from kappa_tui.engine.errors import KappaError
from kappa_tui.engine.numbers import Number
from kappa_tui.engine.recurrence import (
    Recurrence,
    check_count,
    default_alpha,
    is_lagged,
    lagged_coefficients,
    with_coefficients,
    with_order,
)
from kappa_tui.engine.residues import check_residues
from kappa_tui.notation.charset import spelled
from kappa_tui.notation.expressions import parse_index, parse_modulus, parse_order
from kappa_tui.notation.lines import Line, Role, paragraph
from kappa_tui.notation.lists import list_text, parse_list
from kappa_tui.notation.numbers import index_expression
from kappa_tui.notation.rules import equations_line, legend
from kappa_tui.ui.messages import Edit
from kappa_tui.ui.state import State
from kappa_tui.ui.widgets.field import Field
from kappa_tui.ui.widgets.painter import Caption, Links

_PLACEHOLDERS = {"order": "", "alpha": "", "index": "", "modulus": "none", "rule": "", "offset": ""}


def _link(label: str, action: str) -> Links:
    return Links(lambda: [(Line((label, Role.LINK)), f"screen.{action}")])


class SequencePanel(Widget):
    def __init__(self, state: State) -> None:
        super().__init__(id="sequence")
        self.border_title = "Sequence"
        self.state = state
        self.fields = {name: Field(name, text) for name, text in _PLACEHOLDERS.items()}
        self._caption = Caption(self._lines)
        self._product = Links(self._product_label)
        self._synced: dict[str, object] = {}
        self.errors: dict[str, str] = {}
        self._known: Sequence[Number] = state.sequence.alpha
        """The longest α of late, so that lowering N and raising it again loses nothing."""

    def compose(self) -> ComposeResult:
        fields = self.fields
        yield Horizontal(
            Label("N"), _link("‹ ", "order_by(-1)"), fields["order"], _link(" ›", "order_by(1)"),
            Label(spelled("α")), fields["alpha"],
            Label("n"), fields["index"],
            Label("mod"), fields["modulus"],
            _link(" rule", "edit('rule')"), _link("  presets ▾", "presets"),
        )  # fmt: skip
        yield Horizontal(
            Label("rule"),
            fields["rule"],
            Label("first index"),
            fields["offset"],
            self._product,
            id="general",
        )
        yield self._caption

    def follow(self, state: State) -> None:
        sequence = state.sequence
        if sequence != self.state.sequence or not self._synced:
            if self._known[: sequence.order] != sequence.alpha:
                self._known = sequence.alpha
            if not self._is_editing("rule", "offset"):
                self.set_class(
                    not is_lagged(sequence) or sequence.offset != 0 or sequence.product, "general"
                )
            self._caption.redraw()
            self._product.redraw()
        self.state = state
        for name, value in self._values().items():
            if self._synced.get(name, self) != value:
                self._synced[name] = value
                if not self._is_editing(name):
                    self.restore(name)

    def _is_editing(self, *names: str) -> bool:
        return any(self.screen.focused is self.fields[name] for name in names)

    def _values(self) -> dict[str, Any]:
        sequence = self.state.sequence
        return {
            "order": sequence.order,
            "alpha": sequence.alpha,
            "index": self.state.n,
            "modulus": self.state.modulus,
            "rule": sequence.coefficients,
            "offset": sequence.offset,
        }

    def restore(self, name: str) -> None:
        """Make a field show the state again."""
        value = self._values()[name]
        text = list_text(value, ", " if len(value) < 4 else ",") if isinstance(value, tuple) else ""
        self.fields[name].show(index_expression(value) if isinstance(value, int) else text)
        self._report(name, None)

    def edit(self, name: str) -> None:
        if name in ("rule", "offset"):
            self.add_class("general")
        self.screen.set_focus(self.fields[name])

    def change_order(self, change: int) -> Recurrence | None:
        sequence = self.state.sequence
        return self._attempt(
            "order", lambda: with_order(sequence, sequence.order + change, self._known)
        )

    def switch_product(self) -> Recurrence | None:
        """Switch between adding and multiplying. The default α goes along, as 0 would stay 0."""
        old = self.state.sequence
        alpha = old.alpha
        if list(alpha) == default_alpha(old.order, product=old.product):
            alpha = tuple(default_alpha(old.order, product=not old.product))
        return self._attempt("rule", lambda: replace(old, alpha=alpha, product=not old.product))

    def _attempt(self, name: str, make: Callable[[], Recurrence]) -> Recurrence | None:
        try:
            sequence = make()
            self._checked(sequence=sequence)
        except KappaError as error:
            self._report(name, str(error))
            return None
        return sequence

    def _product_label(self) -> list[tuple[Line, str]]:
        ticked = "x" if self.state.sequence.product else " "
        return [(Line((f"  [{ticked}] multiply", Role.LINK)), "screen.product")]

    def on_input_changed(self, event: Input.Changed) -> None:
        event.stop()
        self.read(str(event.input.id))

    def read(self, name: str, *, final: bool = False) -> bool:
        """Ask for the state that a field describes, or show why there is none."""
        try:
            changes = self._checked(**self._changes(name, self.fields[name].value, final))
        except KappaError as error:
            self._report(name, str(error))
            return False
        self._report(name, None)
        self.post_message(Edit(**changes))
        return True

    def _checked(self, **changes: Any) -> dict[str, Any]:
        sequence = changes.get("sequence", self.state.sequence)
        if (modulus := changes.get("modulus", self.state.modulus)) is not None:
            check_residues(sequence, sequence.offset, modulus)
        return changes

    def _changes(self, name: str, text: str, final: bool) -> dict[str, Any]:
        sequence = self.state.sequence
        match name:
            case "index":
                return {"n": parse_index(text)}
            case "modulus":
                return {"modulus": parse_modulus(text) if text.strip() else None}
            case "order":
                return {"sequence": with_order(sequence, parse_order(text), self._known)}
            case "rule":
                return {"sequence": with_coefficients(sequence, parse_list(text), self._known)}
            case "offset":
                return {"sequence": replace(sequence, offset=parse_index(text))}
        return {"sequence": self._with_alpha(parse_list(text), final)}

    def _with_alpha(self, alpha: list[Number], final: bool) -> Recurrence:
        """While α is being typed, its length says nothing. On enter it sets the family's N."""
        sequence = self.state.sequence
        sets_order = is_lagged(sequence) and len(alpha) >= 2
        if final and sets_order:
            return replace(
                sequence, coefficients=lagged_coefficients(len(alpha)), alpha=tuple(alpha)
            )
        try:
            check_count(sequence.order, len(alpha))
        except KappaError as error:
            raise KappaError(f"{error}{f'; enter makes N = {len(alpha)}' * sets_order}") from None
        return replace(sequence, alpha=tuple(alpha))

    def _report(self, name: str, error: str | None) -> None:
        if self.errors.pop(name, None) or error:
            if error:
                self.errors[name] = error
            self.fields[name].set_class(error is not None, "bad")
            self._caption.redraw()

    def _lines(self, width: int) -> list[Line]:
        equations = equations_line(self.state.sequence, width)
        if not self.errors:
            return [equations, legend(self.state.sequence, width)]
        name, error = next(reversed(self.errors.items()))
        column = max(self.fields[name].region.x - self._caption.region.x, 0)
        after, before = Line((f"↑ {error}", Role.BAD)), Line((f"{error} ↑", Role.BAD))
        if column + len(after) <= width:
            return [Line(" " * column, after), equations]
        if len(before) <= column + 1:
            return [before.right(column + 1), equations]
        return [*paragraph(error, width, Role.BAD), equations]
