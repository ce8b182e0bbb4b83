"""`pivotline live` and `pivotline record` as they are typed."""

import json
import os
import select
import socket
import subprocess
import sys
import termios
import threading
from types import SimpleNamespace

import pytest

from host_tests.tools.live.rig import LOOPBACK, PIVOT_M, TURNING
from pivotline_host.commands import record
from pivotline_host.live import feed


@pytest.fixture
def folder(tmp_path, monkeypatch):
    (tmp_path / "ship.toml").write_text("length_m = 100\nbeam_m = 20\n")
    lines = (b"2025-03-04T10:15:%02d.000Z " % t + TURNING for t in range(12))
    (tmp_path / "turn.log").write_bytes(b"".join(lines))
    (tmp_path / "empty.log").touch()
    monkeypatch.chdir(tmp_path)
    return tmp_path


@pytest.mark.parametrize("form", ["table", "csv", "jsonl"])
def test_a_log_gives_the_rows_of_a_replay_and_ends(pivotline, folder, form):
    words = "turn.log", "--ship", "ship.toml", "--format", form
    status, out, err = pivotline("live", *words, "--speed", 100)
    assert (status, out) == (0, pivotline("replay", *words)[1])
    assert "12 sentences used" in err


def test_the_simulator_needs_no_ship_and_stops_when_told(pivotline):
    status, out, _ = pivotline("live", "simulator", "--speed=100", "--seconds=9", "--format=jsonl")
    rows = [json.loads(line) for line in out.splitlines()]
    assert (status, [row["t"] for row in rows]) == (0, list(range(10)))
    assert rows[-1]["surge_kn"] == pytest.approx(10, abs=0.2)


@pytest.mark.parametrize(
    ("words", "cure"),
    [
        ("turn.log", "give --ship"),
        ("trun.log --ship ship.toml", "no file or port trun.log"),
        ("empty.log --ship ship.toml", "no NMEA"),
        ("/dev/ttyNONE --ship ship.toml", "no such port"),
        ("turn.log turn.log --ship ship.toml", "its own time"),
        ("udp://127.0.0.1:1 --ship ship.toml --speed 2", "its own pace"),
        ("turn.log --ship ship.toml --port /dev/ttyNONE", "for the simulator"),
        ("simulator --port /dev/ttyNONE --speed 5", "real time"),
        ("simulator --listen 127.0.0.1", "add --web"),
        ("simulator --web 70000", "not a port number"),
    ],
)
def test_a_mistake_is_one_line_with_its_cure(pivotline, folder, words, cure):
    status, out, err = pivotline("live", *words.split())
    assert (status > 0, out, err.count("\n"), cure in err) == (True, "", 1, True)


def test_in_a_terminal_keys_work_the_buttons_and_the_terminal_is_given_back():
    ours, theirs = os.openpty()
    before = termios.tcgetattr(theirs)
    command = [sys.executable, "-m", "pivotline_host", "live", "simulator"]
    env = os.environ | {"TERM": "xterm", "COLUMNS": "80", "LINES": "24"}
    with subprocess.Popen(command, stdin=theirs, stdout=theirs, stderr=theirs, env=env) as live:

        def wait_for(text):
            shown = b""
            while text not in shown:
                assert live.poll() is None, shown
                if select.select([ours], [], [], 0.1)[0]:
                    shown += os.read(ours, 2**16)

        try:
            wait_for(b"q quits")
            os.write(ours, b"-\x1b[C\x1b[C")  # the dimmer, and then the helm
            wait_for(b"helm 10 stbd")
            os.write(ours, b"h ")
            wait_for(b"PAGE is held down")
            os.write(ours, b"q")
            shown = b""
            while live.poll() is None or select.select([ours], [], [], 0)[0]:
                if select.select([ours], [], [], 0.1)[0]:
                    shown += os.read(ours, 2**16)
        finally:
            live.kill()
    assert (live.returncode, termios.tcgetattr(theirs)) == (0, before)
    assert b"Changed:" in shown
    os.close(ours)
    os.close(theirs)


def test_a_recording_from_tcp_goes_on_after_a_drop_and_replays(pivotline, folder, monkeypatch):
    monkeypatch.setattr(feed, "_RETRY_S", 0)
    read = feed.Feed.read
    now = SimpleNamespace(s=0)

    def read_a_second_apart(self):
        data = read(self)
        now.s += (data or b"").count(b"\n")
        return data

    monkeypatch.setattr(feed.Feed, "read", read_a_second_apart)
    monkeypatch.setattr(record, "time", SimpleNamespace(monotonic=lambda: now.s))
    with socket.create_server((LOOPBACK, 0)) as server:

        def serve():
            for data in (TURNING + TURNING[:20], *[TURNING] * 7):
                with server.accept()[0] as peer:
                    peer.sendall(data)

        threading.Thread(target=serve, daemon=True).start()
        url = f"tcp://{LOOPBACK}:{server.getsockname()[1]}"
        status, _, err = pivotline("record", url, "--output", "feed.log", "--seconds", 8)
    assert (status, "trying again" in err) == (0, True)
    assert err.endswith("8 sentences recorded, and 0 damaged ones\n")
    out = pivotline("replay", "feed.log", "--ship", "ship.toml", "--format", "jsonl")[1]
    last = json.loads(out.splitlines()[-1])
    assert (last["t"], last["pivot_m"]) == (7, pytest.approx(PIVOT_M, abs=1))


def test_a_recorded_log_keeps_its_spacing(pivotline, folder):
    assert pivotline("record", "turn.log", "--output", "again.log")[0] == 0
    rows = [pivotline("replay", log, "--ship", "ship.toml")[1] for log in ("turn.log", "again.log")]
    assert rows[0] == rows[1]
    assert pivotline("record", "empty.log", "--output", "none.log")[0] == 1
    assert not (folder / "none.log").exists()
