"""Writes a table in the forms that need more than joining its cells."""

import io
import json
import zipfile
from xml.sax.saxutils import escape

OFFICE = "http://schemas.openxmlformats.org/officeDocument/2006/relationships"
SHEET = "http://schemas.openxmlformats.org/spreadsheetml/2006/main"


def workbook(sheets, compression=zipfile.ZIP_DEFLATED):
    """An .xlsx file from a dictionary of sheets' rows, with shared strings as Excel writes them."""
    strings = []

    def cell(value, reference):
        if not isinstance(value, str):
            return "" if value is None else f'<c r="{reference}"><v>{value}</v></c>'
        strings.append(f'<si><t xml:space="preserve">{escape(value)}</t></si>')
        return f'<c r="{reference}" t="s"><v>{len(strings) - 1}</v></c>'

    def row(values, line):
        return f'<row r="{line}">{"".join(cell(v, f"{chr(65 + at)}{line}") for at, v in enumerate(values))}</row>'

    parts, entries = {}, ""
    links = f'<Relationship Id="s" Type="{OFFICE}/sharedStrings" Target="sharedStrings.xml"/>'
    for number, (name, rows) in enumerate(sheets.items(), 1):
        body = "".join(row(values, line) for line, values in enumerate(rows, 1))
        parts[f"worksheets/{number}.xml"] = f'<worksheet xmlns="{SHEET}"><sheetData>{body}</sheetData></worksheet>'
        entries += f'<sheet name="{name}" sheetId="{number}" r:id="r{number}"/>'
        links += f'<Relationship Id="r{number}" Type="{OFFICE}/worksheet" Target="worksheets/{number}.xml"/>'
    parts["workbook.xml"] = f'<workbook xmlns="{SHEET}" xmlns:r="{OFFICE}"><sheets>{entries}</sheets></workbook>'
    parts["_rels/workbook.xml.rels"] = f"<Relationships>{links}</Relationships>"
    parts["sharedStrings.xml"] = f'<sst xmlns="{SHEET}">{"".join(strings)}</sst>'
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w", compression) as archive:
        for name, text in parts.items():
            archive.writestr(f"xl/{name}", text)
    return packed.getvalue()


def features(rows, crs=None):
    """GeoJSON points from rows of x, y and type."""
    points = [
        {"type": "Feature", "properties": {"type": kind}, "geometry": {"type": "Point", "coordinates": [x, y]}}
        for x, y, kind in rows
    ]
    named = {"crs": {"type": "name", "properties": {"name": crs}}} if crs else {}
    return json.dumps({"type": "FeatureCollection", **named, "features": points})


def outline(*rings, crs=None):
    """A GeoJSON polygon from its outer ring and its holes."""
    named = {"crs": {"type": "name", "properties": {"name": crs}}} if crs else {}
    return json.dumps({"type": "Polygon", **named, "coordinates": [[*ring, ring[0]] for ring in rings]})


def box(x0, y0, x1, y1):
    return [[x0, y0], [x1, y0], [x1, y1], [x0, y1]]
