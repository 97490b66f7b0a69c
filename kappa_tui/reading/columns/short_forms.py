"""A column in terms of a: a form that is found, worth stating, proved and checked."""

from contextlib import suppress
from functools import lru_cache

from kappa_tui.engine.basics.errors import KappaError
from kappa_tui.engine.basics.work_budget import FULL_BUDGET, work_budget
from kappa_tui.engine.questions.proving.identities import Identity, prove
from kappa_tui.engine.questions.proving.verdicts import IndexRange
from kappa_tui.engine.questions.short_forms.monomials import form_text
from kappa_tui.engine.questions.short_forms.search import candidate_form
from kappa_tui.engine.reports.table.results import ShortForm
from kappa_tui.engine.sequences.definitions import Definition
from kappa_tui.reading.checking.identities import check_identity
from kappa_tui.reading.columns.questions import read_column
from kappa_tui.reading.definitions.canonical_text import own_name
from kappa_tui.reading.definitions.reader import within_limits
from kappa_tui.reading.grammar.parser import Parser
from kappa_tui.reading.grammar.tree import Node
from kappa_tui.reading.grammar.typesetting import formula_in, formula_of
from kappa_tui.reading.grammar.vocabulary import function_called
from kappa_tui.reading.parsed_questions import ParsedQuestion

_BUDGET = FULL_BUDGET // 10
_SIZE_OF_TERM = 3
_SIZE_OF_FOREIGN = 1000
"""The size of a sum, another sequence or an irrational number. Any short form is smaller."""


@lru_cache(maxsize=32)
def short_form(definition: Definition, text: str) -> ShortForm | None:
    """Return the expression `text` in terms of the definition's sequence, if that is short.

    Nobody asks for this, so it is None after any error, and if it would take long.

    >>> from kappa_tui.engine.sequences.presets import DEFAULT
    >>> from kappa_tui.notation.ascii import ascii_text
    >>> ascii_text(short_form(DEFAULT.definition, "sum(a(k), k = 0..n)").form)
    'a(n+3) - 2'
    """
    with suppress(KappaError), work_budget(_BUDGET), within_limits():
        return _proved_form(definition, text)
    return None


def _proved_form(definition: Definition, text: str) -> ShortForm | None:
    """Find a candidate, and prove its text as that of any identity is proved."""
    column = read_column(definition, text)
    candidate = candidate_form(column, definition.recurrence)
    if candidate is None:
        return None
    question, name = ParsedQuestion(definition, text), own_name(definition)
    variable, scope = question.variable, question.scope
    parser = Parser(form_text(candidate, name, variable), sequences=frozenset(question.sequences))
    typed, form = question.items[0], parser.whole().parts[0]
    own = {name, "a"} if question.sequences.get("a") == definition.recurrence else {name}
    if not column.is_quotient and _size(form, variable, own) >= _size(typed, variable, own):
        return None
    left, right = question.quotient(typed, scope), question.quotient(form, scope)
    result = prove(Identity((left, right), IndexRange(scope.start)))
    check_identity(result, (typed, form), variable, question.sequences)
    if result.holds_from is None:
        return None
    is_late = any(map(left.is_defined, range(scope.start, result.holds_from)))
    return ShortForm(
        formula_in(column.formula),
        formula_of(form),
        name,
        variable,
        result.holds_from,
        is_late,
        column.may_be_undefined,
    )


def _size(node: Node, variable: str, own_names: set[str]) -> int:
    """Measure an expression, so that a form which only rearranges it is no smaller.

    Each term of a counts the same, whatever its index. So does each number, and each plus or minus.
    """
    if node.kind == "name":
        return 1 if node.word == variable else _SIZE_OF_FOREIGN
    if node.kind == "number":
        return 1
    size = sum(_size(part, variable, own_names) for part in node.parts)
    if node.kind == "sum":
        return size + len(node.parts) - 1
    if node.kind != "call":
        return size
    if node.word in own_names:
        return _SIZE_OF_TERM
    is_simple = function_called(node.word) is not None and not node.is_call("∑", "∏", "sqrt")
    return size + 1 if is_simple else _SIZE_OF_FOREIGN
