"""The parts of a definition's text that a screen shows, parsed here and handed to `writing`."""

from kappa_tui.engine.sequences.definitions import Definition
from kappa_tui.notation.tree import Formula
from kappa_tui.reading.definitions.canonical_text import own_name
from kappa_tui.reading.grammar.typesetting import LONGEST_TYPESET, formula_in


def stated_rule(definition: Definition) -> Formula | None:
    """Return the rule as the user stated it, or None if that is just the recurrence's own."""
    return None if definition.text is None else formula_in(definition.text)


def shown_name(definition: Definition) -> str:
    """Return the user's name for the sequence, or "a" if its text is too long to parse at once."""
    return own_name(definition) if len(definition.text or "") <= LONGEST_TYPESET else "a"
