"""Writes a definition as plain text, which `reader` reads back as the same sequence."""

from collections.abc import Sequence

from gmpy2 import mpz

from kappa_tui.engine.sequences.definitions import Definition, DefinitionForm
from kappa_tui.reading.lists import list_text

_NAMELESS = (DefinitionForm.SERIES, DefinitionForm.EXPONENTIAL)
_MOST_LABELLED_VALUES = 12
"""Up to this many initial values are written as a(0) = 1, and more as a list."""


def rule_text(
    coefficients: Sequence[object],
    *,
    product: bool = False,
    name: str = "a",
    added: Sequence[object] = (),
) -> str:
    """Write the recurrence whose coefficients are those of a(n−1), a(n−2) and so on.

    With `product`, the terms are multiplied, and the coefficients are their exponents. Otherwise
    the polynomial in n with the coefficients `added`, n⁰ first, is added to them.

    >>> rule_text((2, 0, -1)), rule_text((3,), added=(-1, 0, 2))
    ('a(n) = 2*a(n-1) - a(n-3)', 'a(n) = 3*a(n-1) + 2*n^2 - 1')
    """
    write = _power_text if product else _multiple_text
    parts = [
        write(f"{name}(n-{lag})", str(coefficient))
        for lag, coefficient in enumerate(coefficients, 1)
        if coefficient
    ]
    if product:
        return f"{name}(n) = {'*'.join(parts) or 1}"
    for degree, value in reversed(list(enumerate(added))):
        if value:
            power = _power_text("n", str(degree))
            parts.append(_multiple_text(power, str(value)) if degree else str(value))
    return f"{name}(n) = {' + '.join(parts).replace('+ -', '- ') or 0}"


def _power_text(term: str, exponent: str) -> str:
    """Write a term to a power, with brackets around a negative or fractional exponent."""
    if exponent == "1":
        return term
    return f"{term}^{exponent}" if exponent.isdigit() else f"{term}^({exponent})"


def _multiple_text(term: str, coefficient: str) -> str:
    """Write a term times a coefficient, which is left out if it is 1 or −1."""
    if coefficient == "1":
        return term
    return f"-{term}" if coefficient == "-1" else f"{coefficient}*{term}"


def own_rule(definition: Definition) -> str:
    """Return the rule or formula as the user stated it, in canonical form."""
    sequence = definition.recurrence
    return definition.text or rule_text(sequence.coefficients, product=sequence.product)


def own_name(definition: Definition) -> str:
    """Return the user's name for the sequence, or "a" if the definition gives none."""
    if definition.text is None or definition.form in _NAMELESS:
        return "a"
    # These are imported here, so that the app starts without the grammar.
    from kappa_tui.reading.definitions.statements import subjects
    from kappa_tui.reading.grammar.parser import Parser

    return subjects(Parser(definition.text).whole().parts[0])[0]


def whole_text(definition: Definition) -> str:
    """Write the rule with its values, as one text that needs no other option.

    >>> from kappa_tui.engine.sequences.presets import DEFAULT
    >>> whole_text(DEFAULT.definition)
    'a(n) = a(n-1) + a(n-3), a(0) = 0, a(1) = 1, a(2) = 2'
    """
    name = own_name(definition)
    parts = [own_rule(definition)]
    is_labelled = 0 < len(definition.alpha) <= _MOST_LABELLED_VALUES
    if is_labelled:
        for n, value in enumerate(definition.alpha, definition.offset):
            parts.append(f"{name}({mpz(n)}) = {value}")
    elif definition.alpha:
        parts.append(f"starting {list_text(definition.alpha)}")
    if definition.offset and not is_labelled:
        parts.append(f"offset {mpz(definition.offset)}")
    return ", ".join(parts)
