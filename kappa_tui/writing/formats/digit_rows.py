"""Digits on display: a long run in numbered rows of groups of ten, or a few in large figures."""

from kappa_tui.writing.formats.lines import Line, Role, joined

_GROUP = 10


def held_text(negative: bool, length: int, slash: int | None) -> str:
    """Say how long a number is, as in "84 digits" or "a fraction: 3 digits over 5".

    Without its sign it has `length` characters. In a fraction, the slash is at position `slash`.
    """
    if slash is None:
        count = "1 digit" if length == 1 else f"{length:,} digits"
        return f"{count}, after a minus sign" if negative else count
    kind = "a negative fraction" if negative else "a fraction"
    return f"{kind}: {slash:,} digits over {length - slash - 1:,}"


class DigitRows:
    """The rows for `length` digits in `width` columns. Each starts with its first position."""

    def __init__(self, length: int, width: int) -> None:
        self.length = length
        self._gutter = len(f"{length:,}")
        groups = max((width - self._gutter - 1) // (_GROUP + 1), 1)
        self.across = _GROUP * (groups - groups % 5 if groups > 5 else groups)
        """Digits in a row: a round number where there is room."""

    def lines(
        self, first: int, count: int, stretch: tuple[int, str], marked: int | None
    ) -> list[Line]:
        """Write `count` rows, from the one that holds the digit at position `first`.

        Positions count from 0. The number may be too long to hold, so only a `stretch` of it is
        given: a position, and some digits from there on. Any others are left blank. The digit at
        position `marked` is highlighted.
        """
        top = first - first % self.across
        starts = range(top, min(top + count * self.across, self.length), self.across)
        return [self._row(start, stretch, marked) for start in starts]

    def _row(self, start: int, stretch: tuple[int, str], marked: int | None) -> Line:
        offset, text = stretch
        groups = []
        for place in range(start, start + self.across, _GROUP):
            digits = text[place - offset : place - offset + _GROUP] if place >= offset else ""
            if marked is not None and 0 <= (at := marked - place) < len(digits):
                groups.append(
                    Line((digits[:at], Role.A), (digits[at], Role.MARK), (digits[at + 1 :], Role.A))
                )
            else:
                groups.append(Line((digits, Role.A)))
        return Line((f"{start + 1:>{self._gutter},}  ", Role.NOTE), joined(" ", groups))


_SEGMENTS = (
    " _     _  _     _  _  _  _  _ ",
    "| |  | _| _||_||_ |_   ||_||_|",
    "|_|  ||_  _|  | _||_|  ||_| _|",
)
"""The three rows of the figures 0 to 9, each of which is three characters wide."""


def seven_segments(text: str) -> list[str]:
    """Draw digits three rows high in ASCII. Other characters keep their size."""

    def piece(character: str, row: int) -> str:
        if character.isdigit():
            return _SEGMENTS[row][3 * int(character) :][:3]
        own_row = 2 if character == "." else 1
        return character if row == own_row else " "

    return ["".join(piece(character, row) for character in text) for row in range(3)]
