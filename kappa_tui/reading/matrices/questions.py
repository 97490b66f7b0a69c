"""The matrices in a column or a claim, which may use those that the definition names."""

from collections.abc import Sequence
from dataclasses import replace
from functools import lru_cache

from kappa_tui.engine.sequences.definitions import Definition
from kappa_tui.reading.claims.clauses import Clause
from kappa_tui.reading.grammar.matrices.nodes import NAMED
from kappa_tui.reading.grammar.parser import Parser
from kappa_tui.reading.grammar.tree import Node
from kappa_tui.reading.matrices.definitions import MatrixDefinition
from kappa_tui.reading.matrices.resolving import Resolver, is_assignment, resolved_item

_NAMING_WORDS = frozenset(["where", "with", "let", "define", "given"])


@lru_cache(maxsize=2)
def _own_matrices(text: str | None) -> Resolver:
    """Return what knows the matrices in a definition's stored text. Each has a semicolon there."""
    if text is not None and ";" in text:
        parser = Parser(text)
        if parser.has_matrices:
            return MatrixDefinition(parser.whole()).resolver
    return Resolver([])


def matrix_names(definition: Definition) -> frozenset[str]:
    """Return the names of a definition's matrices, and of its sequences of vectors."""
    own = _own_matrices(definition.text)
    return frozenset([*own.matrices, *own.sequences])


def other_entry(definition: Definition) -> str | None:
    """Return a column for another entry of a definition's vector or matrix, if it has one."""
    own = _own_matrices(definition.text)
    for name, shape in own.sequences.items():
        return f"{name}(n)[2]" if 1 in shape else f"{name}(n)[1,2]"
    for name, matrix in own.matrices.items():
        rows, columns = matrix.matrix_shape()
        if rows == columns:
            return f"({name}^n)[2,2]"
    return None


def resolved_expression(tree: Node, definition: Definition) -> Node:
    """Return the items of a column's text, without those that only name a matrix."""
    resolver = Resolver(tree.parts[1:], _own_matrices(definition.text))
    kept = [at for at, item in enumerate(tree.parts) if not at or not resolver.names_matrix(item)]
    parts = tuple(resolved_item(tree.parts[at], resolver) for at in kept)
    return replace(tree, parts=parts, signs=tuple(tree.signs[at] for at in kept))


def resolved_clauses(clauses: Sequence[Clause], definition: Definition) -> list[Clause]:
    """Return the clauses of a claim, without those that only name a matrix.

    An equation for a matrix of the definition is claimed, unless a word such as "where" leads it.
    """
    own = _own_matrices(definition.text)
    namings = [
        clause.node
        for clause in clauses
        if clause.node is not None and is_assignment(clause.node)
        if clause.node.parts[0].word not in own.matrices or _NAMING_WORDS.intersection(clause.lead)
    ]
    resolver = Resolver(namings, own)
    namings = list(filter(resolver.names_matrix, namings))
    result: list[Clause] = []
    carried: tuple[str, ...] = ()  # The "where" before a matrix also leads what follows it.
    for clause in clauses:
        if any(clause.node is naming for naming in namings):
            carried += clause.lead if result else ()
        else:
            node = clause.node and resolved_item(clause.node, resolver)
            result.append(replace(clause, lead=carried + clause.lead, node=node))
            carried = ()
    trees = [clause.node for clause in result if clause.node is not None]
    used = {each.signs[0] for tree in trees for each in tree.walk() if each.word == NAMED}
    for naming in namings:
        if (name := naming.parts[0].word) not in used:
            raise naming.fault(f"is not used, since the claim has no {name}")
    return result
