"""The instruments that this ship has, and which of each kind is to be used."""

from pivotline.compat import TYPE_CHECKING
from pivotline.sensors.witnesses.course import Course
from pivotline.sensors.witnesses.heading import Compass, Heading, RawCompass
from pivotline.sensors.witnesses.instrument import ASIDE
from pivotline.sensors.witnesses.log import Log
from pivotline.sensors.witnesses.positions import Positions
from pivotline.sensors.witnesses.rot import Rot
from pivotline.sensors.witnesses.water_track import WaterTrack

if TYPE_CHECKING:
    from collections.abc import Sequence
    from typing import Any, TypeVar

    from pivotline.nmea.readings import Readings
    from pivotline.sensors.witnesses.instrument import Instrument
    from pivotline.sensors.witnesses.source import Source
    from pivotline.settings.ship import Ship

    _Kind = TypeVar("_Kind", bound=Instrument)


class Instruments:
    """Each list is in order of preference, which counts only between those that stand equally."""

    def __init__(self, readings: "Readings", ship: "Ship") -> None:
        self._ship = ship
        self.headings: list[Heading] = []
        self.compasses: list[Heading] = []
        self.rots: list[Rot] = []
        self.logs: list[Log] = []
        self.water: list[WaterTrack] = []
        self.courses: list[Course] = []
        self.positions: list[Positions] = []
        self.heading: Heading | None = None  # the one in use
        self._all: list[Instrument] = []
        # An instrument takes heap, so it is made only once it has spoken.
        self._awaited: list[tuple[Any, Any, Any, bool]] = [
            (readings.compass, Compass, self.compasses, False),
            (readings.magnetic, RawCompass, self.compasses, False),
        ]
        for reading, kind, family in (
            (readings.heading, Heading, self.headings),
            (readings.rot, Rot, self.rots),
            (readings.log_ground, Log, self.logs),
            (readings.log_water, WaterTrack, self.water),
            (readings.course, Course, self.courses),
            (readings.position, Positions, self.positions),
        ):
            self._awaited += (reading, kind, family, False), (reading.rival, kind, family, True)

    def welcome(self) -> bool:
        """Make one that has begun to speak. False if there is none."""
        for entry in self._awaited:
            if entry[0].live:
                reading, kind, family, standby = entry
                self._awaited.remove(entry)
                family.insert(len(family) if standby else 0, kind(reading, self._ship, standby))
                self.compasses.sort(key=_untrue)
                # The order of the vote, in which a quarrel is named for the later one.
                self._all = self.rots + self.logs + self.headings + self.compasses  # type: ignore[operator,assignment]
                self._all += self.courses + self.positions + self.water
                return True
        return False

    def read(self, rot_mdeg_s: int) -> None:
        headings = self.headings + self.compasses
        for each in headings:
            each.read(None, rot_mdeg_s)
        self.heading = heading = best(headings)
        if heading and not heading.true:
            heading = None
        for instrument in self._all:
            if instrument not in headings:
                instrument.read(heading, rot_mdeg_s)

    def heard(self) -> "list[Instrument]":
        """Those that take part in the vote."""
        gyro = best(self.headings)
        if gyro and not gyro.standing:
            for compass in self.compasses:
                compass.forget()
            return [each for each in self._all if each not in self.compasses]
        return self._all

    def introduce_twins(self) -> None:
        for family in self.headings, self.courses, self.positions:
            twins: list[Instrument] = [x for x in family if x.usable and x.standing != ASIDE]
            if len(twins) == 2:
                twins[0].meet(twins[1])

    def turn_sources(self) -> "tuple[Rot | None, Log | None, Heading | None]":
        """The best of each kind that gives a rate of turn, unless another kind stands better."""
        gyro, heading = best(self.rots), self.heading
        log = best([each for each in self.logs + self.water if each.rot is not None])
        if heading and heading.rot is None:
            heading = None
        if (
            (gyro and not gyro.standing)
            or (log and not log.standing)
            or (heading and not heading.standing)
        ):
            return _sound(gyro), _sound(log), _sound(heading)
        return gyro, log, heading

    def over_ground(self) -> "Source | None":
        sources: list[Source] = self.logs + self.courses  # type: ignore[operator,assignment]
        for each in sources:
            # The run of the positions is rough, so it only stands in for one that has gone wrong.
            if each.usable and each.standing:
                return _best_source(sources + list(self.positions))
        return _best_source(sources)

    def through_water(self) -> "Source | None":
        return _best_source(self.water)

    def doubt(self) -> str:
        """The gravest complaint against any that is speaking."""
        doubt, gravest = "", 0
        for each in self._all:
            if each.refusals and not each.usable:
                return (each.LABEL or each.NAME) + " IMPLAUSIBLE"
            if each.standing > gravest and each.usable:
                doubt, gravest = each.doubt, each.standing
        return doubt


def best(family: "Sequence[_Kind]") -> "_Kind | None":
    """The first that is sound, or else the first that is only doubted."""
    found = None
    for each in family:
        if each.usable and each.standing != ASIDE:
            if not each.standing:
                return each
            found = found or each
    return found


def _best_source(sources: "Sequence[Source]") -> "Source | None":
    """One that has only a speed ahead will do, if no other has more."""
    return best([each for each in sources if each.sway is not None]) or best(
        [each for each in sources if each.ahead is not None]
    )


def _sound(instrument: "_Kind | None") -> "_Kind | None":
    return instrument if instrument and not instrument.standing else None


def _untrue(compass: Heading) -> bool:
    return not compass.true
