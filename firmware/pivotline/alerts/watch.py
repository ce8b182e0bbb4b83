"""Which results raise which alert, and which alert comes first."""

from pivotline.alerts.alert import Alert
from pivotline.alerts.lane import Lane
from pivotline.clock import age_ms
from pivotline.compat import TYPE_CHECKING, const
from pivotline.results import Results

if TYPE_CHECKING:
    from collections.abc import Sequence

# Shares of the lane: the margin at which the warning comes, and the extra that clears either.
_NEAR = 0.1
_HYSTERESIS = 0.02
# Instruments switched on with the unit get this long to speak before they count as lost.
_GRACE_MS = const(5000)


class Watch:
    def __init__(self, others: "Sequence[Alert]" = ()) -> None:
        """`others` are the options' alerts, which set their own conditions."""
        self._over = Alert("lane", 10001, "A", "BAND OVER LANE", 2000, 3000, urgency=60)
        self._fault = Alert("unit-fault", 10005, "W", "UNIT FAULT", 0, 0, urgency=50)
        # Lost data needs no delay of its own: going stale was the delay.
        self._lost = Alert("data-lost", 10003, "W", "DATA LOST", 0, 2000, urgency=40)
        self._lost.patient = True
        self._near = Alert("lane-near", 10002, "W", "BAND NEAR LANE", 3000, 3000, urgency=20)
        self._doubt = Alert("data-doubtful", 10004, "C", "DOUBTFUL DATA", 2000, 5000, urgency=10)
        self._over.headline, self._near.headline = "OVER LANE", "NEAR LANE"
        self._doubt.headline = "DOUBTFUL"
        self.alerts = [self._over, self._fault, self._lost, self._near, self._doubt]
        self.alerts += others
        self.alerts.sort(key=lambda alert: -alert.urgency)
        self.lane = Lane()
        self._started_ms: int | None = None
        self._starting = True
        self._had_band = False

    def update(self, results: Results, now_ms: int) -> bool:
        """True if any alert has changed."""
        self._find_conditions(results)
        if self._starting:
            if self._started_ms is None:
                self._started_ms = now_ms
            self._starting = age_ms(now_ms, self._started_ms) < _GRACE_MS
        expected = not self._starting and results.ship is not None
        changed = False
        for alert in self.alerts:
            condition = alert.condition and (expected or not alert.patient)
            # Most of the time nothing is wrong, and a call costs more than this test.
            if condition or alert.watching:
                alert.watch(condition, now_ms)
                changed = changed or alert.untold
        if changed:
            self.rank(results)
        return changed

    def _find_conditions(self, results: Results) -> None:
        over, near, motion = self._over, self._near, results.motion
        over.condition = near.condition = False
        if results.margin_m is not None and results.lane_m and not results.lane_suspended:
            share = max(results.margin_m, self.lane.spare_m) / results.lane_m
            over.condition = share < (_HYSTERESIS if over.active else 0)
            near.condition = not over.active and share < _NEAR + (_HYSTERESIS if near.active else 0)
        # Losing the band stops the watch on the lane, even while some speed is still known.
        if results.band_m is not None:
            self._lost.condition = False
            self._had_band = True
        else:
            under_way = self._had_band and motion.mode != "stopped"
            self._lost.condition = motion.status == "lost" or under_way
        self._fault.condition = bool(results.fault)
        self._doubt.condition = bool(motion.doubt)

    def rank(self, results: Results) -> None:
        """List the alerts that are not normal, the most urgent first."""
        shown = [alert for alert in self.alerts if alert.state != "N"]
        shown.sort(key=self._place)
        results.alerts = shown

    def _place(self, alert: Alert) -> int:
        # What awaits an answer comes first, so that a press answers what the face shows.
        group = 2 if alert.state == "A" else 0 if alert.active else 1
        return 100 * group - alert.urgency

    def acknowledge(self, results: Results) -> None:
        """Acknowledge the most urgent alert that awaits it: one press, one alert."""
        for alert in results.alerts:
            if alert.acknowledge():
                break
        self.rank(results)

    def silence(self, now_ms: int) -> None:
        for alert in self.alerts:
            alert.silence(now_ms)
