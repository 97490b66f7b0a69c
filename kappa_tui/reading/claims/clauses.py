"""Splits a claim into clauses, such as "for odd k", "5 | F(5n)" and "where c is the root of …".

The formulas in a clause are parsed by the common grammar. This adds the words around them.
"""

from dataclasses import dataclass, replace
from itertools import pairwise

from kappa_tui.reading.claims.words import KINDS, claim_tokens
from kappa_tui.reading.grammar.lexing.keywords import MARKS, OPENERS, RELATIONS, is_keyword
from kappa_tui.reading.grammar.lexing.tokens import Token
from kappa_tui.reading.grammar.normal_forms import NormalForm, normal_form
from kappa_tui.reading.grammar.parser import Parser
from kappa_tui.reading.grammar.tree import Node, Span, call, number
from kappa_tui.reading.grammar.vocabulary import is_named

_COPULAS = ("is", "are", "be")
_ROOT_CHOICES = ("positive", "negative", "largest", "smallest")
ALL_ROOTS = "all"
"""Stands for the choice of root in "the roots of …", until each letter is given its own."""


@dataclass(frozen=True)
class Clause:
    """A formula or a relation, with the words that stand around it.

    Besides the signs of the grammar, a relation may have | and ∤, and ≡ and ≢ where those were
    written.
    """

    lead: tuple[str, ...]
    """The marks and connective words before it, in lower case."""
    node: Node | None
    """It is None for a kind of number alone, as in "for all integers"."""
    span: Span
    kinds_before: tuple[str, ...] = ()
    """As in "odd k" and "positive integers n"."""
    kinds_after: tuple[str, ...] = ()
    """As in "k is odd". They are denied if the first is "not"."""
    approximation: Span | None = None
    """A decimal that is given beside a value, as in "= 1.618…"."""

    @property
    def is_relation(self) -> bool:
        """Whether it says something of a formula, and is not just one."""
        return bool(self.kinds_after) or (self.node is not None and self.node.kind == "relation")

    @property
    def is_series(self) -> bool:
        """Whether it follows a label such as "G.f." or "E.g.f."."""
        return "gf" in self.lead or "egf" in self.lead

    @property
    def kinds(self) -> tuple[str, ...]:
        """All that the clause says about the kind of number."""
        return self.kinds_before + self.kinds_after


def _run_up_to(written: list[Node], last: Node) -> Node:
    """Return the range that starts with the `written` indices, which must count by 1."""
    span = written[0].span.to(last.span)
    steps = [normal_form(later) - normal_form(earlier) for earlier, later in pairwise(written)]
    if any(step != NormalForm.of_number(1) for step in steps):
        raise span.error(f"{span} does not count by 1: give a range and a residue class")
    return call("..", span, written[0], last)


class ClauseParser(Parser):
    """Parses the text of one claim.

    >>> [(each.lead, each.kinds) for each in ClauseParser("for odd k, 2 | k + 1").clauses()]
    [(('for',), ('odd',)), ((',',), ())]
    """

    def _scan(self, text: str, alone: bool) -> list[Token]:
        return claim_tokens(text)

    def clauses(self) -> list[Clause]:
        """Parse all of the text."""
        self._variables -= self._aliases()
        result: list[Clause] = []
        while True:
            between = self._separators()
            if self._next.kind == "word" and self._next.word == "iff":
                between += [self._advance()._replace(kind="name"), *self._separators()]
            lead = tuple(
                each.word.lower() if each.kind == "name" else each.kind for each in between
            )
            if self._next.kind == "end":
                if lead[-1:] in (("for",), ("if",), ("when",), ("where",), ("gf",), ("iff",)):
                    last = between[-1].span
                    raise last.error(f"{last} needs something after it, such as n > 1")
                return result
            if result and not lead and not self._starts_item():
                raise self._unexpected()
            if "gf" in lead or "egf" in lead:
                self._take("=")
            result.append(self._clause(lead))

    def _aliases(self) -> set[str]:
        """Return names such as the L of L = A000032, which stands alone and is no variable."""
        triples = zip(self._tokens, self._tokens[1:], self._tokens[2:], strict=False)
        return {
            name.word
            for at, (name, sign, value) in enumerate(triples)
            if sign.word in ("=", *_COPULAS) and is_named(value.word)
            if self._tokens[at + 3].kind not in (*OPENERS, "_")
        }

    def _take_word(self, *words: str) -> bool:
        is_next = self._next.kind in ("name", "word") and self._next.word in words
        self._at += is_next
        return is_next

    def _kinds(self) -> tuple[str, ...]:
        kinds = []
        while self._next.kind == "word" and self._next.word in KINDS:
            kinds.append(self._advance().word)
        return tuple(kinds)

    def _clause(self, lead: tuple[str, ...]) -> Clause:
        start = self._next
        before = self._kinds()
        if before and not self._is_operand(0, "-", "|"):
            return Clause(lead, None, self._since(start), before)
        first = self._next
        parts, signs = [self._range()], [""]
        approximation = self._take("about")
        while link := self._link(parts[0]):
            sign, side = link
            if sign.startswith("multiple"):
                if len(parts) > 1:
                    raise self._since(first).error("a chain cannot go on with 'is divisible by'")
                parts, signs = [side, parts[0]], ["", sign.removeprefix("multiple")]
                break
            parts.append(side)
            signs.append(sign)
            approximation = approximation or self._take("about")
        if signs == ["", "="] and parts[0].kind == "name":
            parts[1] = self._with_more_indices(parts[1])
        node = parts[0]
        if len(parts) > 1:
            node = self._node("relation", first, parts, signs)
        after = self._predicate()
        span = self._since(start)
        return Clause(lead, node, span, before, after, approximation and approximation.span)

    def _link(self, subject: Node) -> tuple[str, Node] | None:
        """Parse a sign or a verb, and the side after it.

        The sign starts with "multiple" if the sides are to change places.
        """
        before = self._at
        if token := self._take(*RELATIONS, "in", "|", "∤"):
            sign = "=" if token.kind == "name" else token.kind
            if token.word in ("≡", "equiv", "≢"):
                sign = "≡" if sign == "=" else "≢"
            return sign, self._root() or self._side(subject)
        if self._take_word("divides", "divide"):
            return "|", self._side(subject)
        has_copula = self._take_word(*_COPULAS)
        is_denied = self._take_word("not")
        if self._take_word("divisible", "multiple"):
            if not self._take_word("by", "of"):
                raise self._unexpected()
            return "multiple∤" if is_denied else "multiple|", self._side(subject)
        if has_copula and not is_denied:
            if root := self._root():
                return "=", root
            if self._is_operand(0, "-") or self._next.word == "nearest":
                return "=", self._side(subject)
        self._at = before
        return None

    def _side(self, subject: Node) -> Node:
        outer, self._left_side = self._left_side, subject
        start = self._next
        is_rounded = self._take_word("nearest")
        side = self._range()
        if is_rounded:
            side = call("round", self._since(start), side)
        self._left_side = outer
        if self._next.word == "=>":
            raise self._next.span.error("'=>' may mean ≥ or 'implies': write >=, or if … then")
        return side

    def _predicate(self) -> tuple[str, ...]:
        """Parse words such as "is odd", "is not prime" or "even"."""
        before = self._at
        has_copula = self._take_word(*_COPULAS)
        denial = ("not",) if self._take_word("not") else ()
        if kinds := self._kinds():
            return denial + kinds
        if has_copula:
            raise self._unexpected()
        self._at = before
        return ()

    def _root(self) -> Node | None:
        """Parse "the positive real root of x² − 2", if such words are next."""
        before, start = self._at, self._next
        self._take_word("the")
        words = set()
        while self._next.kind == "word" and self._next.word not in ("root", "roots"):
            words.add(self._advance().word)
        is_plural = self._next.word == "roots"
        if self._next.kind != "word" or not self._take_word("root", "roots"):
            self._at = before
            return None
        choices = words - {"real", "unique"}
        if len(choices) > 1 or not choices.issubset(_ROOT_CHOICES):
            span = self._since(start)
            raise span.error(f"{span} is not understood: say real, {', '.join(_ROOT_CHOICES)}")
        self._advance()
        self._take_word("the")
        self._take_word("polynomial", "equation")
        polynomial = self._sum()
        if self._next.kind == "=" and "." not in self._tokens[self._at + 1].word:
            self._advance()
            if (right := self._sum()) != number(0, start.span):
                sides = polynomial, right
                polynomial = Node("sum", polynomial.span.to(right.span), "", sides, ("+", "-"))
        span = self._since(start)
        if len(polynomial.names) != 1:
            raise polynomial.fault("is not a polynomial in one letter")
        if is_plural and choices:
            raise span.error(f"{span} is not understood: name each root in its own clause")
        if is_plural:
            choices = {ALL_ROOTS}
            self.notes.append(f"the first of {span} is taken for the larger")
        elif not words - {"unique"}:
            self.notes.append(f"{span} is taken for its real root")
        names = (min(polynomial.names), min(choices, default="real"))
        return call("rootof", span, polynomial, *(Node("name", span, word) for word in names))

    def _with_more_indices(self, first: Node) -> Node:
        """Parse the rest of a list such as the one in n = 1, 2, 3, …."""
        start, members = self._previous, [first]
        while self._is_index_next():
            if self._next.kind != "...":
                self._advance()
            members.append(self._signed())
        if len(members) == 1:
            return first
        if members[-1].kind == "dots" and (last := self._last_index()) is not None:
            return _run_up_to(members[:-1], last)
        node = self._node("list", start, members, [""] + [","] * (len(members) - 1))
        return replace(node, span=first.span.to(node.span))

    def _last_index(self) -> Node | None:
        """Parse the m of n = 1, 2, …, m, unless a new clause begins there."""
        before = self._at
        self._take(",")
        if self._is_operand(0) and not is_keyword(self._tokens, self._at):
            last = self._sum()
            is_word = is_keyword(self._tokens, self._at) and self._next.word not in _COPULAS
            if is_word or self._next.kind in (*MARKS, "end"):
                return last
        self._at = before
        return None

    def _is_index_next(self) -> bool:
        if self._next.kind == "...":
            return True
        if self._next.word not in (",", "and"):
            return False
        at = self._at + 1 + (self._tokens[self._at + 1].kind == "-")
        if self._tokens[at].kind not in ("number", "..."):
            return False
        return self._tokens[at + 1].kind in (*MARKS, "...", "end") or (
            is_keyword(self._tokens, at + 1) and self._tokens[at + 1].word not in _COPULAS
        )

    def _at_implicit_factor(self, previous: Node) -> bool:
        """A bar after a factor means "divides", unless the bars from there on make pairs."""
        if self._next.kind == "|" and not self._inside_bars and self._bars_left() % 2:
            return False
        return super()._at_implicit_factor(previous)

    def _bars_left(self) -> int:
        depth = count = 0
        for at in range(self._at, len(self._tokens)):
            kind = self._tokens[at].kind
            depth += (kind in OPENERS) - (kind in OPENERS.values())
            is_word = is_keyword(self._tokens, at) and self._tokens[at].word != "mod"
            if depth < 0 or (depth == 0 and (kind in (*MARKS, *RELATIONS, "word") or is_word)):
                break
            count += depth == 0 and kind == "|"
        return count
