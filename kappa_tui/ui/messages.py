"""What passes between the panels, the explorer and the app."""

from typing import Any

from textual.message import Message

from kappa_tui.ui.state import State, View


class Edit(Message):
    """Change these fields of the state, and leave the others as they are by then."""

    def __init__(self, **changes: Any) -> None:
        super().__init__()
        self.changes = changes


class Shown(Message):
    """The explorer has moved on to this state and view."""

    def __init__(self, state: State, view: View) -> None:
        super().__init__()
        self.state, self.view = state, view
