"""What panels ask of the explorer."""

from typing import Any

from textual.message import Message


class Edit(Message):
    """Change these fields of the state, and leave the others as they are by then."""

    def __init__(self, **changes: Any) -> None:
        super().__init__()
        self.changes = changes
