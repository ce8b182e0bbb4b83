"""Where to push: what each tug station would do, and (by MINUS and PLUS) how to place the pivot."""

from pivotline.compat import TYPE_CHECKING
from pivotline.manoeuvre.forces_push import arm_for_pivot, is_donkey, pushes_for_pivot
from pivotline.manoeuvre.pivot import pivot_from_arm
from pivotline.options.forces.paging import ForcesPage, station
from pivotline.panel.screen import DOUBLE, figure

if TYPE_CHECKING:
    from pivotline.forcemark.mark import ForceMark
    from pivotline.options.forces import ForcesOption
    from pivotline.panel.screen import Screen
    from pivotline.results import Results
    from pivotline.schedule import Slices

_GOALS = (
    ("BOW", 0.5),
    ("SHOULDER", 0.25),
    ("MIDSHIPS", 0.0),
    ("QUARTER", -0.25),
    ("STERN", -0.5),
    ("SIDEWAYS", None),
)


class PushPage(ForcesPage):
    _view = 0  # the table, and then each goal

    def draw(self, screen: "Screen", results: "Results", now_ms: int) -> "Slices":
        mark = results.force_mark
        assert mark
        self.title = "TO PIVOT AT" if self._view else "WHERE TO PUSH"
        if self._view:
            yield from self._draw_goal(screen, mark)
        else:
            yield from _draw_stations(screen, self.option, mark.rough, now_ms)
        screen.line(7, "-/+ PLACES THE PIVOT")

    def press(self, button: int, repeats: int, results: "Results", now_ms: int) -> bool:
        if not repeats:
            self._view = (self._view + button) % (len(_GOALS) + 1)
        return bool(button)

    def mark_m(self, results: "Results") -> float | None:
        return self.option.resistance_centre_m

    def _draw_goal(self, screen: "Screen", mark: "ForceMark") -> "Slices":
        option, ship, notes = self.option, self.option.ship, mark.load.notes
        name, pivot = _GOALS[self._view - 1]
        if pivot is None:
            self.title = "TO MOVE HER"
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


def _draw_stations(screen: "Screen", option: "ForcesOption", rough: bool, now_ms: int) -> "Slices":
    centre_m, tugs, length_m = option.resistance_centre_m, option.tugs, option.ship.length_m
    # More tugs than rows take turns.
    first = now_ms // 4000 % ((len(tugs) + 3) // 4) * 4
    screen.line(1, "m", "AT PIVOT LEVER")
    last = "NO WATER SPEED" if centre_m is None else "RESISTANCE AT " + station(centre_m)
    for row, tug in enumerate(tugs[first : first + 4], 2):
        x_m = tug.x_m
        donkey = centre_m is not None and is_donkey(x_m, centre_m)
        if donkey:
            last = "DONKEY EFFECT"
        cells = (
            first + row - 1,
            station(x_m),
            station(pivot_from_arm(x_m / length_m), length_m) if x_m else "SLIDE",
            station(None if centre_m is None else x_m - centre_m),
        )
        screen.line(row, "TUG%d%5s%6s%6s" % cells, "", donkey)
        yield
    screen.line(6, last, "ROUGH" * rough if len(last) < 16 else "", last[0] == "D")
