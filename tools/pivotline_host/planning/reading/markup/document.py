"""Parses XML safely, and hands it to the reader of its format."""

import re
from xml.etree.ElementTree import Element, ParseError

from defusedxml import DefusedXmlException
from defusedxml.ElementTree import fromstring

from pivotline_host.errors import UserError
from pivotline_host.planning.reading.choice import choose
from pivotline_host.planning.reading.markup.fields import local
from pivotline_host.planning.reading.markup.gpx import read_gpx
from pivotline_host.planning.reading.markup.rtz import is_rtz, read_rtz
from pivotline_host.planning.reading.markup.s421 import is_s421, read_s421
from pivotline_host.planning.reading.waypoints import Passage

_WEB_PAGE = r"\s*<(!doctype\s+)?html"
_OTHER_ROOTS = {
    "kml": "KML",
    "TSH_Route": "a Transas route",
    "Workbook": "a spreadsheet's workbook",
}


def declared_encoding(source: bytes) -> str | None:
    """The code page that the XML names, if it is not one of Unicode's."""
    found = re.match(rb"""<\?xml[^>]*encoding=["'](?!utf)([\w-]+)""", source, re.IGNORECASE)
    return found[1].decode() if found else None


def read_xml(source: str | bytes, wanted: str | None) -> Passage:
    root = _parse(source)
    if local(root.tag) == "gpx":
        return read_gpx(root, wanted)
    if is_rtz(root):
        passage = read_rtz(root)
    elif is_s421(root):
        passage = read_s421(root)
    else:
        maker = root.tag[1:].partition("}")[0][:80] if root.tag.startswith("{") else "no namespace"
        what = _OTHER_ROOTS.get(local(root.tag), f"XML with <{local(root.tag)[:40]}> of {maker}")
        raise UserError(f"it is not RTZ, S-421 or GPX, but {what}; export one of those, or CSV")
    choose([passage.name], wanted)
    return passage


def _parse(source: str | bytes) -> Element:
    if isinstance(source, str) and re.match(_WEB_PAGE, source, re.IGNORECASE):
        raise UserError("it is a web page; download the route file itself")
    try:
        if isinstance(source, bytes) and (encoding := declared_encoding(source)):
            source = source.decode(encoding)  # the parser knows no multi-byte code page
        root: Element = fromstring(source.lstrip())
    except DefusedXmlException:
        raise UserError("it defines XML entities, which no route needs; export it again") from None
    except (ParseError, LookupError, ValueError) as error:
        raise UserError(f"its XML is broken ({error}); export the route again") from None
    return root
