"""What panels ask of the explorer."""

from collections.abc import Callable

from textual.message import Message

from kappa_tui.ui.state import State


class MoveCursor(Message):
    """Asks for the index to be set to `n`."""

    def __init__(self, n: int) -> None:
        super().__init__()
        self.n = n


class Display(Message):
    """Asks for `state` to be shown. If an edit has ended, undo will return to `before`."""

    def __init__(self, state: State, before: State | None = None) -> None:
        super().__init__()
        self.state = state
        self.before = before


class ChoosePapersRule(Message):
    """Asks for the rule a(n) = a(n−1) + a(n−N), as a change that undo can take back.

    `new_order` gives N from the present order. Keys can arrive faster than a panel learns of each
    new state, so only the explorer knows that order.
    """

    def __init__(self, new_order: Callable[[int], int]) -> None:
        super().__init__()
        self.new_order = new_order


class Ask(Message):
    """Asks for the ask line to open on `text`. `intent` names a member of its `Intent`."""

    def __init__(self, intent: str, text: str) -> None:
        super().__init__()
        self.intent = intent
        self.text = text
