"""Spells out the words of the conditions: which letters "odd m, n" is about, and what it says."""

from dataclasses import dataclass, field, replace

from kappa_tui.reading.claims.clauses import Clause
from kappa_tui.reading.claims.words import NOUNS, WIDER_SETS
from kappa_tui.reading.grammar.tree import Node, Span, call, number

_PLURALS = {"integers": "integer", "numbers": "number", "primes": "prime", "reals": "real"}
_COMPARISONS = {"positive": ">", "negative": "<", "nonnegative": ">=", "nonzero": "!="}
_OPPOSITES = {"odd": "even", "even": "odd", "negative": "nonnegative"}
_SETS = WIDER_SETS | {"integer", "natural", "whole", "number"}


@dataclass
class Conditions:
    """The conditions as relations, and the sets that the letters are said to be in."""

    relations: list[Node] = field(default_factory=list)
    sets: dict[str, set[str]] = field(default_factory=dict)
    """For each letter, words such as "integer". A letter that is only mentioned has none."""
    of_all: list[Clause] = field(default_factory=list)
    """Kinds that name no letter, as in "for all positive integers"."""
    notes: list[str] = field(default_factory=list)

    def add_kinds(self, subject: Node, kinds: tuple[str, ...], span: Span) -> None:
        """Take in that `subject` is of each of these kinds."""
        words = [_PLURALS.get(kind, kind) for kind in kinds]
        if subject.kind == "name" and words[:1] != ["not"]:
            self.sets.setdefault(subject.word, set()).update(_SETS.intersection(words))
            if {"prime", "composite"}.intersection(words):
                self.relations.append(_relation(subject, ">", number(1, span), span))
            words = [word for word in words if word not in _SETS]
        if words:
            self.relations += kind_relations(subject, tuple(words), span)


def _relation(left: Node, sign: str, right: Node, span: Span) -> Node:
    return Node("relation", span, parts=(left, right), signs=("", sign))


def kind_relations(subject: Node, kinds: tuple[str, ...], span: Span) -> list[Node]:
    """Return the relations that say that a formula is odd, is not prime, and so on."""
    words = [_PLURALS.get(kind, kind) for kind in kinds if kind != "number"]
    if len(words) == 2 and words[0] == "not":
        words = [_OPPOSITES.get(words[1], f"not {words[1]}")]
    zero, one, two = (number(value, span) for value in range(3))
    is_prime = call("isprime", span, subject)
    root = call("isqrt", span, call("abs", span, subject))
    square = Node("power", span, parts=(root, two), signs=("", "^"))
    whole = [(one, "|", subject)]
    meanings = {
        **{word: [(subject, sign, zero)] for word, sign in _COMPARISONS.items()},
        "even": [(two, "|", subject)],
        "odd": [(two, "|", Node("sum", span, parts=(subject, one), signs=("+", "-")))],
        "prime": [(is_prime, "=", one)],
        "not prime": [(is_prime, "=", zero)],
        "composite": [(is_prime, "=", zero), (subject, ">", one)],
        "square": [(subject, "=", square)],
        "not square": [(subject, "!=", square)],
        "integer": whole,
        "whole": whole,
    }
    if not words or not meanings.keys() >= set(words):
        raise span.error(f"{span} is not understood: write it as an equation or an inequality")
    return [_relation(*parts, span) for word in words for parts in meanings[word]]


def spelled_out(clauses: list[Clause]) -> Conditions:
    """Return what the conditions say."""
    conditions = Conditions()
    for group in _groups(clauses):
        _add_group(group, conditions)
    return conditions


def _is_bare(clause: Clause) -> bool:
    return clause.node is not None and clause.node.kind == "name" and not clause.kinds_after


def _first_letter(clause: Clause) -> Node | None:
    """Return the letter that a clause starts with, if that is all of its first side."""
    if clause.node is None or clause.kinds_before:
        return None
    sides = clause.node.parts if clause.node.kind == "relation" else [clause.node]
    first = min(sides, key=lambda side: side.span.start)
    return first if first.kind == "name" else None


def _groups(clauses: list[Clause]) -> list[list[Clause]]:
    """Gather lists of letters, as in "integers m, n" and "m and n are odd"."""
    groups: list[list[Clause]] = []
    for clause in clauses:
        previous = groups[-1][-1] if groups else None
        is_listed = clause.lead in ((",",), ("and",)) and _first_letter(clause) is not None
        if previous is None or not is_listed:
            groups.append([clause])
        elif _is_bare(previous) and _continues(groups[-1], clause):
            groups[-1].append(clause)
        else:
            _check_not_shared_bound(previous, clause)
            groups.append([clause])
    return groups


def _continues(group: list[Clause], clause: Clause) -> bool:
    """Tell whether a clause ends a list of letters, and is not a new condition."""
    assert clause.node is not None
    if any(each.node and each.node.word in clause.node.names for each in group):
        return False
    kinds = group[0].kinds_before
    if _is_bare(clause) or not kinds or not _PLURALS.keys().isdisjoint(kinds):
        return True
    if clause.lead == ("and",):
        return False
    span = group[0].span.to(clause.span)
    raise span.error(f"{span} may be about one letter or both: give each its own condition")


def _check_not_shared_bound(previous: Clause, clause: Clause) -> None:
    """Refuse 1 ≤ m, n ≤ 5, in which each bound may be for one letter or for both."""
    node = previous.node
    if node is None or clause.node is None or node.signs not in (("", "<"), ("", "<=")):
        return
    is_continued = _is_bare(clause) or clause.node.signs[1:2] in (("<",), ("<=",))
    is_open = node.parts[1].kind == "name" and not node.parts[0].names
    if is_open and is_continued and node.parts[1].word not in clause.node.names:
        span = previous.span.to(clause.span)
        raise span.error(f"{span} may be about one letter or both: give each its own range")


def _add_group(group: list[Clause], conditions: Conditions) -> None:
    *listed, last = group
    if last.node is None:
        if NOUNS.isdisjoint(last.kinds):
            raise last.span.error(f"it is not clear what is {last.span}: name a letter")
        conditions.of_all.append(last)
        return
    span = group[0].span.to(last.span)
    letters = [each.node for each in listed if each.node is not None]
    kinds = group[0].kinds_before
    subjects = [last.node]
    if last.node.kind == "relation":
        own = _first_letter(replace(last, kinds_before=()))
        subjects = [own] if own else [side for side in last.node.parts if side.kind == "name"]
        is_plural = not _PLURALS.keys().isdisjoint(kinds)
        if last.kinds and len(subjects) != 1 and not (subjects and is_plural):
            raise span.error(f"it is not clear which letter {span} is about")
        for letter in letters:
            sides = tuple(letter if side is own else side for side in last.node.parts)
            conditions.relations.append(replace(last.node, parts=sides))
        conditions.relations.append(last.node)
        if letters:
            conditions.notes.append(f"{span} is taken for each of its letters")
    elif last.node.kind != "name" and not last.kinds:
        conditions.relations.append(_as_relation(last.node))
        return
    for subject in (*letters, *subjects):
        conditions.add_kinds(subject, kinds, span)
        conditions.add_kinds(subject, last.kinds_after, span)


def _as_relation(node: Node) -> Node:
    """Read isprime(n) alone as isprime(n) = 1."""
    if not node.is_call("isprime", "primeq"):
        raise node.fault("is not a range, such as n >= 1")
    return _relation(node, "=", number(1, node.span), node.span)
