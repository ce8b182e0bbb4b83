"""Output that may stall, kept from stalling the unit."""

import threading
from collections import deque
from collections.abc import Callable
from typing import Generic, TypeVar

T = TypeVar("T")


class Spool(Generic[T]):
    """Writes on a thread of its own. When `most` items are waiting, the oldest is dropped.

    An error in writing ends it, and is raised by the next `put` or by `finish`.
    """

    def __init__(self, write: Callable[[T], object], most: int) -> None:
        self.dropped = 0
        self._write = write
        self._waiting: deque[T] = deque(maxlen=most)
        self._changed = threading.Condition()
        self._finishing = False
        self._error: Exception | None = None
        self._thread = threading.Thread(target=self._run, daemon=True)
        self._thread.start()

    def put(self, item: T) -> None:
        if self._error:
            raise self._error
        with self._changed:
            self.dropped += len(self._waiting) == self._waiting.maxlen
            self._waiting.append(item)
            self._changed.notify()

    def finish(self, most_s: float | None = None) -> None:
        """Wait for the rest to be written. What is left after `most_s` is dropped."""
        with self._changed:
            self._finishing = True
            self._changed.notify()
        self._thread.join(most_s)
        with self._changed:
            self.dropped += len(self._waiting)
            self._waiting.clear()
        if self._error:
            raise self._error

    def _run(self) -> None:
        while True:
            with self._changed:
                self._changed.wait_for(lambda: self._waiting or self._finishing)
                if not self._waiting:
                    return
                item = self._waiting.popleft()
            try:
                self._write(item)
            except Exception as error:
                self._error = error
                return
