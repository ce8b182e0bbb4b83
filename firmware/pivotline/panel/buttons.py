"""Three bouncing contacts to presses."""

from pivotline.clock import TICKS_MASK
from pivotline.compat import const

MINUS = const(-1)
PAGE = const(0)
PLUS = const(1)
PAGE_HELD = const(2)

_DEBOUNCE_MS = const(20)
_UNWATCHED_MS = const(50)  # a pass is this long only on a board that is short of heap
_HOLD_MS = const(1000)
_FIRST_REPEAT_MS = const(500)
_REPEAT_MS = const(150)
_MOST_REPEATS = const(130)  # 20 s: longer is a jammed button, or a book lying on it


class Buttons:
    """MINUS and PLUS act as they go down, and repeat. PAGE acts as it comes up, unless held.

    The button that went down last is the one that counts, so a jammed one disables no other.
    """

    def __init__(self) -> None:
        self.repeats = 0
        self._raw = self._steady = self._held = 0
        self._raw_ms = self._acted_ms = 0

    def read(self, mask: int, now_ms: int) -> int | None:
        """Take the levels (bit 0 page, 1 minus, 2 plus), and give a press if one is due."""
        stood_ms = (now_ms - self._raw_ms) & TICKS_MASK
        if mask != self._raw:
            # The levels before these count only if the unit was too busy to look at them twice.
            mask, self._raw = self._raw, mask
            self._raw_ms = now_ms
            if mask == self._steady or stood_ms < _UNWATCHED_MS:
                return None
        held = self._held
        if mask != self._steady:
            if stood_ms < _DEBOUNCE_MS:
                return None
            down = mask & ~self._steady
            self._steady = mask
            if not down:
                self._held = held & mask
                return PAGE if held & ~mask == 1 else None
            self._held = held = down & -down
            self.repeats = 0
        elif held:
            wait_ms = _HOLD_MS if held == 1 else _REPEAT_MS if self.repeats else _FIRST_REPEAT_MS
            if (now_ms - self._acted_ms) & TICKS_MASK < wait_ms:
                return None
            if held == 1:
                self._held = 0
                return PAGE_HELD
            self.repeats += 1
            if self.repeats >= _MOST_REPEATS:
                self._held = 0
        else:
            return None
        self._acted_ms = now_ms
        return None if held == 1 else MINUS if held == 2 else PLUS

    def spend(self) -> None:
        """The press has done its work: holding it longer does nothing more."""
        self._held = 0
