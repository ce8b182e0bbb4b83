"""Finding and opening a serial port, and how long to wait for what is on it."""

import argparse
import errno
import os

import serial
from serial.tools import list_ports

from pivotline_host.errors import UserError

# MicroPython on a Pico, and the USB bridges that ESP32 DevKits carry (CP210x, CH34x).
_BOARD_VENDORS = (0x2E8A, 0x10C4, 0x1A86)
_CURES = {
    errno.ENOENT: "there is no such port; check the cable and the name",
    errno.EACCES: "permission is denied; on Linux, join the dialout group",
    errno.EBUSY: "it is in use; close the other program",
    errno.EAGAIN: "it is in use; close the other program",
}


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


def open_port(name: str, baud: int = 115200) -> serial.Serial:
    """A port whose reads give up after a tenth of a second."""
    try:
        port: serial.Serial = serial.serial_for_url(
            name, baud, timeout=0.1, write_timeout=patience_s(), exclusive=True
        )
    except (serial.SerialException, ValueError) as error:
        cure = _CURES.get(getattr(error, "errno", 0), "check that it is a serial port")
        raise UserError(f"cannot open {name}: {cure}") from None
    return port


def patience_s() -> float:
    """How long a board may take to answer. An emulated one needs longer than the default."""
    text = os.environ.get("PIVOTLINE_TIMEOUT_S") or "15"
    if not text.replace(".", "", 1).isdecimal():
        raise UserError(f"PIVOTLINE_TIMEOUT_S is {text!r}; give a number of seconds")
    return float(text)
