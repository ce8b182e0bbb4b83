"""The tugs' orders. MINUS or PLUS picks a tug, and PAGE walks through her order."""

from pivotline.compat import TYPE_CHECKING
from pivotline.options.forces.paging import ForcesPage, station
from pivotline.panel.screen import INVERT, figure

if TYPE_CHECKING:
    from pivotline.panel.screen import Screen
    from pivotline.results import Results
    from pivotline.schedule import Slices

_COLUMNS = b"\x00\x07\x0c\x11\x16"  # where the tug, side, push or pull and tonnes fields begin
_ROWS = 5


class TugsPage(ForcesPage):
    title = "TUG ORDERS"
    lapses = True
    _index = 0
    _field = -1  # none
    _draft = (False, False, 0.0)  # nothing counts until the whole order is given

    def draw(self, screen: "Screen", results: "Results", now_ms: int) -> "Slices":
        tugs, field = self.option.tugs, self._field
        first = max(0, self._index - _ROWS + 1)
        for index in range(first, min(len(tugs), first + _ROWS)):
            tug = tugs[index]
            editing = field > 0 and index == self._index
            starboard, pulling, tonnes = self._draft if editing else tug.order
            order = "%s %s %3st" % (
                "STBD" if starboard else "PORT",
                "PULL" if pulling else "PUSH",
                figure(tonnes, tonnes < 5, 3),
            )
            place = "%d %4s" % (index + 1, station(tug.x_m))
            screen.line(index - first + 1, place, order if tonnes or editing else "NO ORDER")
            yield
        if field >= 0:
            left, right = _COLUMNS[field], _COLUMNS[field + 1] - 1
            screen.fill(
                6 * left - 1, 8 * (self._index - first) + 7, 6 * (right - left) + 1, 9, INVERT
            )
        screen.line(
            6,
            "-/+ PICKS A TUG" if field < 0 else "PAGE: NEXT" if field < 3 else "PAGE: ENTER ORDER",
        )

    def press(self, button: int, repeats: int, results: "Results", now_ms: int) -> bool:
        tugs, field = self.option.tugs, self._field
        tug = tugs[self._index]
        starboard, pulling, tonnes = self._draft if field > 0 else tug.order
        if field < 0:
            self._field = 0 if button else -1
            return bool(button)
        if not button:
            self._field += 1
            if field == 3:
                tug.order, tug.stamp_ms = self._draft, now_ms
                self._field = -1
        elif field == 3:
            most = self.option.ship.tug_tonnes
            step = 5 if most >= 30 else 1 if most >= 5 else 0.1
            tonnes = max(0, min(most, (round(tonnes / step) + button) * step))
        elif repeats:
            pass
        elif field == 2:
            pulling = not pulling
        elif field == 1:
            starboard = not starboard
        else:
            self._index = (self._index + button) % len(tugs)
        self._draft = starboard, pulling, tonnes
        return True
