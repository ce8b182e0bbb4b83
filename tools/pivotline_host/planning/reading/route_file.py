"""Reads a route by what the file holds, whatever it is called."""

import re
from dataclasses import replace
from pathlib import Path

from pivotline.options.route.stored import MAGIC
from pivotline_host.errors import UserError
from pivotline_host.files.text import MAX_TEXT_BYTES, read_text
from pivotline_host.planning.reading.archive import unzipped
from pivotline_host.planning.reading.markup.document import declared_encoding, read_xml
from pivotline_host.planning.reading.sheet.passage import read_sheet
from pivotline_host.planning.reading.waypoints import Passage, check

_EXPORT = "export the route as RTZ, S-421, GPX or CSV"
# What users give in a route's place, by how it starts.
_NOT_ROUTES = {
    re.escape(MAGIC): "already planned; give the route file that it came from",
    rb"\xd0\xcf\x11\xe0": "an Excel or Word file; save the route's sheet as CSV",
    rb"%PDF|\{\\rtf": f"a document for printing; {_EXPORT}",
    rb"\x1f\x8b|7z\xbc\xaf|Rar!": "compressed; unpack it and give the route",
    rb'\s*(\[\s*)?\{\s*"': f"JSON; {_EXPORT}",
    rb"[$!][A-Z]{5},.*\*[0-9A-F]{2}\s": f"a log of NMEA sentences; {_EXPORT}",
}


def read_passage(path: str | Path, wanted: str | None = None) -> Passage:
    """`wanted` is the name or number of a route, for a file that holds several."""
    with open(path, "rb") as file:
        data = file.read(MAX_TEXT_BYTES)
    for start, what in _NOT_ROUTES.items():
        if re.match(start, data):
            raise UserError(f"{path} is {what}")
    zipped = data.startswith((b"PK\x03\x04", b"PK\x05\x06"))
    # XML may say how to decode itself.
    source = data if zipped or declared_encoding(data) else read_text(path)
    if not source.strip():
        raise UserError(f"{path} is empty; export the route again")
    name = Path(path).stem
    try:
        if zipped:
            name, source = unzipped(path, wanted)
            passage = read_xml(source, None)
        elif isinstance(source, bytes) or re.match(r"\s*<[^<]", source):
            passage = read_xml(source, wanted)
        elif wanted is None:
            passage = read_sheet(source)
        else:
            raise UserError("a sheet holds one route; leave out --choose")
        check(passage)
    except UserError as error:
        raise UserError(f"{path}: {error}") from None
    return replace(passage, name=passage.name or name)
