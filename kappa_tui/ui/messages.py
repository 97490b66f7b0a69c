"""What panels ask of the explorer."""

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


class OpenClaim(Message):
    """Asks for the proof of the claim `text` or, if that is empty, for the list of claims."""

    def __init__(self, text: str) -> None:
        super().__init__()
        self.text = text


class Pasted(Message):
    """Asks for the dialog that guesses a rule, on a pasted list of terms."""

    def __init__(self, text: str) -> None:
        super().__init__()
        self.text = text
