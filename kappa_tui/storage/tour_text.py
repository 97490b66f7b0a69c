"""Changes the text of a tour beat by beat, and leaves the rest as its author wrote it.

tomlkit changes the values within a beat. It cannot move one, since it counts the comment above a
table as part of the table before. So the text is first cut into a piece for each beat, which has
the comments that touch that beat, and the gaps between the pieces, which stay where they are.
"""

import re
from collections.abc import Iterator, Mapping
from itertools import pairwise
from typing import Any, NamedTuple

import tomlkit
from tomlkit.exceptions import InvalidStringError

_TOKEN = re.compile(
    r'''"""(?:\\.|[^\\])*?"{3,5}'''  # The four kinds of string.
    r"|'''.*?'{3,5}"
    r'|"(?:\\.|[^"\\])*"'
    r"|'[^']*'"
    r"|#[^\r\n]*"
    r"|\S",
    re.DOTALL,
)
"""Matches a string, a comment, or any other character of valid TOML that is not a space."""
_COMMENT_LINES = re.compile(r"(?:[ \t]*#[^\n]*\n)*")
_INDENT = "  "


class _Span(NamedTuple):
    start: int
    end: int


def _code(text: str) -> list[re.Match[str]]:
    """Return the tokens of `text` that are not comments."""
    return [token for token in _TOKEN.finditer(text) if not token[0].startswith("#")]


def _line_start(text: str, position: int) -> int:
    return text.rfind("\n", 0, position) + 1


def _line_end(text: str, position: int) -> int:
    return text.index("\n", position) + 1


def _ends_in_blank_line(gap: str) -> bool:
    return gap.endswith("\n") and not gap.splitlines()[-1].strip()


def _ends_in_comment_line(text: str) -> bool:
    last_token = [*_TOKEN.finditer(text)][-1]
    line_so_far = text[_line_start(text, last_token.start()) : last_token.start()]
    return last_token[0].startswith("#") and not line_so_far.strip()


def _inline_tables(text: str) -> list[_Span]:
    """Return where each `{…}` is. They are never nested, as a beat holds only strings."""
    tokens = _code(text)
    starts = [token.start() for token in tokens if token[0] == "{"]
    ends = [token.end() for token in tokens if token[0] == "}"]
    return [_Span(*pair) for pair in zip(starts, ends, strict=True)]


def _headed_tables(text: str) -> Iterator[_Span]:
    """Yield where each `[[beat]]` table is, from its header to the end of its last value."""
    table: _Span | None = None
    for token in _code(text):
        if text.startswith("[[", token.start()):
            if table is not None:
                yield table
            table = _Span(*token.span())
        elif table is not None:
            table = _Span(table.start, token.end())
    if table is not None:
        yield table


def _one_table_a_line(text: str, newline: str) -> str:
    """Give each inline table its own lines and a comma straight after it, so that it can move."""
    tokens = _code(text)
    following = {token.end(): after for token, after in pairwise(tokens)}
    for start, end in reversed(_inline_tables(text)):
        after = following[end]
        rest = text[end : after.start()] + text[after.end() :] if after[0] == "," else text[end:]
        if not re.match(r"[ \t]*[#\r\n]", rest):
            rest = newline + rest.lstrip(" \t")
        before = text[:start]
        if before[_line_start(text, start) :].strip():
            before = before.rstrip(" \t") + newline + _INDENT
        text = f"{before}{text[start:end]},{rest}"
    return text


def _comments_above(text: str, start: int, limit: int) -> int:
    """Return where the comment lines start that end at `start`. They start at `limit` or later."""
    while start > limit:
        previous = _line_start(text, start - 1)
        if not text[previous:start].lstrip().startswith("#"):
            break
        start = previous
    return start


def _string(value: str, like: str, newline: str) -> Any:
    """Return `value` as a TOML string, in the same quotes as the string `like` if they suit it."""
    is_multiline = like.startswith(('"""', "'''"))
    try:
        written = tomlkit.string(value, literal=like.startswith("'"), multiline=is_multiline)
    except InvalidStringError:
        written = tomlkit.string(value, multiline=is_multiline)
    text = written.as_string()
    if is_multiline and like[3] in "\r\n" and text[3] != "\n":
        text = f"{text[:3]}\n{text[3:]}"
    return tomlkit.value(text.replace("\n", newline))


class TourText:
    """The text of a valid tour, whose beats can be changed. `str` gives the text as it is now.

    The beats are `[[beat]]` tables, or else inline tables in `beat = […]`.

    >>> text = TourText("version = 1\\n# One\\n[[beat]]\\ntitle = 'A'\\n[[beat]]\\n")
    >>> text.swap(0, 1)
    >>> text.update(1, {"title": "B"})
    >>> print(text, end="")
    version = 1
    [[beat]]
    # One
    [[beat]]
    title = 'B'
    """

    def __init__(self, text: str) -> None:
        self._newline = "\r\n" if "\r\n" in text else "\n"
        if not text.endswith("\n"):
            text += self._newline
        bracket = next((token for token in _code(text) if token[0] == "["), None)
        self._is_inline = bracket is not None and not text.startswith("[[", bracket.start())
        if self._is_inline:
            text = _one_table_a_line(text, self._newline)
        self._pieces: list[str] = []
        self._gaps: list[str] = []
        """The text before each piece, and last the text after them all."""
        self._cut(text)

    def _cut(self, text: str) -> None:
        """Fill `_pieces` and `_gaps`. A comment that touches two beats goes with the second."""
        tables = _inline_tables(text) if self._is_inline else list(_headed_tables(text))
        ends = [_line_end(text, table.end) for table in tables]
        starts = [
            _comments_above(text, _line_start(text, table.start), limit)
            for table, limit in zip(tables, [0, *ends], strict=False)
        ]
        done = 0
        for start, end, limit in zip(starts, ends, [*starts[1:], len(text)], strict=False):
            below = _COMMENT_LINES.match(text, end, limit)
            assert below is not None  # The pattern also matches no line at all.
            self._gaps.append(text[done:start])
            self._pieces.append(text[start : below.end()])
            done = below.end()
        self._gaps.append(text[done:])

    def __str__(self) -> str:
        parts: list[str] = []
        for gap, piece in zip(self._gaps, self._pieces, strict=False):
            if parts and not gap and _ends_in_comment_line(parts[-1]):
                parts.append(self._newline)  # Or else that comment would pass to this beat.
            parts += [gap, piece]
        return "".join([*parts, self._gaps[-1]])

    def append(self, values: Mapping[str, str]) -> None:
        """Add a beat with these keys after the others."""
        newline = self._newline
        pairs = [f"{key} = {tomlkit.string(value).as_string()}" for key, value in values.items()]
        last_gap = self._gaps.pop()
        if not self._is_inline:
            self._gaps += [last_gap if _ends_in_blank_line(last_gap) else last_gap + newline, ""]
            self._pieces.append(newline.join(["[[beat]]", *pairs, ""]))
            return
        bracket = next(token for token in _code(last_gap) if token[0] == "]").start()
        before = last_gap[:bracket].rstrip(" \t")
        if before and not before.endswith("\n"):
            before += newline
        self._gaps += [before, last_gap[bracket:]]
        self._pieces.append(f"{_INDENT}{{ {', '.join(pairs)} }},{newline}")

    def swap(self, first: int, second: int) -> None:
        """Let two beats change places, each with its comments."""
        pieces = self._pieces
        pieces[first], pieces[second] = pieces[second], pieces[first]

    def delete(self, index: int, heading: str) -> bool:
        """Remove a beat, and tell whether it had comments. Those stay, under a `heading`."""
        tokens = (token[0] for token in _TOKEN.finditer(self._pieces.pop(index)))
        comments = [token for token in tokens if token.startswith("#")]
        before, after = self._gaps[index : index + 2]
        if comments:  # Blank lines keep them from touching another beat.
            lines = [f"# {heading}", *comments]
            opening = [] if _ends_in_blank_line(before) else [""]
            closing = [] if after.startswith(("\r", "\n")) else [""]
            before += self._newline.join([*opening, *lines, *closing, ""])
        elif not before.strip():
            before = ""
        elif _ends_in_blank_line(before):
            after = after.lstrip("\r\n")
        self._gaps[index : index + 2] = [before + after]
        return bool(comments)

    def update(self, index: int, values: Mapping[str, str]) -> None:
        """Set some keys of a beat. A value keeps its kind of quotes, and the comment beside it."""
        piece = self._pieces[index]
        table: Any
        if self._is_inline:
            start, end = _inline_tables(piece)[0]
            table = tomlkit.value(piece[start:end])
        else:
            start, end = _line_end(piece, _code(piece)[0].start()), len(piece)
            table = tomlkit.parse(piece[start:])
        for key, value in values.items():
            is_new = key not in table
            table[key] = _string(value, "" if is_new else table[key].as_string(), self._newline)
            if is_new and not self._is_inline:
                table[key].trivia.trail = self._newline
        self._pieces[index] = piece[:start] + table.as_string() + piece[end:]
