"""What the panel asks of a page."""

from pivotline.compat import TYPE_CHECKING

if TYPE_CHECKING:
    from collections.abc import Callable
    from typing import Any, Protocol

    from pivotline.panel.panel import Panel
    from pivotline.panel.screen import Screen
    from pivotline.results import Results
    from pivotline.schedule import Slices

    class Commands(Protocol):
        """What the buttons may ask of the unit."""

        panel: Panel | None

        def acknowledge(self) -> None: ...
        def silence(self) -> None: ...
        def suspend_lane(self) -> None: ...
        def ask_change(
            self, changes: dict[str, Any], answer: Callable[[str], None] | None = None
        ) -> None: ...


class Page:
    """Made afresh each time it is opened, so whatever must last belongs in the results."""

    title = ""  # for row 0, at most 15 characters; `draw` may change it
    lapses = False  # gives way to the home page when the buttons are left alone
    # How many large lines an alert may lay over it, once acknowledged and before that.
    alert_lines = (0, 2)

    def __init__(self, commands: "Commands") -> None:
        self.commands = commands

    def draw(self, screen: "Screen", results: "Results", now_ms: int) -> "Slices | None":
        """Fill rows 1 to 6 (y from 9 to 54). An alert covers row 7, so it is for hints only.

        A page with much to draw yields now and then, and the results may change meanwhile.
        """
        raise NotImplementedError

    def press(self, button: int, repeats: int, results: "Results", now_ms: int) -> bool:
        """Whether the page took the press; if not, PAGE turns to the next and MINUS to the last.

        MINUS is -1 and PLUS +1. They repeat while held, and `repeats` counts up from 0.
        """
        return False

    def mark_m(self, results: "Results") -> float | None:
        """A station to mark on the strip while this page is open."""
        return None
