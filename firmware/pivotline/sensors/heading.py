"""The heading, and the rate of turn that its change implies. Angles are in millidegrees."""

from pivotline.clock import TICKS_MASK
from pivotline.compat import const
from pivotline.conversions import DEGREE
from pivotline.nmea.readings import Readings, Scalar

MILLIDEGREE = DEGREE / 1000

_BASELINE_MS = const(900)  # a shorter one would turn each 0.1 degree step into a violent swing
_COARSE_BASELINE_MS = const(4900)
_COARSE_SAMPLES = const(6)
_COARSEST = const(1300)
_WILD = const(1000)  # and a degree more for each second between samples
_GYRO_ERROR = const(9e-7)  # 0.1 degrees
_COMPASS_ERROR = const(9e-6)  # 1 degree


def turned(to: int, start: int) -> int:
    """The shorter way from one direction to another, positive to starboard."""
    return (to - start + 180000) % 360000 - 180000


class Heading:
    def __init__(self) -> None:
        self.reading: Scalar | None = None  # the one in use
        self.true = False  # a compass without a variation is good for the rate alone
        self.frozen = False  # it stands still, though the rate of turn says that she swings
        self.error = 0.0  # the false sway that a thousandth of a knot of headway gives, in m/s
        self.value = self.stamp_ms = 0
        self.fresh = False  # this update has brought a new `rot`
        self.rot: float | None = None  # the mean over the last baseline
        self.rot_ms = 0  # the middle of that baseline
        self.change = 0  # over that baseline
        self.baseline_ms = 0
        self.coarse = False  # it comes in half or whole degrees
        self._count = self._source = self._base = self._base_ms = self._round = 0
        self._held = False

    def update(self, readings: Readings, rot_mdeg_s: int) -> None:
        self.fresh = False
        reading = readings.heading
        if not reading.live:
            reading = readings.compass if readings.compass.live else readings.magnetic
            if not reading.live:
                self.reading = self.rot = None
                self.true = False
                return
        value, stamp_ms = reading.value, reading.stamp_ms
        if reading is not self.reading or reading.source != self._source:
            # Two instruments never quite agree, and their difference is no turn.
            self.reading = reading
            self.true = reading is not readings.magnetic
            self.error = _GYRO_ERROR if reading is readings.heading else _COMPASS_ERROR
            self._source = reading.source
            self._base, self._base_ms = value, stamp_ms
        elif reading.count == self._count:
            return
        else:
            after_ms = (stamp_ms - self.stamp_ms) & TICKS_MASK
            miss = abs(turned(value, self.value + rot_mdeg_s * after_ms // 1000))
            if value % 500 or miss > _COARSEST:
                self._round, self.coarse = 0, False
            elif not self.coarse:
                self._round += 1
                self.coarse = self._round == _COARSE_SAMPLES
            if miss > _WILD + after_ms and not self._held:
                self._count = reading.count
                self._held = True
                return
        self._count = reading.count
        self._held = False
        self.value, self.stamp_ms = value, stamp_ms
        baseline_ms = (stamp_ms - self._base_ms) & TICKS_MASK
        if baseline_ms >= (_COARSE_BASELINE_MS if self.coarse else _BASELINE_MS):
            self.change = turned(value, self._base)
            self.baseline_ms = baseline_ms
            self.rot = self.change * DEGREE / baseline_ms
            self.rot_ms = stamp_ms - baseline_ms // 2
            self.fresh = True
            self._base, self._base_ms = value, stamp_ms
