"""The errors that a user can cause. Each message names the cause and stands on its own."""


class KappaError(ValueError):
    """A request that cannot be answered, for a reason that the message gives."""


class LimitError(KappaError):
    """A request that is too large. It is raised before any large allocation."""


class TooLargeError(LimitError):
    """An exact value that is too large, although its summary and residues are within reach."""


class NotApplicableError(KappaError):
    """A method that has nothing to say about this sequence."""


class NoRuleError(KappaError):
    """Terms that confirm no rule."""


class UndefinedError(KappaError):
    """A term that the sequence does not have."""
