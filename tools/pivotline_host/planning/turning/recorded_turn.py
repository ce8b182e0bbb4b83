"""Finds the turn in a log: when the rudder went over and came back, and what she did meanwhile."""

from dataclasses import dataclass
from math import degrees, pi, radians
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from pivotline.options import fitted
from pivotline.options.forces import ForcesOption
from pivotline.replay import Player
from pivotline.settings.ship import Ship
from pivotline.unit import Unit
from pivotline_host.errors import UserError
from pivotline_host.files.output import progress
from pivotline_host.logs import open_log

Series = NDArray[np.float64]

_LEAST_RUDDER_DEG = 4
_LEAST_SWING_DEG = 10
_LONGEST_GAP_S = 10
_LONGEST_LOG_S = 6 * 3600
# Over more of a zigzag, an unsteady wind would count for more than her own ways.
_MOST_REVERSALS = 3
_CHECKED_SHARE = 0.35  # of her rate; a helmsman eases the wheel before she has quite stopped


@dataclass(frozen=True)
class Orders:
    """What the log cannot say for itself without a rudder sensor. Times are the replay's `t`."""

    rudder_deg: float | None = None
    start_s: float | None = None
    counter_s: float | None = None


@dataclass(frozen=True)
class RecordedTurn:
    """Mirrored to starboard, a sample a second from the wheel-over, in SI units."""

    name: str
    rudder_deg: float  # negative if the turn was to port
    speed: float  # on entering it
    through_water: bool  # else any current is in it
    swing: Series
    surge: Series
    sway: Series
    held_s: int  # until the rudder was reversed, or moved otherwise, or the log ends
    checked_s: int | None  # until counter-rudder had stopped the swing or was taken off
    steady_s: int | None  # until she had settled on the new course
    rudder: Series | None  # None if only the orders are known
    gear_s_deg: float | None  # seconds for the rudder to move a degree
    usable_s: int  # until the manoeuvre ended: a half circle, a check, or a zigzag's last leg

    @property
    def side(self) -> int:
        return 1 if self.rudder_deg > 0 else -1

    @property
    def was_checked(self) -> bool:
        """Whether counter-rudder was held until it had taken most of the swing off her."""
        if not self.checked_s:
            return False
        rate = _rate(self.swing)
        return bool(rate[self.checked_s] < _CHECKED_SHARE * rate[self.held_s])


def read_turn(path: str | Path, ship: Ship, orders: Orders) -> RecordedTurn:
    heading, rudder, *speeds = _samples(path, ship).T
    if np.isnan(heading).all():
        raise UserError(f"{path} has no true heading; record HDT or THS with the speeds")
    if orders.start_s is None:
        start, rudder_deg = _wheel_over(path, rudder)
    else:
        start, rudder_deg = round(orders.start_s), orders.rudder_deg or 0
        if start >= len(heading) - 10:
            raise UserError(f"{path} ends at {len(heading) - 1} s; give an earlier --start")
    known = ~np.isnan(heading)
    heading[known] = np.unwrap(heading[known])
    swing = _filled(heading)[start:]
    swing -= swing[0]
    if orders.start_s is None:
        held_s, reversed_s = _holding(rudder[start:] / rudder_deg)
    else:
        held_s, reversed_s = _holding_by_orders(swing, orders.counter_s, start)
    side = -1 if swing[held_s] < 0 else 1
    swing *= side
    checked_s = steady_s = None
    if reversed_s:
        rate = _rate(swing)
        stopped = np.flatnonzero(rate[held_s:] <= 0.02 * rate[held_s])
        checked_s = min(reversed_s, held_s + int(stopped[0]) if len(stopped) else len(swing) - 1)
    end_s = checked_s or held_s
    if degrees(swing[end_s]) < _LEAST_SWING_DEG:
        raise UserError(
            f"{path}: with the rudder held from {start} s she swings only "
            f"{degrees(swing[end_s]):.0f} degrees; record {_LEAST_SWING_DEG} or more under one "
            "rudder angle, or give --start and --rudder"
        )
    window = slice(start, start + end_s + 1)
    through_water = not _has_gap(speeds[0][window] + speeds[1][window])
    surge, sway = speeds[:2] if through_water else speeds[2:]
    if _has_gap((surge + sway + heading)[window]):
        raise UserError(f"{path}: the heading or the speeds fail during the turn; record it again")
    speed = float(np.median(_filled(surge)[max(start - 5, 0) : start + 6]))
    if speed < 0.5:
        raise UserError(f"{path}: she has no headway at {start} s; record a turn at a steady speed")
    if checked_s:
        # Her sideslip dies away over about two lengths.
        settled = checked_s + round(2 * ship.length_m / speed)
        if (
            settled < len(swing)
            and np.ptp(swing[checked_s:settled]) < 0.15 * swing[checked_s] + 0.05
        ):
            steady_s = settled
    order_deg = abs(orders.rudder_deg or rudder_deg)
    angles = gear_s_deg = None
    usable_s = end_s
    if orders.start_s is None:
        share = _filled(rudder)[start:] / rudder_deg
        angles, gear_s_deg = radians(order_deg) * share, _travel_s(share) / order_deg
        whole_s = max(_last_leg_s(share), steady_s or 0)
        if not _has_gap((surge + sway + heading + rudder)[start : start + whole_s + 1]):
            usable_s = max(whole_s, end_s)
    return RecordedTurn(
        name=str(path),
        rudder_deg=side * order_deg,
        speed=speed,
        through_water=through_water,
        swing=swing,
        surge=_filled(surge)[start:],
        sway=side * _filled(sway)[start:],
        held_s=held_s,
        checked_s=checked_s,
        steady_s=steady_s,
        rudder=angles,
        gear_s_deg=gear_s_deg,
        usable_s=min(usable_s, _first(abs(swing) > pi)),
    )


def _samples(path: str | Path, ship: Ship) -> Series:
    """Heading, rudder, and surge and sway through the water and over ground, each second."""
    unit = Unit(ship)
    rows: list[list[float | None]] = []

    def sample(row: str) -> None:
        motion, rudder = unit.results.motion, fitted(unit.results, ForcesOption).readings.rudder
        angle = rudder.value / 1000 if rudder.live else None
        water = motion.water_surge, motion.water_sway
        rows.append([motion.heading, angle, *water, motion.surge, motion.sway])
        if len(rows) > _LONGEST_LOG_S:
            raise UserError(f"{path} is over 6 hours long; cut it down to the one turn")

    player, log = Player(unit, sample), open_log(str(path))
    with progress(f"Reading {path}", log.size) as done:
        for t_ms, sentence in log:
            player.advance(t_ms)
            player.feed(sentence)
            done(log.tally.bytes_read)
    player.finish()
    return np.array(rows, dtype=float).reshape(-1, 6)


def _wheel_over(path: str | Path, rudder: Series) -> tuple[int, float]:
    """The last second before the rudder moved to the first large angle that it then held."""
    if np.isnan(rudder).all():
        raise UserError(
            f"{path} has no rudder angle (RSA); give --rudder, and --start for the wheel-over"
        )
    rudder = _filled(rudder)
    least = max(_LEAST_RUDDER_DEG, 0.3 * float(np.max(abs(rudder))))
    for at in np.flatnonzero(abs(rudder) >= least):
        held = rudder[at : at + 10]
        if len(held) == 10 and np.ptp(held) < 0.1 * abs(held[0]):
            angle, start = float(np.median(held)), int(at)
            while start and rudder[start] / angle > 0.05:
                start -= 1
            return start, round(angle)
    raise UserError(
        f"{path}: the rudder is never held over for 10 s; record a turn in hand steering"
    )


def _holding(share: Series) -> tuple[int, int | None]:
    """When the rudder left its angle, and when it left the opposite one if it went there next."""
    share = _filled(share)
    over = int(np.argmax(share > 0.9))
    left = over + _first(abs(share[over:] - 1) > 0.15)
    held = left
    while held > over and share[held - 1] > share[held] and share[held] < 0.98:
        held -= 1
    # The steering gear takes at most 30 s from side to side.
    across = np.flatnonzero(share[left : left + 35] < -0.85)
    if not len(across):
        return held, None
    reverse = left + int(across[0])
    return held, reverse + _first(abs(share[reverse:] + 1) > 0.15)


def _last_leg_s(share: Series) -> int:
    """When the rudder was last held at its angle, to either side, in an unbroken zigzag."""
    leg_s = 0
    for _ in range(_MOST_REVERSALS):
        held_s, reversed_s = _holding(share[leg_s:])
        if not reversed_s:
            return leg_s + held_s
        end_s, leg_s, share = leg_s + reversed_s, leg_s + held_s, -share
    return end_s


def _travel_s(share: Series) -> float:
    """How long the gear takes from midships to the angle, by its pace on the way there."""
    moving = share[1 : _first(share > 0.9)]
    # With fewer than two readings on the way, it is too quick to matter to a ship.
    if len(moving) < 2:
        return float(len(moving))
    return float(1 / max(np.median(np.diff(moving)), 1 / (2 * len(moving))))


def _holding_by_orders(
    swing: Series, counter_s: float | None, start: int
) -> tuple[int, int | None]:
    last = len(swing) - 1
    if counter_s is not None:
        if not 0 < counter_s - start < last:
            raise UserError("--counter must fall after --start, and before the log ends")
        return round(counter_s) - start, last
    if np.max(abs(swing)) > 0.6 * pi:
        return _first(abs(swing) > 1.1 * pi), None
    # A shorter turn was checked at some time unknown, so only its first part can be trusted.
    rate = abs(_rate(swing))
    return int(np.flatnonzero(rate >= 0.9 * rate.max())[-1]), None


def _first(condition: NDArray[np.bool_]) -> int:
    """Where it first holds, or else the last place."""
    return int(np.argmax(condition)) if condition.any() else len(condition) - 1


def _rate(swing: Series) -> Series:
    padded = np.pad(swing, 2, mode="reflect", reflect_type="odd")
    return (padded[4:] - padded[:-4]) / 4


def _filled(values: Series) -> Series:
    known = np.flatnonzero(~np.isnan(values))
    return np.interp(np.arange(len(values)), known, values[known])


def _has_gap(values: Series) -> bool:
    known = np.flatnonzero(~np.isnan(values))
    return int(np.max(np.diff([-1, *known, len(values)]))) > _LONGEST_GAP_S
