"""One unit, its source and its buttons, moved on together by the clock."""

import time
from collections.abc import Callable
from dataclasses import dataclass
from io import BytesIO
from math import ceil, inf

from pivotline.replay import Player
from pivotline.settings.ship import Ship
from pivotline.unit import Unit
from pivotline_host.boards import Board
from pivotline_host.live.contacts import Contacts
from pivotline_host.live.sources import Source
from pivotline_host.runtimes.base import Second

PASS_S = 0.025

# The unit is ticked this often: just over the time that it gives a contact to stop bouncing.
_STEP_MS = 25
# The most that a pass plays of a log or the simulator, so that a slow computer only slows them.
# A wire cannot be slowed, so after a longer stall the unit is given its rows but not its ticks.
_LONGEST_PASS_MS = 5000


def elapsed_s() -> float:
    """A clock that runs on while the computer sleeps, where there is one: a ship does too."""
    if hasattr(time, "CLOCK_BOOTTIME"):
        return time.clock_gettime(time.CLOCK_BOOTTIME)
    return time.monotonic()


@dataclass(frozen=True)
class Sight:
    """What there is to see and hear of the unit after one pass. Any thread may keep it."""

    leds: bytes
    pixels: bytes
    buzzer: bool
    page: str
    ship: Ship
    t: int
    trouble: str


class Session:
    def __init__(
        self,
        ship: Ship,
        route: bytes | None,
        board: Board,
        source: Source,
        clock: Callable[[], float] = elapsed_s,
    ) -> None:
        self.ship, self.route, self.board, self.source = ship, route, board, source
        self.unit = Unit(ship, board.led_sides, board.led_stations)
        self.unit.load_route(BytesIO(route) if route else None)
        self.contacts = Contacts(clock)
        self.on_second: list[Callable[[Second], object]] = []
        self.on_sight: list[Callable[[Sight], object]] = []
        self._clock = clock
        self._clock_s = clock()
        self._player = Player(self.unit, self._give_row)
        self._now_ms = 0.0
        self._stepped_ms = 0
        self._last_s, self._outlast = inf, True
        self._level = 0
        self._buzzed = False

    def run(self, seconds: float = inf, *, outlast: bool = False) -> None:
        """To the row for `seconds`, or for the source's end unless it is to `outlast` that."""
        self._clock_s, self._last_s, self._outlast = self._clock(), seconds, outlast
        while self._now_ms < self._end_ms():
            self.run_pass()
            time.sleep(PASS_S)

    def run_pass(self) -> None:
        """Catch up with the clock."""
        before_s, self._clock_s = self._clock_s, self._clock()
        passed_ms = 1000 * (self._clock_s - before_s)
        if (speed := self.source.speed) is not None:
            # The unit times a press by its own clock, and would take every one for a long one.
            speed = 1 if self.contacts.in_use() else speed
            passed_ms = min(speed * passed_ms, _LONGEST_PASS_MS)
        self._now_ms = min(self._now_ms + passed_ms, self._end_ms())
        self._buzzed = False
        for t_ms, data, port in self.source.heard(int(self._now_ms)):
            self._step_to(t_ms)
            self._player.advance(t_ms)
            self.unit.feed(data, port)
        self._step_to(int(min(self._now_ms, self._end_ms())))  # the source may just have ended
        sight = self._sight()
        for show in self.on_sight:
            show(sight)

    def _end_ms(self) -> float:
        """A second's row comes as soon as that second is past."""
        last_s = self._last_s
        if self.source.last_ms < inf and not self._outlast:
            last_s = min(last_s, ceil(self.source.last_ms / 1000))
        return 1000 * last_s + _STEP_MS

    def _step_to(self, t_ms: int) -> None:
        unit = self.unit
        assert unit.panel
        if t_ms - self._stepped_ms > 2 * _LONGEST_PASS_MS:
            self._stepped_ms = t_ms // 1000 * 1000 - 2000  # far enough back to make a fresh row
        while self._stepped_ms + _STEP_MS <= t_ms:
            self._stepped_ms += _STEP_MS
            self._player.advance(self._stepped_ms)
            unit.press(self._level, unit.now_ms)
            if (level := self.contacts.next_level()) is not None:
                self._level = level
                unit.press(level, unit.now_ms)
            self._buzzed |= unit.panel.buzzer  # at speed, a whole beep fits into a pass

    def _give_row(self, text: str) -> None:
        second = Second(text)
        for take in self.on_second:
            take(second)

    def _sight(self) -> Sight:
        panel, results = self.unit.panel, self.unit.results
        assert panel
        return Sight(
            bytes(panel.leds),
            bytes(panel.pixels),
            self._buzzed or panel.buzzer,
            panel.page_name,
            results.ship or self.ship,
            self._stepped_ms // 1000,
            self.source.trouble(results.ports),
        )
