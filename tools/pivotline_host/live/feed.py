"""A wire that is opened again whenever it is lost."""

import time
from collections.abc import Callable

from pivotline.nmea.port import Port, hint
from pivotline_host.errors import UserError
from pivotline_host.live.wires import WAIT_S, SerialWire, Wire, cause_of

HINT_AFTER_S = 5  # by when any instrument has spoken

_RETRY_S = 1.0


class Feed:
    """A wire that should be there at the start and is not raises a UserError."""

    def __init__(self, wire: Wire, clock: Callable[[], float] = time.monotonic) -> None:
        self.wire = wire
        self.trouble = ""  # why it is not open
        self.ended = False
        self._clock = clock
        self._open = False
        self._heard_s = self._retry_s = clock()
        if not wire.may_come_later:
            wire.open()
            self._open = True

    def read(self) -> bytes | None:
        """What came, after a short wait. None marks a break: a sentence begun will not be ended."""
        if not self._open:
            self._reopen()
            return b""
        try:
            data = self.wire.read()
        except EOFError:
            self.ended = True
        except OSError as error:
            self.trouble = f"lost {self.wire.name} ({cause_of(error)}); trying again"
            self._retry_s = self._clock() + _RETRY_S
        else:
            if data:
                self._heard_s = self._clock()
            if self._clock() - self._heard_s < self.wire.longest_silence_s:
                return data
        self.close()
        return None

    def close(self) -> None:
        if self._open:
            self._open = False
            self.wire.close()

    def _reopen(self) -> None:
        if self._clock() < self._retry_s:
            time.sleep(WAIT_S)
            return
        try:
            self.wire.open()
        except UserError as error:
            self.trouble = f"{error}; trying again"
            self._retry_s = self._clock() + _RETRY_S
        else:
            self._open, self.trouble, self._heard_s = True, "", self._clock()


def complaint(wire: Wire, counts: Port) -> str:
    """What seems wrong with the recent traffic on a wire, or nothing."""
    words = hint(counts).lower()
    if "wires" in words and not isinstance(wire, SerialWire):
        words = f"no sentences; {wire.cure}"
    return words and f"{wire.name}: {words}"
