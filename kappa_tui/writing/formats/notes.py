"""A remark that goes with some text, and is no part of it."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Note:
    """Yield this among a command's text, and it is printed on standard error."""

    message: str
