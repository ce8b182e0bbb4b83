"""What each chip's UART loses, and that no sentence is ever joined across the loss."""

import pytest

from host_tests.support import sentence
from pivotline.storage import settings_file

HEADING = sentence("HEHDT,120.0,T")


def listen_in(board):
    """Gathers all that the intake is given from now on."""
    heard, feed = bytearray(), board.loop.unit.feed

    def gather(data, port, count=None):
        heard.extend(data[:count])
        feed(data, port, *([] if count is None else [count]))

    board.loop.unit.feed = gather
    return heard


@pytest.mark.parametrize("name", ["pico", "esp32"])
@pytest.mark.parametrize("earlier_bytes", [0, 10, 70])
def test_the_gap_that_a_full_buffer_leaves_is_marked(build_board, name, earlier_bytes):
    board = build_board(name)
    board.sail(1)
    heard, line = listen_in(board), board.nmea[0]
    numbered = b"".join(b"%05d," % number for number in range(800))

    def stall(*arguments):
        del board.loop._do_a_chore
        line.send(b"\n" * earlier_bytes)
        board.spend(50)
        line.send(numbered)
        board.spend(800)

    board.loop._do_a_chore = stall
    board.run_for(2000)
    assert heard.endswith(numbered[-600:])
    assert b"\0" in heard
    assert all(run.lstrip(b"\n") in numbered for run in heard.split(b"\0"))


@pytest.mark.parametrize(("name", "loses"), [("pico", True), ("esp32", False)])
def test_only_an_rp2040_drops_what_came_during_an_erase(build_board, monkeypatch, name, loses):
    board = build_board(name)

    def save(folder, ship):
        board.nmea[0].send(HEADING * 40)
        board.erase(100)

    board.sail(1, b"\r\n")
    heard = listen_in(board)
    monkeypatch.setattr(settings_file, "save", save)
    board.loop.unit.change({"lane_m": 90})
    board.run_for(2500)
    assert (b"\0" in heard, board.results.ports[0].good < 40) == (loses, loses)
    assert board.results.ports[0].good >= 18
