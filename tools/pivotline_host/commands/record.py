"""`pivotline record`: a ship's NMEA feed, saved with time stamps for `replay`."""

import argparse
import os
import re
import sys
import time
from collections.abc import Iterator
from contextlib import ExitStack, closing, suppress
from datetime import UTC, datetime, timedelta
from itertools import chain
from pathlib import Path

from pivotline.nmea.intake import Intake
from pivotline_host.errors import UserError
from pivotline_host.files import output
from pivotline_host.files.text import note
from pivotline_host.live.feed import HINT_AFTER_S, Feed, complaint
from pivotline_host.live.wires import KINDS, SerialWire, Wire, add_interface_argument, choose_wire
from pivotline_host.logs import open_log

EXAMPLE = """pivotline record /dev/ttyUSB0 --baud 4800 --output arrival.log
  pivotline record tcp://192.168.1.5:10110 --output arrival.log"""

_LONGEST_LINE = 1000  # at the wrong baud rate there may be no line ends at all

# For each read: the seconds so far, how many bytes it brought, and the lines that it ended.
_Reads = Iterator[tuple[float, int, list[bytes]]]


def add_arguments(parser: argparse.ArgumentParser) -> None:
    source = parser.add_mutually_exclusive_group(required=True)
    source.add_argument("source", nargs="?", metavar="SOURCE", help=KINDS)
    source.add_argument(
        "--port", metavar="DEVICE", help="as SOURCE, but stop if a serial port is lost"
    )
    parser.add_argument("--baud", type=int, default=4800, help="default: 4800")
    add_interface_argument(parser)
    parser.add_argument("--output", type=Path, metavar="FILE", help="default: standard output")
    parser.add_argument("--append", action="store_true", help="add to an existing file")
    parser.add_argument("--seconds", type=float, help="stop after this long; default: at Ctrl-C")


def run(args: argparse.Namespace) -> None:
    _check(args)
    name = args.port or args.source
    if args.port and not re.match("(?i)tcp://|udp://", name):
        wire: Wire | None = SerialWire(name, args.baud)
    else:
        wire = choose_wire(name, args.baud, args.interface)
    intake = Intake(None)
    counts = intake.ports[0]
    warn_at_s = HINT_AFTER_S
    lines = heard = 0
    with ExitStack() as stack:
        if wire:
            feed = stack.enter_context(closing(Feed(wire)))
            reads = _from_feed(feed, stop_if_lost=bool(args.port) and isinstance(wire, SerialWire))
        else:
            reads = _from_log(name)
        # Written as it comes, not replaced at the end: a crash must not lose the manoeuvre.
        file = stack.enter_context(open(args.output, "ab")) if args.output else sys.stdout.buffer
        bar = output.progress("Recording", args.seconds, show=bool(args.output))
        done = stack.enter_context(bar)
        stack.enter_context(suppress(KeyboardInterrupt))
        if args.append and _ends_unfinished(args.output):
            file.write(b"\n")
        started = datetime.now(UTC)  # read once, so that setting the clock moves no stamp
        for elapsed_s, size, found in reads:
            heard += size
            stamp = f"{started + timedelta(seconds=elapsed_s):%Y-%m-%dT%H:%M:%S.%f}"[:-3]
            for line in filter(None, found):
                intake.feed(line + b"\n", len(line) + 1, 0, 0)
                if file.isatty():
                    line = re.sub(rb"[^ -~]", b"?", line)
                file.write(f"{stamp}Z ".encode() + line + b"\n")
                lines += 1
            file.flush()
            if wire and warn_at_s and elapsed_s > warn_at_s:
                warn_at_s = 0
                if words := complaint(wire, counts):
                    note(words)
            done(elapsed_s)
            if args.seconds and elapsed_s >= args.seconds:
                break
    sound = counts.good + counts.ignored + counts.void + counts.no_checksum
    if not lines and args.output and not args.append:
        os.remove(args.output)
    if not sound:
        cause = f"no sentence in {heard} bytes" if heard else "nothing came"
        raise UserError(f"{name}: {cause}; {wire.cure if wire else 'is it an NMEA log?'}")
    note(f"{sound} sentences recorded, and {counts.bad - counts.no_checksum} damaged ones")


def _check(args: argparse.Namespace) -> None:
    if args.source == "simulator":
        raise UserError("'pivotline simulate' writes the simulator's logs")
    if args.seconds is not None and not args.seconds > 0:
        raise UserError("--seconds must be more than 0")
    if args.output:
        output.check_output(args.output, [args.source])
        if args.output.exists() and not args.append:
            raise UserError(f"{args.output} exists; choose another name, or give --append")


def _ends_unfinished(path: Path | None) -> bool:
    """As when the power failed. The next line must not be joined to it."""
    if not (path and path.is_file() and path.stat().st_size):
        return False
    with open(path, "rb") as file:
        file.seek(-1, os.SEEK_END)
        return file.read() != b"\n"


def _from_log(name: str) -> _Reads:
    """At once, with the log's own spacing. A file that is no log is refused before any is made."""
    reads = ((t_ms / 1000, len(data), [data.rstrip()]) for t_ms, data in open_log(name))
    return chain([next(reads)], reads)


def _from_feed(feed: Feed, stop_if_lost: bool) -> _Reads:
    started_s = time.monotonic()
    rest, told = b"", ""
    while not feed.ended:
        data = feed.read()
        if feed.trouble and stop_if_lost:
            raise UserError(f"lost {feed.wire.name}; check the cable. What came before is saved")
        if feed.trouble != told:
            told = feed.trouble
            note(told or f"connected to {feed.wire.name}")
        elapsed_s = time.monotonic() - started_s
        if data is None:
            # Half a sentence must not be joined to what comes next. A pipe's last may be whole.
            yield elapsed_s, 0, [rest] * feed.ended
            rest = b""
            continue
        *lines, rest = re.split(rb"[\r\n]+", rest + data)
        while len(rest) > _LONGEST_LINE:
            lines.append(rest[:_LONGEST_LINE])
            rest = rest[_LONGEST_LINE:]
        yield elapsed_s, len(data), lines
