"""Lets ambiguous text in a stored file keep the meaning that it had when it was stored.

Text with two meanings is refused as it is typed, since the user can then say which is meant. But
release 0.1.0 took some such text in one fixed way, and its tours and saved screens must still open.
Inside `leniently`, that reading is taken, and a note says so.
"""

from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar

from kappa_tui.reading.grammar.tree import ReadError, Span

_notes: ContextVar[list[str] | None] = ContextVar("leniency", default=None)
"""The notes of the enclosing `leniently` block, or None outside one."""


@contextmanager
def leniently() -> Iterator[list[str]]:
    """Take ambiguous text within the block, and yield the list that collects a note on each.

    >>> from kappa_tui.reading.grammar.parser import Parser
    >>> with leniently() as notes:
    ...     tree = Parser("n % (-3)").whole()
    >>> notes
    ["'n % (-3)' is ambiguous, and is read as having the sign of the modulus"]
    """
    notes: list[str] = []
    token = _notes.set(notes)
    try:
        yield notes
    finally:
        _notes.reset(token)


def is_lenient() -> bool:
    """Tell whether this runs inside `leniently`."""
    return _notes.get() is not None


def refuse_unless_lenient(error: ReadError, reading: str) -> None:
    """Raise `error`, which is about an ambiguous part of a text.

    Inside `leniently`, note instead that the part "is read as" `reading`, and return. The caller
    must then go on with that reading.
    """
    if not is_lenient():
        raise error
    note_reading(Span(error.text, error.start, error.end), reading)


def note_reading(span: Span, reading: str) -> None:
    """Note that the ambiguous `span` "is read as" `reading`. Call this only inside `leniently`."""
    notes = _notes.get()
    assert notes is not None
    note = f"{span} is ambiguous, and is read as {reading}"
    if note not in notes:
        notes.append(note)
