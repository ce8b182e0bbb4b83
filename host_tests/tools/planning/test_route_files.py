import zipfile

import pytest

from host_tests.support import SAMPLES
from pivotline_host.errors import UserError
from pivotline_host.planning.reading.positions import LATITUDE, LONGITUDE, parse_angle
from pivotline_host.planning.reading.route_file import read_passage

ROUTES = SAMPLES / "route"
CHANNEL = [("Pilot", (-33.5, -72)), ("Bouée", (-33.5, -71.97)), ("Berth", (-33.52, -71.95))]
LAUGHS = "".join(f'<!ENTITY e{n + 1} "{f"&e{n};" * 10}">' for n in range(9))


def sample(kind):
    return (ROUTES / f"channel.{kind}").read_text(encoding="utf-8")


@pytest.fixture
def read(tmp_path):
    def run(content, encoding="utf-8"):
        (tmp_path / "route").write_bytes(content.encode(encoding))
        return read_passage(tmp_path / "route")

    return run


def named(passage):
    return [(waypoint.name, waypoint.point) for waypoint in passage.waypoints]


def orders(passage):
    return [pytest.approx((leg.port_m, leg.starboard_m, leg.speed_kn)) for leg in passage.legs]


@pytest.mark.parametrize("kind", ["csv", "gpx", "rtz"])
@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "cp1252", "gbk"])
def test_every_format_gives_the_same_waypoints(read, kind, encoding):
    text = sample(kind).replace("UTF-8", encoding.removesuffix("-sig"))
    if (kind, encoding) == ("csv", "gbk"):  # which it cannot declare, so only positions hold
        assert [at for _, at in named(read(text, encoding))] == [at for _, at in CHANNEL]
    else:
        assert named(read(text, encoding)) == CHANNEL


def test_an_rtz_leg_belongs_to_the_waypoint_at_its_end_and_inherits_the_defaults(tmp_path):
    with zipfile.ZipFile(tmp_path / "route.rtzp", "w") as archive:
        archive.write(ROUTES / "channel.rtz", "channel.rtz")
    passage = read_passage(tmp_path / "route.rtzp")
    assert orders(passage) == [(370.4, 185.2, 8), (92.6, 185.2, 12)]
    assert [leg.great_circle for leg in passage.legs] == [False, True]


def test_a_csv_row_describes_the_leg_that_leaves_it_unless_the_first_is_empty(read):
    assert orders(read(sample("csv"))) == [(625, 625, 8.5), (90.25, 90.25, 6)]
    text = "WP;Position;XTD (cables);Speed\n1;50 00,0N 5 00,0W;;\n2;50 01,0N 5 00,0W;0,5;7,5\n"
    assert orders(read(text)) == [(92.6, 92.6, 7.5)]


def test_a_name_may_run_over_two_lines(read):
    assert named(read('name,lat,lon\n"Pilot\nstation",1,1\nB,1,1.1'))[0][0] == "Pilot station"


@pytest.mark.parametrize(
    "text",
    [
        "41 18.45 S",
        "S 41° 18.45'",
        "41°18'.45S",
        "41-18.45s",
        "41 18,45 South",
        "41°18'27\"S",
        "4118.45S",
        "-41.3075",
        "\u221241,3075",
        "-4.13075E+01",
    ],
)
def test_positions_as_mariners_type_them(text):
    assert parse_angle(text, LATITUDE) == pytest.approx(-41.3075)


def test_the_letter_e_is_east_and_half_a_degree_west_keeps_its_sign():
    assert [parse_angle(text, LONGITUDE) for text in ("3.5E", "-0 30", "5e-05")] == [
        3.5,
        -0.5,
        5e-5,
    ]


@pytest.mark.parametrize(
    "text", ["41 18.4", "41 60.0 N", "41 18.4 E", "-41 18 N", "33.5-", "91", "nan", "1" * 9999]
)
def test_a_latitude_that_could_mislead_is_refused(text):
    with pytest.raises(ValueError, match="the latitude"):
        parse_angle(text, LATITUDE)


@pytest.mark.parametrize(
    ("kind", "old", "new", "message"),
    [
        ("csv", "-33.5,-71.97", "-33.5,", r"line 3, waypoint 2 \(Bouée\): the longitude is miss"),
        ("csv", "-33.5,-71.97", "33.5,-71.97", r"waypoint 2 \(Bouée\) .* mean 33 30.000 S"),
        ("csv", "-71.97", "-72.0", r"waypoint 2 \(Bouée\) is in the same place as waypoint 1"),
        ("csv", "180.5,6", "180.5,0", r"waypoint 2 \(Bouée\) to .* the speed is 0"),
        ("csv", "180.5", "-180", r"waypoint 2 \(Bouée\): lane is '-180'"),
        ("csv", "1250", "1.250", r"waypoint 1 \(Pilot\): .* thousands or decimals"),
        ("csv", "lane_m", "xtd", r"waypoint 1 \(Pilot\): .* needs its unit"),
        ("gpx", '"-33.52"', '"-93.52"', r"waypoint 3 \(Berth\): .* beyond 90"),
        ("gpx", "</rte>", "</rte><rte/>", "2 routes"),
        ("gpx", "</gpx>", "", "XML is broken"),
        ("rtz", 'XTD="0.2"', 'XTD="200"', r"waypoint 12 \(Bouée\): .* nautical miles"),
        ("rtz", '<position lat="-33.52" lon="-71.95"/>', "", r"waypoint 13 \(Berth\): .* missing"),
    ],
)
def test_a_bad_route_names_the_waypoint(read, kind, old, new, message):
    with pytest.raises(UserError, match=message):
        read(sample(kind).replace(old, new))


def test_the_printed_slip_at_samsun_is_caught(read):
    text = (
        "wp,lat,lon\n0,41 18.445 N,36 21.72 E\n1,41 18.65 N,36 20.89 E\n"
        "2,41 18.045 N,36 20.50 E\n3,41 18.045 N,31 20.27 E\n"
    )
    with pytest.raises(UserError, match=r"waypoint 3 .* did you mean 41 18.045 N 036 20.270 E"):
        read(text)


@pytest.mark.parametrize("encoding", ["utf-8", "utf-16", "cp1252"])
@pytest.mark.parametrize("entities", [f'<!ENTITY e0 "ha">{LAUGHS}', '<!ENTITY e9 SYSTEM "secret">'])
def test_xml_entities_are_refused(read, entities, encoding):
    text = sample("gpx").replace("<gpx", f"<!DOCTYPE gpx [{entities}]><gpx")
    with pytest.raises(UserError, match="defines XML entities"):
        read(text.replace("Berth", "&e9;").replace("UTF-8", encoding), encoding)


def test_an_empty_file_is_called_empty(read):
    with pytest.raises(UserError, match="is empty"):
        read("\n")
