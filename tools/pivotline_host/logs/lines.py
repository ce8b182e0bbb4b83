"""A log's lines, whatever its encoding and line ends, in bounded memory."""

import codecs
import re
from collections.abc import Iterator
from itertools import chain

from pivotline_host.errors import UserError
from pivotline_host.files.text import wide_encoding
from pivotline_host.logs.chunks import Readable, measured, peek
from pivotline_host.logs.tally import Tally
from pivotline_host.logs.unpacking.compression import decompressed

MAX_LINE_BYTES = 4096
MAX_UNBROKEN_BYTES = 32 * 2**20

# Datagrams saved one after another may have no line ends between them.
_RUN_TOGETHER = re.compile(rb"(\*[0-9A-F]{2})(?=[$!][A-Z]{4}|UdPbC)")

# Bytes that no text log has, but for noise. Terminals and serial servers add the other controls.
_CONTROL = re.compile(rb"[\x00\x01\x04-\x07\x0e-\x19\x1c-\x1f]")
_PADDING = re.compile(rb"UdPbC\0|^\0+|\0+$")
_SENTENCE = re.compile(rb"[$!][A-Z][A-Z0-9]{2,9},[ -~]*")
_LOOK_BYTES = 2**20
_SENTENCES_TO_JUDGE_BY = 30
_NOISE_ALLOWED = 8  # control bytes, or sentences among them


def read_lines(file: Readable, tally: Tally) -> Iterator[bytes]:
    """The lines of an open text file, compressed or not."""
    return lines_of(decompressed(measured(file, tally), tally), tally)


def lines_of(chunks: Iterator[bytes], tally: Tally) -> Iterator[bytes]:
    """Each line as soon as it has arrived, without its end. An overlong one is only counted."""
    start, chunks = peek(chunks)
    if encoding := wide_encoding(start):
        chunks = (text.encode() for text in codecs.iterdecode(chunks, encoding, "replace"))

    unfinished = b""
    unbroken = 0
    for chunk in chain(_only_text(chunks), [b"\n"]):
        *lines, unfinished = split_lines(unfinished + chunk)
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


def split_lines(data: bytes) -> list[bytes]:
    """The last is whatever follows the last line end."""
    return _RUN_TOGETHER.sub(rb"\1\n", data).replace(b"\r", b"\n").split(b"\n")


def _only_text(chunks: Iterator[bytes]) -> Iterator[bytes]:
    """Refuses a binary file. One that wraps sentences has their times too, which would be lost.

    Noise on a line, or a receiver's own binary messages, leave most sentences on clean lines.
    """
    seen: list[bytes] = []
    size = controls = clean = wrapped = 0
    for chunk in chunks:
        seen.append(chunk)
        size += len(chunk)
        for line in split_lines(chunk) if controls or _CONTROL.search(chunk) else ():
            found = len(_CONTROL.findall(line := _PADDING.sub(b"", line.strip(b"\0"))))
            controls += found
            if found:
                wrapped += len(_SENTENCE.findall(line))
            else:
                clean += bool(_SENTENCE.search(line))
        if not controls or size > _LOOK_BYTES or clean + wrapped >= _SENTENCES_TO_JUDGE_BY:
            break
    if wrapped > max(clean, _NOISE_ALLOWED):
        raise UserError(
            "it is a binary file with sentences inside, and their times cannot be read; "
            "export it as text from the program that wrote it"
        )
    if controls > _NOISE_ALLOWED and not clean + wrapped:
        raise UserError(
            "it is binary data or only noise, not text; check that it is an NMEA 0183 log, "
            "recorded at the right baud rate"
        )
    return chain(seen, chunks)
