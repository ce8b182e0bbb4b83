"""The sentences in a capture of a ship's network, over UDP or TCP, each at its packet's time."""

import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import Any, BinaryIO

import dpkt

from pivotline_host.logs.datagrams import BINARY_HEADERS, datagram_sentences
from pivotline_host.logs.network.captures import Packet, packets
from pivotline_host.logs.tally import Tally

# A network's own delays are a few milliseconds. Rounded off, they leave a burst its one time.
_STEP_MS = 10
_MOST_FLOWS = 1000
_SEQUENCE_CYCLE = 2**32
_LONGEST_RESEND_BYTES = 2**20  # further back, it is a new connection on the same ports
# Other traffic has dollar signs too.
_SENTENCE = re.compile(rb"[$!][A-Z][A-Z0-9]{2,9},[ -~]*\r\n")
_UNFINISHED = re.compile(rb"[$!][^$!\r\n]{0,300}(?<!\*[0-9A-Fa-f]{2})\Z")


def _ip(data: bytes) -> Any:
    return dpkt.ip6.IP6(data) if data[0] >> 4 == 6 else dpkt.ip.IP(data)


# By the numbers of tcpdump's list of link types.
_LINKS: dict[int, Callable[[bytes], Any]] = {
    1: dpkt.ethernet.Ethernet,  # with any VLAN tags
    113: dpkt.sll.SLL,  # Linux's "any" interface
    276: dpkt.sll2.SLL2,
    **dict.fromkeys((0, 108), lambda data: _ip(data[4:])),  # loopback
    **dict.fromkeys((12, 14, 101, 228, 229), _ip),
}


@dataclass
class _Flow:
    """One direction between two ports. A serial server cuts its stream where it likes."""

    unfinished: bytes = b""
    next_sequence: int | None = None

    def fresh(self, sequence: int, payload: bytes) -> bytes:
        """The part of a TCP segment that has not been sent before."""
        expected = sequence if self.next_sequence is None else self.next_sequence
        repeated = (expected - sequence) % _SEQUENCE_CYCLE
        if repeated > _LONGEST_RESEND_BYTES:  # or a segment is missing
            repeated, self.unfinished = 0, b""
        if repeated < len(payload):
            self.next_sequence = sequence + len(payload)
        return payload[repeated:]

    def sentences(self, payload: bytes) -> list[bytes]:
        starts_anew = payload.startswith((b"$", b"!", b"\\", b"UdPbC"))
        data = self.unfinished + b"\n" * starts_anew + payload
        tail = _UNFINISHED.search(data, max(len(data) - 301, 0))
        self.unfinished = tail[0] if tail else b""
        found = datagram_sentences(data[: len(data) - len(self.unfinished)])
        return [sentence[:-2] for sentence in found if _SENTENCE.fullmatch(sentence)]


def read_capture(file: BinaryIO, tally: Tally) -> Iterator[tuple[int | None, bytes]]:
    flows: dict[tuple[object, ...], _Flow] = {}
    first_ms = None
    for packet in packets(file, tally):
        sentences: list[bytes] = []
        ip = _decoded(packet, tally)
        part = getattr(ip, "data", None)
        if isinstance(part, dpkt.udp.UDP | dpkt.tcp.TCP) and (payload := bytes(part.data)):
            key = type(part), ip.src, part.sport, ip.dst, part.dport
            flow = flows[key] = flows.pop(key) if key in flows else _Flow()
            if len(flows) > _MOST_FLOWS:
                del flows[next(iter(flows))]
            if isinstance(part, dpkt.tcp.TCP):
                payload = flow.fresh(part.seq, payload)
            if not payload.startswith(BINARY_HEADERS):
                sentences = flow.sentences(payload)
        tally.other_packets += not sentences
        tally.clipped_packets += len(packet.data) < packet.length
        if sentences and (t_ms := packet.t_ms) is not None:
            first_ms = t_ms if first_ms is None else first_ms
            t_ms = first_ms + round((t_ms - first_ms) / _STEP_MS) * _STEP_MS
        for sentence in sentences:
            yield t_ms, sentence


def _decoded(packet: Packet, tally: Tally) -> Any:
    """The IP packet in a frame, or None."""
    if packet.link_type not in _LINKS:
        tally.unknown_links.add(packet.link_type)
        return None
    try:
        layer = _LINKS[packet.link_type](packet.data)
    except Exception:  # dpkt raises many kinds for a damaged packet of a protocol that it knows
        return None
    while isinstance(layer, dpkt.Packet) and not isinstance(layer, dpkt.ip.IP | dpkt.ip6.IP6):
        layer = layer.data
    return layer if isinstance(layer, dpkt.Packet) else None
