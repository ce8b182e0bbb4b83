"""Switches off the sources that the ship file names. A board holds this only while it works."""

from pivotline.compat import TYPE_CHECKING, const
from pivotline.nmea.framer import kind_of
from pivotline.nmea.readings import TYPE_SHIFT

if TYPE_CHECKING:
    from pivotline.nmea.readings import Readings

_PORT_SHIFT = const(14)


def switch_readings(readings: "Readings", names: tuple[str, ...]) -> None:
    """Forget every instrument, and from now on leave out the quantities that are named."""
    for instrument in readings.instruments:
        instrument.live = False
        instrument.source = instrument.sender = 0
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


def senders(names: tuple[str, ...], types: dict[int, int]) -> list[tuple[int, int]]:
    """For each talker or address: the bits of a source that it fixes, and what they are."""
    found = []
    for name in names:
        mask, source = (1 << _PORT_SHIFT) - 1, 0
        if name[1] == ":":
            mask |= 3 << _PORT_SHIFT
            source, name = int(name[0]) - 1 << _PORT_SHIFT, name[2:]
        if len(name) > 2:
            number = types.get(kind_of(name.encode()))
            if number is None:
                continue
            mask |= -1 << TYPE_SHIFT
            source |= number << TYPE_SHIFT
        found.append((mask, source | ord(name[0]) << 7 | ord(name[1])))
    return found
