"""Handlers for the log and the current."""

from pivotline.compat import const
from pivotline.nmea.decoder import Decoder
from pivotline.nmea.fields import EMPTY
from pivotline.nmea.readings import CIRCLE, UNKNOWN, LogSpeeds

_FASTEST = const(200000)
_LAYER_SHIFT = const(23)  # in a source, above the type
_A = const(0x41)
_B = const(0x42)
_L = const(0x4C)
_R = const(0x52)
_T = const(0x54)
_W = const(0x57)


def _vbw(d: Decoder, source: int, now_ms: int) -> bool:
    if d.marks[8] != _A:
        d.values[7] = UNKNOWN
    if d.marks[10] != _A:
        d.values[9] = UNKNOWN
    water = _speeds(d, d.readings.log_water, source, now_ms, 1, 3, 7)
    return _speeds(d, d.readings.log_ground, source, now_ms, 4, 6, 9) or water


def _vbc(d: Decoder, source: int, now_ms: int) -> bool:
    water = _speeds(d, d.readings.log_water, source, now_ms, 1, 5, 4)
    return _speeds(d, d.readings.log_ground, source, now_ms, 6, 10, 9) or water


def _psall(d: Decoder, source: int, now_ms: int) -> bool:
    track = d.marks[4]
    ahead = d.values[1]
    # Recast as other logs have it: A for valid, and no stern field without the gyro.
    d.marks[4] = _A if track == _B or track == _L else EMPTY
    if track == _L:
        d.marks[3] = EMPTY
        d.values[3] = UNKNOWN
    ground = _speeds(d, d.readings.log_ground, source, now_ms, 1, 4, 3)
    if track != _W or ahead == UNKNOWN:
        return d.readings.water_speed.deny(source) or ground
    return _water_speed(d, source, now_ms, -ahead if d.log_reversed else ahead)


def _speeds(
    d: Decoder, log: LogSpeeds, source: int, now_ms: int, first: int, status: int, aft: int
) -> bool:
    """Store the ahead and lateral speeds that start at field `first`, and the stern's at `aft`."""
    values = d.values
    ahead = values[first]
    lateral = values[first + 1]
    stern = values[aft]
    rank = (ahead != UNKNOWN) + (lateral != UNKNOWN) + (stern != UNKNOWN)
    if d.marks[status] != _A or not rank:
        return log.deny(source)
    reading = log.claim(source, now_ms, rank)
    if reading is not None:
        if d.log_reversed:
            ahead = ahead if ahead == UNKNOWN else -ahead
            lateral = lateral if lateral == UNKNOWN else -lateral
            stern = stern if stern == UNKNOWN else -stern
        reading.ahead = ahead
        reading.lateral = lateral
        reading.stern = stern
        reading.at_transducer = d.marks[aft] == EMPTY
    return True


def _vhw(d: Decoder, source: int, now_ms: int) -> bool:
    speed = knots_or_kmh(d)
    if speed == UNKNOWN:
        return d.readings.water_speed.deny(source)
    return _water_speed(d, source, now_ms, speed)


def _water_speed(d: Decoder, source: int, now_ms: int, speed: int) -> bool:
    reading = d.readings.water_speed.claim(source, now_ms, 0)
    if reading is not None:
        reading.value = speed
    return True


def _vdr(d: Decoder, source: int, now_ms: int) -> bool:
    return _current(d, source, now_ms, d.values[5], d.values[1], 0)


def _cur(d: Decoder, source: int, now_ms: int) -> bool:
    values = d.values
    marks = d.marks
    direction = values[5]
    if marks[6] == _R and marks[10] == _T and 0 <= direction <= CIRCLE and 0 <= values[9] <= CIRCLE:
        direction = (direction + values[9]) % CIRCLE
    elif marks[6] != _T:
        direction = UNKNOWN
    # Measured against another layer of water, it is no current over the ground.
    speed = values[7] if marks[1] == _A and marks[11] != _W else UNKNOWN
    # Each layer is a sentence of its own, and the first is the one that she floats in.
    layer = max(values[3], 0) // 1000 & 127
    return _current(d, source | layer << _LAYER_SHIFT, now_ms, speed, direction, -1 - layer)


def _current(d: Decoder, source: int, now_ms: int, speed: int, direction: int, rank: int) -> bool:
    if not speed:
        direction = 0  # slack water need have no set
    if not (0 <= speed <= _FASTEST and 0 <= direction <= CIRCLE):
        return d.readings.current.deny(source)
    reading = d.readings.current.claim(source, now_ms, rank)
    if reading is not None:
        reading.speed = speed
        reading.direction = direction
    return True


def knots_or_kmh(d: Decoder) -> int:
    """The speed that VHW and VTG give in knots in field 5, or else in km/h in field 7."""
    values = d.values
    return values[5] if d.marks[5] != EMPTY else from_kmh(values[7])


def from_kmh(speed: int) -> int:
    return (speed * 1000 + 926) // 1852 if -_FASTEST <= speed <= 2 * _FASTEST else UNKNOWN


SENTENCES = (
    ("IIVBW", _vbw, 6),
    ("PSKPVBWX", _vbw, 6),
    ("IIVBC", _vbc, 5),
    ("PSALL", _psall, 4),
    ("IIVHW", _vhw, 6),
    ("IIVDR", _vdr, 5),
    ("IICUR", _cur, 7),
)
