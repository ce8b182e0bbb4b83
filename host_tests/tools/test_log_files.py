"""One known turn, written as loggers write it, must replay with the right time and pivot."""

import bz2
import io
import json
import lzma
import random
import re
import tarfile
import zipfile
from datetime import UTC, timedelta

import dpkt
import pytest

from host_tests.sailing import START, hull, line, sail, turn
from host_tests.support import SURVEYED

SECONDS, PIVOT_M = 90, 30
SHIP = hull(120, 20, **SURVEYED)
BEGAN = START + timedelta(hours=9, minutes=15)


def timed(send="HDT VBW", every=1):
    """(Seconds, sentence)."""
    voyage = sail(SECONDS, SHIP, turn(6, 30, PIVOT_M, start=-60), send=send)
    count = len(send.split())
    numbered = ((n // count, text.split()[1]) for n, text in enumerate(voyage.lines))
    return [(t, sentence) for t, sentence in numbered if t % every == 0]


def at(t):
    return (BEGAN + timedelta(seconds=t)).replace(tzinfo=UTC)


def text(wrap, sentences=None):
    return "".join(wrap(at(t), s) + "\r\n" for t, s in sentences or timed()).encode()


def stamped(sentences=None):
    return text(lambda when, s: f"{when:%FT%T.%f}Z {s}", sentences)


def bare(sentences):
    return text(lambda when, s: s, sentences)


def resummed(body):
    return line(0, body).split()[1]


@pytest.fixture
def replay(pivotline, tmp_path):
    (ship := tmp_path / "ship.toml").write_text("".join(f"{k} = {v}\n" for k, v in SHIP.items()))

    def replay(content, *options, inside=""):
        (tmp_path / "log").write_bytes(content)
        argv = f"{tmp_path / 'log'}{inside}", "--ship", ship, "--format", "jsonl"
        status, out, said = pivotline("replay", *argv, *options)
        return None if status else [json.loads(row) for row in out.splitlines()], " ".join(
            said.split()
        )

    return replay


def assert_right(replayed, slack_s=1):
    rows, said = replayed
    assert rows, said
    assert abs(len(rows) - SECONDS) <= slack_s
    assert [row["pivot_m"] for row in rows[-20:]] == pytest.approx([PIVOT_M] * 20, abs=6)
    assert rows[-1]["rot_deg_min"] == pytest.approx(30, abs=2)


WRAPPERS = {
    "compact": lambda when, s: f"{when:%Y%m%d%H%M%S} {s}",
    "compact with T": lambda when, s: f"{when:%Y%m%dT%H%M%S}.250,{s}",
    "year:day": lambda when, s: f"{when:%Y:%j:%H:%M:%S}.000 {s}",
    "after the checksum": lambda when, s: f"{s},{when.timestamp():.2f}",
    "written after the checksum": lambda when, s: f"{s} {when:%F %T}",
    "hhmmss": lambda when, s: f"{when:%H%M%S} {s}",
    "milliseconds since power-on": lambda when, s: f"{(when - at(-4)).seconds * 1000} {s}",
    "after a serial number": lambda when, s: f"4471902 {when.timestamp():.0f} {s}",
}


@pytest.mark.parametrize("wrap", WRAPPERS.values(), ids=WRAPPERS)
def test_stamps(replay, wrap):
    rows, said = replay(text(wrap, timed(every=2)))
    assert_right((rows, said), slack_s=2)
    assert "from the logger's stamps" in said


@pytest.mark.parametrize("number", [lambda n: 1700000000 + n, lambda n: 20250304101530])
def test_digits_that_do_not_run_like_a_clock_are_no_stamp(replay, number):
    lines = [f"{number(n)} {s}\n" for n, (_, s) in enumerate(timed("HDT ROT VBW"))]
    rows, said = replay("".join(lines).encode())
    assert_right((rows, said))
    assert "logger's stamps" not in said


def test_a_clock_without_its_leading_zero(replay):
    def unpadded(t, sentence):
        return resummed(re.sub(r"RMC,\d+", f"RMC,{int(f'{at(t):%H%M%S}')}", sentence[1:-3]))

    sentences = [(t, unpadded(t, s)) for t, s in timed("HDT RMC", every=2)]
    rows, said = replay(bare(sentences))
    assert_right((rows, said), slack_s=2)
    assert "sentences' own clock" in said


@pytest.mark.parametrize("period_s", [0.7, 0.3, 1.3])
def test_headings_between_a_clock_s_ticks_keep_their_own_rhythm(replay, period_s):
    times = [n * period_s for n in range(int(SECONDS / period_s))]
    headings = [(t, resummed(f"HEHDT,{t / 2:.2f},T")) for t in times]
    assert_right(replay(bare(sorted(headings + timed("RMC", every=2)))), slack_s=2)


def test_empty_speed_sentences_do_not_set_the_time(replay):
    empty = [(t, resummed("VWVHW,,T,,M,,N,,K")) for t in range(SECONDS) for _ in range(3)]
    assert_right(replay(bare(sorted(timed() + empty, key=lambda each: each[0]))))


def test_with_no_clock_the_data_gives_the_interval(replay):
    rows, said = replay(bare(timed("HDT ROT VBW", every=3)))
    assert_right((rows, said), slack_s=3)
    assert "3 s for each speed sentence, which fits the heading against ROT" in said


def test_an_interval_that_nothing_can_check_is_reported_and_can_be_given(replay):
    log = bare(timed(every=2))
    assert "nothing to check" in replay(log)[1]
    assert_right(replay(log, "--interval", 2), slack_s=2)


def test_stamps_that_do_not_fit_the_data_are_reported(replay):
    said = replay(stamped([(2 * t, s) for t, s in timed("HDT ROT VBW")]))[1]
    assert "does not fit the heading against ROT" in said


def zipped(members):
    with zipfile.ZipFile(packed := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in members.items():
            archive.writestr(name, content)
    return packed.getvalue()


def tarred(content):
    with tarfile.open(fileobj=(packed := io.BytesIO()), mode="w:gz") as archive:
        member = tarfile.TarInfo("day/nmea.log")
        member.size = len(content)
        archive.addfile(member, io.BytesIO(content))
    return packed.getvalue()


@pytest.mark.parametrize(
    "pack", [bz2.compress, lzma.compress, tarred, lambda log: zipped({"a.txt": log})]
)
def test_a_packed_log(replay, pack):
    assert_right(replay(pack(stamped())))


def test_the_logs_in_an_archive_are_merged_by_their_stamps(replay):
    members = {"log.txt": stamped(timed("VBW")), "gyro.txt": stamped(timed("HDT")), "README": "Hi"}
    rows, said = replay(zipped(members))
    assert_right((rows, said))
    assert "passed over in it: README" in said


def test_logs_that_cannot_be_merged_are_chosen_by_name(replay):
    archive = zipped({"monday.log": bare(timed()), "tuesday.log": bare(timed("HDT"))})
    rows, said = replay(archive)
    assert rows is None
    assert "adding /monday.log" in said
    assert_right(replay(archive, inside="/monday.log"))


def capture(writer, parts):
    """Written by dpkt, whose readers the product does not use."""
    packets = writer(file := io.BytesIO())
    for t, part in parts:
        ip = dpkt.ip.IP(p=17 if isinstance(part, dpkt.udp.UDP) else 6, data=part)
        packets.writepkt(bytes(dpkt.ethernet.Ethernet(data=ip)), at(t).timestamp())
    return file.getvalue()


@pytest.mark.parametrize("writer", [dpkt.pcap.Writer, dpkt.pcapng.Writer])
def test_a_capture_of_datagrams_is_timed_by_its_packets(replay, writer):
    payloads = [(t, b"UdPbC\0\\s:VD0001*5C\\" + s.encode() + b"\r\n") for t, s in timed(every=2)]
    parts = [(t, dpkt.udp.UDP(dport=60004, ulen=8 + len(data), data=data)) for t, data in payloads]
    assert_right(replay(capture(writer, parts)), slack_s=2)


def test_a_captured_stream_is_joined_across_split_and_repeated_segments(replay):
    parts, sequence = [], 1000
    for t, sentence in timed():
        for data in (sentence[:9].encode(), sentence[9:].encode() + b"\r\n"):
            parts += [(t, dpkt.tcp.TCP(seq=sequence, data=data))] * 2
            sequence += len(data)
    rows, said = replay(capture(dpkt.pcap.Writer, parts))
    assert_right((rows, said))
    assert f"{2 * SECONDS} used" in said


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (random.Random(1).randbytes(20000), "binary data"),
        (b"".join(b"\x01\x00\x11%s\x05\n" % s.encode() for _, s in timed()), "binary file"),
        (b"%PDF-1.4\n" + stamped(), "a PDF document"),
        (zipped({"a.log": stamped()})[:300], "cut short or damaged"),
        (stamped([(1, line(0, "AIVDM,1,1,,A,13u?etPv2;0n:dDPwUM1U1Cb069D,0", "!")[25:-2])]), "AIS"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_refusal_names_its_cause(replay, content, cause):
    rows, said = replay(content)
    assert rows is None
    assert cause in said


def test_missing_names_wrong_checksums_and_does_not_ask_for_what_is_there(replay):
    spoilt = [(t, f"{s[:-2]}{int(s[-2:], 16) ^ 1:02X}") for t, s in timed("HDT RMC")]
    missing = replay(stamped(spoilt))[1].partition("Missing")[2]
    assert "checksums: those of HEHDT, GPRMC are wrong" in missing
    assert "Pivotline needs" not in missing


def test_missing_names_a_heading_with_no_variation(replay):
    compass = [(t, resummed(f"HCHDG,{t / 2:.1f},,,,")) for t in range(SECONDS)]
    assert "the magnetic variation" in replay(stamped(sorted(compass + timed("RMC"))))[1]
