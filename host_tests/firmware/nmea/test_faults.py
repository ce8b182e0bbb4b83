"""Faults that other parsers have had. Each literal line stands for a kind, tested beside it."""

import math

import pytest

from host_tests.support import Voyage, feed, intake_of, sentence
from pivotline.conversions import DEG_MIN
from pivotline.nmea.framer import LONGEST_SENTENCE
from pivotline.nmea.port import hint as hint_of
from pivotline.nmea.readings import UNKNOWN


def speeds(reading):
    return (reading.ahead, reading.lateral, reading.stern) if reading.live else None


def refusals(intake):
    return {why: count for why, count in intake.ports[0].refusals().items() if count}


def test_an_empty_field_is_unknown_and_not_zero():
    readings = intake_of(b"$VDVBW,6.20,,A,,,V,,V,,V*5C\r\n").readings
    assert speeds(readings.log_water) == (6200, UNKNOWN, UNKNOWN)
    row = Voyage().run(10, "VDVBW,6.20,,A,,,V,,V,,V", "TIROT,30.0,A")
    assert row["surge_kn"] == pytest.approx(6.2)
    assert row["bow_kn"] is row["pivot_m"] is row["pivot_raw_m"] is None


def test_only_speeds_flagged_valid_count():
    readings = intake_of(
        b"$VDVBW,-00.06,-00.02,A,-00.06,-00.02,V,-00.02,V,000.00,V*59\r\n"
    ).readings
    assert speeds(readings.log_water) == (-60, -20, UNKNOWN)
    assert speeds(readings.log_ground) is None


def test_six_fields_are_enough_and_one_is_not():
    intake = intake_of(b"$VDVBW,4.10,-0.30,A,4.00,-0.20,A*51\r\n", b"$VDVBW,4.10*66\r\n")
    assert speeds(intake.readings.log_water) == (4100, -300, UNKNOWN)
    assert speeds(intake.readings.log_ground) == (4000, -200, UNKNOWN)
    assert refusals(intake) == {"malformed": 1}


def test_a_short_sentence_inherits_nothing_from_the_one_before():
    intake = intake_of("VDVBW,1,2,A,3,4,A,5,A,6,A", "VDVBW,1,2,A,3,4,A")
    assert speeds(intake.readings.log_ground) == (3000, 4000, UNKNOWN)


def test_the_sign_covers_the_fraction():
    readings = intake_of(b"$VDVBW,-1.25,-0.35,A,,,V,,V,,V*46\r\n").readings
    assert speeds(readings.log_water) == (-1250, -350, UNKNOWN)


def test_rot_is_in_degrees_a_minute():
    rot = intake_of(b"$TIROT,-30.0,A*25\r\n").readings.rot
    assert rot.value / 1000 * DEG_MIN == pytest.approx(-0.008727, abs=1e-6)


def test_a_void_rot_gives_no_rate():
    assert not intake_of(b"$TIROT,25.0,V*1B\r\n").readings.rot.live


@pytest.mark.parametrize("required", [True, False])
def test_a_damaged_star_is_refused_even_where_checksums_are_optional(required):
    intake = intake_of(b"$TIROT,85.0,A+0F\r\n", require_checksum=required)
    assert not intake.readings.rot.live
    assert intake.ports[0].bad == 1


@pytest.mark.parametrize("tail", ["+50", "50", "AF", ".50", "*", "*5", "*5G", "*00", "* 50"])
def test_so_is_every_other_damaged_checksum(tail):
    line = f"$VDVBW,9.7,0.0,A,8.6,0.1,A,,V,,V{tail}\r\n".encode()
    intake = intake_of(line, require_checksum=False)
    assert not intake.readings.log_ground.live
    assert intake.ports[0].bad == 1


def test_no_checksum_is_refused_unless_allowed_and_the_hint_says_so():
    strict = intake_of(b"$HEHDT,045.0,T\r\n")
    assert not strict.readings.heading.live
    assert hint_of(strict.ports[0]) == "NO CHECKSUMS"
    assert intake_of(b"$HEHDT,045.0,T\n", require_checksum=False).readings.heading.value == 45000


def test_a_checksum_may_be_in_lower_case():
    assert intake_of(b"$HEHDT,045.0,T*2e\r\n").readings.heading.value == 45000


@pytest.mark.parametrize("cut", range(20))
def test_a_sentence_split_anywhere_is_one_reading(cut):
    line = b"$TIROT,-12.5,A*20\r\n"
    intake = intake_of(line[:cut], line[cut:])
    assert (intake.readings.rot.value, intake.readings.rot.count) == (-12500, 1)


def test_ports_do_not_mix_their_halves():
    intake = intake_of(b"$TIROT,-12")
    feed(intake, b"$HEHDT,045.0,T*2E\r\n", port=1)
    feed(intake, b".5,A*20\r\n")
    assert (intake.readings.rot.value, intake.readings.heading.value) == (-12500, 45000)


def test_a_fragment_is_dropped_and_counted():
    intake = intake_of(b"$VDVBW,5.00,0.$HEHDT,045.0,T*2E\r\n")
    assert intake.readings.heading.value == 45000
    assert not intake.readings.log_water.live
    assert refusals(intake) == {"cut short": 1}


def test_noise_before_a_sentence_is_passed_over():
    assert intake_of(b"\xff\xfe\x00$HEHDT,123.4,T*2B\r\n").readings.heading.value == 123400


def test_a_nul_inside_a_sentence_is_caught_though_the_checksum_misses_it():
    assert refusals(intake_of(b"$HEHDT,12\x003.4,T*2B\r\n")) == {"garbled": 1}


def test_an_empty_sentence_from_another_talker_changes_nothing():
    heading = intake_of(b"$HEHDT,270.0,T*2A\r\n", b"$GPHDT,,T*1B\r\n" * 3).readings.heading
    assert (heading.live, heading.value) == (True, 270000)


def test_silence_loses_the_heading():
    voyage = Voyage()
    assert voyage.run(1, "HEHDT,090.0,T")["heading_deg"] == pytest.approx(90)
    assert voyage.run(5)["heading_deg"] is None


def test_hdg_is_corrected_to_true_through_north():
    assert intake_of(b"$HCHDG,004.0,2.0,W,7.0,W*43\r\n").readings.compass.value == 355000


def test_vhw_prefers_knots():
    assert intake_of(b"$VWVHW,,,,,5.4,N,0,K*52\r\n").readings.water_speed.value == 5400


def test_wind_in_metres_a_second_becomes_knots():
    wind = intake_of(b"$WIMWV,045.0,R,10.0,M,A*10\r\n").of_forces.wind
    assert wind.speed / 1000 == pytest.approx(19.4, abs=0.05)


def test_rmc_without_a_course_keeps_position_and_speed():
    line = b"$GPRMC,101500.00,A,5130.0000,N,00100.0000,E,0.04,,150324,,,A*46\r\n"
    readings = intake_of(line).readings
    assert (readings.position.lat_deg, readings.position.lat_umin) == (51, 30_000_000)
    assert (readings.course.speed, readings.course.direction) == (40, UNKNOWN)


def test_a_sentence_over_82_characters_is_accepted():
    line = (
        b"$GNGGA,101500.00,5130.1234567,N,00100.1234567,E,2,12,0.8,25.123,M,45.678,M,10.0,0123*59"
    )
    position = intake_of(line).readings.position
    assert (position.lon_deg, position.lon_umin) == (1, 123456)


def test_the_length_limit_is_exact_and_the_next_sentence_survives_it():
    longest = "HEHDT,045.0,T".ljust(LONGEST_SENTENCE, ",")
    assert intake_of(longest).readings.heading.live
    intake = intake_of(longest + ",", "TIROT,1,A")
    assert refusals(intake) == {"too long": 1}
    assert intake.readings.rot.live


def test_positions_keep_what_32_bit_floats_lose():
    first, second = (
        intake_of(f"GPGLL,4812.0000,N,{lon},W,000000,A").readings.position.lon_umin
        for lon in ("12307.4112", "12307.4115")
    )
    metres = (first - second) * 1e-6 * 1852 * math.cos(math.radians(48.2))
    assert metres == pytest.approx(0.37, abs=0.005)


@pytest.mark.parametrize(
    "field",
    ["-2.-5", "1.2.3", "1e3", "--1", "-", ".", "+", "1 2", "0x10", "nan", "NAN", "1A", "9" * 7],
)
def test_an_unreadable_field_is_unknown_never_half_read(field):
    log = intake_of(sentence(f"VDVBW,4.0,{field},A,,,V")).readings.log_water
    assert speeds(log) == (4000, UNKNOWN, UNKNOWN)


@pytest.mark.parametrize(
    ("field", "value"),
    [
        ("0", 0),
        ("-0.0", 0),
        ("+1.5", 1500),
        (".5", 500),
        ("5.", 5000),
        ("  -2.5 ", -2500),
        ("-0003.0", -3000),
        ("0" * 20 + "7", 7000),
        ("1.23456789", 1234),
        ("999999.999", 999999999),
    ],
)
def test_numbers_as_talkers_write_them(field, value):
    assert intake_of(f"TIROT,{field},A").readings.rot.value == value
