"""`pivotline record`, from a talker on a pseudo-terminal."""

import json
import os
import re
from datetime import UTC, datetime
from itertools import count
from types import SimpleNamespace

import pytest

from host_tests.fake_board import turning
from pivotline_host.commands import record
from pivotline_host.live import wires
from pivotline_host.usb.serial_port import open_port

UNPLUG, CTRL_C = object(), object()


@pytest.fixture
def hear(pivotline, tmp_path, monkeypatch):
    """Records these chunks, which come half a second apart on a clock of the test's own."""

    def run(chunks, *argv):
        ours, theirs = os.openpty()
        script, closed = iter(chunks), []

        def opened(name, baud):
            port = open_port(name, baud)
            read = port.read

            def talk_then_read(size):
                chunk = next(script, CTRL_C)
                if chunk is CTRL_C:
                    raise KeyboardInterrupt
                if chunk is UNPLUG:
                    closed.append(os.close(ours))
                    return read(size)
                os.write(ours, chunk)
                port.timeout = 10
                return read(len(chunk))

            port.read = talk_then_read
            return port

        monkeypatch.setattr(wires, "open_port", opened)
        monkeypatch.setattr(record, "time", SimpleNamespace(monotonic=count(0, 0.5).__next__))
        try:
            port = os.ttyname(theirs)
            return pivotline("record", "--port", port, "--output", tmp_path / "feed.log", *argv)
        finally:
            os.close(theirs)
            if not closed:
                os.close(ours)

    return run


def saved(tmp_path):
    lines = (tmp_path / "feed.log").read_bytes().split(b"\n")[:-1]
    pairs = (line.split(b" ", 1) for line in lines)
    return [(datetime.fromisoformat(stamp.decode()), rest) for stamp, rest in pairs]


def test_a_recording_is_stamped_in_utc_and_replays(hear, pivotline, ship_file, tmp_path):
    before = datetime.now(UTC).replace(microsecond=0)
    status, _, error = hear([turning()[:9], turning()[9:]] * 8)
    assert (status, error) == (0, "16 sentences recorded, and 0 damaged ones\n")
    stamps, lines = zip(*saved(tmp_path), strict=True)
    assert list(lines) == turning().split() * 8
    assert [(each - stamps[0]).total_seconds() for each in stamps[::2]] == list(range(8))
    assert before <= stamps[0]
    assert (stamps[0] - datetime.now(UTC)).total_seconds() <= 1
    _, out, _ = pivotline("replay", tmp_path / "feed.log", "--ship", ship_file, "--format", "jsonl")
    last = json.loads(out.splitlines()[-1])
    assert (last["t"], last["pivot_m"]) == (7, pytest.approx(25, abs=1))


def test_damage_is_kept_as_it_came_and_counted(hear, tmp_path):
    _, _, error = hear([turning(), b"$HEHDT,1\xff\x03,T*00\r"])
    assert saved(tmp_path)[-1][1] == b"$HEHDT,1\xff\x03,T*00"
    assert error == "2 sentences recorded, and 1 damaged ones\n"


def test_it_stops_after_the_seconds_given(hear, tmp_path):
    assert hear([turning()] * 20, "--seconds", 2)[0] == 0
    assert len(saved(tmp_path)) == 8, "four whole bursts"


def test_a_pulled_cable_loses_nothing_that_came(hear, tmp_path):
    status, _, error = hear([turning(), UNPLUG])
    assert (status, len(saved(tmp_path))) == (1, 2)
    assert "What came before is saved" in error


def test_an_earlier_recording_is_only_added_to_and_only_when_asked(hear, tmp_path):
    earlier = b"2024-03-15T10:15:28.000Z $HEHDT,1"  # cut short by a flat battery
    (tmp_path / "feed.log").write_bytes(earlier)
    assert "or give --append" in hear([turning()])[2]
    assert (tmp_path / "feed.log").read_bytes() == earlier
    assert hear([turning()], "--append")[0] == 0
    assert [line for _, line in saved(tmp_path)] == [b"$HEHDT,1", *turning().split()]


def test_the_wrong_baud_rate_is_named_while_it_runs_and_at_the_end(hear):
    status, _, error = hear([b"\xf8\x80\x00\x78" * 50] * 12)
    assert status == 1
    assert re.fullmatch(r".*baud\? wires swapped\?\n.*no sentence in .* check --baud.*\n", error)


def test_a_little_noise_is_not_called_silence(hear):
    assert "no sentence in 200 bytes" in hear([b"\xf8\x80" * 100])[2]


def test_silence_leaves_no_file(hear, tmp_path):
    status, _, error = hear([b""] * 3)
    assert (status, "nothing came" in error) == (1, True)
    assert not (tmp_path / "feed.log").exists()


@pytest.mark.parametrize(
    "argv", [("--baud", 0), ("--baud", 10**12), ("--seconds", 0), ("--seconds", "nan")]
)
def test_a_bad_number_is_one_line(hear, tmp_path, argv):
    status, _, error = hear([turning()], *argv)
    assert (status, error.count("\n"), argv[0] in error) == (1, 1, True)
    assert not (tmp_path / "feed.log").exists()
