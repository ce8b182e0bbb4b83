"""Places sentences between the ticks of a clock that is coarser than they are.

Three headings given one time look like a ship that swings by jerks, and the rate of turn comes out
wrong. An instrument keeps its own steady rhythm, and the ticks that its sentences fall between
show what that is. Each sentence is given the earliest time that the rhythm allows.
"""

from collections import Counter, defaultdict, deque
from collections.abc import Iterable, Iterator, Sequence
from functools import partial
from itertools import pairwise
from statistics import linear_regression, median
from typing import NamedTuple

from pivotline_host.logs.sentences import PERIODIC, address, has_speed, time_of_day_ms

_TICKS_AHEAD = 8
_SIGHTINGS_KEPT = 48  # enough to see three skips of a sentence that is 10% slower than the clock
_FINE_MS = 250  # between ticks this close, even spacing is good enough
_SLACK = 0.35  # how far a fitted rhythm may overrun a tick, as a share of its period or the tick's
_MOST_INSTRUMENTS = 50


class Tick(NamedTuple):
    """The sentences from one reading of a clock up to the next."""

    t_ms: int
    sentences: list[bytes]
    exact: bool = False  # they did all come at that time


class _Sighting(NamedTuple):
    """An instrument's sentences in one tick."""

    number: int  # of the first, counting all that it has sent
    sent: int
    t_ms: int
    span_ms: int


def spread(ticks: Iterable[Tick]) -> Iterator[tuple[int, bytes]]:
    """Each sentence with its time. Their order is kept, and none passes the next tick."""
    rhythms = _Rhythms()
    last: Tick | None = None
    span_ms = 1000
    for tick in ticks:
        if last:
            span_ms = max(tick.t_ms - last.t_ms, 1)
            yield from rhythms.add(last, span_ms)
        last = None if tick.exact else tick
        if tick.exact:
            yield from rhythms.release()
            rhythms.started = True
            for sentence in tick.sentences:
                yield tick.t_ms, sentence
    if last:
        yield from rhythms.add(last, span_ms)
    yield from rhythms.release()


class _Rhythms:
    def __init__(self) -> None:
        self._tracks: dict[bytes, deque[_Sighting]] = defaultdict(
            partial(deque, maxlen=_SIGHTINGS_KEPT)
        )
        self._held: deque[tuple[Tick, list[bytes], dict[bytes, _Sighting]]] = deque()
        self._even_ticks = _TICKS_AHEAD
        self.started = False

    def add(self, tick: Tick, span_ms: int) -> Iterator[tuple[int, bytes]]:
        """Ticks are held back only while some rhythm is not the clock's own."""
        names = _periodic_names(tick.sentences)
        sightings = {}
        self._even_ticks += 1
        if len(self._tracks) > _MOST_INSTRUMENTS and not self._held:
            self._tracks.clear()
        for name, sent in Counter(filter(None, names)).items():
            track = self._tracks[name]
            number = track[-1].number + track[-1].sent if track else 0
            track.append(_Sighting(number, sent, tick.t_ms, span_ms))
            sightings[name] = track[-1]
            if sent > 1 or (len(track) > 2 and tick.t_ms + track[-3].t_ms != 2 * track[-2].t_ms):
                self._even_ticks = 0
        self._held.append((tick, names, sightings))
        return self.release(keep=_TICKS_AHEAD if self._even_ticks < _TICKS_AHEAD else 0)

    def release(self, keep: int = 0) -> Iterator[tuple[int, bytes]]:
        while len(self._held) > keep:
            tick, names, sightings = self._held.popleft()
            times = {name: _times(seen, self._tracks[name]) for name, seen in sightings.items()}
            due = [next(times[name]) if name else None for name in names]
            t_ms = tick.t_ms
            if not self.started:  # the log may have begun before its clock first spoke
                t_ms = min([t_ms, *filter(None, due)])
                self.started = True
            for due_ms, sentence in zip(due, tick.sentences, strict=True):
                if due_ms is not None:
                    t_ms = max(t_ms, due_ms)
                yield t_ms, sentence


def _periodic_names(sentences: list[bytes]) -> list[bytes]:
    """Each one's address, or nothing if it has no rhythm to keep."""
    names = []
    fixes = set()
    for sentence in sentences:
        name = address(sentence)
        if name.endswith(b"RMC") and (stated_ms := time_of_day_ms(sentence)) is not None:
            # Two of one instant are two receivers'.
            name = b"" if (name, stated_ms) in fixes else name
            fixes.add((name, stated_ms))
        elif name.endswith(b"VHW") and not has_speed(name, sentence):
            name = b""
        names.append(name if name.endswith(PERIODIC) else b"")
    return names


def _times(seen: _Sighting, track: deque[_Sighting]) -> Iterator[int]:
    start_ms, period_ms = float(seen.t_ms), seen.span_ms / seen.sent
    if seen.span_ms > _FINE_MS:
        # A log starts anywhere in a tick, so the first holds too few or too many to go by.
        whole = [each for each in track if each.number]
        near = whole[-2 * _TICKS_AHEAD :] or [seen]
        if line := _steady_line(whole) or (seen in near and _steady_line(near)):
            period_ms, first_ms = line
            start_ms = first_ms + seen.number * period_ms
        elif seen.sent > 1:  # not across a gap in the log
            period_ms = min(period_ms, 1.5 * median(each.span_ms / each.sent for each in near))
    last_ms = seen.t_ms + seen.span_ms
    return (min(round(start_ms + index * period_ms), last_ms) for index in range(seen.sent))


def _steady_line(track: Sequence[_Sighting]) -> tuple[float, float] | None:
    """(The period, the time of sentence 0), if one rhythm puts every sentence in its own tick."""
    if len(track) < 3 or (all(seen.sent == 1 for seen in track) and not _skips_evenly(track)):
        return None
    times = [seen.t_ms for seen in track]
    period_ms = linear_regression([seen.number for seen in track], times).slope
    first_ms = max(seen.t_ms - seen.number * period_ms for seen in track)
    for number, sent, t_ms, span_ms in track:
        overrun_ms = first_ms + (number + sent - 1) * period_ms - t_ms - span_ms
        if overrun_ms > _SLACK * min(period_ms, span_ms):
            return None
    return period_ms, first_ms


def _skips_evenly(track: Sequence[_Sighting]) -> bool:
    """A rhythm slower than the clock's misses a tick at even intervals. Lost sentences do not."""
    gaps = [b.t_ms - a.t_ms for a, b in pairwise(track)]
    usual = median(gaps)
    odd = [at for at, gap in enumerate(gaps) if gap != usual]
    runs = [b - a for a, b in pairwise(odd)]
    return len(runs) >= 2 and max(odd[0], len(gaps) - odd[-1], *runs) - min(runs) <= 1
