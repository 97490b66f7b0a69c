"""From the text of a claim to its links and its domain."""

import re
from contextlib import suppress
from dataclasses import replace

from kappa_tui.engine.basics.errors import KappaError
from kappa_tui.engine.sequences.definitions import Definition
from kappa_tui.engine.sequences.starts import start_of
from kappa_tui.reading.claims.claim import Claim, Domain, Link
from kappa_tui.reading.claims.clauses import Clause, ClauseParser
from kappa_tui.reading.claims.conditions import Conditions, kind_relations, spelled_out
from kappa_tui.reading.claims.definitions import (
    Comparison,
    definition_comparison,
    series_comparison,
)
from kappa_tui.reading.claims.domains import DomainBuilder
from kappa_tui.reading.claims.links import check_moduli, check_whose_modulus, links_of
from kappa_tui.reading.claims.names import Names
from kappa_tui.reading.claims.pairs import with_pairs_joined
from kappa_tui.reading.claims.roles import Sentence, is_term, is_value, sorted_clauses
from kappa_tui.reading.claims.words import WIDER_SETS
from kappa_tui.reading.definitions.statements import SERIES_VARIABLES
from kappa_tui.reading.evaluators.sequences import Scope
from kappa_tui.reading.grammar.infinity import is_limit
from kappa_tui.reading.grammar.lexing.tokens import says_n_grows
from kappa_tui.reading.grammar.tree import Node, Span, call, equation, number
from kappa_tui.reading.grammar.vocabulary import is_named
from kappa_tui.reading.matrices.questions import matrix_names, resolved_clauses
from kappa_tui.reading.parsed_questions import (
    ParsedQuestion,
    ParsedText,
    check_subscripts,
    sequences_of,
)


def is_claim(text: str) -> bool:
    """Tell a text that states something from an expression or a bare generating function."""
    for has_entries in (
        (False, True) if "[" in text else (False,)
    ):  # The definition may have matrices.
        with suppress(KappaError):
            clauses = ClauseParser(text, has_entries=has_entries).clauses()
            return any(clause.is_relation for clause in clauses)
    return False


def is_generating_function(text: str) -> bool:
    """Tell whether a text starts with a label such as "G.f."."""
    try:
        return any(clause.is_series for clause in ClauseParser(text).clauses()[:1])
    except KappaError:
        return False


def looks_like_definition(definition: Definition, text: str) -> bool:
    """Tell whether a claim has the form of a whole definition, or of a new sequence's rule."""
    try:
        sentence = _sentence(definition, text)
    except KappaError:
        return False
    nodes = [clause.node for clause in sentence.statements if clause.node is not None]
    called = {each.word for node in nodes for each in node.walk() if is_term(each)}
    is_new = any(not is_named(name) for name in called - sequences_of(definition).keys())
    has_values = len(nodes) > 1 and any(map(is_value, sentence.statements))
    return is_new or bool(sentence.namings) or has_values


def _sentence(definition: Definition, text: str) -> Sentence:
    own_names = frozenset(sequences_of(definition))
    parser = ClauseParser(text, sequences=own_names, matrices=matrix_names(definition))
    clauses = with_pairs_joined(parser.clauses(), parser.notes)
    check_subscripts(parser)
    if parser.has_matrices:
        clauses = resolved_clauses(clauses, definition)
    sentence = sorted_clauses(clauses, own_names)
    sentence.notes[:0] = parser.notes
    for clause in sentence.statements + sentence.conditions:
        if (decimal := clause.approximation) is not None:
            raise decimal.error(f"{decimal} is not exact: give a formula, or two bounds")
    return sentence


def read_claim(
    definition: Definition, text: str, modulus: int | None
) -> tuple[Claim, ParsedQuestion]:
    """Return a claim about a sequence, and what the names in it stand for.

    A modulus in the claim takes the place of `modulus`.
    """
    sentence = _sentence(definition, text)
    notes = sentence.notes
    names = Names(definition, sentence.namings, notes)
    names.add_conjugate([each.node for each in sentence.statements if each.node])
    if (whole := definition_comparison(sentence, notes)) is not None:
        statements, firsts = _compared(whole, names), [whole.first]
        conditions = Conditions()
    else:
        check_whose_modulus(sentence, modulus)
        scope = Scope("n", start_of(definition.recurrence), notes=notes)
        statements, firsts = _statements(sentence, names, scope)
        conditions = spelled_out(sentence.conditions)
    notes += conditions.notes
    relations = list(map(names.applied, conditions.relations))
    names.check_all_used()
    names.check_approximations()
    items = (*statements, *relations)
    names.add_customary(list(items))
    tree = Node("list", Span(statements[0].span.text, 0, len(text)), parts=items)
    question = ParsedQuestion(definition, ParsedText(tree, notes, names.sequences, names.written))
    statements, relations = question.items[: len(statements)], question.items[len(statements) :]
    links = [link for each in statements for link in links_of(each, question.scope, modulus)]
    check_moduli(links)
    if says_n_grows(text) and not _limits_in(links):
        raise KappaError("with n -> oo, a claim has to state a limit, such as 1/n -> 0")
    claim = _claim(links, replace(conditions, relations=relations), firsts, question)
    return replace(claim, namings=tuple(names.shown)), question


def _statements(sentence: Sentence, names: Names, scope: Scope) -> tuple[list[Node], list[int]]:
    """Return the relations that are claimed, and where each generating function starts."""
    relations: list[Node] = []
    firsts = []
    restricted = {name for each in sentence.conditions if each.node for name in each.node.names}
    for clause in sentence.statements:
        if clause.node is None or clause.kinds_before:
            raise clause.span.error(f"{clause.span} claims nothing")
        node = names.applied(clause.node)
        if clause.kinds_after:
            relations += _with_kinds(node, clause)
        elif not restricted.isdisjoint(node.names.intersection(SERIES_VARIABLES)):
            relations.append(node)  # With a range for x, a series is a number, and must converge.
        elif (series := series_comparison(clause, node, scope)) is not None:
            relations += _compared(series, names)
            firsts.append(series.first)
            scope.note(f"{clause.span} is taken for a formal power series")
        else:
            relations.append(node)
    return relations + list(map(names.applied, names.side_claims)), firsts


def _with_kinds(node: Node, clause: Clause) -> list[Node]:
    if node.kind == "relation":
        raise clause.span.error(f"it is not clear what is {' '.join(clause.kinds_after)} here")
    return kind_relations(node, clause.kinds_after, clause.span)


def _compared(comparison: Comparison, names: Names) -> list[Node]:
    """Give the sequence of a comparison a name, and return the equations that it stands for."""
    span = comparison.term.span
    taken = {*re.findall(r"(?<![a-zA-Z])[a-z](?![a-z])", span.text), *names.sequences}
    name = next((each for each in "bghuvw" if each not in taken), "")
    name = name or f"b{len(names.sequences)}"
    names.sequences[name] = comparison.sequence
    names.shown += comparison.equations(name)
    relations = [equation(comparison.term, call(name, span, Node("name", span, "n")), span)]
    if comparison.stray is not None:
        stray = call(name, span, number(comparison.stray, span))
        relations.append(equation(number(0, span), stray, span))
    return relations


def _claim(
    links: list[Link], conditions: Conditions, firsts: list[int], question: ParsedQuestion
) -> Claim:
    """Return the links with their domain."""
    for clause in conditions.of_all:
        for name in question.variables:
            conditions.add_kinds(Node("name", clause.span, name), clause.kinds, clause.span)
    builder = DomainBuilder(links[0].node, question)
    wider = []
    for name, sets in conditions.sets.items():
        if len(name) > 1:
            raise KappaError(f"{name!r} is not a range, such as {question.variable} >= 1")
        builder.add_sets(name, sets)
        if name in question.variables and (kinds := sets & WIDER_SETS):
            wider.append(name)
            question.scope.note(
                f"{name} is said to be {min(kinds)}, but only its whole values are judged"
            )
    for relation in conditions.relations:
        builder.add(relation)
    if firsts:
        builder.start_at(min(firsts))
    for link in links:
        for side in link.sides:
            builder.add_dots(side)
    domain = builder.domain()
    _check_no_limit_over_part(links, domain)
    return Claim(tuple(links), domain, is_wider=bool(wider))


def _limits_in(links: list[Link]) -> list[Node]:
    return [part for link in links for part in link.node.walk() if is_limit(part)]


def _check_no_limit_over_part(links: list[Link], domain: Domain) -> None:
    """Refuse a limit in n "for odd n" or "for n < 0", since it would be taken over every n."""
    ending = {each.name for each in domain.variables if each.indices.last is not None}
    thinned = {variable.name for variable in domain.variables if variable.step > 1}
    thinned.update(*(condition.names for condition in domain.conditions))
    for node in _limits_in(links):
        if (name := node.parts[1].word) in ending:
            raise node.fault(f"is a limit as {name} grows, so {name} can have no upper end")
        if name in thinned:
            raise node.fault(f"is a limit over every {name}: write an index such as 2{name} + 1")
