"""Faults, injected from outside the chip."""

import json
from itertools import pairwise

import pytest

from host_tests.board.rig import Rig
from pivotline.console import wire

pytestmark = pytest.mark.board


def longest_gap_ms(unit, since_ms):
    """Between the strip's frames, which are due every 100 ms."""
    times = [since_ms, *(at for at, _ in unit.frames if at > since_ms), unit.now_ms]
    return max(later - earlier for earlier, later in pairwise(times))


def fault_log(unit):
    return unit.files()["/data/faults.txt"].decode().splitlines()


def test_an_unplugged_oled_leaves_the_strip_running_and_comes_back(unit):
    since_ms, resets = unit.now_ms, unit.resets
    unit.nmea[0].received.clear()
    unit.oled.plugged = False
    unit.oled.lose_power()
    try:
        unit.wait(lambda: any(alf[-1] == "UNIT FAULT" for alf in unit.sent("IIALF")), 6000)
        assert unit.bar()
    finally:
        unit.oled.plugged = True
    unit.wait_for("25", "FWD", "BAND", within_ms=4000)
    assert b"\x5a" * 8 not in unit.oled.picture
    assert longest_gap_ms(unit, since_ms) < 150
    assert unit.resets == resets


def test_a_computer_that_stops_reading_stalls_nothing(unit):
    since_ms = unit.now_ms
    unit.usb.received.clear()
    unit.usb.set_reading(False)
    try:
        for tag in range(10):  # their answers would fill the chip's buffer several times
            unit.usb.write(wire.seal(tag, b'=["status"]'))
            unit.run_for(120)
        assert len(unit.usb.received) <= 64
    finally:
        unit.usb.set_reading(True)
    unit.run_for(100)
    assert longest_gap_ms(unit, since_ms) < 150
    tag, answer = wire.unseal(bytes(unit.usb.received).strip().split(b"\n")[-1])
    assert (tag, json.loads(answer)[1]["board"]) == (9, "pico")


def test_an_exception_is_shown_and_logged_and_restarts_the_unit(unit):
    resets = unit.resets
    unit.hold_low("fail")
    unit.wait_for("UNIT FAULT", "NO FIGURES", "RESTARTING", within_ms=400)
    unit.hold_low("fail", False)
    assert not unit.bar()
    unit.wait(lambda: unit.resets > resets, 3500)
    assert fault_log(unit)[-1].endswith("ZeroDivisionError: injected")
    unit.wait(unit.at_home, 2000)
    _, _, error = unit.pivotline("config")
    assert "Fault showing: RESTARTED: ERROR" in error
    assert error.endswith("ZeroDivisionError: injected\n")


def test_the_watchdog_restarts_a_hung_unit(unit):
    resets = unit.resets
    unit.hold_low("hang")
    unit.run_for(200)
    unit.hold_low("hang", False)
    hung_ms = unit.frames[-1][0]
    unit.wait(lambda: unit.resets > resets, 5000)
    assert unit.now_ms - hung_ms == pytest.approx(4100, abs=150)
    unit.wait(lambda: not unit.bar() and not unit.says("FWD"), 500)
    unit.wait_for("25", "FWD", "UNIT FAULT", within_ms=8000)
    assert fault_log(unit)[-1] == "restarted by the watchdog"
    assert unit.resets == resets + 1


def test_minus_and_plus_at_power_on_give_a_repl_with_no_watchdog(firmware):
    unit = Rig(firmware)
    unit.hold_low("button_minus")
    unit.hold_low("button_plus")
    unit.run_for(10_000)
    assert any(unit.oled.picture)
    assert not any(unit.frames[-1][1])
    assert (unit.execute("print(6 * 7)", 1000), unit.resets) == ("42\n", 0)
