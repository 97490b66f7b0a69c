"""Reads an expression that the algebra has refused as a column that is computed directly."""

from dataclasses import replace
from functools import partial

from kappa_tui.engine.basics.errors import KappaError, LimitError
from kappa_tui.engine.questions.direct_columns.column import ColumnValues, DirectColumn
from kappa_tui.engine.questions.direct_columns.outcomes import Obstacle
from kappa_tui.engine.questions.direct_columns.reach import ROW_REACH
from kappa_tui.reading.checking.column_evaluator import ColumnEvaluator
from kappa_tui.reading.evaluators.known_names import check_names
from kappa_tui.reading.grammar.infinity import is_limit
from kappa_tui.reading.grammar.printing import printed
from kappa_tui.reading.grammar.tree import Node, NoLinearRuleError
from kappa_tui.reading.parsed_questions import ParsedQuestion
from kappa_tui.reading.text import quoted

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
    check_names(node, question.scope, question.sequences, frozenset([question.variable]))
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
