"""The earlier lines of the ask line, in this run and in those before it."""

from collections.abc import Callable

from kappa_tui.engine.basics.errors import KappaError
from kappa_tui.storage import asked_lines

_LONGEST_LINE = 2_000
"""A longer text was pasted, and is not worth keeping."""


class EarlierLines:
    """Keeps the lines in memory and on disk. `complain` hears of the first failure to do so."""

    def __init__(self, complain: Callable[[str], None]) -> None:
        self._complain = complain
        self._is_stored = True
        self.lines: list[str] = []
        """The newest is the last."""
        try:
            self.lines = asked_lines.load()
        except KappaError as error:
            self._give_up(error)

    def add(self, line: str) -> None:
        """Remember a line that was entered."""
        if not line.strip() or len(line) > _LONGEST_LINE or "\n" in line:
            return
        self.lines = asked_lines.with_line(self.lines, line)
        if self._is_stored:
            try:
                asked_lines.add(line)
            except KappaError as error:
                self._give_up(error)

    def _give_up(self, error: KappaError) -> None:
        self._is_stored = False
        self._complain(f"Earlier lines are remembered only until you quit: {error}")
