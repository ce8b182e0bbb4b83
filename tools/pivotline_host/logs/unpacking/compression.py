"""Unpacks gzip, bzip2 and xz as they stream, keeping all that a truncated file holds."""

import bz2
import lzma
import re
import zlib
from collections.abc import Iterator

from pivotline_host.logs.chunks import CHUNK_BYTES, Readable, as_file, chunks_of, peek
from pivotline_host.logs.tally import Tally

_MOST_LAYERS = 3


def decompressed(chunks: Iterator[bytes], tally: Tally) -> Iterator[bytes]:
    """The stream as it was before it was compressed, or as it is if it was not."""
    for _ in range(_MOST_LAYERS):
        start, chunks = peek(chunks)
        if start.startswith(b"\x1f\x8b"):
            chunks = _gunzipped(chunks, tally)
        elif re.match(rb"BZh[1-9]|\xfd7zXZ", start):
            unpacker = bz2.BZ2File if start.startswith(b"BZh") else lzma.LZMAFile
            chunks = until_damage(unpacker(as_file(chunks)), tally)
        else:
            break
    return chunks


def until_damage(file: Readable, tally: Tally, *errors: type[Exception]) -> Iterator[bytes]:
    damage: tuple[type[Exception], ...] = (EOFError, OSError, lzma.LZMAError, zlib.error, *errors)
    try:
        yield from chunks_of(file)
    except damage:
        tally.cut_short = True


def _gunzipped(chunks: Iterator[bytes], tally: Tally) -> Iterator[bytes]:
    """Unlike `gzip.open`, this follows a live pipe."""
    member = zlib.decompressobj(wbits=31)
    try:
        for chunk in chunks:
            while chunk:
                if member.eof:
                    member = zlib.decompressobj(wbits=31)
                yield member.decompress(chunk, CHUNK_BYTES)
                chunk = member.unused_data if member.eof else member.unconsumed_tail
        yield member.flush()
        tally.cut_short |= not member.eof
    except zlib.error:
        tally.cut_short = True
