"""The pivot and the band, to be read from across the bridge."""

from pivotline.clock import age_ms
from pivotline.compat import TYPE_CHECKING, const, seldom
from pivotline.panel import lighting
from pivotline.panel.pages.page import Page
from pivotline.panel.screen import DOUBLE, INVERT, LARGE, WIDTH, figure

if TYPE_CHECKING:
    from pivotline.panel.screen import Screen
    from pivotline.results import Results

_CHANGE_MS = const(500)
_DIMMER_SHOWN_MS = const(2000)
_STICKINESS_M = 0.8  # over a half, so that a value on the edge of two digits keeps to one

_DIGITS_END_X = const(88)
_SIDE_X = const(91)
_BAND_Y = const(29)


class HomePage(Page):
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
        self._draw_pivot(screen, results)
        # A gap creeps along the rule: the screen's own sign of life.
        screen.fill(0, _BAND_Y - 3, WIDTH, 1)
        screen.fill(now_ms // 1000 % 25 * 5, _BAND_Y - 3, 5, 1, INVERT)
        self._draw_band(screen, results)
        if self._dimmed_ms is not None and age_ms(now_ms, self._dimmed_ms) < _DIMMER_SHOWN_MS:
            preset, percent = lighting.setting(results)
            screen.line(7, "%s %d%%" % (preset.upper(), percent))
            return
        self._dimmed_ms = None
        # A current entered and forgotten would bend the pivot, so it is always owned up to.
        by_hand = motion.water_source == "MANUAL" and not results.bench
        lane = "LANE %s m" % figure(results.lane_m) if results.lane_m else ""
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

    def _draw_pivot(self, screen: "Screen", results: "Results") -> None:
        motion, pivot_m = results.motion, self._pivot_m
        screen.text("PIVOT m", 0, 0)
        if pivot_m is None:
            _excuse(screen, 0, motion.pivot_reason or motion.reason)
            return
        screen.text((motion.pivot_ref or "").upper(), 0, 9)
        doubt = motion.doubt
        screen.text("DOUBT" if doubt else "SETTLED" if motion.pivot_settled else "MOVING", 0, 17)
        _digits(screen, abs(pivot_m), 0)
        screen.text("FWD" if pivot_m > 0 else "AFT" if pivot_m else "MID", _SIDE_X, 0, DOUBLE)
        if self._error_m is not None:
            screen.right("±" + figure(max(1, self._error_m), 0, 4), WIDTH, 17)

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
        _digits(screen, band_m, _BAND_Y)
        lane_m, margin_m = results.lane_m, results.margin_m
        if lane_m is None or margin_m is None:
            screen.right("NO", WIDTH, _BAND_Y + 9)
            screen.right("LANE", WIDTH, _BAND_Y + 17)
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


def _digits(screen: "Screen", metres: int, y: int) -> None:
    if metres < 1000:
        # Shorter numbers stand clear of the words on their right.
        screen.right(str(metres), _DIGITS_END_X - (6 if metres < 100 else 0), y, LARGE)
    else:
        screen.right(figure(metres, 0, 6), _DIGITS_END_X, y + 9)


def _excuse(screen: "Screen", y: int, reason: str) -> None:
    screen.right("---", _DIGITS_END_X, y - 5, LARGE)
    screen.text(reason, 0, y + 17)
