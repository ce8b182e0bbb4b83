"""The navigator's settings and the installer's. Nothing changes until PAGE confirms it."""

from math import ceil, floor

from pivotline.compat import TYPE_CHECKING, const
from pivotline.panel.pages.page import Page
from pivotline.panel.screen import DOUBLE, INVERT, WIDTH, figure
from pivotline.settings import keys

if TYPE_CHECKING:
    from typing import Any

    from pivotline.panel.pages.page import Commands
    from pivotline.panel.screen import Screen
    from pivotline.results import Results

    # key, label, unit, decimals, and the word for it when unset ("" if it cannot be unset)
    Item = tuple[str, str, str, int, str]

_ROWS = const(5)
_UNLOCK_REPEATS = const(17)  # three seconds

_NEXT = ("", "NEXT PAGE", "", 0, "")
_NAVIGATOR = (
    _NEXT,
    ("lane_m", "LANE", " m", 0, "OFF"),
    ("yaw_limit_deg_min", "YAW LIMIT", "°/min", 0, ""),
    ("fix_error_m", "FIX ERROR", " m", 1, "AUTO"),
    ("manual_current_kn", "CURRENT", " kn", 1, "OFF"),
    ("manual_current_set_deg", "SETTING TO", "°", 0, ""),
    ("lighting", "LIGHTING", "", 0, ""),
    ("brightness_pct", "BRIGHTNESS", "%", 0, ""),
)
_INSTALLER = (
    _NEXT,
    ("length_m", "LENGTH BP", " m", 1, ""),
    ("beam_m", "BEAM", " m", 1, ""),
    ("baud_1", "BAUD PORT 1", "", 0, ""),
    ("baud_2", "BAUD PORT 2", "", 0, ""),
    ("bow_overhang_m", "OVERHANG FWD", " m", 1, ""),
    ("stern_overhang_m", "OVERHANG AFT", " m", 1, ""),
    ("log_x_m", "LOG BOW X", " m", 1, ""),
    ("log_stern_x_m", "LOG STERN X", " m", 1, ""),
    ("transducer_x_m", "TRANSDUCER X", " m", 1, ""),
    ("antenna_x_m", "ANTENNA X", " m", 1, ""),
    ("antenna_y_m", "ANTENNA Y", " m", 1, ""),
    ("log_lag_s", "LOG LAG", " s", 1, ""),
    ("log_reversed", "LOG REVERSED", "", 0, ""),
    ("require_checksum", "NEED CHECKSUMS", "", 0, ""),
)
_FIRST_GUESSES = {"lane_m": 100, "length_m": 100, "beam_m": 20, "fix_error_m": 3}


class SettingsPage(Page):
    title = "SETTINGS"
    lapses = True
    _items: "tuple[Item, ...]" = _NAVIGATOR

    def __init__(self, commands: "Commands") -> None:
        super().__init__(commands)
        self._at = 0
        self._editing = False
        self._value: Any = None
        self._refusal = ""
        self._waiting: dict[str, Any] = {}  # a first length or beam, until it has the other

    def draw(self, screen: "Screen", results: "Results", now_ms: int) -> None:
        items = self._offered(results)
        if self._refusal:
            screen.wrap("NOT SAVED: " + self._refusal, 1, 7)
        elif self._editing:
            item = items[self._at]
            screen.line(2, item[1])
            screen.right(_shown(item, self._value), WIDTH, 28, DOUBLE)
            screen.line(6, "± CHANGE", "PAGE: SAVE")
            screen.line(7, "HOLD PAGE: CANCEL")
        else:
            first = max(0, min(self._at - 2, len(items) - _ROWS))
            for row, item in enumerate(items[first : first + _ROWS]):
                y = 10 + 9 * row
                screen.text(item[1], 0, y)
                if item[0]:
                    screen.right(_shown(item, self._stored(item, results)), WIDTH, y)
            screen.fill(-2, 9 + 9 * (self._at - first), 129, 9, INVERT)
            screen.line(7, "± MOVE", "PAGE: OK")

    def press(self, button: int, repeats: int, results: "Results", now_ms: int) -> bool:
        items = self._offered(results)
        item = items[self._at]
        if self._editing:
            if button:
                self._value = _stepped(item, self._value, button, repeats, results)
            else:
                self._save(item, results)
        elif repeats:
            pass
        elif self._refusal:
            self._refusal = ""
        elif button:
            self._at = (self._at + button) % len(items)
        elif item[0]:
            self._value = self._stored(item, results)
            self._editing = True
        else:
            return False
        return True

    def _offered(self, results: "Results") -> "tuple[Item, ...]":
        items = self._items if results.ship else self._items[:3]
        if self._at >= len(items):  # the ship went with the end of a bench test
            self._at, self._editing = 0, False
        return items

    def _stored(self, item: "Item", results: "Results") -> "Any":
        ship = results.ship
        if not ship:
            return self._waiting.get(item[0])
        return ship.given.get(item[0]) if item[4] else getattr(ship, item[0])

    def _save(self, item: "Item", results: "Results") -> None:
        self._editing = False
        if self._value == self._stored(item, results):
            return
        changes = {item[0]: self._value}
        if not results.ship:
            self._waiting.update(changes)
            changes = self._waiting
            if len(changes) < len(keys.REQUIRED):
                return
        self.commands.ask_change(changes, self._take_answer)

    def _take_answer(self, refusal: str) -> None:
        self._refusal = refusal


class InstallerPage(SettingsPage):
    """Locked, since a slip here would make every figure wrong with nothing to show for it."""

    title = "INSTALLER"
    _items = _INSTALLER
    _unlocked = False

    def draw(self, screen: "Screen", results: "Results", now_ms: int) -> None:
        if not results.ship:
            self._unlocked = True
        if self._unlocked:
            super().draw(screen, results, now_ms)
            return
        for row in (1, 2):
            item = _INSTALLER[row]
            screen.line(row + 1, item[1], _shown(item, self._stored(item, results)))
        screen.wrap("LOCKED. HOLD + FOR 3 SECONDS TO UNLOCK.", 5, 6)

    def press(self, button: int, repeats: int, results: "Results", now_ms: int) -> bool:
        if self._unlocked or not results.ship:
            return super().press(button, repeats, results, now_ms)
        self._unlocked = button > 0 and repeats >= _UNLOCK_REPEATS
        return bool(button)


def _shown(item: "Item", value: "Any") -> str:
    if value is None:
        return item[4] or "---"
    if isinstance(value, bool):
        return "YES" if value else "NO"
    return value.upper() if isinstance(value, str) else figure(value, item[3], 6) + item[2]


def _stepped(item: "Item", value: "Any", way: int, repeats: int, results: "Results") -> "Any":
    """One press further, within the limits that the ship file has. Holding it gathers speed."""
    _, kind, low, high, _ = next(row for row in keys.KEYS if row[0] == item[0])
    if kind in (keys.FLAG, keys.CHOICE):
        choices = (False, True) if kind == keys.FLAG else low
        return value if repeats else choices[(choices.index(value) + way) % len(choices)]
    if value is None:
        return value if way < 0 and item[4] else _FIRST_GUESSES.get(item[0], low)
    scale = 10 ** item[3]
    if kind == keys.STATION and results.ship:
        low, high = results.ship.stern_m, results.ship.bow_m
    # Counted in whole steps, so that no rounding builds up.
    low, high, steps = ceil(low * scale - 0.01), floor(high * scale + 0.01), round(value * scale)
    if steps <= low and way < 0 and item[4] and not repeats:
        return None
    stride = 100 if repeats > 30 and high - low > 1000 else 10 if repeats > 10 else 1
    steps += way * stride
    steps = steps % high if item[2] == "°" else max(low, min(steps, high))
    return steps / scale if scale > 1 else steps
