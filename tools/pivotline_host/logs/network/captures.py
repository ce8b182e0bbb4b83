"""The packets in a pcap or pcapng file, as tcpdump and Wireshark write them.

dpkt's readers are not used: they take every packet of a pcapng file for the first interface's,
and trust any length that a damaged file gives.
"""

from collections.abc import Iterator
from struct import error as StructError
from struct import unpack_from
from typing import BinaryIO, NamedTuple

from pivotline_host.logs.tally import Tally

_LONGEST_RECORD_BYTES = 2**24
_SECTION = b"\n\r\r\n"
_INTERFACE, _OLD_PACKET, _SIMPLE_PACKET, _PACKET = 1, 2, 3, 6
_RESOLUTION_OPTION, _OFFSET_OPTION = 9, 14


class Packet(NamedTuple):
    t_ms: int | None
    link_type: int
    data: bytes
    length: int  # on the wire


class _Interface(NamedTuple):
    link_type: int
    ticks_a_second: int
    offset_s: int


def packets(file: BinaryIO, tally: Tally) -> Iterator[Packet]:
    """All that come before the end, or before any damage."""
    mark = file.read(4)
    try:
        yield from _pcapng(file) if mark == _SECTION else _pcap(file, mark)
    except (EOFError, IndexError, StructError):
        tally.cut_short = True


def _pcap(file: BinaryIO, mark: bytes) -> Iterator[Packet]:
    order = ">" if mark[0] == 0xA1 else "<"
    ticks_a_ms = 10**6 if 0x4D in mark else 1000
    link_type = unpack_from(order + "16xI", _exactly(file, 20))[0] & 0xFFFF
    while header := file.read(16):
        seconds, ticks, kept, length = unpack_from(order + "4I", header)
        yield Packet(seconds * 1000 + ticks // ticks_a_ms, link_type, _exactly(file, kept), length)


def _pcapng(file: BinaryIO) -> Iterator[Packet]:
    order = "<"
    interfaces: list[_Interface] = []
    header = _SECTION + file.read(8)
    while header:
        if header.startswith(_SECTION):
            order, interfaces = ">" if header[8] == 0x1A else "<", []
        kind, size = unpack_from(order + "2I", header)
        body = (header[8:] + _exactly(file, size - 12))[:-4]
        if kind == _INTERFACE:
            interfaces.append(_interface(body, order))
        elif kind in (_PACKET, _OLD_PACKET):
            layout = "5I" if kind == _PACKET else "H2x4I"
            number, high, low, kept, length = unpack_from(order + layout, body)
            link_type, ticks_a_second, offset_s = interfaces[number]
            t_ms = (high << 32 | low) * 1000 // ticks_a_second + offset_s * 1000
            yield Packet(t_ms, link_type, body[20 : 20 + kept], length)
        elif kind == _SIMPLE_PACKET:
            (length,) = unpack_from(order + "I", body)
            yield Packet(None, interfaces[0].link_type, body[4 : 4 + length], length)
        header = file.read(12)


def _interface(body: bytes, order: str) -> _Interface:
    ticks_a_second, offset_s = 10**6, 0
    at = 8
    while at + 4 <= len(body):
        option, size = unpack_from(order + "2H", body, at)
        if option == _RESOLUTION_OPTION:
            power = body[at + 4]
            ticks_a_second = (2 if power & 0x80 else 10) ** (power & 0x7F)
        elif option == _OFFSET_OPTION:
            (offset_s,) = unpack_from(order + "q", body, at + 4)
        at += 4 + (size + 3) // 4 * 4
    return _Interface(unpack_from(order + "H", body)[0], ticks_a_second, offset_s)


def _exactly(file: BinaryIO, size: int) -> bytes:
    if not 0 <= size <= _LONGEST_RECORD_BYTES or len(data := file.read(size)) < size:
        raise EOFError
    return data
