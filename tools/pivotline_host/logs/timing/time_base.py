"""Chooses a log's time base, holds it against the data, and says how far it can be believed."""

from collections.abc import Callable, Iterator
from functools import cache
from itertools import islice

from pivotline_host.errors import UserError
from pivotline_host.logs import timing
from pivotline_host.logs.sentences import address
from pivotline_host.logs.tally import Tally
from pivotline_host.logs.timing import ASSUMED, CLOCKED, STAMPED, Lines
from pivotline_host.logs.timing.pace import Finding, Pace

INTERVALS_S = (0.05, 20.0)  # between speed sentences: beyond these, an instrument is at fault

_CLOSE = 1.07  # a measured pace this near to a round one is taken for it
_FITS = 1.2  # the checks are no surer than this, with a log that lags in a turn
_WRONG_UNIT = 5.0  # units of time differ by 10 or more; a lesser misfit is an instrument's
_STRETCHES_TO_REFUSE = 5
_STRETCHES_TO_MEASURE = 40
_SENTENCES_TO_MEASURE = 300_000
_UNCHECKED = (
    "the log has no time stamps or clock, and nothing to check one second for each speed sentence "
    "against; if they came at another rate, the figures are wrong until --interval gives it"
)


class TimeBase:
    """`reread` gives the log's lines again, unless it is a pipe."""

    def __init__(
        self, tally: Tally, reread: Callable[[Tally], Lines] | None, interval_s: float | None
    ) -> None:
        self._tally = tally
        self._reread = reread
        self._given = interval_s is not None
        self._interval_s = interval_s or 1.0
        self._pace = Pace()

    def records(self, lines: Lines) -> Iterator[tuple[int, bytes, bytes]]:
        """(Milliseconds since the first sentence, the address, the sentence)."""
        if self._given:
            records = timing.counted(lines, round(self._interval_s * 1000))
        else:
            records = timing.timed(lines, self._tally, cache(self._measure_ms))
        pace = self._pace
        judged = 0
        for t_ms, sentence in records:
            name = address(sentence)
            pace.add(t_ms, name, sentence)
            if pace.stretches > judged:
                judged = pace.stretches
                self._refuse_a_bad_guess()
            yield t_ms, name, sentence

    def note(self) -> str:
        """Where the time came from, and what bears a guess out."""
        each = f"{self._interval_s:g} s for each speed sentence"
        words = {ASSUMED: ASSUMED if self._interval_s == 1 else f"assumed as {each}"}
        if unit := self._tally.guessed_unit:
            words[STAMPED] = f"{STAMPED}, taken for {unit}"
        clocks = [words.get(clock, clock) for clock in self._tally.clocks]
        if self._given:
            clocks = [f"given as {each}"]
        fitting = [found.check for found in self._pace.findings() if _fits(found)]
        borne_out = f", which fits {' and '.join(fitting)}" if fitting and self._guessed() else ""
        return f"time {' and '.join(clocks)}{borne_out}" if clocks else ""

    def warning(self) -> str:
        """What the data has against it, or that nothing could test an assumption."""
        if not (found := self._misfit()):
            assumed = set(self._tally.clocks) == {ASSUMED}
            return _UNCHECKED if assumed and not self._pace.findings() else ""
        if not found.steady:
            return f"the time does not keep step with {found.check}, so rates may be wrong"
        return (
            f"the time does not fit {found.check}, by which each second of it lasted "
            f"{found.seconds:.2g} s; either it or that instrument is wrong"
        )

    def _guessed(self) -> bool:
        return set(self._tally.clocks) == {ASSUMED} or bool(self._tally.guessed_unit)

    def _misfit(self) -> Finding | None:
        """If one check fits, the time is right, and the firmware judges the other instrument."""
        findings = self._pace.findings()
        if any(map(_fits, findings)):
            return None
        against = (found for found in findings if found.steady or self._guessed())
        return max(against, key=lambda found: found.steady, default=None)

    def _refuse_a_bad_guess(self) -> None:
        found = self._misfit() if self._guessed() else None
        if not (found and found.steady and found.stretches >= _STRETCHES_TO_REFUSE):
            return
        if unit := self._tally.guessed_unit:
            if not 1 / _WRONG_UNIT < found.seconds < _WRONG_UNIT:
                raise UserError(
                    f"{self.warning()}. Its stamps were taken for {unit}; to pass them over, "
                    "replay it with --interval and the seconds between speed sentences"
                )
        elif interval_s := _plausible(self._interval_s * found.seconds):
            raise UserError(
                f"it has no time stamps or clock, and by {found.check} its speed sentences come "
                f"every {interval_s:g} s, not {self._interval_s:g}; "
                f"if so, replay it with --interval {interval_s:g}"
            )

    def _measure_ms(self) -> int:
        """Reads ahead at one second for each speed sentence, to see how far out that is."""
        if self._reread:
            tally, pace = Tally(), Pace()
            for t_ms, sentence in islice(
                timing.timed(self._reread(tally), tally), _SENTENCES_TO_MEASURE
            ):
                if STAMPED in tally.clocks or CLOCKED in tally.clocks:
                    break
                pace.add(t_ms, address(sentence), sentence)
                if pace.stretches >= _STRETCHES_TO_MEASURE:
                    break
            measured = [_plausible(found.seconds) for found in pace.findings() if found.steady]
            self._interval_s = next(filter(None, measured), 1.0)
        return round(self._interval_s * 1000)


def _fits(found: Finding) -> bool:
    return found.steady and 1 / _FITS < found.seconds < _FITS


def _plausible(interval_s: float) -> float | None:
    """As the round figure that an instrument would keep, if it is near one."""
    if not INTERVALS_S[0] / _CLOSE <= interval_s <= INTERVALS_S[1] * _CLOSE:
        return None
    round_s = round(interval_s) if interval_s > 1 else 1 / round(1 / interval_s)
    near = 1 / _CLOSE < interval_s / round_s < _CLOSE
    return round(round_s, 3) if near else float(f"{interval_s:.2g}")
