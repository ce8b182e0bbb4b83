"""A session on a clock of the test's own, and the peers that feed it."""

import socket
import time

from host_tests.support import sentence, vbw
from pivotline.settings.ship import Ship
from pivotline_host.boards import load_board
from pivotline_host.live.session import Session

SHIP = Ship({"length_m": 100, "beam_m": 20})
# By similar triangles, 0.5 kn at the bow and -1.5 kn at the stern put the pivot 25 m forward.
TURNING = sentence(vbw(6, 0.5, -1.5))
PIVOT_M = 25
LOOPBACK = "127.0.0.1"


class Clock:
    now_s = 0.0

    def __call__(self):
        return self.now_s


class Rig:
    def __init__(self, source, clock=None, ship=SHIP):
        self.clock = clock or Clock()
        self.session = Session(ship, None, load_board("pico"), source, self.clock)
        self.rows = []
        self.session.on_second.append(lambda second: self.rows.append(second.row))
        self.session.on_sight.append(lambda sight: setattr(self, "sight", sight))

    def run(self, seconds):
        """Gives the last row."""
        for _ in range(round(8 * seconds)):
            self.clock.now_s += 1 / 8
            self.session.run_pass()
        return self.rows[-1] if self.rows else None


def until(condition):
    """Wait for another thread. The limit is only so that a failure ends."""
    limit_s = time.monotonic() + 60
    while not (found := condition()):
        assert time.monotonic() < limit_s
        time.sleep(0.002)
    return found


def free_port(kind=socket.SOCK_DGRAM):
    with socket.socket(type=kind) as probe:
        probe.bind((LOOPBACK, 0))
        return probe.getsockname()[1]
