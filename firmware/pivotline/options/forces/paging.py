"""What this option's pages share."""

from pivotline.compat import TYPE_CHECKING
from pivotline.panel.pages.page import Page
from pivotline.panel.screen import DOUBLE, WIDTH, figure

if TYPE_CHECKING:
    from pivotline.options.forces import ForcesOption
    from pivotline.panel.pages.page import Commands
    from pivotline.panel.screen import Screen


class ForcesPage(Page):
    def __init__(self, commands: "Commands", option: "ForcesOption") -> None:
        super().__init__(commands)
        self.option = option


def draw_force(screen: "Screen", label: str, tonnes: float, y: int, rough: bool) -> None:
    """With an arrow, since a large PORT or STBD beside a figure reads as a helm order."""
    screen.text(label, 0, y)
    screen.text("TO STBD" if tonnes > 0 else "TO PORT", 0, y + 8)
    text = "←→"[tonnes > 0] + figure(abs(tonnes), 1, 4) + "t" + "?" * rough
    screen.right(text, WIDTH + 1, y, DOUBLE)


def station(x: float | None, length_m: float = 1.0) -> str:
    """Metres forward or aft of midships, in at most five characters."""
    if x is None:
        return "---"
    text = figure(abs(x * length_m), 0, 4)
    return "MID" if text == "0" else text + ("F" if x > 0 else "A")
