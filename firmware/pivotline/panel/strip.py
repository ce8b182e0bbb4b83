"""The LEDs round the ship's outline.

LEDs abeam of each other make a row, numbered from the stem. Marks are painted on rows, and so show
on both sides; where there is none, the side that the hull is moving towards glows.
"""

from array import array

from pivotline.compat import TYPE_CHECKING, const, micropython, ptr8, ptr16

if TYPE_CHECKING:
    from collections.abc import Sequence

    from pivotline.results import Results
    from pivotline.settings.ship import Ship

MAX_CURRENT_MA = const(300)
_MOST_LEVELS = const(MAX_CURRENT_MA * 255 // 20)  # a die takes 20 mA at level 255

# A colour is its dies' shares in thirds, as 0xGRB. All but amber use whole dies, so that
# rounding cannot shift their hue however dim they are.
_WHITE = const(0x333)
_YELLOW = const(0x330)
_AMBER = const(0x130)
_RED = const(0x030)
_GREEN = const(0x300)
_BLUE = const(0x003)
_CYAN = const(0x303)
_MAGENTA = const(0x033)

# Strengths, out of _FULL.
_FULL = const(256)
_HALF = const(128)
_DIM = const(42)
_HALO = const(14)
_GLOW = const(100)  # at 1 m/s sideways (about 2 kn) and beyond
_STILL_MM_S = const(25)  # half a step of the usual log

_ALERT_SPACING = const(4)
_LEAST_ROWS = const(8)


class Strip:
    def __init__(self, sides: "Sequence[int]", stations: "Sequence[int]") -> None:
        self.leds = bytearray(3 * len(sides))
        rows = sorted(set(stations), reverse=True)
        if len(rows) < _LEAST_ROWS:  # the viper loops would write beyond the marks
            raise ValueError("the LED map needs %d stations or more" % _LEAST_ROWS)
        self._last = len(rows) - 2  # the row abaft this one is kept for the sign of life
        self._layout = bytearray(len(self.leds))  # in step with the LEDs: row, side + 1, unused
        for led, side in enumerate(sides):
            self._layout[3 * led] = rows.index(stations[led])
            self._layout[3 * led + 1] = side + 1
        self._stations = array("H", [station + 500 for station in rows])  # from the stern
        self._marks = array("H", [0] * (2 * len(rows)))  # colour, strength

    def draw(self, results: "Results", mark_m: float | None, peak: int, now_ms: int) -> None:
        """Later marks cover earlier ones. `peak` is the level of the brightest."""
        marks, last = self._marks, self._last
        _paint(marks, 0, last, 1, 0, 0)
        ship, motion = results.ship, results.motion
        stern_mm_s = bow_mm_s = 0
        pivot_m = motion.pivot_m
        colour = _YELLOW if motion.doubt else _WHITE
        if ship:
            self._measure(ship)
            sway, rot = motion.sway, motion.rot
            if sway is not None:
                rot = rot or 0
                stern_mm_s = int((sway + rot * self._stern_m) * 1000)
                bow_mm_s = int((sway + rot * self._bow_m) * 1000)
            error_m = motion.pivot_err_m
            if pivot_m is not None and error_m:
                fore, aft = self._place(pivot_m + error_m), self._place(pivot_m - error_m)
                _paint(marks, max(0, fore + 128 >> 8), min(last, aft + 128 >> 8), 1, colour, _HALO)
        self._paint_alert(results, now_ms)
        if ship:
            self._paint_marks(results, colour, mark_m)
        breath = abs((now_ms + 2000) % 4000 - 2000)
        _paint(marks, last + 1, last + 1, 1, _CYAN, breath // 24)
        # A yellow pivot would be lost in a yellow glow, so the glow carries the doubt only alone.
        self._light(stern_mm_s, bow_mm_s, _YELLOW if motion.doubt and pivot_m is None else 0, peak)

    def flood(self, fault: bool, peak: int) -> None:
        """Every other row amber for a fault; else all white, which tries every die."""
        _paint(self._marks, 0, self._last + 1, 1, _WHITE, 0 if fault else _HALF)
        if fault:
            _paint(self._marks, 0, self._last + 1, 2, _AMBER, _HALF)
        self._light(0, 0, 0, peak)

    def _measure(self, ship: "Ship") -> None:
        self._bow_m = bow_m = ship.bow_m
        self._stern_m = stern_m = ship.stern_m
        self._per_m = 1000 / (bow_m - stern_m)

    def _place(self, x_m: float) -> int:
        """A station in 256ths of a row. Off the hull it is a whole row beyond that end."""
        if x_m > self._bow_m:
            return -256
        if x_m < self._stern_m:
            return self._last + 1 << 8
        station = int((x_m - self._stern_m) * self._per_m)
        stations = self._stations
        row = _row_ahead(stations, self._last, station)
        ahead = stations[row]
        if row == self._last or station > ahead:
            return row << 8
        return (row << 8) + (ahead - station << 8) // (ahead - stations[row + 1])

    def _paint_alert(self, results: "Results", now_ms: int) -> None:
        colour = strength = 0
        for alert in results.alerts:
            if alert.active:
                if alert.priority == "A":
                    colour, strength = _RED, _HALF
                    if alert.state != "A":
                        strength = _FULL if now_ms % 1000 < 500 else 0
                    break
                if alert.priority == "W" and not colour:
                    colour, strength = _AMBER, _DIM if alert.state == "A" else _HALF
        if colour:
            _paint(self._marks, 0, self._last, _ALERT_SPACING, colour, strength)

    def _paint_marks(self, results: "Results", colour: int, mark_m: float | None) -> None:
        marks, last = self._marks, self._last
        pivot_m = results.motion.pivot_m
        place = None if pivot_m is None else self._place(pivot_m)
        if place is not None and not 0 <= place <= last << 8:
            # Three stripes, clear of the very end, where the bar of a pivot at the bow would be.
            first = 0 if place < 0 else last - 6
            _paint(marks, first, first + 6, 1, colour, 0)
            _paint(marks, first + 1, first + 5, 2, colour, _GLOW)
            place = None
        forces = results.force_mark
        if forces and forces.pivot_m is not None:
            # A pair of brackets, which hold the bar between them when the two pivots agree.
            row = self._place(forces.pivot_m) + 128 >> 8
            for at in (row - 2, row + 2) if 0 <= row <= last else (row,):
                self._dot(at, _MAGENTA, _DIM if forces.rough or forces.load.notes else _HALF)
        if place is not None:
            # The nearer row is at full strength, and the other draws their centre to the pivot.
            row = place + 128 >> 8
            off = place - (row << 8)
            self._dot(row, colour, _FULL)
            strength = (abs(off) << 8) // (256 - abs(off))
            if strength > _HALO:
                self._dot(row + (1 if off > 0 else -1), colour, strength)
        if mark_m is not None:
            row = self._place(mark_m) + 128 >> 8
            if place is not None and row == place + 128 >> 8:  # it must not put out the pivot
                row += 1 if row < last else -1
            self._dot(row, _CYAN, _FULL)

    def _dot(self, row: int, colour: int, strength: int) -> None:
        at = 2 * max(0, min(row, self._last))
        self._marks[at] = colour
        self._marks[at + 1] = strength

    def _light(self, stern_mm_s: int, bow_mm_s: int, glow: int, peak: int) -> None:
        while True:
            total = _mix(
                self.leds,
                len(self.leds),
                self._layout,
                self._stations,
                self._marks,
                stern_mm_s,
                bow_mm_s,
                glow,
                peak,
            )
            if total <= _MOST_LEVELS:
                return
            peak = peak * (_MOST_LEVELS - 200) // total  # under the mark, as levels round up


@micropython.viper
def _row_ahead(row_stations: object, last: int, station: int) -> int:
    stations = ptr16(row_stations)
    row = 0
    while row < last and stations[row + 1] >= station:
        row += 1
    return row


@micropython.viper
def _paint(row_marks: object, row: int, last: int, step: int, colour: int, strength: int) -> int:
    """The caller keeps `row` and `last` on the strip."""
    marks = ptr16(row_marks)
    while row <= last:
        marks[2 * row] = colour
        marks[2 * row + 1] = strength
        row += step
    return row


@micropython.viper
def _mix(
    levels: object,
    length: int,
    led_layout: object,
    row_stations: object,
    row_marks: object,
    stern_mm_s: int,
    bow_mm_s: int,
    glow: int,
    peak: int,
) -> int:
    """Fill the LEDs from the marks and the sideways speed, and return the sum of their levels."""
    leds = ptr8(levels)
    layout = ptr8(led_layout)
    stations = ptr16(row_stations)
    marks = ptr16(row_marks)
    total = at = 0
    while at < length:
        row = int(layout[at])
        colour = int(marks[2 * row])
        strength = int(marks[2 * row + 1])
        if not colour:
            side = layout[at + 1] - 1
            speed = side * (stern_mm_s + ((bow_mm_s - stern_mm_s) * stations[row] >> 10))
            colour = glow if glow else _GREEN if side > 0 else _BLUE
            if speed > _STILL_MM_S:
                strength = _GLOW if speed > 1024 else speed * _GLOW >> 10
        # Rounding up keeps the faintest mark alight at the lowest setting.
        level = strength * peak + 255 >> 8
        if colour == _AMBER and level:
            level += 2
        shift = 8
        while shift >= 0:
            die = (colour >> shift & 3) * level * 171 >> 9  # thirds, without a division
            leds[at] = die
            total += die
            at += 1
            shift -= 4
    return total
