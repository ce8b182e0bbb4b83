"""The decoders, held to an independent parser on generated sentences."""

import datetime

import pynmea2
import pytest
from hypothesis import given
from hypothesis import strategies as st

from host_tests.support import intake_of, sentence
from pivotline.clock import utc_seconds
from pivotline.nmea.readings import UNKNOWN

talkers = st.sampled_from(["VD", "II", "GP", "HE", "YD", "U1"])
status = st.sampled_from("AAV")


def number(low, high):
    return st.builds(
        lambda value, width, places: f"{value:0{width}.{places}f}",
        st.floats(low, high),
        st.integers(1, 7),
        st.integers(0, 3),
    )


def coordinate(degrees, digits):
    return st.builds(
        lambda whole, minutes, places: f"{whole:0{digits}}{minutes:0{places + 3}.{places}f}",
        st.integers(0, degrees - 1),
        st.floats(0, 59.99),
        st.integers(2, 8),
    )


speed = st.just("") | number(-40, 40)
angle = number(0, 359)
place = st.tuples(
    coordinate(90, 2), st.sampled_from("NS"), coordinate(180, 3), st.sampled_from("EW")
).map(",".join)


def both(*fields):
    body = ",".join(fields)
    return intake_of(body).readings, pynmea2.parse(sentence(body).decode(), check=True)


def milli(value):
    return UNKNOWN if value in (None, "") else round(float(value) * 1000)


def assert_same_place(position, theirs):
    assert position.live
    assert position.lat_deg + position.lat_umin / 6e7 == pytest.approx(theirs.latitude, abs=2e-8)
    assert position.lon_deg + position.lon_umin / 6e7 == pytest.approx(theirs.longitude, abs=2e-8)


@given(talkers, st.tuples(speed, speed, status, speed, speed, status))
def test_vbw(talker, fields):
    ours, theirs = both(talker + "VBW", *fields)
    for log, ahead, lateral, valid in (
        (
            ours.log_water,
            theirs.lon_water_spd,
            theirs.trans_water_spd,
            theirs.data_validity_water_spd,
        ),
        (
            ours.log_ground,
            theirs.lon_grnd_spd,
            theirs.trans_grnd_spd,
            theirs.data_validity_grnd_spd,
        ),
    ):
        assert log.live == (valid == "A" and (ahead, lateral) != (None, None))
        if log.live:
            assert (log.ahead, log.lateral) == (milli(ahead), milli(lateral))


@given(talkers, number(1, 40), speed, status, speed, status)
def test_vbw_stern_fields(talker, ahead, water, water_status, ground, ground_status):
    head = [ahead, "0", "A"] * 2
    ours, theirs = both(talker + "VBW", *head, water, water_status, ground, ground_status)
    for log, (value, valid) in (
        (ours.log_water, theirs.data[6:8]),
        (ours.log_ground, theirs.data[8:]),
    ):
        assert log.stern == (milli(value) if valid == "A" else UNKNOWN)
        assert log.at_transducer == (value == "")


@given(talkers, number(-720, 720), status)
def test_rot(talker, rate, valid):
    ours, theirs = both(talker + "ROT", rate, valid)
    assert ours.rot.live == theirs.is_valid
    assert ours.rot.value == (milli(theirs.rate_of_turn) if theirs.is_valid else UNKNOWN)


@given(talkers, angle)
def test_hdt(talker, heading):
    ours, theirs = both(talker + "HDT", heading, "T")
    assert ours.heading.value == milli(theirs.heading)


@given(talkers, angle, number(0, 20), st.sampled_from("EW"), number(0, 90), st.sampled_from("EW"))
def test_hdg(talker, heading, deviation, deviation_side, variation, variation_side):
    ours, theirs = both(
        talker + "HDG", heading, deviation, deviation_side, variation, variation_side
    )
    east = {"E": 1, "W": -1}
    true = theirs.heading + theirs.deviation * east[theirs.dev_dir]
    assert ours.compass.value == milli(true + theirs.variation * east[theirs.var_dir]) % 360000


@given(talkers, angle, number(1, 9))
def test_vdr(talker, towards, rate):
    ours, theirs = both(talker + "VDR", towards, "T", "", "M", rate, "N")
    assert (ours.current.direction, ours.current.speed) == (
        milli(theirs.deg_t),
        milli(theirs.current),
    )


@given(talkers, angle, st.sampled_from("RT"), number(0, 150), st.sampled_from("KMN"))
def test_mwv(talker, direction, reference, wind_speed, unit):
    fields = talker + "MWV", direction, reference, wind_speed, unit, "A"
    ours, theirs = intake_of(",".join(fields)).of_forces, both(*fields)[1]
    wind = ours.wind if theirs.reference == "R" else ours.true_wind
    knots = float(theirs.wind_speed) * {"N": 1, "K": 1 / 1.852, "M": 3600 / 1852}[unit]
    assert wind.direction == milli(theirs.wind_angle)
    assert wind.speed == pytest.approx(knots * 1000, abs=0.51)


@given(talkers, angle, number(0, 60))
def test_vtg(talker, course, knots):
    ours, theirs = both(talker + "VTG", course, "T", "", "M", knots, "N", "", "K", "A")
    assert ours.course.direction == milli(theirs.true_track)
    assert ours.course.speed == milli(theirs.spd_over_grnd_kts)


@given(
    talkers,
    st.datetimes(datetime.datetime(2000, 1, 1), datetime.datetime(2068, 12, 31)),
    place,
    number(0, 60),
    st.just("") | angle,
)
def test_rmc(talker, when, where, knots, course):
    ours, theirs = both(
        talker + "RMC",
        f"{when:%H%M%S}.00",
        "A",
        where,
        knots,
        course,
        f"{when:%d%m%y}",
        "",
        "",
        "D",
    )
    assert_same_place(ours.position, theirs)
    assert ours.course.speed == milli(theirs.spd_over_grnd)
    assert ours.course.direction == milli(theirs.true_course)
    since_2000 = theirs.datetime.replace(tzinfo=None) - datetime.datetime(2000, 1, 1)
    assert utc_seconds(ours.utc.date, ours.utc.day_ms) == since_2000.total_seconds()


@given(talkers, place)
def test_gga_and_gll(talker, where):
    ours, theirs = both(talker + "GGA", "101500", where, "1,08,0.9,5.0,M,46.9,M,,")
    assert_same_place(ours.position, theirs)
    ours, theirs = both(talker + "GLL", where, "101500", "A")
    assert_same_place(ours.position, theirs)


@given(number(1, 99), number(1, 99))
def test_gst(north, east):
    ours, theirs = both("GPGST", "101500,1,2,3,4", north, east, "5")
    assert ours.fix_error.north_mm == milli(theirs.std_dev_latitude)
    assert ours.fix_error.east_mm == milli(theirs.std_dev_longitude)
