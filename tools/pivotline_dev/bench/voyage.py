"""What the benchmark feeds: a ship with every feature on, turning on a route of 500 waypoints."""

import os
from collections.abc import Iterator, Sequence
from functools import cache
from itertools import groupby, islice
from random import Random

from pivotline.nmea.output import sentence
from pivotline.options import NAMES
from pivotline_dev.emulator.wired import installed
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
        "tug_x_m": [45, 35, 20, 5, -5, -20, -35, -45],
        "log_lag_s": 2,
        "turn_pivot_m": 30,
    }
)

_IN_THE_TURN_S = 38
_LONGEST_S = 90
_SIX_BITS = [chr(code) for code in (*range(48, 88), *range(96, 120))]
_ALSO = ("GPGST,120000.00,1,1,1,0,0.8,0.8,1", "IIVDR,0,T,,M,0,N", "PPVLF,1,-40,5,90")


def unit_files(options: Sequence[str] = NAMES) -> dict[str, bytes]:
    return installed(SHIP, _route(), options)


@cache
def _route() -> bytes:
    return long_route.route(SHIP)


def bursts(seconds: int) -> list[bytes]:
    """One for each second, with the log's sentence last."""
    records = long_route.feed(_IN_THE_TURN_S + seconds - 1, ship=SHIP)
    each_second = [[data for _, data in group] for _, group in groupby(records, lambda r: r[0])]
    also = [sentence(body) for body in _ALSO]
    return [b"".join(also + burst) for burst in each_second[_IN_THE_TURN_S:]]


def talk(fast_log: bool = True) -> Iterator[bytes]:
    """Four items a second: a burst, and then a fast log's sentence three times more."""
    for burst in bursts(_LONGEST_S):
        yield burst
        yield from [burst.splitlines(keepends=True)[-1] if fast_log else b""] * 3


def without_the_log(data: bytes) -> bytes:
    return b"".join(line for line in data.splitlines(keepends=True) if b"VBW" not in line)


def ais_feed(sentences: int) -> bytes:
    """Position reports, AIS's shortest common sentence and so the dearest a byte. Random ones."""
    random = Random(0)
    payloads = ("1" + "".join(random.choices(_SIX_BITS, k=27)) for _ in range(sentences))
    return b"".join(b"!" + sentence(f"AIVDM,1,1,,A,{each},0")[1:] for each in payloads)


def mixed_feed(sentences: int) -> bytes:
    """The start of the recording that LOG names, or else of the simulated voyage."""
    if os.environ.get("LOG"):
        found = (data for _, data in open_log(os.environ["LOG"]))
    else:
        found = (data for _, data in long_route.feed(sentences, ship=SHIP))
    return b"".join(islice(found, sentences))
