"""Measures how well `calibrate` recovers known installations, for `docs/developer/trials.md`.

It tries five simulated manoeuvres on five ships of 50 to 320 m, in a 1 kn current, with random lags
(0 to 15 s), signs and stations.
"""

import random
from dataclasses import replace
from itertools import product

import numpy as np

from pivotline_host.calibration.fit import calibrate
from pivotline_host.calibration.series import Unusable, read_series
from pivotline_host.simulation import Instruments, Run, Weather, simulate

_BASIC = Instruments(sentences=("HDT", "RMC", "VBW"), stern_fields=False)
_LOGS = {
    "Bow and stern speeds": replace(_BASIC, stern_fields=True),
    "One lateral speed": _BASIC,
    "One, on water track": replace(_BASIC, bottom_track=False),
    "One, every 3 s, 3% wild": replace(_BASIC, log_interval_s=3, wild_share=0.03),
}
_MANOEUVRES = ("turn", "zigzag", "canal", "berthing", "sternway")


def _trial(run: Run, log: Instruments, chance: random.Random) -> tuple[float, ...] | None:
    """The lag's error and stated range, the station's, and whether the sign was right."""
    length_m = run.ship.length_m
    ship = run.ship.changed(
        {
            "log_lag_s": chance.uniform(0, 15),
            "log_reversed": chance.random() < 0.5,
            "log_x_m": chance.uniform(0.1, 0.5) * length_m,
            "antenna_x_m": chance.uniform(-0.4, 0.4) * length_m,
        }
    )
    records = run.records(replace(log, seed=chance.getrandbits(32)), ship)
    try:
        found = calibrate(read_series(records, ship))
    except Unusable:
        return None
    assert found.station_m
    return (
        abs(found.lag_s.value - ship.log_lag_s),
        found.lag_s.error,
        abs(found.station_m.value - ship.log_x_m + ship.antenna_x_m),
        found.station_m.error,
        found.reversed == ship.log_reversed,
    )


def main() -> None:
    chance = random.Random(2)
    runs = [
        simulate(name, length_m, weather=Weather(current_kn=1, current_set_deg=70))
        for name, length_m in product(_MANOEUVRES, (50, 100, 150, 220, 320))
    ]
    print("| Log | Answered | Sign right | Lag: RMS, in range | Station: RMS, in range |")
    print("|---|---|---|---|---|")
    for name, log in _LOGS.items():
        trials = np.array([trial for run in runs if (trial := _trial(run, log, chance))])
        lag, lag_range, station, station_range, sign = trials.T
        print(
            f"| {name} | {len(trials)} of {len(runs)} | {sign.sum():.0f}"
            f" | {np.sqrt(np.mean(lag**2)):.2f} s, {(lag <= lag_range).sum()}"
            f" | {np.sqrt(np.mean(station**2)):.2f} m, {(station <= station_range).sum()} |"
        )


if __name__ == "__main__":
    main()
