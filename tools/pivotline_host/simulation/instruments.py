"""The simulated ship's instruments: the truth in, timed and imperfect sentences out."""

import random
from collections import deque
from collections.abc import Iterator
from dataclasses import dataclass
from datetime import UTC, datetime, timedelta
from math import atan2, copysign, degrees, hypot, sqrt

from geographiclib.geodesic import Geodesic

from pivotline.conversions import DEG_MIN, KNOT
from pivotline.nmea.output import sentence
from pivotline.settings.ship import Ship
from pivotline_host.simulation.model import Truth, Weather

START = datetime(2025, 6, 1, 12, tzinfo=UTC)
# In the order they are sent: the log comes last, since the unit updates on hearing it.
SENTENCES = ("HDT", "ROT", "RMC", "VDR", "MWV", "RSA", "TRD", "VBW")

Record = tuple[int, bytes]


@dataclass(frozen=True)
class Dropout:
    start_s: float
    seconds: float
    sentences: tuple[str, ...] = SENTENCES


@dataclass(frozen=True)
class Instruments:
    """Noise is one standard deviation. Stations, lag and sign come from the ship's settings."""

    log_noise_kn: float = 0.05
    log_step_kn: float = 0.1
    log_interval_s: float = 1.0
    stern_fields: bool = True
    water_track: bool = True
    bottom_track: bool = True
    wild_share: float = 0.0  # of the log's sentences, which are then knots out
    rot_noise_deg_min: float = 1.0
    heading_noise_deg: float = 0.03
    gyro_interval_s: float = 1.0
    gnss_noise_kn: float = 0.03
    fix_noise_m: float = 0.3
    wind_noise_kn: float = 0.5
    sentences: tuple[str, ...] = tuple(name for name in SENTENCES if name != "VDR")
    dropouts: tuple[Dropout, ...] = ()
    seed: int = 1


USUAL = Instruments()
PERFECT = Instruments(
    log_noise_kn=0,
    log_step_kn=0.001,
    rot_noise_deg_min=0,
    heading_noise_deg=0,
    gnss_noise_kn=0,
    fix_noise_m=0,
    wind_noise_kn=0,
)


class Talkers:
    """Give `hear` the truth at any rising times; it gives the sentences that fell due."""

    def __init__(self, ship: Ship, weather: Weather, instruments: Instruments = USUAL) -> None:
        self._ship, self._weather, self._fit = ship, weather, instruments
        self._random = random.Random(instruments.seed)
        self._history: deque[Truth] = deque()
        self._due_ms = {name: 0 for name in SENTENCES if name in instruments.sentences}
        gyro = instruments.gyro_interval_s
        self._intervals_s = {"VBW": instruments.log_interval_s, "HDT": gyro, "ROT": gyro}

    def hear(self, truth: Truth) -> Iterator[Record]:
        history, due_ms = self._history, self._due_ms
        before = history[-1] if history else truth
        history.append(truth)
        while len(history) > 2 and history[1].t <= before.t - 2 * self._ship.log_lag_s:
            history.popleft()
        while due_ms and (t_ms := min(due_ms.values())) <= round(truth.t * 1000):
            now = _between(before, truth, t_ms / 1000)
            for name in [name for name in due_ms if due_ms[name] == t_ms]:
                due_ms[name] += round(1000 * self._intervals_s.get(name, 1))
                # Made even when dropped, so that a dropout leaves the rest of the noise alone.
                bodies = getattr(self, f"_{name.lower()}")(now)
                if not any(
                    name in gap.sentences and 0 <= now.t - gap.start_s < gap.seconds
                    for gap in self._fit.dropouts
                ):
                    yield from ((t_ms, sentence(body)) for body in bodies)

    def _noise(self, deviation: float) -> float:
        return self._random.gauss(0, deviation)

    def _averaged(self, now: Truth) -> list[float]:
        """Speeds and rate of turn as a moving average whose mean delay is the log's lag."""
        window = 2 * self._ship.log_lag_s
        if not window:
            return [now.water_surge, now.water_sway, now.surge, now.sway, now.rot]
        start = now.t - window
        points = [truth for truth in self._history if truth.t < now.t] + [now]
        while len(points) > 1 and points[1].t <= start:
            del points[0]
        if points[0].t < start:
            points[0] = _between(points[0], points[1], start)
        else:
            points.insert(0, points[0]._replace(t=start))  # she was steady before the run began
        times = [start, *(point.t for point in points), now.t]
        weights = [(b - a) / (2 * window) for a, b in zip(times, times[2:], strict=False)]
        return [
            sum(w * getattr(point, field) for w, point in zip(weights, points, strict=True))
            for field in ("water_surge", "water_sway", "surge", "sway", "rot")
        ]

    def _vbw(self, now: Truth) -> list[str]:
        ship, fit = self._ship, self._fit
        water_surge, water_sway, surge, sway, rot = self._averaged(now)
        wild = self._random.random() < fit.wild_share

        def speed(value: float) -> str:
            knots = value / KNOT + self._noise(3 if wild else fit.log_noise_kn)
            steps = round((-knots if ship.log_reversed else knots) / fit.log_step_kn)
            return f"{steps * fit.log_step_kn:.{2 if fit.log_step_kn >= 0.01 else 3}f}"

        first_x = ship.log_x_m if fit.stern_fields else ship.transducer_x_m
        forward, aft = [], []
        for on, u, v in (
            (fit.water_track, water_surge, water_sway),
            (fit.bottom_track, surge, sway),
        ):
            forward.append(f"{speed(u)},{speed(v + rot * first_x)},A" if on else ",,V")
            stern = on and fit.stern_fields
            aft.append(f"{speed(v + rot * ship.log_stern_x_m)},A" if stern else ",V")
        return [",".join(["VDVBW", *forward, *aft])]

    def _hdt(self, now: Truth) -> list[str]:
        heading = degrees(now.heading) + self._noise(self._fit.heading_noise_deg)
        return [f"HEHDT,{_bearing(heading)},T"]

    def _rot(self, now: Truth) -> list[str]:
        return [f"TIROT,{now.rot / DEG_MIN + self._noise(self._fit.rot_noise_deg_min):.2f},A"]

    def _rmc(self, now: Truth) -> list[str]:
        fit, x_m, y_m = self._fit, self._ship.antenna_x_m, self._ship.antenna_y_m
        ahead = (now.surge - now.rot * y_m) / KNOT + self._noise(fit.gnss_noise_kn)
        across = (now.sway + now.rot * x_m) / KNOT + self._noise(fit.gnss_noise_kn)
        x_m, y_m = x_m + self._noise(fit.fix_noise_m), y_m + self._noise(fit.fix_noise_m)
        bearing = degrees(now.heading + atan2(y_m, x_m))
        fix = Geodesic.WGS84.Direct(now.lat_deg, now.lon_deg, bearing, hypot(x_m, y_m))
        place = f"{_minutes(fix['lat2'], 2, 'NS')},{_minutes(fix['lon2'], 3, 'EW')}"
        course = _bearing(degrees(now.heading + atan2(across, ahead)))
        utc = START + timedelta(seconds=now.t)
        return [
            f"GPRMC,{utc:%H%M%S}.00,A,{place},{hypot(ahead, across):.2f},{course},{utc:%d%m%y},,,D"
        ]

    def _vdr(self, _: Truth) -> list[str]:
        weather = self._weather
        return [f"IIVDR,{_bearing(weather.current_set_deg)},T,,M,{weather.current_kn:.2f},N"]

    def _mwv(self, now: Truth) -> list[str]:
        ahead = now.wind_ahead / KNOT + self._noise(self._fit.wind_noise_kn)
        across = now.wind_starboard / KNOT + self._noise(self._fit.wind_noise_kn)
        angle = _bearing(degrees(atan2(across, ahead)))
        return [f"WIMWV,{angle},R,{hypot(ahead, across):.1f},N,A"]

    def _rsa(self, now: Truth) -> list[str]:
        return [f"AGRSA,{degrees(now.rudder):.1f},A,,V"]

    def _trd(self, now: Truth) -> list[str]:
        """Fixed-pitch tunnel thrusters, whose thrust goes as the square of the revolutions."""
        bodies = []
        for number, x_m in zip(self._ship.thruster_numbers, self._ship.thruster_x_m, strict=True):
            share = now.bow_thrust if x_m > 0 else now.stern_thrust
            bodies.append(f"ERTRD,{number},{copysign(100 * sqrt(abs(share)), share):.1f},P,,V,")
        return bodies


def _between(a: Truth, b: Truth, t: float) -> Truth:
    if t >= b.t:
        return b
    share = (t - a.t) / (b.t - a.t)
    return Truth(*(x + share * (y - x) for x, y in zip(a, b, strict=True)))


def _bearing(angle_deg: float) -> str:
    return f"{round(angle_deg, 2) % 360:06.2f}"


def _minutes(angle_deg: float, digits: int, letters: str) -> str:
    whole, millionths = divmod(round(abs(angle_deg) * 60e6), 60_000_000)
    return f"{whole:0{digits}d}{millionths / 1e6:09.6f},{letters[angle_deg < 0]}"
