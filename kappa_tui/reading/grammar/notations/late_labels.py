"""Reads a label that stands after its numbers, as in "0 and 1 are the initial values".

The rest of the reader expects a label before its list, as in "initial values 0 and 1". So the label
is moved there.
"""

from collections.abc import Sequence

from kappa_tui.reading.grammar.lexing.commas import digits_around
from kappa_tui.reading.grammar.lexing.keywords import role
from kappa_tui.reading.grammar.lexing.tokens import Token
from kappa_tui.reading.grammar.tree import Node

_LIST_LABELS = ("starting", "signature")
_CLAUSE_ENDS = (",", ";", ".")


def move_late_label(
    between: list[Token], items: Sequence[Node], signs: list[str], *, last: bool
) -> bool:
    """If the tokens `between` two items start with a label for the numbers before them, move it.

    `items` and `signs` are the parts and the signs of the list so far, and `last` says that no item
    follows. The label's words are removed from `between`, and its role is added to the sign of the
    first of the numbers. Return whether that was done.
    """
    roles = list(map(role, between))
    end = next((at for at, each in enumerate(roles) if each in _CLAUSE_ENDS), len(roles))
    labels = {each for each in roles[:end] if each in _LIST_LABELS}
    only_labels = set(roles[:end]) <= {*_LIST_LABELS, "with", "prose"}
    if len(labels) != 1 or not only_labels or not items or not _is_value(items[-1]):
        return False
    opening = between[0].word.lower()
    is_clause = opening in ("are", "is") and (last or end < len(roles))
    if not is_clause and not (opening == "initially" and last):
        return False
    (label,) = labels
    first = _start_of_numbers(items, signs)
    if not set(signs[first].split()) <= {*_CLAUSE_ENDS, "$", "with", "prose", "closed", label}:
        return False  # They have another role already.
    if first == 0 or not _may_continue(items[first - 1], items[first], signs[first]):
        signs[first] = f"{signs[first]} {label}".lstrip()
    elif label == "signature":
        return False
    del between[:end]
    return True


def _is_value(node: Node) -> bool:
    return not node.names and not node.calls and node.kind not in ("relation", "dots")


def _start_of_numbers(items: Sequence[Node], signs: Sequence[str]) -> int:
    """Return the position of the first of the comma-separated numbers that end `items`."""
    at = len(items) - 1
    while at > 0 and set(signs[at].split()) <= {",", "$", "prose"} and _is_value(items[at - 1]):
        if "list" in (items[at].kind, items[at - 1].kind):  # Brackets hold a whole list.
            break
        at -= 1
    return at


def _may_continue(previous: Node, number: Node, sign: str) -> bool:
    """Tell whether `number` may belong to the item before it, as in a(0), a(1) = 0, 1 or x + 0,5.

    Such numbers get no label, and are left to the checks on numbers that have none.
    """
    ends_in_value = previous.kind == "relation" and _is_value(previous.parts[-1])
    return (ends_in_value and sign == ",") or digits_around(number.span) is not None
