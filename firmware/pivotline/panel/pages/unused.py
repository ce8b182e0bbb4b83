"""What is stored for an option that is not fitted. It is kept, but nothing acts on it."""

from pivotline.compat import TYPE_CHECKING, const
from pivotline.panel.pages.page import Page
from pivotline.panel.screen import WIDTH

if TYPE_CHECKING:
    from pivotline.panel.screen import Screen
    from pivotline.results import Results

_ROWS = const(4)


class UnusedPage(Page):
    title = "KEPT, NOT USED"
    lapses = True
    _view = 0

    def draw(self, screen: "Screen", results: "Results", now_ms: int) -> None:
        items = (["THE ROUTE"] if results.route_unused else []) + results.unused_keys
        views = max(1, (len(items) + _ROWS - 1) // _ROWS)
        self._view %= views
        first = self._view * _ROWS
        screen.text("NO OPTION FITTED FOR" if items else "NOTHING", 0, 9)
        screen.fill(0, 18, WIDTH, 1)
        for row, item in enumerate(items[first : first + _ROWS]):
            screen.text(item, 0, 21 + 9 * row)
        screen.line(7, "+ MORE" if views > 1 else "")

    def press(self, button: int, repeats: int, results: "Results", now_ms: int) -> bool:
        if not repeats:
            if self._view + button < 0:
                return False
            self._view += button
        return bool(button)
