"""Which restarts are faults. An ESP32's own account of them is not enough."""

import json

import pytest

from host_tests.fake_modules import HARD_RESET, POWER_ON_RESET, WDT_RESET, Reset
from pivotline.storage import fault_log

CRASH = "restarted by a crash of MicroPython"


@pytest.fixture
def esp32(build_board):
    board = build_board("esp32")
    board.sail(2)
    return board


def after_starting(board):
    board.sail(3)
    return board.results.fault, fault_log.read(str(board.data))


def test_a_panic_is_shown_and_logged(esp32):
    esp32.reset(HARD_RESET)
    assert after_starting(esp32) == ("RESTARTED: CRASH", [CRASH])


def test_a_panic_while_loading_is_logged_though_the_unit_never_starts(esp32):
    def panic(name):
        if name == "loop":
            raise Reset(HARD_RESET)
        return load(name)

    load, esp32._load = esp32._load, panic
    esp32.power_cycle()
    esp32.run_for(1000)
    assert (esp32.loop, set(fault_log.read(str(esp32.data)))) == (None, {CRASH})


def test_a_hang_is_still_the_watchdogs(esp32):
    esp32.loop._do_a_chore = lambda *_: esp32.spend(1e9)
    while not esp32.resets:
        esp32.run_for(1000)
    assert after_starting(esp32) == ("RESTARTED: WATCHDOG", ["restarted by the watchdog"])


def test_an_exception_is_not_also_a_crash(esp32):
    esp32.loop.unit.tick = lambda now_ms: 1 / 0
    shown, (entry,) = after_starting(esp32)
    assert (shown, entry.endswith("division by zero")) == ("RESTARTED: ERROR", True)


@pytest.mark.parametrize("cause", [POWER_ON_RESET, WDT_RESET])
def test_power_on_and_the_en_button_are_no_fault_whatever_the_chip_calls_them(esp32, cause):
    esp32.power_cycle(cause)
    assert after_starting(esp32) == ("", [])


def test_mpremotes_reset_is_no_fault(esp32):
    esp32.usb.write(b"\x03")
    esp32.run_for(200)
    esp32.usb.write(b"\x01\x05A\x01import machine; machine.reset()\x04")
    assert after_starting(esp32) == ("", [])
    assert (esp32.resets, esp32.reset_cause) == (1, HARD_RESET)


def test_nor_is_a_reset_after_a_maintenance_boot(esp32):
    esp32.held_low = {"button_minus", "button_plus"}
    esp32.reset(POWER_ON_RESET)  # a dip too short to wipe the memory
    esp32.run_for(500)
    esp32.held_low = set()
    esp32.reset(HARD_RESET)
    assert after_starting(esp32) == ("", [])


@pytest.mark.parametrize("name", ["pico", "esp32"])
def test_a_pin_that_the_chip_lacks_is_logged_and_leaves_a_repl_with_no_watchdog(build_board, name):
    board = build_board(name)
    config = json.loads(board.files()["/board.json"])
    config["pins"]["scl"] = 48
    board.put({"/board.json": json.dumps(config).encode()})
    board.run_for(10_000)
    board.usb.write(b"\x01")
    board.run_for(100)
    assert (board.resets, b"raw REPL" in board.usb.received) == (0, True)
    (entry,) = fault_log.read(str(board.data))
    assert entry.endswith("invalid pin")
