"""The rate of turn, from ROT and the log's two speeds together, or else from the heading."""

from math import sqrt

from pivotline.compat import const
from pivotline.conversions import DEG_MIN
from pivotline.nmea.readings import Scalar
from pivotline.sensors.heading import Heading
from pivotline.sensors.rate_checks import RateChecks
from pivotline.sensors.sources import Log
from pivotline.sensors.tracker import Noise, Tracker, gap_ms
from pivotline.settings.ship import Ship

_MILLIDEGREE_A_MINUTE = DEG_MIN / 1000

# How her yaw acceleration wanders: see "The filters" in docs/estimate.md.
_WANDER = const(2e-5)
_WANDER_SWINGING = const(0.005)
_FADING = const(0.4)

_COARSE_HEADING = const(2e-6)  # the variance of a rate from whole degrees, five seconds apart
_LONGEST_COAST_MS = const(5000)
_AT_ONCE_MS = const(50)  # too short a time for her motion to change


class History:
    """How far she has lately turned, for the moving average that a lagging log sees."""

    def __init__(self, lag_s: float) -> None:
        self.window_ms = int(lag_s * 2000)
        self._spans: list[list[int]] = []  # milliseconds and microradians, the oldest first
        self._ms = self._urad = 0  # their sums

    def forget(self) -> None:
        self._spans.clear()
        self._ms = self._urad = 0

    def add(self, urad: int, after_ms: int) -> None:
        spans = self._spans
        if not spans or spans[-1][0] > self.window_ms >> 4:
            spans.append([0, 0])
        spans[-1][0] += after_ms
        spans[-1][1] += urad
        self._ms += after_ms
        self._urad += urad
        while self._ms - spans[0][0] >= self.window_ms:
            old_ms, old = spans.pop(0)
            self._ms -= old_ms
            self._urad -= old

    def mean(self, otherwise: int) -> float:
        """In microradians a second. Before the history began, she is taken to have been steady."""
        if not self._ms:
            return otherwise
        first_ms, first = self._spans[0]
        return (self._urad - first / first_ms * (self._ms - self.window_ms)) * 1000 / self.window_ms


class Turning:
    def __init__(self, ship: Ship) -> None:
        self.rot: float | None = None  # now
        self.variance = 0.0
        self.urad_s = self.mdeg_s = 0  # the same, for integer work; the second is 0 when unknown
        self.sample = 0.0  # the latest that it was made from
        self.raw: float | None = None  # as the published method takes it
        self.source: str | None = None
        self.fallback = False
        self.late = False  # it is known only as late as the log's own speeds
        self.doubt = ""
        length_m = ship.length_m
        self.tracker = Tracker(0.2 / length_m, 0.14, 0.37, 0.4)
        self._wander = _WANDER / sqrt(length_m)
        self._fastest = min(int(6e7 / length_m), 1500000)  # her ends swinging at 17 kn
        # 1 degree a minute, and at best 0.15; some count in tenths of a degree a second.
        self._gyro_noise = Noise(8.5e-8, 2e-9, 2e-3)
        # Differences of one heading cancel each other's errors, so count for more than they seem.
        self._heading_noise = Noise(5e-7, 1e-7, whiteness=0.2)
        self.noise = self._gyro_noise  # of the latest sample's source
        self._count = -1
        self._refused = self._now_ms = 0
        self._told = 0.0  # by the latest ROT
        self._by_log = False
        self._checks = RateChecks()
        self._history = History(ship.log_lag_s)

    def update(
        self, gyro: Scalar, log: Log, heading: Heading, pace: float, stopped: bool, now_ms: int
    ) -> None:
        """`pace` is in ship lengths a second."""
        fresh = gyro.live and gyro.count != self._count
        if fresh:
            self._count = gyro.count
            self._told = gyro.value * _MILLIDEGREE_A_MINUTE
            fresh = abs(gyro.value) <= self._fastest
            self._refused = 0 if fresh else 2 if self._refused else 1
        self.raw = log.rot if log.rot is not None else self._told if gyro.live else heading.rot
        by_gyro = gyro.live and self._refused < 2
        self._by_log = by_log = log.usable and (
            self._by_log if log.refused else log.rot is not None
        )
        self.fallback = not (by_gyro or by_log)
        self.late = by_log and log.lag_s > 1
        if self.late and (by_gyro or heading.rot is not None):
            self.late = by_log = False

        checks = self._checks
        if not (by_gyro and by_log):
            checks.conflicts = 0
        elif log.fresh and log.rot is not None:
            gap = log.rot - self._told
            if log.stamp_ms != gyro.stamp_ms:
                gap -= self.tracker.trend * (gap_ms(log.stamp_ms, gyro.stamp_ms) * 0.001)
            checks.compare(gap, log.rot_noise.variance + self._gyro_noise.variance)
        if heading.rot is None or not (by_gyro or by_log):
            checks.forget_heading()
        elif heading.fresh:
            # A ROT that has been set aside must still be watched, to know when it is right again.
            aside = self.source == "HEADING" and by_gyro and not self._refused
            checks.follow(heading, gyro.value // 60 if aside else self.mdeg_s)
        self.doubt = "ROT IMPLAUSIBLE" if gyro.live and not by_gyro else checks.doubt()
        heading.frozen = checks.heading_frozen
        if by_log:
            by_gyro = by_gyro and checks.conflicts < 2
        elif heading.rot is not None and (stopped or checks.overruled):
            by_gyro = False  # a moored ship's ROT can wander while her heading does not

        if by_gyro and fresh:
            self._take(self._told, self._gyro_noise, gyro.stamp_ms, pace)
        if by_log:
            self.source = "LOG+ROT" if by_gyro else "LOG"
            if log.fresh and log.rot is not None:
                self._take(log.rot, log.rot_noise, log.stamp_ms, pace)
        elif by_gyro:
            self.source = "ROT"
        elif heading.rot is not None:
            self.source = "HEADING"
            if heading.fresh:
                self._heading_noise.slow = _COARSE_HEADING if heading.coarse else 0.0
                self._take(heading.rot, self._heading_noise, heading.rot_ms, pace)
        else:
            self.tracker.started = False
        self._present(now_ms)

    def as_logged(self, stamp_ms: int, lagging: bool) -> float:
        """The rate that belongs with a speed so stamped: for a lagging log, its moving average."""
        if lagging and not self.late:
            return self._history.mean(self.urad_s) * 1e-6
        tracker = self.tracker
        if stamp_ms == tracker.stamp_ms:
            return tracker.value
        return tracker.value + tracker.trend * (gap_ms(stamp_ms, tracker.stamp_ms) * 0.001)

    def _take(self, sample: float, noise: Noise, stamp_ms: int, pace: float) -> None:
        self.sample = sample
        self.noise = noise
        tracker = self.tracker
        after_ms = gap_ms(stamp_ms, tracker.stamp_ms)
        seconds = after_ms * 0.001 if after_ms else 0.0
        if not tracker.started:
            tracker.stamp_ms = stamp_ms
        elif after_ms > 0:
            tracker.stamp_ms = stamp_ms
            trend = tracker.trend
            tracker.spread(
                seconds, self._wander * pace * pace * pace + _WANDER_SWINGING * trend * trend
            )
            tracker.trend = trend = trend / (1 + _FADING * pace * seconds)
            tracker.value += trend * seconds
        elif after_ms:
            sample -= tracker.trend * seconds
        tracker.correct(sample, noise, seconds)

    def _present(self, now_ms: int) -> None:
        tracker = self.tracker
        if not tracker.started:
            self.rot = self.source = None
            self.mdeg_s = 0
            self._history.forget()
            return
        rot, variance = tracker.value, tracker.variance
        age_ms = gap_ms(now_ms, tracker.stamp_ms)
        if age_ms > _AT_ONCE_MS:
            rot += tracker.trend * (min(age_ms, _LONGEST_COAST_MS) * 0.001)
            variance = tracker.variance_after(age_ms * 0.001)
        checks = self._checks
        if checks.conflicts > 1:
            variance += checks.gap * checks.gap
        elif self.noise.adrift:
            variance += self.noise.adrift
        elif checks.variance and self.source != "HEADING":
            # A frozen heading casts no doubt on a rate that the log has measured.
            variance += 0.0 if checks.heading_frozen and self._by_log else checks.variance
        urad_s = int(rot * 1e6)
        if self._history.window_ms and self.rot is not None:
            after_ms = min(gap_ms(now_ms, self._now_ms), 2000)
            self._history.add((urad_s + self.urad_s) * after_ms // 2000, after_ms)
        self.rot = rot
        self.variance = variance
        self.urad_s = urad_s
        self.mdeg_s = urad_s * 573 // 10000
        self._now_ms = now_ms
