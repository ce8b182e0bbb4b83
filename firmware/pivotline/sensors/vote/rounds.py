"""Once a second the witnesses are heard, and there is a vote on the turn and on the velocity."""

from pivotline.clock import age_ms
from pivotline.compat import TYPE_CHECKING, const
from pivotline.conversions import DEG_MIN
from pivotline.sensors.vote.rule import compare
from pivotline.sensors.witnesses.instrument import ASIDE, EVERY_MS
from pivotline.sensors.witnesses.rot import MOORED_WANDER

if TYPE_CHECKING:
    from pivotline.schedule import Slices
    from pivotline.sensors.instruments import Instruments
    from pivotline.sensors.witnesses.instrument import Instrument
    from pivotline.sensors.witnesses.witness import Testimony

# The smallest gaps that count, beyond the witnesses' own errors. They were chosen by judgement,
# and tried on the fault sweep and the real recordings.
_LEAST_RATE = 2 * DEG_MIN
_LEAST_SPEED = const(0.07)  # m/s

_FEW = const(4)  # witnesses that can be compared in one slice
_SWINGING = 4 * DEG_MIN


class Rounds:
    def __init__(self, instruments: "Instruments") -> None:
        self._instruments = instruments
        self._swing = 0.0  # the fastest turn that a sound witness told of
        self._voted_ms = -EVERY_MS

    def hold(self, stopped: bool, now_ms: int) -> "Slices":
        """Call it twice a second or more."""
        heard = self._instruments.heard()
        spoken = 0
        for instrument in heard:
            if instrument.listen(self._swing):
                spoken += 1
                if spoken & 1:
                    yield
        if age_ms(now_ms, self._voted_ms) < EVERY_MS:
            return
        self._voted_ms = now_ms
        yield
        told = _given([instrument.on_turn(stopped) for instrument in heard])
        rate = _surest(told, None)
        self._swing = _swing(told, MOORED_WANDER if stopped else _SWINGING)
        yield from _vote(told, _LEAST_RATE)
        yield
        told = _given([instrument.on_velocity(rate) for instrument in heard])
        yield from _vote(told, _LEAST_SPEED)
        self._instruments.introduce_twins()
        for instrument in heard:
            instrument.weigh()
        self._instruments.choose()


def _given(told: "list[Testimony | None]") -> "list[Testimony]":
    return [each for each in told if each is not None]


def _vote(told: "list[Testimony]", least: float) -> "Slices":
    for number, second in enumerate(told):
        if number == 1 or number >= _FEW:
            yield
        for first in told[:number]:
            one, other = first.instrument, second.instrument
            if not (_settled(one, other) or _settled(other, one)):
                compare(first, second, told, least)
    if len(told) >= _FEW:
        yield
    for own in told:
        own.witness.spread = own.spread
        if own.remembers:
            own.instrument.learn(own, _surest(told, own))


def _settled(one: "Instrument", other: "Instrument") -> bool:
    """One that is set aside need lose only once to stay so, and two such prove nothing."""
    return one.standing == ASIDE and (
        other.standing == ASIDE or (one.charge == ASIDE and not other.frozen)
    )


def _surest(told: "list[Testimony]", but: "Testimony | None") -> "Testimony | None":
    """Of those that stand best, the one with the least error. `but` is to be compared with it."""
    surest, least = None, 0.0
    for each in told:
        instrument = each.instrument
        if each is but or each.leeway or instrument.standing == ASIDE:
            continue
        if but is not None and but.over_earth != each.over_earth:
            continue
        # No error comes near 1, so standing counts first.
        error = 10 * instrument.standing + instrument.strikes + each.slack + each.across
        if surest is None or error < least:
            surest, least = each, error
    return surest


def _swing(told: "list[Testimony]", least: float) -> float:
    swing = 0.0
    for each in told:
        rate = each.value.real
        if abs(rate) > least + each.slack + each.common and not each.instrument.standing:
            swing = max(swing, rate * each.telling, key=abs)
    return swing
