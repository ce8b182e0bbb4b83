"""Switches off the sources that the ship file names. A board holds this only while it works."""

from pivotline.compat import TYPE_CHECKING, const
from pivotline.nmea.framer import kind_of
from pivotline.nmea.readings import TYPE_SHIFT

if TYPE_CHECKING:
    from pivotline.nmea.readings import Reading, Readings

_PORT_SHIFT = const(14)


def switch_off(
    readings: "Readings", names: tuple[str, ...], kinds: list[int]
) -> list[tuple[int, int]]:
    """Leave out the quantities that are named, and give the senders for the intake to leave out."""
    for name, reading in (
        ("bottom_track", readings.log_ground),
        ("water_track", readings.log_water),
        ("water_speed", readings.water_speed),
        ("rot", readings.rot),
        ("gyro", readings.heading),
        ("compass", readings.compass),
        ("compass", readings.magnetic),
        ("gnss_course", readings.course),
        ("gnss_position", readings.position),
        ("current", readings.current),
    ):
        if reading.off or name in names:  # else it is spared the attribute
            reading.off = name in names
            if reading.off:
                _forget(reading.rival)
                _forget(reading)
    senders = _senders(names, kinds)
    for instrument in readings.instruments:
        if any(instrument.sender & mask == source for mask, source in senders):
            _forget(instrument)
    return senders


def _forget(reading: "Reading | None") -> None:
    if reading:
        reading.source = reading.sender = 0
        reading.fail()


def _senders(names: tuple[str, ...], kinds: list[int]) -> list[tuple[int, int]]:
    """For each talker or address: the bits of a source that it fixes, and what they are."""
    found = []
    for name in names:
        mask, source = (1 << _PORT_SHIFT) - 1, 0
        if name[1] == ":":
            mask |= 3 << _PORT_SHIFT
            source, name = int(name[0]) - 1 << _PORT_SHIFT, name[2:]
        if len(name) > 2:
            kind = kind_of(name)
            if kind not in kinds:
                continue
            mask |= -1 << TYPE_SHIFT
            source |= kinds.index(kind) << TYPE_SHIFT
        found.append((mask, source | ord(name[0]) << 7 | ord(name[1])))
    return found
