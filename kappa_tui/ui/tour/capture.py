"""Fits the user's screen to a tour's slide, called a beat, which is being added or retaken."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from kappa_tui.ui.state import Setup, State, View
from kappa_tui.ui.tour.beats import Beat
from kappa_tui.ui.tour.descriptions import mentions, plots_columns, shows_table
from kappa_tui.writing.formats.notes import listed
from kappa_tui.writing.formats.numbers import index_text


def has_leftover_claims(state: State, setup: Setup, beats: Sequence[Beat]) -> bool:
    """Tell whether a screen's claims are out of sight, or are all proved among the `beats`."""
    return not shows_table(setup) or {beat.setup.proof for beat in beats} >= set(state.claims)


def has_leftover_columns(state: State, setup: Setup, beats: Sequence[Beat]) -> bool:
    """Tell whether a screen's columns are out of sight, or ask for what one of `beats` shows."""
    if plots_columns(setup):
        return False
    shown = {text for beat in beats if not beat.setup.hide_answers for text in beat.state.columns}
    return not shows_table(setup) or (setup.hide_answers and shown >= set(state.columns))


def retaken(beat: Beat, state: State, setup: Setup, others: Sequence[Beat]) -> Beat:
    """Give a beat a new screen. It stays a question, and in plain view if the new panel has one.

    Leftover claims and columns are left out, unless the beat had them.
    `others` are the other beats of its tour.
    """
    stays_plain = beat.setup.plain and setup.view.is_plain and setup.plot.is_plain
    setup = replace(
        setup,
        hide_answers=setup.hide_answers or beat.setup.hide_answers,
        plain=setup.plain or stays_plain,
    )
    if state.claims != beat.state.claims and has_leftover_claims(state, setup, others):
        state = replace(state, claims=())
    if state.columns != beat.state.columns and has_leftover_columns(state, setup, others):
        state = replace(state, columns=())
    return replace(beat, state=state, setup=setup)


def retake_in_words(old: Beat, new: Beat, offered: State) -> str:
    """Say what a retake has changed, what it has kept, and what it has left out of `offered`."""
    kept = {
        "a question": old.setup.hide_answers,
        "in plain view": old.setup.plain and new.setup.plain,
    }
    left_out = {
        "claims" if len(offered.claims) > 1 else "claim": offered.claims != new.state.claims,
        "columns" if len(offered.columns) > 1 else "column": offered.columns != new.state.columns,
    }
    sentences = [f"Changed: {', '.join(_changes(old, new)) or 'nothing'}."]
    for template, choices in (("It is still {}.", kept), ("Left out: your {}.", left_out)):
        if names := [name for name, applies in choices.items() if applies]:
            sentences.append(template.format(listed(names)))
    return " ".join(sentences)


def _as_seen(setup: Setup) -> Setup:
    """Drop the step of a Steps panel that is not the chosen one."""
    return setup if setup.view is View.STEPS else replace(setup, step=None)


def _changes(old: Beat, new: Beat) -> Iterator[str]:
    if old.state.n != new.state.n:
        yield f"n from {index_text(old.state.n)} to {index_text(new.state.n)}"
    parts = {
        "the sequence": old.state.subject != new.state.subject,
        "the columns": old.state.columns != new.state.columns,
        "the claims": old.state.claims != new.state.claims,
        "the view": _as_seen(old.setup) != _as_seen(new.setup),
    }
    yield from (name for name, has_changed in parts.items() if has_changed)


def stale_words_warning(old: Beat, new: Beat) -> str:
    """Warn if a retaken beat's title or caption names the n that it had before. Else return ""."""
    texts = {"title": new.title, "caption": new.caption}
    stale = [name for name, text in texts.items() if mentions(text, old.state.n)]
    if old.is_stand_in or old.state.n == new.state.n or not stale:
        return ""
    return f"The old n, {index_text(old.state.n)}, is still in its {listed(stale)}: e edits."
