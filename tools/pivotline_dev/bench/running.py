"""The whole unit on the emulated Pico, installed as `pivotline flash` leaves it."""

import json
from collections.abc import Iterator
from itertools import cycle
from statistics import mean
from typing import Any

from pivotline.console import wire
from pivotline.unit import all_pages
from pivotline_dev.bench import voyage
from pivotline_dev.bench.figure import Figure
from pivotline_dev.emulator.wired import WiredPico, installed
from pivotline_dev.trials import long_route

_STEADY_S = 6
_SATURATED_S = 2
_BYTES_A_SECOND = 3840
# A frame that latches sooner than this after a sentence was begun before the sentence came.
_STRIP_PASS_MS = 7
_REVIEW_MS = 2500  # the unit notes its worst pass and free heap every two seconds
_SAMPLE_MS = 0.47  # in step with nothing that the firmware does


class _Bench(WiredPico):
    def __init__(self) -> None:
        super().__init__(installed(voyage.SHIP, long_route.route(voyage.SHIP)))
        self._bursts = iter(voyage.bursts(60))

    def sail(self) -> float:
        """A burst. Gives the time from its last byte to the strip."""
        line = self.nmea[0]
        line.send(next(self._bursts))
        self.run_until(lambda: not line.unsent, 1000)
        self.run_until(lambda: self.frames[-1][0] > line.last_byte_ms + _STRIP_PASS_MS, 1000)
        return self.frames[-1][0] - line.last_byte_ms

    def sail_for(self, seconds: int) -> list[float]:
        delays_ms = []
        for second in range(seconds):
            until_ms = self.now_ms + 990 + 7 * (second % 5)  # a log's clock is not the unit's
            delays_ms.append(self.sail())
            self.run_for(until_ms - self.now_ms)
        return delays_ms

    def turn_every_page(self) -> None:
        for press in range(len(all_pages()) + 2):  # some presses may go to acknowledge an alert
            if press % 4 == 0:
                self.sail()
            for down in (True, False):
                self.hold_low("button_page", down)
                self.run_for(60 if down else 140)

    def busy_share(self, duration_ms: float) -> float:
        samples = []
        for _ in range(int(duration_ms / _SAMPLE_MS)):
            self.run_for(_SAMPLE_MS)
            samples.append(not self.mcu.core.waiting)
        return mean(samples)

    def ask(self, *request: object) -> Any:
        said = self.usb.received
        said.clear()
        self.usb.write(wire.seal(1, wire.LAST + json.dumps(request).encode()))

        def answer() -> tuple[int, bytes] | None:
            return wire.unseal(bytes(said).strip())

        self.run_until(answer, 1000)
        return json.loads((answer() or (0, b""))[1])[1]

    def sentences_taken(self) -> int:
        counts = [self.ask("counts", port) for port in (0, 1)]
        return sum(each["good"] + each["ignored"] + each["void"] for each in counts)


def whole_unit() -> Iterator[Figure]:
    pico = _Bench()
    pico.run_until(lambda: pico.frames and any(pico.frames[-1][1]), 9000)
    pico.run_until(lambda: any(pico.oled.picture[-128:]) or any(pico.oled.picture[768:]), 1000)
    yield Figure("Power on to a live picture", pico.now_ms / 1000, "s", at_most=2)

    delays_ms = pico.sail_for(_STEADY_S)
    yield Figure("Last byte of a speed sentence to the strip, mean", mean(delays_ms), "ms")
    yield Figure("  longest", max(delays_ms), "ms", at_most=30)
    on_the_bridge = pico.ask("status")
    if not on_the_bridge["route"] or on_the_bridge["fault"]:
        raise RuntimeError(f"not every feature is on: {on_the_bridge}")
    yield Figure("Longest pass", on_the_bridge["worst_pass_ms"], "ms", at_most=25)

    before = pico.sentences_taken()
    flood, sent = bytearray(), 0
    for line in cycle(voyage.mixed_feed(200).splitlines(keepends=True)):
        if len(flood) > _SATURATED_S * _BYTES_A_SECOND:
            break
        flood += line
        sent += len(pico.nmea)
    for port in pico.nmea:
        port.send(bytes(flood))
    share = pico.busy_share(1000 * _SATURATED_S)
    pico.run_for(200)
    lost = sent - (pico.sentences_taken() - before)
    yield Figure(f"Two saturated lines, of {sent} sentences lost", lost, "", at_most=0)
    yield Figure("  processor busy", 100 * share, "%", at_most=50)
    pico.sail_for(2)
    yield Figure("  longest pass", pico.ask("status")["worst_pass_ms"], "ms", at_most=25)

    pico.turn_every_page()
    pico.sail_for(1 + _REVIEW_MS // 1000)
    on_the_bench = pico.ask("status")
    yield Figure("Longest pass, turning pages", on_the_bench["worst_pass_ms"], "ms", at_most=25)

    heap = int(pico.execute("import gc; print(gc.mem_free() + gc.mem_alloc())"))
    yield Figure("Heap in use", (heap - on_the_bridge["free_heap"]) / 1024, "KB", at_most=110)
    used_kb = (heap - on_the_bench["free_heap"]) / 1024
    yield Figure("  after every page and the USB console", used_kb, "KB", at_most=110)
