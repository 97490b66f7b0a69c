"""Reads the TEXT of `kappa-tui TEXT`: a preset's name, a list of terms or a definition."""

import os
from argparse import Namespace
from collections.abc import Callable, Collection, Sequence
from contextlib import suppress
from difflib import get_close_matches
from string import digits

from kappa_tui.engine.basics.errors import KappaError
from kappa_tui.engine.sequences.presets import PRESETS, Preset
from kappa_tui.reading.pastes import is_terms
from kappa_tui.reading.text import quoted
from kappa_tui.storage import saved_presets

_SHORTEST_NAME = 2
"""A single letter is a formula, such as n."""


def _preset_called(text: str) -> Preset | None:
    with suppress(KappaError):
        return saved_presets.find(text)
    return None


def check_first_word(word: str, whole: str, commands: Collection[str]) -> None:
    """Raise, with a suggestion, if the first word of the arguments is a mistyped name.

    `whole` is that word with those that follow it, which may be a preset's title.
    """
    is_name = word.isalpha() or word.rstrip(digits) in commands  # As in term40.
    if not is_name or len(word) < _SHORTEST_NAME or os.path.isfile(word):
        return
    if _preset_called(word) or _preset_called(whole):
        return
    names = [preset.name for preset in PRESETS]
    with suppress(KappaError):
        names += [preset.name for preset in saved_presets.load()]
    close = get_close_matches(word.lower(), [*commands, *names], n=1)
    if not close and "=" in whole:  # The words before a definition, as in "let a(n) = …".
        return
    advice = f"Did you mean {quoted(close[0])}?" if close else f"Commands: {', '.join(commands)}."
    raise KappaError(f"{quoted(word)} is neither a command nor a preset. {advice}")


def refuse_late_command(words: Sequence[str], commands: Collection[str]) -> None:
    """Raise for `kappa-tui pell term 5`, which would otherwise be read as one definition."""
    command = next((word for word in words if word in commands), None)
    if command is not None and not _preset_called(" ".join(words)):
        raise KappaError(
            f"the command {quoted(command)} goes first, and takes its sequence from an option "
            f"such as --preset or --rule. See kappa-tui {command} --help."
        )


def adopt_subject(options: Namespace, text: str, tell: Callable[[str], object]) -> None:
    """Set the option that `text` stands for. `tell` gets a note on how terms were read."""
    for name in ("preset", "coeffs", "rule"):
        if getattr(options, name) is not None:
            raise KappaError(f"{quoted(text)} and --{name} both give a rule: choose one")
    if preset := _preset_called(text):
        options.preset = preset
    elif os.path.isfile(text) or is_terms(text):
        options.preset = _guessed(text, options.offset, tell)
        options.offset = None
    else:
        options.rule = text


def _guessed(text: str, offset: int | None, tell: Callable[[str], object]) -> Preset:
    """Return the sequence behind some terms, as a preset that opens just after them."""
    from kappa_tui.engine.questions.guess import Guess
    from kappa_tui.jobs.memory import available_memory
    from kappa_tui.jobs.tasks.guessing import read_and_guess
    from kappa_tui.reading.proposals import Proposal
    from kappa_tui.reading.term_files.results import Receipt
    from kappa_tui.reading.term_files.sources import content_of
    from kappa_tui.writing.guess import evidence_text, receipt_text, unconfirmed_text

    receipt, guess = read_and_guess(content_of(text, available_memory()), offset)
    assert isinstance(receipt, Receipt)
    assert isinstance(guess, Guess | Proposal)
    if isinstance(guess, Guess):
        evidence = f"This is a guess. {evidence_text(guess)}"
    else:
        evidence = unconfirmed_text(guess)
    tell(f"{evidence} {receipt_text(receipt)}")
    return Preset("", "", guess.definition, guess.next_index)
