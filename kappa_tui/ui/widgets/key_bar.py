"""The footer of keys.

Textual's own footer rebuilds its widgets whenever the focus moves, which costs more than a jump to
10^100 does, and it clips where this one leaves out the least useful keys.
"""

from collections.abc import Sequence
from dataclasses import dataclass

from kappa_tui.ui.widgets.painter import Links
from kappa_tui.writing.formats.lines import Line, Role

Hint = tuple[str, str, str]
"""A key as it is shown, what it does, and the action that a click runs."""


@dataclass(frozen=True)
class Footer:
    """The hints in their order. Those in `optional` are left out from the last, to make room."""

    leading: Sequence[Hint] = ()
    optional: Sequence[Hint] = ()
    trailing: Sequence[Hint] = ()


def _labelled(hints: Sequence[Hint]) -> list[tuple[Line, str]]:
    return [(Line(" ", (key, Role.LINK), f" {meaning} "), action) for key, meaning, action in hints]


class KeyBar(Links):
    """One line of clickable hints, each a key and what it does."""

    SHADED = True

    def __init__(self) -> None:
        super().__init__(self._labels)
        self._footer = Footer()

    def offer(self, footer: Footer) -> None:
        """Show the hints of `footer`."""
        if footer != self._footer:
            self._footer = footer
            self.redraw()

    def _labels(self) -> list[tuple[Line, str]]:
        leading = _labelled(self._footer.leading)
        optional = _labelled(self._footer.optional)
        trailing = _labelled(self._footer.trailing)
        room = self.size.width - sum(len(label) for label, _ in leading + trailing)
        while optional and sum(len(label) for label, _ in optional) > room:
            optional.pop()
        return leading + optional + trailing
