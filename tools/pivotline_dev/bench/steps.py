"""Each step's longest slice, timed inside the running unit."""

import json
from collections.abc import Iterator
from pathlib import Path

from pivotline.unit import Unit
from pivotline_dev.bench import voyage, workout
from pivotline_dev.bench.figure import Figure
from pivotline_dev.bench.rig import Rig
from pivotline_dev.emulator.program import linked_program
from pivotline_host.install.bundle import MAIN
from pivotline_host.install.symbols import PROGRAM

_LOADING = "loading"


def steps() -> Iterator[Figure]:
    files = {path: data for path, data in voyage.unit_files().items() if "/pivotline/" not in path}
    files |= linked_program(Path(__file__).parent / "on_pico" / "steps.py")
    rig = Rig(files | {MAIN: f"import {PROGRAM}".encode()})
    rig.await_picture()
    workout.sail(rig)
    workout.use_every_page(rig)
    workout.lose_the_log(rig)
    said = rig.usb.received
    said.clear()
    rig.usb.write(b"\x03")
    rig.run_until(lambda: b"}" in said, 1000)
    found_us = json.loads(said[said.index(b"{") : said.index(b"}") + 1])
    loading_us = found_us.pop(_LOADING)
    names = [call.__name__.replace("_", " ").strip() for call in Unit(None).schedule.calls]
    longest_ms: dict[str, float] = {}
    for key in sorted(found_us, key=found_us.get, reverse=True):
        number, page = key.split()
        name = names[int(number)]
        longest_ms.setdefault(f"{name}: {page}" if "screen" in name else name, found_us[key] / 1000)
    yield Figure("Any one step", max(longest_ms.values()), "ms", at_most=8)
    yield from (Figure("  " + name, ms, "ms") for name, ms in longest_ms.items())
    yield Figure("Loading the settings' checks, as a page is", loading_us / 1000, "ms", at_most=25)
