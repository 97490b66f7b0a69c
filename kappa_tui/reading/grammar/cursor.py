"""A position in a list of tokens, and the moves that a parser makes from it."""

from collections.abc import Callable

from kappa_tui.reading.grammar.lexing.tokens import Token
from kappa_tui.reading.grammar.tree import Node, NotUnderstoodError, ReadError, Span

MAX_NESTING = 50
"""How deeply brackets and operators may nest. It keeps the parser within Python's stack."""
_OPERATOR_WORDS = ("in", "to", "choose")


class Cursor:
    """Walks through tokens, of which the last has the kind "end"."""

    def __init__(self, tokens: list[Token]) -> None:
        self._tokens = tokens
        self._at = self._depth = 0

    @property
    def _next(self) -> Token:
        return self._tokens[self._at]

    @property
    def _previous(self) -> Token:
        return self._tokens[self._at - 1]

    def _ahead(self, count: int) -> list[str]:
        """Return the kinds of the next `count` tokens."""
        return [token.kind for token in self._tokens[self._at : self._at + count]]

    def _advance(self) -> Token:
        """Move past the next token, and return it."""
        self._at += 1
        return self._previous

    def _take(self, *kinds: str) -> Token | None:
        """Consume and return the next token if it is one of `kinds`, or else return None.

        `kinds` may also name the words that act as operators, such as "choose".
        """
        token = self._next
        if token.kind in kinds or (token.word in kinds and token.word in _OPERATOR_WORDS):
            return self._advance()
        return None

    def _since(self, start: Token) -> Span:
        """Return the span from `start` to the last token that was consumed."""
        return start.span.to(self._previous.span)

    def _unexpected(self) -> ReadError:
        """Return the error for a next token that the grammar does not allow here."""
        span = self._next.span
        if self._next.kind == "end":
            return span.error("it is unfinished", NotUnderstoodError)
        return span.error(f"{span.to(self._tokens[-1].span)} is not expected", NotUnderstoodError)

    def _expect(self, kind: str) -> None:
        """Consume a token of this kind, or raise an error."""
        if not self._take(kind):
            raise self._unexpected()

    def _nested(self, parse: Callable[[], Node]) -> Node:
        """Call `parse` one level deeper."""
        self._depth += 1
        if self._depth > MAX_NESTING:
            raise self._next.span.error(f"it nests more than {MAX_NESTING} deep")
        node = parse()
        self._depth -= 1
        return node
