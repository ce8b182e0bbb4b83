"""The installer's settings."""

from pivotline.compat import TYPE_CHECKING, const
from pivotline.panel.pages.key_list import NEXT, KeyListPage, shown

if TYPE_CHECKING:
    from typing import Any

    from pivotline.panel.pages.key_list import Item
    from pivotline.panel.screen import Screen
    from pivotline.results import Results
    from pivotline.schedule import Slices

_UNLOCK_REPEATS = const(17)  # three seconds


class InstallerPage(KeyListPage):
    """Locked, since a slip here would make every figure wrong with nothing to show for it."""

    title = "INSTALLER"
    items = (
        NEXT,
        ("length_m", "LENGTH BP", " m", 1, ""),
        ("beam_m", "BEAM", " m", 1, ""),
        ("baud_1", "BAUD PORT 1", "", 0, ""),
        ("baud_2", "BAUD PORT 2", "", 0, ""),
        ("bow_overhang_m", "OVERHANG FWD", " m", 1, ""),
        ("stern_overhang_m", "OVERHANG AFT", " m", 1, ""),
        ("log_x_m", "LOG BOW X", " m", 1, ""),
        ("log_stern_x_m", "LOG STERN X", " m", 1, ""),
        ("transducer_x_m", "TRANSDUCER X", " m", 1, "UNSET"),
        ("antenna_x_m", "ANTENNA X", " m", 1, "UNSET"),
        ("antenna_y_m", "ANTENNA Y", " m", 1, ""),
        ("log_lag_s", "LOG LAG", " s", 1, ""),
        ("gnss_lag_s", "GNSS LAG", " s", 1, ""),
        ("lag_error_s", "LAG ERROR", " s", 1, ""),
        ("heading_offset_deg", "GYRO OFFSET", "°", 1, ""),
        ("log_angle_deg", "LOG ANGLE", "°", 1, ""),
        ("alignment_error_deg", "ALIGN ERROR", "°", 1, ""),
        ("log_reversed", "LOG REVERSED", "", 0, ""),
        ("require_checksum", "NEED CHECKSUMS", "", 0, ""),
        # Each of these is one name in the list, which stands in place of a unit.
        ("sources_off", "USE BOTTOM TRACK", "bottom_track", 0, ""),
        ("sources_off", "USE WATER TRACK", "water_track", 0, ""),
        ("sources_off", "USE VHW SPEED", "water_speed", 0, ""),
        ("sources_off", "USE ROT", "rot", 0, ""),
        ("sources_off", "USE GYRO", "gyro", 0, ""),
        ("sources_off", "USE COMPASS", "compass", 0, ""),
        ("sources_off", "USE GNSS COURSE", "gnss_course", 0, ""),
        ("sources_off", "USE GNSS POSITION", "gnss_position", 0, ""),
        ("sources_off", "USE CURRENT", "current", 0, ""),
    )
    _unlocked = False

    def draw(self, screen: "Screen", results: "Results", now_ms: int) -> "Slices":
        if not results.ship:
            self._unlocked = True
        if self._unlocked:
            yield from super().draw(screen, results, now_ms)
            return
        for row in (1, 2):
            item = self.items[row]
            screen.line(row + 1, item[1], shown(item, self.stored(item, results)))
        yield
        screen.wrap("LOCKED. HOLD + FOR 3 SECONDS TO UNLOCK.", 5, 6)

    def press(self, button: int, repeats: int, results: "Results", now_ms: int) -> bool:
        if self._unlocked or not results.ship:
            return super().press(button, repeats, results, now_ms)
        self._unlocked = button > 0 and repeats >= _UNLOCK_REPEATS
        return button > 0

    def stored(self, item: "Item", results: "Results") -> "Any":
        value = super().stored(item, results)
        return item[2] not in value if item[0] == "sources_off" else value

    def to_store(self, item: "Item", value: "Any", results: "Results") -> "Any":
        if item[0] != "sources_off":
            return value
        others = [name for name in super().stored(item, results) if name != item[2]]
        return (others or None) if value else others + [item[2]]
