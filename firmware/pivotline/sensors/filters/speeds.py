"""Surge and sway amidships in one frame: over the ground, or through the water."""

from math import sqrt

from pivotline.clock import gap_ms
from pivotline.compat import const
from pivotline.sensors.filters.seaway import Seaway
from pivotline.sensors.filters.tracker import Tracker
from pivotline.sensors.filters.turning import Turning
from pivotline.sensors.guard import Guard
from pivotline.sensors.witnesses.source import MILLIKNOT, Source
from pivotline.settings.ship import Ship

# A hull's usual answer to a change in her rate of turn: see this package's docstring.
_QUIET = const(0.135)
_HALF_WAY = const(1.4)  # m/s at which the quiet station is half way there from midships
_SKID = const(0.76)
_DAMPING = const(1.35)
_CROSS_FLOW = const(3.2)
_WANDER = const(6e-7)
_WANDER_SWINGING = const(1.3e-4)

_LEAP = const(0.25)  # m/s^2 between her ends: more is a new reading, not a new motion
_AT_ONCE_MS = const(50)  # too short a time for her motion to change
_LONGEST_COAST_MS = const(3000)


class Speeds:
    def __init__(self, ship: Ship) -> None:
        self.source: Source | None = None
        self.surge: float | None = None
        self.sway: float | None = None
        self.variance = 0.0  # of the lateral speed at `quiet_m`
        self.quiet_m = 0.0  # the station whose lateral speed a push aft does not change at once
        self._length_m = length_m = ship.length_m
        self._quietest_m = _QUIET * length_m
        self._wander = _WANDER / sqrt(length_m)
        self.seaway = Seaway(length_m)
        self.tracker = Tracker(0.1, 0.11, 0.33, 0.22)
        self._ahead = Guard(400)
        self._stamp_ms = 0
        self._rot = 0.0  # at the instant that the tracker describes
        self._skid = self._damping = 0.0

    def update(
        self, source: Source | None, turning: Turning, pace: float, stream: float, now_ms: int
    ) -> None:
        """`stream` is the current along her, which her turning brings on to the beam."""
        tracker = self.tracker
        before, self.source = self.source, source
        changed = source is not before
        if source is None or source.ahead is None:
            self.surge = self._ahead.value = None
        elif source.stamp_ms != self._stamp_ms or self.surge is None:
            after_ms = abs(gap_ms(source.stamp_ms, self._stamp_ms))
            self._stamp_ms = source.stamp_ms
            self.surge = self._ahead.take(source.ahead, after_ms) * MILLIKNOT
        rot = turning.rot
        if source is None or source.sway is None or rot is None:
            self.sway = None
            tracker.started = False
            return
        if changed:
            self.seaway.forget()
            if before and before.standing:  # what the filter holds came from a faulty source
                tracker.started = False
        if source.fresh or changed or not tracker.started:
            if changed and before:
                # Sources differ by some 0.1 kn, and in the instant that they describe.
                logged = turning.as_logged(source.stamp_ms, source.lag_s > 0)
                shift = (tracker.trend - stream * rot) * (before.lag_s - source.lag_s)
                shift -= self.quiet_m * (logged - self._rot)
                tracker.value += shift
                tracker.variance += 0.0025 + shift * shift
                self._rot = logged
            self._take(source, source.sway, turning, pace, stream)

        sway, variance = tracker.value, tracker.variance
        age_ms = gap_ms(now_ms, tracker.stamp_ms)
        if source.lag_s:
            change = rot - self._rot
            seconds = age_ms * 0.001 + source.lag_s
            guess = self._carry(change, seconds, False)
            if turning.late:
                # Both are of one instant, but an old one, and the helm may have gone over since.
                change = (2 * abs(turning.tracker.trend) + pace * abs(rot)) * seconds
            else:
                sway += guess - stream * (rot - change * 0.5) * seconds
            change *= self._length_m
            variance = tracker.variance_after(seconds * 0.5)
            variance += 0.02 * change * change + 0.1 * guess * guess
        elif age_ms > _AT_ONCE_MS:
            change = rot - self._rot
            seconds = min(age_ms, _LONGEST_COAST_MS) * 0.001
            sway += (tracker.trend - stream * rot) * seconds - self.quiet_m * change
            change *= self._length_m
            variance = tracker.variance_after(age_ms * 0.001) + 0.02 * change * change
        self.sway = sway
        bias = source.noise.adrift or source.bias
        self.variance = variance + bias if bias else variance

    def _take(
        self, source: Source, sample: float, turning: Turning, pace: float, stream: float
    ) -> None:
        tracker, length_m = self.tracker, self._length_m
        rot = turning.as_logged(source.stamp_ms, source.lag_s > 0)
        change = rot - self._rot
        after_ms = gap_ms(source.stamp_ms, tracker.stamp_ms)
        seconds = after_ms * 0.001 if after_ms > 0 else 0.0
        self._rot = rot
        tracker.stamp_ms = source.stamp_ms
        surge = self.surge or 0.0
        if stream:
            surge -= stream
        way = abs(surge)
        self.quiet_m = self._quietest_m * surge / (way + _HALF_WAY)
        self._skid = _SKID * surge
        self._damping = (_DAMPING * way + _CROSS_FLOW * abs(tracker.value)) / length_m
        if abs(change) * length_m > (_LEAP * seconds if after_ms > 1000 else _LEAP):
            tracker.started = False
        if tracker.started:
            swinging = length_m * turning.tracker.trend
            tracker.spread(seconds, self._wander * pace + _WANDER_SWINGING * swinging * swinging)
            tracker.value += self._carry(change, seconds, True)
            if stream:
                tracker.value -= stream * rot * seconds
        if source.x_m:
            sample -= rot * source.x_m
        seaway, noise = self.seaway, source.noise
        calm = not seaway.height
        sample = seaway.calmed(sample, seconds if tracker.started else 0.0, noise.variance)
        if calm and seaway.height:  # it has been following the waves
            tracker.started = False
        noise.slow = source.slow + seaway.slow
        tracker.correct(sample, noise, seconds)

    def _carry(self, change: float, seconds: float, keep: bool) -> float:
        """How far the sway moves in `seconds` while the rate of turn alters by `change`."""
        tracker, damping = self.tracker, self._damping
        kick = self.quiet_m * change
        push = damping * kick - self._skid * change
        damping *= seconds
        trend = tracker.trend
        if keep:
            tracker.trend = (trend + push) / (1 + damping)
        return (trend + 0.6 * push) / (1 + 0.6 * damping) * seconds - kick
