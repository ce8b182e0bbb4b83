"""Each step's longest slice, timed inside the running unit."""

import json
from collections.abc import Iterator
from pathlib import Path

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
    longest_us = json.loads(said[said.index(b"{") : said.index(b"}") + 1])
    loading_us = longest_us.pop(_LOADING)
    yield Figure("Any one step", max(longest_us.values()) / 1000, "ms", at_most=8)
    for name in sorted(longest_us, key=longest_us.get, reverse=True):
        yield Figure("  " + name.replace("_", " ").strip(), longest_us[name] / 1000, "ms")
    yield Figure("Loading the settings' checks, as a page is", loading_us / 1000, "ms", at_most=25)
