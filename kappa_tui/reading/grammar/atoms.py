"""Parses atoms, the operands of the grammar: numbers, names, calls, brackets and LaTeX's commands.

The operators between them are in `parser`.
"""

from abc import ABC, abstractmethod
from collections.abc import Callable, Sequence
from dataclasses import replace

from kappa_tui.reading.grammar.conditionals import called_conditional, with_conditionals
from kappa_tui.reading.grammar.cursor import Cursor
from kappa_tui.reading.grammar.infinity import LIMIT_WORDS, limit_call
from kappa_tui.reading.grammar.lexing.keywords import (
    INDEX_LETTERS,
    LABELS,
    OPENERS,
    is_keyword,
    word_at,
)
from kappa_tui.reading.grammar.lexing.preprocessing import defined_names, subject, variables
from kappa_tui.reading.grammar.lexing.tokens import Token
from kappa_tui.reading.grammar.notations.ambiguities import bracket_notes, check_no_split_number
from kappa_tui.reading.grammar.notations.calls import (
    RANGE_OPERATORS,
    canonical_call,
    range_call,
    with_whole_limit,
)
from kappa_tui.reading.grammar.notations.dots import with_dots_expanded
from kappa_tui.reading.grammar.notations.languages import Dialect, Language
from kappa_tui.reading.grammar.tree import Node, NodeKind, Span, call, divided, number

_FENCES = {"⌊": ("⌋", "floor"), "⌈": ("⌉", "ceiling"), "|": ("|", "abs")}
"""The brackets that apply a function: for each opener, its closer and the function's name."""
_OPERAND_STARTS = (*OPENERS, "⌊", "⌈", "frac", "binom", "√", "∑", "∏")
"""The kinds of token, apart from numbers and names, that start an atom."""
_TRIGONOMETRIC = ("sin", "cos")
_BRACKETLESS = ("log", "ln", "exp", "tan", "arctan")
"""Like sin and cos, these need no brackets, unless the user has taken the name for their own."""


class AtomParser(Cursor, ABC):
    """The part of `Parser` that reads atoms. It calls the rest for what stands inside them."""

    def __init__(
        self,
        tokens: list[Token],
        notes: list[str],
        *,
        language: Language,
        sequences: frozenset[str],
        shift_in_index: Callable[[int], bool],
        has_unspaced_shifts: bool,
    ) -> None:
        super().__init__(tokens)
        self.notes = notes
        """Notes for the user: what was left out, and how ambiguous parts were read."""
        self.ambiguous_subscripts: list[Span] = []
        """The ambiguous subscripts met so far, such as a_n-1, whose number may be in the index."""
        self._shift_in_index = shift_in_index
        self._has_unspaced_shifts = has_unspaced_shifts
        """Whether the text has a term such as Fn-1, so that the spaces in Fn - 1 are deliberate."""
        self._subject = subject(tokens)
        self._own_names = {self._subject, *sequences, *defined_names(tokens)}
        self._bracketless = {*_TRIGONOMETRIC, *(set(_BRACKETLESS) - self._own_names)}
        self._variables = variables(tokens) - {*self._bracketless, self._subject, *sequences}
        self._dialect = Dialect(language, notes)
        self._inside_bars = False
        """Whether the innermost bracket is the bar of |x|, so that the next bar closes it."""
        self._groups: set[Span] = set()
        """The brackets that have been read, apart from those of calls."""
        self._first_in_group: Token | None = None
        """The first token inside the innermost such bracket that is still open."""
        self._left_side: Node | None = None
        """The left side of the innermost relation whose right side is being read."""

    @abstractmethod
    def _list(self, closer: str) -> Node:
        """Parse items up to a token of the kind `closer`, which is not consumed."""

    @abstractmethod
    def _sum(self) -> Node:
        """Parse terms with + and − between them."""

    @abstractmethod
    def _product(self) -> tuple[Node, bool]:
        """Parse one term of a sum. Return it, and whether it must still be negated."""

    def _node(
        self, kind: NodeKind, start: Token, parts: Sequence[Node], signs: Sequence[str]
    ) -> Node:
        """Return the node of `parts`, from `start` to here, with any dots among them expanded.

        A single part is returned as it is, unless it is negated or is the one item of a list.
        """
        if len(parts) == 1 and kind != "list" and signs[0] != "-":
            return parts[0]
        if kind in ("sum", "product", "power"):
            for part in parts:
                check_no_split_number(part)
        node = Node(kind, self._since(start), parts=tuple(parts), signs=tuple(signs))
        if any(part.kind == "dots" for part in parts):
            return with_dots_expanded(node, self.notes, self._left_side)
        if kind != "list" and any(part.kind in ("relation", "list") for part in parts):
            return with_conditionals(node)
        return node

    def _is_operand(self, ahead: int = 0, *also: str) -> bool:
        """Tell whether the token `ahead` places after the next can start an operand.

        A token of one of the kinds in `also` counts too.
        """
        if (at := self._at + ahead) >= len(self._tokens):
            return False
        kind = self._tokens[at].kind
        return kind in ("number", *_OPERAND_STARTS, *also) or (
            kind == "name" and not is_keyword(self._tokens, at)
        )

    def _bracketed(self, closer: str) -> Node:
        """Parse up to and including `closer`, once the opening bracket has been consumed."""
        start = self._previous
        was_inside_bars = self._inside_bars
        self._inside_bars = closer == "|"
        inner = self._nested(self._sum if closer == "|" else lambda: self._list(closer))
        self._inside_bars = was_inside_bars
        if closer == "|" and self._next.kind != closer:
            raise start.span.error(
                "this bar is not closed: write |x| for an absolute value, "
                "or x = 0 (mod m) to say that m divides x"
            )
        self._expect(closer)
        return replace(inner, span=self._since(start))

    def _argument(self) -> Node:
        """Parse one argument of a LaTeX command. Without braces, each digit is one argument."""
        token = self._next
        if token.kind == "number" and token.word.isdigit() and len(token.word) > 1:
            self._tokens[self._at] = token._replace(word=token.word[1:])
            return Node("number", token.span, token.word[0])
        return self._nested(self._plain_atom)

    def _plain_atom(self) -> Node:
        """Parse an atom, but take a name alone, even if a bracket or a subscript follows it."""
        if token := self._take("name"):
            return Node("name", token.span, token.word)
        return self._atom()

    def _atom(self) -> Node:
        """Parse one operand, choosing its form by its first token."""
        start = self._next
        if start.kind == "name" and not is_keyword(self._tokens, self._at):
            return self._name_or_call()
        if not self._take("number", "...", "⎧", "|", *_OPERAND_STARTS):
            raise self._unexpected()
        match start.kind:
            case "number":
                return Node("number", start.span, start.word)
            case "...":
                return Node("dots", start.span, start.word)
            case "frac":
                return divided(self._argument(), self._argument(), self._since(start))
            case "binom":
                return canonical_call("binomial", start.span, [self._argument(), self._argument()])
            case "√":
                degree = self._atom() if self._next.kind == "[" else None
                node = self._nested(self._plain_atom)
                if degree is None:
                    return call("sqrt", self._since(start), node)
                return self._dialect.radical(node, degree, self._since(start))
            case "∑" | "∏":
                return self._big_operator(start, start.kind)
            case "⎧":  # LaTeX's cases.
                return replace(self._bracketed("⎩"), word="cases")
            case kind if kind in _FENCES:
                closer, word = _FENCES[kind]
                inner = self._bracketed(closer)
                return call(word, inner.span, *(inner.parts if inner.kind == "list" else [inner]))
        return self._group(start)

    def _group(self, opener: Token) -> Node:
        """Parse what follows an opening bracket: a list, or a single expression."""
        outer = self._first_in_group
        self._first_in_group = self._next
        inner = self._bracketed(OPENERS[opener.kind])
        self._first_in_group = outer
        self._groups.add(inner.span)
        if len(inner.parts) != 1 or LABELS.intersection(inner.signs[0].split()):
            return inner
        self.notes += bracket_notes(opener, inner)
        return replace(inner.parts[0], span=inner.span)

    def _big_operator(self, start: Token, word: str) -> Node:
        """Parse the limits and the body after ∑ or ∏. The body reaches to the next + or −."""
        self._expect("_")
        limits = [self._nested(self._atom)]
        if self._take("^"):
            limits.append(self._nested(self._plain_atom))
            is_bare = self._previous.kind in ("name", "number")
            if is_bare and not self._next.spaced and self._next.kind in ("+", "-", "name"):
                self.notes.append(f"only {limits[-1].span} is taken for the upper limit")
        body = self._nested(lambda: self._product()[0])
        return with_whole_limit(range_call(word, self._since(start), body, limits), self.notes)

    def _name_or_call(self) -> Node:
        """Parse what starts with a name: n, a(n), a_n, sin x, or the OEIS's Sum_{k=0..n} k."""
        start = self._advance()
        word = start.word
        may_be_built_in = word != self._subject
        if word.lower() == "log" and word not in self._own_names and (base := self._base()):
            return self._applied(start, base)
        is_limit = word.lower() in LIMIT_WORDS and word not in self._own_names
        if is_limit and self._is_operand(0, "_", "-"):
            return self._limit(start)
        if self._next.kind == "_":
            has_range = {"=", ">=", ">"}.intersection(self._ahead(6)[2:4])
            if may_be_built_in and word.lower() in RANGE_OPERATORS and has_range:
                return self._big_operator(start, RANGE_OPERATORS[word.lower()])
            underscore = self._advance()
            if self._next.kind not in OPENERS:
                # An underscore with no word was not typed, but put into a name such as Fn.
                ignore_spaces = not underscore.word and not self._has_unspaced_shifts
                index = self._subscript(start, ignore_spaces=ignore_spaces)
                return call(word, self._since(start), index)
        elif may_be_built_in and word in self._bracketless and self._next.kind not in OPENERS:
            if word in _TRIGONOMETRIC or self._is_operand(0, "^", "|"):
                return self._applied(start)
            return Node("name", start.span, word)
        elif word in self._variables or self._next.kind not in OPENERS:
            return Node("name", start.span, word)
        opener = self._advance()
        inner = self._bracketed(OPENERS[opener.kind])
        for sign, argument in zip(inner.signs, inner.parts, strict=True):
            if {":", ".", "&", *LABELS}.intersection(sign.split()):
                raise argument.fault(f"needs a plain comma before it, as an argument of {word}")
        node = with_whole_limit(canonical_call(word, self._since(start), inner.parts), self.notes)
        if word not in self._own_names:
            node = self._dialect.elementary(node, in_square_brackets=opener.kind == "[")
            node = called_conditional(node)
        return self._dialect.function(node)

    def _limit(self, start: Token) -> Node:
        """Parse the rest of limit(x, n = oo), or of lim_{n->oo} x, whose body is a whole sum."""
        if self._next.kind in OPENERS and not self._next.spaced:
            inner = self._bracketed(OPENERS[self._advance().kind])
            if not inner.parts:
                raise inner.fault("needs an expression in it")
            return limit_call(self._since(start), inner.parts[0], inner.parts[1:])
        approach = [self._nested(self._atom)] if self._take("_") else []
        body = self._nested(self._sum)
        return limit_call(self._since(start), body, approach)

    def _base(self) -> Node | None:
        """Parse the base in log_2(x), log2(x) or Maple's log[2](x), if there is one."""
        if self._ahead(4)[::2] == ["[", "]"] and self._ahead(4)[3:] == ["("]:
            return self._nested(self._atom)
        if self._next.kind != "_":
            return None
        before, notes = self._at, len(self.notes)
        self._advance()
        base = self._nested(self._plain_atom)
        if self._is_operand(0, "|"):
            return base
        self._at = before  # With no argument, it is a term of a sequence that is called log.
        del self.notes[notes:]
        return None

    def _applied(self, name: Token, *base: Node) -> Node:
        """Parse the rest of sin 2x, sin^2(x) or log_2 x. A bare argument is a whole product."""
        exponent = self._argument() if self._take("^") else None
        if self._next.kind in OPENERS:
            argument = self._nested(self._atom)
        else:
            argument = self._nested(lambda: self._product()[0])
            if name.word not in _TRIGONOMETRIC and argument.kind == "product":
                self.notes.append(
                    f"all of {argument.span} is taken for the argument of {name.word}"
                )
        node = call(name.word, self._since(name), argument, *base)
        if not base:
            node = self._dialect.elementary(node, in_square_brackets=False)
        if exponent is None:
            return node
        if exponent == number(-1, exponent.span):
            if name.word == "tan":
                return replace(node, word="arctan")
            self.notes.append(f"{node.span} is taken for a reciprocal, not an inverse function")
        return self._node("power", name, [node, exponent], ["", "^"])

    def _subscript(self, start: Token, *, ignore_spaces: bool) -> Node:
        """Parse an index that has no brackets. `start` is the name of the sequence.

        In a_n-1 the number may or may not belong to the index. Such a place is added to
        `ambiguous_subscripts`, and `_shift_in_index` decides. A space, as in a_n - 1, ends the
        index, unless `ignore_spaces` is set.
        """
        first = self._next
        if (
            len(first.word) == 2
            and first.word[0] in INDEX_LETTERS
            and not word_at(self._tokens, self._at)
        ):
            self._tokens[self._at] = first._replace(word=first.word[1])  # As in a_na_{n-1}.
            return Node("name", first.span, first.word[0])
        index = self._nested(self._plain_atom)
        if index.kind != "name" or self._ahead(2) not in (["+", "number"], ["-", "number"]):
            return index
        sign, amount = self._tokens[self._at : self._at + 2]
        is_apart = not ignore_spaces and (sign.spaced or amount.spaced)
        if is_apart or not amount.word.isdigit() or self._is_operand(2, "*"):
            return index
        self.ambiguous_subscripts.append(start.span.to(amount.span))
        if not self._shift_in_index(len(self.ambiguous_subscripts) - 1):
            return index
        self._at += 2
        shift = Node("number", amount.span, amount.word)
        return self._node("sum", first, [index, shift], ["+", sign.kind])
