"""From a plan, through NMEA bytes and the unit, to where the ship ends up."""

import json
from cmath import rect
from math import cos, radians

import pytest

from host_tests.passage import CONSTANTS, KNOT, rmc
from host_tests.second_order import SecondOrderShip
from host_tests.support import SAMPLES, sentence
from pivotline_dev.trials.turns import bend, launch, left_lane_s, sail, tanker
from pivotline_host.files.shipfile import load_ship
from pivotline_host.planning import load_route
from pivotline_host.simulation import Weather


@pytest.fixture(scope="module")
def ship():
    """The simulator's MMG tanker, known to the planner only through `fit-turn`."""
    return tanker(100, 8)


@pytest.fixture
def replayed(pivotline):
    def run(log, ship, route):
        argv = "replay", log, "--ship", ship, "--route", route, "--format", "jsonl"
        status, out, error = pivotline(*argv)
        assert status == 0, error
        return [json.loads(line) for line in out.splitlines()]

    return run


@pytest.mark.parametrize(
    ("angle", "rudder_deg", "speed_kn"), [(45, 15, 6), (-90, 10, 6), (60, 15, 9), (-30, 35, 6)]
)
def test_obeying_the_countdown_she_comes_out_within_half_a_beam(ship, angle, rudder_deg, speed_kn):
    plan = bend(ship, angle, 6, 200, rudder_deg)
    trial = sail(plan, launch(plan, speed_kn))
    assert abs(trial.miss_m) < ship.beam_m / 2
    assert not any(trial.warned)


@pytest.mark.parametrize(
    ("angle", "late_s", "current"),
    [(90, 30, None), (-60, 30, None), (60, 0, Weather(1, 90)), (60, 0, Weather(1, 270))],
)
def test_late_or_set_she_is_warned_before_her_hull_leaves_the_lane(ship, angle, late_s, current):
    plan = bend(ship, angle, 6, 100, 15)
    trial = sail(plan, launch(plan, 6), late_s, current)
    left_s = left_lane_s(plan, trial)
    assert left_s
    assert trial.notice_s(left_s) >= 15
    assert not any(trial.warned[:10])


@pytest.mark.parametrize(
    ("angle", "speed_kn", "origin"), [(35, 8, (0, 179.9995)), (-70, 11, (78, -179.999))]
)
def test_the_published_ship_turns_by_the_replays_countdown(
    replayed, route_file, ship_file, tmp_path, angle, speed_kn, origin
):
    end = 1000 + rect(1500, radians(angle))
    route = route_file((0, 0), (1000, 0), (end.real, end.imag), speed_kn=8, origin=origin)
    files = ship_file(CONSTANTS, {"log_x_m": 0}), route
    model = SecondOrderShip(**CONSTANTS, speed_kn=speed_kn, north_m=500, origin=origin)
    due_s = replayed(model.record(0, 10).save(tmp_path / "log"), *files)[-1]["wheel_over_s"]
    helm = 1 if angle > 0 else -1
    # She ends up a * (held - reversed) round, and about 7 s of counter-rudder stops her.
    model.record(0, round(due_s) - 1).record(helm, round(abs(angle) / 0.88 + 7))
    rows = replayed(model.record(-helm, 7).record(0, 25).save(tmp_path / "log"), *files)
    assert abs(((model.at - 1000) / rect(1, radians(angle))).imag) < 10
    # Faster than planned, she takes a wider circle, which passes further inside the waypoint.
    inside_m = (speed_kn - 8) * KNOT / radians(0.88) * (1 / cos(radians(angle) / 2) - 1)
    assert max(helm * row["cross_track_m"] for row in rows[5:]) == pytest.approx(inside_m, abs=3)
    assert not any("grounding" in row["alerts"] for row in rows)


@pytest.mark.parametrize("kind", ["csv", "gpx", "rtz", "route"])
def test_replay_takes_a_route_in_any_form(replayed, ship_file, tmp_path, kind):
    ship, route = ship_file(CONSTANTS), SAMPLES / "route" / f"channel.{kind}"
    if kind == "route":
        compact = load_route(route.with_suffix(".rtz"), load_ship(ship, []))
        route = tmp_path / "channel.route"
        route.write_bytes(compact)
    # Eastbound, a hundredth of a minute south of the first leg; then the fix fails.
    fix = rmc((-33.5 - 0.01 / 60, -71.99), 8, 90)
    bursts = [("HEHDT,90,T", fix)] * 6 + [("HEHDT,90,T",)] * 12
    (tmp_path / "log").write_bytes(
        b"".join(
            b"%d;N;%s" % (1700000000000 + 1000 * t, sentence(body))
            for t, burst in enumerate(bursts)
            for body in burst
        )
    )
    rows = replayed(tmp_path / "log", ship, route)
    assert rows[5]["cross_track_m"] == pytest.approx(18.49, abs=0.3)
    # The waypoint is 1858 m off, and the wheel goes over within 200 m of it. The RTZ asks for an
    # arc of 556 m through 50 degrees, which starts 259 m before it, and she needs under 50 m more.
    nearest_m, farthest_m = (0, 200) if kind in ("csv", "gpx") else (259, 309)
    assert nearest_m < 1858 - rows[5]["wheel_over_s"] * 8 * KNOT < farthest_m
    assert (rows[-1]["cross_track_m"], rows[-1]["wheel_over_s"]) == (None, None)
    assert "fix-lost" in rows[-1]["alerts"]
