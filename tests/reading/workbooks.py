"""The smallest workbooks that a spreadsheet would open, so that the tests need no binary files.

Each writer takes sheets by name. A sheet is a list of rows, or a dict of rows by their number from
1. A cell is None, a number or a text, and a text that starts with # is an error.
"""

import io
import struct
import zipfile
from itertools import accumulate
from xml.sax.saxutils import escape

_OOXML = "http://schemas.openxmlformats.org"
_ODF = "urn:oasis:names:tc:opendocument:xmlns"
_ERROR_CODES = {"#DIV/0!": 0x07, "#REF!": 0x17, "#N/A": 0x2A}


def _zipped(parts):
    data = io.BytesIO()
    with zipfile.ZipFile(data, "w") as archive:
        for name, text in parts.items():
            archive.writestr(name, text)
    return data.getvalue()


def _numbered(rows):
    return rows.items() if isinstance(rows, dict) else enumerate(rows, 1)


def _is_error(value):
    return isinstance(value, str) and value.startswith("#")


def _links(kind, targets):
    kind = f"{_OOXML}/officeDocument/2006/relationships/{kind}"
    body = "".join(f'<Relationship Id="{t}" Type="{kind}" Target="{t}"/>' for t in targets)
    return f"<Relationships>{body}</Relationships>"


def xlsx(**sheets):
    def cell(place, value):
        if not isinstance(value, str):
            return "" if value is None else f'<c r="{place}"><v>{value}</v></c>'
        if _is_error(value):
            return f'<c r="{place}" t="e"><v>{value}</v></c>'
        return f'<c r="{place}" t="inlineStr"><is><t>{escape(value)}</t></is></c>'

    def sheet(rows):
        body = "".join(
            f'<row r="{y}">{"".join(cell(chr(x) + str(y), v) for x, v in enumerate(row, 65))}</row>'
            for y, row in _numbered(rows)
        )
        return f"<worksheet><sheetData>{body}</sheetData></worksheet>"

    files = {name: f"worksheets/{name}.xml" for name in sheets}
    listed = "".join(f'<sheet name="{name}" r:id="{file}"/>' for name, file in files.items())
    space = f'xmlns:r="{_OOXML}/officeDocument/2006/relationships"'
    return _zipped(
        {
            "_rels/.rels": _links("officeDocument", ["xl/workbook.xml"]),
            "xl/workbook.xml": f"<workbook {space}><sheets>{listed}</sheets></workbook>",
            "xl/_rels/workbook.xml.rels": _links("worksheet", files.values()),
            **{f"xl/{files[name]}": sheet(rows) for name, rows in sheets.items()},
        }
    )


def ods(**sheets):
    def cell(value):
        if value is None:
            return "<table:table-cell/>"
        kind = '"string"' if isinstance(value, str) else f'"float" office:value="{value}"'
        if _is_error(value):
            kind = '"string" office:string-value="" calcext:value-type="error"'
        text = f"<text:p>{escape(str(value))}</text:p>"
        return f"<table:table-cell office:value-type={kind}>{text}</table:table-cell>"

    def sheet(name, rows):
        lines, previous = [], 0
        for y, row in _numbered(rows):
            if gap := y - previous - 1:
                repeated = f'table:table-row table:number-rows-repeated="{gap}"'
                lines.append(f"<{repeated}>{cell(None)}</table:table-row>")
            lines.append(f"<table:table-row>{''.join(map(cell, row))}</table:table-row>")
            previous = y
        return f'<table:table table:name="{name}">{"".join(lines)}</table:table>'

    spaces = " ".join(f'xmlns:{name}="{_ODF}:{name}:1.0"' for name in ("office", "table", "text"))
    body = "".join(sheet(*each) for each in sheets.items())
    return _zipped(
        {
            "mimetype": "application/vnd.oasis.opendocument.spreadsheet",
            "META-INF/manifest.xml": f'<manifest:manifest xmlns:manifest="{_ODF}:manifest:1.0"/>',
            "content.xml": f"<office:document-content {spaces}><office:body><office:spreadsheet>"
            f"{body}</office:spreadsheet></office:body></office:document-content>",
        }
    )


def edited(workbook, old, new):
    """Return a zipped workbook with a piece of its XML replaced."""
    archive = zipfile.ZipFile(io.BytesIO(workbook))
    parts = {name: archive.read(name).decode() for name in archive.namelist()}
    assert any(old in text for text in parts.values())
    return _zipped({name: text.replace(old, new) for name, text in parts.items()})


def old_ods(**sheets):
    """Write ods as OpenOffice does, where a formula that fails has the value 0."""
    archive = zipfile.ZipFile(io.BytesIO(ods(**sheets)))
    marked = b'"string" office:string-value="" calcext:value-type="error"'
    unmarked = b'"float" office:value="0" table:formula="of:=1/0"'
    return _zipped(
        {name: archive.read(name).replace(marked, unmarked) for name in archive.namelist()}
    )


def xlsb(**sheets):
    def record(kind, body=b""):
        def seven_bits(number):
            return bytes([number] if number < 128 else [number & 127 | 128, number >> 7])

        return seven_bits(kind) + seven_bits(len(body)) + body

    def wide(text):
        return struct.pack("<I", len(text)) + text.encode("utf-16-le")

    def cell(x, value):
        place = struct.pack("<II", x, 0)
        if _is_error(value):  # The result of a formula.
            return record(11, place + bytes([_ERROR_CODES[value]]) + bytes(10))
        if isinstance(value, str):
            return record(6, place + wide(value))
        return b"" if value is None else record(5, place + struct.pack("<d", value))

    def sheet(rows):
        records = [record(129), record(148, bytes(16)), record(145)]
        for y, row in _numbered(rows):
            records.append(record(0, struct.pack("<I", y - 1) + bytes(13)))
            records += [cell(x, value) for x, value in enumerate(row)]
        return b"".join([*records, record(146), record(130)])

    files = {name: f"worksheets/{name}.bin" for name in sheets}
    listed = b"".join(record(156, bytes(8) + wide(f) + wide(name)) for name, f in files.items())
    return _zipped(
        {
            "_rels/.rels": _links("officeDocument", ["xl/workbook.bin"]),
            "xl/workbook.bin": listed + record(144) + record(157, bytes(26)) + record(132),
            "xl/_rels/workbook.bin.rels": _links("worksheet", files.values()),
            **{f"xl/{files[name]}": sheet(rows) for name, rows in sheets.items()},
        }
    )


def xls(**sheets):
    def record(kind, body=b""):
        return struct.pack("<HH", kind, len(body)) + body

    def part(kind, records):
        start = record(0x0809, struct.pack("<HH", 0x0600, kind) + bytes(12))
        return b"".join([start, *records, record(0x000A)])

    def cell(y, x, value):
        place = struct.pack("<HHH", y - 1, x, 0)
        if value == "#N/A":  # A constant, where the other errors are the results of formulas.
            return record(0x0205, place + bytes([_ERROR_CODES[value], 1]))
        if _is_error(value):
            result = bytes([2, 0, _ERROR_CODES[value], 0, 0, 0, 255, 255])
            return record(0x0006, place + result + bytes(6) + b"\x03\0\x1e\0\0")
        if isinstance(value, str):
            text = struct.pack("<HB", len(value), 1) + value.encode("utf-16-le")
            return record(0x0204, place + text)
        return b"" if value is None else record(0x0203, place + struct.pack("<d", value))

    def listing(starts):
        entries = (
            struct.pack("<IHBB", start, 0, len(name), 1) + name.encode("utf-16-le")
            for name, start in zip(sheets, starts, strict=True)
        )
        return part(0x05, [record(0x0085, entry) for entry in entries])

    def sheet(rows):
        return part(0x10, [cell(y, *each) for y, row in _numbered(rows) for each in enumerate(row)])

    bodies = [sheet(rows) for rows in sheets.values()]
    starts = accumulate(map(len, bodies[:-1]), initial=len(listing([0] * len(sheets))))
    return _compound_file(listing(starts) + b"".join(bodies))


def _compound_file(stream):
    """Hold a workbook of under 4,096 bytes as Excel does: as a short stream, in 64-byte sectors."""
    end, free = 0xFFFFFFFE, 0xFFFFFFFF

    def sector(numbers):
        return struct.pack(f"<{len(numbers)}I", *numbers).ljust(512, b"\xff")

    def entry(name, kind, child, start, length):
        details = struct.pack("<HBBIII", 2 * len(name) + 2, kind, 1, free, free, child)
        title = name.encode("utf-16-le").ljust(64, b"\0")
        return title + details + bytes(36) + struct.pack("<IQ", start, length)

    header = bytes.fromhex("d0cf11e0a1b11ae1") + bytes(16)
    header += struct.pack("<5H6x10I", 0x3E, 3, 0xFFFE, 9, 6, 0, 1, 1, 0, 4096, 2, 1, end, 0, 0)
    directory = entry("Root Entry", 5, 1, 3, 4096) + entry("Workbook", 2, free, 0, len(stream))
    return b"".join(
        [
            header.ljust(512, b"\xff"),
            sector([0xFFFFFFFD, end, end, *range(4, 11), end]),
            directory.ljust(512, b"\0"),
            sector([*range(1, -(-len(stream) // 64)), end]),
            stream.ljust(4096, b"\0"),
        ]
    )
