"""Parses a text into a syntax tree, by recursive descent.

Each level of precedence has a method, which calls that of the next. From the loosest to the
tightest:

    list       items, between commas and words such as "with" and "for"
    relation   =  <  <=  >  >=  !=  ->  in
    range      0..n, n choose k, x (mod m), and Maple's mod
    sum        +  −
    product    *  /  //  %  mod, and factors side by side
    power      ^  !
    atom       numbers, names, calls, subscripts, brackets and LaTeX's commands: see `atoms`
"""

import re
from collections.abc import Callable
from dataclasses import replace
from itertools import pairwise

from kappa_tui.reading.grammar.lexing.commas import with_thousands
from kappa_tui.reading.grammar.lexing.keywords import (
    CONNECTIVES,
    MARKS,
    OPENERS,
    RELATIONS,
    is_keyword,
    split_roles,
    word_at,
)
from kappa_tui.reading.grammar.lexing.latex import in_usual_order
from kappa_tui.reading.grammar.lexing.preprocessing import (
    with_coefficients_split,
    with_implicit_subscripts,
    without_breaks,
)
from kappa_tui.reading.grammar.lexing.tokens import REMARKS, Token, tokens, without_remarks
from kappa_tui.reading.grammar.matrices.literals import check_no_huge_matrix
from kappa_tui.reading.grammar.matrices.parsing import MatrixParser
from kappa_tui.reading.grammar.matrices.phrases import assigned_names, has_matrices, with_matrices
from kappa_tui.reading.grammar.notations.ambiguities import (
    added_term_notes,
    ambiguous_divisor,
    factor_notes,
)
from kappa_tui.reading.grammar.notations.languages import Language, language_of
from kappa_tui.reading.grammar.notations.late_labels import move_late_label
from kappa_tui.reading.grammar.notations.leniency import refuse_unless_lenient
from kappa_tui.reading.grammar.tree import Node, call, divided, number

_ITEM_START = re.compile(
    r"name (\( number \)|\[ number \]|_ number|_ \{ number \}) =|\( (name|number) [<>=]"
)
"""The kinds of the tokens that start a value, `a(1) =`, or a condition in brackets, `(n >`."""


class Parser(MatrixParser):
    """Parses one text. Make a new parser for each reading of it.

    >>> (tree,) = Parser("2n + 1").whole().parts
    >>> tree.kind, [part.kind for part in tree.parts]
    ('sum', ['product', 'number'])
    """

    def __init__(
        self,
        text: str,
        shift_in_index: Callable[[int], bool] = lambda _: False,
        *,
        alone: bool = False,
        sequences: frozenset[str] = frozenset(),
        matrices: frozenset[str] = frozenset(),
        has_entries: bool = False,
    ) -> None:
        """Split `text` into tokens, ready for `whole` or `number`.

        `shift_in_index(k)` chooses the reading of the k-th ambiguous subscript, counted from 0:
        True reads a_n-1 as a(n − 1), and False as a(n) − 1. `alone` says that the text is a single
        number. `sequences` names the sequences that are defined outside the text, and `matrices`
        the matrices and the sequences of vectors. `has_entries` says that x(n)[2] is an entry,
        whatever x is.
        """
        check_no_huge_matrix(text)
        scanned = self._scan(text, alone)
        remarks = [token for token in scanned if token.kind in REMARKS]
        notes = [f"{token.span} is taken for a {token.kind}" for token in remarks]
        kept = [token for token in scanned if alone or token.kind not in REMARKS]
        self.has_matrices = has_entries or (not alone and has_matrices(kept, matrices))
        if self.has_matrices:
            kept = with_matrices(kept, matrices)
            self._matrix_names = frozenset(assigned_names(kept) | matrices)
        kept = without_breaks(kept)
        kept, grouped = with_thousands(kept)
        if grouped:
            notes.append(f"commas are taken to part thousands, as in {grouped[0]}")
        kept = in_usual_order(kept, self._matrix_names)
        super().__init__(
            with_implicit_subscripts(with_coefficients_split(kept, sequences)),
            notes,
            language=language_of(without_remarks(scanned)),
            sequences=sequences,
            shift_in_index=shift_in_index,
            has_unspaced_shifts=bool(re.search(r"\b[a-zA-Z][nk][-+−]\d", text)),
        )

    def _scan(self, text: str, alone: bool) -> list[Token]:
        return tokens(text, alone=alone)

    def whole(self) -> Node:
        """Parse all of the text, and return a list node, even if there is only one item."""
        return self._list("end")

    @property
    def starts_number(self) -> bool:
        """Whether the next token could start a number. The end of the text counts too."""
        return self._next.kind in ("number", "+", "-", "$", "frac", "end", *OPENERS)

    def number(self) -> Node:
        """Parse all of the text as one expression, which may stand between dollar signs."""
        self._take("$")
        node = self._sum()
        self._take("$")
        if self._next.kind != "end":
            raise self._unexpected()
        return node

    def _list(self, closer: str) -> Node:
        """Parse items up to a token of the kind `closer`, which is not consumed.

        Return a list node. Its signs hold the marks and roles that stand before each item.
        """
        start = self._next
        parts: list[Node] = []
        signs: list[str] = []
        while True:
            between = self._separators()
            last = self._next.kind == closer
            ends_list = move_late_label(between, parts, signs, last=last)
            of_previous, of_next = split_roles(between, parts[-1] if parts else None, last=last)
            if of_previous:
                signs[-1] += f" {of_previous}"
            if last:
                return self._node("list", start, parts, signs)
            if parts and not between and self._next.kind == "...":
                self._check_dots_follow_value(parts[-1])
                of_next = ","
            elif parts and not between and not self._starts_item():
                raise self._unexpected()
            parts.append(self._relation())
            signs.append(f"{of_next} closed" if ends_list else of_next)

    def _separators(self) -> list[Token]:
        """Consume and return the marks and connective words before the next item."""
        between = []
        while self._next.kind in MARKS or word_at(self._tokens, self._at) in CONNECTIVES:
            between.append(self._advance())
        return between

    def _check_dots_follow_value(self, item: Node) -> None:
        """Refuse dots that hide part of `item`, as in 0.33… or 1 + x…. Those in 1, 2, 3… do not."""
        value = item.parts[-1] if item.kind == "relation" else item
        is_sum = value.kind == "sum" and len(value.parts) > 1
        if value.names or value.calls or is_sum or "." in self._previous.word:
            raise self._next.span.error("it is not clear what the dots stand for: write it out")

    def _starts_item(self) -> bool:
        """Tell whether a space alone starts an item, as in a(0) = 1 a(1) = 2, or n (n > 0)."""
        ahead = " ".join(self._ahead(6))
        remark = ahead.startswith("(") and is_keyword(self._tokens, self._at + 1)
        return self._next.spaced and bool(remark or _ITEM_START.match(ahead))

    def _relation(self) -> Node:
        """Parse a chain of comparisons. The signs "in" and ":" are stored as "="."""
        start = self._next
        parts, signs = [self._range()], [""]
        while True:
            assigns = len(parts) == 1 and parts[0].kind == "call" and self._is_operand(1, "-")
            sign = self._take(*RELATIONS, "in")
            if sign is None and assigns:
                sign = self._take(":")  # As in a(0): 1.
            if sign is None:
                return self._node("relation", start, parts, signs)
            signs.append(sign.kind if sign.kind in RELATIONS else "=")
            outer, self._left_side = self._left_side, parts[0]
            parts.append(self._range())
            self._left_side = outer

    def _range(self) -> Node:
        """Parse a sum, and any operator after it that binds less tightly than + and −."""
        start = self._next
        node = self._sum()
        while self._at_mod():  # Maple's, which binds less tightly than a sum.
            self._advance()
            modulus = self._nested(self._sum)
            node = self._dialect.remainder("mod", node, modulus, self._since(start))
            if modulus.kind in ("sum", "product") and not self._is_one_piece(modulus):
                self.notes.append(f"all of {modulus.span} is taken for the modulus, as in Maple")
        if self._ahead(2) == ["(", "name"] and self._tokens[self._at + 1].word == "mod":
            self._at += 2
            node = call("mod", node.span, node, self._nested(self._sum))
            self._expect(")")
        elif self._take("choose"):
            node = self._binomial(start, node)
        elif self._take("pmod"):
            node = call("mod", node.span, node, self._argument())
        elif self._next.kind == "->" and self._left_side is None:
            return node  # LaTeX's \to makes a range only after an equals sign, as in k = 0 \to n.
        elif self._is_operand(1, "-") and self._take("..", "...", "to"):
            node = call("..", node.span, node, self._sum())
        else:
            return node
        return replace(node, span=self._since(start))

    def _binomial(self, start: Token, top: Node) -> Node:
        """Parse the k of "n choose k", and return the call. `top` is n, which begins at `start`.

        A side such as 1 + n is refused, since choose may take all of it or only the n. Brackets
        around the side, or around the whole, settle that.
        """
        bottom = self._nested(self._sum)
        span = self._since(start)
        if start is self._first_in_group and self._next.kind in OPENERS.values():
            return call("binomial", span, top, bottom)
        for side, nearest in ((top, -1), (bottom, 0)):
            if side.kind in ("sum", "product") and not self._is_one_piece(side):
                error = span.error(
                    f"in {span}, choose may take all of {side.span}, "
                    f"or only {side.parts[nearest].span}: add brackets"
                )
                refuse_unless_lenient(error, f"choosing {bottom.span} from {top.span}")
        return call("binomial", span, top, bottom)

    def _is_one_piece(self, node: Node) -> bool:
        """Tell whether a sum or product is visibly one unit: (n + 1) and 2n are, but not 2*n."""
        touching = all(left.span.end == right.span.start for left, right in pairwise(node.parts))
        return node.span in self._groups or (node.kind == "product" and touching)

    def _sum(self) -> Node:
        """Parse terms with + and − between them. A lone term with no minus is returned as it is."""
        start = self._next
        parts: list[Node] = []
        signs: list[str] = []
        while (sign := self._take("+", "-")) or not parts:
            minus = sign is not None and sign.kind == "-"
            node, minus = self._product(minus, start if parts else None)
            if parts:
                self.notes += added_term_notes(node)
            parts.append(node)
            signs.append("-" if minus else "+")
        return self._node("sum", start, parts, signs)

    def _at_implicit_factor(self, previous: Node) -> bool:
        """Tell whether a factor follows `previous` with no sign between, as the n of 2n does."""
        token = self._next
        if token.kind == "number":
            return self._previous.kind != "number" or (previous.kind == "power" and token.spaced)
        if token.kind == "...":
            return self._ahead(2) == ["...", "("] and self._previous.kind == ")"
        modulo = token.kind == "(" and word_at(self._tokens, self._at + 1) == "mod"
        opens_bars = token.kind == "|" and not self._inside_bars
        return (opens_bars or self._is_operand()) and not modulo and not self._starts_item()

    def _at_mod(self) -> bool:
        """Tell whether the operator mod is next. It is not one in a text that defines mod(n)."""
        return self._next.word == "mod" and self._subject != "mod"

    def _at_integer_division(self) -> bool:
        """Tell whether a remainder or a whole quotient of the product so far is taken next."""
        if self._at_mod():
            return self._dialect.language is not Language.MAPLE
        return self._next.kind in ("%", "//") and self._is_operand(1, "-")

    def _at_percent(self) -> bool:
        """Tell whether a percent sign is next, as in 5% − 3, but not 5%n or a program's 5%-3."""
        if self._next.kind != "%" or self._is_operand(1):
            return False
        in_program = self._dialect.language in (Language.GP, Language.PYTHON)
        negative = self._ahead(2) == ["%", "-"] and not self._tokens[self._at + 2].spaced
        return not (in_program and negative)

    def _at_percent_of(self) -> bool:
        """Tell whether the next word is the "of" in "5% of n", which multiplies."""
        return self._previous.kind == "%" and self._next.word == "of"

    def _product(self, minus: bool = False, sum_start: Token | None = None) -> tuple[Node, bool]:
        """Parse a term of a sum. Return it, and whether the caller must still negate it.

        `minus` says that a minus sign stands before the term. `sum_start` is the sum's first token,
        or None if this is its first term. A leading minus sign is applied before a remainder is
        taken, so −7 mod 3 is (−7) mod 3.
        """
        start = self._next
        parts, signs = [self._signed()], ["*"]
        while True:
            if self._at_integer_division():
                left = self._node("product", start, parts, signs)
                if minus and sum_start is None:
                    left = Node("sum", left.span, parts=(left,), signs=("-",))
                    minus = False
                parts, signs = [self._integer_division(left, sum_start)], ["*"]
            elif self._next.kind in ("*", "/") or self._at_percent_of():
                signs.append("/" if self._advance().kind == "/" else "*")
                parts.append(self._signed())
            elif self._at_implicit_factor(parts[-1]):
                parts.append(self._power())
                product = self._since(start)
                divides = signs[-1] == "/"
                if divides and parts[-1].is_call("sqrt"):
                    error = ambiguous_divisor(parts[-2], parts[-1])
                    refuse_unless_lenient(error, "a divisor and then a factor")
                self.notes += factor_notes(product, parts[-2], parts[-1], divides=divides)
                signs.append(" ")
            else:
                return self._node("product", start, parts, signs), minus

    def _integer_division(self, left: Node, sum_start: Token | None) -> Node:
        """Parse the operator and the m of x mod m, x % m or x // m, and return the whole.

        `left` is x. If x is a later term of a sum, `sum_start` is the sum's first token. Then "mod"
        is refused, since in n + 1 mod 7 it may reduce the whole sum.
        """
        sign = self._advance()
        right = self._signed()
        span = left.span.to(self._previous.span)
        if sign.kind == "//":
            return self._dialect.whole_quotient(sign.word, left, right, span)
        if sign.word == "mod" and sum_start:
            whole = self._since(sum_start)
            raise whole.error(
                f"{whole} may reduce the whole sum, or only {left.span}: add brackets"
            )
        if sign.word == "mod" and (
            self._next.kind in ("*", "/") or self._at_implicit_factor(right)
        ):
            self.notes.append(f"only {right.span} is taken for the modulus of {left.span}")
        return self._dialect.remainder("mod" if sign.word == "mod" else "%", left, right, span)

    def _signed(self) -> Node:
        """Parse a power with any number of signs before it."""
        if sign := self._take("+", "-"):
            return self._node("sum", sign, [self._nested(self._signed)], [sign.kind])
        return self._power()

    def _power(self) -> Node:
        """Parse an atom, and any factorial sign, percent sign and exponent after it."""
        start = self._next
        node = self._atom()
        if self._take("!"):
            node = call("factorial", self._since(start), node)
        elif node.kind == "number" and self._at_percent():
            self._advance()
            node = divided(node, number(100, node.span), self._since(start))
        if self._take("^"):
            node = self._node("power", start, [node, self._nested(self._signed)], ["", "^"])
            return self._with_suffixes(node, start)
        return node
