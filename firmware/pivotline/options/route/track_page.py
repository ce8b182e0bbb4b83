"""How she lies to the planned track, and the next helm order."""

from pivotline.compat import TYPE_CHECKING
from pivotline.conversions import DEGREE
from pivotline.panel.pages.page import Page
from pivotline.panel.screen import DOUBLE, INVERT, WIDTH, Screen, figure

if TYPE_CHECKING:
    from pivotline.options.route import RouteOption
    from pivotline.panel.pages.page import Commands
    from pivotline.results import Results


class TrackPage(Page):
    title = "TRACK"

    def __init__(self, commands: "Commands", option: "RouteOption") -> None:
        super().__init__(commands)
        self._option = option

    def draw(self, screen: Screen, results: "Results", now_ms: int) -> None:
        track = self._option.track
        screen.line(7, "+ LANE")
        off_m = track.cross_track_m if track else None
        if not track or off_m is None:
            screen.text("---", 0, 10, DOUBLE)
            screen.line(4, track.reason if track else "NO ROUTE")
            return
        screen.right(figure(abs(off_m), 0, 4), 46, 9, DOUBLE)
        screen.text("m OFF", 47, 16)  # so that the side is not taken for a helm order
        if abs(off_m) >= 0.5:
            screen.right("STBD" if off_m > 0 else "PORT", WIDTH, 9, DOUBLE)
        port, starboard = figure(track.clear_port_m), figure(track.clear_starboard_m)
        screen.text("CLEAR m", 42, 24)
        screen.line(3, "←" + port, starboard + "→", track.danger)

        turn = track.turn
        if not turn:
            return
        side = "STBD " if turn.angle > 0 else "PORT "
        angle = side + figure(abs(turn.angle) / DEGREE) + "°" if turn.angle else "END"
        screen.line(4, turn.waypoint.rstrip(b"\0").decode(), angle)
        due_s, counter_s = track.wheel_over_s, track.counter_s
        if not turn.wheel_over_m:
            screen.line(5, "NO TURN PLANNED" if turn.angle else "")
            screen.line(6, "TO GO", figure(track.waypoint_m, 0, 7) + " m")
            return
        if counter_s is not None and (
            due_s is None or (due_s < -5 and results.motion.mode == "turn")
        ):
            due_s = counter_s
            screen.line(5, "COUNTER")
            screen.line(6, "TO PORT" if turn.angle > 0 else "TO STBD")
        else:
            screen.line(5, "WHEEL %d°" % turn.rudder_deg if turn.rudder_deg else "WHEEL OVER")
            if counter_s is not None and 0 < counter_s < 599:
                screen.line(6, "COUNTER " + _clock(counter_s))
        if due_s is not None and due_s >= 599:
            screen.right(figure(due_s / 60, 0, 4) + " min", WIDTH, 44)
            return
        screen.right(_clock(due_s), WIDTH, 41, DOUBLE)
        if due_s is not None and due_s < 0.5:
            screen.fill(WIDTH - 38, 40, 40, 16, INVERT)

    def press(self, button: int, repeats: int, results: "Results", now_ms: int) -> bool:
        panel = self.commands.panel
        if button <= 0 or not (panel and results.ship):
            return False
        panel.open("lane")
        return panel.page.press(button, repeats, results, now_ms)


def _clock(seconds: float | None) -> str:
    if seconds is None:
        return "---"
    return "NOW" if seconds < 0.5 else "%d:%02d" % divmod(int(seconds + 0.5), 60)
