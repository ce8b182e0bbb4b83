"""Finding and opening a serial port, and how long to wait for what is on it."""

import argparse
import errno
import os
import sys
from collections.abc import Iterator
from contextlib import contextmanager, suppress

import serial
from serial.tools import list_ports

from pivotline_host.errors import UserError

if sys.platform == "win32":
    _OPEN_ERRORS = (OSError, ValueError)
else:
    import termios

    # pyserial lets the last through, from a port that vanishes as it is being set up.
    _OPEN_ERRORS = (OSError, ValueError, termios.error)

_WINDOWS = sys.platform == "win32"
# MicroPython on a Pico, and the USB bridges that ESP32 DevKits carry (CP210x, CH34x).
_BOARD_VENDORS = (0x2E8A, 0x10C4, 0x1A86)
_CURES = {
    errno.ENOENT: "there is no such port; check the cable and the name",
    errno.EACCES: "permission is denied; on Linux, join the dialout group",
    errno.EBUSY: "it is in use; close the other program",
    errno.EAGAIN: "it is in use; close the other program",
}
# On Windows pyserial gives no number, but quotes the cause. There a port in use is "denied".
_WINDOWS_CAUSES = {"FileNotFoundError": errno.ENOENT, "PermissionError": errno.EBUSY}


def add_port_argument(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--port", metavar="DEVICE", help="the unit's USB port; default: the only board plugged in"
    )


def find_board() -> str:
    found = sorted(port.device for port in list_ports.comports() if port.vid in _BOARD_VENDORS)
    if not found:
        raise UserError("no board is on USB; plug in one that has MicroPython, or give --port")
    if len(found) > 1:
        raise UserError(f"{' and '.join(found)} could each be the unit; choose with --port")
    return found[0]


class BoardPort:
    """A board's port. A Pico leaves USB as it restarts, and may come back under another name."""

    def __init__(self, name: str) -> None:
        self.name = name
        ports = _usb_identities()
        identity = ports.get(os.path.realpath(name), ports.get(name))
        # Many CP210x bridges share one serial number, and then it proves nothing.
        self._identity = identity if sum(each == identity for each in ports.values()) == 1 else None

    def find_again(self) -> bool:
        """Bring `name` up to date. False while the board is known to be away."""
        if not self._identity:
            return True
        names = [name for name, each in _usb_identities().items() if each == self._identity]
        if names and not {self.name, os.path.realpath(self.name)} & set(names):
            self.name = names[0]
        return bool(names)


def _usb_identities() -> dict[str, tuple[object, ...]]:
    return {
        port.device: (port.vid, port.pid, port.serial_number)
        for port in list_ports.comports()
        if port.serial_number
    }


def open_port(name: str, baud: int = 115200, raise_lines: bool = True) -> serial.Serial:
    """A port whose reads give up after a tenth of a second. The lines are DTR and RTS."""
    try:
        port: serial.Serial = serial.serial_for_url(
            name, baud, timeout=0.1, write_timeout=patience_s(), exclusive=True, do_not_open=True
        )
        port.dtr = port.rts = raise_lines
        port.open()
    except _OPEN_ERRORS as error:
        quoted = (number for cause, number in _WINDOWS_CAUSES.items() if cause in str(error))
        number = getattr(error, "errno", None) or next(quoted, 0)
        cure = _CURES.get(number, "check that it is a serial port")
        raise UserError(f"cannot open {name}: {cure}") from None
    return port


@contextmanager
def open_board(name: str) -> Iterator[serial.Serial]:
    """A board's port, opened and closed without restarting the board.

    An ESP32 DevKit is held in reset while RTS is up and DTR is down, and a Pico needs DTR up.
    Windows may move the lines one at a time, so there they are raised in order. Elsewhere opening
    raises both at once, and asking for them down would drop DTR first.
    """
    port = open_port(name, raise_lines=not _WINDOWS)
    try:
        with suppress(OSError):  # a port may have no such lines
            port.dtr = True
            port.rts = True
        yield port
    finally:
        close_board(port)


def close_board(port: serial.Serial) -> None:
    with suppress(OSError):  # a port may have no such lines, or be gone
        port.rts = False
        port.dtr = False
    port.close()


def patience_s() -> float:
    """How long a board may take to answer. An emulated one needs longer than the default."""
    text = os.environ.get("PIVOTLINE_TIMEOUT_S") or "15"
    if not text.replace(".", "", 1).isdecimal():
        raise UserError(f"PIVOTLINE_TIMEOUT_S is {text!r}; give a number of seconds")
    return float(text)
