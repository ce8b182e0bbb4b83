"""`pivotline download`: a unit's recording as CSV or JSON Lines."""

import argparse
import sys
from contextlib import suppress
from pathlib import Path

from pivotline.hardware import DATA
from pivotline.storage.recorder import RINGS
from pivotline_host.errors import UserError
from pivotline_host.files import output
from pivotline_host.files.text import note
from pivotline_host.recording import segments, writer
from pivotline_host.usb import link
from pivotline_host.usb.serial_port import add_port_argument

EXAMPLE = "pivotline download --port /dev/ttyACM0 --output arrival.csv"


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_port_argument(parser)
    parser.add_argument("--output", type=Path, metavar="FILE", help="default: standard output")
    parser.add_argument(
        "--format", choices=("csv", "jsonl"), help="default: as the output's name ends, else csv"
    )


def run(args: argparse.Namespace) -> None:
    if args.output:
        output.check_output(args.output)
    with link.connect(args.port) as unit:
        records, damaged = _fetch(unit)
    if not records:
        raise UserError(
            "every segment on the unit is damaged; its flash is failing, so replace the board"
            if damaged
            else "the unit has recorded nothing yet; it needs its ship's settings and live data"
        )
    for path in damaged:
        note(f"{path} is damaged, and is left out")
    suffix = args.output.suffix.lower() if args.output else ""
    form = args.format or ("jsonl" if suffix in (".jsonl", ".ndjson", ".json") else "csv")
    rows = list(segments.rows(records))
    if args.output:
        with output.replacing(args.output) as file:
            file.writelines(line.encode() for line in writer.lines(rows, form))
    else:
        sys.stdout.writelines(writer.lines(rows, form))
    times = [row["utc"] for row in rows if row["utc"]]
    note(f"{len(rows)} rows" + (f", from {times[0]} to {times[-1]}" if times else ", with no UTC"))


def _fetch(unit: link.Link) -> tuple[list[segments.Record], list[str]]:
    """Every sound record, and the paths of the damaged segments."""
    paths = [
        f"{DATA}/{ring}/{name}"
        for ring, _ in RINGS
        for name in unit.list_files(f"{DATA}/{ring}")
        if name.isdecimal()
    ]
    records, damaged = [], []
    with output.progress("Downloading", len(paths)) as done:
        for count, path in enumerate(paths, 1):
            # Twice, since the running unit may write over a segment while it is being read.
            for _ in range(2):
                with suppress(segments.DamagedSegment):
                    records += segments.decode(unit.read_file(path))
                    break
            else:
                damaged.append(path)
            done(count)
    return records, damaged
