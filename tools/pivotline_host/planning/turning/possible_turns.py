"""The turns that a ship can make, from whichever turning data her file holds."""

from cmath import rect
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass, replace
from itertools import pairwise
from math import dist, exp, hypot, inf, log, pi
from typing import NamedTuple

from pivotline.conversions import DEGREE, KNOT
from pivotline.manoeuvre.turn import Response, reach_and_arc, table_entry, wheel_over
from pivotline.settings.ship import Ship
from pivotline_host.errors import UserError
from pivotline_host.planning.turning import doubts
from pivotline_host.planning.turning.manoeuvres import (
    CIRCLES_DISAGREE,
    Circle,
    Helmsman,
    NoAnswerError,
    circle_misses,
)
from pivotline_host.planning.turning.model import STEP, Evidence, Model, from_keys

RUDDER_ANGLES = (5.0, 10.0, 15.0, 20.0, 25.0, 30.0, 35.0)
USUAL_RUDDER_DEG = 15.0  # firm, with more than half in hand
STEPS = 64
_GEAR_DEG_S = 65 / 28  # the slowest that a ship's steering gear may be


class State(NamedTuple):
    seconds: float
    along_m: float
    across_m: float
    heading: float
    surge: float
    rate: float


@dataclass(frozen=True)
class Turn:
    """A turn to starboard, from the wheel-over point until the swing is stopped."""

    angle: float
    rudder_deg: float | None  # None: whatever the three constants were measured with
    states: list[State]
    radius_m: float  # of the circle that she would settle on
    counter: State  # at counter-rudder; without the constants, the end of the curve
    rudder_s: float | None
    counter_s: float | None
    any_speed: bool  # whether the same curve holds at another speed
    counter_error_s: float | None = None  # 95%, where her trials cover this turn
    doubt: str = ""  # why they do not

    @property
    def room_m(self) -> tuple[float, float]:
        """What it takes of the leg before the waypoint and of the leg after."""
        if self.angle > pi - 1e-9:
            return inf, inf
        return wheel_over(self.states[-1].along_m, self.states[-1].across_m, self.angle)

    def runs_m(self) -> list[float]:
        """The distance run to each state."""
        runs_m = [0.0]
        for a, b in pairwise(self.states):
            runs_m.append(runs_m[-1] + dist(a[1:3], b[1:3]))
        return runs_m


def turning_table(ship: Ship, side: int) -> dict[float, tuple[float, float]]:
    """The advance and transfer to one side (-1 is port), for each rudder angle that she has."""
    circles = list(
        zip(ship.circle_rudder_deg, ship.circle_advance_m, ship.circle_transfer_m, strict=True)
    )
    if any(abs(circle[0]) < 1 for circle in circles):
        raise UserError("circle_rudder_deg holds an angle under 1 degree; give it in degrees")
    own, other = (
        [(abs(rudder), *entries) for rudder, *entries in circles if rudder * hand > 0]
        for hand in (side, -side)
    )
    own = own or other
    shape = own if len(own) > 1 else other
    if len(shape) < 2:
        return {rudder: (advance_m, transfer_m) for rudder, advance_m, transfer_m in own}

    def entry(row: int, rudder_deg: float) -> float:
        trials = [(circle[0], circle[row]) for circle in shape]
        # A lone circle to this side sets the size of the other side's table.
        scale = 1 if shape is own else own[0][row] / table_entry(trials, own[0][0])
        return scale * table_entry(trials, rudder_deg)

    angles = {*RUDDER_ANGLES, *(circle[0] for circle in own), ship.trial_rudder_deg or own[0][0]}
    table = {at: (entry(1, at), entry(2, at)) for at in sorted(angles)}
    return {at: entries for at, entries in table.items() if min(entries) > 0.1 * ship.length_m}


class Turning:
    """Her turns to one side. A single screw makes the two sides differ."""

    def __init__(self, ship: Ship, side: int) -> None:
        self._ship = ship
        self.table = turning_table(ship, side)
        self.timed = None not in (ship.steady_turn_deg_s, ship.t1_s, ship.t2_s)
        self._tuned: dict[float, Response | None] = {}
        self.rudders: list[float | None] = list(self.table)
        trial_deg = ship.trial_rudder_deg
        if self.timed and trial_deg not in self.table and (trial_deg or not self.table):
            self.rudders.append(trial_deg)
        self._doubt = doubts.of_constants(ship) if self.timed else ""
        self._fitted: tuple[Model, Evidence] | None = None
        if fitted := from_keys(ship):
            self._adopt(*fitted, side)

    def _adopt(self, model: Model, evidence: Evidence, side: int) -> None:
        """Take every turn from her model, unless the circles in her file are of another ship."""
        ship = self._ship
        length_s = ship.length_m / ((ship.trial_speed_kn or 10) * KNOT)
        circles = map(Circle, ship.circle_rudder_deg, ship.circle_advance_m, ship.circle_transfer_m)
        for circle in circles:
            misses = circle_misses(model, circle, ship.length_m, length_s)
            if max(map(abs, misses)) > CIRCLES_DISAGREE:
                self._doubt = doubts.MODEL_SET_ASIDE
                return
        checked = evidence.least_checked_deg, evidence.most_checked_deg
        tried = [angle for angle in (*self.rudders, *checked) if angle] or [USUAL_RUDDER_DEG]
        least, most = min(tried) * (1 - doubts.SAME_RUDDER), max(tried) * (1 + doubts.SAME_RUDDER)
        between = [angle for angle in RUDDER_ANGLES if least <= angle <= most]
        model = model.to_side(side)
        self.table = {}
        for rudder_deg in sorted({*tried, *between}):
            helmsman = Helmsman(model, rudder_deg, length_s)
            # A ship that will not hold a course cannot be checked with a small angle.
            with suppress(NoAnswerError):
                quarter = helmsman.circle()
                helmsman.checked_after(2 * STEP * len(quarter))
                place_m = quarter[-1].place * ship.length_m
                self.table[rudder_deg] = place_m.real, place_m.imag
        self.rudders, self.timed, self._fitted = list(self.table), True, (model, evidence)

    def require(self, rudder_deg: float, where: str = "") -> None:
        if rudder_deg not in self.rudders:
            known = ", ".join(f"{rudder:g}" for rudder in self.rudders if rudder)
            cure = f"choose from {known}" if known else "leave it out, or set trial_rudder_deg"
            raise UserError(
                f"{where}no turning data is for {rudder_deg:g} degrees of rudder; {cure}"
            )

    def turn(self, angle: float, speed: float, rudder_deg: float | None) -> Turn:
        """`rudder_deg` is one of `rudders`, or None for that of the three constants."""
        if self._fitted:
            rudder_deg = rudder_deg or self._ship.trial_rudder_deg or USUAL_RUDDER_DEG
            return _from_model(*self._fitted, self._ship.length_m, angle, speed, rudder_deg)
        return replace(self._from_constants(angle, speed, rudder_deg), doubt=self._doubt)

    def _from_constants(self, angle: float, speed: float, rudder_deg: float | None) -> Turn:
        ship = self._ship
        if rudder_deg is None or rudder_deg not in self.table:
            response = self._trial(speed)
            return _second_order(response, angle, rudder_deg, ship.trial_speed_kn is not None)
        if self.timed and ship.turn_pivot_m is not None and (tuned := self._tune(rudder_deg)):
            # The gear has twice as far to go to counter-rudder, so that is ordered earlier.
            lead_s = rudder_deg / _GEAR_DEG_S / 2
            return _second_order(_at_speed(tuned, speed), angle, rudder_deg, True, lead_s)
        return self._from_table(angle, speed, rudder_deg)

    def _trial(self, speed: float) -> Response:
        ship = self._ship
        response = Response(
            (ship.steady_turn_deg_s or 0) * DEGREE,
            ship.t1_s or 0,
            ship.t2_s or 0,
            ship.trial_speed_kn * KNOT if ship.trial_speed_kn else speed,
            ship.turn_pivot_m or 0,
            ship.turn_speed_pct / 100,
        )
        return _at_speed(response, speed)

    def _from_table(self, angle: float, speed: float, rudder_deg: float) -> Turn:
        advance_m, transfer_m = self.table[rudder_deg]
        states = [State(*at) for at in reach_and_arc(advance_m, transfer_m, angle, speed, STEPS)]
        if not self.timed:
            return Turn(angle, rudder_deg, states, transfer_m, states[-1], None, None, True)
        trial = self._trial(speed)
        response = Response(speed / transfer_m, trial.slow_s, trial.quick_s, speed)
        timed = _second_order(response, angle, rudder_deg, True)
        return replace(timed, states=states, radius_m=transfer_m)

    def _tune(self, rudder_deg: float) -> Response | None:
        """The response with the steady rate and T1 that give the table's advance and transfer."""
        if rudder_deg in self._tuned:
            return self._tuned[rudder_deg]
        from scipy.optimize import least_squares

        advance_m, transfer_m = self.table[rudder_deg]
        trial = self._trial(10 * KNOT)
        # The quick lag is at least the mean delay of the steering gear, which grows with the angle.
        quick_s = max(
            trial.quick_s, min(rudder_deg / _GEAR_DEG_S / 2, advance_m / trial.speed / 10)
        )

        def response(logs: "list[float]") -> Response:
            rate, slow_s = exp(logs[0]), exp(logs[1])
            return Response(rate, slow_s, quick_s, trial.speed, trial.pivot_m, trial.speed_left)

        def misses(logs: "list[float]") -> list[float]:
            ship = response(logs)
            seconds = _root(lambda t: ship.step(t)[1] - pi / 2, 1 / ship.steady_rate)
            end = State(*ship.path(inf, seconds, 16)[-1])
            return [end.along_m / advance_m - 1, end.across_m / transfer_m - 1]

        rate, run_s = log(trial.speed / transfer_m), log(advance_m / trial.speed)
        bounds = [rate - 3, run_s - 7], [rate + 2, run_s + 0.5]
        best = least_squares(misses, [rate, run_s - 1.5], bounds=bounds)
        self._tuned[rudder_deg] = response(best.x) if max(abs(best.fun)) < 0.02 else None
        return self._tuned[rudder_deg]


def _from_model(
    model: Model, evidence: Evidence, length_m: float, angle: float, speed: float, rudder_deg: float
) -> Turn:
    import numpy as np
    from scipy.interpolate import CubicSpline

    length_s = length_m / speed
    helmsman = Helmsman(model, rudder_deg, length_s)
    try:
        made, quarter = helmsman.alteration(angle), helmsman.circle()[-1]
    except NoAnswerError:
        raise UserError(
            f"by her trials, {rudder_deg:g} degrees of rudder cannot both turn her and stop her "
            "swing; choose more"
        ) from None
    # She goes on slipping outwards while she is steadied. So that the curve ends on the line that
    # she settles on, that slip is eased in under the counter-rudder.
    slip = 1j * rect(model.slip_to_come(made.motions[-1]), angle)
    rows = []
    for time, at in zip(made.times, made.motions, strict=True):
        share = max(time - made.held, 0) / made.countered
        place_m = (at.place + slip * share * share * (3 - 2 * share)) * length_m
        moving = at.swing, at.surge * speed, at.rate / length_s
        rows.append(State(time * length_s, place_m.real, place_m.imag, *moving))
    evenly = CubicSpline(made.times, rows)(np.linspace(0, made.times[-1], STEPS + 1))
    doubt, counter_s = doubts.of_model(evidence, rudder_deg, angle), made.countered * length_s
    return Turn(
        angle=angle,
        rudder_deg=rudder_deg,
        states=[State(*row) for row in evenly.tolist()],
        radius_m=length_m * hypot(quarter.surge, model.sway(quarter)) / quarter.rate,
        counter=rows[made.reversed_at],
        rudder_s=made.held * length_s,
        counter_s=counter_s,
        any_speed=True,
        counter_error_s=None if doubt else counter_s * evidence.counter_error_pct / 100,
        doubt=doubt,
    )


def _at_speed(response: Response, speed: float) -> Response:
    """A ship turns on the same path at any moderate speed; only the clock runs differently."""
    ratio = speed / response.speed
    times_s = response.slow_s / ratio, response.quick_s / ratio
    return Response(
        response.steady_rate * ratio, *times_s, speed, response.pivot_m, response.speed_left
    )


def _times(response: Response, angle: float) -> tuple[float, float]:
    """How long the rudder is held and then reversed, to end on the new course with no swing."""

    def counter_s(rudder_s: float) -> float:
        # Just after the reversal she still swings, unless it came at once.
        return _root(lambda t: -response.checked(rudder_s + t, rudder_s)[0], response.slow_s)

    def overshoot(rudder_s: float) -> float:
        return response.checked(rudder_s + counter_s(rudder_s), rudder_s)[1] - angle

    rudder_s = _root(overshoot, angle / response.steady_rate + response.slow_s)
    return rudder_s, counter_s(rudder_s)


def _second_order(
    response: Response, angle: float, rudder_deg: float | None, any_speed: bool, lead_s: float = 0
) -> Turn:
    rudder_s, counter_s = _times(response, angle)
    states = [State(*at) for at in response.path(rudder_s, rudder_s + counter_s, STEPS)]
    lead_s = min(lead_s, rudder_s / 2)
    rudder_s, counter_s = rudder_s - lead_s, counter_s + lead_s
    counter = State(*response.path(rudder_s, rudder_s, 8)[-1])
    radius_m = response.surge(pi / 2) / response.steady_rate
    return Turn(angle, rudder_deg, states, radius_m, counter, rudder_s, counter_s, any_speed)


def _root(rising: Callable[[float], float], guess: float) -> float:
    """The time at which a function that starts below zero passes it."""
    from scipy.optimize import brentq  # slow to load, and a route with no turns never needs it

    while rising(guess) < 0:
        guess *= 2
    return float(brentq(rising, 0, guess, xtol=1e-7))
