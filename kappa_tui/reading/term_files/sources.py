"""The way into this package: loads a file, decodes it, and reads its terms."""

import codecs
from pathlib import Path
from typing import BinaryIO

from kappa_tui.engine.basics.errors import KappaError, LimitError
from kappa_tui.reading.term_files import json_terms, oeis_entries
from kappa_tui.reading.term_files.layouts import read_layout
from kappa_tui.reading.term_files.line_reader import LineReader, check_memory
from kappa_tui.reading.term_files.results import Terms
from kappa_tui.reading.text import quoted

MAX_BYTES = 100 * 10**6
"""The size of the largest file that is read."""
_BLOCK_BYTES = 1 << 20
_COPIES = 5
"""A file is held as bytes and as text, and is copied on its way to a worker."""
_BYTE_ORDER_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"), (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"), (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8"),
)  # fmt: skip
_WORKBOOK_SIGNATURES = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0")
"""The first bytes of a zip archive (xlsx, xlsb or ods), and of a compound file (xls)."""
_NOT_TEXT = {b"%PDF": "a PDF", b"\x1f\x8b": "compressed", b"\x89PNG": "a picture"}
"""The first bytes of files that are neither text nor workbooks, and what to call each."""


def _file_named(source: str) -> Path | None:
    """Return the path that `source` names, or None if there is no such file."""
    try:
        path = Path(source.strip()).expanduser()
        return path if source.strip() and path.exists() else None
    except (OSError, ValueError, RuntimeError):  # Too long for a name, or no name at all.
        return None


def content_of(source: str, memory: int | None = None) -> bytes | str:
    """Return the bytes of the file that `source` names, or else `source` itself as pasted text.

    A single word with letters in it is taken for a file's name, so it is an error if there is no
    such file.
    """
    if (path := _file_named(source)) is None:
        word = source.strip()
        is_one_word = len(word.split()) == 1 and not any(sign in word for sign in ",;=")
        if is_one_word and any(map(str.isalpha, word)):
            raise KappaError(f"there is no file {quoted(word, 80)}")
        return source
    try:
        with path.open("rb") as stream:
            return read_bytes(stream, memory)
    except OSError as error:
        raise KappaError(f"cannot read {path}: {error.strerror}") from None


def read_bytes(stream: BinaryIO, memory: int | None = None) -> bytes:
    """Read all of a stream. Raise LimitError once it is too large for `MAX_BYTES` or `memory`."""
    blocks, size = [], 0
    for block in iter(lambda: stream.read(_BLOCK_BYTES), b""):
        blocks.append(block)
        size += len(block)
        if size > MAX_BYTES:
            raise LimitError(f"an input file is at most {MAX_BYTES // 10**6} MB")
        check_memory(_COPIES * size, memory)
        if len(block) < _BLOCK_BYTES and stream.isatty():  # One Ctrl+D is enough.
            break
    return b"".join(blocks)


def marked_encoding(data: bytes) -> str | None:
    """Return the encoding that a byte-order mark declares, if the text starts with one."""
    return next((name for mark, name in _BYTE_ORDER_MARKS if data.startswith(mark)), None)


def unicode_encoding(data: bytes) -> str:
    """Return the Unicode encoding to try on `data`, and refuse a file that is clearly not text.

    With no byte-order mark, many zero bytes suggest UTF-16, and their positions give the byte
    order.
    """
    for mark, kind in _NOT_TEXT.items():
        if data.startswith(mark):
            raise KappaError(f"the file is {kind}: give text or a workbook")
    if marked := marked_encoding(data):
        return marked
    # In UTF-16, half of the bytes of digits and Latin letters are 0, and in UTF-8 none is. A
    # quarter lies between, and the first few lines are enough to tell.
    start = data[:400]
    if start.count(0) <= len(start) // 4:
        return "utf-8"
    return "utf-16-be" if start[::2].count(0) > start[1::2].count(0) else "utf-16-le"


def decoded(data: bytes) -> str:
    """Decode a file as Unicode or, if that fails, as Windows-1252.

    The fallback may be the wrong code page, but digits are the same in all the usual ones.
    """
    try:
        return data.decode(unicode_encoding(data))
    except UnicodeDecodeError:
        return data.decode("cp1252", "replace")


def read_terms(content: bytes | str, memory: int | None = None) -> Terms:
    """Read the terms in a file's bytes or in a text, in any supported format.

    Raise LimitError if they would need more than `memory` bytes, and KappaError if the input is
    faulty or ambiguous.

    >>> read_terms(b"# Lucas\\r\\n1 1\\r\\n2 3\\r\\n3 4")
    Terms(values=[1, 3, 4], offset=1)
    """
    if isinstance(content, bytes) and content.startswith(_WORKBOOK_SIGNATURES):
        from kappa_tui.reading.term_files.workbooks import sheets

        return read_layout(sheets.reader_for(content, memory))
    text = decoded(content) if isinstance(content, bytes) else content
    text = text.lstrip("\ufeff").rstrip("\x1a\0")  # Some old programs end a file with one of these.
    text = text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")
    reader = json_terms.reader_for(text, memory) or oeis_entries.reader_for(text, memory)
    return read_layout(reader or LineReader(text, memory))
