"""A log's lines, whatever its compression, encoding and line ends, in bounded memory."""

import codecs
import zlib
from collections.abc import Iterator
from io import BufferedReader
from itertools import chain

from pivotline_host.errors import UserError
from pivotline_host.files.text import wide_encoding
from pivotline_host.logs.tally import Tally

MAX_LINE_BYTES = 4096
MAX_UNBROKEN_BYTES = 32 * 2**20

_CHUNK = 2**16
_GZIP = b"\x1f\x8b"
_ARCHIVES = (b"PK\x03\x04", b"BZh", b"\xfd7zXZ", b"7z\xbc\xaf", b"\x28\xb5\x2f\xfd")


def read_lines(file: BufferedReader, tally: Tally) -> Iterator[bytes]:
    """Each line as soon as it has arrived, without its end. An overlong one is only counted."""
    start, chunks = _peek(_chunks(file, tally))
    if start.startswith(_ARCHIVES):
        raise UserError("it is an archive other than gzip; unpack it first")
    if start.startswith(_GZIP):
        start, chunks = _peek(_unzipped(chunks, tally))
    if encoding := wide_encoding(start):
        chunks = (text.encode() for text in codecs.iterdecode(chunks, encoding, "replace"))

    unfinished = b""
    unbroken = 0
    for chunk in chain(chunks, [b"\n"]):
        *lines, unfinished = (unfinished + chunk).replace(b"\r", b"\n").split(b"\n")
        unbroken = 0 if lines else unbroken + len(chunk)
        if unbroken > MAX_UNBROKEN_BYTES:
            raise UserError(
                f"no line ends in {MAX_UNBROKEN_BYTES >> 20} MB, and the limit for a line is "
                f"{MAX_LINE_BYTES} bytes; give a log with one sentence a line"
            )
        # A logger that loses power leaves a block of zeros before its next line.
        unfinished = unfinished.lstrip(b"\0")[: MAX_LINE_BYTES + 1]
        for line in lines:
            line = line.lstrip(b"\0")
            if len(line) > MAX_LINE_BYTES:
                tally.long_lines += 1
            elif line:
                yield line


def _chunks(file: BufferedReader, tally: Tally) -> Iterator[bytes]:
    # `read1` hands over what a pipe has, where `read` would wait for a whole chunk.
    while chunk := file.read1(_CHUNK):
        tally.bytes_read += len(chunk)
        yield chunk


def _peek(chunks: Iterator[bytes]) -> tuple[bytes, Iterator[bytes]]:
    start = b""
    for chunk in chunks:
        start += chunk
        if len(start) >= 16:
            break
    return start, chain([start], chunks)


def _unzipped(chunks: Iterator[bytes], tally: Tally) -> Iterator[bytes]:
    """Unlike `gzip.open`, this follows a live pipe and keeps all that a truncated file holds."""
    member = zlib.decompressobj(wbits=31)
    try:
        for chunk in chunks:
            while chunk:
                if member.eof:
                    member = zlib.decompressobj(wbits=31)
                yield member.decompress(chunk, _CHUNK)
                chunk = member.unused_data if member.eof else member.unconsumed_tail
        yield member.flush()
        tally.cut_short = not member.eof
    except zlib.error:
        tally.cut_short = True
