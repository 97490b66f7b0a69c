"""The error that carries a rule which can only be iterated. Importing it loads no reader."""

from typing import TYPE_CHECKING

from kappa_tui.engine.basics.errors import KappaError

if TYPE_CHECKING:
    from kappa_tui.reading.iteration.rules import IteratedRule


class OnlyIteratedError(KappaError):
    """A sound definition with no linear rule. Whatever can do with iteration catches this."""

    def __init__(self, rule: "IteratedRule", text: str) -> None:
        super().__init__(rule, text)
        self.rule = rule
        self.text = text
        """The whole definition, as it would be typed for a column."""

    @property
    def as_column(self) -> str:
        """The note for the app, which shows the rule as a column."""
        return f"the rule is shown as a column, since κ does not apply: {self.rule.reason}"

    def __str__(self) -> str:
        return (
            f"{self.rule.reason}. This needs a linear rule with constant coefficients. Without "
            "one, term, table and find still compute the terms and any expression in them, and the "
            "app shows them as a column"
        )
