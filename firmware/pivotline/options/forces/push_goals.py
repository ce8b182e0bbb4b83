"""The push page's other views: which tugs would bring the pivot to a chosen place."""

from pivotline.compat import TYPE_CHECKING
from pivotline.manoeuvre.forces_push import arm_for_pivot, pushes_for_pivot
from pivotline.options.forces.paging import station
from pivotline.panel.screen import DOUBLE, figure

if TYPE_CHECKING:
    from pivotline.forcemark.mark import ForceMark
    from pivotline.options.forces import ForcesOption
    from pivotline.panel.screen import Screen
    from pivotline.schedule import Slices

_GOALS = (
    ("BOW", 0.5),
    ("SHOULDER", 0.25),
    ("MIDSHIPS", 0.0),
    ("QUARTER", -0.25),
    ("STERN", -0.5),
    ("SIDEWAYS", None),
)


class Goals:
    chosen = 0  # counted from 1; 0 is none

    def choose(self, way: int) -> None:
        self.chosen = (self.chosen + way) % (len(_GOALS) + 1)

    def title(self) -> str:
        return "TO MOVE HER" if _GOALS[self.chosen - 1][1] is None else "TO PIVOT AT"

    def draw(self, screen: "Screen", option: "ForcesOption", mark: "ForceMark") -> "Slices":
        ship, notes = option.ship, mark.load.notes
        name, pivot = _GOALS[self.chosen - 1]
        screen.text(name, 0, 9, DOUBLE)
        screen.line(6, notes[0] if notes else "OVER 2 kn: ROUGH" * mark.rough)
        if mark.load.blind:
            screen.line(3, "---")
            return
        force, moment = option.untugged
        stations = [tug.x_m / ship.length_m for tug in option.tugs]
        yield
        pushes = pushes_for_pivot(pivot, force, moment, stations, ship.tug_tonnes)
        yield
        if not pushes:
            screen.line(3, "NO 1 OR 2 TUGS CAN")
        for row, (index, push) in enumerate(pushes, 3):
            order = "%st TO %s" % (figure(abs(push), 1, 4), "STBD" if push > 0 else "PORT")
            screen.line(row, "TUG %d" % (index + 1), order)
        arm = arm_for_pivot(pivot)
        if arm is not None and not (force or moment):
            screen.line(5, "OR ANY PUSH AT", station(arm, ship.length_m))
