"""The speeds that matter in the last ship's length to a berth."""

from pivotline.compat import TYPE_CHECKING, const
from pivotline.conversions import DEG_MIN, KNOT
from pivotline.panel.banner import leading
from pivotline.panel.pages.page import Page
from pivotline.panel.screen import DOUBLE, INVERT, figure

if TYPE_CHECKING:
    from pivotline.panel.screen import Screen
    from pivotline.results import Results
    from pivotline.schedule import Slices

_RIGHT_X = const(67)


class DockingPage(Page):
    alert_lines = (1, 2)

    def draw(self, screen: "Screen", results: "Results", now_ms: int) -> "Slices":
        motion = results.motion
        surge, doubt = motion.surge, motion.doubt
        known = surge is not None or results.bow is not None
        in_water = known and not motion.over_ground
        if leading(results):  # the labels make way for its name
            self.title = "IN WATER" if in_water else "BOW/STERN"
            if not results.bench:  # whose mark stands there
                screen.text("LANE OFF" if results.lane_suspended else "AHEAD/ROT", _RIGHT_X, 0)
                if results.lane_suspended:
                    screen.fill(_RIGHT_X - 1, -1, 50, 9, INVERT)
            upper_y, lower_y = 8, 24
        else:
            self.title = "DOCKING" + (" WATER" if in_water else " GROUND" if known else "")
            upper_y, lower_y = 16, 40
            screen.text("BOW kn", 0, 8)
            screen.text("STERN kn", 0, 32)
            screen.text("ASTERN kn" if surge and surge < -0.05 * KNOT else "AHEAD kn", _RIGHT_X, 8)
            screen.text("ROT °/min", _RIGHT_X, 32)
        screen.fill(62, 8, 1, 46)
        yield
        _cell(screen, 0, upper_y, results.bow, KNOT, 2, "←→", doubt)
        _cell(screen, 0, lower_y, results.stern, KNOT, 2, "←→", doubt)
        _cell(screen, _RIGHT_X, upper_y, surge, KNOT, 1, "↓↑", doubt)
        _cell(screen, _RIGHT_X, lower_y, motion.rot, DEG_MIN, 0, "←→", doubt)
        if results.lane_suspended:
            screen.line(7, "LANE OFF", "+ RESUMES", True)
        else:
            hint = "+ SUSPENDS THE LANE" if _watched(results) else ""
            screen.line(7, doubt or (motion.reason if results.bow is None else hint))

    def press(self, button: int, repeats: int, results: "Results", now_ms: int) -> bool:
        """Here, since it is for swinging and berthing that she leaves her lane."""
        if button > 0 and not repeats and (results.lane_suspended or _watched(results)):
            self.commands.suspend_lane()
        return button > 0


def _watched(results: "Results") -> bool:
    return bool(results.lane_m) or results.route_watched


def _cell(
    screen: "Screen",
    x: int,
    y: int,
    value: float | None,
    unit: float,
    decimals: int,
    arrows: str,
    doubt: str,
) -> None:
    """A size and an arrow, since nobody should have to remember which side is minus."""
    mark = "?" if doubt and value is not None else ""
    text = figure(None if value is None else abs(value) / unit, decimals, 4 - len(mark))
    screen.right(text + mark, x + 58, y, DOUBLE)
    if value and text.strip("0.-"):
        screen.text(arrows[value > 0], x, y, DOUBLE)
