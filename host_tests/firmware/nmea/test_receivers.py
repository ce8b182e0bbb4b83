"""What a receiver says of its own fix, and how two receivers are told apart."""

import itertools
import json
import tomllib
from datetime import datetime
from math import hypot

import pynmea2
import pytest

from host_tests.support import SAMPLES, Voyage, feed, intake_of, sentence, vbw
from pivotline import rows
from pivotline.nmea.readings import UNKNOWN
from pivotline.settings.ship import Ship
from pivotline.unit import Unit

CASES = SAMPLES / "receiver"
HERE = "5001.0,N,00500.0,W"
VTG = "GPVTG,10.0,T,,M,8.0,N,14.8,K"
GLL = f"GPGLL,{HERE},,A"


def rmc(second=0, status="A", tail="A", course=10, talker="GP", where=HERE):
    return f"{talker}RMC,{100000 + second:.2f},{status},{where},8.0,{course},010130,,,{tail}"


def gga(second=0, quality=1, talker="GP", where=HERE):
    return f"{talker}GGA,{100000 + second:.2f},{where},{quality},08,1.0,5,M,50,M,,"


def gns(second=0, mode="AA", status="S"):
    return f"GPGNS,{100000 + second:.2f},{HERE},{mode},14,0.8,20.0,50.0,,,{status}"


def each_second(seconds, burst):
    """The readings after each of `burst(second)`."""
    intake = intake_of()
    for second in range(seconds):
        feed(intake, *burst(second), now_ms=second * 1000)
        yield second, intake.readings


def played(name):
    """The unit's results and row after each second of a kept log, with that second's sentences."""
    unit = Unit(Ship(tomllib.loads((CASES / "ship.toml").read_text(encoding="utf-8"))))
    lines = [line.split() for line in (CASES / name).read_text(encoding="utf-8").splitlines()]
    for stamp, burst in itertools.groupby(lines, key=lambda line: line[0]):
        unit.now_ms = datetime.fromisoformat(stamp).second * 1000
        texts = [text for _, text in burst]
        unit.feed("".join(text + "\r\n" for text in texts).encode())
        unit.settle(unit.now_ms)
        yield unit.results, json.loads(rows.encode(0, unit.results)), texts


def degrees(position):
    return position.lat_deg + position.lat_umin / 6e7, position.lon_deg + position.lon_umin / 6e7


@pytest.mark.parametrize("name", ["dtm-offset.log", "gns-only.log", "rmc-rtk-v.log"])
def test_these_logs_give_the_controls_position(name):
    for (results, row, _), (_, control, _) in zip(
        played(name), played("reference.log"), strict=False
    ):
        assert control["lat"]
        assert (row["lat"], row["lon"]) == (control["lat"], control["lon"])
        assert results.readings.position.warning == ""


def test_the_unsafe_log_warns_and_takes_the_error_from_gbs():
    for results, _, _ in played("rmc-unsafe.log"):
        assert results.readings.position.warning == "GNSS UNSAFE"
        assert results.fix_error_m == pytest.approx(hypot(60, 60))


def test_the_dead_reckoning_log_gives_no_band():
    assert {row["band_m"] for _, row, _ in played("gga-dr-with-vtg.log")} == {None}


def test_a_vtg_that_goes_on_after_the_fix_is_lost_is_not_used():
    readings = [
        (results.readings.course.live, results.readings.position.live)
        for results, _, _ in played("vtg-after-fix-lost.log")
    ]
    assert set(readings) == {(True, True), (False, False)}
    assert readings[-1] == (False, False)


def test_the_second_receiver_under_one_talker_goes_steadily_to_the_rival():
    sources = set()
    for second, (results, _, texts) in enumerate(played("two-receivers-one-talker.log")):
        first, other = (round(pynmea2.parse(text).true_course * 1000) for text in texts[2:])
        course = results.readings.course
        assert course.direction == first
        sources.add(course.source)
        if second >= 2:
            assert (course.rival.live, course.rival.direction) == (True, other)
            assert results.readings.position.rival.live
    assert len(sources) == 1


def test_rmcs_variation_makes_a_compass_true():
    for second, (results, _, texts) in enumerate(played("variation-only-in-rmc.log")):
        true = float(pynmea2.parse(texts[0]).heading) - 5.7
        assert not second or results.readings.compass.value == round(true * 1000) % 360000


def test_a_heading_over_360_is_wrapped():
    for results, _, texts in played("heading-over-360.log"):
        assert results.readings.heading.value == pynmea2.parse(texts[0]).heading * 1000 % 360000


def test_the_further_sentences_are_read():
    results = list(played("ignored.log"))[-1][0]
    readings = results.readings
    assert (readings.current.speed, readings.current.direction) == (1500, 90000)
    assert readings.magnetic.value == 2000
    assert "THRUSTER 12 UNKNOWN" in results.force_mark.load.notes
    assert (results.ports[0].ignored, results.ports[0].void) == (9, 0)  # OSD, TRC and RPM


@pytest.mark.parametrize(
    ("mode", "live"),
    [("A", True), ("NA", True), ("NNDNNN", True), ("EF", True), ("NN", False), ("EN", False)],
)
def test_gns_has_a_fix_if_any_system_has(mode, live):
    position = intake_of(gns(mode=mode)).readings.position
    assert position.live == live
    theirs = pynmea2.parse(sentence(gns(mode=mode)).decode())
    assert not live or degrees(position) == pytest.approx((theirs.latitude, theirs.longitude))


@pytest.mark.parametrize(
    ("body", "time"),
    [
        (rmc(1.5), 100001500),
        (gga(2), 100002000),
        (gns(3), 100003000),
        (f"GPGLL,{HERE},100004,A", 100004000),
        (GLL, UNKNOWN),
    ],
)
def test_a_position_has_its_fixs_time(body, time):
    assert intake_of(body).readings.position.time == time


@pytest.mark.parametrize(
    ("word", "warning"),
    [
        (rmc(tail="A,U"), "GNSS UNSAFE"),
        (gns(status="U"), "GNSS UNSAFE"),
        (rmc(tail="A,C"), ""),  # it cannot tell
        (rmc(tail="A,V"), ""),  # it does not say
        (rmc(tail="A,U", talker="GN"), ""),
        ("GPGBS,100000,9,9,9,12,0.001,150,10", "GNSS SATELLITE FAULT"),
        ("GPGBS,100000,,,,12,,,", "GNSS SATELLITE FAULT"),
        ("GPGBS,100000,-0.03,-0.2,0.2,19,0.000,-0.35,6.9", ""),
        ("GPGBS,100000,1,1,2,,,,", ""),
        ("GPDTM,W84,,0.0,N,0.0,E,0.0,W84", ""),
        ("GPDTM,W84", ""),
        ("GPDTM,W72,,,,,,,W84", "DATUM NOT WGS 84"),
        ("GPDTM,EUR,A,0.0,N,0.0,E,0.0,W84", "DATUM NOT WGS 84"),
        ("GPDTM,999,,0.1,N,0.1,,0.0,W84", "DATUM NOT WGS 84"),
        ("GPDTM,999,,0.1,N,0.1,E,0.0,P90", "DATUM NOT WGS 84"),
        ("GNDTM,W72,,,,,,,W84", ""),
    ],
)
def test_a_warning_holds_whichever_sentence_gives_the_position(word, warning):
    intake = intake_of(gga(), word)
    assert intake.readings.position.warning == warning
    feed(intake, gga(1), now_ms=1000)
    assert intake.readings.position.warning == warning
    assert len(warning) <= 21


def test_a_warning_is_withdrawn_or_lapses_but_a_datum_stands():
    words = {0: rmc(0, tail="A,U"), 2: rmc(2, tail="A,S"), 3: "GPGBS,100003,,,,7,,,"}
    words |= {4: "GPDTM,W72,,,,,,,W84", 50: "GPDTM,W84,,,,,,,W84"}
    seen = [
        readings.position.warning
        for _, readings in each_second(51, lambda n: [gga(n), words.get(n, VTG)])
    ]
    runs = [(text, len(list(run))) for text, run in itertools.groupby(seen)]
    assert runs == [
        ("GNSS UNSAFE", 2),
        ("", 1),
        ("GNSS SATELLITE FAULT", 21),
        ("DATUM NOT WGS 84", 26),
        ("", 1),
    ]


@pytest.mark.parametrize("where", [HERE, "0000.05,S,00000.05,E", "3359.95,S,12059.95,E"])
@pytest.mark.parametrize(("sides", "sign"), [("NE", 1), ("SW", -1)])
def test_a_datums_offset_is_taken_off_that_receiver_alone(where, sides, sign):
    """JRC's JLR-8600 manual: the local position is the reference position plus the offset."""
    intake = intake_of(f"GPDTM,999,,0.123456,{sides[0]},0.25,{sides[1]},0,W84")
    feed(intake, gga(where=where), gga(talker="GN", where=where), now_ms=600000)
    theirs = pynmea2.parse(sentence(gga(where=where)).decode())
    local = theirs.latitude, theirs.longitude
    wgs84 = local[0] - sign * 0.123456 / 60, local[1] - sign * 0.25 / 60
    assert degrees(intake.readings.position) == pytest.approx(wgs84, abs=1e-9)
    assert degrees(intake.readings.position.rival) == pytest.approx(local, abs=1e-9)


def test_a_datum_is_heeded_without_a_checksum():
    intake = intake_of(b"$GPDTM,W72,,,,,,,W84\r\n", gga(), require_checksum=False)
    assert intake.readings.position.warning


@pytest.mark.parametrize("order", list(itertools.permutations(range(3))))
@pytest.mark.parametrize(
    "word",
    [
        lambda n, sound: gga(n, 1 if sound else 6),
        lambda n, sound: gga(n, 1 if sound else 0),
        lambda n, sound: rmc(n, "A" if sound else "V", ""),
        lambda n, sound: gns(n, "AN" if sound else "EE"),
    ],
)
def test_no_fix_applies_to_the_receivers_other_sentences_in_any_order(order, word):
    def burst(n):
        bodies = word(n, 3 <= n < 8 or n >= 12), VTG, GLL
        return [bodies[index] for index in order]

    for second, readings in each_second(15, burst):
        if second not in (3, 8, 12):
            sound = 3 < second < 8 or second > 12
            assert (readings.course.live, readings.position.live) == (sound, sound), second


@pytest.mark.parametrize("talker", ["GN", "GP"])
@pytest.mark.parametrize("clock", ["same", "none", "other"])
@pytest.mark.parametrize("way", [1, -1])
def test_a_failed_receiver_does_not_silence_a_sound_one(talker, clock, way):
    def burst(n):
        time = {"same": 100000 + n, "none": "", "other": 2000 + n}[clock]
        failed = [f"{talker}GGA,{time},,,,,0,00,,,M,,M,,", f"{talker}RMC,{time},V,,,,,,,,,,N"]
        return itertools.chain(*([gga(n), rmc(n), VTG], failed)[::way])

    for second, readings in each_second(12, burst):
        assert second < 3 or (readings.position.live and readings.course.live)


def test_one_instruments_sentences_are_no_rivals():
    def burst(n):
        return rmc(n), gga(n), VTG, GLL, "HEHDT,9,T", "HETHS,9,A"

    for _, readings in each_second(8, burst):
        for reading in (readings.position, readings.course, readings.heading):
            assert (reading.live, reading.rival.live) == (True, False)


@pytest.mark.parametrize("period", [1, 2, 5])
def test_another_of_its_sentences_takes_over_with_no_gap_and_no_change_of_source(period):
    def burst(n):
        first = [rmc(n), "HEHDT,9,T"] if n < 12 else []
        return first + ([] if n % period else [gga(n), VTG, "HETHS,9,A"])

    sources = set()
    for _, readings in each_second(31, burst):
        trio = readings.position, readings.course, readings.heading
        assert all(reading.live for reading in trio)
        sources.add(tuple(reading.source for reading in trio))
    assert (len(sources), readings.position.time) == (1, 100030000)


def test_a_slow_stand_in_that_spoke_last_leaves_no_gap_either():
    intake = intake_of()
    for now_ms in range(0, 30000, 500):
        second, half = divmod(now_ms, 1000)
        bodies = [gga(second)] * (second % 5 == 0) if half else [rmc(second)] * (second <= 10)
        feed(intake, *bodies, now_ms=now_ms)
        assert intake.readings.position.live


@pytest.mark.parametrize("rate", [2, 5, 10])
@pytest.mark.parametrize("start", [0, 600])
def test_a_fast_receiver_with_a_whole_second_clock_is_no_twin(rate, start):
    intake = intake_of()
    for now_ms in range(start - start % (1000 // rate), 9000, 1000 // rate):
        feed(intake, rmc(now_ms // 1000, course=now_ms / 100), now_ms=now_ms)
        assert not intake.readings.course.rival.live
        assert now_ms < 2000 or intake.readings.course.direction == now_ms * 10


def test_a_multiplexers_repeat_is_no_twin():
    for second, readings in each_second(9, lambda n: [rmc(n, course=n), gga(n)] * 2):
        assert (readings.course.direction, readings.course.rival.live) == (second * 1000, False)


def test_twins_keep_their_own_warnings():
    def burst(n):
        return gga(n), rmc(n), gga(n, where="5001.02,N,00500.0,W"), rmc(n, tail="A,U")

    position = list(each_second(5, burst))[-1][1].position
    assert (position.lat_umin, position.warning) == (1000000, "")
    assert (position.rival.lat_umin, position.rival.warning) == (1020000, "GNSS UNSAFE")


def test_a_gyros_dead_reckoning_applies_to_its_hdt_until_ths_stops():
    def burst(n):
        return ["HEHDT,9,T"] + ["HETHS,9,E"] * (n < 5)

    live = [readings.heading.live for _, readings in each_second(11, burst)]
    assert live[2:] == [False] * 7 + [True] * 2


@pytest.mark.parametrize(
    ("bodies", "error_m"),
    [
        (["GPGST,,1,1,1,0,0.3,0.4,1"], 1),
        (["GPGST,,1,1,1,0,0.3,0.4,1", "GPGBS,,-6,8,1,,,,"], 10),
        (["GPGBS,,6,8,1,,,,", "GPGST,,1,1,1,0,6,8,1"], 20),
        (["GNGST,,1,1,1,0,0.3,0.4,1"], 3),  # perhaps another receiver's
        ([gga(talker="GN"), "GNGBS,,60,80,1,,,,"], 3),
        ([gga(quality=0, talker="GN"), "GNGST,,1,1,1,0,60,80,1"], 3),
    ],
)
def test_the_fix_error_is_the_largest_that_the_receiver_in_use_states(bodies, error_m):
    voyage = Voyage()
    voyage.run(3, vbw(6, 0, 0), gga(), *bodies)
    assert voyage.unit.results.fix_error_m == pytest.approx(error_m)
