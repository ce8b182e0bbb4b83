import tomllib
from math import pi

import pytest

from host_tests.passage import CONSTANTS
from host_tests.second_order import SecondOrderShip
from pivotline.settings.ship import Ship
from pivotline_dev.trials.turns import record_turn
from pivotline_host.simulation import ShipModel

# The published table for a loaded tanker, in hundredths of its unit.
TABLE = {
    "advance_m": (938, 637, 504, 424, 370, 330, 299),
    "transfer_m": (918, 573, 419, 328, 266, 220, 184),
    "tactical_diameter_m": (1150, 729, 542, 431, 355, 299, 255),
    "steady_diameter_m": (2095, 1304, 954, 745, 602, 497, 415),
}


def alteration(path, helm=1, **options):
    ship = SecondOrderShip(**CONSTANTS, speed_kn=8)
    for order, seconds in ((0, 20), (helm, 50), (-helm, 8), (0, 70)):
        ship.record(order, seconds, **options)
    return ship.save(path / "turn.log")


def assert_constants(out):
    lines = tomllib.loads(out)
    assert lines["steady_turn_deg_s"] == pytest.approx(0.88, rel=0.02)
    assert (lines["t1_s"], lines["t2_s"]) == pytest.approx((9.61, 1.69), abs=0.5)
    assert (lines["trial_rudder_deg"], lines["trial_speed_kn"]) == (15, 8)


@pytest.mark.parametrize("helm", [1, -1])
def test_the_constants_of_a_known_ship_are_found(pivotline, ship_file, tmp_path, helm):
    log = alteration(tmp_path, helm)
    assert_constants(pivotline("fit-turn", log, "--ship", ship_file({"log_x_m": 0}))[1])


def test_without_a_rudder_sensor_the_orders_are_asked_for(pivotline, ship_file, tmp_path):
    argv = "fit-turn", alteration(tmp_path, rudder_sensor=False), "--ship", ship_file()
    assert "give --rudder, and --start" in pivotline(*argv)[2]
    assert_constants(pivotline(*argv, "--rudder", 15, "--start", 20, "--counter", 70)[1])


def test_two_circles_give_the_published_table(pivotline, ship_file):
    circles = "--circle", "5,938,918,1150,2095", "--circle", "35,299,184,255,415"
    out = pivotline("fit-turn", "--ship", ship_file(), *circles)[1]
    rows = {line.split()[1]: line.split()[2:] for line in out.splitlines() if line[0] == "#"}
    for key, published in TABLE.items():
        assert list(map(float, rows[key])) == pytest.approx(published, abs=1)
    assert tomllib.loads(out) == {
        "circle_rudder_deg": [5, 35],
        "circle_advance_m": [938, 299],
        "circle_transfer_m": [918, 184],
    }


def test_a_recorded_circle_gives_her_true_advance_and_transfer(pivotline, ship_file, tmp_path):
    ship = Ship({"length_m": 100, "beam_m": 20})
    (tmp_path / "circle.log").write_bytes(record_turn(ShipModel(ship, 8), -35, 100))
    lines = tomllib.loads(pivotline("fit-turn", tmp_path / "circle.log", "--ship", ship_file())[1])
    model = ShipModel(ship, 8)
    model.rudder_deg = -35
    while model.truth.heading > -pi / 2:
        model.step(0.1)
    assert lines["circle_rudder_deg"] == [-35]
    assert lines["circle_advance_m"] == pytest.approx([model.truth.north_m], rel=0.02)
    assert lines["circle_transfer_m"] == pytest.approx([-model.truth.east_m], rel=0.02)


def test_a_log_with_no_turn_prints_no_lines(pivotline, ship_file, tmp_path):
    log = SecondOrderShip(**CONSTANTS, speed_kn=8).record(0, 40).save(tmp_path / "straight.log")
    status, out, error = pivotline("fit-turn", log, "--ship", ship_file())
    assert (status, out) == (1, "")
    assert "the rudder is never held over" in error
