from io import BytesIO

import pytest

from host_tests.passage import HULL, Bridge, plan_of, rmc
from host_tests.support import SAMPLES
from pivotline.options.route.stored import Route

SAMSUN = (SAMPLES / "route" / "samsun-1.route").read_bytes()


def test_a_route_of_format_1_is_watched():
    bridge = Bridge(plan_of([(0, 0), (9, 0)], HULL | {"length_m": 190.9}), stream=BytesIO(SAMSUN))
    # A quarter of the way along the first leg: 1218 m long, with wheel-over 526 m from its end.
    quarter = 41 + (18.445 + 0.205 / 4) / 60, 36 + (21.72 - 0.83 / 4) / 60
    track = bridge.hear(rmc(quarter, 6, 288.1), "HEHDT,288.1,T", seconds=6)
    assert track.cross_track_m == pytest.approx(0, abs=0.1)
    assert track.wheel_over_s == pytest.approx((0.75 * 1218 - 526) / 3.087, abs=1)
    assert (track.lane_m, track.turn.waypoint) == (400, b"1 ENTRANCE")


def test_any_changed_byte_or_length_is_refused():
    damaged = [SAMSUN[:n] + bytes([SAMSUN[n] ^ 0x10]) + SAMSUN[n + 1 :] for n in range(len(SAMSUN))]
    for data in (*damaged, *(SAMSUN[:n] for n in range(len(SAMSUN))), SAMSUN + b"\0"):
        with pytest.raises(ValueError, match=r"^its? "):
            Route(BytesIO(data))


def test_a_newer_format_and_another_ships_route_are_refused():
    with pytest.raises(ValueError, match="format, 2, needs a newer Pivotline"):
        Route(BytesIO(SAMSUN[:4] + b"\2" + SAMSUN[5:]))
    with pytest.raises(ValueError, match=r"planned for a ship of 190\.9 m"):
        Route(BytesIO(SAMSUN)).check_ship(100)


def test_a_damaged_route_is_a_fault_on_the_unit():
    bridge = Bridge(plan_of([(0, 0), (9, 0)], HULL), stream=BytesIO(SAMSUN[:-1]))
    assert bridge.track is None
    assert "ROUTE" in bridge.unit.results.fault
