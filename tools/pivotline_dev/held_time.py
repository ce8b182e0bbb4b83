"""A live session whose time passes only when told to, for its page's tests and picture."""

import threading
from collections.abc import Iterator
from contextlib import contextmanager

from pivotline.settings.ship import Ship
from pivotline_host.boards import load_board
from pivotline_host.live.server import serving
from pivotline_host.live.session import PASS_S, Session
from pivotline_host.live.sources import Source
from pivotline_host.live.web import LivePage

_PASSES_S = 8  # a power of two, so that the clock adds up exactly


class Clock:
    now_s = 0.0

    def __call__(self) -> float:
        return self.now_s


class HeldSession:
    def __init__(self, ship: Ship, source: Source, clock: Clock | None = None) -> None:
        self.clock = clock or Clock()
        self.session = Session(ship, None, load_board("pico"), source, self.clock)
        self._turn = threading.Lock()

    def pass_time(self, seconds: float) -> None:
        for _ in range(round(_PASSES_S * seconds)):
            with self._turn:
                self.clock.now_s += 1 / _PASSES_S
                self.session.run_pass()

    @contextmanager
    def served(self) -> Iterator[str]:
        """Gives the page's URL, on the loopback. Passes go on, so the page sees a unit running."""
        done = threading.Event()

        def idle() -> None:
            while not done.wait(PASS_S):
                with self._turn:
                    self.session.run_pass()

        with serving(LivePage(self.session), "127.0.0.1", 0) as url:
            threading.Thread(target=idle, daemon=True).start()
            try:
                yield url
            finally:
                done.set()
