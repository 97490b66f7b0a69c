"""Takes one stream out of a Microsoft compound file, the container of an xls workbook.

Such a file is a small disk. It is cut into sectors, and an allocation table gives the sector that
follows each. Short streams share one long stream, which is cut up in the same way.
"""

import struct
from collections.abc import Collection, Sequence

_LAST_SECTOR = 0xFFFFFFFA
"""Higher numbers are markers, such as the end of a chain."""
_ENTRY_BYTES = 128
"""The size of an entry of the directory, which has a stream's name, first sector and length."""
_SHORT_SECTOR_BYTES, _SHORT_STREAM_BYTES = 64, 4096

# The positions of fields in the file's header.
_SECTOR_SIZE_AT, _DIRECTORY_AT, _SHORT_TABLE_AT = 30, 48, 60
_FURTHER_TABLE_SECTORS_AT, _TABLE_SECTORS_AT, _HEADER_BYTES = 68, 76, 512
_STREAM_AT = 116
"""The position, in an entry of the directory, of its stream's first sector and length."""


def read_stream(data: bytes, names: Collection[str]) -> bytes:
    """Return the first stream that has one of `names`, or no bytes if there is none.

    A damaged file raises LookupError, ValueError or struct.error.
    """
    (size_exponent,) = struct.unpack_from("<H", data, _SECTOR_SIZE_AT)
    if size_exponent not in (9, 12):
        raise ValueError("a sector has 512 or 4,096 bytes")
    sectors = _cut(data, 1 << size_exponent)[1:]  # The header fills the first.
    table = _allocation_table(data, sectors)
    (directory_start,) = struct.unpack_from("<I", data, _DIRECTORY_AT)
    entries = _cut(_chain(sectors, table, directory_start), _ENTRY_BYTES)
    entry = next((entry for entry in entries if _name(entry) in names), None)
    if entry is None:
        return b""
    start, length = struct.unpack_from("<II", entry, _STREAM_AT)
    if length < _SHORT_STREAM_BYTES:
        (shared_start,) = struct.unpack_from("<I", entries[0], _STREAM_AT)
        (short_table_start,) = struct.unpack_from("<I", data, _SHORT_TABLE_AT)
        short_sectors = _cut(_chain(sectors, table, shared_start), _SHORT_SECTOR_BYTES)
        short_table = _numbers(_chain(sectors, table, short_table_start))
        return _chain(short_sectors, short_table, start)[:length]
    return _chain(sectors, table, start)[:length]


def _cut(data: bytes, size: int) -> list[bytes]:
    """Cut `data` into pieces of `size` bytes."""
    return [data[start : start + size] for start in range(0, len(data), size)]


def _numbers(data: bytes) -> tuple[int, ...]:
    """Read `data` as little-endian numbers of 32 bits."""
    return struct.unpack_from(f"<{len(data) // 4}I", data)


def _name(entry: bytes) -> str:
    """Return the name in an entry of the directory."""
    return entry[:64].decode("utf-16-le", "replace").partition("\0")[0]


def _allocation_table(data: bytes, sectors: Sequence[bytes]) -> tuple[int, ...]:
    """Return the table that gives the successor of each sector.

    The header lists the table's own first 109 sectors, and a chain of sectors lists the rest.
    """
    listed = list(_numbers(data[_TABLE_SECTORS_AT:_HEADER_BYTES]))
    following, count = struct.unpack_from("<II", data, _FURTHER_TABLE_SECTORS_AT)
    for _ in range(min(count, len(sectors))):
        *more, following = _numbers(sectors[following])
        listed += more
    used = [number for number in listed[: len(sectors)] if number < len(sectors)]
    return _numbers(b"".join(sectors[number] for number in used))


def _chain(sectors: Sequence[bytes], table: Sequence[int], number: int) -> bytes:
    """Join the sectors of the chain that starts at `number`."""
    pieces: list[bytes] = []
    while number <= _LAST_SECTOR:
        if len(pieces) == len(sectors):
            raise ValueError("a chain of sectors runs in a circle")
        pieces.append(sectors[number])
        number = table[number]
    return b"".join(pieces)
