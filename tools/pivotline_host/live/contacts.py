"""The three buttons' contacts, worked from a keyboard or a page."""

import threading
from collections import deque
from collections.abc import Callable
from math import inf

BUTTONS = {"page": 1, "minus": 2, "plus": 4}  # their bits, as `Unit.press` takes them

_MOST_WAITING = 32  # levels: under a second's, so a repeating key stops soon after it is let go
_LINGER_S = 0.5  # between the presses of someone who is not yet done


class Contacts:
    """Any thread may work them. The session takes each level in turn, so no press is too quick."""

    def __init__(self, clock: Callable[[], float]) -> None:
        self._clock = clock
        self._lock = threading.Lock()
        self._levels: deque[int] = deque()
        self._held = 0
        self._held_until_s = inf
        self._touched_s = -inf

    def tap(self, button: str) -> None:
        with self._lock:
            if len(self._levels) < _MOST_WAITING:
                self._levels += self._held | BUTTONS[button], self._held

    def hold(self, buttons: list[str], most_s: float = inf) -> None:
        """Have just these down, until the next call. After `most_s` they come up by themselves."""
        mask = sum({BUTTONS[button] for button in buttons})
        with self._lock:
            self._held_until_s = self._clock() + most_s
            self._change_held(mask)

    def next_level(self) -> int | None:
        """None if it is as before."""
        with self._lock:
            if self._clock() > self._held_until_s:
                self._change_held(0)
            if self._levels or self._held:
                self._touched_s = self._clock()
            return self._levels.popleft() if self._levels else None

    def in_use(self) -> bool:
        return bool(self._levels or self._held) or self._clock() - self._touched_s < _LINGER_S

    def _change_held(self, mask: int) -> None:
        if mask != self._held:
            self._held = mask
            if len(self._levels) > _MOST_WAITING:
                self._levels.pop()
            self._levels.append(mask)
