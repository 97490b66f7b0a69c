"""The errors that a user can cause. Each message names the cause and stands on its own."""


class KappaError(ValueError):
    """A request that cannot be answered, for a reason that the message gives."""


class LimitError(KappaError):
    """A request that is too large. It is raised before any large allocation."""


class TooLargeError(LimitError):
    """An exact value that is too large, although its summary and residues are within reach."""


class DigitLimitError(TooLargeError):
    """An exact value with more digits than the caller allows. A higher limit may admit it."""


class NotApplicableError(KappaError):
    """A method or a report that does not apply to this sequence."""


class NoRuleError(KappaError):
    """Terms that confirm no rule."""


class UndefinedError(KappaError):
    """A term that the sequence does not have."""


class CheckFailedError(KappaError):
    """An answer that direct evaluation contradicts. The fault is the program's, not the user's."""

    def __str__(self) -> str:
        return (
            f"internal error: {self.args[0]} failed its check by direct evaluation, "
            "so no answer is shown. Please report this."
        )


class FormulaError(KappaError):
    """A fault in one part of a formula, which the caller names.

    The message completes a sentence about that part, as "divides by zero" does.
    """


class FormulaLimitError(FormulaError, LimitError):
    """A part of a formula that goes past a limit."""


class NotCFiniteError(FormulaError):
    """A part of a formula for which no linear rule with constant coefficients can be derived."""

    def __init__(self, reason: str = "") -> None:
        super().__init__(reason)

    def __str__(self) -> str:
        verdict = "is not known to obey a linear rule with constant coefficients"
        return f"{self.args[0]}, and {verdict}" if self.args[0] else verdict


class BeyondAlgebraError(FormulaError):
    """A part of a formula that has values, such as irrational ones, that no rule is derived for."""


class DivisionByZeroError(FormulaError, UndefinedError):
    """A part of a formula that has no value because it divides by zero."""

    def __str__(self) -> str:
        return "divides by zero"
