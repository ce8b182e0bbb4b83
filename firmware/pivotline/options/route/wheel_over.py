"""Calls each wheel-over, and calls it again if she does not turn."""

from math import tan

from pivotline.alerts.alert import Alert
from pivotline.compat import TYPE_CHECKING, const
from pivotline.manoeuvre.track import wrapped
from pivotline.options.route.headlines import wheel_over_headline

if TYPE_CHECKING:
    from pivotline.options.route.monitor import Track
    from pivotline.options.route.stored import Leg

_NOTICE_S = const(20)  # to look up, read the order and give it
_SPARE_S = const(10)  # the countdown must go back this far before the same turn is called again
_LATE_S = const(10)  # beyond the time that she needs to show that the helm is over
_SWUNG = const(0.09)  # 5 degrees, which is more than she yaws
_SHOWS_S = const(30)  # her swing shows if it would come to that within this time, and her lag

# How far the call for a turn has got.
_WAITING = const(0)
_CALLED = const(1)
_BEGUN = const(2)
_MISSED = const(3)
_DONE = const(4)


class WheelOver:
    def __init__(self) -> None:
        self.alert = Alert("wheel-over", 10008, "W", "WHEEL OVER", 0, 0, urgency=55)
        self.alert.category = "A"
        self._stage = _WAITING
        self._course = self._heading = 0.0  # the leg's before the turn, and hers at the call

    def follow(self, track: "Track | None", rot: float, now_ms: int) -> None:
        alert, before = self.alert, self._stage
        leg, due_s = (track.turn, track.wheel_over_s) if track else (None, None)
        if not (track and leg) or due_s is None:
            alert.condition = False
            return
        if leg.course != self._course or due_s > _NOTICE_S + _SPARE_S:
            self._course, before = leg.course, _WAITING
        self._stage = stage = self._next_stage(before, track, leg, due_s, rot)
        alert.condition = stage in (_CALLED, _MISSED)
        if alert.condition:
            late = stage == _MISSED
            alert.text = "WHEEL OVER LATE" if late else "WHEEL OVER"
            alert.side = "STBD" if leg.angle > 0 else "PORT"
            alert.headline = wheel_over_headline(alert.side, due_s, late)
            if stage != before and alert.active:
                alert.sound(now_ms)
        elif stage != before:
            alert.acknowledge()  # her helm is the answer

    def _next_stage(self, stage: int, track: "Track", leg: "Leg", due_s: float, rot: float) -> int:
        heading, course = track.heading, track.follower.course + track.set_off
        side, angle = 1 if leg.angle > 0 else -1, abs(leg.angle)
        if stage == _WAITING:
            if due_s > _NOTICE_S or not track.lookout.keeping:
                return _WAITING
            self._heading = heading
            return _CALLED
        enough = min(_SWUNG, angle / 3)
        swung = side * wrapped(heading - self._heading)
        if swung > enough or side * wrapped(course - leg.course) > angle / 2:
            return _DONE
        if stage >= _MISSED or due_s > 0:
            return stage
        # Her swing shows in about a third of the time by which the planned turn lags the helm.
        lag_s = max(leg.wheel_over_m - tan(angle / 2) / leg.counter_curvature, 0) / track.speed
        if swung + side * rot * (_SHOWS_S + lag_s) > enough:
            return _BEGUN
        return _MISSED if -due_s > _LATE_S + lag_s / 3 else stage
