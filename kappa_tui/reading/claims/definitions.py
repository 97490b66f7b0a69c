"""A generating function or a whole definition as a claim: that it gives the sequence's terms."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import partial

from gmpy2 import mpz

from kappa_tui.engine.basics.errors import CheckFailedError, KappaError, LimitError
from kappa_tui.engine.basics.limits import MAX_ORDER
from kappa_tui.engine.basics.work_budget import BudgetExceededError
from kappa_tui.engine.direct.budget import Budget
from kappa_tui.engine.direct.terms import IteratedTerms
from kappa_tui.engine.sequences.recurrence import Recurrence
from kappa_tui.engine.sequences.starts import start_of
from kappa_tui.reading.checking.definitions import DefinitionCheck
from kappa_tui.reading.claims.clauses import Clause
from kappa_tui.reading.claims.roles import Sentence, is_term, is_value
from kappa_tui.reading.definitions.initial_values import Given
from kappa_tui.reading.definitions.reader import read_definition
from kappa_tui.reading.definitions.statements import SERIES_VARIABLES
from kappa_tui.reading.evaluators.exponential_series import exponentially_generated
from kappa_tui.reading.evaluators.sequences import Scope
from kappa_tui.reading.evaluators.series import generated_sequence
from kappa_tui.reading.grammar.infinity import INFINITY, is_infinite_sum
from kappa_tui.reading.grammar.normal_forms import normal_form
from kappa_tui.reading.grammar.substitution import substituted
from kappa_tui.reading.grammar.tree import Node, call, divided, equation, number

_SEARCH_STEPS = 100_000


@dataclass(frozen=True)
class Comparison:
    """That `term`, a formula in n, equals `sequence` from the index `first` on."""

    term: Node
    sequence: Recurrence
    first: int
    equations: Callable[[str], list[Node]]
    """Returns the equations that define `sequence`, under the name that it is given."""
    stray: int | None = None
    """An index before `first` at which `sequence` is not 0, although the claim says so."""


def fixed_sequence(clauses: list[Clause], notes: list[str]) -> Recurrence | None:
    """Return the sequence that some clauses define, or None if they leave a first value open."""
    source = clauses[0].span.text
    text = [" "] * len(source)  # Blanks keep the places that an error points at.
    for clause in clauses:
        start, end = clause.span.start, clause.span.end
        text[start:end] = source[start:end]
    for clause in clauses[:-1]:
        text[clause.span.end] = ","
    # A value that is not given is assumed, so it differs between these two readings.
    one, other = (
        read_definition("".join(text), Given(usual_alpha=[mpz(value)] * MAX_ORDER))
        for value in (2, 3)
    )
    if one.definition.recurrence != other.definition.recurrence:
        return None
    notes += one.notes
    return one.definition.recurrence


def _is_whole_definition(sentence: Sentence) -> bool:
    """Tell whether the statements are one rule or formula, and some values of its sequence."""
    rules = [each.node for each in sentence.statements if not is_value(each)]
    if len(rules) != 1 or len(sentence.statements) == 1 or rules[0] is None:
        return False
    rule, nodes = rules[0], [each.node for each in sentence.statements if each.node]
    if rule.signs != ("", "=") or not is_term(rule.parts[0]) or len(rule.names) != 1:
        return False
    return all(node.parts[0].word == rule.parts[0].word for node in nodes)


def definition_comparison(sentence: Sentence, notes: list[str]) -> Comparison | None:
    """Return the comparison with a whole definition, or None if the claim is not one.

    Its rule and values are then judged as so many equations.
    """
    if not _is_whole_definition(sentence) or sentence.namings:
        return None
    clauses = sorted(sentence.statements + sentence.conditions, key=lambda each: each.span.start)
    nodes = [clause.node for clause in clauses if clause.node is not None]
    name = next(each.node for each in sentence.statements if each.node).parts[0].word
    has_modulus = any("mod" in node.calls for node in nodes)
    if has_modulus or any(clause.kinds for clause in clauses):
        return None
    try:
        sequence = fixed_sequence(clauses, notes)
    except (CheckFailedError, LimitError, BudgetExceededError):
        raise
    except KappaError:
        return None
    if sequence is None:
        return None
    span = nodes[0].span
    term = call(name, span, Node("name", span, "n"))

    def equations(new_name: str) -> list[Node]:
        return [_renamed(node, name, new_name) for node in nodes]

    return Comparison(term, sequence, start_of(sequence), equations)


def _renamed(node: Node, old: str, new: str) -> Node:
    parts = tuple(_renamed(part, old, new) for part in node.parts)
    is_own = node.kind == "call" and node.word == old
    return replace(node, word=new if is_own else node.word, parts=parts)


def series_comparison(clause: Clause, node: Node, scope: Scope) -> Comparison | None:
    """Return the comparison with a generating function, if a statement gives one.

    `node` is the clause's formula. It follows "G.f.", or has a side such as ∑ a(n)xⁿ.
    """
    index = Node("name", node.span, "n")
    if clause.is_series:
        if node.signs == ("", "=") and _is_function_name(node.parts[0]):
            node = node.parts[1]
        is_exponential = "egf" in clause.lead
        sequence = _expansion(node, scope, is_exponential=is_exponential)
        lowest = _lowest_nonzero(sequence, scope.start)
        first = max(scope.start, start_of(sequence)) if lowest is None else lowest
        equations = partial(_series, node, is_exponential=is_exponential)
        return Comparison(call("a", node.span, index), sequence, first, equations)
    if node.signs != ("", "="):
        return None
    for series, function in (node.parts, node.parts[::-1]):
        coefficient = _coefficient(series)
        if coefficient is None or not function.names <= series.names:
            continue
        sequence, first = _expansion(function, scope), scope.whole(series.parts[2])
        if first < start_of(sequence):
            return None
        term = substituted(coefficient, {series.parts[1].word: index})
        stray = _lowest_nonzero(sequence, first)
        return Comparison(term, sequence, first, partial(_series, function), stray)
    return None


def _series(function: Node, name: str, *, is_exponential: bool = False) -> list[Node]:
    """Return the equation that makes a function the generating function of the sequence `name`."""
    span = function.span
    letter = min(function.names.intersection(SERIES_VARIABLES), default="x")
    x, n, end = (Node("name", span, word) for word in (letter, "n", INFINITY))
    factors = call(name, span, n), Node("power", span, "", (x, n), ("", "^"))
    body = Node("product", span, "", factors, ("*", "*"))
    if is_exponential:
        body = divided(body, call("factorial", span, n), span)
    return [equation(call("∑", span, body, n, number(0, span), end), function, span)]


def _is_function_name(node: Node) -> bool:
    """Tell whether a side is a mere label, such as A(x)."""
    return is_term(node) and node.parts[0].word in SERIES_VARIABLES


def _coefficient(series: Node) -> Node | None:
    """Return the c(k) of an endless sum of c(k)·xᵏ."""
    if not is_infinite_sum(series):
        return None
    body, counter = series.parts[:2]
    letters = body.names - counter.names
    if len(letters) != 1 or not letters.issubset(SERIES_VARIABLES):
        return None
    power = Node("power", body.span, "", (replace(counter, word=min(letters)), counter), ("", "^"))
    if body == power:
        return number(1, body.span)
    if body.kind != "product" or power not in body.parts:
        return None
    at = body.parts.index(power)
    parts = (*body.parts[:at], number(1, body.span), *body.parts[at + 1 :])
    rest = replace(body, parts=parts)
    if body.signs[at] == "/" or not rest.names.isdisjoint(letters):
        return None
    return body.parts[1 - at] if len(parts) == 2 and "/" not in body.signs else rest


def _expansion(function: Node, scope: Scope, *, is_exponential: bool = False) -> Recurrence:
    function = _with_geometric_sums_closed(function)
    letters = function.names.intersection(SERIES_VARIABLES)
    if function.kind == "relation" or len(letters) > 1:
        raise function.fault("is not a generating function, such as 1/(1 - x - x^3)")
    letter = min(letters, default="x")
    if not is_exponential:
        return generated_sequence(function, scope.over(letter, 0), None)
    sequence = exponentially_generated(function, scope.over(letter, 0), None)
    DefinitionCheck({"whole": sequence}, {}).exponential_function(function, letter, "whole")
    return sequence


def _with_geometric_sums_closed(node: Node) -> Node:
    """Write each endless sum of x^(sk + t), with s > 0, as its first term over 1 − xˢ."""
    node = replace(node, parts=tuple(map(_with_geometric_sums_closed, node.parts)))
    if not is_infinite_sum(node) or node.parts[0].kind != "power":
        return node
    body, counter, first, _ = node.parts
    base, exponent = body.parts[0], normal_form(body.parts[1])
    slope = sum(exponent.slopes)
    is_linear = not (exponent - normal_form(counter).times(slope)).slopes
    if base.word not in SERIES_VARIABLES or not (is_linear and exponent.is_whole and slope > 0):
        return node
    span = node.span
    ratio = replace(body, parts=(base, number(int(slope), span)))
    divisor = Node("sum", span, parts=(number(1, span), ratio), signs=("+", "-"))
    parts = substituted(body, {counter.word: first}), divisor
    return Node("product", span, parts=parts, signs=("*", "/"))


def _lowest_nonzero(sequence: Recurrence, end: int) -> int | None:
    """Return the first index before `end` whose term is not 0."""
    terms = IteratedTerms(sequence, Budget(_SEARCH_STEPS))
    return next((n for n in range(start_of(sequence), end) if terms(n) != 0), None)
