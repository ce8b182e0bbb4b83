"""Handlers for the heading and the rate of turn."""

from pivotline.clock import age_ms
from pivotline.compat import const
from pivotline.nmea.decoder import Decoder
from pivotline.nmea.fields import EMPTY
from pivotline.nmea.readings import CIRCLE, INSTRUMENT, UNKNOWN

# Some talkers add a correction and do not wrap the sum. Beyond two circles it stands for "none".
_BEYOND_HEADINGS = const(720000)
_AIS_NO_HEADING = const(511000)
_RECKONING_HOLDS_MS = const(4500)

_A = const(0x41)
_E = const(0x45)
_M = const(0x4D)
_S = const(0x53)
_T = const(0x54)
_W = const(0x57)


def _rot(d: Decoder, source: int, now_ms: int) -> bool:
    rate = d.values[1]
    if rate == UNKNOWN or d.marks[2] != _A:
        return d.readings.rot.deny(source)
    reading = d.readings.rot.claim(source, now_ms, 0)
    if reading is not None:
        reading.value = rate
    return True


def _hdt(d: Decoder, source: int, now_ms: int) -> bool:
    heading = d.values[1]
    if d.reckoner and source & INSTRUMENT == d.reckoner:
        if age_ms(now_ms, d.reckoned_ms) < _RECKONING_HOLDS_MS:
            heading = UNKNOWN
        else:
            d.reckoner = 0
    if d.marks[2] != _T or not (0 <= heading < CIRCLE or (heading := _wrapped(heading)) >= 0):
        return d.readings.heading.deny(source)
    reading = d.readings.heading.claim(source, now_ms, 0)
    if reading is not None:
        reading.value = heading
    return True


def _wrapped(heading: int) -> int:
    return (
        heading % CIRCLE
        if 0 <= heading < _BEYOND_HEADINGS and heading != _AIS_NO_HEADING
        else UNKNOWN
    )


def _ths(d: Decoder, source: int, now_ms: int) -> bool:
    # A heading reckoned, typed in or simulated says nothing of how she swings, in HDT either.
    mode = d.marks[2]
    if mode == _E or mode == _M or mode == _S:
        d.reckoner = source & INSTRUMENT
        d.reckoned_ms = now_ms
    elif source & INSTRUMENT == d.reckoner:
        d.reckoner = 0
    d.marks[2] = _T if mode == _A else EMPTY
    return _hdt(d, source, now_ms)


def _hdg(d: Decoder, source: int, now_ms: int) -> bool:
    deviation = 0 if d.marks[2] == EMPTY else easterly(d, 2)
    variation = d.variation if d.marks[4] == EMPTY else easterly(d, 4)
    return _magnetic(d, source, now_ms, deviation, variation, 1)


def _hdm(d: Decoder, source: int, now_ms: int) -> bool:
    return _magnetic(d, source, now_ms, 0 if d.marks[2] == _M else UNKNOWN, d.variation, 0)


def _magnetic(
    d: Decoder, source: int, now_ms: int, deviation: int, variation: int, rank: int
) -> bool:
    readings = d.readings
    heading = _wrapped(d.values[1])
    if heading == UNKNOWN or deviation == UNKNOWN:
        readings.magnetic.deny(source)
        return readings.compass.deny(source)
    if variation == UNKNOWN:
        readings.compass.deny(source)
        reading = readings.magnetic.claim(source, now_ms, rank)
        variation = 0
    else:
        reading = readings.compass.claim(source, now_ms, rank)
    if reading is not None:
        reading.value = (heading + deviation + variation) % CIRCLE
    return True


def easterly(d: Decoder, field: int) -> int:
    angle = d.values[field]
    if 0 <= angle <= CIRCLE // 2:
        side = d.marks[field + 1]
        if side == _E or not angle:
            return angle
        if side == _W:
            return -angle
    return UNKNOWN


SENTENCES = (
    ("IIROT", _rot, 2),
    ("IIHDT", _hdt, 2),
    ("IITHS", _ths, 2),
    ("IIHDG", _hdg, 5),
    ("IIHDM", _hdm, 2),
)
