"""Voyages played through the unit, with a fault or without, and what came of each."""

import random
from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass
from itertools import groupby
from math import hypot

from pivotline.conversions import DEG_MIN, KNOT
from pivotline_dev.accuracy.sweep import judging
from pivotline_dev.accuracy.sweep.plainness import plain_for
from pivotline_dev.accuracy.sweep.voyages import Voyage, voyage
from pivotline_host.runtimes import rows
from pivotline_host.runtimes.base import Row
from pivotline_host.simulation import Fault, Truth
from pivotline_host.simulation.faults import SIGNED, USUAL_SIZES

GRACE_S = 15
MOST_DOUBT = 0.01
_STARTS_S = (60, 120)
_FAULT_S = 120
_SPELL_S = 3  # a figure that is out for less than this is out by chance


@dataclass(frozen=True)
class Second:
    truth: Truth
    row: Row
    out: set[str]  # the figures out of bounds
    misleading: bool
    plain_s: int | None


@dataclass(frozen=True)
class FaultOutcome:
    fit: str
    number: int
    about: str
    fault: Fault
    plain_at_s: int | None
    misleading_s: int  # in all
    lasted_s: int  # from its becoming plain to the end of the misleading display
    overdue: Counter[str]  # seconds for which each figure misled after the grace
    due_s: int  # plain for longer than the grace; the rest are some of those seconds
    named_s: int
    misnamed_s: int
    right_s: int

    @property
    def missed(self) -> bool:
        return self.lasted_s > GRACE_S


@dataclass(frozen=True)
class SoundOutcome:
    fit: str
    number: int
    about: str
    condition: str
    surveyed: bool
    seconds: int
    doubts: Counter[str]
    misleading_s: int


class Trial:
    """One voyage, played once with sound instruments and then with any number of faults."""

    def __init__(self, fit: str, number: int, condition: str = "calm", surveyed: bool = True):
        self._fit, self._number, self._condition, self._surveyed = fit, number, condition, surveyed
        self.voyage = voyage(fit, number, condition, surveyed)
        self._records = self.voyage.records()
        self.sound = judged(self.voyage, rows(self.voyage.told, self._records))

    def fault(self, instrument: str, kind: str) -> Fault:
        """From half its usual size to twice; a clip is at 30 to 70% of the greatest reading."""
        chance = random.Random(f"{self._fit} {self._number} {instrument} {kind}")
        start_s = chance.randint(*_STARTS_S)
        size = USUAL_SIZES[instrument][kind]
        if kind == "clipped":
            during = self.voyage.run.truth[start_s : start_s + _FAULT_S]
            greatest = max(_reading(instrument, truth) for truth in during)
            size = max(0.1, round(chance.uniform(0.3, 0.7) * greatest, 1))
        elif size:
            sign = chance.choice((-1, 1)) if kind in SIGNED else 1
            size = round(sign * size * 2 ** chance.uniform(-1, 1), 1)
        return Fault(instrument, kind, start_s, size=size)

    def play(self, fault: Fault) -> list[Second]:
        sailed = self.voyage
        records = sailed.records(fault, int(fault.start_s) + _FAULT_S)
        ages = plain_for(fault.instrument, sailed.instruments, sailed.told, self._records, records)
        return judged(sailed, rows(sailed.told, records), self.sound, ages)

    def with_fault(self, fault: Fault) -> FaultOutcome:
        seconds = self.play(fault)
        due = [s for s in seconds if s.plain_s is not None and s.plain_s >= GRACE_S]
        names = [who for s in due if (who := judging.named(s.row))]
        named_s = sum(fault.instrument in who for who in names)
        return FaultOutcome(
            self._fit,
            self._number,
            self.voyage.about,
            fault,
            next((t for t, s in enumerate(seconds) if s.plain_s is not None), None),
            sum(s.misleading for s in seconds),
            max(
                (s.plain_s + 1 for s in seconds if s.misleading and s.plain_s is not None),
                default=0,
            ),
            Counter(name for s in due if s.misleading for name in sorted(s.out)),
            len(due),
            named_s,
            len(names) - named_s,
            sum(judging.goes_on(s.row) and not s.out for s in due),
        )

    def without_fault(self) -> SoundOutcome:
        return SoundOutcome(
            self._fit,
            self._number,
            self.voyage.about,
            self._condition,
            self._surveyed,
            len(self.sound),
            Counter(s.row["doubt"] for s in self.sound if s.row["doubt"]),
            sum(s.misleading for s in self.sound),
        )


def judged(
    sailed: Voyage,
    shown: Iterable[Row],
    sound: list[Second] | None = None,
    ages: list[int | None] | None = None,
) -> list[Second]:
    """A figure that is out in the `sound` run too is not held against the fault."""
    pairs = list(zip(sailed.run.truth, shown, strict=False))
    outs = [judging.out_of_bounds(row, truth, sailed.told) for truth, row in pairs]
    if sound:
        outs = [out - second.out for out, second in zip(outs, sound, strict=False)]
    unwarned = [bool(out) and not row["doubt"] for out, (_, row) in zip(outs, pairs, strict=True)]
    misleading: list[bool] = []
    for wrong, spell in groupby(unwarned):
        length = len(list(spell))
        misleading += [wrong and length >= _SPELL_S] * length
    return [
        Second(truth, row, outs[t], misleading[t], ages[t] if ages else None)
        for t, (truth, row) in enumerate(pairs)
    ]


def _reading(instrument: str, truth: Truth) -> float:
    if instrument == "rot":
        return abs(truth.rot) / DEG_MIN
    if instrument == "water":
        return hypot(truth.water_surge, truth.water_sway) / KNOT
    return hypot(truth.surge, truth.sway) / KNOT
