"""What a ship's feed comes by: a serial port, TCP, UDP or a pipe."""

import argparse
import errno
import os
import re
import socket
import sys
from abc import ABC, abstractmethod
from contextlib import suppress
from ipaddress import IPv4Address, ip_address
from math import inf
from pathlib import Path
from urllib.parse import urlsplit

from pivotline_host.errors import UserError
from pivotline_host.logs.datagrams import BINARY_HEADERS, datagram_sentences
from pivotline_host.usb.serial_port import BoardPort, open_port

KINDS = "a serial port, tcp://HOST:PORT, udp://ADDRESS:PORT, a log, or - for standard input"

WAIT_S = 0.1  # the longest that a read waits, as with a serial port

_READ_BYTES = 2**16  # the largest datagram
_CONNECT_S = 3.0
# A peer that loses power closes nothing, and a network that is plugged in again has forgotten its
# multicast groups. Instruments speak every second or two, so this silence is worth a fresh start.
_SILENT_SOCKET_S = 10.0
_FASTEST_BAUD = 4_000_000
_SERIAL_NAME = re.compile(r"/dev/.*|(\\\\\.\\)?COM\d+|(socket|rfc2217|hwgrep|loop)://.*", re.I)


class Wire(ABC):
    """`open` raises a UserError. `read` raises an OSError if it is lost, or EOFError at its end."""

    name: str
    cure = "check the address, the port and the sender"  # for hearing no sentences
    longest_silence_s = inf  # after which it is opened afresh
    may_come_later = False  # so failing to open at the start is no sign of a wrong name

    @abstractmethod
    def open(self) -> None: ...

    @abstractmethod
    def read(self) -> bytes: ...

    @abstractmethod
    def close(self) -> None: ...


class SerialWire(Wire):
    cure = "check --baud (4800 or 38400) and the wires"

    def __init__(self, name: str, baud: int) -> None:
        if not 0 < baud <= _FASTEST_BAUD:
            raise UserError(f"--baud {baud} is no baud rate; NMEA uses 4800 or 38400")
        self.name, self._baud = name, baud
        self._adapter = BoardPort(name)  # plugged in again, it may have another name

    def open(self) -> None:
        if not self._adapter.find_again():
            raise UserError(f"{self.name} is unplugged")
        self._port = open_port(self._adapter.name, self._baud)

    def read(self) -> bytes:
        return self._port.read(self._port.in_waiting or 1)

    def write(self, data: bytes) -> None:
        self._port.write(data)

    def close(self) -> None:
        with suppress(OSError):
            self._port.close()


class _SocketWire(Wire):
    longest_silence_s = _SILENT_SOCKET_S
    _socket: socket.socket

    def __init__(self, url: str) -> None:
        self.name = url
        try:
            parts = urlsplit(url)
            self._host, port = parts.hostname or "", parts.port
            self._host.encode("idna")
        except ValueError:
            port = None
        if not port or parts.path.strip("/") or parts.query or parts.username:
            scheme = url.partition(":")[0]
            raise UserError(f"{url} is no address; write it like {scheme}://192.168.1.5:10110")
        self._port = port

    def close(self) -> None:
        self._socket.close()


class TcpWire(_SocketWire):
    may_come_later = True

    def open(self) -> None:
        try:
            self._socket = socket.create_connection((self._host, self._port), _CONNECT_S)
        except OSError as error:
            raise UserError(f"cannot reach {self.name} ({cause_of(error)})") from None
        self._socket.settimeout(WAIT_S)

    def read(self) -> bytes:
        try:
            data = self._socket.recv(_READ_BYTES)
        except TimeoutError:
            return b""
        if not data:
            raise ConnectionError("closed by the other end")
        return data


class UdpWire(_SocketWire):
    """It listens at one of this computer's addresses, or to a multicast group. It never sends."""

    def __init__(self, url: str, interface: IPv4Address | None) -> None:
        super().__init__(url)
        self._interface = interface or IPv4Address(0)  # which leaves the choice to the system
        self._group: IPv4Address | None = None
        with suppress(ValueError):
            address = ip_address(self._host)
            if address.is_multicast:
                if not isinstance(address, IPv4Address):
                    raise UserError(f"{url} is an IPv6 group; IEC 61162-450 has only IPv4 ones")
                self._group = address
                self.cure = "check the group and the port, and choose the network with --interface"

    def open(self) -> None:
        family = socket.AF_INET6 if ":" in self._host else socket.AF_INET
        self._socket = socket.socket(family, socket.SOCK_DGRAM)
        self._socket.settimeout(WAIT_S)
        try:
            self._listen()
        except OSError as error:
            self.close()
            if error.errno == errno.EADDRINUSE:
                cure = "close the other program, or have the feed sent to a second port"
            elif self._group:
                cure = "give --interface this computer's address on the ship's network"
            else:
                cure = "give this computer's address, not the sender's, or 0.0.0.0 for all of them"
            raise UserError(f"cannot listen at {self.name} ({cause_of(error)}); {cure}") from None

    def _listen(self) -> None:
        # Every listener gets a copy of these. Sharing any other port would rob a chart plotter.
        if self._group or self._host.endswith(".255"):
            self._socket.setsockopt(socket.SOL_SOCKET, socket.SO_REUSEADDR, 1)
        # Windows cannot bind to a group.
        host = "" if self._group and sys.platform == "win32" else self._host
        self._socket.bind((host, self._port))
        if self._group:
            membership = self._group.packed + self._interface.packed
            self._socket.setsockopt(socket.IPPROTO_IP, socket.IP_ADD_MEMBERSHIP, membership)

    def read(self) -> bytes:
        try:
            datagram = self._socket.recv(_READ_BYTES)
        except TimeoutError:
            return b""
        if datagram.startswith((b"UdPbC\0", *BINARY_HEADERS)):
            return b"".join(datagram_sentences(datagram))
        # A serial converter cuts its stream anywhere, and a program may leave out the line end.
        return datagram + b"\r\n" * (datagram[-3:-2] == b"*")


class PipeWire(Wire):
    """Standard input or a named pipe. A read waits for as long as it must."""

    cure = "check what writes to it"

    def __init__(self, path: str) -> None:
        self._path = None if path == "-" else path
        self.name = self._path or "standard input"
        self._descriptor: int | None = None

    def open(self) -> None:
        """Left to the first read, since a named pipe opens only once it has a writer."""

    def read(self) -> bytes:
        if self._descriptor is None:
            self._descriptor = os.open(self._path, os.O_RDONLY) if self._path else os.dup(0)
        if data := os.read(self._descriptor, _READ_BYTES):
            return data
        raise EOFError

    def close(self) -> None:
        if self._descriptor is not None:
            os.close(self._descriptor)
            self._descriptor = None


def add_interface_argument(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--interface",
        type=IPv4Address,
        metavar="ADDRESS",
        help="for multicast: this computer's address on the ship's network",
    )


def choose_wire(name: str, baud: int, interface: IPv4Address | None) -> Wire | None:
    """The wire that a user means by this name, not yet open; or None if it names a log."""
    scheme = name.partition("://")[0].lower() if "://" in name else ""
    if scheme == "tcp":
        return TcpWire(name)
    if scheme == "udp":
        return UdpWire(name, interface)
    path = Path("/dev/stdin" if name == "-" else name)
    if path.is_file():
        return None
    if name == "-" or path.is_fifo():
        return PipeWire(name)
    if path.is_char_device() or _SERIAL_NAME.fullmatch(name):
        return SerialWire(name, baud)
    raise UserError(f"there is no file or port {name}; give {KINDS}")


def cause_of(error: OSError) -> str:
    return (error.strerror or str(error)).lower()
