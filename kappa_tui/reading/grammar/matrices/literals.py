r"""Finds the matrices that are written out, and gives them all the same tokens.

    [1, 2; 3, 4]   [1 2; 3 4]   [1 2 / 3 4]   [[1, 2], [3, 4]]   {{1, 2}, {3, 4}}
    \begin{pmatrix} 1 & 2 \\ 3 & 4 \end{pmatrix}

Each becomes OPEN 1 NEXT_ENTRY 2 NEXT_ROW 3 NEXT_ENTRY 4 CLOSE. A plain list such as [1, 2] is left
to the parser, since it may be a vector, an index or the arguments of a call.
"""

import re
from collections.abc import Callable, Sequence
from itertools import pairwise
from typing import NamedTuple

from kappa_tui.engine.basics.limits import MAX_MATRIX_SIZE
from kappa_tui.engine.basics.work_budget import STEP, spend
from kappa_tui.reading.grammar.cursor import MAX_NESTING
from kappa_tui.reading.grammar.lexing.keywords import MARKS, OPENERS, RELATIONS, is_keyword
from kappa_tui.reading.grammar.lexing.tokens import Token
from kappa_tui.reading.grammar.matrices.nodes import check_size
from kappa_tui.reading.grammar.tree import Span

OPEN, CLOSE, NEXT_ENTRY, NEXT_ROW = "⟦", "⟧", "next entry", "next row"
"""Kinds of token. The word of OPEN is LaTeX's command, or the brackets, such as "[" or "{{"."""
_LONG_TEXT = 10_000
_LONG_ROW = (
    r"(?:(?P<nested>\[\s*\[|\{\s*\{)|\[|matrix\}|\{[lcr]+\})\s*+"
    rf"(?:[-+]?[\d./]++[ ,&]++){{{MAX_MATRIX_SIZE + 1},}}+[-+]?[\d./]*+\s*+"
    r"(?(nested)[\]}],|(?:;|\\\\))"
)
_BRACKETS = {**OPENERS, OPEN: CLOSE}
_OPERAND_ENDS = ("number", "name", *OPENERS.values())
_OPERAND_STARTS = ("number", "name", *OPENERS)


class _Group(NamedTuple):
    """A pair of brackets, and what stands between them."""

    opener: Token
    inside: list["Token | _Group"]
    closer: Token

    @property
    def kind(self) -> str:
        return "group"

    @property
    def spaced(self) -> bool:
        return self.opener.spaced


_Piece = Token | _Group
_Rows = list[list[list[_Piece]]]
"""The pieces of each entry of each row."""


def check_no_huge_matrix(text: str) -> None:
    """Refuse a long text that has too long a row of numbers, before it is split into tokens."""
    if len(text) > _LONG_TEXT and (match := re.search(_LONG_ROW, text)):
        check_size(MAX_MATRIX_SIZE + 1, Span(text, *match.span()))


def with_literals(tokens: Sequence[Token]) -> list[Token]:
    """Return the tokens with each matrix in the common form. Unpaired brackets change nothing."""
    spend(STEP * len(tokens))
    outer: list[tuple[Token, list[_Piece]]] = []
    pieces: list[_Piece] = []
    for token in tokens:
        if token.kind in _BRACKETS:
            outer.append((token, pieces))
            pieces = []
        elif outer and token.kind == _BRACKETS[outer[-1][0].kind]:
            opener, around = outer.pop()
            around.append(_Group(opener, pieces, token))
            pieces = around
        else:
            pieces.append(token)
        if len(outer) > MAX_NESTING:
            break
    return list(tokens) if outer else _flattened(pieces)


def is_operand(tokens: Sequence[Token], start: int, end: int) -> bool:
    """Tell whether `tokens[start:end]` is part of a formula, and not an item of a list."""
    opens_item = start == 0 or tokens[start - 1].kind in (*MARKS, *OPENERS)
    closes_item = tokens[end].kind in (*MARKS, *OPENERS.values(), "end") or is_keyword(tokens, end)
    return not ((opens_item or is_keyword(tokens, start - 1)) and closes_item)


def _flattened(pieces: Sequence[_Piece]) -> list[Token]:
    tokens: list[Token] = []
    for piece in pieces:
        if isinstance(piece, Token):
            tokens.append(piece)
            continue
        group = piece if _follows_name(tokens, piece) else _without_fence(piece)
        word, rows = _rows(group)
        if not rows:
            tokens += [group.opener, *_flattened(group.inside), group.closer]
            continue
        tokens.append(Token(OPEN, word, piece.opener.span, piece.spaced))
        for row in rows:
            for entry in row:
                tokens += _flattened(entry)
                tokens.append(Token(NEXT_ENTRY, "", tokens[-1].span, False))
            tokens[-1] = tokens[-1]._replace(kind=NEXT_ROW)
        tokens[-1] = Token(CLOSE, "", piece.closer.span, False)
    return tokens


def _follows_name(tokens: Sequence[Token], group: _Group) -> bool:
    """Tell whether brackets hold the arguments of a call."""
    return bool(tokens) and tokens[-1].kind == "name" and not group.spaced


def _without_fence(group: _Group) -> _Group:
    r"""Leave out the square brackets of \left[ \begin{array} … \end{array} \right]."""
    inner = group.inside[0] if len(group.inside) == 1 else None
    if isinstance(inner, _Group) and inner.opener.kind == OPEN and group.opener.kind == "[":
        return inner
    return group


def _rows(group: _Group) -> tuple[str, _Rows]:
    """Return the word for the OPEN token and the rows, or no rows if the group is no matrix."""
    opener = group.opener
    unbroken = [piece for piece in group.inside if not _is_line_break(piece)]
    if opener.kind == OPEN:
        return opener.word, [_split(row, "&") for row in _lines(unbroken, ";")] or [[[]]]
    if _has_statement(group):
        return "", []
    members = _lines(unbroken, ",")
    lists = [each[0] for each in members if len(each) == 1 and isinstance(each[0], _Group)]
    if any(map(_has_statement, lists)):
        return "", []
    is_nested = len(lists) == len(members) and opener.kind != "("
    if is_nested and all(each.opener.kind == opener.kind for each in lists):
        rows = [_split([p for p in each.inside if not _is_line_break(p)], ",") for each in lists]
        # [[1, 2]] may be Mathematica's index, and LaTeX's {{1}, {2}} is no column.
        if len(rows) > 1 and (opener.kind == "[" or len(rows[0]) > 1):
            return opener.kind * 2, rows
    if opener.kind == "{":
        return "", []
    lines = _lines(_with_row_breaks(group.inside) if opener.kind == "[" else unbroken, ";")
    if opener.kind == "[" and len(lines) == 1:
        lines = _between_slashes(lines[0])
    has_commas = any(piece.kind == "," for piece in group.inside)
    rows = [_split(line, ",") if has_commas else _between_spaces(line) for line in lines]
    is_row = len(rows) == 1 and not has_commas and len(rows[0]) > 1 and _is_numeric(lines[0])
    return opener.kind, rows if len(rows) > 1 or (is_row and opener.kind == "[") else []


def _is_line_break(piece: _Piece) -> bool:
    return isinstance(piece, Token) and piece.word == "\n"


def _with_row_breaks(pieces: Sequence[_Piece]) -> list[_Piece]:
    """Keep only the line breaks that come after a whole entry, and so end a row."""
    kept: list[_Piece] = []
    for piece in pieces:
        if not _is_line_break(piece) or (kept and kept[-1].kind in (*_OPERAND_ENDS, "group")):
            kept.append(piece)
    return kept


def _has_statement(group: _Group) -> bool:
    """Tell whether a relation or dots stand directly inside the brackets."""
    return any(piece.kind in (*RELATIONS, ":", "..", "...") for piece in group.inside)


def _is_numeric(pieces: Sequence[_Piece]) -> bool:
    return all(piece.kind in ("number", "+", "-", "/", ",") for piece in pieces)


def _split(pieces: Sequence[_Piece], kind: str) -> list[list[_Piece]]:
    return _split_where(pieces, lambda at: pieces[at].kind == kind)


def _split_where(pieces: Sequence[_Piece], separates: Callable[[int], bool]) -> list[list[_Piece]]:
    cuts = [-1, *filter(separates, range(len(pieces))), len(pieces)]
    return [list(pieces[start + 1 : end]) for start, end in pairwise(cuts)]


def _lines(pieces: Sequence[_Piece], kind: str) -> list[list[_Piece]]:
    """Split at a separator, which may also stand at the end or be doubled by a line break."""
    return [line for line in _split(pieces, kind) if line]


def _between_slashes(pieces: list[_Piece]) -> list[list[_Piece]]:
    """Split [0 1 / 1 1] into its rows. The slashes of [1 / 2, 1 / 3] divide, and split nothing."""

    def ends_row(at: int) -> bool:
        return pieces[at].kind == "/" and at + 1 < len(pieces) and pieces[at + 1].spaced

    lines = _split_where(pieces, ends_row)
    are_rows = all(sum(piece.kind == "number" for piece in line) > 1 for line in lines)
    return lines if are_rows and _is_numeric(pieces) else [pieces]


def _between_spaces(pieces: list[_Piece]) -> list[list[_Piece]]:
    """Split a row with no commas, as MATLAB does: [1 -2] has two entries, and [1 - 2] has one."""
    entries = [pieces[:1]]
    for at, piece in enumerate(pieces[1:], 1):
        is_sign = piece.kind in ("+", "-") and at + 1 < len(pieces) and not pieces[at + 1].spaced
        starts = is_sign or piece.kind in (*_OPERAND_STARTS, "group")
        if piece.spaced and starts and pieces[at - 1].kind in (*_OPERAND_ENDS, "group"):
            entries.append([])
        entries[-1].append(piece)
    return entries
