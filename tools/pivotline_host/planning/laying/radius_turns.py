"""The turns that come nearest an asked radius: with a whole degree of rudder, or at a set rate."""

from cmath import phase, rect
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from functools import cache
from math import ceil, cos, exp, floor, log

import numpy as np

from pivotline.manoeuvre.turn import reach_and_arc
from pivotline_host.planning.laying.asked_arc import SAME_TRACK_M, off_arc_m, offsets_m
from pivotline_host.planning.turning.possible_turns import (
    STEPS,
    USUAL_RUDDER_DEG,
    State,
    Turn,
    Turning,
)

HARD_RUDDER_DEG = 30  # leaves little in hand
_WORTH_A_DEGREE_M = 0.5  # less gain than this would put the helm hard over for a slight turn
_FIRM_SHARE = 0.6  # a rudder whose own radius is this share of the asked one soon gives the rate
_LEAST_SWING = 1e-4  # radians

TurnWith = Callable[[float, float | None], Turn]  # from an angle and a rudder angle of her data


@dataclass(frozen=True)
class RateTurn(Turn):
    """A turn steered by its rate, with whatever rudder holds that. So `rudder_deg` is None."""

    first_rudder_deg: float | None = None  # until she has the rate


class RadiusTurns:
    """For one side and one speed."""

    def __init__(self, turning: Turning, turn_with: TurnWith) -> None:
        self._turn_with = turn_with
        self._columns = sorted(turning.rudders, key=lambda rudder: rudder or 0)
        self._transfers_m = {rudder: entry[1] for rudder, entry in sorted(turning.table.items())}
        self._ladder = self._columns
        if len(known := list(self._transfers_m)) > 1:
            whole = map(float, range(ceil(known[0]), floor(known[-1]) + 1))
            self._ladder = [*sorted({*known, *whole})]

    def tightest_m(self, angle: float) -> float:
        return self._turn_with(angle, self._columns[-1]).radius_m

    def choices(self, angle: float, radius_m: float) -> Iterator[Turn]:
        """The nearest by rudder, the turn by rate, and then ever harder ones for short legs."""
        with_rung = cache(lambda rung: self._with_rudder(angle, self._ladder[rung]))
        off_m = cache(lambda rung: off_arc_m(with_rung(rung), radius_m))
        rung = self._nominal_rung(radius_m)
        for step in (1, -1):
            while (
                off_m(rung) > SAME_TRACK_M
                and 0 <= rung + step < len(self._ladder)
                and off_m(rung + step) < off_m(rung) - _WORTH_A_DEGREE_M
            ):
                rung += step
        if (self._ladder[rung] or 0) >= HARD_RUDDER_DEG:
            # On a slight turn less keeps her on the arc as well, and leaves some in hand.
            while rung and self._is_firm(rung - 1) and off_m(rung - 1) < SAME_TRACK_M / 2:
                rung -= 1
        yield with_rung(rung)
        if by_rate := self._by_rate(angle, radius_m):
            yield self._closer(by_rate, radius_m)
        yield from map(with_rung, range(rung + 1, len(self._ladder)))

    def _is_firm(self, rung: int) -> bool:
        return (self._ladder[rung] or 0) >= USUAL_RUDDER_DEG

    def _closer(self, turn: Turn, radius_m: float) -> Turn:
        """Her swing takes time to build, which moves the curve. Another radius moves it back."""
        middle_m = offsets_m(turn, radius_m)[STEPS // 2]
        held_m = radius_m - middle_m / (1 / cos(turn.angle / 2) - 1)
        if abs(middle_m) < SAME_TRACK_M or held_m <= 0:
            return turn
        other = self._by_rate(turn.angle, held_m) or turn
        return min(turn, other, key=lambda each: off_arc_m(each, radius_m))

    def _nominal_rung(self, radius_m: float) -> int:
        """The rudder angle whose transfer is nearest the radius."""
        if len(self._transfers_m) < 2:
            return 0
        rudders = [rudder or 0 for rudder in self._ladder]
        transfers_m = np.interp(rudders, list(self._transfers_m), list(self._transfers_m.values()))
        return int(np.argmin(abs(transfers_m - radius_m)))

    def _with_rudder(self, angle: float, rudder_deg: float | None) -> Turn:
        if rudder_deg is None or rudder_deg in self._columns:
            return self._turn_with(angle, rudder_deg)
        less = max(known for known in self._transfers_m if known < rudder_deg)
        more = min(known for known in self._transfers_m if known > rudder_deg)
        # Her table's entries are straight lines in one over the root of the rudder angle.
        share = (rudder_deg**-0.5 - less**-0.5) / (more**-0.5 - less**-0.5)
        turn = _blended(self._turn_with(angle, less), self._turn_with(angle, more), share)
        return replace(turn, rudder_deg=rudder_deg)

    def _by_rate(self, angle: float, radius_m: float) -> Turn | None:
        """Firm rudder until she has the rate of turn, which is held until she is met.

        That is her own slight turn whose swing just reaches the rate, with an arc let in there.
        """
        from scipy.optimize import brentq  # slow to load

        firm = next(
            (
                rudder
                for rudder, transfer_m in self._transfers_m.items()
                if rudder >= USUAL_RUDDER_DEG and transfer_m <= _FIRM_SHARE * radius_m
            ),
            self._columns[-1],
        )

        def excess(log_swing: float) -> float:
            states = self._turn_with(exp(log_swing), firm).states
            return max(state.rate / state.surge for state in states) * radius_m - 1

        whole = self._turn_with(angle, firm)
        if excess(log(angle)) <= 0:
            return None
        if not whole.states[1].rate:  # a turn from circles alone, which has its rate at a stroke
            return _plain_arc(whole, radius_m)
        least = log(_LEAST_SWING)
        log_swing = brentq(excess, least, log(angle), xtol=1e-3) if excess(least) < 0 else least
        return _with_arc(self._turn_with(exp(log_swing), firm), angle, radius_m)


def _blended(less: Turn, more: Turn, share: float) -> Turn:
    def mixed(a: float, b: float) -> float:
        return a + (b - a) * share

    def seconds(a: float | None, b: float | None) -> float | None:
        return None if a is None or b is None else mixed(a, b)

    return replace(
        less,
        states=[State(*map(mixed, a, b)) for a, b in zip(less.states, more.states, strict=True)],
        radius_m=mixed(less.radius_m, more.radius_m),
        counter=State(*map(mixed, less.counter, more.counter)),
        rudder_s=seconds(less.rudder_s, more.rudder_s),
        counter_s=seconds(less.counter_s, more.counter_s),
    )


def _plain_arc(whole: Turn, radius_m: float) -> Turn:
    """The same run before she answers, and then the asked arc itself."""
    reach_m = max(whole.room_m[0] - whole.room_m[1], 0)
    path = reach_and_arc(reach_m + radius_m, radius_m, whole.angle, whole.states[0].surge, STEPS)
    states = [State(*at) for at in path]
    untimed = replace(whole, states=states, counter=states[-1], rudder_s=None, counter_s=None)
    return _steered_by_rate(untimed, radius_m)


def _with_arc(slight: Turn, angle: float, radius_m: float) -> Turn:
    states, extra = slight.states, angle - slight.angle
    n = max(range(1, STEPS), key=lambda n: states[n].rate / states[n].surge)
    before, there, after = (complex(at.along_m, at.across_m) for at in states[n - 1 : n + 2])
    centre = there + 1j * rect(radius_m, phase(after - before))
    held_s = extra / states[n].rate

    def swung(state: State, share: float) -> State:
        at = centre + (complex(state.along_m, state.across_m) - centre) * rect(1, share * extra)
        seconds, heading = state.seconds + share * held_s, state.heading + share * extra
        return State(seconds, at.real, at.imag, heading, state.surge, state.rate)

    fine = 8 * STEPS  # so that steps of equal time may be read off the arc as if it were straight
    arc = [swung(states[n], k / fine) for k in range(fine)]
    path = np.array([*states[:n], *arc, *(swung(state, 1) for state in states[n:])])
    times_s = np.linspace(0, path[-1, 0], STEPS + 1)
    even = np.transpose([np.interp(times_s, path[:, 0], values) for values in path.T])
    whole = replace(
        slight,
        angle=angle,
        states=[State(*at) for at in even.tolist()],
        counter=swung(slight.counter, 1)._replace(rate=states[n].rate),
        rudder_s=slight.rudder_s and slight.rudder_s + held_s,
    )
    return _steered_by_rate(whole, radius_m)


def _steered_by_rate(turn: Turn, radius_m: float) -> RateTurn:
    held = replace(turn, rudder_deg=None, radius_m=radius_m, any_speed=True)
    return RateTurn(**vars(held), first_rudder_deg=turn.rudder_deg)
