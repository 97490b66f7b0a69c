"""Tells whether a text has matrices and, if so, rewrites its words and signs for the parser.

The patterns here are matched against the words of the tokens, with a space after each.
"""

import re
from collections.abc import Callable, Sequence
from itertools import accumulate

from kappa_tui.reading.grammar.lexing.keywords import INDEX_LETTERS, MARKS, OPENERS, is_keyword
from kappa_tui.reading.grammar.lexing.tokens import Token
from kappa_tui.reading.grammar.matrices.literals import (
    CLOSE,
    NEXT_ENTRY,
    NEXT_ROW,
    OPEN,
    is_operand,
    with_literals,
)

PART_OF, METHOD = "part of", "method"
"""Kinds of token. The word of PART_OF is "trace", "det", or indices such as "1 last"."""

_MAY_HAVE_MATRIX = r"[\[;]|\{\s*\{|\\begin|[)}n]_\{|(?i:matrix|trace)"
"""A quick test on the text itself, which most texts fail."""
_EVIDENT = (
    r"(?i:matrix(?: _ )? ?power) [(\[] "
    r"|; (?:- )?\d+ \] \^ |trace \( [A-Z] \^ "  # A power of a column, or of an unknown matrix.
    r"|(?:\) |\^ \w )(?:\[ |_ \{ )\d+ , \d+ [\]}] "  # An entry, as in (M^n)[1, 2].
    r"|(?:[*@] |\^ \w )\[ (?:- )?\d+ , |, (?:- )?\d+ \] [*@~] "  # A vector as a factor.
)
"""Notation that can only be about matrices, though none need be written out."""
_ANNOUNCEMENT = (
    r"[A-Z] (?:is|be) |[^\W\d]+ = |(?i:(?:\S+ )?matrix )"
    r"|(?i:matrix|array|trace|tr|det|mod) [(\[] "
)
"""What may stand before a matrix that is a whole item or argument."""
_PART = r"(?:term|entry|element|component|corner) (?:in|of) "
_PAIR = r"[(\[] (\d+) , (\d+) [)\]] "
_SIDE = "top|upper|bottom|lower|left|right|leftmost|rightmost|first|last|second|third"
_PLACES = {
    **dict.fromkeys(["top", "upper", "left", "leftmost", "first"], "1"),
    "second": "2",
    "third": "3",
}
"""The index that a word stands for. Any other word of `_SIDE` is the last."""
_METHODS = "T|trace|det|inv|transpose|dot"


def has_matrices(tokens: Sequence[Token], names: frozenset[str]) -> bool:
    """Tell whether a text evidently has a matrix. `names` are those defined outside it.

    A nested list that stands alone among other items is no evidence: it may be initial values.
    """
    if names and any(token.kind == "name" and token.word in names for token in tokens):
        return True
    if not re.search(_MAY_HAVE_MATRIX, tokens[-1].span.text):
        return False
    if any(token.kind == OPEN for token in tokens) or re.search(_EVIDENT, _words(tokens)):
        return True
    tokens = with_literals(tokens)
    start, separators = 0, set[str]()
    for at, token in enumerate(tokens):
        if token.kind == OPEN:
            start, separators = at, set()
        separators.add(token.kind)
        if token.kind == CLOSE and separators >= {NEXT_ENTRY, NEXT_ROW}:
            is_whole_text = start == 0 and tokens[at + 1].kind == "end"
            is_assigned = tokens[start - 1].kind == "=" and tokens[at + 1].kind in (*MARKS, "end")
            is_in_formula = not is_assigned and is_operand(tokens, start, at + 1)
            if is_whole_text or is_in_formula or _is_announced(tokens, start):
                return True
    return False


def _is_announced(tokens: Sequence[Token], at: int) -> bool:
    """Tell whether the matrix at `at` follows "M =" or "matrix", or is the argument of a call."""
    before = _words(tokens[max(at - 2, 0) : at])
    return bool(re.fullmatch(_ANNOUNCEMENT, before))


def assigned_names(tokens: Sequence[Token]) -> set[str]:
    """Return the names that stand alone before an equals sign, as the M of M = … does."""
    return {
        token.word
        for at, token in enumerate(tokens[:-1])
        if token.kind == "name" and tokens[at + 1].kind == "="
        if tokens[at - 1].kind not in ("_", "^", "+", "-", "*") and token.word not in INDEX_LETTERS
    }


def with_matrices(tokens: Sequence[Token], names: frozenset[str]) -> list[Token]:
    """Return the tokens of a text that has matrices, in the forms that the parser reads."""
    result = with_literals(tokens)
    for pattern, rewrite in _REWRITINGS:
        result = _rewritten(result, pattern, rewrite)
    return _with_products(result, assigned_names(result) | names)


_Rewrite = Callable[[re.Match[str], list[Token], list[Token]], list[Token]]
"""Takes a match, its tokens and all those after it. Returns the tokens to put in its place."""


def _word(token: Token) -> str:
    return token.word if token.kind in ("name", "number") else token.kind.replace(" ", "_")


def _words(tokens: Sequence[Token]) -> str:
    return "".join(f"{_word(token)} " for token in tokens)


def _rewritten(tokens: list[Token], pattern: str, rewrite: _Rewrite) -> list[Token]:
    offsets = accumulate((len(_word(token)) + 1 for token in tokens), initial=0)
    place = {offset: at for at, offset in enumerate(offsets)}
    result: list[Token] = []
    done = 0
    for match in re.finditer(rf"(?<!\S)(?:{pattern})", _words(tokens)):
        start, end = place[match.start()], place[match.end()]
        result += [*tokens[done:start], *rewrite(match, tokens[start:end], tokens[end:])]
        done = end
    return result + tokens[done:]


def _one(kind: str, word: Callable[[re.Match[str]], str]) -> _Rewrite:
    """Return the rewriting of a phrase as a single token."""

    def rewrite(match: re.Match[str], matched: list[Token], _: list[Token]) -> list[Token]:
        span = matched[0].span.to(matched[-1].span)
        return [Token(kind, word(match), span, matched[0].spaced)]

    return rewrite


def _without_description(
    match: re.Match[str], matched: list[Token], following: list[Token]
) -> list[Token]:
    """Leave out "the 3 X 3 matrix", once that size is checked against the matrix after it."""
    if match[1] and following[0].kind == OPEN:
        kinds = [token.kind for token in following]
        kinds = kinds[: kinds.index(CLOSE)] if CLOSE in kinds else kinds
        rows = kinds.count(NEXT_ROW) + 1
        columns, is_ragged = divmod(kinds.count(NEXT_ENTRY) + rows, rows)
        if not is_ragged and (match[1], match[2]) != (str(rows), str(columns)):
            span = matched[0].span.to(matched[-1].span)
            raise span.error(f"{span} does not fit what follows, which is {rows} by {columns}")
    return []


def _places(match: re.Match[str]) -> str:
    return " ".join(_PLACES.get(word.lower(), "last") for word in match.groups() if word)


_REWRITINGS: tuple[tuple[str, _Rewrite], ...] = (
    (r"(?:np|numpy|linalg) \. |, dtype = \w+ (?=\) )", lambda *_: []),
    (r"(?:vec|boldsymbol|bm) \{ (\w+) \} ", _one("name", lambda match: match[1])),
    (r"(?:vec|boldsymbol|bm|mathbf) (?=[^\W\d] )", lambda *_: []),
    (r"matrix _ power ", _one("name", lambda _: "MatrixPower")),
    (
        r"(?i:(?:the |an? (?=\d))?(?:(\d+) [x*] (\d+) )?(?:transition |transfer |column |row )?"
        rf"(?:matrix|vector) )(?={OPEN} |[^\W\d] |\[ )",
        _without_description,
    ),
    (rf"(?<=\b[^\W\d] )(?:is|be) (?={OPEN} |\[ )", _one("=", lambda _: "=")),
    (
        rf"(?i:(?:the )?(?:(?:term|entry|element) {_PAIR}(?:in|of) "
        rf"|{_PAIR}(?:- )?(?:th )?{_PART}))",
        _one(PART_OF, lambda match: " ".join(filter(None, match.groups()))),
    ),
    (
        rf"(?i:(?:the )?(?:(top|upper|bottom|lower) (?:- )?(left|right)|({_SIDE})) {_PART})",
        _one(PART_OF, _places),
    ),
    (rf"\. ({_METHODS}) (?=\( )|\. (T) ", _one(METHOD, lambda match: match[1] or match[2])),
    (
        rf"(?<!{METHOD} )(?i:(?:the )?(tr|trace|det|determinant) (?:of |(?={OPEN} |[^\W\d] )))",
        _one(PART_OF, lambda match: "trace" if match[1].lower().startswith("t") else "det"),
    ),
    (r"' |\^ (?:T|top|intercal) |\^ \{ (?:T|top|intercal) \} ", _one("~", lambda _: "~")),
    (r"\^ \^ ", _one("^", lambda _: "^^")),  # Maxima's power of a matrix.
)


def _with_products(tokens: list[Token], names: set[str]) -> list[Token]:
    """Write out the products A @ v, A.v and Av. A full stop has a space only after it."""
    result = []
    letters = {*names, *INDEX_LETTERS}
    for at, token in enumerate(tokens):
        if token.kind == "@":
            result.append(token._replace(kind="*"))
        elif token.kind == "." and token.spaced == tokens[at + 1].spaced:
            joins = tokens[at + 1].kind in ("name", OPEN, *OPENERS) and not is_keyword(
                tokens, at + 1
            )
            result.append(token._replace(kind="*") if joins else token)
        elif token.kind == "name" and token.word not in names and not is_keyword(tokens, at):
            is_product = letters.issuperset(token.word) and not names.isdisjoint(token.word)
            result += [token._replace(word=w) for w in token.word] if is_product else [token]
        else:
            result.append(token)
    return result
