"""Routes in rows and columns, as spreadsheets and ECDIS write them."""

from pathlib import Path

import pytest

from pivotline_host.errors import UserError
from pivotline_host.planning.reading.route_file import read_passage

CASES = Path(__file__).parent / "routes"
CHILE = [(-33.675, -72 - 10.25 / 60), (-34 - 5 / 60, -72 - 40 / 60), (-35 - 20 / 60, -73.25)]
DOG_LEG = "A,50.00,-5.00,{}\nB,50.05,-5.00,{}\nC,50.05,-4.92,{}\n"


@pytest.fixture
def read(tmp_path):
    def run(text):
        (tmp_path / "route.csv").write_text(text, encoding="utf-8")
        return read_passage(tmp_path / "route.csv")

    return run


def points(passage):
    return [pytest.approx(waypoint.point) for waypoint in passage.waypoints]


def lanes_and_speeds(passage):
    return [(leg.port_m + leg.starboard_m, leg.speed_kn) for leg in passage.legs]


def test_merged_headings_give_the_true_positions():
    passage = read_passage(CASES / "merged-heading.csv")
    assert (points(passage), passage.notes) == (CHILE, [])
    assert lanes_and_speeds(passage) == [(400, 12)] * 2


MINUTES = "33,40.5,S,072,10.25,W\n34,5,S,72,40,W"


@pytest.mark.parametrize(
    ("headings", "rows"),
    [
        ("Lat,,,Lon", MINUTES),
        ("Latitude,,,Longitude,,\nDeg,Min,N/S,Deg,Min,E/W", MINUTES),
        ("Latitude,,,Longitude,,\n°,',,°,',", MINUTES),
        ("Position,,,,,\nLat,,,Long,,", MINUTES),
        ("Position,,,,,", MINUTES),
        ("Lat,Lat,Lat,Lon,Lon,Lon", MINUTES),
        ("Lat,Min,Hem,Lon,Min,Hem", MINUTES),
        ("LatDeg,LatMin,NS,LonDeg,LonMin,EW", MINUTES),
        ("Lat,Minuten,Richtung,Lon,Minuten,Richtung", MINUTES),
        (
            "Lat,Unnamed: 1,Unnamed: 2,Lon,Unnamed: 4,Unnamed: 5",
            "33.0,40.5,S,72.0,10.25,W\n34.0,5.0,S,72.0,40.0,W",
        ),
        (
            "lat_d,lat_m,lat_s,N/S,lon_d,lon_m,lon_s,E/W",
            "33,40,30,S,72,10,15,W\n34,5,0,S,72,40,0,W",
        ),
        ("Lat,,,,Lon,,,", "33,40,30,S,72,10,15,W\n34,5,0,S,72,40,0,W"),
        ("Lat,,,Lon,,", "S,33,40.5,W,72,10.25\nS,34,5,W,72,40"),
        ("N/S,Lat,,E/W,Lon,", "S,33,40.5,W,72,10.25\nS,34,5,W,72,40"),
        ("Lat,,Lon,", "-33,40.5,-72,10.25\n-34,5,-72,40"),
        ("Lat,,Lon,", "33°,40.5' S,72°,10.25' W\n34°,5' S,72°,40' W"),
        ("Lon,,,Lat,,", "72,1.025E+01,W,33,40.5,S\n72,40,W,34,5,S"),
        ("Lat;;;Lon;;", "33;40,5;S;72;10,25;W\n34;5;S;72;40;W"),
        ("lat deg,lon deg,lat min,lon min", "-33,-72,40.5,10.25\n-34,-72,5,40"),
        ("Lat (S),Lon (W)", "33 40.5,72 10.25\n34 05,72 40"),
        ("Lat,,Lon,", "3340.5,S,7210.25,W\n3405.0,S,7240.0,W"),
        ("Lat,Lon,Lat (DD),Lon (DD)", "33 40.5S,72 10.25W,-33.7,-72.2\n34 5S,72 40W,-34.1,-72.7"),
    ],
)
def test_positions_split_in_other_ways(read, headings, rows):
    assert points(read(f"{headings}\n{rows}")) == CHILE[:2]


def test_a_packed_longitude_keeps_its_meaning_without_its_zeros(read):
    passage = read("lat,,lon,\n5030.0,N,130.0,W\n5031.5,N,45.0,W")
    assert points(passage) == [(50.5, -1.5), (50.525, -0.75)]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("Lat,,,Lon,,\n33,,S,72,10,W\n34,5,S,72,40,W", "line 2, .* column 2 of its position is"),
        ("Lat,,,Lon,,\n33,40,S,72,10,W\n,5.5,S,72,40,W", "line 3, .* column 1 of its position is"),
        ("Lat,,,Lon,,\n33,40,,72,10,W\n34,5,S,72,40,W", "does not say N or S"),
        ("Lat,Lon,,\n33,72,40.5,10.25\n34,72,5,40", "column 3 may hold their minutes"),
        ("Side,Name,Lat,Lon\nS,A,33.5,72.1\nS,B,33.6,72.1", "column 1 holds S"),
        ("name,lat,lon\nA,50,5,-5,2\nB,50,6,-5,2", "more cells than headings"),
        ("name,lat,lon\nA,50.0,-5.1\nB,50.1,-5.1\nBerth,,", r"\(Berth\): the latitude is missing"),
        ('name,lat,lon\n"A,50.0,-5.1\nB,50.1,-5.1\nC,50.2,-5.1', "line 2: a quote is never closed"),
        ("name,lat,east\nA,50.0,-5.1", "line 1 has no heading 'lon', but name, lat, east"),
        ("name lat lon\nA 50.0 -5.1", "parted by spaces"),
        ("name,lat,lon,sail\n" + DOG_LEG.format("zigzag", "RL", ""), "kind is 'zigzag'"),
    ],
)
def test_what_could_mislead_is_refused_for_its_cause(read, text, message):
    with pytest.raises(UserError, match=message):
        read(text)


def test_a_jrc_row_describes_the_leg_that_reaches_it(read):
    text = (CASES / "jrc-layout.csv").read_text()
    passage = read("// Off Chile,<Normal>,\n" + text)
    assert (passage.name, points(passage)) == ("Off Chile", CHILE)
    legs = [(leg.port_m, leg.starboard_m, leg.speed_kn, leg.great_circle) for leg in passage.legs]
    assert legs == [
        pytest.approx((92.6, 185.2, 12, False)),
        pytest.approx((370.4, 370.4, 15, True)),
    ]
    assert (passage.waypoints[1].title, passage.waypoints[1].radius_m) == ("001 Bravo", 926)
    assert passage.notes == ["Columns not read: Arr. Rad[NM], Time Zone."]
    bare = read(text.replace("// WPT No.,LAT,,,LON", "// a comment"))
    assert (bare.waypoints, bare.legs) == (passage.waypoints, passage.legs)


@pytest.mark.parametrize("preamble", ["", "MAX_POWER\tSPEED\n0\t12\nETD_YEAR\tETD_MONTH\n0\t0\n"])
def test_a_furuno_sheet_has_radii_in_miles_and_says_what_it_assumes(read, preamble):
    text = (CASES / "furuno-layout.txt").read_text()
    passage = read(preamble + text.replace("RHUMBLINE", "GREATCIRCLE", 1))
    assert points(passage) == [(50, -5), (50.05, -5), (50.05, -4.92)]
    assert (passage.waypoints[1].radius_m, lanes_and_speeds(passage)) == (926, [(370, 10)] * 2)
    assert [leg.great_circle for leg in passage.legs] == [True, False]
    assert "CHN_LIMIT is taken as metres to each side" in passage.notes[0]


@pytest.mark.parametrize(
    ("name", "titles", "legs"),
    [
        ("units-row", ["1 A", "2 B"], [(300, 8)]),
        ("total-row", ["1 A", "2 B", "3 C"], [(300, 8), (200, 6)]),
        ("thousands-space", ["1 A", "2 B"], [(1250, 8)]),
        ("number-point", ["1 Outer buoy", "2 Inner buoy"], [(300, 8)]),
    ],
)
def test_an_untidy_sheet_reads_as_a_clean_one(name, titles, legs):
    passage = read_passage(CASES / f"{name}.csv")
    assert [waypoint.title for waypoint in passage.waypoints] == titles
    assert (points(passage)[:2], passage.notes) == ([(50, -5), (50.05, -5)], [])
    assert lanes_and_speeds(passage) == legs


@pytest.mark.parametrize(
    ("headings", "cells"),
    [
        ("name,lat,lon,lane,speed\n,,,cables,km/h", "10,18.52"),
        ("name,Coordinates,,lane,speed\n,lat,lon,nm,kn", "1,10"),
        ("name,lat,lon,XTD (nm),,speed\n,,,Port,Stbd,", "0.4,0.6,10"),
        ('name,lat,lon,"Lane\n(km)","Speed\n(kn)"', "1.852,10"),
        ("name,lat,lon,lane_m,speed_kn\n,,,metres,knots", "1852,10"),
        ("name,lat,lon,lane,speed", '"1,852",10'),
        ("name,lat,lon,lane,speed", "1\u00a0852.0,10 kts"),
    ],
)
def test_units_and_numbers_however_they_are_written(read, headings, cells):
    passage = read(f"{headings}\n" + DOG_LEG.format(cells, cells, ""))
    assert lanes_and_speeds(passage) == [pytest.approx((1852, 10))] * 2


def test_a_total_of_every_column_is_no_waypoint_but_a_terminal_of_that_name_is(read):
    start = "name,lat,lon\nA,1.5,2.5\nB,1.6,2.5\n"
    assert len(read(start + "Total,3.1,5.0").waypoints) == 2
    assert len(read(start + "Total,1.7,2.5").waypoints) == 3


@pytest.mark.parametrize(
    "text",
    [
        "name,lat,lon,course,speed\n" + DOG_LEG.format("0,0", "0,8", "90,5"),
        "name,lat,lon,course,speed\n" + DOG_LEG.format("45,3", "0,8", "90,5"),
        "name,lat,lon,speed\nA,50,-5.0,\n,,,8\nB,50.05,-5.0,\n,,,5\nC,50.05,-4.92,",
    ],
)
def test_each_speed_finds_its_leg(read, text):
    assert [leg.speed_kn for leg in read(text).legs] == [8, 5]


@pytest.mark.parametrize(
    "times",
    [
        ("23:30", "00:00", "01:00"),
        ("2030-01-31 23:30", "01.02.2030 00:00", "2030-02-01T02:00+01:00"),
    ],
)
def test_speeds_come_from_times(read, times):
    # The legs are 3.003 and 3.094 miles long.
    passage = read("name,lat,lon,ETA\n" + DOG_LEG.format(*times))
    assert [leg.speed_kn for leg in passage.legs] == pytest.approx([6.006, 3.094], abs=0.002)


def test_a_rate_of_turn_is_a_radius(read):
    passage = read("name,lat,lon,speed,ROT\n" + DOG_LEG.format("12,", "6,22.92", ","))
    assert passage.waypoints[1].radius_m == pytest.approx(926, abs=0.2)


@pytest.mark.parametrize(
    ("text", "said"),
    [
        ("name,lat,lon,,speed\n" + DOG_LEG.format("12,8", ",8", ""), "column 4, which has no head"),
        ("name,lat,lon,lane\n,,,fathoms\n" + DOG_LEG.format(9, 9, ""), "not read: lane fathoms"),
        ("name,lat,lon,Wind\n,deg,deg,Speed\n" + DOG_LEG.format(9, 9, ""), "not read: Wind Speed"),
        ("name,lat,lon,leg type\n" + DOG_LEG.format("Sea", "Pilot", ""), "not read: leg type"),
        ("name,lat,lon,distance\n" + DOG_LEG.format(3, 3, ""), "'3' on line 2 is not checked"),
        ("name,lat,lon,ETA\n" + DOG_LEG.format("1/2/30 10:00", "", ""), "times are not read"),
        ("name,lat,lon,ROT\n" + DOG_LEG.format("", 20, ""), "Rates of turn with no speed"),
        ("Datum: ED50\nname,lat,lon,\n" + DOG_LEG.format("", "", ""), "not read: Datum: ED50"),
        ("name,lat,lon,\n" + DOG_LEG.format("", "", "") + "Checked by,A. Mate", "5 (Checked by)"),
    ],
)
def test_what_is_not_used_is_said(read, text, said):
    passage = read(text)
    assert points(passage) == [(50, -5), (50.05, -5), (50.05, -4.92)]
    assert said in " ".join(passage.notes)
