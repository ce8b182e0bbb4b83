"""Every alert that is not normal, with its state and its cause."""

from pivotline.compat import TYPE_CHECKING
from pivotline.panel.pages.page import Page
from pivotline.panel.screen import DOUBLE, figure

if TYPE_CHECKING:
    from pivotline.panel.screen import Screen
    from pivotline.results import Results

_PRIORITIES = {"A": "ALARM", "W": "WARNING", "C": "CAUTION"}
_STATES = {"V": "UNANSWERED", "S": "SILENCED", "A": "ACKNOWLEDGED", "U": "PAST"}


class AlertsPage(Page):
    lapses = True
    _at = 0

    def draw(self, screen: "Screen", results: "Results", now_ms: int) -> None:
        alerts = results.alerts
        if not alerts:
            self.title = "ALERTS"
            screen.text("NONE", 39, 24, DOUBLE)
            return
        self._at %= len(alerts)
        self.title = "ALERT %d OF %d" % (self._at + 1, len(alerts))
        alert = alerts[self._at]
        state = "" if alert.priority == "C" else _STATES[alert.state]  # a caution needs no answer
        headline = alert.headline or alert.text
        screen.text(headline.split("\n")[0], 0, 8, DOUBLE)
        screen.line(3, headline.replace("\n", " ") if alert.side and alert.active else alert.text)
        screen.line(4, _PRIORITIES[alert.priority], state)
        if alert.active:
            screen.wrap(alert.advice or _cause(alert.name, results), 5, 6)

    def press(self, button: int, repeats: int, results: "Results", now_ms: int) -> bool:
        if not repeats:
            if self._at + button < 0:
                return False
            self._at += button
        return bool(button)


def _cause(name: str, results: "Results") -> str:
    if name.startswith("lane"):
        return "NEEDS %s m OF %s m" % (figure(results.needed_m), figure(results.lane_m))
    if name == "unit-fault":
        return results.fault
    if name == "data-lost":
        return results.motion.reason
    return results.motion.doubt
