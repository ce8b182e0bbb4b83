"""The forces, tug, push and drift pages, worked by the buttons and held to their pictures."""

import pytest

from host_tests.face import assert_picture, tap, unit_with_panel
from host_tests.support import Voyage, vbw

SHIP = {
    "length_m": 150,
    "beam_m": 25,
    "tug_x_m": [68, 30, -37.5, -60],
    "draught_m": 7.5,
    "block_coefficient": 0.7,
}
STOPPED = vbw(0, 0, 0)
PIVOTING_AFT = vbw(0, 1.5, -0.5)  # 37.5 m aft, as a force 52 m forward would have it


class Bridge(Voyage):
    def __init__(self, page, *bodies, **settings):
        super().__init__(**SHIP | settings)
        self.unit = unit_with_panel(self.unit.results.ship)
        self.bodies = bodies
        self.unit.panel.open(page)
        self.run(37, *self.bodies)
        self.forces = self.unit.results.force_mark

    def tap(self, buttons):
        for button in buttons.split():
            tap(self.unit, button, self.now_ms - 500)
            self.run(1, *self.bodies)
        return self

    def looks_like(self, name):
        assert_picture(name, self.unit.panel)


@pytest.mark.parametrize(
    ("name", "bodies"),
    [
        ("agreeing", [PIVOTING_AFT, "PPVLF,1,52,12.5,90"]),
        ("unexplained", [PIVOTING_AFT, "PPVLF,1,-60,12.5,270"]),
        ("couple", [vbw(0, -1, 1), "PPVLF,1,60,10,270", "PPVLF,2,-60,10,90"]),
        ("near-midships", [vbw(0, 0.6, 0.4), "PPVLF,1,5,130,90"]),
        ("rough", [vbw(6, 0.5, -2.5), "PPVLF,1,-70,25,270", "WIMWV,060,R,30,N,A"]),
        ("refused", [PIVOTING_AFT, "ERTRD,3,80,P,,V,", "PPVLF,2,120,10,90"]),
        ("none", [STOPPED]),
    ],
)
def test_the_forces_page(name, bodies):
    Bridge("forces", *bodies).looks_like(f"forces-{name}")


@pytest.mark.parametrize(
    ("keys", "force"),
    [
        ("page plus plus", 10),
        ("plus page plus plus", -10),
        ("page minus minus", -10),
        ("plus page minus minus", 10),
    ],
    ids=["port push", "starboard push", "port pull", "starboard pull"],
)
def test_an_order_counts_only_once_it_is_entered(keys, force):
    bridge = Bridge("tugs", STOPPED).tap(f"plus plus plus page {keys}")
    assert bridge.forces.force == 0
    bridge.tap("page")
    assert (bridge.forces.force, bridge.forces.moment) == pytest.approx((force, -0.25 * force))
    assert bridge.forces.pivot_m == pytest.approx(75, abs=2.2)
    assert bridge.tap("page").unit.panel.page_name == "forces"


def test_the_tugs_page():
    bridge = Bridge("tugs", STOPPED).tap("plus page plus page plus plus plus page")
    bridge.looks_like("forces-tugs")
    bridge.tap("plus minus page page minus").looks_like("forces-tugs-editing")


def test_a_working_tug_keeps_her_side_and_holding_only_stops_her():
    bridge = Bridge("tugs", STOPPED).tap("plus page plus page plus page")
    assert bridge.tap("plus page plus page").forces.force == -10
    bridge.tap("plus page")
    tap(bridge.unit, "minus", bridge.now_ms - 3000, held_ms=2500)
    assert bridge.tap("page").forces.force == 0


def test_an_order_keeps_within_the_tugs_pull():
    bridge = Bridge("tugs", STOPPED, tug_tonnes=7).tap("plus page page minus" + " plus" * 10)
    assert bridge.tap("page").forces.force == 7


def test_a_forgotten_order_lapses_visibly():
    bridge = Bridge("tugs", STOPPED).tap("plus page page plus page")
    bridge.now_ms += 590_000
    assert bridge.run(1)["force_pivot_m"] is not None
    assert bridge.run(10)["force_pivot_m"] is None
    assert bridge.forces.load.notes == ["TUG 1 ORDER LAPSED"]


def test_where_to_push():
    Bridge("push", STOPPED).looks_like("forces-push")
    Bridge("push", "VDVBW,,,V,0,0,A,,V,0,A").looks_like("forces-push-no-water")


def test_the_donkey_effect_and_the_centre_on_the_strip():
    bridge = Bridge("push", vbw(3, 1.5, 1.5))
    assert bridge.unit.panel.page.mark_m(bridge.unit.results) == pytest.approx(52.9, abs=0.3)
    bridge.looks_like("forces-push-donkey")


def test_placing_the_pivot():
    Bridge("push", STOPPED).tap("plus").looks_like("forces-push-bow")
    Bridge("push", STOPPED).tap("plus " * 6).looks_like("forces-push-sideways")
    Bridge("push", STOPPED, tug_x_m=[60]).tap("plus plus plus").looks_like("forces-push-none-can")


@pytest.mark.parametrize(
    ("name", "bodies"),
    [
        ("current", ["VDVBW,8,0.5,A,7.2,1.9,A,0.5,A,1.9,A", "WIMWV,300,R,12,N,A"]),
        ("overstated", ["VDVBW,8,0.4,A,8,0.5,A,0.4,A,0.5,A", "WIMWV,280,R,30,N,A"]),
        ("no-wind", ["VDVBW,8,-0.7,A,8,-0.8,A,-0.7,A,-0.8,A"]),
        ("unknown", ["VDVBW,,,V,8,1,A,,V,1,A"]),
    ],
)
def test_the_drift_page(name, bodies):
    Bridge("drift", "HEHDT,040.0,T", *bodies, windage_m2=1700).looks_like(f"drift-{name}")
