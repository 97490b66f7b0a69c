"""Evaluates the named constants of a definition, such as c = 3, and notes any that is not used."""

from kappa_tui.engine.basics.work_budget import STEP, spend
from kappa_tui.reading.definitions.sorting.state import SortingState


def evaluate_constants(state: SortingState) -> None:
    """Add the constants to the scope, each after those that it depends on."""
    pending = {node.parts[0].word: node.parts[1] for node in state.result.constants}
    if len(pending) < len(state.result.constants):
        raise state.result.constants[-1].fault(
            "is among constants that are named twice: leave one out"
        )
    while pending:
        spend(STEP * len(pending))
        ready = (name for name in pending if not pending[name].names & pending.keys())
        # If none is ready they depend on each other, and evaluating one reports an error.
        name = next(ready, next(iter(pending)))
        value = state.result.scope.scalar(pending.pop(name))
        state.result.scope = state.result.scope.fixing(name, value)


def note_unused_constants(state: SortingState) -> None:
    """Add a note on each constant that is named, as in c = 3, and occurs nowhere else."""
    used = {name for _, node in state.items if node.kind != "relation" for name in node.names}
    for item in state.items:
        if item.node.kind == "relation":
            sides = item.node.parts[1:] if state.is_constant(item) else item.node.parts
            used.update(*(side.names for side in sides))
    for node in state.result.constants:
        if node.parts[0].word not in used:
            state.note(f"{node.span} is not used")
