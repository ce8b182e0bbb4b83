"""What arrives on USB: plain NMEA as BENCH, and requests."""

import pytest

from host_tests.fake_board import SHIP, ask, turning
from pivotline.console import wire
from pivotline.storage import settings_file


def bench(board, seconds, burst):
    """With the ship's own feed, which puts the pivot 25 m forward, running meanwhile."""
    for _ in range(seconds):
        board.usb.write(burst)
        board.sail(1)


@pytest.mark.parametrize("ending", [b"\r\n", b"\n", b"\r"])
def test_plain_nmea_is_bench_and_never_mixes_with_live(fake_board, ending):
    fake_board.sail(6)
    fake_board.usb.write(turning(1.5, -0.5).replace(b"\r\n", ending))
    fake_board.run_for(200)
    assert fake_board.results.bench
    assert (fake_board.results.motion.pivot_m or -25) == pytest.approx(-25, abs=2)
    bench(fake_board, 6, turning(1.5, -0.5))
    assert fake_board.results.motion.pivot_m == pytest.approx(-25, abs=2)
    assert fake_board.results.ports[0].bytes == 0
    fake_board.sail(8)
    assert (fake_board.results.bench, fake_board.results.band_m) == (True, None)
    fake_board.sail(7)
    assert not fake_board.results.bench
    assert fake_board.results.motion.pivot_m == pytest.approx(25, abs=2)


def test_bench_is_neither_recorded_nor_sent_out_as_valid(fake_board):
    fake_board.usb.write(turning())
    bench(fake_board, 8, turning())
    assert fake_board.results.band_m
    sent = [line for line in fake_board.nmea[0].received.split() if b"PPVLI" in line]
    assert len(sent) >= 7
    assert all(line.startswith(b"$PPVLI,,V,,,,,,,*") for line in sent)
    assert ask(fake_board, "list", "moving") == ask(fake_board, "list", "idle") == [True, []]


def test_a_modem_probe_or_noise_is_not_bench(fake_board):
    fake_board.sail(1)
    bench(fake_board, 4, b"AT+GCAP\r\n" + bytes(range(0x80, 0x100)) * 8 + b"\n")
    assert not fake_board.results.bench
    assert ask(fake_board, "settings") == [True, SHIP.given]


def test_a_replay_lends_its_ship_and_ends_when_the_computer_goes(fake_board):
    fake_board.sail(1)
    assert ask(fake_board, "replay", {"length_m": 300, "beam_m": 50}, False) == [True, None]
    fake_board.loop.unit.change({"lane_m": 77})  # as the buttons would
    fake_board.sail(5)
    assert (fake_board.results.ship.length_m, fake_board.results.bench) == (300, True)
    fake_board.sail(6)
    assert (fake_board.results.ship.given, fake_board.results.bench) == (SHIP.given, False)
    assert settings_file.load(str(fake_board.data))[0].given == SHIP.given
    assert "left the replay" in ask(fake_board, "play", 1000, "")[1]


def test_a_line_with_any_byte_lost_or_changed_is_ignored():
    line = wire.seal(7, b'=["change",{"lane_m":120}]').strip()
    assert wire.unseal(line) == (7, b'=["change",{"lane_m":120}]')
    for at in range(len(line)):
        assert wire.unseal(line[:at] + line[at + 1 :]) is None
        assert wire.unseal(line[:at] + bytes([line[at] ^ 1]) + line[at + 1 :]) is None


def test_an_abandoned_request_does_not_spoil_the_next(fake_board):
    fake_board.sail(1)
    fake_board.usb.write(wire.seal(5, b'+["change",{"la') + wire.seal(6, b'=["sta')[:-5])
    fake_board.run_for(100)
    assert ask(fake_board, "status", tag=9)[1]["board"] == "pico"


@pytest.mark.parametrize(
    ("words", "why"),
    [
        (["dance"], "does not know that request"),
        (["change", {"beam_m": 120}], "are they swapped"),
        (["replay", {"length_m": 100}, False], "beam_m is missing"),
        (["upload", "AAAA", False, True], "send it again"),
        (["read", "moving/9", 0], "flash refused"),
    ],
)
def test_a_refusal_says_why_and_changes_nothing(fake_board, words, why):
    fake_board.sail(1)
    done, reason = ask(fake_board, *words)
    assert not done
    assert why in reason
    assert (fake_board.results.ship.given, fake_board.results.bench) == (SHIP.given, False)
