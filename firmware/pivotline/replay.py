"""Plays a log through a unit in the log's own time, giving one row for each whole second."""

from pivotline import rows
from pivotline.clock import TICKS_MASK
from pivotline.compat import TYPE_CHECKING, const
from pivotline.nmea.intake import USB
from pivotline.unit import Unit

if TYPE_CHECKING:
    from collections.abc import Callable
    from typing import Any

LONGEST_GAP_MS = const(3600000)


class Player:
    """Call `advance` to each sentence's time, `feed` it, and `finish` after the last.

    While `on_row` runs, the unit's results and panel are those of that row.
    """

    def __init__(self, unit: Unit, on_row: "Callable[[Any], object]", whole: bool = True) -> None:
        """Rows that are not `whole` are given as lists of short pieces."""
        self.unit = unit
        self._on_row = on_row
        self._whole = whole
        self._t_ms = 0
        self._next_row = 0
        self._fed = False
        unit.now_ms = 0

    def advance(self, t_ms: int) -> None:
        """Move on to `t_ms` since the first sentence. Time never runs backwards."""
        if t_ms <= self._t_ms:
            return
        unit = self.unit
        # Sentences that share a stamp are one burst, which the unit now sees whole.
        if self._next_row * 1000 != self._t_ms:
            while unit.tick(self._t_ms & TICKS_MASK):
                pass
        if t_ms - self._t_ms > LONGEST_GAP_MS:
            self._row()
            # Everything must latch as stale, or the wrap of the ticks could bring it back.
            unit.settle((self._t_ms + LONGEST_GAP_MS) & TICKS_MASK)
            self._next_row = (t_ms + 999) // 1000
        while self._next_row * 1000 < t_ms:
            self._row()
        self._t_ms = t_ms
        unit.now_ms = t_ms & TICKS_MASK

    def feed(self, data: bytes | bytearray) -> None:
        self._fed = True
        self.unit.feed(data, USB)

    def finish(self) -> None:
        """Give the last row: the first whole second that shows every sentence."""
        if self._fed:
            self.advance(self._next_row * 1000)
            self._row()

    def _row(self) -> None:
        t = self._next_row
        self.unit.settle((t * 1000) & TICKS_MASK)
        pieces = rows.in_pieces(t, self.unit.results)
        self._on_row("".join(pieces) if self._whole else pieces)
        self._next_row = t + 1
