"""Every two seconds, the instruments are held against each other."""

from pivotline.compat import const
from pivotline.nmea.readings import UNKNOWN, LogSpeeds, Readings, Scalar
from pivotline.sensors import speeds
from pivotline.sensors.heading import turned
from pivotline.sensors.sources import MILLIKNOT, Gnss, Log
from pivotline.sensors.tracker import gap_ms
from pivotline.sensors.turning import Turning

_PATIENCE = const(3)  # checks that must fail before it is said, and pass before it is unsaid
_SUSPICION = const(20)  # checks that a water track must pass to be trusted again
_PROOF = const(8)  # and before its current may steer the filter of the bottom track
_SPIKY = const(40)  # about one sample in five is wild
_NOISY = const(0.07)  # 0.5 kn, squared

_STRONGEST_CURRENT = const(9.5)  # 6 kn, squared
_SUDDENEST_CURRENT = const(0.6)  # 1.5 kn away from its recent mean, squared
_CALM = const(1.7e-3)  # 0.08 kn, squared
_WORST_EDDY = const(0.024)  # 0.3 kn, squared
_EDDY_SAMPLES = const(5)
_HALF_A_KNOT = const(500)
_SWINGING = const(1.5e-3)  # radians from one check to the next: about 3 degrees a minute


class Checks:
    def __init__(self) -> None:
        self.doubt = ""
        self.water_suspect = 0  # counts down
        self.stream = (
            0.0  # the current along her by the log's two tracks, once they have proved sound
        )
        self.variance = 0.0  # of the log's lateral speed, for being at odds with GNSS
        self._failed = self._strikes = self._passed = 0
        self._eddies = self._apart = 0.0
        self._mean: tuple[float, float] | None = None

    def compare(
        self,
        readings: Readings,
        ground: speeds.Speeds,
        logs: tuple[Log, Log],
        gnss: Gnss,
        turning: Turning,
    ) -> None:
        log = logs[0] if ground.source else logs[1]
        off_gnss = self._hold_to_gnss(ground, gnss, turning.rot or 0.0)
        if logs[0].implausible or logs[1].implausible:
            doubt = "LOG IMPLAUSIBLE"
        elif log.usable and _erratic(log):
            doubt = "LOG ERRATIC"
        elif turning.source and turning.noise.spikes > _SPIKY:
            doubt = "TURN RATE ERRATIC"
        elif _differ(readings.heading, 3000, turning.mdeg_s):
            doubt = "HEADINGS DISAGREE"
        elif _differ(readings.rot, 10000, 0):
            doubt = "ROT SOURCES DISAGREE"
        elif _logs_differ(readings.log_ground) or _logs_differ(readings.log_water):
            doubt = "LOGS DISAGREE"
        elif off_gnss:
            doubt = off_gnss
        else:
            course = readings.course
            rival = course.rival
            differ = course.live and rival and rival.live and abs(course.speed - rival.speed) > 1000
            doubt = "RECEIVERS DISAGREE" if differ else ""
        self._failed = min(self._failed + 1, _PATIENCE) if doubt else max(self._failed - 1, 0)
        if self._failed in (0, _PATIENCE):
            self.doubt = doubt

    def _hold_to_gnss(self, ground: speeds.Speeds, gnss: Gnss, rot: float) -> str:
        """A wrong station, a hidden lag or a skewed transducer shows here, and nowhere else."""
        surge, sway = ground.surge, ground.sway
        before, self._apart, self.variance = self._apart, 0.0, 0.0
        if gnss.sway is None or gnss.ahead is None or sway is None or surge is None:
            return ""
        if ground.source is gnss:
            return ""
        way, ahead = abs(surge), gnss.ahead * MILLIKNOT
        self._apart = apart = abs(gnss.sway - rot * gnss.x_m - sway)
        # It may grow only so fast, or one wild fix would count. 0.06 kn and 0.15 degrees are usual.
        excess = min(apart, before + 0.04) - 0.03 - 0.0026 * way
        if excess > 0:
            self.variance = 0.45 * excess * excess
        # 0.5 kn, and what a heading two degrees out makes of her headway.
        limit = 0.25 + 0.035 * way
        if abs(ahead - surge) > 2 * limit:
            return "LOG REVERSED?" if abs(ahead + surge) < limit else "LOG AND GNSS DISAGREE"
        return "LOG AND GNSS DISAGREE" if apart > limit else ""

    def judge_water(
        self, ground: speeds.Speeds, water: speeds.Speeds, log: Log, turn: float
    ) -> None:
        """Real currents are neither very strong nor very sudden. She has turned by `turn`."""
        if self.water_suspect:
            self.water_suspect -= 1
        if ground.sway is None or water.sway is None:
            self._mean, self._passed = None, 0
            self.stream = self._eddies = log.noise.slow = 0.0
            return
        ahead = 0.0 if ground.surge is None or water.surge is None else ground.surge - water.surge
        starboard = ground.sway - water.sway
        mean_ahead, mean_starboard = self._mean or (ahead, starboard)
        off_ahead = ahead - mean_ahead - turn * mean_starboard
        off_starboard = starboard - mean_starboard + turn * mean_ahead
        self._mean = ahead - 0.88 * off_ahead, starboard - 0.88 * off_starboard
        across = off_starboard * off_starboard
        sudden = off_ahead * off_ahead + across > _SUDDENEST_CURRENT
        # Eddies and bubbles pull a water track about for many samples together.
        self._eddies += 0.03 * (min(across, _WORST_EDDY) - self._eddies)
        log.noise.slow = _EDDY_SAMPLES * max(self._eddies - _CALM, 0.0)
        # Some logs fill a track that they do not measure with zeros, and call it valid.
        moving = ground.source and ground.source.fastest > _HALF_A_KNOT
        dead = not log.fastest and moving and abs(turn) > _SWINGING
        self._strikes = min(self._strikes + 1, 2) if sudden or dead or log.noise.adrift else 0
        strong = ahead * ahead + starboard * starboard > _STRONGEST_CURRENT
        if self._strikes == 2 or strong or _erratic(log):
            self.water_suspect = _SUSPICION
        self._passed = 0 if self.water_suspect else min(self._passed + 1, _PROOF)
        self.stream = mean_ahead if self._passed == _PROOF else 0.0


def _erratic(log: Log) -> bool:
    return log.noise.spikes > _SPIKY or log.noise.variance > _NOISY


def _differ(reading: Scalar, limit: int, per_second: int) -> bool:
    rival = reading.rival
    if not (reading.live and rival and rival.live):
        return False
    since = per_second * gap_ms(reading.stamp_ms, rival.stamp_ms) // 1000
    return abs(turned(reading.value, rival.value + since)) > limit


def _logs_differ(log: LogSpeeds) -> bool:
    """A second log's lateral speed may be that of another station, so only headway is compared."""
    rival = log.rival
    if not (log.live and rival and rival.live) or UNKNOWN in (log.ahead, rival.ahead):
        return False
    return abs(log.ahead - rival.ahead) > 1000
