"""Records the generating function of a definition, and checks what the text says of it."""

from kappa_tui.reading.definitions.flattening.expansions import check_orders, named_function
from kappa_tui.reading.definitions.flattening.items import DefinitionItem
from kappa_tui.reading.definitions.sorting.state import SortingState
from kappa_tui.reading.grammar.tree import Node


def take_series(state: SortingState, node: Node) -> None:
    """Record `node` as the generating function. A second one is left out, with a note."""
    if state.result.series is not None:
        state.note(f"only the first generating function is read, not {node.span}")
    else:
        state.result.series = node


def take_other_series(state: SortingState, item: DefinitionItem) -> None:
    """Record an exponential generating function. After a definition, any kind is left out."""
    words, node = item
    if state.result.series or state.result.equations:
        state.note(f"{node.span} is left out, unchecked")
    elif "transform" in words:
        raise node.fault(
            "is not an ordinary generating function, nor an exponential one: "
            "give one of those, or a rule"
        )
    elif "satisfies" in words:
        raise node.fault("is an equation for the generating function: solve it first")
    else:
        take_series(state, named_function(node, state.result.scope.notes))
        state.result.is_exponential = True


def check_series(state: SortingState) -> None:
    """Check the generating function against the variable that is named for it, and its O(…)."""
    series = state.result.series
    for node in state.series_variables:
        if series is None or node.kind != "name" or state.variables_in(series) - {node.word}:
            raise node.fault("is not the variable of a generating function: leave it out")
    if series is None:
        return
    check_orders(series, state.result.scope.notes)
    if "x" in series.names and not state.variables_in(series):
        state.note(f"x is taken for the variable of {series.span}, and its value is left out")
