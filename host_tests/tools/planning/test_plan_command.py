import csv
import json
from io import BytesIO
from itertools import pairwise
from math import hypot
from pathlib import Path
from xml.etree import ElementTree

import pytest
from geographiclib.geodesic import Geodesic
from PIL import Image

from host_tests.passage import CIRCLE, HULL, place
from pivotline.options.route.stored import Route
from pivotline.settings.ship import Ship
from pivotline.storage import settings_file
from pivotline_dev.trials import long_route
from pivotline_host.planning import load_route

BEND = (0, 0), (2000, 0), (2000, 2000)


def rows_of(path):
    with open(path, encoding="utf-8-sig", newline="") as file:
        return list(csv.DictReader(file))


def apart_m(a, b):
    return Geodesic.WGS84.Inverse(*a, *b)["s12"]


def test_samsun_is_marked_as_assumed_and_its_misfit_reported(pivotline, planned, tmp_path):
    assert pivotline("plan", "--example", tmp_path)[0] == 0
    route, ship = tmp_path / "samsun.csv", tmp_path / "samsun.toml"
    plan = planned(route, ship)
    assert "ASSUMED" in plan["ship"]
    assert "ASSUMED" in route.read_text()
    assert [leg["course_deg"] for leg in plan["legs"]] == pytest.approx([289, 207, 270], abs=1.2)
    cables = [leg["length_m"] / 185.2 for leg in plan["legs"]]
    assert cables == pytest.approx([6.5, 6.8, 1.7], abs=0.11)
    assert [round(turn["angle_deg"]) for turn in plan["turns"]] == [-82, 64]
    [misfit] = plan["misfits"]
    assert (misfit["waypoint"], misfit["kind"]) == ("3 Berth", "swing")
    assert misfit["shortfall_m"] == pytest.approx(2 * hypot(190.9, 14) + 6 - 250, abs=0.1)
    notes = " ".join(plan["notes"])
    for words in ("written as 167 m, but is 321 m", "little in hand", "no distance for stopping"):
        assert words in notes

    status, out, error = pivotline("plan", route, "--ship", ship, "--strict", "--output", tmp_path)
    assert (status, "139 m short" in out, "waypoint 3 (Berth)" in error) == (1, True, True)
    assert sorted(tmp_path.iterdir()) == [route, ship]


def test_the_example_does_not_replace_an_edited_copy(pivotline, tmp_path):
    (tmp_path / "samsun.toml").write_text("mine")
    assert pivotline("plan", "--example", tmp_path)[0] == 1
    assert (tmp_path / "samsun.toml").read_text() == "mine"


def test_the_written_plan_across_the_date_line(planned, route_file, ship_file, tmp_path):
    origin = 0, 179.99
    planned(route_file(*BEND, origin=origin), ship_file(CIRCLE), "--output", tmp_path)
    rows = rows_of(tmp_path / "route-points.csv")
    points = [(float(row["lat"]), float(row["lon"])) for row in rows]
    marks = {row["order"]: n for n, row in enumerate(rows)}
    first, last = marks["wheel-over"], marks["steady"]
    assert apart_m(points[first], place(1500, 0, origin)) < 0.1
    assert apart_m(points[last], place(2000, 400, origin)) < 0.1
    assert [apart_m(*pair) for pair in pairwise(points[:40])] == pytest.approx([37.04] * 39, 0.001)
    for row, after in pairwise(rows[first : last + 1]):
        assert 0 <= float(after["course_deg"]) - float(row["course_deg"]) <= 5.1
    radii_m = [apart_m(at, place(1600, 400, origin)) for at in points[first + 3 : last]]
    assert radii_m == pytest.approx([400] * len(radii_m), abs=0.1)

    track = json.loads((tmp_path / "route-plan.geojson").read_text())["features"][0]["geometry"]
    west, east = track["coordinates"]
    assert (west[0], west[-1][0], east[0][0]) == ([179.99, 0], 180, -180)
    gpx = ElementTree.parse(tmp_path / "route-plan.gpx")
    written = [(float(at.get("lat")), float(at.get("lon"))) for at in gpx.iterfind(".//{*}trkpt")]
    assert written == points
    again = planned(tmp_path / "route-plan.gpx", ship_file(CIRCLE))
    assert again["turns"][0]["wheel_over_m"] == pytest.approx(500, abs=0.1)


def test_names_stay_text_wherever_they_are_written(pivotline, ship_file, tmp_path):
    names = ["=cmd|'/c calc'!A1", '</name><b a="&amp;">', r"$\nosuch{$ 港"]
    route = tmp_path / "route.csv"
    with open(route, "w", encoding="utf-8", newline="") as file:
        rows = [[name, name, *place(*at)] for name, at in zip(names, BEND, strict=True)]
        rows[1][0] = "@SUM(1)\x1b[2J"
        csv.writer(file).writerows([["wp", "name", "lat", "lon"], *rows])
    ship = ship_file(CIRCLE, {"name": r"$\nosuch$"})
    status, out, _ = pivotline("plan", route, "--ship", ship, "--output", tmp_path)
    assert (status, "\x1b" in out) == (0, False)
    assert rows_of(tmp_path / "route-points.csv")[0]["waypoint"].startswith("'@SUM(1)")
    gpx = ElementTree.parse(tmp_path / "route-plan.gpx")
    assert [name.text for name in gpx.iterfind(".//{*}rtept/{*}name")] == names
    features = json.loads((tmp_path / "route-plan.geojson").read_text())["features"]
    facts = [feature["properties"] for feature in features]
    assert [each["name"] for each in facts if each["kind"] == "waypoint"] == names
    with Image.open(tmp_path / "route-plan.png") as chart:  # read as mathematics, $\nosuch fails
        assert chart.size == (1100, 880)


@pytest.mark.parametrize(("name", "label"), [("Søræ", b"2 SOERAE"), ("Одеса", b"2 ODESA")])
def test_the_units_label_spells_out_letters_that_it_lacks(tmp_path, name, label):
    text = (Path(__file__).parent / "routes" / "nordic-name.csv").read_text(encoding="utf-8")
    (tmp_path / "route.csv").write_text(text.replace("Søræ", name), encoding="utf-8")
    route = Route(BytesIO(load_route(tmp_path / "route.csv", Ship(HULL))))
    assert route.leg(0).waypoint.rstrip(b"\0") == label


def test_a_bad_route_leaves_the_last_plan_as_it_was(pivotline, route_file, ship_file, tmp_path):
    (tmp_path / "route.route").write_bytes(b"last")
    route = route_file((0, 0), (2000, 0, 12), (2000, 2000), more="rudder")
    status, out, error = pivotline("plan", route, "--ship", ship_file(CIRCLE), "--output", tmp_path)
    assert (status, out, error.count("\n")) == (1, "", 1)
    assert "waypoint 2 (B): no turning data is for 12 degrees" in error
    assert (tmp_path / "route.route").read_bytes() == b"last"


def test_500_waypoints_are_planned(planned, ship_file, tmp_path):
    (tmp_path / "long.csv").write_text(long_route.csv_text())
    plan = planned(tmp_path / "long.csv", ship_file(long_route.SHIP.given))
    assert plan["misfits"] == []
    angles = [turn["angle_deg"] for turn in plan["turns"]]
    assert angles == pytest.approx(([40, -25, 45, -70, 10] * 100)[:498], abs=0.11)


def test_500_waypoints_are_stored_and_a_bad_route_does_not_replace_them(
    pivotline, fake_board, unit_port, tmp_path
):
    settings_file.save(str(fake_board.data), long_route.SHIP)
    fake_board.power_cycle()
    route, text = tmp_path / "long.csv", long_route.csv_text()
    route.write_text(text)
    assert pivotline("config", "--port", unit_port, "--route", route)[0] == 0
    stored = fake_board.files()["/data/route.bin"]
    assert Route(BytesIO(stored)).legs == 499
    route.write_text(text.replace("\n317,", "\n317,-"))
    status, _, error = pivotline("config", "--port", unit_port, "--route", route)
    assert (status, "waypoint 317 at" in error) == (1, True)
    assert fake_board.files()["/data/route.bin"] == stored
    assert fake_board.results.route_watched
