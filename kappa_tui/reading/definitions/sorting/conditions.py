"""Decides which equation, or which values, a condition such as n > 0 belongs to."""

from kappa_tui.reading.definitions.flattening.items import DefinitionItem
from kappa_tui.reading.definitions.ranges import RangedEquation, restrict, with_index
from kappa_tui.reading.definitions.sorting.state import SENTENCE_ENDS, SortingState
from kappa_tui.reading.definitions.statements import terms_in
from kappa_tui.reading.grammar.conditionals import is_remainder
from kappa_tui.reading.grammar.tree import Node, NotUnderstoodError


def take_conditions(state: SortingState, at: int) -> int:
    """Take the consecutive conditions from `at` on, and return the position after them.

    They give the indices of the values before them, or restrict the last equation, or else wait
    for the next.
    """
    start = at
    group = [state.items[at].node]
    for words, node in state.items[start + 1 :]:
        if group[-1].signs[-1] == "=" and words == {","} and not node.names and not node.calls:
            group[-1] = with_index(group[-1], node)  # As in "for n = 0, 1".
        elif node.kind == "relation" and is_condition(node) and not words & SENTENCE_ENDS:
            if "test" in words or state.is_constant(DefinitionItem(words, node)):
                break
            group.append(node)
        else:
            break
        at += 1
    if (offset := _offset_of_values(state, start, group)) is not None:
        state.values.set_offset(offset, group[0])
    elif _is_for_last_equation(state, start, at + 1):
        restrict(state.result.equations[-1], group, state.result.scope)
    else:
        state.waiting += group
    return at + 1


def _offset_of_values(state: SortingState, start: int, conditions: list[Node]) -> int | None:
    """Return the first index, if `conditions` give one index for each value just before them.

    That is 1 for "starting 3, 4 for n = 1, 2". The conditions are the items from `start` on.
    """
    values = state.values.run.nodes
    follows_values = bool(values) and state.items[start - 1].node is values[-1]
    if not follows_values or state.items[start].words != {"for"} or len(conditions) > 1:
        return None
    (condition,) = conditions
    if condition.signs != ("", "=") or condition.parts[1].names:
        return None
    indices = RangedEquation(condition, condition.parts[0].word)
    restrict(indices, conditions, state.result.scope)
    if indices.low is None or indices.high != indices.low + len(values) - 1:
        return None
    return indices.low


def _is_for_last_equation(state: SortingState, start: int, end: int) -> bool:
    """Tell whether the conditions from `start` up to `end` belong to the equation before.

    They do if they follow it with no punctuation. Otherwise they do if it has no range yet,
    unless they begin a sentence that goes on to another equation.
    """
    if not state.result.equations:
        return False
    words, last = state.items[start].words, state.result.equations[-1]
    attached = (
        not words & {",", *SENTENCE_ENDS} and state.items[start - 1].node.span == last.node.span
    )
    if "case" in words or attached:
        return True
    following = next((each for each in state.items[end:] if not state.is_constant(each)), None)
    same_sentence = (
        following and state.variables_in(following.node) and not following.words & SENTENCE_ENDS
    )
    return not last.ranged and not (words & SENTENCE_ENDS and same_sentence)


def equation_for(state: SortingState, condition: Node) -> RangedEquation:
    """Return the last equation whose variable is in `condition`."""
    for each in reversed(state.result.equations):
        if each.variable in condition.names:
            return each
    raise condition.fault("is a range, and no rule or formula goes with it", NotUnderstoodError)


def is_condition(relation: Node) -> bool:
    """Tell whether a relation is an inequality, or is about a letter, as n = 0 is."""
    left = relation.parts[0]
    is_about_letter = (left.kind == "name" or is_remainder(left)) and not terms_in(relation)
    return is_about_letter or set(relation.signs[1:]) != {"="}
