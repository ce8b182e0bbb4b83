"""How a ship answers her rudder.

See `docs/navigator/turning.md`. The unit never imports this: plans do.
Every turn here is to starboard, in radians; a turn to port is its mirror image. `along` and
`across` are measured from the wheel-over point, along and across the first leg.
"""

from math import cos, exp, expm1, pi, sin, sqrt, tan

from pivotline.compat import TYPE_CHECKING

if TYPE_CHECKING:
    # Seconds, along, across, heading, surge and rate of turn.
    State = tuple[float, float, float, float, float, float]


class Response:
    """The second-order answer to a step of rudder, for a ship that enters the turn at `speed`.

    With the defaults she keeps her speed and goes where she points, as published. Otherwise it
    is the pivot point that goes where she points, and `speed_left` remains after a right angle.
    """

    def __init__(
        self,
        steady_rate: float,
        t1_s: float,
        t2_s: float,
        speed: float,
        pivot_m: float = 0.0,
        speed_left: float = 1.0,
    ) -> None:
        self.steady_rate = steady_rate
        self.slow_s = max(t1_s, t2_s)
        self.quick_s = min(t1_s, t2_s)
        self.speed = speed
        self.pivot_m = pivot_m
        self.speed_left = speed_left

    def step(self, t: float) -> tuple[float, float]:
        """The rate of turn and the swing so far, `t` seconds after the rudder went over."""
        if t <= 0:
            return 0.0, 0.0
        slow, quick = self.slow_s, self.quick_s
        # The published form divides by T1 - T2. This one holds as they meet, and at T2 = 0.
        if not quick:
            tail = 0.0
        elif quick == slow:
            tail = exp(-t / slow) * t / slow
        else:
            gap = slow - quick
            tail = -exp(-t / slow) * expm1(-t * gap / (slow * quick)) * quick / gap
        share = -expm1(-t / slow) - tail
        swing = t - (slow + quick) * share - slow * tail
        return self.steady_rate * share, self.steady_rate * swing

    def checked(self, t: float, rudder_s: float) -> tuple[float, float]:
        """The same, with the rudder reversed after `rudder_s`."""
        rate, swing = self.step(t)
        back_rate, back_swing = self.step(t - rudder_s)
        return rate - 2 * back_rate, swing - 2 * back_swing

    def surge(self, swing: float) -> float:
        # Her speed has settled by the time she is half way round a circle.
        return self.speed * float(self.speed_left ** (min(abs(swing), pi) / (pi / 2)))

    def path(self, rudder_s: float, total_s: float, steps: int) -> "list[State]":
        """Midships at the start and after each of `steps` equal steps, by Simpson's rule."""
        step_s = total_s / steps
        along = across = heading = 0.0
        surge, pivot_m = self.speed, self.pivot_m
        states = [(0.0, 0.0, 0.0, 0.0, surge, 0.0)]
        for n in range(1, steps + 1):
            middle = self.checked((n - 0.5) * step_s, rudder_s)[1]
            rate, end = self.checked(n * step_s, rudder_s)
            middle_surge, end_surge = self.surge(middle), self.surge(end)
            for weight, angle in ((surge, heading), (4 * middle_surge, middle), (end_surge, end)):
                along += weight * cos(angle) * step_s / 6
                across += weight * sin(angle) * step_s / 6
            heading, surge = end, end_surge
            ahead_m, abeam_m = along + pivot_m * (1 - cos(end)), across - pivot_m * sin(end)
            states.append((n * step_s, ahead_m, abeam_m, end, surge, rate))
        return states


def reach_and_arc(
    advance_m: float, transfer_m: float, angle: float, speed: float, steps: int
) -> "list[State]":
    """The turning table's curve: a straight reach, and then an arc whose radius is the transfer."""
    reach_m = max(advance_m - transfer_m, 0.0)
    states = []
    for n in range(steps + 1):
        run_m = (reach_m + transfer_m * angle) * n / steps
        swing = max(run_m - reach_m, 0.0) / transfer_m
        along = min(run_m, reach_m) + transfer_m * sin(swing)
        rate = speed / transfer_m if swing else 0.0
        states.append((run_m / speed, along, transfer_m * (1 - cos(swing)), swing, speed, rate))
    return states


def wheel_over(along_m: float, across_m: float, angle: float) -> tuple[float, float]:
    """How far before the waypoint a curve with this end must start, and how far past it ends."""
    return along_m - across_m / tan(angle), across_m / sin(angle)


def table_entry(trials: "list[tuple[float, float]]", rudder_deg: float) -> float:
    """An entry of the turning table, from that entry in trials at two or more rudder angles.

    Entries follow `c1 / sqrt(rudder angle) + c0`. More than two trials are fitted by least squares.
    """
    xs = [1 / sqrt(rudder) for rudder, _ in trials]
    mean_x = sum(xs) / len(xs)
    mean_y = sum(entry for _, entry in trials) / len(xs)
    slope = sum((x - mean_x) * trial[1] for x, trial in zip(xs, trials))
    slope /= sum((x - mean_x) ** 2 for x in xs)
    return mean_y + slope * (1 / sqrt(rudder_deg) - mean_x)
