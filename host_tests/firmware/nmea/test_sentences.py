"""The sentences and cases that the independent parser does not know."""

import pytest

from host_tests.support import feed, intake_of
from pivotline.nmea.port import hint as hint_of
from pivotline.nmea.readings import UNKNOWN

NONE = UNKNOWN
FIX = "5130.0,N,00100.0,E"


@pytest.mark.parametrize(
    ("body", "name", "expected"),
    [
        ("PSKPVBWX,1,2,A,3,4,A,5,A,6,A", "log_ground", {"ahead": 3000, "stern": 6000}),
        ("VDVBC,1,2,3,4,A,5,6,7,8,A", "log_water", {"lateral": 2000, "stern": 4000}),
        ("VDVBC,1,2,3,4,V,5,6,7,8,A", "log_ground", {"lateral": 6000, "stern": 8000}),
        ("PSALL,5,1,-1,B", "log_ground", {"stern": -1000, "at_transducer": False}),
        ("PSALL,5,1,0,L", "log_ground", {"lateral": 1000, "stern": NONE, "at_transducer": True}),
        ("PSALL,5,1,0,W", "water_speed", {"value": 5000}),
        ("VWVHW,,,,,,N,18.52,K", "water_speed", {"value": 10000}),
        ("VDVDR,,T,,M,0.0,N", "current", {"speed": 0}),
        ("HETHS,360.0,A", "heading", {"value": 0}),
        ("HEHDT,361,T", "heading", {"value": 1000}),
        ("HCHDM,10,M", "magnetic", {"value": 10000}),
        ("VDCUR,A,0,1,5,100,R,1.5,10,300,T,P", "current", {"speed": 1500, "direction": 40000}),
        ("WIVWR,60,L,28,N,,M,,K", "wind", {"speed": 28000, "direction": 300000}),
        ("WIVWR,60,R,,N,,M,18.52,K", "wind", {"speed": 10000, "direction": 60000}),
        ("WIMWD,270,T,,M,,N,18.52,M", "true_wind", {"speed": 36000, "from_north": True}),
        ("HCHDG,10,1,E,,", "magnetic", {"value": 11000}),
        ("HCHDG,181.7,,,0.6,E", "compass", {"value": 182300}),
        ("GPVTG,,T,,M,,N,1.852,K", "course", {"speed": 1000, "direction": NONE}),
        ("GPZDA,235959.5,29,02,2024,,", "utc", {"day_ms": 86399500, "date": 20240229}),
        ("IIRSA,-10,A,,V", "rudder", {"value": -10000}),
        ("IIRSA,10,A,20,A", "rudder", {"value": 15000}),
        ("IIRSA,10,V,20,A", "rudder", {"value": 20000}),
    ],
)
def test_reads(body, name, expected):
    intake = intake_of(body)
    reading = (vars(intake.readings) | vars(intake.of_forces))[name]
    assert reading.live
    assert {field: getattr(reading, field) for field in expected} == expected


@pytest.mark.parametrize(
    "body",
    [
        "PSALL,5,1,0,E",
        "VDVBW,,,A,,,A",
        "VDVDR,,T,90,M,1.0,N",
        "VDVDR,90,T,,M,-1.0,N",
        "VDCUR,V,0,1,5,90,T,1.5,10,0,T,B",
        "VDCUR,A,0,1,5,90,T,1.5,10,0,T,W",
        "VDCUR,A,0,1,5,90,R,1.5,10,0,M,B",
        "HEHDT,999.9,T",
        "HEHDT,720,T",
        "HEHDT,511,T",
        "HCHDM,999.9,M",
        "HCHDM,90,T",
        "HETHS,90,E",
        "WIVWR,190,L,10,N,,M,,K",
        "WIMWD,,T,90,M,10,N,,M",
        "HEHDT,-1,T",
        "HEHDT,90,M",
        "HETHS,90,V",
        "HETHS,90,M",
        "HCHDG,10,2,,5,E",
        f"GPRMC,101500,V,{FIX},5,90,150324,,,N",
        f"GPRMC,101500,A,{FIX},5,90,150324,,,E",
        f"GPGGA,101500,{FIX},0,00,,,M,,M,,",
        f"GPGGA,101500,{FIX},6,00,,,M,,M,,",
        "GPGLL,5160.0,N,00100.0,E,101500,A",
        "GPGLL,9000.1,N,00100.0,E,101500,A",
        "GPGLL,5130.0,,00100.0,E,101500,A",
        "GPVTG,90,T,,M,5,N,,K,N",
        "GPGST,101500,0,0,0,0,0.0,0.0,0",
        "YDZDA,110759.39,01,01,1970,00,00",
        "WIMWV,45,R,10,S,A",
        "WIMWV,45,R,10,N,V",
        "IITRD,1,,V,,V,",
        "IITRD,1,50,P,5x,P,",
        "IITRD,100,50,P,,V,",
        "PPVLF,9,10,5,90",
        "PPVLF,1.5,10,5,90",
        "PPVLF,1,,5,90",
        "PPVLF,1,10,5,",
        "IIDDC,N,,,R",
        "IIACN,,XYZ,10001,1,A,C",
        "IIACN,,PVL,10001,1,A,R",
    ],
)
def test_holds_nothing_valid(body):
    port = intake_of(body).ports[0]
    assert (port.good, port.void) == (0, 1)


@pytest.mark.parametrize("body", ["GPGSV,1,1,00", "PXVBW,1,2,A,3,4,A", "VBW,1,2,A,3,4,A", "", ",,"])
def test_other_sentences_are_ignored(body):
    port = intake_of(body).ports[0]
    assert (port.good, port.ignored) == (0, 1)


def test_a_reversed_log_has_every_sign_put_right():
    log = intake_of("VDVBW,-5,,A,-6,-1,A,,V,2,A", log_reversed=True).readings
    assert (log.log_ground.ahead, log.log_ground.lateral, log.log_ground.stern) == (
        6000,
        1000,
        -2000,
    )
    assert (log.log_water.ahead, log.log_water.lateral) == (5000, UNKNOWN)


def test_thrusters_keep_percentages_apart_from_revolutions():
    found = intake_of("IITRD,1,-40,P,,V,", "IITRD,2,900,R,25,P,270").of_forces.thrusters
    thrusters = {thruster.number: thruster for thruster in found}
    assert (thrusters[1].rpm, thrusters[1].pitch, thrusters[1].azimuth) == (-40000, NONE, NONE)
    assert (thrusters[2].rpm, thrusters[2].pitch) == (NONE, 25000)


@pytest.mark.parametrize("layers", [(1, 2, 3), (3, 2, 1)])
def test_the_current_is_that_of_the_first_layer(layers):
    intake = intake_of()
    for now_ms in range(0, 60000, 10000):
        feed(intake, *(f"VDCUR,A,0,{n},5,90,T,{n},10,0,T,B" for n in layers), now_ms=now_ms)
        assert intake.readings.current.speed == 1000


def test_a_compass_keeps_its_own_variation_and_its_deviation():
    rmc = f"GPRMC,101500,A,{FIX},5,90,150324,5.0,W,A"
    assert intake_of(rmc, "HCHDM,10,M").readings.compass.value == 5000
    assert intake_of(rmc, "HCHDG,10,,,2,E").readings.compass.value == 12000
    assert intake_of(rmc, "HCHDM,10,M", "HCHDG,10,1,E,,").readings.compass.value == 6000


def test_a_force_is_replaced_cleared_and_lapses():
    intake = intake_of("PPVLF,3,10,5,90", "PPVLF,4,0,1,90")
    force, other = intake.readings.forces[2:4]
    feed(intake, "PPVLF,3,-20.5,7,-90", "PPVLF,4,,0,", now_ms=1000, port=1)
    assert (force.station_mm, force.force_kgf, force.direction) == (-20500, 7000, 270000)
    assert not other.live
    feed(intake, now_ms=31000)
    assert force.live
    feed(intake, now_ms=31001)
    assert not force.live


@pytest.mark.parametrize(
    ("traffic", "hint"),
    [
        ([], "SILENT: CHECK WIRES"),
        ([bytes(range(128, 256)), b"$\xf8\x80"], "BAUD? WIRES SWAPPED?"),
        (["TIROT,1,A", b"$TIROT,1,A*00\r\n"], "NOISY LINE"),
        (["GPGSV,1,1,00"], "NO USEFUL SENTENCES"),
        (["TIROT,1,V"], "DATA FLAGGED INVALID"),
        (["TIROT,1,A", "GPGSV,1,1,00"], ""),
    ],
)
def test_hints(traffic, hint):
    assert hint_of(intake_of(*traffic).ports[0]) == hint


def test_a_hint_forgets_a_fault_that_was_mended():
    intake = intake_of(b"$\xff" * 100)
    for _ in range(2):
        intake.ports[0].turn_window()
        feed(intake, "TIROT,1,A")
    assert hint_of(intake.ports[0]) == ""
