"""What each field of the Sequence panel shows, and what typing in it means."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from typing import Any

from kappa_tui.engine.basics.errors import KappaError
from kappa_tui.engine.basics.numbers import Number
from kappa_tui.engine.questions.kinds import check_start
from kappa_tui.engine.sequences.forcing import Rule
from kappa_tui.engine.sequences.recurrence import (
    Recurrence,
    check_count,
    default_alpha,
    is_lagged,
    lagged_coefficients,
    with_order,
)
from kappa_tui.reading.expressions import parse_index, parse_modulus, parse_order
from kappa_tui.reading.lists import list_text, parse_list
from kappa_tui.reading.rules import parse_rule, rule_text
from kappa_tui.ui.state import State
from kappa_tui.writing.formats.numbers import index_expression

FIELDS = ("order", "alpha", "index", "modulus", "rule", "offset")

Changes = dict[str, Any]


class Editor:
    def __init__(self, state: State) -> None:
        self.state = state
        self._typed: tuple[Rule, str] | None = None
        """The last rule that was typed. The state only has it with its polynomial removed."""
        self._known: Sequence[Number] = ()
        """The longest α of late, so that lowering N and raising it again loses nothing."""
        self._adopt(state.sequence)

    def follow(self, state: State) -> None:
        if state.sequence != self.state.sequence:
            self._adopt(state.sequence)
        self.state = state

    def _adopt(self, sequence: Recurrence) -> None:
        self._rule = Rule(sequence.coefficients)
        self._rule_text = rule_text(sequence.coefficients, product=sequence.product)
        with suppress(KappaError):
            if self._typed and self._built(self._typed[0], sequence.alpha, sequence) == sequence:
                self._rule, self._rule_text = self._typed
        self._alpha = sequence.alpha[: self._rule.order]
        self._alpha_text = list_text(self._alpha, ", " if len(self._alpha) < 4 else ",")
        if self._known[: len(self._alpha)] != self._alpha:
            self._known = self._alpha

    @staticmethod
    def _built(rule: Rule, alpha: Sequence[Number], like: Recurrence) -> Recurrence:
        return rule.sequence(alpha, like.offset, product=like.product)

    def texts(self) -> dict[str, str]:
        state = self.state
        return {
            "order": str(state.sequence.order),
            "alpha": self._alpha_text,
            "index": index_expression(state.n),
            "modulus": "" if state.modulus is None else index_expression(state.modulus),
            "rule": self._rule_text,
            "offset": index_expression(state.sequence.offset),
        }

    def changes(self, name: str, text: str, *, final: bool) -> Changes:
        """Return what a field's text changes in the state. `final` says that enter was pressed."""
        sequence = self.state.sequence
        match name:
            case "index":
                return {"n": parse_index(text)}
            case "modulus":
                return self._checked(modulus=parse_modulus(text) if text.strip() else None)
            case "order":
                return self.with_order(parse_order(text))
            case "rule":
                return self._with_rule(parse_rule(text, product=sequence.product), text)
            case "offset":
                moved = replace(sequence, offset=parse_index(text))
                return self._checked(sequence=self._built(self._rule, self._alpha, moved))
        return self._with_alpha(parse_list(text) if self._alpha or text.strip() else [], final)

    def _checked(self, **changes: Any) -> Changes:
        state = replace(self.state, **changes)
        check_start(state.sequence, state.modulus)
        return changes

    def with_order(self, order: int) -> Changes:
        if self._rule.forcing and order != self.state.sequence.order:
            raise KappaError("this rule's polynomial sets N: edit the rule")
        return self._checked(sequence=with_order(self.state.sequence, order, self._known))

    def with_other_operation(self) -> Changes:
        """Switch between adding and multiplying. The default α goes along, as 0 would stay 0."""
        old, alpha = self.state.sequence, list(self._alpha)
        if not self._rule.forcing:
            self._typed = None
        if alpha == default_alpha(old.order, product=old.product):
            alpha = default_alpha(old.order, product=not old.product)
        return self._checked(
            sequence=self._rule.sequence(alpha, old.offset, product=not old.product)
        )

    def _with_rule(self, rule: Rule, text: str) -> Changes:
        old = self.state.sequence
        alpha = [*self._known, *default_alpha(rule.order, product=old.product)[len(self._known) :]]
        changes = self._checked(sequence=self._built(rule, alpha[: rule.order], old))
        self._typed = (rule, text)
        return changes

    def _with_alpha(self, alpha: list[Number], final: bool) -> Changes:
        """While α is being typed, its length says nothing. On enter it sets the family's N."""
        rule, old = self._rule, self.state.sequence
        sets_order = is_lagged(old) and not rule.forcing and len(alpha) >= 2
        if final and sets_order:
            rule = Rule(lagged_coefficients(len(alpha)))
        try:
            check_count(rule.order, len(alpha))
        except KappaError as error:
            raise KappaError(f"{error}{f'; enter makes N = {len(alpha)}' * sets_order}") from None
        return self._checked(sequence=self._built(rule, alpha, old))
