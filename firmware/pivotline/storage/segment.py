"""One segment of the recording as it fills in RAM. `docs/reference/formats.md` gives the format.

A record holds each value's change since the record before, in as few bytes as that needs. So
there is no range to overflow, and six hours fit beside the firmware in a Pico's flash.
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

_LONGEST_RECORD = const(105)  # five bytes a value
# Room for the records that come while the unit waits for a pause in its input.
_SPARE = const(210)


def number_of(header: bytes | None) -> int:
    """A stored segment's place in the order of writing, from 1; or 0 if it is no segment."""
    if header and len(header) == HEADER_SIZE and header.startswith(MAGIC):
        return int.from_bytes(header[-4:], "little")
    return 0


class Segment:
    def __init__(self) -> None:
        self._buffer = bytearray(SIZE)
        self.clear()

    def clear(self) -> None:
        self.records = 0
        self._end = HEADER_SIZE
        self._before = [0] * VALUES

    def full(self) -> bool:
        return self._end > SIZE - _SPARE

    def append(self, values: "tuple[int | None, ...]") -> None:
        """Add VALUES integers, each within 33 bits. With no room left the record is dropped."""
        buffer, before, end = self._buffer, self._before, self._end
        if end > SIZE - CRC_SIZE - _LONGEST_RECORD:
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
        self._end = end
        self.records += 1

    def sealed(self, run: int, number: int) -> memoryview:
        view = memoryview(self._buffer)
        struct.pack_into(HEADER, view, 0, MAGIC, FORMAT, self.records, run, number)
        struct.pack_into("<I", view, self._end, crc32(view[: self._end]))
        return view[: self._end + CRC_SIZE]
