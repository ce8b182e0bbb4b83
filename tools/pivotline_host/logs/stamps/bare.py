"""Takes digits beside a sentence for its time stamp, once they are seen to run like a clock.

They may as well be a line number, a serial number, a port or a depth. So the first lines are held
while each number in them is tried in each of its spellings.
"""

from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from itertools import pairwise
from statistics import median
from typing import NamedTuple

from pivotline_host.logs.dates import nearest
from pivotline_host.logs.sentences import SPEEDS, address, time_of_day_ms
from pivotline_host.logs.stamps.digits import SPELLINGS, Spelling
from pivotline_host.logs.tally import Tally

# The numbers are tried when this many lines are held. The last trial is final.
_TRIALS = (6, 12, 40, 120, 400, 1000)
_LINES_TO_TELL_A_COUNT = 40
_LINES_BETWEEN_TRIES = 10_000  # after no number would do
_LONGEST_BURST = 100  # lines without digits, after one with them
_MOST_PLACES = 8

_LEAST_MOVES = 4
_LEAST_SPAN_MS = 3000
# How often a sentence may come round. Whole numbers of no known unit get a range of under 1000
# to 1, which leaves one choice between seconds, milliseconds and microseconds.
_ROUND_MS = (10, 600_000)
_ROUND_OF_WHOLE_NUMBERS_MS = (90, 30_000)


class Line(NamedTuple):
    stamp: int | None
    digits: bytes  # its wrapper, if that has digits but no stamp was read in it
    sentence: bytes


@dataclass
class _Column:
    """One number of the wrapper, in one spelling."""

    spelling: Spelling
    place: int
    fine: bool = False  # the last reading had parts of a second
    shift_ms: int = 0
    _last_ms: int = 0

    def read(self, digits: bytes) -> int | None:
        found = self.spelling.read(digits, self.place)
        if not found:
            return None
        time_ms, self.fine = found
        if self.spelling.cycle_ms:
            time_ms = self._last_ms = nearest(time_ms, self._last_ms, self.spelling.cycle_ms)
        return time_ms + self.shift_ms


class BareStamps:
    def __init__(self, tally: Tally) -> None:
        self._tally = tally
        self._column: _Column | None = None
        self._last: tuple[int, bytes] | None = None  # the last stamp given, and its digits
        self._held: list[Line] = []
        self._rest = 0

    def fill(self, lines: Iterable[Line]) -> Iterator[tuple[int | None, bytes]]:
        """(The stamp or None, the sentence) for each line, in order."""
        held = self._held
        since_digits = 0
        for line in lines:
            stamp = line.stamp if not line.digits else self._read(line.digits)
            since_digits = 0 if line.digits else since_digits + 1
            if stamp is None and (held or (line.digits and not self._rest)):
                held.append(line)
                if len(held) in _TRIALS or since_digits > _LONGEST_BURST:
                    final = len(held) == _TRIALS[-1] or since_digits > _LONGEST_BURST
                    yield from self._try(final)
                continue
            if held:
                yield from self._release()
            if self._rest:
                self._rest -= 1
            if stamp is None and line.digits:
                self._count_unread(line.digits)
            yield stamp, line.sentence
        if held:
            yield from self._try(final=True)

    def _read(self, digits: bytes) -> int | None:
        column = self._column
        if not column or (stamp := column.read(digits)) is None:
            return None
        self._last = stamp, digits
        self._tally.coarse_stamps = not column.fine
        return stamp

    def _try(self, final: bool) -> Iterator[tuple[int | None, bytes]]:
        if column := _clock_among(self._held, final):
            # Seconds that passed for hhmmss until they reached 60 go on from where they were.
            if self._last and (again := column.read(self._last[1])) is not None:
                column.shift_ms = self._last[0] - again
            self._column = column
            self._tally.guessed_unit = column.spelling.unit
        elif len(self._held) == _TRIALS[-1]:
            self._rest = _LINES_BETWEEN_TRIES
        if column or final:
            yield from self._release()

    def _release(self) -> Iterator[tuple[int | None, bytes]]:
        for _, digits, sentence in self._held:
            stamp = self._read(digits) if digits else None
            if stamp is None and digits:
                self._count_unread(digits)
            yield stamp, sentence
        self._held.clear()

    def _count_unread(self, digits: bytes) -> None:
        # A device's name or a channel's number is not worth a remark.
        self._tally.unread_stamps += sum(map(digits.count, b"0123456789")) >= 6


def _clock_among(held: list[Line], final: bool) -> _Column | None:
    """The first column that runs like a clock, unless one before it may yet do so."""
    lines = [line for line in held if line.digits]
    names = [address(line.sentence) for line in lines]
    counts = Counter(names)
    pacer = max(counts, key=lambda name: (counts[name] > 1 and name.endswith(SPEEDS), counts[name]))
    rounds = [at for at, name in enumerate(names) if name == pacer]
    sample = lines[rounds[len(rounds) // 2]].digits
    for spelling in SPELLINGS:
        places = range(min(len(spelling.pattern.findall(sample)), _MOST_PLACES))
        # Counted from the end too, since the fields before a stamp may come and go.
        for place in (*places, *(~place for place in places)):
            verdict = _runs_like_a_clock(_Column(spelling, place), lines, rounds, final)
            if verdict:
                return _Column(spelling, place)
            if verdict is None and not final:
                return None
    return None


def _runs_like_a_clock(
    column: _Column, lines: list[Line], rounds: list[int], final: bool
) -> bool | None:
    """`rounds` are the lines of one sentence that comes steadily. None if it is too soon to say."""
    readings = [column.read(line.digits) for line in lines]
    times = [time_ms for time_ms in readings if time_ms is not None]
    if len(times) < 0.9 * len(lines):
        return False
    paced = [time_ms for at in rounds if (time_ms := readings[at]) is not None]
    gaps = [b - a for a, b in pairwise(paced)]
    moves = [gap for gap in gaps if gap > 0]
    guessed = bool(column.spelling.unit)
    whole = not column.fine or column.spelling.unit.endswith(("milliseconds", "microseconds"))
    least_ms, most_ms = _ROUND_OF_WHOLE_NUMBERS_MS if guessed and whole else _ROUND_MS

    if sum(gap < 0 for gap in gaps) > (len(gaps) // 20 if guessed else 1 + len(gaps) // 10):
        return False
    if len(moves) >= (1 if final else _LEAST_MOVES) and median(moves) > most_ms:
        return False
    if not final and (
        len(moves) < _LEAST_MOVES
        or sum(moves) < _LEAST_SPAN_MS
        or (whole and len(lines) < _LINES_TO_TELL_A_COUNT)
    ):
        return None
    if not moves or sum(moves) < least_ms * len(gaps):
        return False
    if not column.fine and len(rounds) < len(lines) and _is_a_count(times, guessed):
        return False
    return not guessed or (
        len(moves) >= min(_LEAST_MOVES, len(lines) // 3) and _keeps_pace(readings, lines)
    )


def _is_a_count(seconds_ms: list[int], guessed: bool) -> bool:
    """Several kinds of sentence would share a whole second now and then, but never a number."""
    steps = [b - a for a, b in pairwise(seconds_ms)]
    return 0 not in steps if guessed else median(steps) == 1000 and 0 not in steps


def _keeps_pace(readings: list[int | None], lines: list[Line]) -> bool:
    """Whether the readings move as far as the sentences' own clock does, if one runs."""
    pairs = [
        (address(line.sentence), reading, stated)
        for reading, line in zip(readings, lines, strict=True)
        if reading is not None and (stated := time_of_day_ms(line.sentence)) is not None
    ]
    pairs = [pair for pair in pairs if pair[0] == pairs[0][0]]
    if not pairs:
        return True
    (_, first, first_stated), (_, last, last_stated) = pairs[0], pairs[-1]
    passed_ms = nearest(last_stated, first_stated) - first_stated
    return passed_ms <= 0 or abs(last - first - passed_ms) <= 1000 + passed_ms / 8
