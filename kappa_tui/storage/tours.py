"""Reads tour files. `tour_edits` changes them.

A tour is a TOML file of slides, which are called beats. People also edit it by hand.
"""

import re
import tomllib
from collections.abc import Callable
from dataclasses import astuple, dataclass

from kappa_tui.engine.basics.errors import KappaError, LimitError
from kappa_tui.reading.term_files.sources import unicode_encoding
from kappa_tui.reading.text import quoted
from kappa_tui.storage.encodings import EncodingError, certain_text, western_text
from kappa_tui.storage.files import expanded

VERSION = 1
"""The newest format of a tour file."""
_KEYS = ("title", "caption", "screen")
_MAX_BYTES = 10**7


@dataclass(frozen=True)
class Entry:
    """One beat as the file has it. `screen` holds the command-line options for what it shows."""

    title: str = ""
    caption: str = ""
    screen: str = ""

    def place(self, number: int) -> str:
        """Name this beat in an error message, by its number and any title."""
        if self.title:
            return f"beat {number}, {quoted(self.title)}"
        return f"beat {number}"


def read(name: str) -> bytes:
    """Return the content of the file `name`. Refuse one that is too large for a tour."""
    try:
        with expanded(name).open("rb") as stream:
            data = stream.read(_MAX_BYTES + 1)
    except OSError as error:
        raise KappaError(f"cannot read {name}: {error.strerror}") from None
    if len(data) > _MAX_BYTES:
        raise LimitError(f"a tour is at most {_MAX_BYTES // 10**6} MB")
    return data


def _line_of(error: Exception) -> int | None:
    """Return the number of the line at which tomllib failed, or None if it does not say.

    Before Python 3.14 its error has no fields, so this is the one place that reads its message. If
    that wording changes, an error only loses the number of its beat and its hint.
    """
    match = re.search(r"at line (\d+)", str(error))
    return int(match[1]) if match else None


def _syntax_error(error: Exception, text: str, name: str) -> KappaError:
    """Restate tomllib's `error` about `text`, with the beat that it is in, and perhaps a hint."""
    lines = text.split("\n")[: _line_of(error)]
    count = sum(1 for line in lines if re.match(r"\s*\[+\s*beat", line))
    place = f"{name}, beat {count}" if count else name
    # In double quotes a backslash starts an escape, so LaTeX such as "\delta" fails.
    hint = ". For text with a backslash, use 'single quotes'" if "\\" in lines[-1] else ""
    return KappaError(f"{place}: {error}{hint}")


def parse(text: str, name: str) -> list[Entry]:
    """Return the beats in the text of a tour. `name` is what error messages call it."""
    try:
        document = tomllib.loads(text.lstrip("\ufeff"))
    except (ValueError, RecursionError) as error:
        raise _syntax_error(error, text, name) from None
    version = document.pop("version", None)
    beats = document.pop("beat", [])
    if type(version) is not int or version < 1:
        raise KappaError(f"{name} is not a tour: it must start with version = {VERSION}")
    if version > VERSION:
        raise KappaError(f"{name} is from a newer kappa-tui (format {version})")
    if document or not isinstance(beats, list) or not all(isinstance(each, dict) for each in beats):
        stray = quoted(next(iter(document), "beat"))
        raise KappaError(f"{name}: {stray} is out of place: start each beat with [[beat]]")
    for number, beat in enumerate(beats, 1):
        for key, value in beat.items():
            place = f"{name}, beat {number}: {quoted(key)}"
            if key not in _KEYS:
                raise KappaError(f"{place} is not title, caption or screen")
            if not isinstance(value, str):
                raise KappaError(f"{place} must be text in quotes")
    return [Entry(**beat) for beat in beats]


def load(name: str, tell: Callable[[str], object] = lambda _: None) -> list[Entry]:
    """Read a tour's beats. If the encoding of their words had to be assumed, `tell` is told."""
    return decode(read(name), name, tell)


def decode(data: bytes, name: str, tell: Callable[[str], object] = lambda _: None) -> list[Entry]:
    """Like `load`, for the content of the file `name`."""
    try:
        return parse(certain_text(data, name), name)
    except EncodingError as error:
        encoding = unicode_encoding(data)
        try:
            entries = parse(data.decode(encoding, "replace"), name)
        except KappaError:  # Half of a two-byte character may pass for a backslash.
            raise error from None
        if not any("\ufffd" in text for entry in entries for text in astuple(entry)):
            return entries  # Any byte that could not be decoded is in a comment.
        if encoding != "utf-8" or (text := western_text(data)) is None:
            raise
        tell(
            f"{name}, line {error.line}, is not UTF-8, so the file is read as Windows-1252. "
            "If a letter comes out wrong, save it as UTF-8"
        )
        return parse(text, name)
