"""Works a case by telling the firmware of it, in the sentences that a ship would send."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from math import atan2, cos, degrees, radians, sin

from pivotline.conversions import KNOT, TONNE_FORCE
from pivotline.forcemark.mark import ForceMark
from pivotline.manoeuvre.forces_munk import munk_moment
from pivotline.manoeuvre.forces_push import arm_for_pivot, is_donkey, pushes_for_pivot
from pivotline.manoeuvre.pivot import NEAR_MIDSHIPS_ARM, pivot_from_arm
from pivotline.nmea.output import sentence
from pivotline.options import fitted
from pivotline.options.forces import ForcesOption
from pivotline.options.forces.drift import Drift, size
from pivotline.sensors.motion import Motion
from pivotline.settings.ship import Ship
from pivotline.unit import Unit

_SEA_WATER = 1025.0


@dataclass(frozen=True)
class Cause:
    """A sentence, or else an order to the tug at an index. Stated forces keep their direction."""

    name: str
    sentence: str = ""
    tug: tuple[int, tuple[bool, bool, float]] | None = None
    x_m: float | None = None
    ahead_tonnes: float = 0.0


@dataclass(frozen=True)
class Push:
    name: str
    x_m: float | None
    starboard_tonnes: float
    ahead_tonnes: float
    lever_m: float | None  # about the centre of lateral resistance
    donkey: bool


@dataclass(frozen=True)
class Station:
    tug: int
    x_m: float
    pivot_m: float | None  # under a push here alone; None is sideways
    lever_m: float
    donkey: bool


@dataclass(frozen=True)
class Goal:
    pivot_m: float | None  # None is sideways
    possible: bool
    pushes: list[Push]  # in place of the tugs' present orders
    lone_push_m: float | None  # with no other load, any push here will do


@dataclass(frozen=True)
class Set:
    name: str
    speed_kn: float
    towards_deg: float  # clockwise from the bow


@dataclass
class Study:
    forces: list[Push]
    starboard_tonnes: float
    moment_tonne_m: float  # about midships
    moment_about_centre_tonne_m: float
    arm_m: float | None
    pivot_m: float | None
    resistance_centre_m: float
    stations: list[Station]
    munk_tonne_m: float | None = None
    goal: Goal | None = None
    drift: list[Set] = field(default_factory=list)
    drift_cause: str | None = None
    leeway_deg: float | None = None
    remarks: list[str] = field(default_factory=list)


class Case:
    def __init__(
        self, ship: Ship, causes: Sequence[Cause], ahead_kn: float, sway_kn: float
    ) -> None:
        self._ship, self._causes = ship, causes
        self._surge, self._sway = ahead_kn * KNOT, sway_kn * KNOT
        self._forces, self._option = self._summed(causes)
        self._centre_m = self._option.resistance_centre_m or 0.0

    def study(self) -> Study:
        ship, forces, centre_m = self._ship, self._forces, self._centre_m
        length_m = ship.length_m
        moment = forces.moment * length_m
        study = Study(
            forces=[self._alone(cause) for cause in self._causes],
            starboard_tonnes=forces.force,
            moment_tonne_m=moment,
            moment_about_centre_tonne_m=moment - forces.force * centre_m,
            arm_m=moment / forces.force if forces.force else None,
            pivot_m=forces.pivot_m,
            resistance_centre_m=centre_m,
            stations=[self._station(n, tug.x_m) for n, tug in enumerate(self._option.tugs, 1)],
        )
        if ship.draught_m and ship.block_coefficient:
            hull = length_m, ship.beam_m, ship.draught_m
            mass = _SEA_WATER * ship.block_coefficient * length_m * ship.beam_m * ship.draught_m
            study.munk_tonne_m = munk_moment(mass, *hull, self._surge, self._sway) / TONNE_FORCE
        study.remarks = self._remarks(study)
        return study

    def goal(self, pivot_m: float | None) -> Goal:
        forces, length_m = self._option, self._ship.length_m
        pivot = None if pivot_m is None else pivot_m / length_m
        stations = [tug.x_m / length_m for tug in forces.tugs]
        found = pushes_for_pivot(pivot, *forces.untugged, stations, self._ship.tug_tonnes)
        pushes = [self._push(f"tug {i + 1}", forces.tugs[i].x_m, tonnes) for i, tonnes in found]
        arm = None if any(forces.untugged) else arm_for_pivot(pivot)
        on_board = arm is not None and self._ship.stern_m <= arm * length_m <= self._ship.bow_m
        return Goal(pivot_m, bool(pushes), pushes, (arm or 0.0) * length_m if on_board else None)

    def add_drift(self, study: Study, current_kn: float, towards_deg: float) -> None:
        """The set that this current and the case's wind would give her."""
        readings, motion, drift = self._option.readings, self._motion(), Drift()
        drift.update(readings, motion, self._ship)
        leeway = drift.leeway or (0.0, 0.0)
        motion.current_ahead = current_kn * KNOT * cos(radians(towards_deg))
        motion.current_starboard = current_kn * KNOT * sin(radians(towards_deg))
        motion.over_ground = True
        motion.surge = self._surge + motion.current_ahead + leeway[0]
        motion.sway = (self._sway or leeway[1]) + motion.current_starboard
        drift.update(readings, motion, self._ship)
        parts = {"current": drift.current, "wind (estimate)": drift.leeway}
        parts |= {"other": drift.rest if self._sway else None, "total": drift.total}
        study.drift = [
            Set(name, size(part) / KNOT, degrees(atan2(part[1], part[0])) % 360)
            for name, part in parts.items()
            if part and size(part)
        ]
        study.drift_cause = drift.cause.lower() if study.drift else None
        study.leeway_deg = drift.leeway_deg
        if readings.wind.live and not drift.leeway:
            study.remarks.append(
                "The wind's set is left out. Stopped, it needs wind_drift_ratio and 6 to 29 kn of"
                " wind; under way, that, or draught_m, block_coefficient and under 30 degrees of"
                " leeway."
            )
            study.drift_cause = None

    def _summed(self, causes: Sequence[Cause]) -> tuple[ForceMark, ForcesOption]:
        unit = Unit(self._ship)
        results, option = unit.results, fitted(unit.results, ForcesOption)
        for cause in causes:
            unit.feed(sentence(cause.sentence) if cause.sentence else b"")
            if cause.tug:
                option.tugs[cause.tug[0]].order = cause.tug[1]
        # Her motion is given, so it takes the place of the estimate.
        results.motion = self._motion()
        unit.settle(0)
        assert results.force_mark
        return results.force_mark, option

    def _motion(self) -> Motion:
        motion = Motion()
        motion.surge = motion.water_surge = self._surge
        motion.sway = motion.water_sway = self._sway
        return motion

    def _alone(self, cause: Cause) -> Push:
        load = self._summed([cause])[0].load
        x_m = cause.x_m
        if x_m is None and abs(load.force) > 1e-6:
            x_m = load.moment / load.force * self._ship.length_m
        return self._push(cause.name, x_m, load.force, cause.ahead_tonnes)

    def _push(self, name: str, x_m: float | None, tonnes: float, ahead: float = 0.0) -> Push:
        if x_m is None:
            return Push(name, None, tonnes, ahead, None, False)
        donkey = abs(tonnes) > 1e-6 and is_donkey(x_m, self._centre_m)
        return Push(name, x_m, tonnes, ahead, x_m - self._centre_m, donkey)

    def _station(self, number: int, x_m: float) -> Station:
        pivot = pivot_from_arm(x_m / self._ship.length_m)
        pivot_m = None if pivot is None else pivot * self._ship.length_m
        return Station(number, x_m, pivot_m, x_m - self._centre_m, is_donkey(x_m, self._centre_m))

    def _remarks(self, study: Study) -> list[str]:
        remarks = []
        if study.arm_m is None:
            remarks.append(
                "A pure couple: she turns about midships."
                if study.moment_tonne_m
                else "No net lateral force, so no pivot."
            )
        elif abs(study.arm_m) < NEAR_MIDSHIPS_ARM * self._ship.length_m:
            remarks.append("The arm is in the near-midships zone: she mostly moves sideways.")
        if self._forces.rough:
            remarks.append("At over 2 kn the predicted pivot is rough.")
        if any(item.donkey for item in study.forces) or any(s.donkey for s in study.stations):
            remarks.append(
                "Donkey effect: a push between midships and the centre of resistance swings that"
                " end of her against the push."
            )
        return remarks
