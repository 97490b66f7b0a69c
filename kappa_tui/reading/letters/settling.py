"""Gives the letters of a definition values, by solving or by default, and reads the result."""

from collections.abc import Callable, Sequence
from dataclasses import replace

from kappa_tui.engine.algebra.letters.fractions import RationalFunction
from kappa_tui.engine.algebra.letters.showing import formula_of
from kappa_tui.engine.basics.errors import CheckFailedError, KappaError, LimitError
from kappa_tui.engine.sequences.forms import lowest_terms
from kappa_tui.engine.sequences.starts import regular
from kappa_tui.notation.ascii import ascii_text
from kappa_tui.notation.building import renamed
from kappa_tui.reading.definitions.initial_values import Given
from kappa_tui.reading.definitions.reader import Reading
from kappa_tui.reading.definitions.side_conditions import unchecked_note
from kappa_tui.reading.grammar.tree import Node
from kappa_tui.reading.iteration.refusal import OnlyIteratedError
from kappa_tui.reading.letters.defaults import candidates
from kappa_tui.reading.letters.errors import OpenLettersError, UnknownLetterError, have_no_value
from kappa_tui.reading.letters.finding import LetteredText
from kappa_tui.reading.letters.open_definitions import OpenDefinition
from kappa_tui.reading.letters.solving import solved
from kappa_tui.reading.letters.stepping import Stepper
from kappa_tui.reading.letters.systems import System, hiding_trial_values, system_of
from kappa_tui.reading.text import listed

_USUAL_MEANINGS = {"e": "2.718…", "i": "the imaginary unit", "I": "the imaginary unit"}


def settled(
    read: Callable[[str], Reading],
    text: LetteredText,
    given: Given,
    notes: Sequence[str],
    with_defaults: bool,
) -> Reading:
    """Return the reading of a text with values for its letters. `notes` go before its own."""
    notes = [*notes]
    for letter in sorted(_USUAL_MEANINGS.keys() & text.letters):
        notes.append(f"{letter} is taken for a letter, and not for {_USUAL_MEANINGS[letter]}")
    system = None
    if text.letters:
        try:
            with hiding_trial_values(text):
                system = system_of(text, given)
                text = _with_solved_letters(system, text, given, notes, with_defaults)
        except UnknownLetterError:
            if not with_defaults:
                raise
    try:
        reading = _with_defaults(read, text, system, notes) if text.letters else read(text.text)
    except OnlyIteratedError as iterated:
        # The conditions that the iteration leaves out were used in solving for the letters.
        used = [] if system is None else system.statements.side_conditions
        notes += [each for each in iterated.rule.notes if each not in map(unchecked_note, used)]
        raise OnlyIteratedError(replace(iterated.rule, notes=tuple(notes)), iterated.text) from None
    return replace(reading, notes=(*notes, *reading.notes))


def _with_solved_letters(
    system: System, text: LetteredText, given: Given, notes: list[str], may_stay_open: bool
) -> LetteredText:
    """Return the text with an equation for each letter that is fixed, and add to the `notes`."""
    stepper = Stepper(system, text.letters)
    solution, remarks = solved(stepper, text)
    notes += remarks
    if missing := [gap for gap in stepper.gaps if gap not in solution.values]:
        raise KappaError(f"one more value is needed, such as {missing[0]}")
    fixed = [name for name in text.letters if name in solution.values]
    values = {name: _typed(solution.values[name]) for name in fixed}
    free = tuple(name for name in text.letters if name not in fixed)
    text = replace(text, text=text.giving(values), letters=free)
    if free and not may_stay_open:
        all_notes = (*system.statements.scope.notes, *notes)
        raise OpenLettersError(OpenDefinition(text, given, stepper.at(solution.values), all_notes))
    return text


def _typed(value: RationalFunction) -> str:
    """Write a value as text for a definition. ASCII would spell out a Greek letter."""
    formula = formula_of(value)
    slots = {letter: f"{{{at}}}" for at, letter in enumerate(sorted(value.letters))}
    return ascii_text(renamed(formula, slots)).format(*sorted(value.letters))


def _with_defaults(
    read: Callable[[str], Reading], text: LetteredText, system: System | None, notes: list[str]
) -> Reading:
    """Return the reading at the first default values that give a sequence that is not constant."""
    trees = [] if system is None else [v for v in system.values.values() if isinstance(v, Node)]
    in_start = {name for tree in trees for name in tree.names}
    conditions = [] if system is None else system.statements.side_conditions
    failure: KappaError = UnknownLetterError(text.letters, "a definition with these conditions")
    best = None
    for tried, values in enumerate(candidates(text.letters, in_start, conditions)):
        texts = {name: str(value) for name, value in values.items()}
        try:
            reading = read(text.giving(texts))
        except (LimitError, CheckFailedError):
            raise
        except OnlyIteratedError:
            notes.append(_defaults_note(texts))
            raise
        except KappaError as error:
            failure = failure if tried else error
            continue
        is_constant = lowest_terms(regular(reading.definition.recurrence)).coefficients == (1,)
        if best is None or not is_constant:
            best = reading, texts
        if not is_constant or tried > 2:
            break
    if best is None:
        raise failure
    reading, texts = best
    notes.append(_defaults_note(texts))
    return reading


def _defaults_note(values: dict[str, str]) -> str:
    chosen = listed([f"{name} = {value}" for name, value in values.items()])
    return f"{have_no_value(list(values))}, so this starts with {chosen}"
