"""Tells whether a claim means the same for a sequence's terms and for their remainders.

A claim is judged on the exact terms, even while only their remainders are on screen. For 16807^n
modulo 2^31 − 1, the terms increase and their remainders do not, so the verdict has to say which.
"""

from collections.abc import Set

from kappa_tui.engine.sequences.definitions import Definition
from kappa_tui.reading.claims.claim import Claim
from kappa_tui.reading.grammar.tree import Node
from kappa_tui.reading.parsed_questions import ParsedQuestion, sequences_of


def needs_exact_terms(
    claim: Claim, question: ParsedQuestion, definition: Definition, modulus: int | None
) -> bool:
    """Tell whether the verdict could change if the definition's terms were reduced first.

    It cannot for a congruence between polynomials in the terms, modulo a divisor of `modulus`.
    """
    if modulus is None:
        return False
    own = set(sequences_of(definition).values())  # A claim may call these by any letter.
    sequences = {name for name, sequence in question.sequences.items() if sequence in own}
    return any(
        _has_terms(side, sequences)
        and (link.modulus is None or modulus % link.modulus or not _is_polynomial(side, sequences))
        for link in (*claim.links, *claim.domain.conditions)
        for side in link.sides
    )


def _has_terms(node: Node, sequences: Set[str]) -> bool:
    return not sequences.isdisjoint(node.calls | node.names)


def _is_polynomial(node: Node, sequences: Set[str]) -> bool:
    """Tell whether the terms of `sequences` in a tree are only added and multiplied."""
    if not _has_terms(node, sequences):
        return True
    if node.kind in ("sum", "product"):
        return "/" not in node.signs and all(_is_polynomial(each, sequences) for each in node.parts)
    if node.kind == "power" or node.is_call("∑", "∏"):
        operand, *others = node.parts
        return _is_polynomial(operand, sequences) and not _any_has_terms(others, sequences)
    return node.word in sequences and not _any_has_terms(list(node.parts), sequences)


def _any_has_terms(nodes: list[Node], sequences: Set[str]) -> bool:
    return any(_has_terms(each, sequences) for each in nodes)
