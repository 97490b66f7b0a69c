"""Where a command's text goes: results to standard output or a file, and messages to stderr."""

import errno
import os
import re
import shutil
import sys
from argparse import Namespace
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager, suppress
from itertools import chain
from typing import TYPE_CHECKING, TextIO

from gmpy2 import mpz

from kappa_tui.engine.arithmetic.conversion import text_of
from kappa_tui.engine.basics.errors import KappaError
from kappa_tui.engine.sequences.definitions import Definition
from kappa_tui.engine.sequences.recurrence import Recurrence
from kappa_tui.options.choosing import chosen_definition
from kappa_tui.reading.grammar.tree import ReadError
from kappa_tui.reading.text import printable
from kappa_tui.storage.files import expanded, failing_clearly, open_stream, replacing
from kappa_tui.writing.formats.charset import in_output_charset
from kappa_tui.writing.formats.lines import Role
from kappa_tui.writing.formats.notes import Note
from kappa_tui.writing.formats.pages import Page, json_text

if TYPE_CHECKING:
    from kappa_tui.engine.questions.columns import AnyColumn, Column

_COLOURS = {
    Role.A: "bold yellow",
    Role.KAPPA: "cyan",
    Role.D: "magenta",
    Role.DELTA: "green",
    Role.NOTE: "dim",
    Role.FAINT: "dim",
    Role.MARK: "reverse",
    Role.HEADING: "bold",
    Role.GOOD: "green",
    Role.BAD: "bold red",
}


def on_terminal(options: Namespace) -> bool:
    """Tell whether the output goes to a terminal."""
    return options.output is None and sys.stdout.isatty()


def page_of(options: Namespace) -> Page:
    """Return the width and the colours for the output. A file or a pipe gets no colours."""
    if not on_terminal(options):
        return Page()
    width = min(max(shutil.get_terminal_size().columns, 60), 100)
    if "NO_COLOR" in os.environ or os.environ.get("TERM") == "dumb":
        return Page(width)
    from rich.style import Style

    return Page(width, {role: Style.parse(style).render("{}") for role, style in _COLOURS.items()})


@contextmanager
def destination(options: Namespace) -> Iterator[Callable[[str], object]]:
    """Give the function that writes the output. A file is kept only if the block succeeds."""
    if options.output is not None:
        with replacing(options.output) as stream:
            yield stream.write
    else:
        yield write_out


def is_file_output(options: Namespace) -> bool:
    """Tell whether the output replaces a file, and does not go to a stream, a device or a pipe."""
    if options.output is None or open_stream(options.output):
        return False
    path = expanded(options.output)
    with failing_clearly(options.output):
        return not (path.is_char_device() or path.is_fifo())


def print_piece(write: Callable[[str], object], piece: str | Note) -> None:
    """Write text with `write`, or a note on standard error."""
    if isinstance(piece, Note):
        note(piece.message)
    else:
        write(piece)


def write_out(text: str) -> None:
    """Write to standard output at once. A failure, except a broken pipe, is a `KappaError`."""
    try:
        sys.stdout.write(text)
        sys.stdout.flush()
    except BrokenPipeError:
        raise
    except OSError as error:
        discard(sys.stdout)
        cause = "standard output is closed" if error.errno == errno.EBADF else error.strerror
        raise KappaError(f"cannot write the output: {cause}") from None


def discard(stream: TextIO) -> None:
    """Give up on a stream. Python would otherwise fail again as it flushes on exit."""
    os.dup2(os.open(os.devnull, os.O_WRONLY), stream.fileno())


def complain(message: str) -> None:
    """Print a message on standard error, with any control characters spelled out."""
    if sys.stderr is not None:
        try:
            print(
                in_output_charset(f"kappa-tui: {printable(message)}"), file=sys.stderr, flush=True
            )
        except OSError:
            discard(sys.stderr)


def point_at(error: ReadError) -> None:
    """Show the line of a text that has a fault, with marks under the part at fault."""
    start = max(error.text.rfind("\n", 0, error.start) + 1, error.start - 36)
    line = error.text[start : start + 72].partition("\n")[0]
    before, part = (
        in_output_charset(printable(text))
        for text in (line[: error.start - start], line[error.start - start : error.end - start])
    )
    if sys.stderr is not None:
        with suppress(OSError):
            marks = " " * len(before) + "^" * max(len(part), 1)
            print(f"  {in_output_charset(printable(line))}\n  {marks}", file=sys.stderr, flush=True)


def note(message: str) -> None:
    """Say what was assumed or left out. A worker yields a `Note` instead."""
    complain(f"note: {message}")


def needs_ascii() -> bool:
    """Tell whether the output's encoding, its locale or its terminal lacks the mathematics."""
    # In the C locale Python writes UTF-8 regardless. No locale at all is usual over SSH, and the
    # terminal at the other end nearly always copes.
    locale = os.environ.get("LC_ALL") or os.environ.get("LANG")
    plain_locale = sys.flags.utf8_mode and locale in ("C", "POSIX")
    old_terminal = sys.stdout.isatty() and re.fullmatch(
        r"linux|dumb|ansi|vt\d+", os.environ.get("TERM", "")
    )
    return bool(
        plain_locale or old_terminal or not (sys.stdout.encoding or "").lower().startswith("utf")
    )


def chosen_sequence(options: Namespace) -> Recurrence:
    """Return the sequence that the options choose, with a note of whatever was assumed."""
    return chosen_definition(options, note).recurrence


def chosen_any_column(definition: Definition, text: str) -> "AnyColumn":
    """Read an expression about the sequence, with a note of whatever was assumed."""
    return chosen_any_columns(definition, [text])[0]


def chosen_any_columns(definition: Definition, texts: Iterable[str]) -> "list[AnyColumn]":
    """Read several expressions. A note that they share is given once."""
    from kappa_tui.reading.columns.questions import (
        read_any_column,
    )  # Loaded only by those who use it.

    columns = [read_any_column(definition, text) for text in texts]
    for message in dict.fromkeys(message for column in columns for message in column.notes):
        note(message)
    return columns


def chosen_column(definition: Definition, text: str) -> "Column":
    """Read an expression whose rule is needed. If it has none, say what can still be done."""
    from kappa_tui.engine.questions.direct_columns.column import DirectColumn
    from kappa_tui.reading.columns.questions import read_any_column

    column = read_any_column(definition, text)
    if isinstance(column, DirectColumn):
        raise KappaError(
            f"{column.refusal}. Without a rule, term --of, table --column and find --of still "
            "compute its values directly"
        )
    for each in column.notes:
        note(each)
    return column


def framed_term(
    pieces: Iterable[str], options: Namespace, *, is_rounded: bool = False
) -> Iterator[str]:
    """Put the digits of a term on a line of their own, or into a JSON object if that was chosen."""
    before, after = "", "\n"
    if options.format == "json":  # Digits need no escapes, so they stream into their place.
        fields = {"n": text_of(mpz(options.index)), "value": "@", "rounded": is_rounded}
        before, after = json_text(fields).split("@")
    return chain([before], pieces, [after])
