"""Holds the ship to the planned route: her offset, her clearances, the countdown, the warning."""

from math import cos, sin, sqrt

from pivotline.compat import TYPE_CHECKING, const
from pivotline.manoeuvre.track import hull_edges, stray, wrapped
from pivotline.options.route.follower import Follower
from pivotline.options.route.stored import FROM_CORNER, IN_TURN, TO_CORNER, Leg, Piece, Route

if TYPE_CHECKING:
    from pivotline.position.fix import Fix
    from pivotline.schedule import Slices
    from pivotline.sensors.motion import Motion
    from pivotline.settings.ship import Ship

_SLOWEST = 0.25  # m/s; any slower, her course and a countdown are mostly noise
_NO_LANE_M = const(1000000)
_COUNTER_SHOWN_S = const(10)  # after it fell due


class Track:
    """Each figure is None when unknown. Offsets are positive to starboard of the track."""

    def __init__(self, ship: "Ship", route: Route) -> None:
        self.ship = ship
        route.check_ship(ship.length_m)
        self._route = route
        self._follower = Follower(route, ship.length_m)
        self._next_leg = route.leg(0)
        self._read_legs(0)
        self._astray = self._joined = False
        self.lost = False  # she may be on the route, and is not being watched
        self.reason = "NO FIX"  # why there are no figures
        self._clear()

    def _clear(self) -> None:
        self.cross_track_m: float | None = None
        self.lane_m: float | None = None  # the route's own
        self.port_m: float | None = None  # from the track to the lane's edges
        self.starboard_m: float | None = None
        self.angle: float | None = None  # her heading less the track's course
        self.clear_port_m: float | None = None  # from the band's edge to the lane's
        self.clear_starboard_m: float | None = None
        self.turn: Leg | None = None  # describes the turn or corner that is next
        self.waypoint_m: float | None = None  # to a corner, which has no countdown
        self.wheel_over_s: float | None = None  # negative once it is past
        self.counter_s: float | None = None
        self.danger = False

    def update(
        self, fix: "Fix", motion: "Motion", band_m: float | None, fix_error_m: float, now_ms: int
    ) -> "Slices":
        follower, ship = self._follower, self.ship
        self._clear()
        self.lost = not fix.live
        if self.lost:
            follower.forget(now_ms)
            self.reason = fix.reason
            return
        speed, course, heading = fix.speed, fix.course, motion.heading
        if speed is None or course is None:
            speed = course = None
        direction = course if speed and speed > _SLOWEST else heading
        position = fix.lat_deg, fix.lat_umin, fix.lon_deg, fix.lon_umin
        yield from follower.follow(position, direction, self._astray, now_ms)
        piece, along_m, off_m = follower.piece, follower.along_m, follower.off_m
        if not piece:
            self.reason = follower.reason
            self.lost = self._joined or self.reason == "WHICH LEG?"
            return
        over_m = max(-along_m, along_m - piece.length_m)
        if along_m < 0 and piece.flags & FROM_CORNER and piece.number:
            # She has run on past a corner.
            off_m = sqrt(off_m * off_m + over_m * over_m) * (-1 if off_m < 0 else 1)
        elif over_m > ship.length_m:
            self.reason = "BEFORE THE START" if along_m < 0 else "END OF THE ROUTE"
            self._astray, self._joined = True, False
            return
        self._joined = True
        yield
        if piece.leg != self._leg.number:
            self._read_legs(piece.leg)
        self.reason = ""
        self.cross_track_m = off_m
        track = follower.course
        set_off = 0.0 if course is None else wrapped(course - track)
        # Going astern for a while does not put her on a leg that runs the other way.
        backwards = cos(set_off) < 0 and (heading is None or cos(heading - track) < 0)
        half_lane_m = max(self._leg.port_m, self._leg.starboard_m)
        self._astray = backwards or abs(off_m) > (half_lane_m or ship.length_m) or over_m > 50
        to_go_m = piece.to_go_m - along_m
        self._watch_lane(piece, off_m, to_go_m, speed or 0, set_off, motion, band_m, fix_error_m)
        self._count_down(off_m, to_go_m, (speed or 0) * cos(set_off), course, motion)

    def _read_legs(self, number: int) -> None:
        route = self._route
        self._leg = self._next_leg if self._next_leg.number == number else route.leg(number)
        self._next_leg = route.leg(min(number + 1, route.legs - 1))
        self._crab = 0.0

    def _lane(self, leg: Leg) -> tuple[float, float]:
        if leg.port_m or leg.starboard_m:
            return leg.port_m, leg.starboard_m
        half_m = self.ship.lane_m / 2 if self.ship.lane_m else _NO_LANE_M
        return half_m, half_m

    def _watch_lane(
        self,
        piece: Piece,
        off_m: float,
        to_go_m: float,
        speed: float,
        set_off: float,
        motion: "Motion",
        band_m: float | None,
        fix_error_m: float,
    ) -> None:
        ship, leg, heading = self.ship, self._leg, motion.heading
        port_m, starboard_m = self._lane(leg)
        next_port_m, next_starboard_m = self._lane(self._next_leg)
        angle = set_off if heading is None else heading - self._follower.course
        # A ship that keeps to a curve is not turning off it, and yawing is not turning at all.
        rate = (motion.rot or 0) if motion.mode == "turn" or piece.flags & IN_TURN else 0
        rate -= piece.curvature * speed * cos(set_off)
        seconds, bow_m, stern_m = ship.look_ahead_s, ship.bow_m, ship.stern_m
        low_m, high_m = hull_edges(angle, piece.curvature, bow_m, stern_m, ship.beam_m)
        ahead = min(port_m, next_port_m), min(starboard_m, next_starboard_m)
        if piece.flags & IN_TURN:
            port_m, starboard_m = ahead
        elif to_go_m - leg.end_m > speed * seconds:
            ahead = port_m, starboard_m
        to_port_m, to_starboard_m = port_m + off_m + low_m, starboard_m - off_m - high_m
        self.angle = None if heading is None else wrapped(angle)
        if port_m < _NO_LANE_M:
            self.port_m, self.starboard_m = port_m, starboard_m
            if leg.port_m or leg.starboard_m or piece.flags & IN_TURN:
                self.lane_m = port_m + starboard_m
            if heading is not None:
                margin_m = max(((band_m or 0) - high_m + low_m) * 0.5, fix_error_m)
                self.clear_port_m = to_port_m - margin_m
                self.clear_starboard_m = to_starboard_m - margin_m
        if rate * set_off < 0 and abs(set_off) < min(abs(rate) * seconds, 1):
            # She is coming back, and will be farthest off when she runs parallel.
            farthest_m = stray(speed, set_off, rate, -set_off / rate)
            to_port_m, to_starboard_m = (
                to_port_m + min(farthest_m, 0),
                to_starboard_m - max(farthest_m, 0),
            )
        low_m, high_m = hull_edges(
            angle + rate * seconds, piece.curvature, bow_m, stern_m, ship.beam_m
        )
        then_m = off_m + stray(speed, set_off, rate, seconds)
        least_m = min(
            to_port_m, to_starboard_m, ahead[0] + then_m + low_m, ahead[1] - then_m - high_m
        )
        danger = least_m < fix_error_m or abs(off_m) > (ship.off_track_limit_m or _NO_LANE_M)
        if piece.flags & TO_CORNER and motion.mode != "turn":
            # With no curve to stray from, standing on takes her through the next lane's far side.
            beyond_m = speed * cos(set_off) * seconds + bow_m - to_go_m + leg.end_m
            far_m = next_port_m if leg.angle > 0 else next_starboard_m
            danger = danger or (
                speed > _SLOWEST and beyond_m * sin(min(abs(leg.angle), 1.57)) > far_m
            )
        self.danger = danger

    def _count_down(
        self, off_m: float, to_go_m: float, speed: float, course: float | None, motion: "Motion"
    ) -> None:
        leg, heading = self._leg, motion.heading
        self.turn = leg
        if not leg.wheel_over_m:
            self.waypoint_m = max(to_go_m, 0)
            return
        if speed < _SLOWEST or course is None:
            return
        wheel_over_s = self.wheel_over_s = _wheel_over_s(leg, off_m, to_go_m, speed)
        planned_rate = leg.counter_curvature * (leg.speed or speed)
        counter_s = wheel_over_s + leg.counter_m / (leg.speed or speed)
        if heading is not None:
            side = 1 if leg.angle > 0 else -1
            rate = (motion.rot or 0) * side
            if wheel_over_s > 0:
                if abs(rate) < planned_rate / 4:
                    self._crab = wrapped(heading - course)
            else:
                # From here her heading tells best: she may be late, or quicker than planned.
                half = leg.angle / 2
                aim = leg.course + self._crab * cos(leg.angle)
                left = leg.counter_angle - (wrapped(heading - aim - half) + half) * side
                if left > leg.counter_angle / 2:
                    counter_s = max(counter_s, left / planned_rate)
                else:
                    counter_s = 2 * left / (planned_rate + max(rate, 0))
                    self.wheel_over_s = None
                if left < 0 and (counter_s < -_COUNTER_SHOWN_S or rate < planned_rate / 2):
                    leg = self.turn = self._next_leg
                    if leg.wheel_over_m:
                        to_go_m += self._leg.next_m
                        self.wheel_over_s = _wheel_over_s(leg, 0, to_go_m, speed)
                    return
        if leg.counter_m:
            self.counter_s = counter_s


def _wheel_over_s(leg: Leg, off_m: float, to_go_m: float, speed: float) -> float:
    if leg.speed:
        # The turn takes the same time at any speed, so a faster ship must start it further out.
        to_go_m += leg.wheel_over_m * (1 - speed / leg.speed)
    if to_go_m > -leg.wheel_over_m / 2:
        # The wheel-over line runs parallel to the next leg. At a slight turn, only so far.
        most_m = leg.wheel_over_m / 2
        to_go_m += max(-most_m, min(off_m * cos(leg.angle) / sin(leg.angle), most_m))
    return to_go_m / speed
