"""The tugs' orders. PLUS picks a tug, and PAGE walks through her order."""

from pivotline.compat import TYPE_CHECKING, const
from pivotline.options.forces.paging import ForcesPage, station
from pivotline.panel.screen import INVERT, figure

if TYPE_CHECKING:
    from pivotline.panel.screen import Screen
    from pivotline.results import Results
    from pivotline.schedule import Slices

# The fields, in the order in which they are filled in.
_NONE = const(-1)
_TUG = const(0)
_SIDE = const(1)
_FORCE = const(2)
_COLUMNS = b"\x00\x07\x0c\x16"  # where each begins
_HINTS = ("± TUG", "± HER SIDE", "+PUSH -PULL")
_ROWS = const(5)


class TugsPage(ForcesPage):
    title = "TUG ORDERS"
    lapses = True
    _index = 0
    _field = _NONE
    _draft = (False, False, 0.0)  # nothing counts until the whole order is given

    def draw(self, screen: "Screen", results: "Results", now_ms: int) -> "Slices":
        tugs, field = self.option.tugs, self._field
        first = max(0, self._index - _ROWS + 1)
        for index in range(first, min(len(tugs), first + _ROWS)):
            tug = tugs[index]
            editing = field > _TUG and index == self._index
            starboard, pulling, tonnes = self._draft if editing else tug.order
            order = "%s %s %3st" % (
                "STBD" if starboard else "PORT",
                "STOP" if not tonnes else "PULL" if pulling else "PUSH",
                figure(tonnes, tonnes < 5, 3),
            )
            place = "%d %4s" % (index + 1, station(tug.x_m))
            screen.line(index - first + 1, place, order if tonnes or editing else "NO ORDER")
            yield
        if field == _NONE:
            screen.line(6, "+ PICKS A TUG")
            return
        left, right = _COLUMNS[field], _COLUMNS[field + 1] - 1
        screen.fill(6 * left - 1, 8 * (self._index - first) + 7, 6 * (right - left) + 1, 9, INVERT)
        screen.line(6, _HINTS[field], "PAGE: OK")

    def press(self, button: int, repeats: int, results: "Results", now_ms: int) -> bool:
        tugs, field = self.option.tugs, self._field
        tug = tugs[self._index]
        starboard, pulling, tonnes = self._draft if field > _TUG else tug.order
        if field == _NONE:
            if button <= 0:
                return False
            self._field = _TUG
        elif not button:
            if field == _FORCE:
                tug.order, tug.stamp_ms = self._draft, now_ms
                self._field = _NONE
            else:  # a tug that is working stays on her side
                self._field = _FORCE if tonnes else field + 1
        elif field == _FORCE:
            if not repeats % 2:  # held, slowly enough to stop at a figure
                push = self._stepped(-tonnes if pulling else tonnes, button, repeats)
                pulling, tonnes = push < 0, abs(push)
        elif repeats:
            pass
        elif field == _SIDE:
            starboard = not starboard
        else:
            self._index = (self._index + button) % len(tugs)
        self._draft = starboard, pulling, tonnes
        return True

    def _stepped(self, push_tonnes: float, way: int, repeats: int) -> float:
        """A pull is minus. Only a fresh press goes on from STOP, so holding cannot reverse her."""
        if repeats and not push_tonnes:
            return 0
        most = self.option.ship.tug_tonnes
        step = 5 if most >= 30 else 1 if most >= 5 else 0.1
        return max(-most, min(most, (round(push_tonnes / step) + way) * step))
