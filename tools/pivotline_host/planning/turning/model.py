"""Her turning model: surge, sway and yaw under any helm, with few enough terms to fit from trials.

The three published constants cannot serve both a circle and a check. A full hull resists a fast
swing strongly and a slow one hardly at all, and her sideslip keeps her turning after the rudder is
reversed. So this model has damping that grows with the swing, and sideslip that feeds back.

Distances are in ship lengths, speeds are shares of her speed on entering the turn, and time is in
the lengths that she would run at that speed. Angles are in radians.
"""

from cmath import rect
from math import expm1, radians
from typing import NamedTuple

from pivotline.settings.ship import Ship
from pivotline_host.errors import UserError

STEP = 0.1  # halving it moves a time by under 1%
# Recorded turns hardly determine these three. They are round figures from fits to MMG hulls.
_RACE_SHARE = 0.35  # of the rudder's force, which the screw keeps up as she slows
_PICK_UP = 0.08  # how fast the screw wins back lost speed
_RUDDER_DRAG = 0.08  # beside the drag of her sideslip
_LEAST_SURGE = 0.1
_WILDEST = 5.0  # a rate of turn that only a search's bad guess reaches


class Motion(NamedTuple):
    place: complex = 0j  # along and across her first course
    swing: float = 0.0
    surge: float = 1.0
    slip: float = 0.0  # her sway outwards, over `slip_arm`
    rate: float = 0.0
    helm: float = 0.0  # the rudder angle that she feels so far, from neutral


class Model(NamedTuple):
    rudder_gain: float  # angular acceleration for a radian of rudder
    damping: float
    cubic_damping: float
    slip_moment: float  # above `damping`, she will not hold a course by herself
    slip_arm: float  # where she pivots in a gentle turn
    slip_lag: float
    slip_drag: float  # cross-flow, which draws the pivot aft in a hard turn
    speed_loss: float
    neutral: float  # the rudder angle that keeps her straight
    starboard_bias: float  # added to `slip_moment` in a turn to starboard, and taken off to port
    helm_lag: float
    gear_s_deg: float  # seconds for the steering gear to move a degree

    def to_side(self, side: int) -> "Model":
        """Mirrored if `side` is -1, so that a turn to port can be worked as one to starboard."""
        return self._replace(neutral=side * self.neutral, starboard_bias=side * self.starboard_bias)

    def sway(self, now: Motion) -> float:
        return -self.slip_arm * now.slip

    def slip_to_come(self, now: Motion) -> float:
        """How far she will yet go sideways if her heading is held from now on."""
        return self.sway(now) * self.slip_lag / (now.surge + self.slip_drag * abs(now.slip) / 2)

    def step(self, now: Motion, rudder: float, time: float) -> Motion:
        """The midpoint rule, with each decay taken exactly so that no step is too long for it."""
        gain, damping, cubic, moment, arm, slip_lag, drag, loss, neutral, bias, lag, _ = self
        place, swing, surge, slip, rate, helm = now
        rudder -= neutral
        felt = _decayed(time / lag) if lag else 0.0
        mean_helm = rudder + (helm - rudder) * felt
        push, braking = gain * mean_helm, _RUDDER_DRAG * mean_helm * mean_helm
        u, w, r = surge, slip, rate
        for span in (time / 2, time):
            middle_surge, middle_slip, middle_rate = u, w, r
            turning = push * (_RACE_SHARE + (1 - _RACE_SHARE) * u * u) + u * (
                moment * w + bias * abs(w)
            )
            gaining = _PICK_UP * (1 - u * u) - loss * arm * (w * r + braking)
            yaw_decay, slip_decay = damping * u + cubic * r * r / u, (u + drag * abs(w)) / slip_lag
            u, w, r = (
                max(surge + span * gaining, _LEAST_SURGE),
                slip + span * (u * r / slip_lag - slip_decay * slip) * _decayed(span * slip_decay),
                rate + span * (turning - yaw_decay * rate) * _decayed(span * yaw_decay),
            )
            if abs(r) > _WILDEST:
                r *= _WILDEST / abs(r)
        swung = time * (rate + 4 * middle_rate + r) / 6
        place += complex(middle_surge, -arm * middle_slip) * rect(time, swing + swung / 2)
        helm = helm + (rudder - helm) * felt * time / lag if lag else rudder
        return Motion(place, swing + swung, u, w, r, helm)

    def rudder_at(self, rudder_deg: float, seconds: float, reversed_s: float) -> float:
        """Where the gear is, with `rudder_deg` ordered at 0 and reversed at `reversed_s`."""
        rudder, speed = radians(rudder_deg), radians(1) / max(self.gear_s_deg, 1e-6)
        over = min(self.neutral + speed * min(seconds, reversed_s), rudder)
        return max(over - speed * max(seconds - reversed_s, 0), -rudder)


def _decayed(exponent: float) -> float:
    """The mean of exp(-x), from 0 to `exponent`."""
    return -expm1(-exponent) / exponent if exponent else 1.0


class Evidence(NamedTuple):
    """What the trials behind a model covered."""

    least_checked_deg: float  # of the counter-rudder that stopped a swing; 0 if none did
    most_checked_deg: float
    counter_error_pct: float  # 95%, within what they covered
    swing_deg: float  # the largest turn


# Wide enough for any ship that steers. Outside them the model may not be a ship at all.
LOWEST = Model(0.02, 0, 0, -10, 0, 0.05, 0, 0, -0.1, -2, 0, 0)
HIGHEST = Model(300, 100, 100, 30, 1.5, 10, 20, 10, 0.1, 2, 3, 2)
_HULL_TERMS = Model._fields.index("neutral")


def as_keys(model: Model, evidence: Evidence) -> dict[str, list[float]]:
    terms = [round(float(term), 4) + 0.0 for term in (*model, *evidence)]
    return {"turn_hull": terms[:_HULL_TERMS], "turn_helm": terms[_HULL_TERMS:]}


def from_keys(ship: Ship) -> tuple[Model, Evidence] | None:
    terms, count = (*ship.turn_hull, *ship.turn_helm), len(Model._fields)
    if not terms:
        return None
    if len(terms) != count + len(Evidence._fields) or not all(
        low <= term <= high for low, term, high in zip(LOWEST, terms, HIGHEST, strict=False)
    ):
        raise UserError(
            "turn_hull and turn_helm are not as 'pivotline fit-turn' printed them; "
            "copy both lines whole, or remove both"
        )
    return Model(*terms[:count]), Evidence(*terms[count:])
