"""The links of a relation: each pair of neighbouring sides, with its sign and any modulus."""

import re
from itertools import pairwise

from gmpy2 import mpz

from kappa_tui.engine.sequences.residues import check_modulus
from kappa_tui.reading.claims.claim import Link, Relation
from kappa_tui.reading.evaluators.sequences import Scope
from kappa_tui.reading.grammar.infinity import with_arrow_as_limit
from kappa_tui.reading.grammar.tree import Node

_RELATIONS = {
    "=": Relation.EQUAL,
    "!=": Relation.UNEQUAL,
    "<": Relation.LESS,
    "<=": Relation.AT_MOST,
    ">": Relation.GREATER,
    ">=": Relation.AT_LEAST,
}


def links_of(node: Node, scope: Scope, modulus: int | None) -> list[Link]:
    """Return the links of a chain. A modulus at its end takes the place of `modulus`."""
    node = with_arrow_as_limit(node, scope.variable)
    if node.kind != "relation" or not set(node.signs[1:]) <= _RELATIONS.keys():
        raise node.fault("is not an equation with two sides, such as a(n) = D(n) - D(n-3)")
    *sides, last = node.parts
    if _is_congruence(last, node.span.text, modulus):
        last, stated = last.parts[0], scope.whole(last.parts[1])
        check_modulus(stated)
        if modulus not in (None, stated):
            scope.note(f"the claim has its own modulus, so {mpz(modulus)} is not used")
        modulus = stated
    links = []
    for (left, right), sign in zip(pairwise([*sides, last]), node.signs[1:], strict=True):
        relation = _RELATIONS[sign]
        has_modulus = relation in (Relation.EQUAL, Relation.UNEQUAL)
        if modulus is not None and not has_modulus:
            scope.note(
                f"{relation} compares the values themselves, not those modulo {mpz(modulus)}"
            )
        links.append(Link(left, relation, right, modulus if has_modulus else None))
    return links


def _is_congruence(right: Node, text: str, modulus: int | None) -> bool:
    """Tell x = y (mod m) and x ≡ y mod m from x = y mod m, in which y alone is reduced."""
    if not right.is_call("mod") or len(right.parts) != 2:
        return False
    is_function_call = text[right.span.start :].lower().startswith(("mod(", "mod["))
    if is_function_call and modulus is not None:  # Then ≡ is for the modulus that was given.
        return False
    between = text[right.parts[0].span.end : right.parts[1].span.start]
    return bool(re.search(r"\(\s*mod|pmod", between) or re.search(r"≡|\\equiv", text))
