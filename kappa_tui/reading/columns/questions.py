"""Expressions about a sequence, in a, κ, D and the definition's own names."""

from dataclasses import replace
from functools import lru_cache

from gmpy2 import mpz

from kappa_tui.engine.basics.errors import CheckFailedError, KappaError
from kappa_tui.engine.questions.columns import AnyColumn, Column
from kappa_tui.engine.questions.derived_columns import derived_column
from kappa_tui.engine.questions.direct_columns.column import DirectColumn
from kappa_tui.engine.questions.search.occurrences import Occurrences, Target
from kappa_tui.engine.sequences.definitions import Definition
from kappa_tui.engine.sequences.starts import start_of
from kappa_tui.reading.checking.columns import check_column, check_indices
from kappa_tui.reading.columns.direct_columns import direct_column
from kappa_tui.reading.definitions.reader import within_limits
from kappa_tui.reading.grammar.printing import printed
from kappa_tui.reading.grammar.tree import Node, NoLinearRuleError
from kappa_tui.reading.iteration.side_rules import side_rule_column
from kappa_tui.reading.parsed_questions import ParsedQuestion, sequences_of
from kappa_tui.reading.text import quoted

_CHECKED_INDICES = 8
_LISTED_GAPS = 6


def _expression(definition: Definition, text: str) -> tuple[ParsedQuestion, Node]:
    question = ParsedQuestion(definition, text)
    node, *others = question.items
    if node.kind == "relation":
        raise node.fault("is an equation: prove it, or give one side")
    if others:
        raise others[0].fault("is a second expression: give one at a time")
    return question, node


@lru_cache(maxsize=32)
@within_limits()
def read_column(definition: Definition, text: str) -> Column:
    """Read an expression, derive its rule, and check that against direct evaluation.

    >>> from kappa_tui.engine.sequences.presets import DEFAULT
    >>> read_column(DEFAULT.definition, "a(2n)").top.coefficients
    (mpz(1), mpz(2), mpz(1))
    """
    name = text.strip().replace("κ", "kappa").removesuffix("(n)")
    if name in sequences_of(definition) and name.isalnum():
        return Column(text, f"{name}(n)", sequences_of(definition)[name])
    return _derived(text, *_expression(definition, text))


@lru_cache(maxsize=32)
def read_any_column(definition: Definition, text: str) -> AnyColumn:
    """Read an expression as `read_column` does or, if it has no rule, for direct evaluation.

    The text may also define a sequence of its own.
    """
    try:
        return read_column(definition, text)
    except CheckFailedError:
        raise
    except KappaError as error:
        refusal = error
    if (defined := side_rule_column(definition, text)) is not None:
        return defined
    with within_limits():
        return direct_column(text, *_expression(definition, text), refusal)


def _derived(text: str, question: ParsedQuestion, node: Node) -> Column:
    """Return the column of an expression, with its terms from the start of the sequence on."""
    scope = question.scope
    quotient = question.quotient(node, scope)
    with node.blamed():
        column = derived_column(
            text, printed(question.numbers.as_written(node)), quotient, scope.start
        )
    check_column(column, node, question.variable, question.sequences, scope.start)
    return replace(column, notes=(*scope.notes, *_gap_notes(column, question.variable)))


def _gap_notes(column: Column, variable: str) -> list[str]:
    if not column.gaps:
        return []
    listed = ", ".join(str(mpz(n)) for n in column.gaps[:_LISTED_GAPS])
    more = ", …" if len(column.gaps) > _LISTED_GAPS else ""
    where = f"{variable} = {listed}{more}"
    return [f"{quoted(column.text, 40)} is undefined at {where}, although its rule gives a value"]


def search_expression(
    definition: Definition, text: str, target: Target, modulus: int | None, seconds: float
) -> Occurrences:
    """Search an expression from the sequence's start, and evaluate it at the indices found."""
    from kappa_tui.engine.questions.search.columns import search
    from kappa_tui.engine.questions.search.direct import scan_directly

    column = read_any_column(definition, text)
    if isinstance(column, DirectColumn):
        return scan_directly(column, start_of(definition.recurrence), target, modulus, seconds)
    question, node = _expression(definition, text)
    if column.is_quotient:
        with within_limits():
            quotient = direct_column(text, question, node, NoLinearRuleError())
        return scan_directly(quotient, question.scope.start, target, modulus, seconds)
    if start_of(column.top) != question.scope.start:  # κ and D have starts of their own.
        with within_limits():
            column = _derived(text, question, node)
    occurrences = search(column.sequence, target, modulus, seconds, column.gaps)
    indices = occurrences.listed[:_CHECKED_INDICES]
    check_indices(indices, target, modulus, node, question.variable, question.sequences)
    return occurrences
