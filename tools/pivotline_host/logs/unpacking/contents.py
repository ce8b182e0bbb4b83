"""Tells what a file is by its first bytes, never by its name, and finds the sentences in it."""

import re
from collections.abc import Iterator

from pivotline_host.errors import UserError
from pivotline_host.logs.chunks import as_file, peek
from pivotline_host.logs.lines import lines_of
from pivotline_host.logs.tally import Tally
from pivotline_host.logs.unpacking.compression import decompressed
from pivotline_host.logs.wrappers import unwrap

Stamped = Iterator[tuple[int | None, bytes]]  # (the logger's stamp if any, the sentence)

_ARCHIVE = re.compile(rb"PK\x03\x04|PK\x05\x06|.{257}ustar[\0 ]", re.DOTALL)
_CAPTURE = re.compile(
    rb"\xa1\xb2(?:\xc3\xd4|\x3c\x4d)|(?:\xd4\xc3|\x4d\x3c)\xb2\xa1"
    rb"|\n\r\r\n....(?:\x1a\x2b\x3c\x4d|\x4d\x3c\x2b\x1a)",
    re.DOTALL,
)
_UNPACK = "unpack it first"
_AS_TEXT = "save or export the sentences as plain text"
_REFUSED = (
    (b"7z\xbc\xaf", "a 7-Zip archive", _UNPACK),
    (b"Rar!\x1a", "a RAR archive", _UNPACK),
    (b"\x28\xb5\x2f\xfd", "compressed with Zstandard", _UNPACK),
    (b"\x04\x22\x4d\x18", "compressed with LZ4", _UNPACK),
    (b"\x1f\x9d", "compressed as a .Z file", _UNPACK),
    (b"SQLite format 3", "an SQLite database", _AS_TEXT),
    (b"\xd0\xcf\x11\xe0", "an Office document", _AS_TEXT),
    (b"{\\rtf", "a word processor's document", _AS_TEXT),
    (b"%PDF-", "a PDF document", _AS_TEXT),
    (b"\x89PNG", "a picture", "give the log itself"),
    (b"\xff\xd8\xff", "a picture", "give the log itself"),
)


def stamped_sentences(
    chunks: Iterator[bytes], tally: Tally, *, member: str = "", nested: bool = False
) -> Stamped:
    """From text, a capture or an archive, compressed or not. `member` chooses in an archive."""
    start, chunks = peek(decompressed(chunks, tally))
    if b"\n" not in start:  # a tar file's mark comes later, but a live pipe must not wait for it
        start, chunks = peek(chunks, 512)
    for mark, kind, cure in _REFUSED:
        if start.startswith(mark):
            raise UserError(f"it is {kind}; {cure}")
    # Each is imported only if needed, to start quickly.
    if _ARCHIVE.match(start):
        if nested:
            raise UserError(f"it is an archive in an archive; {_UNPACK}")
        from pivotline_host.logs.unpacking.archives import read_archive

        return read_archive(chunks, member, _read_member, tally)
    if member:
        raise UserError("that is a file, not a folder or an archive; check the path")
    if _CAPTURE.match(start):
        from pivotline_host.logs.network.traffic import read_capture

        return read_capture(as_file(chunks), tally)
    return unwrap(lines_of(chunks, tally), tally)


def _read_member(chunks: Iterator[bytes], tally: Tally) -> Stamped:
    return stamped_sentences(chunks, tally, nested=True)
