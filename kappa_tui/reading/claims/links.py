"""The links of a relation: each pair of neighbouring sides, with its sign and any modulus."""

import re
from itertools import pairwise

from gmpy2 import mpz

from kappa_tui.engine.sequences.residues import check_modulus
from kappa_tui.reading.claims.alternatives import ONE_OF, as_product, other_residues
from kappa_tui.reading.claims.claim import Link, Relation
from kappa_tui.reading.claims.roles import Sentence
from kappa_tui.reading.evaluators.sequences import Scope
from kappa_tui.reading.grammar.infinity import with_arrow_as_limit
from kappa_tui.reading.grammar.tree import Node, number
from kappa_tui.reading.matrices.entries import entry_relations

_RELATIONS = {
    "=": Relation.EQUAL,
    "!=": Relation.UNEQUAL,
    "<": Relation.LESS,
    "<=": Relation.AT_MOST,
    ">": Relation.GREATER,
    ">=": Relation.AT_LEAST,
    "≡": Relation.EQUAL,
    "≢": Relation.UNEQUAL,
    "|": Relation.DIVIDES,
    "∤": Relation.DOES_NOT_DIVIDE,
}
_CONGRUENCES = frozenset(["≡", "≢"])


def links_of(node: Node, scope: Scope, modulus: int | None) -> list[Link]:
    """Return the links of a chain. A modulus at its end takes the place of `modulus`.

    In a chain such as x = y ≡ z (mod m), which has both signs, = is exact. An equation between
    matrices has links for each entry.
    """
    if (entries := entry_relations(node)) != [node]:
        return [link for each in entries for link in links_of(each, scope, modulus)]
    node = with_arrow_as_limit(node, scope.variable)
    if node.kind != "relation" or not set(node.signs[1:]) <= _RELATIONS.keys():
        raise node.fault("is not an equation with two sides, such as a(n) = D(n) - D(n-3)")
    *sides, last = node.parts
    for side in sides[1:]:
        if is_congruence(side, node, None):
            raise side.fault("has a modulus inside a chain: give one modulus, at the end")
    varying = None
    if is_congruence(last, node, modulus):
        last, stated = last.parts
        if stated.names:
            varying, modulus = stated, None
        else:
            modulus = _own_modulus(stated, scope, modulus)
    has_congruence_sign = not _CONGRUENCES.isdisjoint(node.signs)
    if has_congruence_sign and modulus is None and varying is None:
        if "mod" in last.calls:
            raise last.fault("does not end with its modulus: write that in brackets, as (mod 2n)")
        scope.note(f"{node.span} has no modulus, so its sides are compared exactly")
    if last.is_call(ONE_OF):
        if len(sides) > 1 or varying is not None:
            raise last.fault("is a list, so it takes one other side and a constant modulus")
        return _one_of(sides[0], last, scope, modulus)
    links = []
    for (left, right), sign in zip(pairwise([*sides, last]), node.signs[1:], strict=True):
        relation = _RELATIONS[sign]
        is_modular = sign in (_CONGRUENCES if has_congruence_sign else ("=", "!="))
        if modulus is not None and not is_modular:
            scope.note(
                f"{relation} compares the values themselves, not those modulo {mpz(modulus)}"
            )
        link = Link(left, relation, right, modulus if is_modular else None)
        links.append(_as_divisibility(link, varying) if varying and is_modular else link)
    return links


def _one_of(subject: Node, values: Node, scope: Scope, modulus: int | None) -> list[Link]:
    """Return the links that say that `subject` has one of the values, or of the residues."""
    if modulus is None:
        return [Link(as_product(subject, values), Relation.EQUAL, number(0, values.span))]
    others = other_residues(values, list(map(scope.whole, values.parts)), modulus)
    return [Link(subject, Relation.UNEQUAL, residue, modulus) for residue in others]


def _own_modulus(stated: Node, scope: Scope, given: int | None) -> int:
    modulus = scope.whole(stated)
    check_modulus(modulus)
    if given not in (None, modulus):
        scope.note(f"the claim has its own modulus, so {mpz(given)} is not used")
    return modulus


def _as_divisibility(link: Link, modulus: Node) -> Link:
    """Return a congruence whose modulus varies, as that the modulus divides the difference."""
    difference = Node("sum", link.node.span, parts=link.sides, signs=("+", "-"))
    relation = Relation.DIVIDES if link.relation is Relation.EQUAL else Relation.DOES_NOT_DIVIDE
    return Link(modulus, relation, link.left if link.right.word == "0" else difference)


def is_congruence(side: Node, chain: Node, modulus: int | None) -> bool:
    """Tell x = y (mod m) and x ≡ y mod m from x = y mod m, in which y alone is reduced.

    The OEIS writes ≡ as ==. But in x % 2 == y % 2 and x mod 3 == y mod 2, remainders are compared.
    """
    if not side.is_call("mod") or len(side.parts) != 2:
        return False
    text = side.span.text
    is_function_call = text[side.span.start :].lower().startswith(("mod(", "mod["))
    if is_function_call and modulus is not None:  # Then ≡ is for the modulus that was given.
        return False
    between = text[side.parts[0].span.end : side.parts[1].span.start]
    has_sign = not _CONGRUENCES.isdisjoint(chain.signs)
    if "mod" in between and sum("mod" in each.calls for each in chain.parts) == 1:
        has_sign = _has_congruence_sign(chain)
    return has_sign or bool(re.search(r"\(\s*mod|pmod|modulo", between))


def check_moduli(links: list[Link]) -> None:
    """Refuse links with different moduli, since a verdict names only one."""
    modular = [link for link in links if link.modulus is not None]
    for link in modular:
        if link.modulus != modular[0].modulus:
            raise link.node.fault("has a second modulus: judge one at a time")


def check_whose_modulus(sentence: Sentence, modulus: int | None) -> None:
    """Refuse a modulus at the end of one clause, if it may be meant for an earlier statement."""
    clauses = sorted(sentence.statements + sentence.conditions, key=lambda each: each.span.start)
    lacking: list[Node] = []
    for clause in clauses:
        node = clause.node
        if node is None or node.kind != "relation":
            continue
        is_statement = clause in sentence.statements
        if not node.parts[-1].is_call("mod"):
            if is_statement and {"=", "!=", *_CONGRUENCES}.intersection(node.signs):
                lacking.append(node)
            continue
        for earlier in lacking:
            may_be_congruence = _has_congruence_sign(earlier) and modulus is None
            if may_be_congruence or not (is_statement or _has_congruence_sign(node)):
                raise node.fault(
                    f"is not clear, since it has a modulus that may be meant for {earlier.span}: "
                    "give that its own, or put the range first"
                )


def _has_congruence_sign(node: Node) -> bool:
    """Tell whether a relation is written with ≡, or with the == that the OEIS has for it."""
    written = node.span.text[node.span.start : node.span.end]
    return "==" in written or not _CONGRUENCES.isdisjoint(node.signs)
