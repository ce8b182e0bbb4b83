"""The push page's other views: which tugs would bring the pivot to a chosen place."""

from pivotline.compat import TYPE_CHECKING
from pivotline.manoeuvre.forces_push import arm_for_pivot, pushes_for_pivot
from pivotline.options.forces.paging import draw_force, station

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
        """In small type: a large MIDSHIPS is a helm order."""
        name, pivot = _GOALS[self.chosen - 1]
        return ("MOVE " if pivot is None else "PIVOT: ") + name

    def draw(self, screen: "Screen", option: "ForcesOption", mark: "ForceMark") -> "Slices":
        ship, notes = option.ship, mark.load.notes
        pivot = _GOALS[self.chosen - 1][1]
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
        for row, (index, push) in enumerate(pushes):
            draw_force(
                screen, "TUG %d" % (index + 1), push, 8 + 16 * row, mark.rough or bool(notes)
            )
        arm = arm_for_pivot(pivot)
        if arm is not None and not (force or moment):
            screen.line(5, "OR ANY PUSH AT", station(arm, ship.length_m))
