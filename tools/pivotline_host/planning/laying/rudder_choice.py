"""Chooses the rudder angle for each turn, from the berth outwards."""

from collections.abc import Callable, Iterator
from functools import cache
from math import cos, degrees, inf, radians, sin

from pivotline.conversions import KNOT
from pivotline_host.planning.laying.plan import Bend, Misfit, Plan, metres
from pivotline_host.planning.laying.water_needed import Band, turn_band
from pivotline_host.planning.turning.possible_turns import USUAL_RUDDER_DEG, Turn, Turning

_HARD_RUDDER_DEG = 30


def _corner_cut_m(turn: Turn, needed: Band, bend: Bend) -> float:
    """How far the band passes inside the corner that the legs' own lanes make."""
    if not bend.lane:
        return 0
    inner = bend.angle_deg > 0
    wheel_over_m = turn.room_m[0]
    inside_m = max(
        min(
            at.across_m,
            at.across_m * cos(turn.angle) - (at.along_m - wheel_over_m) * sin(turn.angle),
        )
        for at in turn.states
    )
    return max(0, inside_m + (needed.port_m, needed.starboard_m)[inner] - bend.lane[inner])


class Planner:
    def __init__(self, plan: Plan) -> None:
        self._plan = plan
        self._turning = {side: Turning(plan.ship, side) for side in (-1, 1)}
        self._turn = cache(Turning.turn)
        self._waiting = {
            n for n, bend in enumerate(plan.bends) if bend.is_corner and not bend.waypoint.swing
        }

    def lay_turns(self, departure: bool, done: Callable[[float], None]) -> None:
        plan = self._plan
        if self._waiting and not self._turning[1].rudders:
            plan.notes.append(
                "The ship file has no turning data, so no turn is planned or counted down; "
                "'pivotline fit-turn' gives it."
            )
            return
        if self._waiting and plan.ship.turn_pivot_m is None:
            plan.notes.append(
                "The ship file has no turn_pivot_m, so the curves leave out her sideslip; "
                "'pivotline fit-turn' gives it."
            )
        for count, n in enumerate(sorted(self._waiting, reverse=not departure)):
            self._waiting.remove(n)
            self._lay(n)
            done(count)

    def _choices(self, n: int, hardest_first: bool = False) -> Iterator[Turn]:
        """The turns that she could make at a waypoint, the most seamanlike first."""
        bend = self._plan.bends[n]
        turning = self._turning[bend.side]
        waypoint, rudders, table = bend.waypoint, turning.rudders, turning.table
        if waypoint.rudder_deg:
            turning.require(waypoint.rudder_deg, f"{waypoint}: ")
            rudders = [waypoint.rudder_deg]

        def preference(rudder: float | None) -> float:
            if hardest_first or not rudder:
                return -(rudder or 0)
            if waypoint.radius_m and rudder in table:
                return abs(table[rudder][1] - waypoint.radius_m)
            # More rudder before less: less takes more water, and leaves her slow to steady.
            return rudder if rudder >= USUAL_RUDDER_DEG else 100 - rudder

        angle, speed = radians(abs(bend.angle_deg)), self._plan.legs[n - 1].speed_kn * KNOT
        return (
            self._turn(turning, angle, speed, rudder) for rudder in sorted(rudders, key=preference)
        )

    def _lacks_m(self, n: int, turn: Turn, keep_for_neighbours: bool) -> tuple[float, float]:
        """What the turn takes beyond what is free, of the leg before and of the leg after."""
        plan = self._plan
        lacks_m = []
        for end, neighbour in enumerate((n - 1, n + 1)):
            length_m = plan.legs[n - 1 + end].line.length_m
            taken_m = plan.bends[neighbour].room_m[1 - end]
            if keep_for_neighbours and neighbour in self._waiting:
                taken_m = next(self._choices(neighbour, hardest_first=True)).room_m[1 - end]
            lacks_m.append(max(turn.room_m[end] + taken_m - length_m, 0))
        return lacks_m[0], lacks_m[1]

    def _lay(self, n: int) -> None:
        plan = self._plan
        bend = plan.bends[n]
        best: tuple[tuple[bool, float, bool], Turn, Band] | None = None
        for turn in self._choices(n):
            if any(self._lacks_m(n, turn, False)):
                continue
            needed = turn_band(plan.ship, turn, bend.side)
            faults = (
                any(self._lacks_m(n, turn, True)),
                needed.beyond_m(bend.lane),
                not bend.waypoint.radius_m and _corner_cut_m(turn, needed, bend) > 0,
            )
            if not best or faults < best[0]:
                best = faults, turn, needed
            if not any(faults):
                break
        if not best:
            self._report_no_room(n)
            return
        _, bend.turn, bend.band = best
        if (rudder_deg := bend.turn.rudder_deg or 0) >= _HARD_RUDDER_DEG:
            plan.notes.append(
                f"At {bend.waypoint}, {rudder_deg:g} degrees of rudder leaves little in hand."
            )
        if (cut_m := _corner_cut_m(bend.turn, bend.band, bend)) >= 1:
            plan.notes.append(
                f"At {bend.waypoint} the band passes {cut_m:.0f} m inside the corner of the "
                "legs' lanes; check that water on the chart."
            )

    def _report_no_room(self, n: int) -> None:
        bend = self._plan.bends[n]
        turn = min(self._choices(n), key=lambda turn: sum(self._lacks_m(n, turn, False)))
        lacks_m = self._lacks_m(n, turn, False)
        text = f"{bend.waypoint}: the turn of {degrees(turn.angle):.0f} degrees "
        if max(lacks_m) == inf:
            text += "doubles back, and fits no legs; add waypoints round it, or mark a swing."
        else:
            rudder = f" with {turn.rudder_deg:g} degrees of rudder" if turn.rudder_deg else ""
            legs = " and ".join(
                f"the leg {which} it is {metres(lack_m)} short"
                for which, lack_m in zip(("before", "after"), lacks_m, strict=True)
                if lack_m
            )
            text += f"does not fit{rudder}: {legs}."
        shortfall_m = max(lacks_m) if max(lacks_m) < inf else None
        self._plan.misfits.append(Misfit(bend.waypoint, "turn", shortfall_m, text))
