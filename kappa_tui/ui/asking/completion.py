"""Finishes the name that is being typed, or else an earlier line that starts the same way."""

import re
from collections.abc import Sequence

from textual.suggester import Suggester

from kappa_tui.engine.sequences.presets import Preset
from kappa_tui.reading.grammar.vocabulary import Function, is_named
from kappa_tui.ui.asking.examples import HELPER_SEQUENCE

_LAST_WORD = re.compile(r"[^\W\d]\w+$")
_COMMON_FUNCTIONS = ("sum", "kappa")


class Completer(Suggester):
    """Suggests presets at the start of the line, and functions and sequences anywhere.

    If `plain`, it suggests nothing with κ or D.
    """

    def __init__(
        self, presets: Sequence[Preset], earlier_lines: Sequence[str], plain: bool = False
    ) -> None:
        super().__init__(use_cache=False, case_sensitive=True)
        self._preset_names = [preset.name for preset in presets]
        functions = [function.spellings[0] for function in Function]
        sequences = [name for name in self._preset_names if is_named(name)]
        self._calls = [f"{name}(" for name in (*_COMMON_FUNCTIONS, *functions, *sequences)]
        self._earlier_lines = earlier_lines
        self._plain = plain

    def completed(self, text: str) -> str | None:
        """Return `text` with more at its end, or None if nothing fits.

        >>> from kappa_tui.engine.sequences.presets import PRESETS
        >>> completer = Completer(PRESETS, ["a(n+1)/a(n)"])
        >>> [completer.completed(text) for text in ("trib", "2*bin", "a(n+", "a(2")]
        ['tribonacci', '2*binomial(', 'a(n+1)/a(n)', None]
        """
        if text in self._preset_names:  # It is complete, though a longer name may start with it.
            return None
        candidates = []
        if word := _LAST_WORD.search(text):
            before = text[: word.start()]
            if not before:
                candidates += self._preset_names
            candidates += [before + call for call in self._calls]
        candidates += reversed(self._earlier_lines)
        if self._plain:
            candidates = [each for each in candidates if not HELPER_SEQUENCE.search(each)]
        longer = (each for each in candidates if each not in (text, f"{text}("))
        return next((each for each in longer if each.startswith(text)), None)

    async def get_suggestion(self, value: str) -> str | None:
        return self.completed(value)
