"""Measures how long a second of log time really lasted, by what the ship did in it.

A rate, summed over the log's time, should give the change that another sentence shows: ROT the
change of heading, and the speed over ground the run of the positions.
"""

import math
from collections import deque
from collections.abc import Callable
from statistics import fmean, median
from typing import NamedTuple

from pivotline.conversions import KNOT
from pivotline_host.logs.sentences import HEADINGS, fields

_LEAST_TURN_DEG = 4.0  # in a stretch: several steps of a gyro that sends whole degrees
_LEAST_RUN_M = 20.0  # several times the wander of a fix
_LEAST_RUN_STEPS = 10  # of the position's last decimal
_LEAST_SPEED_KN = 1.0
_LONGEST_STRETCH_MS = 240_000
_LONGEST_SILENCE_MS = 20_000
_STRETCHES_KEPT = 100
_LEAST_STRETCHES = 3
_SCATTER = 1.2  # within which two thirds of the stretches must agree
_M_A_MINUTE = 1852.0


class Finding(NamedTuple):
    check: str  # in words
    seconds: float  # that really passed in each second of the log's time
    stretches: int  # that show it
    steady: bool


class _Comparison:
    """Cuts the log into stretches, and keeps each one's change over what the rate explains."""

    def __init__(self, name: str) -> None:
        self.name = name
        self.ratios: deque[float] = deque(maxlen=_STRETCHES_KEPT)
        self.stretches = 0
        self._rate: float | None = None
        self._rate_ms = self._summed_ms = self._start_ms = self._seen_ms = 0
        self._explained = 0.0

    def rate(self, t_ms: int, a_second: float | None) -> None:
        self._sum_to(t_ms)
        self._rate, self._rate_ms = a_second, t_ms

    def ends(self, t_ms: int, change: float | None, least: float) -> bool:
        """Whether the stretch ends here, given the change since it began."""
        self._sum_to(t_ms)
        silent_ms = t_ms - min(self._rate_ms, self._seen_ms)
        self._seen_ms = t_ms
        if change is not None and self._rate is not None and silent_ms < _LONGEST_SILENCE_MS:
            if abs(change) < least and t_ms - self._start_ms < _LONGEST_STRETCH_MS:
                return False
            # A rate of nothing, or the wrong way, is the instrument's fault and not the clock's.
            if abs(change) >= least and change * self._explained > 0:
                self.ratios.append(change / self._explained)
                self.stretches += 1
        self._explained, self._start_ms = 0.0, t_ms
        return True

    def _sum_to(self, t_ms: int) -> None:
        rate = math.nan if self._rate is None else self._rate  # which spoils this stretch
        if t_ms > self._summed_ms:
            self._explained += rate * (t_ms - self._summed_ms) / 1000
        self._summed_ms = t_ms

    def finding(self) -> Finding | None:
        if len(self.ratios) < _LEAST_STRETCHES:
            return None
        middle = median(self.ratios)
        near = [ratio for ratio in self.ratios if 1 / _SCATTER < ratio / middle < _SCATTER]
        steady = 3 * len(near) >= 2 * len(self.ratios)
        return Finding(self.name, fmean(near or [middle]), len(self.ratios), steady)


class Pace:
    """Give it every sentence. It follows the first talker of each quantity that has a value."""

    def __init__(self) -> None:
        self._run = _Comparison("the positions against the speed")
        self._turn = _Comparison("the heading against ROT")
        self._followed: dict[str, bytes] = {}
        # Where each stretch began.
        self._heading_deg: float | None = None
        self._place: tuple[float, float] | None = None
        self._readers: dict[bytes, Callable[[int, list[bytes]], None]] = {
            **dict.fromkeys(HEADINGS, self._heading),
            **dict.fromkeys((b"GGA", b"GNS"), lambda t_ms, f: self._position(t_ms, f, 2)),
            b"GLL": lambda t_ms, f: self._position(t_ms, f, 1),
            b"RMC": self._rmc,
            b"VTG": lambda t_ms, f: self._speed(t_ms, f, _number(f[5])),
            b"VBW": self._vbw,
            b"ROT": self._rot,
        }

    @property
    def stretches(self) -> int:
        """Grows whenever the findings may have changed."""
        return self._run.stretches + self._turn.stretches

    def add(self, t_ms: int, name: bytes, sentence: bytes) -> None:
        if reader := self._readers.get(name[2:]):
            try:
                reader(t_ms, fields(sentence))
            except (ValueError, IndexError):  # empty or damaged
                return

    def findings(self) -> list[Finding]:
        """The surest first."""
        return [found for each in (self._run, self._turn) if (found := each.finding())]

    def _follows(self, quantity: str, f: list[bytes]) -> bool:
        return self._followed.setdefault(quantity, f[0]) == f[0]

    def _heading(self, t_ms: int, f: list[bytes]) -> None:
        heading_deg = _number(f[1])
        if self._follows("heading", f):
            from_deg = self._heading_deg
            turn_deg = None if from_deg is None else (heading_deg - from_deg + 180) % 360 - 180
            if self._turn.ends(t_ms, turn_deg, _LEAST_TURN_DEG):
                self._heading_deg = heading_deg

    def _rot(self, t_ms: int, f: list[bytes]) -> None:
        deg_s = _number(f[1]) / 60
        if f[2] == b"A" and self._follows("rot", f):
            self._turn.rate(t_ms, deg_s)

    def _rmc(self, t_ms: int, f: list[bytes]) -> None:
        if f[2] == b"A":
            self._position(t_ms, f, 3)
            self._speed(t_ms, f, _number(f[7]))

    def _vbw(self, t_ms: int, f: list[bytes]) -> None:
        if f[6] == b"A":
            self._speed(t_ms, f, math.hypot(_number(f[4]), _number(f[5] or b"0")))

    def _speed(self, t_ms: int, f: list[bytes], knots: float) -> None:
        if self._follows("speed", f):
            self._run.rate(t_ms, knots * KNOT if knots >= _LEAST_SPEED_KN else None)

    def _position(self, t_ms: int, f: list[bytes], at: int) -> None:
        north, east = _minutes(f[at], f[at + 1]), _minutes(f[at + 2], f[at + 3])
        if not self._follows("position", f):
            return
        step_m = _M_A_MINUTE / 10 ** len(f[at].partition(b".")[2])
        least_m = max(_LEAST_RUN_M, _LEAST_RUN_STEPS * step_m)
        run_m = None
        if self._place:
            across = (east - self._place[1]) * math.cos(math.radians(north / 60))
            run_m = math.hypot(north - self._place[0], across) * _M_A_MINUTE
        if self._run.ends(t_ms, run_m, least_m):
            self._place = north, east


def _number(field: bytes) -> float:
    if not abs(number := float(field)) < 1e6:
        raise ValueError
    return number


def _minutes(field: bytes, side: bytes) -> float:
    degrees, minutes = divmod(_number(field), 100)
    return (degrees * 60 + minutes) * (-1 if side in (b"S", b"W") else 1)
