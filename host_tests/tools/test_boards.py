import json
from dataclasses import replace
from itertools import pairwise

import pytest
from shapely import LinearRing, Point

from host_tests.support import SAMPLES
from pivotline_host.boards import board_names, load_board
from pivotline_host.boards.chips import CHIPS
from pivotline_host.errors import UserError
from pivotline_host.resources import BOARDS

# From the RP2040 datasheet's table of GPIO functions, less the four pins that the Pico keeps.
PICO_FUNCTIONS = {
    "tx": ({0, 12, 16, 28}, {4, 8, 20}),
    "rx": ({1, 13, 17}, {5, 9, 21}),
    "sda": ({0, 4, 8, 12, 16, 20, 28}, {2, 6, 10, 14, 18, 22, 26}),
    "scl": ({1, 5, 9, 13, 17, 21}, {3, 7, 11, 15, 19, 27}),
}
PICO_HEADER = {*range(23), 26, 27, 28}
# What is left on an ESP32-DevKitC after the flash, PSRAM, console and strapping pins.
ESP32_OUTPUTS = {4, 13, 14, 18, 19, 21, 22, 23, 25, 26, 27, 32, 33}
ESP32_INPUTS_ONLY = {34, 35, 36, 39}


def allowed(chip, role, pins):
    if chip == "esp32":
        return ESP32_OUTPUTS | (ESP32_INPUTS_ONLY if role.startswith("rx") else set())
    if role in ("sda", "scl"):
        return PICO_FUNCTIONS[role][pins["i2c"]]
    if role[:2] in ("rx", "tx"):
        return PICO_FUNCTIONS[role[:2]][pins["uart" + role[2:]]]
    return PICO_HEADER


@pytest.mark.parametrize("name", board_names())
def test_every_pin_is_one_that_the_chip_allows_and_no_other_would_be_accepted(name):
    board = load_board(name)
    gpios = {role: pin for role, pin in board.pins.items() if role[:4] not in ("uart", "i2c")}
    assert len(set(gpios.values())) == len(gpios) == 11
    for role, pin in gpios.items():
        able = allowed(board.chip, role, board.pins)
        assert pin in able
        accepted = {
            other
            for other in range(-1, 45)
            if not any(CHIPS[board.chip].faults(board.pins | {role: other}))
        }
        assert accepted == (able - set(gpios.values())) | {pin}, role


def test_the_unit_gets_plain_json_and_the_compiler_its_architecture():
    config = load_board("pico").unit_config()
    assert json.loads(json.dumps(config)) == config
    assert len(config["led_sides"]) == len(config["led_stations"]) == 60
    assert [load_board(name).arch for name in ("pico", "ESP32")] == ["armv6m", "xtensawin"]


@pytest.mark.parametrize(("leds", "pitch_mm"), [(60, 8.333), (24, 16.667), (73, 6.944), (200, 4)])
def test_leds_lie_on_the_outline_at_the_strips_pitch_and_abeam_of_each_other(leds, pitch_mm):
    board = replace(load_board("pico"), leds=leds, pitch_mm=pitch_mm)
    ring = LinearRing(board.outline_mm)
    points = [Point(point) for point in board.led_points_mm]
    assert ring.is_simple
    assert not ring.is_ccw
    assert ring.length == pytest.approx(leds * pitch_mm)
    assert max(ring.distance(point) for point in points) < 1e-6
    steps = [ring.project(after) - ring.project(before) for before, after in pairwise(points)]
    assert steps == pytest.approx([pitch_mm] * (leds - 1))

    half = leds // 2
    assert board.led_sides == (1,) * half + (0,) * (leds % 2) + (-1,) * half
    assert board.led_stations == board.led_stations[::-1]
    assert list(board.led_stations[:half]) == sorted(board.led_stations[:half], reverse=True)
    _, stern_y, _, stem_y = ring.bounds
    for point, station in zip(points, board.led_stations, strict=True):
        assert station == pytest.approx(
            1000 * (point.y - stern_y) / (stem_y - stern_y) - 500, abs=1
        )


def test_format_1_still_opens():
    board = load_board(SAMPLES / "store" / "board-1.toml")
    assert (board.name, len(board.led_sides), board.pins["strip"]) == ("Brücke", 72, 15)


def test_the_screen_is_optional_and_is_kept_when_the_file_is_written_again(tmp_path):
    assert load_board(SAMPLES / "store" / "board-1.toml").screen is None
    path = tmp_path / "mine.toml"
    path.write_text((BOARDS / "pico.toml").read_text().replace("# screen", "screen"))
    path.write_text(load_board(path).to_toml())
    assert load_board(path) == replace(load_board("pico"), screen="sh1106")


def test_a_file_saved_by_notepad_is_the_same_board(tmp_path):
    text = (BOARDS / "pico.toml").read_text()
    text = text.replace(" = ", " =\u00a0")
    (tmp_path / "mine.toml").write_text(text, encoding="utf-16", newline="\r\n")
    assert load_board(tmp_path / "mine.toml") == load_board("pico")


@pytest.mark.parametrize(
    ("name", "old", "new", "message"),
    [
        ("pico", "format = 1", "format = 2\nextra = 1", "format 2 .* update Pivotline"),
        ("pico", "format = 1", 'format = "1"', "without quotes"),
        ("pico", '"rp2040"', '["avr"]', "give rp2040 or esp32"),
        ("pico", "rx_1 = 1", "rx_1 = 2", "rx_1 cannot be GPIO 2 .* 1, 13, 17"),
        ("pico", "strip = 15", "strip = 14", "strip and buzzer are both GPIO 14"),
        ("pico", "strip = 15", 'strip = "GP15"', "plain whole number"),
        ("pico", "strip = 15", "stripe = 15", "no key 'stripe'"),
        ("pico", "strip = 15", "", "needs strip"),
        ("pico", "uart_2 = 1", "uart_2 = 0", "same controller"),
        ("pico", '# screen = "sh1106"', 'screen = "sh1107"', "ssd1306, ssd1309, sh1106"),
        ("pico", '# screen = "sh1106"', "screen = false", "ssd1306, ssd1309, sh1106"),
        ("pico", "leds = 60", "leds = 600", "24 to 200"),
        ("pico", "8.333", "8,333", r"line \d+"),
        ("pico", "8.333", "nan", "millimetres"),
        ("esp32", "uart_1 = 1", "uart_1 = 0", "use 1 or 2"),
        ("esp32", "tx_1 = 25", "tx_1 = 10", "belongs to the flash"),
        ("esp32", "buzzer = 27", "buzzer = 12", "strapping"),
        ("esp32", "button_page = 32", "button_page = 36", "no pull-up"),
    ],
)
def test_a_bad_board_file_is_refused_with_the_cure(tmp_path, name, old, new, message):
    path = tmp_path / "mine.toml"
    path.write_text((BOARDS / f"{name}.toml").read_text().replace(old, new))
    with pytest.raises(UserError, match=f"mine.toml: .*{message}"):
        load_board(path)


def test_an_unknown_board_lists_the_known():
    with pytest.raises(UserError, match="esp32, pico or a board file"):
        load_board("uno")
