"""USB serial that never waits for the computer."""

import select
import sys

from pivotline.compat import TYPE_CHECKING, const

if TYPE_CHECKING:
    from typing import Any

# A poll promises room for only one byte, and writing more than there is room for waits half a
# second. But USB empties the buffer in packets of this size, so if every write is one packet,
# any room at all is room for a whole write.
_PACKET_BYTES = const(64)
_MOST_UNREAD = const(512)


class Usb:
    def __init__(self) -> None:
        self.unread = b""
        self.unsent: list[Any] = []  # pieces of one line
        self._read_into = sys.stdin.buffer.readinto  # type: ignore[union-attr]  # not in the stubs
        self._output = sys.stdout.buffer
        self._readable = select.poll()
        self._readable.register(sys.stdin, select.POLLIN)
        self._writable = select.poll()
        self._writable.register(sys.stdout, select.POLLOUT)
        self._byte = bytearray(1)
        self._chunk = bytearray(_PACKET_BYTES)

    def wait(self, timeout_ms: int) -> bool:
        """Sleep until there is a byte to read, but no longer than this."""
        for _ in self._readable.ipoll(timeout_ms):
            return True
        return False

    def listen(self) -> bool:
        """Add a packet to `unread`, if one has come and there is room."""
        chunk, byte = self._chunk, self._byte
        count = 0
        # Reading a byte that is not there would block.
        while count < _PACKET_BYTES and len(self.unread) < _MOST_UNREAD and self.wait(0):
            self._read_into(byte)
            chunk[count] = byte[0]
            count += 1
        if count:
            self.unread += chunk[:count]
        return count > 0

    def send(self) -> bool:
        """Write one packet of `unsent`, if the computer is taking any."""
        for _ in self._writable.ipoll(0):
            packet, unsent = b"", self.unsent
            while unsent and (room := _PACKET_BYTES - len(packet)):
                piece = memoryview(unsent.pop(0))  # so that the rest of it is not copied
                packet += piece[:room]
                if len(piece) > room:
                    unsent.insert(0, piece[room:])
            self._output.write(packet + b"\n" * (_PACKET_BYTES - len(packet)))
            return True
        return False
