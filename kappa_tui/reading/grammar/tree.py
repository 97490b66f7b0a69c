"""The syntax tree, and the errors that point at a part of the text.

Every node has the same type, `Node`. Its kind says how to read its other fields:

    kind      example      word    parts      signs
    number    1.5          "1.5"
    name      n            "n"
    call      a(n), a_n    "a"     n
    sum       −x + y               x, y       "-", "+"
    product   2n/3                 2, n, 3    "*", " ", "/"
    power     2^n                  2, n       "", "^"
    relation  0 < n <= 9           0, n, 9    "", "<", "<="
    list      x, for y             x, y       "", ", for"
    dots      ...

Each sign stands before the part in the same position. The sign " " is a multiplication that is not
written, as in 2n. In a list, a sign has the punctuation and the roles of the words before its part,
with spaces between them: see `lexing.keywords`. A list from LaTeX's cases has the word "cases".

A negation is a sum of one part, so its signs are ("-",). A range, first..last, is a call of "..". A
sum, product or table over a range is a call of "∑", "∏" or "↦", whose parts are the body, the
variable, and its first and last values. A root that is named by its polynomial is a call of
"rootof", whose parts are the polynomial, its variable, and a name such as "real" that says which.
"""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from functools import cached_property
from typing import Literal

from kappa_tui.engine.basics.errors import (
    BeyondAlgebraError,
    CheckFailedError,
    FormulaError,
    KappaError,
    LimitError,
    NotCFiniteError,
)
from kappa_tui.engine.basics.work_budget import BudgetExceededError
from kappa_tui.reading.text import quoted

NodeKind = Literal["number", "name", "call", "sum", "product", "power", "relation", "list", "dots"]
"""The kinds of node, as the table above shows them."""


class ReadError(KappaError):
    """An error about the characters of `text` from `start` up to, but not including, `end`."""

    text, start, end = "", 0, 0


class ReadLimitError(ReadError, LimitError):
    """A part of a text that goes past a limit."""


class NotUnderstoodError(ReadError):
    """A part of a text that has no place in the grammar, or in a definition."""


class NoLinearRuleError(ReadError):
    """A part of a formula for which no linear rule with constant coefficients can be derived."""


@dataclass(frozen=True)
class Span:
    """A part of a text: `text[start:end]`. In an f-string it is quoted, and shortened if long."""

    text: str
    start: int
    end: int

    def to(self, other: Span) -> Span:
        """Return the span from the start of this one to the later of the two ends."""
        return Span(self.text, self.start, max(other.end, self.end))

    def __str__(self) -> str:
        return quoted(self.text[self.start : self.end], 40)

    def error(self, message: str, kind: type[ReadError] = ReadError) -> ReadError:
        """Return an error of type `kind` that points at this span, for the caller to raise."""
        error = kind(message)
        error.text, error.start, error.end = self.text, self.start, self.end
        return error


@dataclass(frozen=True)
class Node:
    """A node of the syntax tree. Equal formulas are equal nodes, wherever in a text they stand."""

    kind: NodeKind
    span: Span = field(compare=False, repr=False)
    word: str = ""
    """A number's digits, a name, or the name of the function or sequence that is called."""
    parts: tuple[Node, ...] = ()
    signs: tuple[str, ...] = ()
    """What stands before each part: an operator or, in a list, punctuation and roles of words."""

    @cached_property
    def names(self) -> frozenset[str]:
        """The free variables and named constants. A variable that a sum runs over is not free."""
        if self.kind == "name":
            return frozenset([self.word])
        if self.binds_variable:
            body, variable, *limits = self.parts
            return (body.names - variable.names).union(*(limit.names for limit in limits))
        if self.is_root:
            return self.parts[0].names - self.parts[1].names
        return frozenset[str]().union(*(part.names for part in self.parts))

    @property
    def binds_variable(self) -> bool:
        """Whether its second part is a variable that runs, as in a sum or a limit."""
        return self.is_call("∑", "∏", "↦") or (self.word == "lim" and len(self.parts) == 2)

    @cached_property
    def calls(self) -> frozenset[str]:
        """The names of all the functions and sequences that are called in this tree."""
        own = [self.word] if self.kind == "call" else []
        return frozenset(own).union(*(part.calls for part in self.parts))

    @property
    def is_root(self) -> bool:
        """Whether this is a root that is named by its polynomial."""
        return self.is_call("rootof") and len(self.parts) == 3

    def is_call(self, *words: str) -> bool:
        """Tell whether this is a call whose name, in lower case, is one of `words`."""
        return self.kind == "call" and self.word.lower() in words

    def walk(self) -> Iterator[Node]:
        """Yield this node and all those below it, each before its parts."""
        yield self
        for part in self.parts:
            yield from part.walk()

    def fault(self, reason: str, kind: type[ReadError] = ReadError) -> ReadError:
        """Return an error whose message is this node's text, quoted, followed by `reason`."""
        return self.span.error(f"{self.span} {reason}", kind)

    @contextmanager
    def blamed(self) -> Iterator[None]:
        """Turn an error inside the block into a `ReadError` that points at this node.

        An error that points somewhere already, an exhausted work budget and a failed self-check
        pass unchanged.
        """
        try:
            yield
        except (ReadError, BudgetExceededError, CheckFailedError):
            raise
        except KappaError as error:
            reason = error if isinstance(error, FormulaError) else f"cannot be worked out: {error}"
            raise self.fault(str(reason), _located_type(error)) from None


def _located_type(error: KappaError) -> type[ReadError]:
    """Return the type of an error that has the same cause, and also points at a part of a text."""
    if isinstance(error, LimitError):
        return ReadLimitError
    has_no_rule = isinstance(error, NotCFiniteError | BeyondAlgebraError)
    return NoLinearRuleError if has_no_rule else ReadError


def number(value: int, span: Span) -> Node:
    """Return the tree of an integer. A negative one is the negation of a number."""
    digits = Node("number", span, str(abs(value)))
    return digits if value >= 0 else Node("sum", span, parts=(digits,), signs=("-",))


def call(word: str, span: Span, *parts: Node) -> Node:
    """Return the tree of `word(*parts)`."""
    return Node("call", span, word, parts)


def divided(top: Node, bottom: Node, span: Span) -> Node:
    """Return the tree of `top / bottom`."""
    return Node("product", span, parts=(top, bottom), signs=("*", "/"))


def equation(left: Node, right: Node, span: Span) -> Node:
    """Return the tree of `left = right`."""
    return Node("relation", span, parts=(left, right), signs=("", "="))
