"""One estimate of the ship's motion, from the best sources there are."""

from math import sin, sqrt

from pivotline.clock import TICKS_MASK
from pivotline.compat import TYPE_CHECKING, const
from pivotline.conversions import DEG_MIN
from pivotline.manoeuvre.pivot import pivot_from_sway
from pivotline.nmea.readings import Readings
from pivotline.schedule import finish
from pivotline.sensors.checks import Checks
from pivotline.sensors.current import Current
from pivotline.sensors.heading import MILLIDEGREE, Heading
from pivotline.sensors.mode import Mode
from pivotline.sensors.motion import Motion
from pivotline.sensors.pivot import Pivot
from pivotline.sensors.sources import MILLIKNOT, Gnss, Log, Source
from pivotline.sensors.speeds import Speeds
from pivotline.sensors.tracker import Guard
from pivotline.sensors.turning import Turning
from pivotline.settings.ship import Ship

if TYPE_CHECKING:
    from pivotline.schedule import Slices

_CHECK_MS = const(1500)
_LATEST_CHECK_MS = const(2000)
_URAD_S_PER_DEG_MIN = DEG_MIN * 1e6


class Estimator:
    """`ship` may be replaced at any time by one with the same hull, stations and lag."""

    def __init__(self, ship: Ship) -> None:
        self.ship = ship
        self.motion = Motion()
        self._heading = Heading()
        self._logs = Log(ship), Log(ship)  # bottom track, water track
        self._gnss = Gnss(ship)
        self._over_ground: Source = self._gnss
        self._turning = Turning(ship)
        self._ground = Speeds(ship)
        self._water = Speeds(ship)
        self._current = Current()
        self._mode = Mode(ship.length_m)
        self._pivot = Pivot(ship.length_m)
        self._checks = Checks()
        self._headway = Guard(400)
        self._headway_count = -1
        self._least_way = 0.05 * sqrt(ship.length_m)  # thrusters and tugs act without any
        self._now_ms = self._unchecked_ms = 0

    def update(self, readings: Readings, now_ms: int) -> None:
        """Bring `motion` up to `now_ms`. The readings must have been expired to then."""
        finish(self.slices(readings, now_ms))

    def slices(self, readings: Readings, now_ms: int) -> "Slices":
        after_ms = min((now_ms - self._now_ms) & TICKS_MASK, _LATEST_CHECK_MS)
        self._now_ms = now_ms
        ship, motion, heading, turning = self.ship, self.motion, self._heading, self._turning
        ground, water, gnss, checks = self._ground, self._water, self._gnss, self._checks
        bottom_log, water_log = self._logs

        heading.update(readings, turning.mdeg_s)
        bottom_log.update(readings.log_ground)
        water_log.update(readings.log_water)
        # The checks wait for an update that has no log sample to deal with.
        self._unchecked_ms += after_ms
        busy = bottom_log.fresh or water_log.fresh
        check = self._unchecked_ms >= (_LATEST_CHECK_MS if busy else _CHECK_MS)
        over_ground: Source = bottom_log
        if check or not bottom_log.usable:
            gnss.update(readings.course, heading, turning.mdeg_s)
            if gnss.usable and not bottom_log.usable:
                over_ground = gnss

        pace = (abs(motion.surge or 0.0) + self._least_way) / ship.length_m
        two_stations = bottom_log.rot is not None or water_log.rot is None or checks.water_suspect
        turning.update(
            readings.rot,
            bottom_log if two_stations else water_log,
            heading,
            pace,
            motion.mode == "stopped",
            now_ms,
        )
        stream = checks.stream if motion.current_source == "LOG" else motion.current_ahead or 0.0
        known = over_ground.usable or over_ground.ahead is not None
        ground.update(over_ground if known else None, turning, pace, stream, now_ms)
        known = water_log.usable or water_log.ahead is not None
        water.update(water_log if known else None, turning, pace, 0.0, now_ms)

        if check or ship.log_lag_s:  # either makes it too long for one pass
            yield  # nothing below looks at a reading's age, so newer ones do no harm
        if check:
            rot = turning.rot or 0.0
            checks.compare(readings, ground, self._logs, gnss, turning)
            checks.judge_water(ground, water, water_log, rot * self._unchecked_ms * 0.001)
            self._unchecked_ms = 0
        if checks.variance:
            ground.variance = max(ground.variance, checks.variance)
            water.variance = max(water.variance, checks.variance)

        mdeg = None
        if heading.true:
            age_ms = (now_ms - heading.stamp_ms) & TICKS_MASK
            mdeg = (heading.value + turning.mdeg_s * age_ms // 1000) % 360000
        motion.heading = None if mdeg is None else mdeg * MILLIDEGREE
        motion.rot, motion.rot_source = turning.rot, turning.source
        self._current.update(readings.current, ship, mdeg)
        lead = self._choose_frames(readings)

        self._mode.update(
            lead.source if motion.sway is not None else None,
            turning,
            int(ship.yaw_limit_deg_min * _URAD_S_PER_DEG_MIN) + 1,
            after_ms,
        )
        motion.mode = self._mode.name
        self._explain(readings)
        self._pivot.update(
            motion,
            ground,
            water if motion.water_source == "LOG" else ground,
            self._current.variance,
            turning,
            self._mode.yawing,
            after_ms,
        )
        motion.pivot_raw_m, self._over_ground = None, over_ground

    def _choose_frames(self, readings: Readings) -> Speeds:
        """Fill in the speeds in both frames, and the current. Gives the frame that leads."""
        motion, ground, water, current = self.motion, self._ground, self._water, self._current
        surge, sway = ground.surge, ground.sway
        water_surge, water_sway = water.surge, water.sway
        if self._checks.water_suspect and sway is not None:
            water_surge = water_sway = None
        source = current.source
        ahead, starboard = (current.ahead, current.starboard) if source else (None, None)
        lead, measured = ground, "LOG"
        if sway is not None and water_sway is not None:
            if source != "VDR" and surge is not None and water_surge is not None:
                source, ahead, starboard = "LOG", surge - water_surge, sway - water_sway
        elif sway is not None and source:
            measured = source
            water_sway = sway - current.starboard
            water_surge = None if surge is None else surge - current.ahead
        elif water_sway is not None:
            lead = water
            surge = sway = None
            if source:
                sway = water_sway + current.starboard
                surge = None if water_surge is None else water_surge + current.ahead

        vhw = readings.water_speed
        if not vhw.live:
            self._headway.value = None
        elif water_surge is None:
            if vhw.count != self._headway_count or self._headway.value is None:
                self._headway_count = vhw.count
                self._headway.take(vhw.value, 1000)
            water_surge = (self._headway.value or 0) * MILLIKNOT

        motion.over_ground = surge is not None or sway is not None
        if not motion.over_ground:
            lead, surge, sway = water, water_surge, water_sway
        motion.surge, motion.sway = surge, sway
        motion.water_surge, motion.water_sway = water_surge, water_sway
        motion.current_source, motion.current_ahead = source, ahead
        motion.current_starboard = starboard
        motion.water_source = None if water_surge is None and water_sway is None else measured
        if lead is ground:
            motion.speed_source = ground.source.name if ground.source else None
        else:
            motion.speed_source = motion.water_source and "WATER"
        return lead

    def _explain(self, readings: Readings) -> None:
        motion, turning, checks = self.motion, self._turning, self._checks
        motion.doubt = (
            turning.doubt or checks.doubt or ("WATER SPEED SUSPECT" if checks.water_suspect else "")
        )
        lateral = self._logs[0].usable or self._logs[1].usable or self._gnss.usable
        if motion.sway is not None:
            reason = ""
            if motion.mode == "stopped":
                reason = "STOPPED, NO LOG" if motion.speed_source == "GNSS" else "STOPPED"
        elif lateral:
            reason = "NO RATE OF TURN"
        elif readings.course.live:
            heading = self._heading
            reason = "NO COURSE" if heading.true and not heading.frozen else "NO HEADING"
        elif motion.surge is not None:
            reason = "NO LATERAL SPEED"
        else:
            reason = motion.doubt or "NO SPEED DATA"
        motion.pivot_reason = reason
        if not reason and not motion.over_ground:
            reason = "NO GROUND SPEED"
        elif not reason and motion.surge is None:
            reason = "NO AHEAD SPEED"
        motion.reason = reason

        if motion.surge is None and motion.sway is None:
            motion.status = "lost"
        elif (
            motion.doubt
            or motion.speed_source != "LOG"
            or turning.fallback
            or turning.late
            or motion.water_source == "MANUAL"
            or (reason and motion.mode != "stopped")
        ):
            motion.status = "degraded"
        else:
            motion.status = "ok"

    def raw_pivot(self, readings: Readings) -> float | None:
        """The published method: the latest sentences, less the current, with no filter or gate."""
        rot, current, water_log = self._turning.raw, self._current, self._logs[1]
        sway, x_m = self._over_ground.sway, self._over_ground.x_m
        if water_log.sway is not None and (
            sway is None or not (current.source == "VDR" or self._checks.water_suspect)
        ):
            sway, x_m = water_log.sway, water_log.x_m
            rot = rot if water_log.rot is None else water_log.rot
        elif sway is not None and current.source:
            vdr, compass = readings.current, self._heading.reading
            if vdr.live and compass:
                sway -= vdr.speed * MILLIKNOT * sin((vdr.direction - compass.value) * MILLIDEGREE)
            else:
                sway -= current.starboard
        return None if sway is None or rot is None else pivot_from_sway(sway, x_m, rot)
