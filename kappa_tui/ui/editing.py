"""What each field of the Sequence panel shows, and what typing in it means.

A long text is read in a worker, so nothing here knows of a widget.
"""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING, Any

from kappa_tui.engine.basics.errors import KappaError
from kappa_tui.engine.basics.numbers import Number
from kappa_tui.engine.questions.small_terms import check_start
from kappa_tui.engine.sequences.definitions import DefinitionForm, defined
from kappa_tui.engine.sequences.recurrence import (
    Recurrence,
    check_count,
    default_alpha,
    is_lagged,
    lagged_coefficients,
    with_order,
)
from kappa_tui.engine.sequences.starts import head_of, regular, start_of, started
from kappa_tui.reading.definitions.canonical_text import rule_text
from kappa_tui.reading.expressions import parse_index, parse_modulus, parse_order
from kappa_tui.reading.iteration.refusal import OnlyIteratedError
from kappa_tui.reading.letters.errors import OpenLettersError
from kappa_tui.reading.lists import is_labelled, list_text, parse_list
from kappa_tui.reading.text import listed
from kappa_tui.ui.state import State
from kappa_tui.writing.formats.numbers import counted, index_expression

if TYPE_CHECKING:
    from kappa_tui.reading.definitions.reader import Reading

FIELDS = ("order", "alpha", "index", "modulus", "rule", "offset")
"""The names of the Sequence panel's fields."""
_LONGEST_QUOTED_START = 20


@dataclass(frozen=True)
class EditResult:
    """The state that an edit leads to, and notes for the user on what was assumed."""

    state: State
    notes: tuple[str, ...] = ()
    column: str | None = None
    """The column that was added, if the edit was of a rule that cannot be the main sequence."""


def field_text(state: State, name: str) -> str:
    """Return the text that the field `name` shows for `state`."""
    definition, sequence = state.definition, state.sequence
    match name:
        case "order":
            return str(sequence.order)
        case "alpha":
            return list_text(definition.alpha, ", ")
        case "index":
            return index_expression(state.n)
        case "modulus":
            return "" if state.modulus is None else index_expression(state.modulus)
        case "rule":
            return definition.text or rule_text(sequence.coefficients, product=sequence.product)
    return index_expression(definition.offset)


def resized_start_note(before: State, after: State) -> str:
    """Say how a change of N has lengthened or cut the initial values, if it has.

    >>> print(resized_start_note(State(), Editor(State()).with_order(4).state))
    N = 4 takes 4 initial values, so the start is now 0, 1, 2, 3
    """
    alpha, order = after.definition.alpha, after.sequence.order
    if len(alpha) == len(before.definition.alpha):
        return ""
    takes = f"N = {order:,} takes {order:,} initial {counted(order, 'value')}"
    if len(values := field_text(after, "alpha")) <= _LONGEST_QUOTED_START:
        return f"{takes}, so the start is now {values}"
    change = "lengthened" if len(alpha) > len(before.definition.alpha) else "cut"
    return f"{takes}, so the start was {change} at its end"


@dataclass(frozen=True)
class Editor:
    """Works out what edits make of `state`, which is the state from before the edit began."""

    state: State
    known: tuple[Number, ...] = ()
    """The longest recent α, so that lowering N and raising it again loses nothing."""

    def for_state(self, state: State) -> "Editor":
        """Return an editor for `state`, which keeps `known` if the new α is a prefix of `known`."""
        alpha = state.definition.alpha
        return Editor(state, self.known if self.known[: len(alpha)] == alpha else alpha)

    def typed(self, name: str, text: str, final: bool) -> EditResult:
        """Return what a field's text makes of the state. `final` says that enter was pressed."""
        state, old = self.state, self.state.definition
        match name:
            case "index":
                return EditResult(replace(state, n=parse_index(text)))
            case "modulus":
                return self._checked(modulus=parse_modulus(text) if text.strip() else None)
            case "order":
                return self.with_order(parse_order(text))
            case "rule":
                # A bare list of coefficients does not say whether it adds or multiplies, so it
                # keeps the old operation. The letter e may be part of a number.
                has_letters = re.search("[a-df-zA-Z]", text) is not None
                product = old.recurrence.product and not has_letters
                try:
                    return self._read(
                        text,
                        None,
                        final,
                        product=product,
                        usual_alpha=self.known,
                        usual_offset=old.offset,
                    )
                except OpenLettersError as lettered:
                    names = listed(lettered.letters)
                    raise KappaError(f"enter makes a control for {names}") from None
                except OnlyIteratedError as iterated:
                    return self._with_column(iterated, final)
            case "offset":
                return self._amended(alpha=old.alpha or None, offset=parse_index(text))
        if is_labelled(text):
            return self._amended(text)
        return self._with_alpha(parse_list(text) if old.alpha or text.strip() else [], final)

    def with_constant(self, name: str, text: str) -> EditResult:
        """Give a letter or a named constant of the definition the value in `text`."""
        from kappa_tui.reading.letters.controls import with_constant

        return self._with_reading(with_constant(self.state.definition, name, text))

    def nudged(self, name: str, steps: int) -> EditResult:
        """Move a letter or a named constant by some steps of its last place."""
        from kappa_tui.reading.letters.controls import nudged_value

        return self.with_constant(name, nudged_value(self.state.definition, name, steps))

    def _with_column(self, iterated: OnlyIteratedError, final: bool) -> EditResult:
        """Keep the sequence, and on enter add a rule that is not linear as a column."""
        if not final:
            raise KappaError(f"enter adds this as a column: {iterated.rule.reason}")
        columns = tuple(dict.fromkeys([*self.state.columns, iterated.text]))
        notes = (iterated.as_column, *iterated.rule.notes)
        return EditResult(replace(self.state, columns=columns), notes, iterated.text)

    def _checked(self, notes: tuple[str, ...] = (), **changes: Any) -> EditResult:
        """Apply `changes` to the state. Raise if the sequence cannot start under its modulus."""
        state = replace(self.state, **changes)
        check_start(state.sequence, state.modulus)
        return EditResult(state, notes)

    def _read(
        self, rule: str | Sequence[Number], labelled: str | None, with_defaults: bool, **given: Any
    ) -> EditResult:
        """Replace the definition by the reading of `rule`. `given` are fields of `Given`.

        Open letters are an error, unless they are to be read `with_defaults`.
        """
        from kappa_tui.reading.definitions.initial_values import Given
        from kappa_tui.reading.iteration.reader import read_linear
        from kappa_tui.reading.letters.reader import read_with_letters

        reading = read_with_letters(
            read_linear, rule, Given(**given), labelled, with_defaults=with_defaults
        )
        return self._with_reading(reading)

    def _with_reading(self, reading: "Reading") -> EditResult:
        modulus = reading.modulus or self.state.modulus
        return self._checked(reading.notes, definition=reading.definition, modulus=modulus)

    def _amended(self, labelled: str | None = None, **given: Any) -> EditResult:
        """Read the present rule again, with other initial values or another offset."""
        old = self.state.definition
        rule = old.text or old.recurrence.coefficients
        if old.text and not old.alpha and (labelled or given.get("alpha")):
            from kappa_tui.reading.letters.controls import without_lettered_start

            rule = without_lettered_start(old, old.text)
        return self._read(rule, labelled, True, product=old.recurrence.product, **given)

    def _plain_recurrence(self, refusal: str) -> Recurrence:
        """Return the rule with its first N values. Raise `refusal` if it is not a plain rule."""
        old, sequence = self.state.definition, self.state.sequence
        if old.form is not DefinitionForm.RULE:
            raise KappaError(refusal)
        alpha = [*head_of(sequence), *sequence.alpha][: sequence.order]
        return Recurrence(sequence.coefficients, alpha, old.offset, product=sequence.product)

    def with_order(self, order: int) -> EditResult:
        """Change the order N of a plain rule."""
        if order == self.state.sequence.order:
            return EditResult(self.state)
        plain = self._plain_recurrence("N follows from this definition: edit the rule")
        return self._checked(definition=defined(with_order(plain, order, self.known)))

    def with_papers_rule(self, order: int) -> EditResult:
        """Change to a(n) = a(n−1) + a(n−N) with N = `order`, from a definition of any form.

        The first terms are kept as α, as far as they fit.
        """
        old, sequence = self.state.definition, self.state.sequence
        if is_lagged(sequence) and (old.form is DefinitionForm.RULE or order == sequence.order):
            return self.with_order(order)
        alpha = [*head_of(sequence), *sequence.alpha]
        alpha += default_alpha(order)[len(alpha) :]
        lagged = Recurrence(lagged_coefficients(order), alpha[:order], start_of(sequence))
        return self._checked(definition=defined(lagged))

    def with_other_operation(self) -> EditResult:
        """Switch between adding and multiplying.

        The default α is switched too, since its 0 would make every product 0.
        """
        old = self._plain_recurrence("only a plain rule can switch between adding and multiplying")
        alpha = list(self.state.definition.alpha or old.alpha)
        if alpha == default_alpha(old.order, product=old.product):
            alpha = default_alpha(old.order, product=not old.product)
        sequence = started(old.coefficients, alpha, old.offset, product=not old.product)
        return self._checked(definition=defined(sequence))

    def _with_alpha(self, alpha: list[Number], final: bool) -> EditResult:
        """Change the initial values.

        For a(n) = a(n−1) + a(n−N), their number sets N, but only on enter: a list that is still
        being typed has the wrong length.
        """
        old, sequence = self.state.definition, self.state.sequence
        if old != defined(regular(sequence)) or not is_lagged(sequence) or len(alpha) < 2:
            return self._amended(alpha=alpha or None, offset=old.offset)
        try:
            check_count(len(alpha) if final else sequence.order, len(alpha))
        except KappaError as error:
            raise KappaError(f"{error}; enter makes N = {len(alpha)}") from None
        rule = lagged_coefficients(len(alpha))
        return self._checked(
            definition=defined(Recurrence(rule, alpha, old.offset, product=sequence.product))
        )
