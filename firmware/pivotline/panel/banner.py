"""The alerts, laid over the foot of any page: a name in large type, and a line of particulars."""

from pivotline.compat import TYPE_CHECKING, const
from pivotline.panel.screen import CLEAR, DOUBLE, INVERT

if TYPE_CHECKING:
    from pivotline.alerts.alert import Alert
    from pivotline.panel.pages.page import Page
    from pivotline.panel.screen import Screen
    from pivotline.results import Results

TOP_Y = const(39)  # of a banner with one large line; a page keeps what matters above it

_PARTICULARS_Y = const(55)
_LINE_HEIGHT = const(15)


def leading(results: "Results") -> "Alert | None":
    """The one to name in large type. What is past never is."""
    for alert in results.alerts:
        if alert.active:
            return alert
    return None


def draw_banner(screen: "Screen", results: "Results", page: "Page", now_ms: int) -> None:
    alert = leading(results) or results.alerts[0]
    most = page.alert_lines[alert.state != "A"] if alert.active else 0
    lines = (alert.headline or alert.text).split("\n")[:most]
    y = _PARTICULARS_Y - _LINE_HEIGHT * len(lines)
    screen.fill(-2, y - bool(lines), 130, 41, CLEAR)
    if lines:
        screen.rule(y - 1, now_ms)
    for row, text in enumerate(lines):
        screen.text(text, 63 - 6 * len(text), y + 1 + _LINE_HEIGHT * row, DOUBLE)

    # The particulars are of the alert that a press would answer.
    alert = results.alerts[0]
    state, text = alert.state, alert.text
    others = len(results.alerts) - 1
    tag = "ACK?" if state == "V" else "MUTED" if state == "S" else "PAST" if state == "U" else ""
    if others and not tag:
        tag = "+%d" % others
    more = results.motion.doubt if alert.priority == "C" else alert.side and alert.headline
    if more and state == "A" and now_ms % 4000 >= 1000:
        text, tag = more.replace("\n", " "), ""  # which instrument or side, for 3 s in 4
    if results.bench and not page.title:
        tag = ""  # BENCH has its place
    screen.line(7, text, tag)
    if state in "VS" and (alert.priority != "A" or now_ms % 1000 < 500):
        screen.fill(-2, y, 130, 40, INVERT)
