"""The speeds that matter in the last ship's length to a berth."""

from pivotline.compat import TYPE_CHECKING
from pivotline.conversions import DEG_MIN, KNOT
from pivotline.panel.pages.page import Page
from pivotline.panel.screen import DOUBLE, figure

if TYPE_CHECKING:
    from pivotline.panel.screen import Screen
    from pivotline.results import Results


class DockingPage(Page):
    def draw(self, screen: "Screen", results: "Results", now_ms: int) -> None:
        motion = results.motion
        surge = motion.surge
        known = surge is not None or results.bow is not None
        self.title = "DOCKING" + (
            "" if not known else " GROUND" if motion.over_ground else " WATER"
        )
        _cell(screen, 0, 8, "BOW kn", results.bow, KNOT, 2, "←→")
        _cell(screen, 0, 32, "STERN kn", results.stern, KNOT, 2, "←→")
        label = "ASTERN kn" if surge and surge < -0.05 * KNOT else "AHEAD kn"
        _cell(screen, 67, 8, label, surge, KNOT, 1, "↓↑")
        _cell(screen, 67, 32, "ROT °/min", motion.rot, DEG_MIN, 0, "←→")
        screen.fill(62, 8, 1, 46)
        screen.line(7, motion.doubt or (motion.reason if results.bow is None else ""))


def _cell(
    screen: "Screen",
    x: int,
    y: int,
    label: str,
    value: float | None,
    unit: float,
    decimals: int,
    arrows: str,
) -> None:
    """A size and an arrow, since nobody should have to remember which side is minus."""
    screen.text(label, x, y)
    text = figure(None if value is None else abs(value) / unit, decimals, 4)
    screen.right(text, x + 58, y + 8, DOUBLE)
    if value and text.strip("0.-"):
        screen.text(arrows[value > 0], x, y + 8, DOUBLE)
