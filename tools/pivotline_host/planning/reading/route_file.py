"""Reads a route by what the file holds, whatever it is called."""

import zipfile
import zlib
from dataclasses import replace
from pathlib import Path

from pivotline.options.route.stored import MAGIC
from pivotline_host.errors import UserError
from pivotline_host.files.text import MAX_TEXT_BYTES, read_text
from pivotline_host.planning.reading.csv_route import read_csv
from pivotline_host.planning.reading.waypoints import Passage, check
from pivotline_host.planning.reading.xml_route import declared_encoding, read_xml


def read_passage(path: str | Path) -> Passage:
    source = _source(path)
    if not source.strip():
        raise UserError(f"{path} is empty; export the route again")
    try:
        is_xml = isinstance(source, bytes) or source.lstrip().startswith("<")
        passage = read_xml(source) if is_xml else read_csv(str(source))
        check(passage)
    except UserError as error:
        raise UserError(f"{path}: {error}") from None
    return replace(passage, name=passage.name or Path(path).stem)


def _source(path: str | Path) -> str | bytes:
    """The file's text, or its bytes where they are XML that says how to decode itself."""
    with open(path, "rb") as file:
        start = file.read(MAX_TEXT_BYTES)
    if start.startswith(MAGIC):
        raise UserError(f"{path} is already planned; give the RTZ, GPX or CSV file it came from")
    if start.startswith(b"PK\x03\x04"):
        return _unzipped(path)
    return start if declared_encoding(start) else read_text(path)


def _unzipped(path: str | Path) -> bytes:
    """An RTZP file is a zip archive of one RTZ file and its attachments."""
    try:
        with zipfile.ZipFile(path) as archive:
            routes = [item for item in archive.infolist() if item.filename.lower().endswith(".rtz")]
            if len(routes) == 1 and routes[0].file_size <= MAX_TEXT_BYTES:
                return archive.read(routes[0])
    except (zipfile.BadZipFile, zlib.error, RuntimeError, EOFError):
        raise UserError(f"{path} is a damaged or locked archive; export the route again") from None
    raise UserError(f"{path} does not hold one RTZ route; save a spreadsheet as CSV")
