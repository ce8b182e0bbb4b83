"""The lines that pass between a computer and the unit: `@`, a CRC-32, a tag, and JSON.

The unit speaks only when asked, and answers each line with one line that has the same tag. The
computer waits for it before sending more, and that is the flow control.
"""

import json
from binascii import crc32

from pivotline.compat import const

PROTOCOL = const(1)

# An ESP32 drops input beyond 260 bytes, so a longer request goes in pieces.
PIECE_BYTES = const(224)
MORE = b"+"
LAST = b"="


def seal(tag: int, body: bytes) -> bytes:
    return b"".join(_sealed(tag, [body]))


def answer(tag: int, done: bool, value: object) -> list[bytes]:
    """The line, in pieces. So that it needs no long gap in the heap, a long value is given as a
    list of bytes, which are pieces of JSON already.
    """
    if not (isinstance(value, list) and value and isinstance(value[0], bytes)):
        value = [json.dumps(value).encode()]
    return _sealed(tag, [b"[true," if done else b"[false,"] + value + [b"]"])


def unseal(line: bytes) -> tuple[int, bytes] | None:
    """The tag and the body, or None if the line is damaged or not ours."""
    text = line[9:]
    if len(text) < 5 or line[:9] != _check(crc32(text)):
        return None
    try:
        return int(text[:4].decode(), 16), text[4:]
    except ValueError:
        return None


def _sealed(tag: int, body: list[bytes]) -> list[bytes]:
    """The newline in front ends whatever an earlier sender left unfinished."""
    pieces = [("%04x" % tag).encode()] + body
    crc = 0
    for piece in pieces:
        crc = crc32(piece, crc)
    return [b"\n" + _check(crc)] + pieces + [b"\n"]


def _check(crc: int) -> bytes:
    return ("@%08x" % crc).encode()
