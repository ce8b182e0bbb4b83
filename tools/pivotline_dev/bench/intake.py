"""Taking in NMEA on the emulated Pico, beside two other parsers."""

import json
import os
from collections.abc import Iterator
from pathlib import Path

from pivotline_dev.bench import voyage
from pivotline_dev.bench.figure import Figure
from pivotline_dev.emulator.program import run_program
from pivotline_dev.emulator.wired import stock_image
from pivotline_host.install.compiler import compile_modules

_SENTENCES = 80


def intake() -> Iterator[Figure]:
    others = {}
    if os.environ.get("MICROPYGPS"):
        source = Path(os.environ["MICROPYGPS"]).read_bytes()
        others = compile_modules({"micropyGPS": source}, "armv6m")
    kind = "a recorded feed" if os.environ.get("LOG") else "a simulated feed (no LOG=)"
    yield from _parse(kind, voyage.mixed_feed(_SENTENCES), others, True)
    yield from _parse("AIS", voyage.ais_feed(_SENTENCES), {}, False)


def _parse(kind: str, feed: bytes, files: dict[str, bytes], compare: bool) -> Iterator[Figure]:
    program = Path(__file__).parent / "on_pico" / "parsers.py"
    spent = json.loads(run_program(stock_image(), program, {"/feed": feed, **files}))
    our_us, our_heap = spent.pop("ours")
    yield Figure(f"Intake, {kind}", our_us / len(feed), "us a byte", at_most=9)
    yield Figure("  heap allocated", our_heap, "B", at_most=0)
    for name, (us, heap) in sorted(spent.items(), reverse=True) if compare else ():
        yield Figure(f"  {name} parser", us / len(feed), "us a byte")
        yield Figure("    heap allocated", heap / len(feed), "B a byte")
