"""What a listener on the output holds when data stops, at any phase of the once-a-second report."""

import pytest

from host_tests.support import sentence

GROUND_TRACK_LOST = sentence("TIROT,36.4,A") + sentence("VDVBW,6.0,0.5,A,,,V,-1.5,A,,V")


def heard(board):
    return [line[1:-3].split(",") for line in board.nmea[0].received.decode().splitlines()]


@pytest.mark.parametrize("phase_ms", range(100, 1100, 200))
@pytest.mark.parametrize(("left", "status"), [(b"", "V"), (GROUND_TRACK_LOST, "D")], ids=["V", "D"])
def test_the_figures_are_withdrawn_before_the_alert_is_told(fake_board, phase_ms, left, status):
    fake_board.run_for(phase_ms)
    fake_board.sail(6)
    fake_board.nmea[0].received.clear()
    for _ in range(6):
        fake_board.nmea[0].send(left)
        fake_board.run_for(1000)
    lines = heard(fake_board)
    alert = next(at for at, line in enumerate(lines) if "DATA LOST" in line)
    held = [line for line in lines[:alert] if line[0] == "PPVLI"][-1]
    assert (held[2], held[7:]) == (status, ["", "", ""])
    # One each second as ever, and that one.
    assert sum(line[0] == "PPVLI" for line in lines) == 6 + 1
