"""One segment of the recording as it fills in RAM.

A record holds each value's change since the record before, in as few bytes as that needs. So
there is no range to overflow, and six hours fit beside the firmware in a Pico's flash.

Format 1 is little-endian: `PVLR`, the version and the count of records (16 bits each), the run and
the segment's number (32 bits each), the records, and a CRC-32 of all that.

A record is the 21 values of `record.py`. Each is coded as its change from the last known value in
that segment, starting from 0: code 0 is unknown, and 1, 2, 3, 4... are 0, -1, +1, -2... Codes take
seven bits a byte, lowest first, with the top bit set on all but the last byte. Every simulated
manoeuvre, and a real ship's recording, took 21 to 22.5 bytes a record. Six hours fit at up to 25.
"""

import struct
from binascii import crc32

from pivotline.compat import const

MAGIC = b"PVLR"
FORMAT = const(1)
SIZE = const(4096)  # one flash block
HEADER = "<4sHHII"  # magic, format, records, run, number; a CRC-32 follows the records
HEADER_SIZE = const(16)
CRC_SIZE = const(4)
VALUES = const(21)

_PIECE = const(256)  # bytes, at the least
_LONGEST_RECORD = const(105)  # five bytes a value
# Room for the records that come while the unit waits for a pause in its input.
_SPARE = const(210)


def number_of(header: bytes | None) -> int:
    """A stored segment's place in the order of writing, from 1; or 0 if it is no segment."""
    if header and len(header) == HEADER_SIZE and header.startswith(MAGIC):
        return int.from_bytes(header[-4:], "little")
    return 0


class Segment:
    """Held in pieces, so that it takes only as much heap as it holds, and no large block."""

    def __init__(self) -> None:
        self._buffer = bytearray(_PIECE + _LONGEST_RECORD)
        self.clear()

    def clear(self) -> None:
        self.records = 0
        self.pieces: list[bytes] = []
        self._size = HEADER_SIZE
        self._end = 0  # in the buffer, which holds what is not yet a piece
        self._before = [0] * VALUES

    def full(self) -> bool:
        return self._size > SIZE - _SPARE

    def append(self, values: "tuple[int | None, ...]") -> None:
        """Add VALUES integers, each within 33 bits. With no room left the record is dropped."""
        buffer, before, end = self._buffer, self._before, self._end
        if self._size > SIZE - CRC_SIZE - _LONGEST_RECORD:
            return
        for index in range(VALUES):
            value = values[index]
            code = 0  # unknown; then 1, 2, 3, 4... stand for changes of 0, -1, +1, -2...
            if value is not None:
                change = value - before[index]
                before[index] = value
                code = 2 * change + 1 if change >= 0 else -2 * change
            while code > 0x7F:
                buffer[end] = code & 0x7F | 0x80
                code >>= 7
                end += 1
            buffer[end] = code
            end += 1
        self._size += end - self._end
        self.records += 1
        if end >= _PIECE:
            self.pieces.append(bytes(buffer[:end]))
            end = 0
        self._end = end

    def sealed(self, run: int, number: int) -> list[bytes]:
        """The file, in pieces."""
        header = struct.pack(HEADER, MAGIC, FORMAT, self.records, run, number)
        pieces = [header] + self.pieces + [bytes(self._buffer[: self._end])]
        crc = 0
        for piece in pieces:
            crc = crc32(piece, crc)
        return pieces + [struct.pack("<I", crc)]
