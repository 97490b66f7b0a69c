"""Records an item that has a variable: as equations, as a series, or as a mere mention."""

from kappa_tui.reading.definitions.flattening.items import DefinitionItem, is_plain_term
from kappa_tui.reading.definitions.ranges import RangedEquation, restrict
from kappa_tui.reading.definitions.sorting.series import take_series
from kappa_tui.reading.definitions.sorting.state import SENTENCE_ENDS, SortingState
from kappa_tui.reading.definitions.statements import (
    SERIES_VARIABLES,
    is_published,
    subjects,
    terms_in,
)
from kappa_tui.reading.definitions.values import check_no_comma_before, is_set_off
from kappa_tui.reading.grammar.tree import Node, NotUnderstoodError, call, equation, number
from kappa_tui.reading.grammar.vocabulary import is_named


def take_general(state: SortingState, item: DefinitionItem) -> None:
    """Record an item that has a variable as one or more equations.

    A chain a = b = c gives a = b and a = c. A formula with no equals sign is the definition if
    the text has no other, and is otherwise only a mention of the sequence.
    """
    words, node = item
    if node.kind == "relation":
        sides = [side for at, side in enumerate(node.parts) if side not in node.parts[:at]]
        nodes = [equation(sides[0], side, node.span) for side in sides[1:] or sides]
    elif state.result.equations or state.result.series or state.has_equations:
        _skip_mention(state, item)
        return
    else:
        check_no_comma_before(node)
        nodes = _as_equations(state, words, node)
    for each in nodes:
        indices = [name for term in terms_in(each) for name in sorted(state.variables_in(term))]
        indices.sort(key=lambda name: name not in each.names)  # That of a sum comes last.
        if each.parts[0].kind == "call":
            indices[:0] = sorted(state.variables_in(each.parts[0]))
        if not indices or indices[0] in each.calls or not subjects(each):
            raise each.fault("is not an equation for a general term", NotUnderstoodError)
        state.result.equations.append(
            RangedEquation(each, indices[0], otherwise="otherwise" in words)
        )
        restrict(state.result.equations[-1], state.waiting, state.result.scope)
    state.waiting = []


def _skip_mention(state: SortingState, item: DefinitionItem) -> None:
    """Skip an item that only names the sequence or its index, as in "for all n".

    Refuse it if it could be a part of the mathematics.
    """
    words, node = item
    check_no_comma_before(node)
    is_letter = node.kind == "name" and len(node.word) == 1
    is_first = not state.result.equations and state.result.series is None
    in_prose = "prose" in words and (is_letter or "," in words)
    is_restated = _is_defined(state, node) and bool(words & {",", "prose"})
    is_apart = in_prose or is_restated or bool(words & SENTENCE_ENDS and is_set_off(item))
    is_harmless = is_first or bool(words & {"for", "find"})
    if not (is_letter or is_plain_term(node)) or not (is_harmless or is_apart):
        raise node.fault("is not understood: it is not an equation", NotUnderstoodError)
    if not is_harmless:
        state.note(f"{node.span} is taken for a name, and is left out")


def _is_defined(state: SortingState, node: Node) -> bool:
    """Tell whether `node` is an earlier equation's left side, or the index on its right."""
    for each in state.result.equations:
        left, right = each.node.parts
        is_index = node.kind == "name" and node.word == each.variable
        if node == left or (is_index and each.variable in right.names):
            return True
    return False


def _as_equations(state: SortingState, words: frozenset[str], node: Node) -> list[Node]:
    """Return the equation that a formula with no equals sign stands for, as a list.

    A formula in n is a(n), and one with terms of the user's sequence equals 0. A formula in a
    letter such as x is recorded as the generating function, and gives no equation.
    """
    scope, span = state.result.scope, node.span
    own_terms = [each for each in terms_in(node) if not is_published(each.word)]
    if len(own_terms) == 1 and "solve" not in words:  # One term makes no rule, as in F(n^2).
        word = own_terms[0].word
        if is_named(word) and word not in state.called_in_relations:
            own_terms = []
    variable = min(state.variables_in(node), key=lambda name: (name != "n", name))
    if node.kind == "name" and is_published(node.word):
        node, variable = call(node.word, span, Node("name", span, "n")), "n"
    if len(variable) > 1:
        raise node.fault(
            "is not a rule, a formula in n, or a sequence that is known by name",
            NotUnderstoodError,
        )
    if not own_terms and variable in SERIES_VARIABLES:
        scope.note(f"{span} is read as a generating function")
        take_series(state, node)
        return []
    if not own_terms:
        return [equation(call("a", span, Node("name", span, variable)), node, span)]
    if "solve" not in words and all(each.parts[0].signs == ("+", "-") for each in own_terms):
        left = f"{own_terms[0].word}({variable})"
        raise node.fault(f"is not an equation: it may equal {left}, or 0. Write which")
    if "solve" not in words:
        scope.note(f"{span} is taken to equal 0")
    return [equation(node, number(0, span), span)]
