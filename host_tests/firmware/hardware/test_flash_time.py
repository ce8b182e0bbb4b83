"""The recorder against an ESP32's watchdog: real littlefs's reads, at ESP-IDF's figures."""

import json
from pathlib import Path

from host_tests.support import micropython

HERE = Path(__file__).parent
# The least that ESP-IDF's own tests accept of an ESP32, in bytes a second.
READ_4_BYTES, READ_IN_BULK, ERASE = 35_200, 6_650_000, 45_300


def longest_write_ms(read_bytes):
    script, rig = HERE / "esp32_writes.py", HERE.parent / "storage" / "on_littlefs"
    writes = json.loads(micropython("-X", "heapsize=32M", script, rig, read_bytes))
    return 1000 * max(
        reads * 4 / READ_4_BYTES + size / READ_IN_BULK + erases * 4096 / ERASE
        for reads, size, erases in writes
    )


def test_the_longest_write_fits_the_watchdog_only_as_the_unit_mounts_the_flash(build_board):
    board = build_board("esp32")
    stock = board.mounts["/"]
    board.sail(1)
    assert longest_write_ms(board.mounts["/"]) < 0.75 * board.watchdog_ms
    assert longest_write_ms(stock) > board.watchdog_ms


def test_a_pico_and_another_filesystem_are_left_as_they_were_mounted(build_board):
    pico, fat = build_board("pico"), build_board("esp32")
    fat.mounts["/"] = "fat"
    for board in (pico, fat):
        before = dict(board.mounts)
        board.sail(1)
        assert (board.mounts, board.results.fault) == (before, "")
