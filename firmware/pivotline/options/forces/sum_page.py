"""The sum of the known forces, and what it predicts beside what she is doing."""

from math import atan

from pivotline.compat import TYPE_CHECKING
from pivotline.manoeuvre.pivot import NEAR_MIDSHIPS_ARM
from pivotline.options.forces.paging import draw_force, station
from pivotline.panel.pages.page import Page
from pivotline.panel.screen import DOUBLE

if TYPE_CHECKING:
    from pivotline.panel.screen import Screen
    from pivotline.results import Results

_AGREEMENT = 0.2  # radians of atan(2 * pivot / length): a tenth of her length, near midships


class SumPage(Page):
    def draw(self, screen: "Screen", results: "Results", now_ms: int) -> None:
        forces, ship, motion = results.force_mark, results.ship, results.motion
        assert forces
        assert ship
        length_m = ship.length_m
        force, moment = forces.force, forces.moment
        arm = moment / force if force else None
        self.title = "FORCES: ROUGH" if forces.rough else "FORCES"
        if force and not forces.load.blind:
            draw_force(screen, "NET", force, 8, forces.rough or bool(forces.load.notes))
        else:
            screen.text("COUPLE" if moment and not forces.load.blind else "---", 0, 9, DOUBLE)

        remarks = forces.load.notes[:]
        if forces.load.blind:
            arm = None
        elif not (force or moment):
            remarks.append("NO NET FORCE KNOWN")
        else:
            if not forces.rough and _unexplained(results, length_m, forces.pivot_m, moment):
                remarks.insert(0, "UNEXPLAINED FORCE?")
            if arm is None:
                remarks.append("PURE COUPLE, TO " + ("STBD" if moment > 0 else "PORT"))
            elif abs(arm) < NEAR_MIDSHIPS_ARM:
                remarks.append("NEAR MIDSHIPS: SLIDES")
            if forces.rough:
                remarks.append("OVER 2 kn: ROUGH")

        screen.line(3, "m", "ARM PIVOT")
        screen.line(4, "PREDICTED", "%5s %5s" % (station(arm, length_m), station(forces.pivot_m)))
        screen.line(
            5,
            "DOUBTFUL"
            if motion.doubt
            else "ON GROUND"
            if motion.pivot_ref == "ground"
            else "MEASURED",
            "%5s %5s" % (station(results.force_arm(), length_m), station(motion.pivot_m)),
        )
        # An alert may cover the last row, so each remark takes its turn in the one above.
        for row in range(min(2, len(remarks))):
            screen.line(6 + row, remarks[(now_ms // 3000 + row) % len(remarks)])


def _unexplained(
    results: "Results", length_m: float, predicted_m: float | None, moment: float
) -> bool:
    motion = results.motion
    pivot_m = motion.pivot_m
    if pivot_m is None or not motion.pivot_settled or motion.pivot_ref != "water":
        return False
    if predicted_m is None:
        return abs(pivot_m) < length_m
    # As angles, since far from the ship a great distance between two pivots means little.
    measured = 2 * pivot_m / length_m
    doubt = 2 * (motion.pivot_err_m or 0) / length_m / (1 + measured * measured)
    apart = abs(atan(measured) - atan(2 * predicted_m / length_m))
    return apart > _AGREEMENT + doubt or moment * (motion.rot or 0) < 0
