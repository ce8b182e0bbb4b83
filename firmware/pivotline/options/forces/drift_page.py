"""Why she is being set: the current, the wind and the rest."""

from math import atan2

from pivotline.compat import TYPE_CHECKING
from pivotline.conversions import DEGREE, KNOT
from pivotline.options.forces.drift import SLIGHT, size
from pivotline.options.forces.paging import ForcesPage
from pivotline.panel.screen import DOUBLE, figure

if TYPE_CHECKING:
    from pivotline.panel.screen import Screen
    from pivotline.results import Results
    from pivotline.schedule import Slices


class DriftPage(ForcesPage):
    title = "SET CAUSED BY"

    def draw(self, screen: "Screen", results: "Results", now_ms: int) -> "Slices":
        drift, heading = self.option.drift, results.motion.heading
        rest = "OTHER" if drift.leeway else "WIND+SEA"
        cause = rest if drift.cause == "OTHER" else drift.cause
        screen.text(cause + "?" * bool(results.motion.doubt) if cause else "---", 0, 9, DOUBLE)
        parts = (
            ("TOTAL", drift.total),
            ("CURRENT", drift.current),
            ("WIND EST", drift.leeway),
            (rest, drift.rest),
        )
        for row, (name, part) in enumerate(parts, 3):
            text = "---"
            if part:
                speed, towards = size(part), ""
                if speed >= SLIGHT:
                    if heading is not None:
                        towards = "%03d°" % (
                            round((heading + atan2(part[1], part[0])) / DEGREE) % 360
                        )
                    towards += "→" if part[1] > SLIGHT else "←" if part[1] < -SLIGHT else " "
                text = figure(speed / KNOT, 1, 3) + " kn" + " " * (6 - len(towards)) + towards
            screen.line(row, name, text)
            yield
        if drift.overstated:
            screen.line(7, "WIND ESTIMATE TOO BIG")
        elif drift.leeway_deg is not None:
            screen.line(7, "LEEWAY ESTIMATE", figure(abs(drift.leeway_deg), 1, 4) + "°")
        elif not drift.current:
            screen.line(7, "CURRENT NOT KNOWN")
