"""The smallest workbooks that a spreadsheet would open, so that the tests need no binary files."""

import io
import zipfile
from xml.sax.saxutils import escape

_OOXML = "http://schemas.openxmlformats.org"
_ODF = "urn:oasis:names:tc:opendocument:xmlns"


def _zipped(parts):
    data = io.BytesIO()
    with zipfile.ZipFile(data, "w") as archive:
        for name, text in parts.items():
            archive.writestr(name, text)
    return data.getvalue()


def xlsx(**sheets):
    def cell(place, value):
        if not isinstance(value, str):
            return "" if value is None else f'<c r="{place}"><v>{value}</v></c>'
        if value.startswith("#"):
            return f'<c r="{place}" t="e"><v>{value}</v></c>'
        return f'<c r="{place}" t="inlineStr"><is><t>{escape(value)}</t></is></c>'

    def sheet(rows):
        body = "".join(
            f'<row r="{y}">{"".join(cell(chr(x) + str(y), v) for x, v in enumerate(row, 65))}</row>'
            for y, row in enumerate(rows, 1)
        )
        return f"<worksheet><sheetData>{body}</sheetData></worksheet>"

    def links(kind, targets):
        kind = f"{_OOXML}/officeDocument/2006/relationships/{kind}"
        body = "".join(f'<Relationship Id="{t}" Type="{kind}" Target="{t}"/>' for t in targets)
        return f"<Relationships>{body}</Relationships>"

    files = {name: f"worksheets/{name}.xml" for name in sheets}
    listed = "".join(f'<sheet name="{name}" r:id="{file}"/>' for name, file in files.items())
    space = f'xmlns:r="{_OOXML}/officeDocument/2006/relationships"'
    return _zipped(
        {
            "_rels/.rels": links("officeDocument", ["xl/workbook.xml"]),
            "xl/workbook.xml": f"<workbook {space}><sheets>{listed}</sheets></workbook>",
            "xl/_rels/workbook.xml.rels": links("worksheet", files.values()),
            **{f"xl/{files[name]}": sheet(rows) for name, rows in sheets.items()},
        }
    )


def ods(**sheets):
    def cell(value):
        if value is None:
            return "<table:table-cell/>"
        kind = '"string"' if isinstance(value, str) else f'"float" office:value="{value}"'
        text = f"<text:p>{escape(str(value))}</text:p>"
        return f"<table:table-cell office:value-type={kind}>{text}</table:table-cell>"

    def sheet(name, rows):
        lines = (f"<table:table-row>{''.join(map(cell, row))}</table:table-row>" for row in rows)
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
