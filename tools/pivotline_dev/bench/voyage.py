"""What the benchmark feeds: a ship with every feature on, turning on a route of 500 waypoints."""

import os
from itertools import groupby, islice

from pivotline.nmea.output import sentence
from pivotline_dev.trials import long_route
from pivotline_host.logs import open_log

SHIP = long_route.SHIP.changed(
    {
        "name": "Benchmark",
        "baud_1": 38400,
        "baud_2": 38400,
        "draught_m": 6,
        "block_coefficient": 0.7,
        "windage_m2": 900,
        "rudder_coefficient": 0.3,
        "thruster_numbers": [1, 2],
        "thruster_x_m": [42, -40],
        "thruster_tonnes": [10, 8],
        "tug_x_m": [40, 0, -40],
        "turn_pivot_m": 30,
    }
)

_IN_THE_TURN_S = 38
_ALSO = ("GPGST,120000.00,1,1,1,0,0.8,0.8,1", "IIVDR,0,T,,M,0,N", "PPVLF,1,-40,5,90")


def bursts(seconds: int) -> list[bytes]:
    """One for each second, with the log's sentence last."""
    records = long_route.feed(_IN_THE_TURN_S + seconds - 1, ship=SHIP)
    each_second = [[data for _, data in group] for _, group in groupby(records, lambda r: r[0])]
    also = [sentence(body) for body in _ALSO]
    return [b"".join(also + burst) for burst in each_second[_IN_THE_TURN_S:]]


def mixed_feed(sentences: int) -> bytes:
    """The start of the recording that LOG names, or else of the simulated voyage."""
    if os.environ.get("LOG"):
        found = (data for _, data in open_log(os.environ["LOG"]))
    else:
        found = (data for _, data in long_route.feed(sentences, ship=SHIP))
    return b"".join(islice(found, sentences))
