"""Where to push: what each tug station would do, and (by MINUS and PLUS) how to place the pivot."""

from pivotline.compat import TYPE_CHECKING
from pivotline.manoeuvre.forces_push import is_donkey
from pivotline.manoeuvre.pivot import pivot_from_arm
from pivotline.options.forces.paging import ForcesPage, station

if TYPE_CHECKING:
    from pivotline.options.forces import ForcesOption
    from pivotline.options.forces.push_goals import Goals
    from pivotline.panel.screen import Screen
    from pivotline.results import Results
    from pivotline.schedule import Slices


class PushPage(ForcesPage):
    _goals: "Goals | None" = None  # loaded at the first press

    def draw(self, screen: "Screen", results: "Results", now_ms: int) -> "Slices":
        mark, goals = results.force_mark, self._goals
        assert mark
        if goals and goals.chosen:
            self.title = goals.title()
            yield from goals.draw(screen, self.option, mark)
        else:
            self.title = "WHERE TO PUSH"
            yield from _draw_stations(screen, self.option, mark.rough, now_ms)
        screen.line(7, "+ PLACES THE PIVOT")

    def press(self, button: int, repeats: int, results: "Results", now_ms: int) -> bool:
        if button and not repeats:
            if button < 0 and not (self._goals and self._goals.chosen):
                return False
            if not self._goals:
                from pivotline.options.forces.push_goals import Goals

                self._goals = Goals()
            self._goals.choose(button)
        return bool(button)

    def mark_m(self, results: "Results") -> float | None:
        return self.option.resistance_centre_m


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
