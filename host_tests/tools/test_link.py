"""The link to a running unit, and `pivotline replay --port` over it, on the fake board."""

import json
import time

import pytest

from host_tests.fake_board import SET_TURNER, SHIP, turning
from host_tests.passage import rmc
from host_tests.support import sentence
from pivotline.console import wire
from pivotline_host.errors import UserError
from pivotline_host.usb import link
from pivotline_host.usb.serial_port import open_port

# A few seconds of a turn, a silence in which it goes stale, and a gap that replay skips.
SECONDS = (0, 1, 2, 3, 4, 5, 14, 15, 9000, 9001)
ROUTE = "name,lat,lon,lane_m\nA,49.99,-5.0,200\nB,50.01,-5.0,\n"


@pytest.fixture
def log(tmp_path):
    def burst(t):
        # For these few seconds her turn keeps her course within 2 degrees of north.
        heading, north_m = 3.29 + 0.59 * t, 3.097 * t
        fix = rmc((50 + north_m / 111229, -5 + 12 / 71696), 6.02, heading - 4.76)
        said = turning() + sentence(f"HEHDT,{heading % 360:.1f},T") + b'$VDVBW,5.\xff"\\*00\r\n'
        return said + sentence(fix) + sentence("IITXT," + "X" * 600)

    lines = (
        b"%d.0 %s" % (1700000000 + t, line) for t in SECONDS for line in burst(t).splitlines(True)
    )
    (tmp_path / "turn.log").write_bytes(b"".join(lines))
    return tmp_path / "turn.log"


def test_a_replay_gives_cpythons_rows_and_leaves_the_unit_as_it_was(
    pivotline, fake_board, unit_port, log, ship_file, tmp_path
):
    (tmp_path / "route.csv").write_text(ROUTE)
    replay = ("replay", log, "--ship", ship_file, "--set", "lane_m=70", "--format", "jsonl")
    replay += ("--route", tmp_path / "route.csv", *SET_TURNER)
    status, out, summary = pivotline(*replay, "--port", unit_port, "--speed", 0)
    assert (status, out, summary) == pivotline(*replay)
    row = json.loads(out.splitlines()[5])
    assert (row["pivot_m"], row["cross_track_m"]) == pytest.approx((25, 12), abs=2)
    results = fake_board.results
    assert (results.bench, results.ship.given, results.route_watched) == (False, SHIP.given, False)
    assert "/data/route.bin" not in fake_board.files()
    # An ESP32 drops input beyond this.
    assert max(map(len, fake_board.usb.written.split(b"\n"))) + 2 <= 260


def test_control_bytes_never_reach_the_unit(fake_board, unit_port):
    records = [(0, b"\x03\x04$HEHDT,\x0312\x7f0.0\x01,T*2C\r\n"), (0, bytes(range(256)))]
    assert records[0][1].translate(None, b"\x01\x03\x04\x7f") == sentence("HEHDT,120.0,T")
    with link.connect(unit_port) as unit:
        list(unit.replay(SHIP, records, speed=0))
        assert unit.port_counts()["good"] == 1
    assert {byte for byte in fake_board.usb.written if byte < 0x20 or byte == 0x7F} == {0x0A}
    assert fake_board.resets == 0


def test_the_pace_is_the_logs_and_a_long_gap_is_not_waited_for(unit_port, monkeypatch):
    waits_s = []
    clock = type("Clock", (), {"monotonic": lambda: 0, "sleep": waits_s.append})
    monkeypatch.setattr(link, "time", clock)
    records = [(t_ms, b"$") for t_ms in (0, 500, 4000, 9_004_000, 9_005_000)]
    with link.connect(unit_port) as unit:
        list(unit.replay(SHIP, records, speed=2))
    assert waits_s == [0, 0.25, 1, 1.5, 2, 2, 2.5]


def test_a_log_that_keeps_us_waiting_does_not_end_the_replay(fake_board, unit_port, monkeypatch):
    monkeypatch.setattr(link, "_KEEP_ALIVE_S", 0.01)

    def records():
        yield 0, sentence("HEHDT,1.0,T")
        for _ in range(4):  # three seconds of the unit's time between reminders
            asked = fake_board.usb.written.count(b"alive")
            fake_board.ticks_at_start_ms += 3000
            while fake_board.usb.written.count(b"alive") < asked + 2:
                time.sleep(0.005)
        yield 1000, sentence("HEHDT,2.0,T")

    with link.connect(unit_port) as unit:
        assert len(list(unit.replay(SHIP, records(), speed=0))) == 2


def test_leaving_a_replay_early_puts_the_unit_back_on_live_data(fake_board, unit_port):
    with link.connect(unit_port) as unit:
        rows = unit.replay(SHIP, [(1000 * t, sentence("HEHDT,1.0,T")) for t in range(9)], speed=0)
        next(rows)
        assert fake_board.results.bench
    assert not fake_board.results.bench
    rows.close()


def test_another_programs_leavings_are_not_taken_for_the_answer(fake_board, unit_port):
    with link.connect(unit_port) as unit:
        fake_board.usb.received += wire.seal(next(unit._tags) & 0xFFFF, b"[true, 7]") + b">>> @12"
        assert unit.ask("settings") == SHIP.given


def test_a_unit_that_hangs_is_reported(fake_board, unit_port, monkeypatch):
    with link.connect(unit_port) as unit:
        fake_board.usb.set_reading(False)
        monkeypatch.setenv("PIVOTLINE_TIMEOUT_S", "0.1")
        with pytest.raises(UserError, match="stopped answering"):
            unit.ask("status")


def test_a_pulled_cable_is_reported(fake_board):
    with fake_board.plugged_in() as name:
        stream = open_port(name)
        unit = link.Link(stream, name)
        unit.greet()
    with stream, pytest.raises(UserError, match=r"lost the unit .* check the cable"):
        unit.ask("status")


def test_a_bare_repl_is_not_a_unit(pivotline, fake_board, monkeypatch):
    (fake_board.root / "main.py").unlink()
    fake_board.run_for(100)
    monkeypatch.setenv("PIVOTLINE_TIMEOUT_S", "0.1")
    with fake_board.plugged_in() as port:
        status, _, error = pivotline("config", "--port", port)
    assert (status, error.count("\n")) == (1, 1)
    assert "no Pivotline unit answers" in error


def test_another_protocol_is_refused(fake_board, unit_port, monkeypatch):
    monkeypatch.setattr(link.Link, "_exchange", lambda *_: [True, {"protocol": wire.PROTOCOL + 1}])
    with pytest.raises(UserError, match="another release"), link.connect(unit_port):
        pass


def test_a_port_that_cannot_be_opened_names_the_cure(pivotline, unit_port, tmp_path, monkeypatch):
    (tmp_path / "file").touch()
    assert "no such port" in pivotline("config", "--port", tmp_path / "absent")[2]
    assert "that it is a serial port" in pivotline("config", "--port", tmp_path / "file")[2]
    with open_port(unit_port):
        assert "it is in use" in pivotline("config", "--port", unit_port)[2]
    monkeypatch.setenv("PIVOTLINE_TIMEOUT_S", "soon")
    assert "give a number of seconds" in pivotline("config", "--port", unit_port)[2]
