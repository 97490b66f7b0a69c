"""Aligning a column of numbers on their decimal point.

The column is set flush right, and spaces after a number move its point into line. Among decimals, a
word such as "undefined" starts under their units digit, if it has room there. Anything else, such
as 3/4 or a shortened integer, stays at the right edge.
"""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Self

_NUMBER = re.compile(r"[≈~]?[−-]?\d+(?P<tail>\.\d.*|)")
"""A whole number or a decimal. Its tail runs from the point on, and takes in any power of ten."""
_WORDS = re.compile(r"\D+")


@dataclass(frozen=True)
class DecimalPoint:
    """Where the point stands in a column."""

    tail: int
    """The characters from the point to the right edge, or 0 if no number has a point."""
    moves_whole_numbers: bool
    """Whether whole numbers end at the point. They do so only among plain decimals."""

    @classmethod
    def of(cls, texts: Iterable[str]) -> Self:
        """Place the point so that each of these cells has room for its tail."""
        numbers = (_NUMBER.fullmatch(text) for text in texts if "." in text)
        tails = [number["tail"] for number in numbers if number]
        return cls(max(map(len, tails), default=0), any(tail[1:].isdigit() for tail in tails))

    def spaces_after(self, text: str) -> int:
        """Count the spaces that bring a cell into line."""
        if self.moves_whole_numbers and _WORDS.fullmatch(text):
            return max(self.tail + 1 - len(text), 0)
        number = _NUMBER.fullmatch(text) if self.tail else None
        if number is None or not (number["tail"] or self.moves_whole_numbers):
            return 0
        return max(self.tail - len(number["tail"]), 0)

    def padded(self, texts: Sequence[str]) -> Sequence[str]:
        """Return the cells with their spaces.

        >>> cells = ["2", "−1.5", "≈1.667", "undefined"]
        >>> DecimalPoint.of(cells).padded(cells)
        ['2    ', '−1.5  ', '≈1.667', 'undefined']
        """
        if not self.tail:
            return texts
        # Most cells of a long table have their point in place, and that is quick to see.
        point = slice(-self.tail, 1 - self.tail)
        return [
            text if text[point] == "." else text + " " * self.spaces_after(text) for text in texts
        ]
