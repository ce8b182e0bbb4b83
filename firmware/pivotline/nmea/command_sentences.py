"""Handlers for the only two things that other equipment may command: dimming and alerts."""

from pivotline.compat import const
from pivotline.nmea.decoder import Decoder
from pivotline.nmea.fields import EMPTY, MILLIONTHS, WORD
from pivotline.nmea.readings import UNKNOWN

_MAKER = const(0x50 << 14 | 0x56 << 7 | 0x4C)  # PVL
_A = const(0x41)
_C = const(0x43)
_D = const(0x44)
_K = const(0x4B)
_N = const(0x4E)
_O = const(0x4F)


def _ddc(d: Decoder, source: int, now_ms: int) -> bool:
    preset = d.marks[1]
    if not (preset == _D or preset == _K or preset == _N or preset == _O):
        preset = 0
    percent = d.values[2] // 1000
    if not 0 <= percent <= 99:
        percent = UNKNOWN
    if d.marks[4] != _C or (not preset and percent == UNKNOWN):
        return False
    commands = d.readings.commands
    commands.dim_preset = preset
    commands.dim_percent = percent
    commands.dim_count = (commands.dim_count + 1) & 0xFFFF
    return True


def _acn(d: Decoder, source: int, now_ms: int) -> bool:
    marks = d.marks
    values = d.values
    ours = marks[2] == EMPTY or (marks[2] == WORD and values[MILLIONTHS + 2] == _MAKER)
    commands = d.readings.commands
    queue = commands.alerts
    at = 3 * commands.alert_count
    if not ours or marks[0] or values[3] < 0 or marks[5] < _A or marks[6] != _C or at == len(queue):
        return False
    queue[at] = values[3] // 1000
    queue[at + 1] = max(values[4], 0) // 1000
    queue[at + 2] = marks[5]
    commands.alert_count += 1
    return True


SENTENCES = (("IIDDC", _ddc, 4), ("IIACN", _acn, 6))
