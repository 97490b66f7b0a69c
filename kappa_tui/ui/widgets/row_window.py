"""Which rows of a table without end are on screen, and how they follow the cursor."""

from dataclasses import dataclass, replace
from typing import Self

from kappa_tui.engine.basics.limits import MAX_INDEX

NEAR = 60
"""While the cursor is within this many rows of the start, a window opens on the initial values."""
_MARGIN = 2
"""Rows that stay in view beyond the cursor."""
_UNPINNED_LINES = 7
"""The initial values are pinned only if they leave this many lines for the other rows."""


@dataclass(frozen=True)
class RowWindow:
    """`height` consecutive rows, of which pinned initial values may cover the first few."""

    top: int
    """The first index. A scroll offset would be a float, which cannot hold 10^100 + 3."""
    height: int = 0
    pinned: range = range(0)
    """The initial values, which stay above the other rows until the window first scrolls."""

    @classmethod
    def opened(cls, cursor: int, height: int, initial: range) -> Self:
        """Choose the first rows: from the `initial` values on, or under them, or else centred."""
        distance = cursor - initial.start
        if 0 <= distance < height - _MARGIN:
            return cls(min(initial.start, cursor - _MARGIN), height)
        if 0 < distance < NEAR and 0 < len(initial) <= height - _UNPINNED_LINES:
            return cls(cursor + _MARGIN + 1 - height, height, initial)
        return cls(cursor - height // 2, height)

    def following(self, cursor: int) -> Self:
        """Scroll just far enough to show the cursor, or centre it after a jump."""
        top, height = self.top, self.height
        if not top - _MARGIN - 1 <= cursor <= top + height + _MARGIN:
            top = cursor - height // 2
        # Keep `margin` rows on each side of the cursor, and then all the rows within the limits.
        margin = min(_MARGIN, (height - 1) // 2)
        top = min(max(top, cursor + margin + 1 - height), cursor - margin)
        top = min(max(top, -MAX_INDEX), MAX_INDEX + 1 - height)
        # The pinned rows and the gap under them must not cover the cursor.
        stays_pinned = top == self.top and cursor > top + len(self.pinned)
        return replace(self, top=top, pinned=self.pinned if stays_pinned else range(0))

    @property
    def rows(self) -> range:
        """The consecutive indices, with those that the pinned rows cover."""
        return range(self.top, self.top + self.height)

    @property
    def lines(self) -> list[int | None]:
        """The index on each line. None stands for the gap under the pinned rows."""
        covering = [*self.pinned, None] if self.pinned else []
        return [*covering, *self.rows[len(covering) :]]

    def around(self, reach: int) -> range:
        """Return a range that holds every row on screen, with `reach` more on each side."""
        return range(min([self.top, *self.pinned]) - reach, self.rows.stop + reach)
