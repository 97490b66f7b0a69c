"""Decides of each clause whether it is claimed, is a condition, or gives a name its meaning.

A statement that is taken for a condition is never judged, so the proof of the rest would be a
false one. Where a clause could be either, the text is refused.
"""

from dataclasses import dataclass, field
from enum import Enum, auto

from kappa_tui.engine.basics.errors import KappaError
from kappa_tui.reading.claims.alternatives import ONE_OF
from kappa_tui.reading.claims.clauses import Clause
from kappa_tui.reading.grammar.matrices.nodes import MATRIX_WORDS
from kappa_tui.reading.grammar.tree import Node
from kappa_tui.reading.grammar.vocabulary import CONSTANTS, function_called, is_named


class _Part(Enum):
    """The part of a sentence that a word opens."""

    MAIN = auto()
    CONDITIONS = auto()
    NAMES = auto()


_OPENERS = {
    **dict.fromkeys(
        ["for", "if", "when", "whenever", "such", "suppose", "assume"], _Part.CONDITIONS
    ),
    **dict.fromkeys(["where", "with", "let", "define", "given"], _Part.NAMES),
    **dict.fromkeys(["then", "have", ":", ".", "gf", "egf"], _Part.MAIN),
}
_BREAKS = frozenset([",", ";", "$", "&"])
_SETS = frozenset(["Z", "N", "naturals"])


@dataclass
class Sentence:
    """The clauses of a claim by their roles, each in the order of the text."""

    statements: list[Clause] = field(default_factory=list)
    conditions: list[Clause] = field(default_factory=list)
    namings: list[Clause] = field(default_factory=list)
    """Equations such as r = √2 and b(n) = 2b(n − 1), with any values and range of such a rule."""
    notes: list[str] = field(default_factory=list)


def is_term(node: Node) -> bool:
    """Tell whether a node is a call that may be a term of a sequence."""
    if node.kind != "call" or len(node.parts) != 1 or node.word in MATRIX_WORDS:
        return False
    return len(node.word) == 1 or function_called(node.word) is None


def is_value(clause: Clause) -> bool:
    """Tell whether a clause gives terms at fixed indices, as a(0) = a(1) = 1 does."""
    node = clause.node
    if node is None or node.kind != "relation" or set(node.signs[1:]) != {"="}:
        return False
    return not node.names and all(map(is_term, node.parts[:-1]))


def _has_terms(clause: Clause) -> bool:
    """Tell whether a clause has a term whose index varies."""
    return clause.node is not None and any(is_term(n) and n.names for n in clause.node.walk())


def _is_range(clause: Clause) -> bool:
    """Tell whether a clause only restricts letters, as "n > 0", "m | n" and "k odd" do."""
    node = clause.node
    if node is None or node.kind == "name":
        return True
    if node.kind != "relation" or _has_terms(clause) or node.calls & {"∑", "∏", "lim"}:
        return False
    sides = [side.parts[0] if side.is_call("mod") else side for side in node.parts]
    return any(
        side.kind == "name"
        and side.word not in ("phi", "pi")
        and not any(side.word in other.names for other in sides if other is not side)
        for side in sides
    )


def _is_letter(clause: Clause) -> bool:
    """Tell whether a clause is a letter, of which nothing is said."""
    return clause.node is not None and clause.node.kind == "name" and not clause.kinds


def _letters_of(clauses: list[Clause]) -> set[str]:
    return {name for clause in clauses if clause.node is not None for name in clause.node.names}


def _unclear(clause: Clause) -> KappaError:
    return clause.span.error(
        f"{clause.span} may be claimed, or be a condition: put 'if' before a condition, "
        "and judge statements with different ranges one at a time"
    )


def _then_follows(later: list[Clause]) -> bool:
    """Tell whether the next opening word is "then", or a colon, within the same sentence."""
    openers = next((words for each in later if (words := _OPENERS.keys() & each.lead)), set())
    return bool(openers) and openers <= {"then", ":", "have"}


def _may_be_index(value: Node) -> bool:
    """Tell a list, a range, a residue or a set from a value that a letter may name."""
    is_set = bool(value.names) and value.names <= _SETS
    return is_set or value.kind == "list" or value.is_call("..", "mod", ONE_OF)


def _looks_whole(value: Node) -> bool:
    return all(
        "/" not in node.signs
        and not (node.kind == "number" and not node.word.isdigit())
        and (node.kind != "call" or is_term(node) or node.is_call("floor", "ceiling"))
        and node.kind != "name"
        for node in value.walk()
    )


class _Sorter:
    """Takes the clauses in turn."""

    def __init__(self, clauses: list[Clause], own_names: frozenset[str]) -> None:
        self._clauses, self._own_names = clauses, own_names
        self.sentence = Sentence()
        self._part = _Part.MAIN
        self._is_closed = False
        """Whether a condition has followed the statements."""
        nodes = [clause.node for clause in clauses if clause.node is not None]
        self._letters = {name for node in nodes for name in node.names if len(name) == 1}

    def sort(self) -> Sentence:
        """Return the clauses by their roles."""
        for at, clause in enumerate(self._clauses):
            opened = [_OPENERS[word] for word in clause.lead if word in _OPENERS]
            if opened:
                self._part = opened[-1]
            self._role(clause, self._clauses[at + 1 :], is_opened=bool(opened)).append(clause)
            is_condition = self.sentence.conditions[-1:] == [clause]
            if is_condition:
                self._check_not_second_case(clause)
            self._is_closed |= is_condition and bool(self.sentence.statements)
        if not self.sentence.statements:
            raise KappaError("nothing is claimed: give an equation, such as a(n) = D(n) - D(n-3)")
        general = [each for each in self.sentence.statements if not is_value(each)]
        if self.sentence.conditions and len(general) > 1:
            self.sentence.notes.append("the conditions are taken for each of the statements")
        return self.sentence

    def _role(self, clause: Clause, later: list[Clause], *, is_opened: bool) -> list[Clause]:
        sentence = self.sentence
        is_side = self._part is not _Part.MAIN and is_opened
        if not sentence.statements and not is_side and not self._is_leading(clause, later):
            self._part = _Part.MAIN
            return sentence.statements
        if self._is_naming(clause):
            if not is_value(clause) and self._continues_rule(clause):
                self._part = _Part.NAMES
            return sentence.namings
        if not sentence.statements:
            return sentence.conditions
        if is_value(clause) and not (is_opened and self._part is _Part.CONDITIONS):
            return sentence.statements
        if self._part is _Part.MAIN and _is_range(clause):
            return self._role_of_range(clause, later)
        if is_side or _is_range(clause):
            return sentence.conditions
        if self._part is _Part.MAIN and not self._is_closed:
            return sentence.statements
        has_own_range = bool(later) and _Part.CONDITIONS in map(_OPENERS.get, later[0].lead)
        is_alike = not _has_terms(clause) or any(map(_has_terms, sentence.conditions))
        continues_conditions = self._part is not _Part.MAIN and clause.lead == ("and",)
        if continues_conditions and is_alike and not has_own_range:
            sentence.notes.append(f"{clause.span} is taken for a condition")
            return sentence.conditions
        raise _unclear(clause)

    def _role_of_range(self, clause: Clause, later: list[Clause]) -> list[Clause]:
        """Place a clause such as "n is even" that follows a statement, with no word such as "if".

        After a comma it is a condition, as in "x = y, n > 0". After "then … and" it is claimed.
        """
        sentence = self.sentence
        if _is_letter(clause) and not (later and _is_range(later[0])):
            raise _unclear(clause)
        if "." in clause.lead and _letters_of([clause]) & _letters_of(sentence.conditions):
            raise _unclear(clause)
        if self._is_closed:
            return sentence.conditions
        is_conclusion = any("then" in each.lead for each in sentence.statements)
        if "and" in clause.lead:
            if not is_conclusion:
                raise _unclear(clause)
            return sentence.statements
        if is_conclusion and _is_range(sentence.statements[-1]):
            raise _unclear(clause)
        return sentence.conditions

    def _check_not_second_case(self, clause: Clause) -> None:
        """Refuse "for n > 5 and for n = 1", which means either condition, and not both."""
        openers = [word for word in clause.lead if _OPENERS.get(word) is _Part.CONDITIONS]
        earlier = self.sentence.conditions[:-1]
        if "and" not in clause.lead or not openers or not earlier:
            return
        is_about_same = _letters_of([clause]) <= _letters_of(earlier)
        if is_about_same or (openers != ["for"] and self.sentence.statements):
            raise clause.span.error(
                f"{clause.span} may be a second case: judge one case at a time, or leave out "
                f"the second {openers[0]!r} if both conditions must hold"
            )

    def _is_leading(self, clause: Clause, later: list[Clause]) -> bool:
        """Tell whether a clause with no opening word of its own still precedes the statements."""
        if not later or clause.is_series:
            return False
        if self._part is _Part.MAIN:
            return (
                _is_range(clause)
                and not _is_letter(clause)
                and later[0].lead[:1] in ((",",), (":",))
                and (_has_terms(later[0]) or not _is_range(later[0]))
            )
        if _then_follows(later) or _BREAKS.isdisjoint(clause.lead) or _is_range(clause):
            return True
        if self._part is _Part.NAMES and self._is_naming(clause):
            return True
        may_follow = not _OPENERS.keys() & later[0].lead and _BREAKS.intersection(later[0].lead)
        if may_follow and not _has_terms(clause) and not _is_range(later[0]):
            raise clause.span.error(
                f"{clause.span} may be claimed, or be a condition: put a colon after the conditions"
            )
        return False

    def _is_naming(self, clause: Clause) -> bool:
        node = clause.node
        if node is None or node.kind != "relation":
            return False
        if self._continues_rule(clause):
            return True
        if set(node.signs[1:]) != {"="} or clause.kinds:
            return False
        left, value = node.parts[:2]
        if left.kind == "call":
            is_free = left.word not in self._own_names or is_named(value.word)
            is_new = self._part is _Part.NAMES and is_free and not node.names <= CONSTANTS
            return is_new and (is_term(left) or function_called(left.word) is None)
        if left.kind != "name" or _may_be_index(value):
            return False
        if left.word in value.names:
            return False
        if left.word in CONSTANTS:
            return self._part is _Part.NAMES and (left.word != "i" or not _looks_whole(value))
        is_index = left.word == "n" or self._letters == {left.word}
        return not _looks_whole(value) or (self._part is _Part.NAMES and not is_index)

    def _continues_rule(self, clause: Clause) -> bool:
        """Tell whether a clause gives a value of a sequence that is named, or its rule's range."""
        assert clause.node is not None
        if is_value(clause):
            name = clause.node.parts[0].word
            return name not in self._own_names and name in self._named_sequences()
        if not self.sentence.namings or not _is_range(clause):
            return False
        previous = self._clauses[self._clauses.index(clause) - 1]
        if previous is not self.sentence.namings[-1] or previous.node is None:
            return False
        left, *right = previous.node.parts
        return is_term(left) and left.word in right[0].calls and clause.node.names <= left.names

    def _named_sequences(self) -> set[str]:
        """Return the names of the sequences that have a rule or a formula after "where"."""
        names, part = set(), _Part.MAIN
        for clause in self._clauses:
            opened = [_OPENERS[word] for word in clause.lead if word in _OPENERS]
            is_rule = clause.node is not None and clause.node.signs == ("", "=")
            if opened and not (part is _Part.NAMES and opened == [_Part.CONDITIONS]):
                part = opened[-1]
            if part is _Part.NAMES and is_rule and clause.node and clause.node.names:
                names.add(clause.node.parts[0].word)
        return names


def sorted_clauses(clauses: list[Clause], own_names: frozenset[str]) -> Sentence:
    """Return the clauses by their roles. `own_names` are the sequences that have a meaning."""
    return _Sorter(clauses, own_names).sort()
