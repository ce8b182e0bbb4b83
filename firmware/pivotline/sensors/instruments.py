"""The instruments that this ship has, and which of them are to be used."""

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

    from pivotline.nmea.readings import Reading, Readings
    from pivotline.sensors.witnesses.instrument import Instrument
    from pivotline.sensors.witnesses.source import Source
    from pivotline.settings.ship import Ship

    _Kind = TypeVar("_Kind", bound=Instrument)


class Instruments:
    """An earlier one is preferred only among those that stand equally with the vote."""

    # Those chosen, for the speeds and for the rate of turn.
    over_ground: "Source | None" = None
    through_water: "Source | None" = None
    bottom_track: Log | None = None  # even if it is doubted, and GNSS is used
    gyro: Rot | None = None
    two_speeds: Log | None = None
    turning_heading: Heading | None = None
    heading: Heading | None = None  # if it is true
    doubt = ""  # the gravest complaint against any that is speaking

    def __init__(self, readings: "Readings", ship: "Ship") -> None:
        self._ship = ship
        self._all: list[Instrument] = []
        # An instrument takes heap, so it is made only once it has spoken.
        self._awaited: list[tuple[Any, Any, bool]] = []
        for reading, kind in (
            (readings.heading, Heading),
            (readings.compass, Compass),
            (readings.magnetic, RawCompass),
            (readings.rot, Rot),
            (readings.log_ground, Log),
            (readings.course, Course),
            (readings.position, Positions),
            (readings.log_water, WaterTrack),
        ):
            self._awaited.append((reading, kind, False))
            if reading.rival:
                self._awaited.append((reading.rival, kind, True))
        self._order: list[Reading] = [entry[0] for entry in self._awaited]

    def welcome(self) -> bool:
        """Make one that has begun to speak. False if there is none."""
        for entry in self._awaited:
            if entry[0].live:
                self._awaited.remove(entry)
                reading, kind, standby = entry
                self._all.append(kind(reading, self._ship, standby))
                self._all.sort(key=self._place)
                return True
        return False

    def read(self, rot_mdeg_s: int) -> None:
        """The headings come first, since the receivers need one."""
        changed = False
        for instrument in self._all:
            if instrument.read(self.heading, rot_mdeg_s):
                changed = True
                if isinstance(instrument, Heading):
                    self._choose_heading()
        if changed:
            self.choose()

    def choose(self) -> None:
        """After a vote, or when one has come or gone."""
        heading = self._choose_heading()
        logs, water, gyro = self.of(Log), self.of(WaterTrack), best(self.of(Rot))
        sources: list[Source] = list(logs)
        sources += self.of(Course)
        if any(each.standing for each in sources):
            # The run of the positions is rough, so it only stands in for one that has gone wrong.
            sources += self.of(Positions)
        self.over_ground, self.through_water = _best_source(sources), _best_source(water)
        self.bottom_track = best(logs)

        log = best([each for each in logs + list(water) if each.rot is not None])
        if heading and heading.rot is None:
            heading = None
        if _sound(gyro) or _sound(log) or _sound(heading):
            gyro, log, heading = _sound(gyro), _sound(log), _sound(heading)
        self.gyro, self.two_speeds, self.turning_heading = gyro, log, heading

        self.doubt, gravest = "", 0
        for each in self._all:
            if each.refusals and not each.usable:
                self.doubt, gravest = (each.LABEL or each.NAME) + " IMPLAUSIBLE", ASIDE
            elif each.usable and each.standing > gravest:
                self.doubt, gravest = each.doubt, each.standing

    def of(self, *kinds: "type[_Kind]") -> "list[_Kind]":
        """Those of just these kinds that are speaking."""
        return [each for each in self._all if each.usable and type(each) in kinds]  # type: ignore[misc]

    def heard(self) -> "list[Instrument]":
        """Those that take part in the vote: a compass only while there is no sound gyro."""
        if _sound(best(self.of(Heading))):
            return [each for each in self._all if not isinstance(each, Compass)]
        return self._all

    def introduce_twins(self) -> None:
        for first, second in zip(self._all, self._all[1:]):
            both = first.usable and second.usable and ASIDE not in (first.standing, second.standing)
            if both and second.standby and type(first) is type(second):
                first.meet(second)

    def _choose_heading(self) -> Heading | None:
        heading = best(self.of(Heading, Compass, RawCompass))
        self.heading = heading if heading and heading.true else None
        return heading

    def _place(self, instrument: "Instrument") -> int:
        return self._order.index(instrument.reading)


def best(family: "Sequence[_Kind]") -> "_Kind | None":
    """The first that is sound, or else the first that is only doubted."""
    found = None
    for each in family:
        if not each.standing:
            return each
        if each.standing != ASIDE and not found:
            found = each
    return found


def _best_source(sources: "Sequence[Source]") -> "Source | None":
    """One that has only a speed ahead will do, if no other has more."""
    return best([each for each in sources if each.sway is not None]) or best(
        [each for each in sources if each.ahead is not None]
    )


def _sound(instrument: "_Kind | None") -> "_Kind | None":
    return instrument if instrument and not instrument.standing else None
