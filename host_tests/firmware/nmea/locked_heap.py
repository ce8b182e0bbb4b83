"""Run by MicroPython: feeds sound and damaged sentences to a unit whose heap is locked."""

import random

import micropython
from feeds import BODIES, damaged, sentence

from pivotline.settings.ship import Ship
from pivotline.unit import Unit


def main():
    random.seed(1)
    chunks = [sentence(body) for body in BODIES] * 2 + [damaged() for _ in range(4000)]
    # Twins: each fix comes twice, and differently.
    chunks += [
        sentence(f"GPRMC,{100000 + n // 2},A,5001.0,N,00500.0,W,8.0,{n},010130,,,A")
        for n in range(300)
    ]
    for strict in (True, False):
        settings = {"require_checksum": strict, "log_reversed": not strict}
        settings["sources_off"] = [] if strict else ["rot", "2:GP", "WIMWV"]
        unit = Unit(Ship(dict(settings, length_m=100, beam_m=20)))
        micropython.heap_lock()
        for n in range(len(chunks)):
            unit.now_ms = n * 37
            unit.feed(chunks[n], n >> 1 & 1 if n < 4000 else 0)
        micropython.heap_unlock()
        print(sum(port.good for port in unit.results.ports))
    # The lock must be real, or the above shows nothing.
    micropython.heap_lock()
    try:
        bytearray(10)
    except MemoryError:
        micropython.heap_unlock()
        print("locked")


main()
