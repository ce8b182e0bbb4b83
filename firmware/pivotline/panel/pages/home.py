"""The pivot and the band, to be read from across the bridge."""

from pivotline.clock import age_ms
from pivotline.compat import TYPE_CHECKING, const, seldom
from pivotline.panel import lighting
from pivotline.panel.banner import leading
from pivotline.panel.pages.page import Page
from pivotline.panel.screen import DOUBLE, INVERT, LARGE, WIDTH, figure

if TYPE_CHECKING:
    from pivotline.panel.screen import Screen
    from pivotline.results import Results
    from pivotline.sensors.motion import Motion

_CHANGE_MS = const(500)
_DIMMER_SHOWN_MS = const(2000)
_STICKINESS_M = 0.8  # over a half, so that a value on the edge of two digits keeps to one

_DIGITS_END_X = const(88)
_SIDE_X = const(91)
_BAND_Y = const(29)
_BRIEF_Y = const(24)


class HomePage(Page):
    """During an alert its figures shrink to the size of the alert's name, to make room for it."""

    alert_lines = (2, 2)
    _pivot_m: int | None = None
    _error_m: int | None = None
    _band_m: int | None = None
    _changed_ms = 0
    _dimmed_ms: int | None = None

    def draw(self, screen: "Screen", results: "Results", now_ms: int) -> None:
        if not results.ship:
            screen.text("NOT SET UP", 3, 2, DOUBLE)
            screen.wrap("PRESS PAGE, THEN GIVE LENGTH AND BEAM", 4, 6)
            return
        motion = results.motion
        due = age_ms(now_ms, self._changed_ms) >= _CHANGE_MS
        before = self._pivot_m, self._error_m, self._band_m
        self._pivot_m = _steadied(self._pivot_m, motion.pivot_m, due)
        self._error_m = _steadied(self._error_m, motion.pivot_err_m, due)
        self._band_m = _steadied(self._band_m, results.needed_m, due)
        if before != (self._pivot_m, self._error_m, self._band_m):
            self._changed_ms = now_ms
        alerted = leading(results) is not None
        self._draw_pivot(screen, motion, DOUBLE if alerted else LARGE)
        if alerted:
            self._draw_band_in_brief(screen, results)
            return
        screen.rule(_BAND_Y - 3, now_ms)
        self._draw_band(screen, results)
        if self._dimmed_ms is not None and age_ms(now_ms, self._dimmed_ms) < _DIMMER_SHOWN_MS:
            preset, percent = lighting.setting(results)
            screen.line(7, "%s %d%%" % (preset.upper(), percent))
            return
        self._dimmed_ms = None
        # A current entered and forgotten would bend the pivot, so it is always owned up to.
        by_hand = motion.water_source == "MANUAL" and not results.bench
        lane = "LANE %s m" % figure(results.lane_m) if results.lane_m else ""
        if results.lane_suspended:
            lane = "SUSPENDED"
        screen.line(7, lane, "MAN. CUR" if by_hand else "ROUTE OFF" if results.route_unused else "")

    def press(self, button: int, repeats: int, results: "Results", now_ms: int) -> bool:
        """MINUS and PLUS are the dimmer, which must be found in the dark without a menu."""
        if button and results.ship and not repeats % 3:
            self._work_dimmer(button, results)
            self._dimmed_ms = now_ms
        return bool(button)

    @seldom
    def _work_dimmer(self, way: int, results: "Results") -> None:
        preset, percent = lighting.stepped(results, way)
        self.commands.ask_change({"lighting": preset, "brightness_pct": percent})

    def _draw_pivot(self, screen: "Screen", motion: "Motion", size: int) -> None:
        pivot_m = self._pivot_m
        if pivot_m is None:
            screen.text("PIVOT m", 0, 0)
            _excuse(screen, 0, motion.pivot_reason or motion.reason)
            return
        wide = abs(pivot_m) > 99
        _digits(screen, abs(pivot_m), (3 if wide else 2) * size - 2, 0, size)
        side = "FWD" if pivot_m > 0 else "AFT" if pivot_m else "MID"
        screen.text(side + "?" if motion.doubt else side, 43 if wide else 32, 0, DOUBLE)
        if self._error_m is not None:
            error = "±" + figure(max(1, self._error_m), 0, 3)
            # There is not room for the doubt, the sign and six digits.
            crowded = motion.doubt and wide and len(error) > 3
            screen.right(error[1:] if crowded else error, WIDTH, 0, DOUBLE)
        label = "PIVOT m " if motion.pivot_settled else "MOVING, "
        screen.right(label + (motion.pivot_ref or "").upper(), WIDTH, 16)

    def _draw_band_in_brief(self, screen: "Screen", results: "Results") -> None:
        """With the lane and not the margin, which beside an alert could be false comfort."""
        screen.text("SWING" if results.on_the_spot else "BAND", 0, _BRIEF_Y + 7)
        band = figure(self._band_m, 0, 3) + ("?" if results.motion.doubt else "")
        screen.text(band, 30, _BRIEF_Y, DOUBLE)
        if len(band) < 4:
            screen.text("LANE", 66, _BRIEF_Y + 7)
        if results.lane_m and not results.lane_suspended:
            _digits(screen, int(results.lane_m + 0.5), WIDTH, _BRIEF_Y, DOUBLE)
        else:
            screen.right("OFF", WIDTH, _BRIEF_Y, DOUBLE)

    def _draw_band(self, screen: "Screen", results: "Results") -> None:
        motion, band_m = results.motion, self._band_m
        screen.text("SWING m" if results.on_the_spot else "BAND m", 0, _BAND_Y)
        if band_m is None:
            _excuse(screen, _BAND_Y, motion.reason)
            return
        screen.text((motion.mode or "").upper(), 0, _BAND_Y + 9)
        screen.text(
            (motion.speed_source or "")[:7] + ("?" if motion.doubt else ""), 0, _BAND_Y + 17
        )
        # Shorter numbers stand clear of the words on their right.
        _digits(screen, band_m, _DIGITS_END_X - (6 if band_m < 100 else 0), _BAND_Y, LARGE)
        lane_m, margin_m = results.lane_m, results.margin_m
        if lane_m is None or margin_m is None or results.lane_suspended:
            screen.right("LANE", WIDTH, _BAND_Y)
            if results.lane_suspended:
                screen.right("OFF", WIDTH + 1, _BAND_Y + 10, DOUBLE)
                screen.fill(_SIDE_X - 1, _BAND_Y + 9, 37, 16, INVERT)
            else:
                screen.right("NONE", WIDTH, _BAND_Y + 9)
            return
        # From the band as shown, so that the figures add up; but rounding never changes its sign.
        shown_m = int(lane_m + 0.5) - band_m
        shown_m = min(shown_m, -1) if margin_m < 0 else max(shown_m, 0)
        screen.right("MARGIN", WIDTH + 1, _BAND_Y)
        if -100 < shown_m < 100:
            screen.right(str(shown_m), WIDTH, _BAND_Y + 10, DOUBLE)
        else:  # three big digits would read as one number with the band's
            screen.right(figure(shown_m), WIDTH, _BAND_Y + 14)
        if margin_m < 0:
            screen.fill(_SIDE_X, _BAND_Y + 9, 36, 16, INVERT)


def _steadied(shown: int | None, value: float | None, due: bool) -> int | None:
    """The whole metres to show. A figure that is lost goes at once."""
    if value is None or not abs(value) < 1000000:
        return None
    if shown is None or (due and abs(value - shown) > _STICKINESS_M):
        return round(value)
    return shown


def _digits(screen: "Screen", metres: int, end_x: int, y: int, size: int) -> None:
    if metres < 1000:
        screen.right(str(metres), end_x, y, size)
    else:
        screen.right(figure(metres, 0, 6), end_x, y + 7)


def _excuse(screen: "Screen", y: int, reason: str) -> None:
    screen.right("---", _DIGITS_END_X, y - 5, LARGE)
    screen.text(reason, 0, y + 16)
