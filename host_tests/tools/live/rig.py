"""A session on a clock of the test's own, and the peers that feed it."""

import socket
import time

from host_tests.support import sentence, vbw
from pivotline.settings.ship import Ship
from pivotline_dev.held_time import HeldSession

SHIP = Ship({"length_m": 100, "beam_m": 20})
# By similar triangles, 0.5 kn at the bow and -1.5 kn at the stern put the pivot 25 m forward.
TURNING = sentence(vbw(6, 0.5, -1.5))
PIVOT_M = 25
LOOPBACK = "127.0.0.1"


class Rig(HeldSession):
    def __init__(self, source, clock=None, ship=SHIP):
        super().__init__(ship, source, clock)
        self.rows = []
        self.session.on_second.append(lambda second: self.rows.append(second.row))
        self.session.on_sight.append(lambda sight: setattr(self, "sight", sight))

    def run(self, seconds):
        """Gives the last row."""
        self.pass_time(seconds)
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
