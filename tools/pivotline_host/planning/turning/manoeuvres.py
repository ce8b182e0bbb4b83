"""Circles and checked turns, as her turning model makes them. Units are the model's."""

from dataclasses import dataclass
from math import ceil, inf, pi

from pivotline_host.planning.turning.model import STEP, Model, Motion

_LONGEST_TURN = 60  # for a right angle; any slower and the rudder cannot be said to turn her
_LONGEST_CHECK = 15
_LEAST_STEPS = 8
CIRCLES_DISAGREE = 0.25  # a share of the advance or transfer; a good fit is within 0.1


class NoAnswerError(Exception):
    """That much rudder does not turn her, or does not stop her swing."""


@dataclass(frozen=True)
class Circle:
    rudder_deg: float  # negative to port
    advance_m: float
    transfer_m: float
    tactical_diameter_m: float | None = None
    steady_diameter_m: float | None = None


@dataclass(frozen=True)
class Alteration:
    """From the wheel-over until counter-rudder has stopped the swing."""

    times: list[float]
    motions: list[Motion]
    reversed_at: int  # the index at which counter-rudder is ordered

    @property
    def held(self) -> float:
        return self.times[self.reversed_at]

    @property
    def countered(self) -> float:
        return self.times[-1] - self.held


@dataclass(frozen=True)
class Helmsman:
    """Turns her to starboard with one rudder angle."""

    model: Model
    rudder_deg: float
    length_s: float  # the time to run her length, since the gear works by the clock

    def circle(self, angle: float = pi / 2) -> list[Motion]:
        """A motion a step with the rudder held, and the last just at `angle`."""
        motions = [Motion()]
        while motions[-1].swing < angle:
            time = STEP * (len(motions) - 1)
            if time > _LONGEST_TURN * max(angle / (pi / 2), 1):
                raise NoAnswerError
            motions.append(self._step(motions[-1], time, STEP, inf))
        before, after = motions[-2:]
        share = (angle - before.swing) / (after.swing - before.swing)
        return [*motions[:-1], self._step(before, time, share * STEP, inf)]

    def fastest_rate(self) -> float:
        return max(motion.rate for motion in self.circle(pi))

    def checked_after(self, held: float) -> Alteration:
        steps = max(ceil(held / STEP), _LEAST_STEPS)
        step = held / steps
        travel = 2 * self.rudder_deg * self.model.gear_s_deg / self.length_s
        times, motions = [0.0], [Motion()]
        while len(times) <= steps or motions[-1].rate > 0:
            if times[-1] > held + _LONGEST_CHECK + travel:
                raise NoAnswerError
            motions.append(self._step(motions[-1], times[-1], step, held))
            times.append(times[-1] + step)
        if len(times) == steps + 1:
            raise NoAnswerError
        before, after = motions[-2:]
        step *= before.rate / (before.rate - after.rate)
        motions[-1] = self._step(before, times[-2], step, held)._replace(rate=0.0)
        times[-1] = times[-2] + step
        return Alteration(times, motions, steps)

    def alteration(self, angle: float) -> Alteration:
        """The one that ends on a course `angle` from the first."""
        from scipy.optimize import brentq  # slow to load, and a route with no turns never needs it

        def overshoot(held: float) -> float:
            return (self.checked_after(held).motions[-1].swing if held else 0) - angle

        longest = STEP * len(self.circle(angle))
        return self.checked_after(brentq(overshoot, 0, longest, rtol=1e-6))

    def _step(self, now: Motion, time: float, step: float, held: float) -> Motion:
        seconds, reversed_s = (time + step / 2) * self.length_s, held * self.length_s
        return self.model.step(
            now, self.model.rudder_at(self.rudder_deg, seconds, reversed_s), step
        )


def circle_misses(model: Model, circle: Circle, length_m: float, length_s: float) -> list[float]:
    """The shares by which the model's advance and transfer exceed those of a trial circle."""
    side = 1 if circle.rudder_deg > 0 else -1
    try:
        end = Helmsman(model.to_side(side), abs(circle.rudder_deg), length_s).circle()[-1]
    except NoAnswerError:
        return [10, 10]
    place_m = end.place * length_m
    return [place_m.real / circle.advance_m - 1, place_m.imag / circle.transfer_m - 1]
