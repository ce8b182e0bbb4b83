"""Each OLED controller, and each chip's I2C."""

import pytest

from pivotline_dev.emulator.oled import Sh1106, Ssd1306, Ssd1309


def shows_the_panel(board):
    while board.loop._face.oled.unsent:
        board.run_for(5)
    return any(board.oled.picture) and board.oled.picture == board.loop.unit.panel.pixels


@pytest.mark.parametrize("name", ["pico", "esp32"])
@pytest.mark.parametrize(
    ("screen", "model"),
    [(None, Ssd1306), (None, Ssd1309), ("ssd1309", Ssd1309), ("sh1106", Sh1106)],
)
def test_each_screen_shows_the_picture_and_again_after_losing_power(
    build_board, name, screen, model
):
    board = build_board(name, screen=screen)
    board.oled = model()
    board.sail(4)
    assert shows_the_panel(board)
    board.oled.lose_power()
    board.sail(4)
    assert shows_the_panel(board)
    assert board.oled.settings[0x81][0] == board.loop.unit.panel.contrast
    assert board.results.fault == ""


def test_an_sh1106_needs_its_key_and_then_lights_without_being_switched_off(build_board):
    unnamed, named = build_board("pico"), build_board("esp32", screen="sh1106")
    unnamed.oled = named.oled = Sh1106()
    unnamed.sail(3)
    assert not shows_the_panel(unnamed)
    named.oled.transfers.clear()
    named.sail(3)
    assert shows_the_panel(named)
    assert not any(b"\xad\x30" in each for each in named.oled.transfers if not each[0])


@pytest.mark.parametrize(("model", "follows"), [(Ssd1306, True), (Ssd1309, True), (Sh1106, False)])
def test_only_the_ssd_models_follow_a_horizontal_window(model, follows):
    screen = model()
    screen.take(b"\x00\x8d\x14\xaf\x20\x00\x21\x7e\x7f\x22\x03\x04")
    screen.take(b"\x40abcd")
    assert (screen.picture[510:512] + screen.picture[638:640] == b"abcd") == follows


@pytest.mark.parametrize("name", ["pico", "esp32"])
def test_a_bus_that_stalls_costs_one_timeout_in_a_pass_and_is_seldom_tried(build_board, name):
    board = build_board(name)
    board.sail(4)
    board.bus_stalls = True
    slow_seconds = 0
    for _ in range(8):
        board.longest_pass_ms = 0
        board.sail(1)
        assert board.longest_pass_ms < 25
        slow_seconds += board.longest_pass_ms >= 20
    assert 2 <= slow_seconds <= 5
    assert board.results.fault == "OLED LOST"
    board.bus_stalls = False
    board.sail(6)
    assert (board.results.fault, board.resets) == ("", 0)
    assert shows_the_panel(board)
