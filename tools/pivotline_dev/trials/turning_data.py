"""Fits a ship's turning data on some of her trials, and scores `pivotline turn` on the others.

    python -m pivotline_dev.trials.turning_data [FOLDER]

prints the figures in `docs/developer/trials.md`. Every trial goes through noisy NMEA and
`fit-turn`. A checked turn is scored by asking for the angle at which her swing really stopped: the
time of counter-rudder, from its order, and the overshoot, which is her swing after that order. A
circle is scored by its advance and transfer.

The simulated ships are `shipmmg`'s, which shares no code with the planner. FOLDER holds measured
trials of the KVLCC2 tanker at full scale, as CSV files named like `zigzag-10-port.csv`.
"""

import sys
from collections.abc import Iterator
from dataclasses import dataclass
from math import copysign, pi, radians
from pathlib import Path

import numpy as np
from numpy.typing import NDArray
from scipy.integrate import cumulative_trapezoid

from pivotline.conversions import DEG_MIN, DEGREE, KNOT
from pivotline.settings.ship import Ship
from pivotline_dev.accuracy.runs import as_run
from pivotline_dev.trials.turns import fitted
from pivotline_host.planning.turning.possible_turns import Turning
from pivotline_host.planning.writing.table import columns
from pivotline_host.simulation import Instruments, Talkers, mmg
from pivotline_host.simulation.files import log_line

Series = NDArray[np.float64]

USUAL = Instruments(sentences=("HDT", "ROT", "RMC", "RSA", "VBW"))
COARSE = Instruments(
    sentences=("HDT", "RMC", "RSA", "VBW"), log_noise_kn=0.15, heading_noise_deg=0.2
)
_GEAR_DEG_S = 2.32
_RUN_UP_S = 15


@dataclass(frozen=True)
class Manoeuvre:
    """A sample a second, in SI units."""

    surge: Series
    sway: Series
    rot: Series
    heading: Series
    rudder: Series

    def log(self, ship: Ship, instruments: Instruments = USUAL) -> bytes:
        run = as_run(ship.length_m, zip(self.surge, self.sway, self.rot, self.heading, strict=True))
        talkers = Talkers(ship, run.weather, instruments)
        truths = (at._replace(rudder=self.rudder[n]) for n, at in enumerate(run.truth))
        return b"".join(log_line(record) for at in truths for record in talkers.hear(at))


@dataclass(frozen=True)
class Score:
    true_s: float
    counter_s: float
    error_s: float | None  # as stated; None if the turn was labelled a guess
    overshoot_miss_deg: float

    @property
    def miss_pct(self) -> float:
        return 100 * (self.counter_s / self.true_s - 1)


def score(ship: Ship, made: Manoeuvre) -> Score:
    """Of the first turn and its check."""
    side = 1 if made.rudder[np.argmax(abs(made.rudder) > radians(4))] > 0 else -1
    rudder, rot = side * made.rudder, side * made.rot
    crossed = np.flatnonzero(rudder < -radians(4))[0]
    angle = rudder[:crossed].max()
    over = np.flatnonzero(rudder > 0.95 * angle)
    start, ordered = np.flatnonzero(rudder[: over[0]] < 0.15 * angle)[-1], over[over < crossed][-1]
    stopped = crossed + np.flatnonzero(rot[crossed:] <= 0)[0]
    swing = made.heading[start : stopped + 1] - made.heading[start]
    rudder_deg = 5 * round(angle / DEGREE / 5)
    turn = Turning(ship, side).turn(abs(swing[-1]), made.surge[start], rudder_deg)
    true_s = stopped - rot[stopped] / (rot[stopped] - rot[stopped - 1]) - ordered
    overshoot = side * (made.heading[stopped] - made.heading[ordered])
    miss_deg = (turn.angle - turn.counter.heading - overshoot) / DEGREE
    return Score(true_s, turn.counter_s or 0, turn.counter_error_s, miss_deg)


def circle_misses_pct(ship: Ship, made: Manoeuvre) -> tuple[float, float]:
    side = 1 if made.rudder[-1] > 0 else -1
    start = np.flatnonzero(side * made.rudder > radians(2))[0] - 1
    swing = made.heading[start:] - made.heading[start]
    path = cumulative_trapezoid((made.surge + 1j * made.sway)[start:] * np.exp(1j * swing))
    end = path[np.argmax(side * swing[1:] > pi / 2)]
    advance_m, transfer_m = Turning(ship, side).table[round(abs(made.rudder[-1]) / DEGREE)]
    return 100 * (advance_m / end.real - 1), 100 * (transfer_m / abs(end.imag) - 1)


@dataclass(frozen=True)
class MmgShip:
    """KVLCC2's 7 m model in `shipmmg`, scaled; with other derivatives, she is another ship."""

    length_m: float
    speed_kn: float
    n_v: float = -0.137
    n_r: float = -0.049
    rudder_m2: float = 0.0539

    @property
    def ship(self) -> Ship:
        return Ship({"length_m": self.length_m, "beam_m": round(mmg.BEAM * self.length_m, 1)})

    def sail(self, rudder_deg: float, swing_deg: float, reversals: int) -> Manoeuvre:
        """The rudder is reversed at `swing_deg` to either side. It ends as the last swing stops."""
        side, order = copysign(1, rudder_deg), radians(rudder_deg)
        knots = [(0.0, 0.0), (float(_RUN_UP_S), 0.0)]
        for leg in range(reversals + 1):
            since, before = knots[-1]
            knots.append((since + abs(order - before) / radians(_GEAR_DEG_S), order))
            made = self._follow(knots, since + 14 * self.length_m / (self.speed_kn * KNOT))
            last = leg == reversals and reversals
            done = side * made.rot > 0 if last else side * made.heading > radians(swing_deg)
            end = round(since) + 1 + np.flatnonzero(done[round(since) + 1 :])[0]
            knots.append((max(float(end), knots[-1][0]), order))
            side, order = -side, -order
        return self._follow(knots, end + 5)

    def _follow(self, knots: list[tuple[float, float]], seconds: float) -> Manoeuvre:
        from shipmmg import mmg_3dof  # type: ignore[import-untyped]

        length, k = self.length_m, self.length_m / 7
        mass, unit = 1025 * 3.27 * k**3, 0.5 * 1025 * length**2 * 0.46 * k
        basic = mmg_3dof.Mmg3DofBasicParams(
            *(length, 1.27 * k, 0.46 * k, 0, 0.216 * k, mass, mass * (length / 4) ** 2),
            *(self.rudder_m2 * k**2, 0.216 / 0.345),
            *(0.022 * unit, 0.223 * unit, 0.011 * unit * length**2),
            *(2.747, 1.09, 0.387, -0.5 * length, 0.312, -0.464 * length, 0.395, 0.640, -0.710),
            *(0.5, 0.220, 0.40, -0.690),
        )
        derivatives = mmg_3dof.Mmg3DofManeuveringParams(
            *(0.2931, -0.2753, -0.1385, 0.022, -0.040, 0.002, 0.011, 0.771),
            *(-0.315, 0.083, -1.607, 0.379, -0.391, 0.008),
            *(self.n_v, self.n_r, -0.030, -0.294, 0.055, -0.013),
        )
        times, speed = np.arange(round(seconds), dtype=float), self.speed_kn * KNOT
        rudders = np.interp(times, *np.transpose(knots))
        revs = np.full(len(times), mmg.Hull(length).revolutions(speed))
        solution = mmg_3dof.simulate_mmg_3dof(
            basic, derivatives, times, rudders, revs, u0=speed, max_step=length / speed / 5
        )
        surge, sway, rot, _, _, heading = solution.sol(times)[:6]
        return Manoeuvre(surge, sway, rot, heading, rudders)


SHIPS = {
    "tanker, 200 m": MmgShip(200, 11),
    "steady, 120 m": MmgShip(120, 14, n_v=-0.08, n_r=-0.06),
    "large rudder, 50 m": MmgShip(50, 9, n_v=-0.11, rudder_m2=0.085),
    # The model's form was chosen on the three above and on the measured tanker, never on her.
    "small rudder, 280 m": MmgShip(280, 18, n_v=-0.1, n_r=-0.055, rudder_m2=0.04),
}


def read_measured(path: Path) -> Manoeuvre:
    table = np.genfromtxt(path, delimiter=",", names=True)
    heading = np.unwrap(table["heading_deg"] * DEGREE)
    rot, rudder = table["rot_deg_min"] * DEG_MIN, table["rudder_deg"] * DEGREE
    return Manoeuvre(table["surge_m_s"], table["sway_m_s"], rot, heading, rudder)


def _row(name: str, data: str, scores: list[Score]) -> list[str]:
    misses = [each.miss_pct for each in scores]
    stated = [(abs(s.counter_s - s.true_s), s.error_s) for s in scores if s.error_s is not None]
    return [
        name,
        data,
        str(len(scores)),
        f"{min(misses):+.0f} to {max(misses):+.0f}",
        f"{sum(miss <= error for miss, error in stated)} of {len(stated)}",
        f"{max(abs(each.overshoot_miss_deg) for each in scores):.1f}",
    ]


def _simulated_rows() -> Iterator[list[str]]:
    turns = [(10, 15), (-10, 60), (15, 30), (-15, 80), (20, 60), (-20, 12), (30, 45), (-35, 30)]
    for name, model in SHIPS.items():
        ship = model.ship
        circles = [model.sail(rudder_deg, 185, 0) for rudder_deg in (35, -35)]
        both = [*circles, model.sail(-10, 10, 3), model.sail(20, 20, 3)]
        others = [model.sail(*turn, 1) for turn in turns]
        for data, trials, instruments in (
            ("circles", circles, USUAL),
            ("circles, zigzags", both, USUAL),
            ("the same, coarse", both, COARSE),
            ("one zigzag", both[2:3], USUAL),
        ):
            known = fitted(ship, [made.log(ship, instruments) for made in trials])
            yield _row(name, data, [score(known, made) for made in others])


def _measured_rows(folder: Path) -> Iterator[list[str]]:
    ship = Ship({"length_m": 320, "beam_m": 58})
    made = {path.stem: read_measured(path) for path in sorted(folder.glob("*.csv"))}
    logs = {name: manoeuvre.log(ship) for name, manoeuvre in made.items()}
    circles = [name for name in made if name.startswith("circle")]
    zigzags = [name for name in made if name.startswith("zigzag")]
    for data, sets in (
        ("circles", [circles]),
        ("circles, zigzags", [[*circles, a, b] for a in zigzags[:2] for b in zigzags[2:]]),
        ("one zigzag", [[name] for name in zigzags]),
    ):
        scores = []
        for names in sets:
            known = fitted(ship, [logs[name] for name in names])
            scores += [score(known, made[name]) for name in zigzags if name not in names]
        yield _row("measured", data, scores)
    for used, other in (circles, circles[::-1]):
        known = fitted(ship, [logs[name] for name in (used, *zigzags)])
        advance_pct, transfer_pct = circle_misses_pct(known, made[other])
        print(f"{other}, from the rest: advance {advance_pct:+.1f}%, transfer {transfer_pct:+.1f}%")


def main() -> None:
    rows = [["Ship", "Fitted on", "Turns", "Counter %", "Within its error", "Overshoot, deg"]]
    for folder in sys.argv[1:]:
        rows += _measured_rows(Path(folder))
    print(*columns([*rows, *_simulated_rows()], 2), sep="\n")


if __name__ == "__main__":
    main()
