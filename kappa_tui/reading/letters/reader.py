"""The way into this package: reads a definition, and deals with any letters that have no value."""

from collections.abc import Callable, Sequence
from contextlib import suppress

from kappa_tui.engine.basics.errors import CheckFailedError, KappaError, LimitError
from kappa_tui.engine.basics.numbers import Number
from kappa_tui.reading.definitions.canonical_text import rule_text
from kappa_tui.reading.definitions.initial_values import Given
from kappa_tui.reading.definitions.prose import without_prose
from kappa_tui.reading.definitions.reader import Reading, within_limits
from kappa_tui.reading.letters.finding import lettered

MAX_LETTERS = 8
"""The most letters with no value in one definition."""

Reader = Callable[[str | Sequence[Number], Given, str | None], Reading]
"""Reads a definition without letters, from the arguments that `read_definition` has."""


@within_limits()
def read_with_letters(
    read: Reader,
    rule: str | Sequence[Number],
    given: Given,
    labelled: str | None = None,
    *,
    with_defaults: bool = False,
) -> Reading:
    """Return what `read` makes of a definition, once its letters have values.

    Letters that its values fix are solved for. If others stay open, raise `OpenLettersError` or,
    `with_defaults`, choose values for them. The notes say which was done.

    >>> from kappa_tui.reading.definitions.reader import read_definition
    >>> read_with_letters(read_definition, "u(n+1) = k*u(n), u(1) = 4, u(2) = 12", Given()).notes
    ('k = 3, to fit u(2)',)
    """
    try:
        return read(rule, given, labelled)
    except (LimitError, CheckFailedError):
        raise
    except KappaError as error:
        refusal = error
    if given.product or not (isinstance(rule, str) or labelled):
        raise refusal
    if not isinstance(rule, str):
        rule = rule_text(rule, name=(labelled or "a").strip()[0])
    plain, notes = without_prose(rule)
    text = None
    with suppress(KappaError):
        text = lettered(plain, labelled)
    if text is None or not (text.letters or text.had_prose):
        raise refusal
    if len(text.letters) > MAX_LETTERS:
        raise LimitError(f"a definition has at most {MAX_LETTERS} letters with no value")
    from kappa_tui.reading.letters.settling import settled

    return settled(lambda whole: read(whole, given, None), text, given, notes, with_defaults)
