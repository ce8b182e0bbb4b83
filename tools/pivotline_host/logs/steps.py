"""Makes a clock's readings run forwards from zero, through jitter, stray readings and steps."""

from collections import deque
from collections.abc import Callable, Iterable, Iterator
from typing import TypeVar

from pivotline_host.logs.dates import YEAR_2000_MS
from pivotline_host.logs.tally import Tally

T = TypeVar("T")

_JITTER_MS = 1500  # merged instruments are out of order by less than this
_JUMP_MS = 2500  # a longer move forwards is checked against what follows
_WATCH_MS = 3000
_WATCH_ITEMS = 2000


def steadied(
    items: Iterable[tuple[int | None, T]],
    tally: Tally,
    witness: Callable[[T], int | None] = lambda item: None,
) -> Iterator[tuple[int | None, T]]:
    """Each item with its time. One without a reading shares the last time: None before the first.

    A jump back is a step. A jump forwards is a gap in the recording, unless the clock had never
    been set, or `witness`, which reads a second clock in an item, shows that no time was lost.
    """
    source = iter(items)
    ahead: deque[tuple[int | None, T]] = deque()
    behind: deque[T] = deque(maxlen=200)
    latest = now = None
    while entry := (ahead.popleft() if ahead else next(source, None)):
        reading, item = entry
        if reading is None:
            pass
        elif latest is None or now is None:
            latest, now = reading, 0
        elif -_JITTER_MS <= (move := reading - latest) <= _JUMP_MS:
            if move > 0:
                latest, now = reading, now + move
        elif _comes_back(reading, move, ahead, source):
            tally.strays += 1
        else:
            after = [item, *(later for _, later in ahead)]
            if move < 0 or _was_set(latest, reading) or _ran_on(behind, after, witness, move):
                tally.steps += 1
                # Clocks mostly step by whole seconds, so the feed's rhythm is kept.
                move = move % 1000 or 1000
            latest, now = reading, now + move
        behind.append(item)
        yield now, item


def _comes_back(
    reading: int,
    move: int,
    ahead: deque[tuple[int | None, T]],
    source: Iterator[tuple[int | None, T]],
) -> bool:
    """Whether a jump is undone soon, which shows it to be a stray reading or a second clock."""
    last = reading
    for index in range(_WATCH_ITEMS):
        if index == len(ahead):
            if not (entry := next(source, None)):
                break
            ahead.append(entry)
        later = ahead[index][0]
        if later is None:
            continue
        if move < 0 and later - last > -0.75 * move and later >= reading - move:
            return True
        if move > 0 and later - last < -_JITTER_MS and later - (reading - move) >= -_JITTER_MS:
            return True
        if abs(later - reading) >= _WATCH_MS:
            break
        last = later
    return False


def _was_set(before_ms: int, after_ms: int) -> bool:
    """A logger with no battery starts in 1970 and learns the date later."""
    return before_ms < YEAR_2000_MS // 2 and after_ms > YEAR_2000_MS


def _ran_on(
    before: deque[T], after: list[T], witness: Callable[[T], int | None], move: int
) -> bool:
    if move < 3 * _JUMP_MS:  # too short to tell from a slow feed
        return False
    last = next((t for item in reversed(before) if (t := witness(item)) is not None), None)
    if last is None:
        return False
    first = next((t for item in after if (t := witness(item)) not in (None, last)), None)
    return first is not None and 0 < first - last <= _JUMP_MS
