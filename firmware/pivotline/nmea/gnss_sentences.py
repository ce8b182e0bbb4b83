"""Handlers for position, course and speed over ground, the fix's error and the time."""

from pivotline.clock import TICKS_MASK
from pivotline.compat import const
from pivotline.nmea.decoder import Decoder
from pivotline.nmea.fields import EMPTY, MILLIONTHS, WORD
from pivotline.nmea.heading_sentences import easterly
from pivotline.nmea.readings import CIRCLE, INSTRUMENT, TALKER, TYPE_SHIFT, UNKNOWN
from pivotline.nmea.receivers import DATUM, NO_CLOCK, SATELLITE, UNSAFE, Receiver
from pivotline.nmea.speed_sentences import knots_or_kmh

_A = const(0x41)
_E = const(0x45)
_F = const(0x46)
_N = const(0x4E)
_R = const(0x52)
_S = const(0x53)
_U = const(0x55)
_W = const(0x57)
_W84 = const(0x57 << 14 | 0x38 << 7 | 0x34)

# The modes of a measured fix. The rest (estimated, manual, simulated, not valid) would hide the
# very drift that the band is there to show.
_MEASURED = (_A, 0x44, _R, _F, 0x50)  # and D, P
_GGA_MODES = b"NADPRFEMS"  # by quality

_CLOCK_FRESH_MS = const(900)
_FAULT_SIGMAS = const(3)  # some receivers always name their worst satellite, however sound


def _rmc(d: Decoder, source: int, now_ms: int) -> bool:
    values = d.values
    marks = d.marks
    receiver = _receiver(d, source, now_ms, values[1])
    if receiver is None:
        return True
    source |= receiver.source
    mode = marks[12]
    # The standard keeps status A for modes A and D, so some receivers send V with an RTK fix.
    if marks[2] != _A and mode != _R and mode != _F:
        mode = _N
    valid = _has_fix(d, receiver, source, now_ms, mode)
    if marks[13]:
        _doubt(d, receiver, now_ms, UNSAFE, marks[13] == _U)
    if valid:
        utc = d.readings.utc
        # The time is not worked out again if another sentence has just given it.
        if (
            utc.sender == source
            or not utc.live
            or (now_ms - utc.stamp_ms) & TICKS_MASK > _CLOCK_FRESH_MS
        ):
            date = values[9] // 1000  # ddmmyy
            # A receiver that has never had a fix counts from 1970 or 1980.
            if date > 0 and date % 100 < 70:
                _clock(d, source, now_ms, 2000 + date % 100, date // 100 % 100, date // 10000)
        # One that knows no variation may send zero.
        if values[10] > 0 and (variation := easterly(d, 10)) != UNKNOWN:
            d.variation = variation
    position = _position(d, receiver, source, now_ms, 3, valid)
    return _course(d, source, now_ms, values[7] if valid else UNKNOWN, values[8]) or position


def _gga(d: Decoder, source: int, now_ms: int) -> bool:
    quality = d.values[6] // 1000
    if not 0 <= quality <= 8:  # which says nothing of the receiver's other sentences
        return d.readings.position.deny(source)
    return _fix(d, source, now_ms, 2, _GGA_MODES[quality])


def _gns(d: Decoder, source: int, now_ms: int) -> bool:
    mode = d.marks[6] or _N
    # A letter for each system of satellites, of which one with a fix is enough.
    letters = d.values[MILLIONTHS + 6] if mode == WORD else 0
    while letters and mode not in _MEASURED:
        mode = letters & 0x7F
        letters >>= 7
    return _fix(d, source, now_ms, 2, mode, d.marks[13])


def _gll(d: Decoder, source: int, now_ms: int) -> bool:
    mode = d.marks[7]
    return _fix(d, source, now_ms, 1, mode if d.marks[6] == _A or mode == _R or mode == _F else _N)


def _vtg(d: Decoder, source: int, now_ms: int) -> bool:
    receiver = _receiver(d, source, now_ms, NO_CLOCK)
    if receiver is None:
        return True
    source |= receiver.source
    mode = d.marks[9]
    # Its N may mean only that there is no course, so that is not held against the position.
    valid = mode != _N and _has_fix(d, receiver, source, now_ms, mode)
    return _course(d, source, now_ms, knots_or_kmh(d) if valid else UNKNOWN, d.values[1])


def _gst(d: Decoder, source: int, now_ms: int) -> bool:
    # Twice the root sum of squares holds 95 to 98% of fixes, whatever the ellipse's shape.
    return _error(d, _receiver(d, source, now_ms, NO_CLOCK), source, now_ms, 6, 2)


def _gbs(d: Decoder, source: int, now_ms: int) -> bool:
    values = d.values
    receiver = _receiver(d, source, now_ms, NO_CLOCK)
    failed = values[5] > 0 and (values[8] <= 0 or abs(values[7]) // _FAULT_SIGMAS > values[8])
    if receiver is not None:
        _doubt(d, receiver, now_ms, SATELLITE, failed)
    for field in range(2, 4):  # being biases, they may have signs
        if values[field] != UNKNOWN:
            values[field] = abs(values[field])
    return _error(d, receiver, source, now_ms, 2, 1) or failed


def _dtm(d: Decoder, source: int, now_ms: int) -> bool:
    receiver = _receiver(d, source, now_ms, NO_CLOCK)
    if receiver is not None:
        local = d.values[MILLIONTHS + 1] != _W84
        north = _offset_umin(d, 3, _N, _S)
        east = _offset_umin(d, 5, _E, _W)
        usable = local and d.values[MILLIONTHS + 8] == _W84 and north != UNKNOWN and east != UNKNOWN
        receiver.north_umin = north if usable else 0
        receiver.east_umin = east if usable else 0
        # Zeros are what a receiver sends that does not work the offset out.
        _doubt(d, receiver, now_ms, DATUM, local and not (usable and (north != 0 or east != 0)))
    return True


def _zda(d: Decoder, source: int, now_ms: int) -> bool:
    values = d.values
    return _clock(d, source, now_ms, values[4] // 1000, values[3] // 1000, values[2] // 1000)


def _receiver(d: Decoder, source: int, now_ms: int, time: int) -> Receiver | None:
    """Whose sentence this is; None if it is to be passed over."""
    twins = d.twins
    # Twins are looked for under one talker: the one that gives the position.
    if source & TALKER == twins.talker:
        if time != NO_CLOCK or twins.found:
            source = twins.tell(source, time, d.values[MILLIONTHS], now_ms)
            if not source:
                return None
    else:
        position = d.readings.position
        if not position.live or position.source & TALKER != twins.talker:
            twins.follow(source & TALKER)
            twins.tell(source, time, d.values[MILLIONTHS], now_ms)
    source &= INSTRUMENT
    for receiver in d.receivers:
        if receiver.source == source:
            return receiver
        if not receiver.source:
            break
    receiver.begin(source)  # a free one, or else the last
    return receiver


def _has_fix(d: Decoder, receiver: Receiver, source: int, now_ms: int, mode: int) -> bool:
    """Take a sentence's word on the fix, and hold it against that of the receiver's others."""
    bit = 1 << (source >> TYPE_SHIFT)
    if not mode or mode in _MEASURED:
        receiver.fixed |= bit
        if not receiver.lost:
            return True
        receiver.lost &= ~bit
        # A type that only one of twins sends is taken for the first's, so a mode has the last word.
        return not (receiver.lost and receiver.overrules(mode, now_ms)) or (
            mode != EMPTY and d.twins.found
        )
    if receiver.deny(bit, now_ms):
        # What it said earlier in this burst goes too.
        d.readings.position.disown(receiver.source)
        d.readings.course.disown(receiver.source)
    return False


def _doubt(d: Decoder, receiver: Receiver, now_ms: int, doubt: int, stands: bool) -> None:
    if stands:
        receiver.doubts |= doubt
        if doubt != DATUM:
            receiver.doubted_ms = now_ms
    elif receiver.doubts & doubt:
        receiver.doubts ^= doubt
    else:
        return
    position = d.readings.position
    reading = position if position.source == receiver.source else position.rival
    if reading and reading.source == receiver.source:
        reading.warning = receiver.warning(now_ms)


def _offset_umin(d: Decoder, field: int, plus: int, minus: int) -> int:
    minutes = d.values[field]
    side = d.marks[field + 1]
    if not 0 <= minutes < 60000:
        return UNKNOWN
    umin = minutes * 1000 + d.values[MILLIONTHS + field]
    return umin if side == plus or not umin else -umin if side == minus else UNKNOWN


def _error(
    d: Decoder, receiver: Receiver | None, source: int, now_ms: int, first: int, to_bound: int
) -> bool:
    north = d.values[first]
    east = d.values[first + 1]
    readings = d.readings
    standby = readings.position.rival
    if (
        not receiver
        or receiver.lost
        or (standby is not None and standby.live and standby.source == receiver.source)
    ):
        return True
    source |= receiver.source
    if north < 0 or east < 0 or not (north or east):  # receivers with no estimate send zeros
        return readings.fix_error.deny(source)
    # The largest that is stated has the highest rank.
    reading = readings.fix_error.claim(source, now_ms, ((north >> 2) + (east >> 2)) * to_bound)
    if reading is not None:
        reading.north_mm = north
        reading.east_mm = east
        reading.to_bound = to_bound
    return True


def _fix(d: Decoder, source: int, now_ms: int, first: int, mode: int, status: int = EMPTY) -> bool:
    """A sentence with a position and no course."""
    receiver = _receiver(d, source, now_ms, d.values[5 if first == 1 else 1])
    if receiver is None:
        return True
    source |= receiver.source
    if status:
        _doubt(d, receiver, now_ms, UNSAFE, status == _U)
    return _position(
        d, receiver, source, now_ms, first, _has_fix(d, receiver, source, now_ms, mode)
    )


def _position(
    d: Decoder, receiver: Receiver, source: int, now_ms: int, first: int, valid: bool
) -> bool:
    values = d.values
    marks = d.marks
    lat = values[first]  # thousandths of ddmm.mmm
    lon = values[first + 2]
    north = marks[first + 1]
    east = marks[first + 3]
    if not (
        valid
        and 0 <= lat <= 9000000
        and 0 <= lon <= 18000000
        and lat % 100000 < 60000
        and lon % 100000 < 60000
        and (north == _N or north == _S)
        and (east == _E or east == _W)
    ):
        return d.readings.position.deny(source)
    reading = d.readings.position.claim(source, now_ms, 0)
    if reading is not None:
        sign = 1 if north == _N else -1
        reading.lat_deg = lat // 100000 * sign
        reading.lat_umin = (
            lat % 100000 * 1000 + values[MILLIONTHS + first]
        ) * sign - receiver.north_umin
        sign = 1 if east == _E else -1
        reading.lon_deg = lon // 100000 * sign
        reading.lon_umin = (
            lon % 100000 * 1000 + values[MILLIONTHS + 2 + first]
        ) * sign - receiver.east_umin
        reading.time = values[5 if first == 1 else 1]
        reading.warning = receiver.warning(now_ms) if receiver.doubts else ""
    return True


def _course(d: Decoder, source: int, now_ms: int, speed: int, direction: int) -> bool:
    if speed < 0:
        return d.readings.course.deny(source)
    known = 0 <= direction <= CIRCLE
    reading = d.readings.course.claim(source, now_ms, known)
    if reading is not None:
        reading.speed = speed
        reading.direction = direction if known else UNKNOWN
    return True


def _clock(d: Decoder, source: int, now_ms: int, year: int, month: int, day: int) -> bool:
    time = d.values[1]  # thousandths of hhmmss
    minute = time // 100000 % 100
    if not (
        0 <= time < 240000000
        and minute < 60
        and time % 100000 < 61000
        and 2000 <= year < 2100
        and 1 <= month <= 12
        and 1 <= day <= 31
    ):
        return False
    reading = d.readings.utc.claim(source, now_ms, 0)
    if reading is not None:
        reading.day_ms = (time // 10000000 * 60 + minute) * 60000 + time % 100000
        reading.date = (year * 100 + month) * 100 + day
    return True


SENTENCES = (
    ("IIRMC", _rmc, 9),
    ("IIGGA", _gga, 7),
    ("IIGNS", _gns, 6),
    ("IIGLL", _gll, 6),
    ("IIVTG", _vtg, 6),
    ("IIGST", _gst, 8),
    ("IIGBS", _gbs, 3),
    ("IIDTM", _dtm, 1),
    ("IIZDA", _zda, 4),
)
