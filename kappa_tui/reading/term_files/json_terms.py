"""Rewrites JSON as lines of text, with tabs between the cells, for the readers of tables and lists.

These forms are read:

    [[0, 1], [1, 3]]                      an array of rows
    [{"n": 0, "a": 1}, {"n": 1, "a": 3}]  an array of objects, or one object on each line
    {"n": [0, 1], "terms": [1, 3]}        an object of columns
    {"0": 1, "1": 3}                      an object whose keys are the indices
    {"data": "1,3", "offset": "0,2"}      an entry of the OEIS, alone or as a search result
"""

import io
import json
import re
from collections.abc import Iterable, Iterator
from itertools import chain, zip_longest
from typing import Any

from kappa_tui.engine.basics.errors import KappaError
from kappa_tui.engine.basics.progress import report
from kappa_tui.reading.term_files.cells import summary_error
from kappa_tui.reading.term_files.line_reader import LineReader, check_memory
from kappa_tui.reading.term_files.line_structure import (
    HEADINGS,
    INDEX_HEADINGS,
    TERM_HEADINGS,
    heading_key,
)
from kappa_tui.reading.term_files.oeis_entries import parse_offset
from kappa_tui.reading.text import quoted

_JSON_START = re.compile(r'\s*(?:(?:\[\s*)?\{\s*"[^"\n]*"\s*:|\[\s*\[\s*[-"\d])')
"""The start of an object or of nested arrays. A flat array is read as an ordinary list."""
_LEADING_COMMENTS = re.compile(r"(?:\s*+(?:```|//|#).*\n)*+")
"""Comments and Markdown code fences above the JSON, as it may be pasted from a page."""
_BETWEEN_ITEMS = re.compile(r"[\s,]*")
_OBJECT_BYTES = 80
"""An estimate of the memory that one decoded value takes."""


def reader_for(text: str, memory: int | None) -> LineReader | None:
    """Return a reader of the terms in a JSON text, or None if it does not start like one."""
    comments = _LEADING_COMMENTS.match(text)
    if not comments or not _JSON_START.match(text, comments.end()):
        return None
    body = text[comments.end() :].rstrip().removesuffix("```")
    blank_lines = "\n" * comments[0].count("\n")  # These keep the line numbers of errors right.
    try:
        reader = _document(blank_lines + body, memory)
    except json.JSONDecodeError as error:
        raise KappaError(f"line {error.lineno} is not valid JSON: {error.msg}") from None
    except RecursionError:
        raise KappaError("the JSON nests too deeply") from None
    if re.search("#|//", comments[0]):
        reader.note("Skipped the comment above the JSON.")
    return reader


def tab_separated(rows: Iterable[Iterable[str]]) -> str:
    """Join rows of cells into a text. Tabs and line breaks inside a cell become spaces."""
    text = io.StringIO()
    for row in rows:
        text.write("\t".join(" ".join(cell.split()) for cell in row) + "\n")
    return text.getvalue()


def _items(text: str, memory: int | None) -> Iterator[Any]:
    """Yield the items of a top-level array, or else each top-level object.

    They are decoded one at a time to save memory. Numbers stay as text, so none is rounded.
    """
    decoder = json.JSONDecoder(parse_int=str, parse_float=str, parse_constant=str)
    start = re.match(r"\s*(\[?)", text)
    assert start is not None
    position = start.end()
    closer = "]" if start[1] else ""
    # One object is decoded whole. Each comma in it stands for a value, and the estimate is doubled
    # to leave room for the lines that are made from the values.
    if not closer and not re.search(r"\}\s*\n\s*\{", text):
        check_memory(2 * _OBJECT_BYTES * text.count(","), memory)
    while (gap := _BETWEEN_ITEMS.match(text, position)) and text[
        gap.end() : gap.end() + 1
    ] != closer:
        report("reading JSON", position / len(text))
        item, position = decoder.raw_decode(text, gap.end())
        yield item
    if gap and text[gap.end() + 1 :].strip():
        raise json.JSONDecodeError("more follows the array", text, gap.end() + 1)


def _document(text: str, memory: int | None) -> LineReader:
    """Read the JSON as one object that holds all the terms, or else as a series of rows."""
    items = _items(text, memory)
    first = next(items)
    # An OEIS search gives an array of entries, each with its terms under "data".
    if isinstance(first, dict) and (text.lstrip()[0] == "{" or "data" in first):
        if (second := next(items, None)) is None:
            return _object(first, memory)
        if "data" in first:
            raise KappaError("there are several entries in it: give one")
        items = chain([second], items)
    return _table(chain([first], items), memory)


def _cell(value: object, number: int) -> str:
    """Return a value as text. Refuse the summary of a long number, which has only some digits."""
    # This program writes a summary as an object with the key "leading".
    if isinstance(value, dict) and "leading" in value:
        raise summary_error(f"item {number}")
    return value if isinstance(value, str) and value else json.dumps(value)


def _table(items: Iterator[Any], memory: int | None) -> LineReader:
    """Write one line for each item. If the items are objects, their keys make a heading."""
    first = next(items, "")
    keys = list(first) if isinstance(first, dict) else []
    named = [key for key in keys if heading_key(key) in HEADINGS]
    # With known keys such as "n" and "a" for two columns, the other columns are not needed.
    if len(named) > 1:
        keys = named

    def row(number: int, item: Any) -> list[str]:
        """Return the cells of one item. An object's values follow the order of the heading."""
        if keys and isinstance(item, dict):
            item = [item.get(key) for key in keys]
        return [_cell(value, number) for value in (item if isinstance(item, list) else [item])]

    rows = (row(number, item) for number, item in enumerate(chain([first], items), 1))
    return LineReader(tab_separated(chain([keys], rows)), memory, "item", first_line=0)


def _object(entry: dict[str, Any], memory: int | None) -> LineReader:
    """Read a single object: an OEIS entry or search result, terms by index, or columns."""
    if isinstance(results := entry.get("results"), list) and len(results) > 1:
        raise KappaError(f"there are {len(results)} entries in it: give one")
    if results and isinstance(results, list) and isinstance(results[0], dict):
        entry = results[0]
    lists = {key: value for key, value in entry.items() if isinstance(value, list)}
    if isinstance(entry.get("data"), str):
        reader = LineReader(f"[{entry['data']}]", memory)
    elif entry and all(re.fullmatch(r"-?\d+", key) for key in entry):
        reader = _table(({"n": key, "a": value} for key, value in entry.items()), memory)
    elif lists:
        reader = _columns(lists, memory)
    else:
        raise KappaError("there is no list of terms in the JSON, under 'data', 'terms' or any key")
    if "offset" in entry:
        offset = entry["offset"]
        if isinstance(offset, list) and offset:
            offset = offset[0]
        reader.offset = parse_offset(offset)
    return reader


def _columns(lists: dict[str, list[Any]], memory: int | None) -> LineReader:
    """Choose the list of terms by its key, and pair it with the list of indices if there is one."""
    index = next((key for key in lists if heading_key(key) in INDEX_HEADINGS), None)
    others = [key for key in lists if key not in (index, "offset")]
    terms = [key for key in others if heading_key(key) in {*TERM_HEADINGS, "data"}] or others
    if len(terms) != 1:
        raise KappaError(f"the JSON has {len(terms)} lists of terms: call the one to read 'terms'")
    if index is None:
        reader = _table(iter(lists[terms[0]]), memory)
    else:
        pairs = zip_longest(lists[index], lists[terms[0]])
        reader = _table(({"n": n, "a": value} for n, value in pairs), memory)
    if len(others) > 1:
        reader.note(f"Of the lists in the JSON, only {quoted(terms[0])} is read.")
    return reader
