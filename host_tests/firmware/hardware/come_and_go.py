"""Run linked by MicroPython: prints the heap in use as each transient part comes and goes."""

import gc
import json
import sys

from pivotline.console import wire
from pivotline.hardware.parts import Parts
from pivotline.storage.keeper import Keeper
from pivotline.unit import Unit

parts = Parts()
unit = Unit(None, (-1, 1) * 12, tuple(range(-480, 480, 40)))
keeper = Keeper(unit, sys.argv[1])
held = [None]
REPLAY = b'=["replay", {"length_m": 90, "beam_m": 15}, false]'


def open_page(name):
    unit.panel.open(name)
    unit.settle(0)


def use_console(name):
    from pivotline.console.console import Console

    held[0] = Console(unit, keeper, lambda: {"name": "test"}, 0)
    for request in (b'=["clear_route"]', REPLAY, b'=["status"]'):
        answer = b"".join(map(b"".join, held[0].receive(wire.seal(1, request), 0)))
        if b"[true" not in answer:  # a board's compiler leaves out an `assert`
            raise ValueError(answer)


def put_away():
    if held[0]:
        held[0].expire(60000)
    held[0] = None
    open_page("home")


def in_use():
    parts.forget()
    gc.collect()
    return gc.mem_alloc()


def measure(use, name):
    """Bytes more than before: while it is in use, and afterwards."""
    before = in_use()
    use(name)
    during = in_use()
    put_away()
    return during - before, in_use() - before


def main():
    uses = [(open_page, name) for name in unit.panel.pages[1:]] + [(use_console, "console")]
    for use, name in uses:
        measure(use, name)  # MicroPython never frees a name, so those are loaded first
    for use, name in uses:
        print(json.dumps((name, measure(use, name))))
    print(json.dumps([name for name in sys.modules if name.startswith("pivotline.parts.")]))


main()
