"""What this option's pages share."""

from pivotline.compat import TYPE_CHECKING
from pivotline.panel.pages.page import Page
from pivotline.panel.screen import figure

if TYPE_CHECKING:
    from pivotline.options.forces import ForcesOption
    from pivotline.panel.pages.page import Commands


class ForcesPage(Page):
    def __init__(self, commands: "Commands", option: "ForcesOption") -> None:
        super().__init__(commands)
        self.option = option


def station(x: float | None, length_m: float = 1.0) -> str:
    """Metres forward or aft of midships, in at most five characters."""
    if x is None:
        return "---"
    text = figure(abs(x * length_m), 0, 4)
    return "MID" if text == "0" else text + ("F" if x > 0 else "A")
