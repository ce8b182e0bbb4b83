"""Once a second every witness is heard, the rate of turn is put to the vote, and then the velocity."""

from pivotline.clock import age_ms
from pivotline.compat import TYPE_CHECKING, const
from pivotline.conversions import DEG_MIN
from pivotline.sensors.vote.rule import compare
from pivotline.sensors.witnesses.instrument import ASIDE, EVERY_MS
from pivotline.sensors.witnesses.rot import MOORED_WANDER

if TYPE_CHECKING:
    from collections.abc import Generator

    from pivotline.schedule import Slices
    from pivotline.sensors.instruments import Instruments
    from pivotline.sensors.witnesses.instrument import Instrument
    from pivotline.sensors.witnesses.witness import Testimony

# The smallest gaps that count, beyond the witnesses' own errors: an amount, and a share of the
# quantity. They are about twice what lies between sound instruments in the real recordings.
_LEAST_RATE = 2 * DEG_MIN
_LEAST_RATE_SHARE = const(0.05)
_LEAST_SPEED = const(0.07)  # m/s
_LEAST_SPEED_SHARE = const(0.015)

_SWINGING = 4 * DEG_MIN
_COURSE_TELLS = const(10.0)  # m/s; slower, a current turns her course more, so it counts for less


class Rounds:
    def __init__(self, instruments: "Instruments") -> None:
        self._instruments = instruments
        self._swing = 0.0
        self._voted_ms = -EVERY_MS

    def hold(self, stopped: bool, across: float | None, now_ms: int) -> "Slices":
        """Call it twice a second or more. `across` is the current that the filters see."""
        instruments = self._instruments
        heard = instruments.heard()
        for number, instrument in enumerate(heard):
            instrument.listen(self._swing)
            if number & 1:
                yield
        if age_ms(now_ms, self._voted_ms) >= EVERY_MS:
            self._voted_ms = now_ms
            rate = yield from self._on_turn(heard, stopped)
            yield from self._on_velocity(heard, rate, across)
            instruments.introduce_twins()
            for instrument in heard:
                instrument.weigh()
        for positions in instruments.positions:
            positions.vouch()

    def _on_turn(
        self, heard: "list[Instrument]", stopped: bool
    ) -> "Generator[None, int, Testimony | None]":
        told = [each for each in [instrument.on_turn(stopped) for instrument in heard] if each]
        rate = _surest(told)
        swing = rate.value.real if rate else 0.0
        yield from _vote(told, _LEAST_RATE + _LEAST_RATE_SHARE * abs(swing))
        least = MOORED_WANDER if stopped else _SWINGING
        self._swing = 0.0
        for each in told:
            swing, instrument = each.value.real, each.instrument
            if abs(swing) > least + each.slack + each.common and not instrument.standing:
                if each.leeway and instrument.velocity:
                    swing *= min(1.0, abs(instrument.velocity.mean) / _COURSE_TELLS)
                self._swing = max(self._swing, swing, key=abs)
        return rate

    def _on_velocity(
        self, heard: "list[Instrument]", rate: "Testimony | None", across: float | None
    ) -> "Slices":
        water = self._instruments.water
        told = [each for each in [instrument.on_velocity(rate) for instrument in heard] if each]
        over_ground = [each for each in told if each.instrument not in water]
        ground = _surest([each for each in over_ground if not each.over_earth])
        voters = [each for each in told if each in over_ground or each.leeway]
        speed = abs(voters[0].value) if voters else 0.0
        yield from _vote(voters, _LEAST_SPEED + _LEAST_SPEED_SHARE * speed)
        for track in water:
            for each in told:
                if each.instrument is track:
                    track.learn(each, ground, across)


def _vote(told: "list[Testimony]", least: float) -> "Slices":
    for number, second in enumerate(told):
        if number:
            yield
        for first in told[:number]:
            if not (first.instrument.standing == second.instrument.standing == ASIDE):
                compare(first, second, told, least)


def _surest(told: "list[Testimony]") -> "Testimony | None":
    """Of those that stand best, the one with the least error."""
    believed = [each for each in told if each.instrument.standing != ASIDE and not each.leeway]
    return min(believed, key=_unsureness) if believed else None


def _unsureness(told: "Testimony") -> float:
    instrument = told.instrument
    return 10 * instrument.standing + instrument.strikes + told.slack + told.common
