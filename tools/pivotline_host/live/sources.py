"""Where a session's sentences come from: wires as they speak, or a log in its own time."""

import threading
from abc import ABC, abstractmethod
from collections import deque
from collections.abc import Callable, Iterator, Sequence
from math import inf
from operator import itemgetter
from typing import NamedTuple

from pivotline.nmea.port import Port
from pivotline_host.live.feed import HINT_AFTER_S, Feed, complaint
from pivotline_host.logs import Log

# Of one wire, between two passes: 17 s of a full 38400-baud line.
_MOST_WAITING_BYTES = 2**16
_FLOOD_SHOWN_S = 3.0
# No sentence may hold this, so the framer drops what came before a break. It would take a line end
# for the end of a sentence with no checksum.
_BREAK = b"\0"


class Arrival(NamedTuple):
    t_ms: int
    data: bytes
    port: int = 0  # which of the unit's inputs


class Source(ABC):
    name: str
    speed: float | None = None  # times real time; None if it keeps its own pace
    last_ms = inf  # when it ended

    @abstractmethod
    def heard(self, until_ms: int) -> Iterator[Arrival]:
        """In order, all that has come since the last call. `until_ms` is now."""

    def trouble(self, ports: Sequence[Port]) -> str:
        """What the user should know of it, given what the unit's inputs have counted."""
        return f"{self.name} has ended" if self.last_ms < inf else ""

    def close(self) -> None:  # noqa: B027  # most hold nothing
        """Let go of its ports and threads."""


class PlayedLog(Source):
    def __init__(self, log: Log, speed: float) -> None:
        self.name, self.speed = log.name, speed
        self._records = iter(log)
        self._next = next(self._records, None)  # a file that is no log is refused at once

    def heard(self, until_ms: int) -> Iterator[Arrival]:
        while (record := self._next) and record[0] <= until_ms:
            yield Arrival(*record)
            self._next = next(self._records, None)
            if not self._next:
                self.last_ms = record[0]


class Listener:
    """Reads a feed all the time, so that nothing grows old in the system's buffers.

    What is not taken soon enough is dropped, the oldest first.
    """

    def __init__(self, feed: Feed, clock: Callable[[], float]) -> None:
        self.feed = feed
        self.flooded_s = -inf
        self._clock = clock
        self._lock = threading.Lock()
        self._waiting: deque[tuple[float, bytes]] = deque()
        self._waiting_bytes = 0
        self._dropped = self._closed = False
        threading.Thread(target=self._listen, daemon=True).start()

    def take(self) -> list[tuple[float, bytes]]:
        """(When it came, the bytes) for each read since the last call."""
        with self._lock:
            taken = list(self._waiting)
            if self._dropped:
                taken.insert(0, (taken[0][0], _BREAK))
            self._waiting.clear()
            self._waiting_bytes, self._dropped = 0, False
        return taken

    def close(self) -> None:
        self._closed = True

    def _listen(self) -> None:
        while not (self._closed or self.feed.ended):
            data = self.feed.read()
            if data != b"":
                self._keep(data or _BREAK)
        self.feed.close()

    def _keep(self, data: bytes) -> None:
        with self._lock:
            self._waiting.append((self._clock(), data))
            self._waiting_bytes += len(data)
            while self._waiting_bytes > _MOST_WAITING_BYTES and len(self._waiting) > 1:
                self._waiting_bytes -= len(self._waiting.popleft()[1])
                self._dropped, self.flooded_s = True, self._clock()


class Wired(Source):
    """A feed for each of the unit's inputs. Sentences are timed as they arrive, as on a unit."""

    def __init__(self, feeds: Sequence[Feed], clock: Callable[[], float]) -> None:
        self.name = " and ".join(feed.wire.name for feed in feeds)
        self._listeners = [Listener(feed, clock) for feed in feeds]
        self._clock = clock
        self._started_s = clock()

    def heard(self, until_ms: int) -> Iterator[Arrival]:
        if all(listener.feed.ended for listener in self._listeners):
            self.last_ms = min(self.last_ms, until_ms)
        now_s = self._clock()
        arrivals = [
            Arrival(until_ms - max(0, round(1000 * (now_s - came_s))), data, port)
            for port, listener in enumerate(self._listeners)
            for came_s, data in listener.take()
        ]
        return iter(sorted(arrivals, key=itemgetter(0)))

    def trouble(self, ports: Sequence[Port]) -> str:
        each = map(self._trouble_of, self._listeners, ports)
        return super().trouble(ports) or "; ".join(filter(None, each))

    def close(self) -> None:
        for listener in self._listeners:
            listener.close()

    def _trouble_of(self, listener: Listener, counts: Port) -> str:
        feed, now_s = listener.feed, self._clock()
        if now_s - listener.flooded_s < _FLOOD_SHOWN_S:
            return f"{feed.wire.name}: more comes than can be read, so some is dropped"
        if feed.trouble or now_s - self._started_s < HINT_AFTER_S:
            return feed.trouble
        return complaint(feed.wire, counts)
