"""The way into this package: reads a definition for which no linear rule was found."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from itertools import product

from kappa_tui.engine.basics.errors import KappaError
from kappa_tui.engine.basics.numbers import Number
from kappa_tui.engine.basics.work_budget import BudgetExceededError
from kappa_tui.engine.sequences.recurrence import Recurrence
from kappa_tui.reading.definitions.disguises.inputs import with_inputs
from kappa_tui.reading.definitions.initial_values import Given
from kappa_tui.reading.definitions.next_steps import with_next_step
from kappa_tui.reading.definitions.prose import without_prose
from kappa_tui.reading.definitions.reader import Reading, read_definition, within_limits
from kappa_tui.reading.definitions.side_conditions import check_side_conditions, unchecked_note
from kappa_tui.reading.definitions.sorting.sorter import sort_statements
from kappa_tui.reading.definitions.statements import Statements
from kappa_tui.reading.grammar.infinity import is_infinite_sum, is_limit
from kappa_tui.reading.grammar.parser import Parser
from kappa_tui.reading.grammar.printing import printed
from kappa_tui.reading.grammar.tree import Node, NoLinearRuleError, ReadError
from kappa_tui.reading.iteration.building import built_rule
from kappa_tui.reading.iteration.first_terms import tried
from kappa_tui.reading.iteration.refusal import OnlyIteratedError
from kappa_tui.reading.iteration.rules import IteratedRule, term_name
from kappa_tui.reading.matrices.definitions import MatrixDefinition, sort_with_matrices
from kappa_tui.reading.matrices.resolving import Resolver
from kappa_tui.reading.text import quoted

_MOST_MIXED_SUBSCRIPTS = 4


def read_linear(
    rule: str | Sequence[Number],
    given: Given,
    labelled: str | None = None,
    *,
    modular: bool = False,
) -> Reading:
    """Do as `read_definition` does, but raise `OnlyIteratedError` for a rule that can be iterated.

    Only a text that lacks a linear rule is tried in that way. Any other fault stays a refusal.

    >>> try:
    ...     read_linear("a(0) = 2, a(n) = n*a(n-1) + 1", Given())
    ... except OnlyIteratedError as error:
    ...     print(error.rule.reason)
    'n*a(n-1)' has a coefficient that depends on n
    """
    if not isinstance(rule, str):
        return read_definition(rule, given, labelled, modular=modular)
    with with_next_step(rule):
        try:
            return read_definition(rule, given, labelled, modular=modular)
        except NoLinearRuleError as refusal:
            if given.product:
                raise KappaError(f"{refusal}: leave out --product to iterate it") from None
            iterated = read_iterated(rule, given, labelled, refusal, {})
    raise OnlyIteratedError(iterated, _whole_text(rule, iterated, given, labelled))


def _check_is_finite(stated: Statements, refusal: KappaError) -> None:
    """Refuse a limit or an infinite sum, which no number of steps works out."""
    for part in (part for each in stated.equations for part in each.node.walk()):
        if is_infinite_sum(part):
            raise KappaError(f"{refusal}. Give the sum a last index, as in Sum_{{k=0..n}}")
        if is_limit(part):
            raise refusal


def _whole_text(text: str, rule: IteratedRule, given: Given, labelled: str | None) -> str:
    """Return the text on one line, with the values and the offset that came from elsewhere."""
    parts = [_on_one_line(text)]
    if labelled is not None:
        parts.append(labelled)
    if given.alpha:
        first = min(n for name, n in rule.values if name == rule.name)
        parts += (f"{term_name(rule.name, n)} = {x}" for n, x in enumerate(given.alpha, first))
    elif given.offset is not None and not rule.values:
        parts.append(f"offset {given.offset}")
    return ", ".join(parts)


def _on_one_line(text: str) -> str:
    """Join the lines of a text, unless that would change what it says."""
    lines = [" ".join(line.split()) for line in text.splitlines() if line.strip()]
    if len(lines) == 1:
        return lines[0]
    for separator in (", ", " "):
        with suppress(ReadError):
            if Parser(separator.join(lines)).whole().parts == Parser(text).whole().parts:
                return separator.join(lines)
    return text


@within_limits()
def read_iterated(
    text: str,
    given: Given,
    labelled: str | None,
    refusal: KappaError,
    sequences: Mapping[str, Recurrence],
) -> IteratedRule:
    """Return the rule in a text, which the linear reader gave `refusal` for.

    It may use `sequences`. A subscript such as a_n-1 is read in each way, and only one of them may
    give a rule in earlier terms.
    """
    text, prose_notes = without_prose(text)

    def read(parser: Parser) -> IteratedRule:
        sort = sort_with_matrices if parser.has_matrices else sort_statements
        tree = parser.whole()
        stated = sort(tree, joins_cases=False)
        _check_is_finite(stated, refusal)
        stated.include(sort_statements(Parser(labelled or "").whole(), joins_cases=False))
        if stated.series is not None or stated.signature or not stated.equations:
            raise KappaError(f"{refusal}: give a rule or a formula for the terms")
        stated.scope.notes[:0] = [*prose_notes, *parser.notes]
        conditions = stated.side_conditions
        check_side_conditions([each for each in conditions if not each.calls], stated.scope, {})
        stated.scope.notes.extend(unchecked_note(each) for each in conditions if each.calls)
        rule = built_rule(with_inputs(stated), given, sequences, str(refusal))
        if parser.has_matrices:
            rule = replace(rule, matrices=_constant_matrices(tree))
        return replace(rule, notes=(*rule.notes, *tried(rule, refusal)))

    parser = Parser(text)
    try:
        parser.whole()
    except ReadError:
        if not parser.ambiguous_subscripts:
            raise
    if not (subscripts := parser.ambiguous_subscripts):
        return read(Parser(text))
    count = len(subscripts)
    choices = [(True,) * count, (False,) * count]
    if count <= _MOST_MIXED_SUBSCRIPTS:
        choices = list(product((True, False), repeat=count))
    rules, errors = [], []
    for choice in choices:
        try:
            rules.append(read(Parser(text, defaultdict(bool, enumerate(choice)).__getitem__)))
        except BudgetExceededError:
            raise
        except KappaError as error:
            errors.append(error)
    best = [rule for rule in rules if _is_explicit(rule)]
    if not rules:
        raise errors[0]
    if len(best) != 1:
        raise subscripts[0].error(f"{subscripts[0]} is ambiguous: put the index in brackets")
    equations = ", ".join(printed(case.equation) for own in best[0].cases.values() for case in own)
    return replace(best[0], notes=(*best[0].notes, f"this is read as {quoted(equations, 80)}"))


def _constant_matrices(tree: Node) -> Resolver:
    """Return the resolver of a definition, less the matrices whose letters mean nothing outside."""
    resolver = MatrixDefinition(tree).resolver
    named = resolver.matrices.items()
    resolver.matrices = {name: each for name, each in named if not each.node.names}
    return resolver


def _is_explicit(rule: IteratedRule) -> bool:
    """Tell whether a rule is in earlier terms, and did not have to be solved for its newest."""
    sides = (case.equation.parts for own in rule.cases.values() for case in own)
    is_solved = all(left.kind == "call" and left not in right.walk() for left, right in sides)
    return is_solved and bool(rule.recursive)
