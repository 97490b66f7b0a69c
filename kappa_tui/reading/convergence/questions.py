"""The limit of a sequence, or of an expression about it, as a report."""

from contextlib import suppress
from dataclasses import dataclass
from functools import lru_cache

from kappa_tui.engine.algebra.convergence.limits import ExactLimit
from kappa_tui.engine.algebra.convergence.results import Behaviour, ShownLimit, undecided
from kappa_tui.engine.algebra.convergence.showing import PLACES, shown_limit
from kappa_tui.engine.basics.errors import CheckFailedError, KappaError, LimitError
from kappa_tui.engine.basics.work_budget import FULL_BUDGET, work_budget
from kappa_tui.engine.questions.columns import Cell, Column, cells
from kappa_tui.engine.sequences.definitions import Definition
from kappa_tui.notation.tree import Formula
from kappa_tui.reading.columns.questions import read_any_column
from kappa_tui.reading.convergence.expressions import limit_of_tree
from kappa_tui.reading.convergence.sequences import limit_of_residues
from kappa_tui.reading.definitions.reader import within_limits
from kappa_tui.reading.grammar.infinity import is_limit
from kappa_tui.reading.grammar.printing import printed
from kappa_tui.reading.grammar.tree import Node
from kappa_tui.reading.grammar.typesetting import formula_of
from kappa_tui.reading.parsed_questions import ParsedQuestion

_SAMPLED_DISTANCES = (10, 100, 1_000)
_REMARK_BUDGET = FULL_BUDGET // 5
"""A limit that nobody asked for is left out if it needs more work than this."""


@dataclass(frozen=True)
class LimitReport:
    """What the `limit` command and the ask line show."""

    text: str
    """The expression, as a column would take it."""
    formula: Formula
    variable: str
    modulus: int | None
    limit: ShownLimit
    samples: tuple[tuple[int, Cell], ...]
    """A few indices with their values, if the limit is undecided."""
    notes: tuple[str, ...]


def limit_report(
    definition: Definition, text: str, modulus: int | None, places: int = PLACES
) -> LimitReport:
    """Return the limit of an expression as its index grows. Raise if the text has a mistake.

    >>> from kappa_tui.engine.sequences.presets import DEFAULT
    >>> limit_report(DEFAULT.definition, "L(n)/F(n)", None).limit.value.decimal.real
    '2.2360679775'
    """
    with within_limits():
        question, node, variable = _read(definition, text)
    if node is not question.items[0]:
        text = printed(question.numbers.as_written(node))
    limit = _shown(_limit(definition, text, question, node, variable, modulus), places)
    samples: list[tuple[int, Cell]] = []
    if limit.behaviour is Behaviour.UNDECIDED:
        column = read_any_column(definition, text)  # This raises for an unknown name, or for 1/0.
        for n in (question.scope.start + distance for distance in _SAMPLED_DISTANCES):
            with suppress(LimitError):
                samples.append((n, cells(column, n, 1, modulus)[0]))
    formula = formula_of(question.numbers.as_written(node))
    notes = tuple(question.scope.notes)
    return LimitReport(text, formula, variable, modulus, limit, tuple(samples), notes)


@lru_cache(maxsize=32)
def known_limit(definition: Definition, text: str) -> ShownLimit | None:
    """Return the limit of an expression, if it is quickly proved to have a finite one."""
    try:
        with work_budget(_REMARK_BUDGET), within_limits():
            limit = _limit(definition, text, *_read(definition, text), None)
            return None if limit.value is None else shown_limit(limit)
    except CheckFailedError:
        raise
    except KappaError:
        return None


def _read(definition: Definition, text: str) -> tuple[ParsedQuestion, Node, str]:
    """Return the expression and its variable. A "lim" around the whole is taken off."""
    question = ParsedQuestion(definition, text)
    node, *others = question.items
    if node.kind == "relation":
        raise node.fault("is a claim: prove it, or give one side")
    if others:
        raise others[0].fault("is a second expression: give one at a time")
    if is_limit(node):
        return question, node.parts[0], node.parts[1].word
    return question, node, question.variable


def _limit(
    definition: Definition,
    text: str,
    question: ParsedQuestion,
    node: Node,
    variable: str,
    modulus: int | None,
) -> ExactLimit:
    if modulus is not None:
        column = read_any_column(definition, text)
        if not isinstance(column, Column) or column.is_quotient:
            return undecided("it obeys no known rule, so its residues are not known to repeat")
        return limit_of_residues(column.sequence, modulus)
    with within_limits():
        return limit_of_tree(node, question.scope.over(variable, question.scope.start), question)


def _shown(limit: ExactLimit, places: int) -> ShownLimit:
    """Return a limit as it is reported. Many places may take more work than the limit did."""
    try:
        with work_budget(FULL_BUDGET + FULL_BUDGET * places // 1_000):
            return shown_limit(limit, places)
    except LimitError as error:
        return undecided(f"it converges, but for the polynomial of its limit {error}")
