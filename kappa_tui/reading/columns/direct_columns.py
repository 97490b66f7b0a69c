"""Reads an expression that the algebra has refused as a column that is computed directly."""

from collections.abc import Collection
from dataclasses import replace
from functools import partial

from kappa_tui.engine.basics.errors import KappaError, LimitError
from kappa_tui.engine.questions.direct_columns.column import ColumnValues, DirectColumn
from kappa_tui.engine.questions.direct_columns.outcomes import Obstacle
from kappa_tui.engine.questions.direct_columns.reach import ROW_REACH
from kappa_tui.reading.checking.column_evaluator import ColumnEvaluator
from kappa_tui.reading.evaluators.sequences import Scope
from kappa_tui.reading.grammar.conditionals import is_conditional
from kappa_tui.reading.grammar.infinity import is_limit
from kappa_tui.reading.grammar.matrices.nodes import MATRIX_WORDS
from kappa_tui.reading.grammar.printing import printed
from kappa_tui.reading.grammar.tree import Node, NoLinearRuleError, number
from kappa_tui.reading.grammar.vocabulary import function_called
from kappa_tui.reading.parsed_questions import ParsedQuestion
from kappa_tui.reading.text import quoted

_TRANSCENDENTAL = ("pi", "e")
_INFINITY = frozenset(["oo", "infinity", "infty", "Infinity", "inf"])
_TRIED_INDICES = 24
_TRIAL_REACH = replace(ROW_REACH, steps=ROW_REACH.steps // 10)


def direct_column(
    text: str, question: ParsedQuestion, node: Node, refusal: KappaError
) -> DirectColumn:
    """Return the column of an expression, or raise if it has a mistake.

    `refusal` is why the algebra derived no rule. It stands unless direct evaluation does better.
    """
    if node.names & _INFINITY or any(map(is_limit, node.walk())):
        raise refusal
    bound = frozenset([question.variable, *_TRANSCENDENTAL])
    check_names(node, question.scope, question.sequences, bound)
    column = DirectColumn(
        text,
        printed(question.numbers.as_written(node)),
        partial(ColumnEvaluator, node, question.variable, question.sequences),
        str(refusal),
        (
            *question.scope.notes,
            f"{quoted(text, 40)} has no known rule, so it is computed directly",
        ),
    )
    if not isinstance(refusal, NoLinearRuleError):
        _check_has_values(column, question.scope.start, refusal)
    return column


def check_names(
    node: Node, scope: Scope, sequences: Collection[str], bound: frozenset[str]
) -> None:
    """Raise at an unknown name, a wrong number of arguments, or a part that is no formula.

    The algebra stops at the first part that it refuses, and a mistake may come after that. So it
    is given each doubtful part alone, and has its usual errors and notes for it.
    """
    parts = node.parts
    if node.is_call("∑", "∏"):
        body, variable = node.parts[:2]
        check_names(body, scope, sequences, bound | variable.names)
        parts = node.parts[2:]
    elif node.is_root:
        if not node.names:
            scope.sequence(node)
        check_names(parts[0], scope, sequences, bound | parts[1].names)
        parts = ()
    elif is_conditional(node):
        parts = (*node.parts[0].parts, *node.parts[1:])
    elif node.kind == "call" and node.word not in MATRIX_WORDS:
        function = function_called(node.word)
        is_term = node.word in sequences and len(parts) == 1
        if not is_term and not (function and function.takes(len(parts))):
            scope.sequence(replace(node, parts=(number(0, node.span),) * len(parts)))
    elif node.kind in ("relation", "list", "dots") or (
        node.kind == "name" and node.word not in bound
    ):
        scope.sequence(node)
    for part in parts:
        check_names(part, scope, sequences, bound)


def _check_has_values(column: DirectColumn, start: int, refusal: KappaError) -> None:
    """Raise the refusal if it seems to hold at every index, as for 1/0 or 9^9^9^9."""
    source = ColumnValues(column, _TRIAL_REACH)
    for n in range(start, start + _TRIED_INDICES):
        cell = source.cell(n, None)
        if cell is None or cell is Obstacle.NOT_REAL:
            continue
        if not (isinstance(cell, Obstacle) and isinstance(refusal, LimitError)):
            return
    raise refusal
