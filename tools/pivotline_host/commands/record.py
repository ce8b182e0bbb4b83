"""`pivotline record`: a serial NMEA feed, saved with time stamps for `replay`."""

import argparse
import os
import re
import sys
import time
from collections.abc import Iterator
from contextlib import nullcontext, suppress
from datetime import UTC, datetime, timedelta
from pathlib import Path

import serial

from pivotline.nmea.intake import Intake
from pivotline.nmea.port import hint
from pivotline_host.errors import UserError
from pivotline_host.files import output
from pivotline_host.files.text import note
from pivotline_host.usb.serial_port import open_port

EXAMPLE = "pivotline record --port /dev/ttyUSB0 --baud 4800 --output arrival.log"

_LONGEST_LINE = 1000  # at the wrong baud rate there may be no line ends at all
_HINT_AFTER_S = 5
_FASTEST_BAUD = 4_000_000


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--port", required=True, metavar="DEVICE", help="the NMEA adapter's port")
    parser.add_argument("--baud", type=int, default=4800, help="default: 4800")
    parser.add_argument("--output", type=Path, metavar="FILE", help="default: standard output")
    parser.add_argument("--append", action="store_true", help="add to an existing file")
    parser.add_argument("--seconds", type=float, help="stop after this long; default: at Ctrl-C")


def run(args: argparse.Namespace) -> None:
    _check(args)
    intake = Intake(None)
    counts = intake.ports[0]
    warn_at_s = _HINT_AFTER_S
    lines = heard = 0
    with (
        open_port(args.port, args.baud) as port,
        # Written as it comes, not replaced at the end: a crash must not lose the manoeuvre.
        open(args.output, "ab") if args.output else nullcontext(sys.stdout.buffer) as file,
        output.progress("Recording", args.seconds, show=bool(args.output)) as done,
        suppress(KeyboardInterrupt),
    ):
        if args.append and _ends_unfinished(args.output):
            file.write(b"\n")
        started = datetime.now(UTC)  # read once, so that setting the clock moves no stamp
        for elapsed_s, size, found in _reads(port, args.port):
            heard += size
            for line in filter(None, found):
                intake.feed(line + b"\n", len(line) + 1, 0, 0)
                if file.isatty():
                    line = re.sub(rb"[^ -~]", b"?", line)
                stamp = f"{started + timedelta(seconds=elapsed_s):%Y-%m-%dT%H:%M:%S.%f}"[:-3]
                file.write(f"{stamp}Z ".encode() + line + b"\n")
                file.flush()
                lines += 1
            if warn_at_s and elapsed_s > warn_at_s:
                warn_at_s = 0
                if hint(counts):
                    note(f"{args.port}: {hint(counts).lower()}")
            done(elapsed_s)
            if args.seconds and elapsed_s >= args.seconds:
                break
    sound = counts.good + counts.ignored + counts.void + counts.no_checksum
    if not lines and args.output and not args.append:
        os.remove(args.output)
    if not sound:
        cause = f"no sentence in {heard} bytes" if heard else "nothing came"
        raise UserError(f"{args.port}: {cause}; check --baud (4800 or 38400) and the wires")
    note(f"{sound} sentences recorded, and {counts.bad - counts.no_checksum} damaged ones")


def _check(args: argparse.Namespace) -> None:
    if not 0 < args.baud <= _FASTEST_BAUD:
        raise UserError(f"--baud {args.baud} is no baud rate; NMEA uses 4800 or 38400")
    if args.seconds is not None and not args.seconds > 0:
        raise UserError("--seconds must be more than 0")
    if args.output:
        output.check_output(args.output)
        if args.output.exists() and not args.append:
            raise UserError(f"{args.output} exists; choose another name, or give --append")


def _ends_unfinished(path: Path | None) -> bool:
    """As when the power failed. The next line must not be joined to it."""
    if not (path and path.is_file() and path.stat().st_size):
        return False
    with open(path, "rb") as file:
        file.seek(-1, os.SEEK_END)
        return file.read() != b"\n"


def _reads(port: serial.Serial, name: str) -> Iterator[tuple[float, int, list[bytes]]]:
    """For each read, the seconds so far, how many bytes it brought, and the lines that it ended."""
    started_s = time.monotonic()
    rest = b""
    while True:
        try:
            data = port.read(port.in_waiting or 1)
        except OSError:
            raise UserError(f"lost {name}; check the cable. What came before is saved") from None
        elapsed_s = time.monotonic() - started_s
        *lines, rest = re.split(rb"[\r\n]+", rest + data)
        while len(rest) > _LONGEST_LINE:
            lines.append(rest[:_LONGEST_LINE])
            rest = rest[_LONGEST_LINE:]
        yield elapsed_s, len(data), lines
