"""The named constants of a definition, such as k = 3, and the definition with one of them changed.

A letter that was solved for, or given a default, is such a constant too.
"""

import re
from collections.abc import Callable
from dataclasses import replace
from functools import reduce

from gmpy2 import mpz

from kappa_tui.engine.algebra.systems import TermKey, term_text
from kappa_tui.engine.basics.errors import CheckFailedError, KappaError, LimitError
from kappa_tui.engine.basics.numbers import Number
from kappa_tui.engine.questions.terms import term
from kappa_tui.engine.sequences.definitions import Definition
from kappa_tui.reading.definitions.canonical_text import own_name, whole_text
from kappa_tui.reading.definitions.initial_values import Given
from kappa_tui.reading.definitions.reader import Reading, read_definition, within_limits
from kappa_tui.reading.definitions.sorting.sorter import sort_statements
from kappa_tui.reading.evaluators.sequences import Scope
from kappa_tui.reading.grammar.parser import Parser
from kappa_tui.reading.grammar.printing import printed
from kappa_tui.reading.letters.constants import Constant, constants_of
from kappa_tui.reading.text import listed

_PLAIN_NUMBER = re.compile(r"(-?\d+)(?:\.(\d+)|/(\d+))?")
_MOST_DROPPED = 20


def nudged(value: str, steps: int) -> str | None:
    """Return a plain number, moved in its last place. Return None for any other text.

    >>> nudged("1.09", 1), nudged("200", -1), nudged("0.0", -1), nudged("3/4", 1)
    ('1.10', '199', '-0.1', '4/4')

    The form is kept, so that the next step is as large, and the opposite step takes it back.
    """
    match = _PLAIN_NUMBER.fullmatch(value)
    if match is None:
        return None
    whole, decimals, denominator = match.groups(default="")
    count = mpz(whole + decimals, 10) + steps
    if not decimals:
        return f"{count}/{denominator}" if denominator else str(count)
    digits = str(abs(count)).zfill(len(decimals) + 1)
    return f"{'-' if count < 0 else ''}{digits[: -len(decimals)]}.{digits[-len(decimals) :]}"


@within_limits()
def nudged_value(definition: Definition, name: str, steps: int) -> str:
    """Return the text of a constant after some steps. A formula is first replaced by its value."""
    constants = constants_of(definition)
    value = _named(constants, name).value
    if nudged(value, 0) is None:
        equations = ", ".join(f"{each.name} = {each.value}" for each in constants)
        scope = sort_statements(Parser(equations).whole()).scope
        value = str(scope.constants[name])
    if (result := nudged(value, steps)) is None:
        raise KappaError(f"{name} is irrational, so it has no step: type its value")
    return result


def _named(constants: tuple[Constant, ...], name: str) -> Constant:
    for each in constants:
        if each.name == name:
            return each
    raise KappaError(f"{name} is no letter of this definition")


@within_limits()
def with_constant(definition: Definition, name: str, typed: str) -> Reading:
    """Return the definition with a new value for one constant.

    Values that the rule gave too, and no longer gives, are dropped with a note. Those are the ones
    that fixed a letter. They would otherwise contradict the rule, or override it.

    >>> old = read_definition("u(n+1) = k*u(n), k = 3, u(1) = 1, u(2) = 3", Given()).definition
    >>> new = with_constant(old, "k", "4")
    >>> new.definition.alpha, new.notes
    ((mpz(1),), ('u(2) = 3 is dropped, as it does not fit k = 4',))
    """
    if not typed.strip():
        raise KappaError(f"{name} needs a value")
    tree = Parser(typed).number()
    old = _named(constants_of(definition), name)
    others = {each.name for each in constants_of(definition)} - {name}
    if not tree.names & others:
        Scope("n", 0).scalar(tree)  # An error then points into what was typed.
    if (value := printed(tree)) == old.value:
        return Reading(definition)

    def changed(text: str) -> str:
        return _replaced(text, f", {name} = {old.value}", f", {name} = {value}")

    whole, of_others = _without_unfit_of_others(whole_text(definition), definition, changed)
    shorter, surplus = _without_surplus(whole, definition, changed)
    reading = read_definition(changed(shorter), Given())
    sequence = reading.definition.recurrence
    unfit = [f"{term_text(key)} = {x}" for key, x in surplus.items() if term(sequence, key[1]) != x]
    notes = []
    if dropped := [*reversed(unfit), *of_others]:
        is_dropped = "is dropped, as it does" if len(dropped) == 1 else "are dropped, as they do"
        notes.append(f"{listed(dropped)} {is_dropped} not fit {name} = {value}")
    if surplus and not unfit:
        reading = read_definition(changed(whole), Given())
    if others.intersection(Parser(old.value).number().names - tree.names):
        notes.append(f"{name} no longer follows from {name} = {old.value}")
    return replace(reading, notes=tuple(notes))


def without_lettered_start(definition: Definition, text: str) -> str:
    """Return a definition's `text` without its values, if one has a letter as u(1) = c does."""
    values = [match[0] for match in _values(text, definition)]
    is_lettered = any(re.search(r"= .*[^\W\d]", value) for value in values)
    for value in values if is_lettered else ():
        text = _replaced(text, value, "")
    return text


def _values(text: str, definition: Definition) -> list[re.Match[str]]:
    """Find the main sequence's values in a canonical text, in the order of their indices."""
    return _values_of(re.escape(own_name(definition)), text)


def _values_of(name: str, text: str) -> list[re.Match[str]]:
    """Find the values of the sequences whose names match the pattern `name`."""
    pattern = re.compile(rf", {name}\((-?\d+)\) = [^=]+?(?=, [^,=]+ =|, offset |$)")
    return sorted(pattern.finditer(text), key=lambda match: mpz(match[1]))


def _without_unfit_of_others(
    text: str, definition: Definition, changed: Callable[[str], str]
) -> tuple[str, list[str]]:
    """Return a text without the last values of its other sequences, and those values.

    As few are left out as make the `changed` text a definition. If that fails, none is.
    """
    matches = _values_of(rf"(?!{re.escape(own_name(definition))}\()\w+", text)[-_MOST_DROPPED:]
    for count in range(len(matches)):
        items = [match[0] for match in matches[len(matches) - count :]]
        shorter = reduce(lambda rest, item: _replaced(rest, item, ""), items, text)
        rest, _ = _without_surplus(shorter, definition, changed)
        if _term_of(changed(rest), definition.offset) is not None:
            return shorter, [item.removeprefix(", ") for item in items]
    return text, []


def _without_surplus(
    text: str, definition: Definition, changed: Callable[[str], str]
) -> tuple[str, dict[TermKey, Number]]:
    """Return a text without its last values, as far as the rule gives them, and those values.

    A value that the `changed` text needs stays. The rule may give it only while a letter is 0.
    """
    surplus: dict[TermKey, Number] = {}
    name, matches = own_name(definition), _values(text, definition)
    is_formula = len(re.findall(rf"(?<!\w){re.escape(name)}\(", text)) <= len(matches) + 1
    for match in reversed(matches[0 if is_formula else 1 :][-_MOST_DROPPED:]):
        n, shorter = int(match[1]), _replaced(text, match[0], "")
        if match is matches[0]:  # A formula needs no value, but has to know where it starts.
            shorter += f", offset {n}"
        value = term(definition.recurrence, n)
        if _term_of(shorter, n) != value or _term_of(changed(shorter), n) is None:
            break
        text, surplus[name, n] = shorter, value
    return text, surplus


def _replaced(text: str, item: str, other: str) -> str:
    """Put `other` in place of a whole item of a text."""
    return re.sub(rf"{re.escape(item)}(?=,|$)", lambda _: other, text, count=1)


def _term_of(text: str, n: int) -> Number | None:
    """Return the term n of the sequence that a text defines, or None if it defines none."""
    try:
        return term(read_definition(text, Given()).definition.recurrence, n)
    except (LimitError, CheckFailedError):
        raise
    except KappaError:
        return None
