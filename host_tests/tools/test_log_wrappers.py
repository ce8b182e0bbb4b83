"""Every way of wrapping and saving a log gives the firmware what a clean log gives it."""

import gzip
from datetime import UTC, datetime, timedelta, timezone

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from host_tests.support import sentence
from pivotline_host.errors import UserError
from pivotline_host.logs import open_log

# Six seconds, in bursts of two.
CLEAN = [
    (second * 1000, sentence(body))
    for second in range(6)
    for body in (f"HEHDT,{second}.0,T", f"VDVBW,5.{second},0.2,A,5.0,0.2,A")
]
# The speed sentences are 2 s apart here, so that counting them cannot pass for reading stamps.
SLOW = [(2 * t_ms, data) for t_ms, data in CLEAN]


def ms(when):
    return round(when.timestamp() * 1000)


def tag(fields):
    return "\\" + sentence(fields).decode()[1:-2] + "\\"


def summer_time(when):
    """The logger's zone moves an hour every few seconds."""
    return when.astimezone(timezone(timedelta(hours=when.second // 4 % 3 - 1, minutes=-30)))


WRAPPERS = {
    "iso": lambda t, s: f"{t:%Y-%m-%dT%H:%M:%S.%f}Z {s}",
    "iso and device": lambda t, s: f"{t:%Y-%m-%dT%H:%M:%S}.000Z GYRO2 {s}",
    "device and iso": lambda t, s: f"gyro1 {t:%Y-%m-%dT%H:%M:%S}Z\t{s}",
    "iso with zone": lambda t, s: f"{summer_time(t).isoformat()} {s}",
    "year and day": lambda t, s: f"{t:%y+%j:%H:%M:%S}.000 {s}",
    "month first": lambda t, s: f"{t:%m/%d/%Y,%H:%M:%S}.000,{s}",
    "day first": lambda t, s: f"{t:%d/%m/%Y,%H:%M:%S}.000,{s}",
    "day first with dots": lambda t, s: f"{t:%d.%m.%y %H:%M:%S},000;{s}",
    "twelve hours": lambda t, s: f"{t:%m/%d/%Y %I:%M:%S %p} {s}",
    "named": lambda t, s: f"NAV {t:%Y/%m/%d %H:%M:%S}.000 SEAPATH {s}",
    "first of a burst": lambda t, s: f"NAV {t:%Y/%m/%d %H:%M:%S}.000 X {s}" if "HDT" in s else s,
    "time alone": lambda t, s: f"[{t:%H:%M:%S}] {s}",
    "epoch seconds": lambda t, s: f"{t.timestamp():.3f} {s}",
    "signal k": lambda t, s: f"{ms(t)};N;{s}",
    "opencpn": lambda t, s: f'{t:%Y-%m-%dT%H:%M:%S}.000Z,NMEA0183,COM3,"{s}"',
    "opencpn epoch": lambda t, s: f'{ms(t)},NMEA0183,{s[1:6]},"{s}<0D><0A>"',
    "tag": lambda t, s: tag(f"s:VD0001,c:{ms(t) // 1000}") + s,
    "tag in ms": lambda t, s: tag(f"c:{ms(t)},n:7") + s,
    "udp tag": lambda t, s: "UdPbC\0" + tag(f"s:VD0001,c:{ms(t) // 1000}") + s,
}
MIDNIGHTS = {
    "new year": datetime(2025, 1, 1, tzinfo=UTC),
    "ambiguous date": datetime(2018, 6, 7, tzinfo=UTC),
    "date becomes plain": datetime(2018, 6, 13, tzinfo=UTC),
    "leap day": datetime(2024, 3, 1, tzinfo=UTC),
}


def wrapped(wrapper="iso", midnight="new year"):
    start = MIDNIGHTS[midnight] - timedelta(seconds=5)
    return "".join(
        WRAPPERS[wrapper](start + timedelta(milliseconds=t_ms), data.decode().strip()) + "\n"
        for t_ms, data in SLOW
    )


@pytest.fixture
def log(tmp_path):
    def make(content):
        path = tmp_path / "feed.log"
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        return open_log(path)

    return make


@pytest.mark.parametrize("wrapper", WRAPPERS)
def test_each_wrapper_across_midnight(log, wrapper):
    for midnight in MIDNIGHTS:
        feed = log(wrapped(wrapper, midnight))
        assert list(feed) == SLOW
        assert feed.notes() == ["time from the logger's stamps"]


@pytest.mark.parametrize(
    "encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252"]
)
@pytest.mark.parametrize("end", ["\n", "\r\n", "\r", " \r\r\n"])
def test_each_encoding_and_line_end_with_and_without_gzip(log, encoding, end):
    data = f"# Île d'Yeu, was $HEHDT,9.0,T*26\n\n{wrapped()}".replace("\n", end).encode(encoding)
    assert list(log(data)) == SLOW
    assert list(log(gzip.compress(data[:99]) + gzip.compress(data[99:]))) == SLOW


def test_headers_and_other_protocols_are_counted_and_left_out(log):
    other = '1735689595000;I;{"updates":[{"$source":"n2k"}]}\n'
    feed = log("timestamp,type,id,message\n" + other + wrapped("opencpn").rstrip())
    assert list(feed) == SLOW
    assert "lines without a sentence: 2" in feed.notes()


@pytest.mark.parametrize(
    "line", [b"$VDVBW,5.00,0.$HEHDT,045.0,T*2E", b"$TIROT,85.0,A+0F", b"$HEHDT,1\xff3.4,T*2B"]
)
def test_damage_is_passed_on_for_the_framer_to_count(log, line):
    assert list(log(line + b"\n")) == [(0, line + b"\r\n")]


def test_line_noise_is_not_taken_for_a_byte_order_mark(log):
    assert list(log(b"\xff\xfe\x00$HEHDT,123.4,T*2B\r\n")) == [(0, sentence("HEHDT,123.4,T"))]


def test_a_power_cut_s_zeros_and_an_overlong_line_lose_nothing_else(log):
    lines = wrapped().splitlines(keepends=True)
    lines[4] = "\0" * 100_000 + lines[4]
    lines.insert(8, "$" + "A" * 200_000 + "\n")
    feed = log("".join(lines))
    assert list(feed) == SLOW
    assert "lines refused for being over 4096 bytes: 1" in feed.notes()


def test_a_truncated_gzip_gives_what_it_holds_and_says_so(log):
    feed = log(gzip.compress(wrapped().encode())[:-8])
    assert list(feed) == SLOW
    assert "cut short" in feed.notes()[-1]


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (b"", "holds no NMEA 0183 sentences .it is empty.*needs lateral speeds"),
        (b"time,speed\n1,2\n", "without a sentence: 2.*needs lateral speeds"),
        (b"PK\x03\x04" + bytes(40), "unpack it first"),
        (sentence("HEHDT,1.0,T") * 6000, "over 5000 sentences in one second.*HEHDT"),
        (gzip.compress(b"x" * 2**20) * 40, "no line ends in 32 MB"),
    ],
    ids=["empty", "csv", "zip", "flood", "endless line"],
)
def test_refusals_name_the_file_and_the_cause(log, content, message):
    with pytest.raises(UserError, match=f"feed.log.*{message}"):
        list(log(content))


PIECES = [
    *(line.encode() for name in WRAPPERS for line in wrapped(name).splitlines(keepends=True)[::5]),
    *(sentence(f"GPZDA,{time},01,01,1970,,") for time in ("000000", "000001", "120000", "235960")),
    b"9999-99-99T29:00:00 ",
    b"0000+999:00:00:00 ",
    b"31/31/2020 00:00:00 ",
    b"9" * 40 + b" ",
]


@settings(max_examples=60)
@given(st.lists(st.sampled_from(PIECES) | st.binary(max_size=8), max_size=30))
def test_any_jumble_keeps_time_running_forwards_and_its_last_sentence(tmp_path_factory, pieces):
    path = tmp_path_factory.getbasetemp() / "jumble.log"
    path.write_bytes(b"# a jumble\n" * 50 + b"".join(pieces) + b"\n" + CLEAN[0][1])
    records = list(open_log(path))
    times = [t_ms for t_ms, _ in records]
    assert times[0] == 0
    assert times == sorted(times)
    assert records[-1][1] == CLEAN[0][1]
