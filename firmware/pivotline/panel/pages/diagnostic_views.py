"""The diagnostics' views beyond the ports: the readings' ages, the sources in use, and the unit."""

from pivotline import VERSION
from pivotline.clock import age_ms
from pivotline.compat import TYPE_CHECKING
from pivotline.panel.screen import figure

if TYPE_CHECKING:
    from pivotline.nmea.readings import Reading
    from pivotline.panel.screen import Screen
    from pivotline.results import Results
    from pivotline.schedule import Slices


class Views:
    def draw(
        self, name: str, screen: "Screen", results: "Results", aged: "list[tuple[str, Reading]]"
    ) -> "Slices":
        if name == "AGES":
            yield from _draw_ages(screen, aged)
        elif name == "IN USE":
            motion = results.motion
            screen.line(2, "SPEEDS", motion.speed_source or "---")
            screen.line(3, "TURN", motion.rot_source or "---")
            screen.line(4, "WATER", motion.water_source or "---")
            screen.line(5, "CURRENT", motion.current_source or "---")
            screen.line(6, "ERROR", motion.largest_error or "---")
        else:
            screen.line(2, "VERSION", VERSION)
            screen.line(3, "WORST PASS", figure(results.worst_pass_ms or None) + " ms")
            screen.line(4, "FREE HEAP", figure(results.free_heap // 1024 or None) + " KB")
            screen.wrap(results.fault or "NO FAULT", 5, 6)


def _draw_ages(screen: "Screen", instruments: "list[tuple[str, Reading]]") -> "Slices":
    for row, (label, reading) in enumerate(instruments):
        now_ms = yield
        if reading.live:
            age = figure(age_ms(now_ms, reading.stamp_ms) / 1000, 1, 4) + " s"
        else:  # its stamp may have wrapped, so there is no true age to give
            age = "OFF" if reading.off else "LOST" if reading.source else "---"
        screen.line(row + 2, label, age)
