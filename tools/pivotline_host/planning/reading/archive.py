"""Routes in a zip archive. RTZP is one, of an RTZ file and its attachments."""

import zipfile
import zlib
from pathlib import Path, PurePosixPath

from pivotline_host.errors import UserError
from pivotline_host.files.text import MAX_TEXT_BYTES
from pivotline_host.planning.reading.choice import choose
from pivotline_host.planning.reading.waypoints import listed

# A file of a later kind is an attachment when there is one of an earlier kind.
_KINDS = ((".rtz", ".s421"), (".gml", ".gpx"), (".xml",))
_WORKBOOK_PARTS = {"xl/workbook.xml", "xl/workbook.bin", "content.xml"}


def unzipped(path: str | Path, wanted: str | None) -> tuple[str, bytes]:
    """The name of the chosen route's file, without its ending, and its bytes."""
    try:
        with zipfile.ZipFile(path) as archive:
            routes = _routes(archive)
            route = routes[choose([item.filename for item in routes], wanted)]
            if route.file_size > MAX_TEXT_BYTES:
                raise UserError(
                    f"its route is over {MAX_TEXT_BYTES >> 20} MB; is it the right one?"
                )
            return PurePosixPath(route.filename).stem, archive.read(route)
    except (zipfile.BadZipFile, zlib.error, RuntimeError, EOFError):
        raise UserError("it is a damaged or locked archive; export the route again") from None


def _routes(archive: zipfile.ZipFile) -> list[zipfile.ZipInfo]:
    if _WORKBOOK_PARTS & set(archive.namelist()):
        raise UserError("it is a spreadsheet's workbook; save the route's sheet as CSV")
    # macOS adds a hidden twin of each file.
    files = [
        item
        for item in archive.infolist()
        if not (item.is_dir() or PurePosixPath(item.filename).name.startswith("."))
    ]
    for endings in _KINDS:
        if routes := [item for item in files if item.filename.lower().endswith(endings)]:
            return routes
    held = listed(item.filename for item in files) or "nothing"
    raise UserError(
        f"it is an archive with no RTZ, S-421 or GPX file, but {held}; unpack it and give the route"
    )
