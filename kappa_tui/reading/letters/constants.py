"""Lists the named constants in a definition's stored text. The app's first frame needs this."""

import re
from typing import NamedTuple

from kappa_tui.engine.sequences.definitions import Definition

_EQUATION = re.compile(r"([^\W\d]\w*) = (.+)")


class Constant(NamedTuple):
    """A name, and the text of its value."""

    name: str
    value: str


def constants_of(definition: Definition) -> tuple[Constant, ...]:
    """Return the constants, such as k = 3, that the rest of the definition uses. No matrix is one.

    The text is in canonical form, in which each constant is an item between commas.
    """
    if definition.text is None or not re.search(r", \w+ = ", definition.text):
        return ()
    items = _items(definition.text)
    constants = []
    for at, item in enumerate(items):
        match = _EQUATION.fullmatch(item)
        if at and match and not re.search(r"[\[{]", match[2]):
            rest = " ".join(items[:at] + items[at + 1 :])
            if re.search(rf"(?<!\w){match[1]}(?![\w(])", rest):
                constants.append(Constant(match[1], match[2]))
    # One that follows from others, as q = 1 − p does, comes after them.
    return tuple(sorted(constants, key=lambda each: any(map(str.isalpha, each.value))))


def _items(text: str) -> list[str]:
    """Split a text at the commas that are in no bracket."""
    items: list[str] = []
    depth = 0
    for piece in text.split(", "):
        if depth:
            items[-1] += f", {piece}"
        else:
            items.append(piece)
        depth += sum(map(piece.count, "([{")) - sum(map(piece.count, ")]}"))
    return items
