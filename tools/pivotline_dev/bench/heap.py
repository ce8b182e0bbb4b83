"""The heap in use after a manoeuvre, every page, the console and a replay over USB."""

import json
from collections.abc import Iterator, Sequence
from concurrent.futures import ProcessPoolExecutor

from pivotline.options import NAMES, option_class
from pivotline.storage import segment
from pivotline_dev.bench import voyage, workout
from pivotline_dev.bench.figure import Figure
from pivotline_dev.bench.rig import Rig
from pivotline_dev.emulator.small_heap import cutting, heap_bytes
from pivotline_dev.emulator.wired import stock_image
from pivotline_host.install.bundle import MAIN
from pivotline_host.install.fitting import CORE_KB, ROOM_KB

_EVERY_OPTION_KB = 200
# What the recording in RAM has yet to grow to: a segment, in pieces that each cost a tenth more.
_RECORDING_BYTES = segment.SIZE * 1.1


def heap() -> Iterator[Figure]:
    cut_kb = CORE_KB + ROOM_KB
    fittings = [(), *((name,) for name in NAMES), NAMES]
    with ProcessPoolExecutor() as pool:
        cut = pool.submit(_used_kb, (), cut_kb)
        core_kb, *each_kb, every_kb = pool.map(_used_kb, fittings)
    what = f"Heap for an ESP32: the core, run in a heap cut to {cut_kb} KB"
    yield Figure(what, cut.result(), "KB", at_most=CORE_KB)
    # Against the core in the whole heap, where the collector keeps its chain as it does for them.
    for name, used_kb in zip(NAMES, each_kb, strict=True):
        added_kb = used_kb - core_kb
        yield Figure(f"  the {name} option adds", added_kb, "KB", option_class(name).HEAP_KB)
    yield Figure("Heap with every option", every_kb, "KB", at_most=_EVERY_OPTION_KB)


def _used_kb(options: Sequence[str], cut_kb: int | None = None) -> float:
    files = voyage.unit_files(options)
    size = 1024 * cut_kb if cut_kb else heap_bytes(stock_image())
    if cut_kb:
        files[MAIN] = cutting(stock_image(), size).encode() + files[MAIN]
    rig = Rig(files)
    rig.await_picture()
    workout.sail(rig, fast_log=False)
    workout.use_every_page(rig, every_view=cut_kb is not None)
    workout.query(rig)
    last_row = json.loads(workout.replay(rig)[-1])
    free = workout.free_heap(rig)
    faults = rig.ask("faults") or rig.ask("status")["fault"]
    if rig.resets or faults or None in (last_row["pivot_m"], last_row["band_m"]):
        raise RuntimeError(f"the unit did not run well with {options}: {faults or last_row}")
    return (size - free + _RECORDING_BYTES) / 1024
