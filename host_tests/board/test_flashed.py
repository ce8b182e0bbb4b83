"""A stock Pico, installed by the real `pivotline flash`, and then flashed again as it runs."""

import json

import pytest

from host_tests.board.rig import Rig
from host_tests.fake_board import SHIP_TOML
from pivotline.storage import settings_file
from pivotline_host.simulation import Weather, simulate

pytestmark = pytest.mark.board


@pytest.fixture(scope="module")
def ship_file(tmp_path_factory):
    path = tmp_path_factory.mktemp("ship") / "ship.toml"
    path.write_text(SHIP_TOML)
    return path


@pytest.fixture(scope="module")
def flashed(firmware, ship_file):
    rig = Rig({})
    status, _, error = rig.flash(ship_file)
    assert status == 0, error
    assert "left out" not in error
    assert "Self-test passed" in error
    assert "is running on the pico" in error
    assert "fault" not in error
    return rig


@pytest.fixture
def unit(flashed):
    flashed.get_under_way()
    return flashed


def code(files):
    return {path: data for path, data in files.items() if not path.startswith("/data/")}


def test_the_flash_holds_the_firmware_and_the_ship(flashed, firmware):
    files = flashed.files()
    assert code(files) == code(firmware)
    assert settings_file.decode(files["/data/settings"]).length_m == 100


def test_bytes_on_the_uart_put_the_pivot_on_the_strip(unit):
    (port, port_station), (starboard, starboard_station) = unit.bar()
    assert (port, starboard) == (-1, 1)
    assert port_station == starboard_station == pytest.approx(250, abs=20)  # LEDs are 37 apart
    # Her bow moves to starboard, which glows green, and her stern to port, which glows blue.
    green = {(side, at > 250) for side, at, (r, g, b) in unit.leds() if g and not r + b}
    blue = {(side, at > 250) for side, at, (r, g, b) in unit.leds() if b and not r + g}
    assert (green, blue) == ({(1, True)}, {(-1, False)})


def test_and_on_the_oled_a_page_at_a_time(unit):
    unit.wait_for("25", "FWD", "WATER", "BAND m", "TURN", within_ms=1500)
    assert not unit.says("---")
    transfers = unit.oled.transfers
    pages = [at for at, data in enumerate(transfers) if data[0] == 0x40]
    for at in pages:
        window = transfers[at - 1]
        assert (window[:1], window[2:], len(transfers[at])) == (b"\x00", b"\x00\x10", 129)
        assert 0xB0 <= window[1] < 0xB8
    switched_on = transfers.index(b"\x80\xaf")
    assert sum(at < switched_on for at in pages) == 8, "its random memory is never seen"


def test_and_on_the_output_with_a_heartbeat(unit):
    unit.wait(lambda: unit.sent("PPVLI")[-1][3], 1500)
    _, _, mode, pivot_m, reference, *_ = unit.sent("PPVLI")[-1]
    assert (mode, float(pivot_m), reference) == ("T", pytest.approx(25, abs=0.5), "W")
    assert unit.sent("IIHBT")[0] == ["30", "A", "0"]


def test_a_replay_through_usb_gives_cpythons_rows(unit, pivotline, tmp_path):
    run = simulate("turn", 150.0, weather=Weather(1, 90, 20, 270), seconds=105)
    log, ship = tmp_path / "turn.log", tmp_path / "turn.toml"
    log.write_bytes(
        b"".join(
            b"%.3f %s" % (1.7e9 + t_ms / 1000, line)
            for t_ms, line in run.records()
            if t_ms >= 100_000 and line[3:6] in (b"VBW", b"ROT", b"HDT", b"RMC")
        )
    )
    ship.write_text("".join(f"{k} = {json.dumps(v)}\n" for k, v in run.ship.given.items()))
    replay = ("replay", log, "--ship", ship, "--format", "jsonl", "--speed", 0)
    unit.talk(b"")
    glances = {}

    def glance():
        if len(unit.frames) not in glances:
            glances[len(unit.frames)] = unit.says("BENCH")

    status, out, summary = unit.pivotline(*replay, until=glance)
    assert status == 0, summary
    _, expected, expected_summary = pivotline(*replay)
    rows = [json.loads(line) for line in out.splitlines()]
    for row, line in zip(rows, expected.splitlines(), strict=True):
        # Within 32-bit rounding, or the last digit printed.
        wanted = json.loads(line)
        for name, text in json.loads(line, parse_float=str).items():
            if isinstance(wanted[name], float):
                digit = 10 ** -len(text.partition(".")[2])
                wanted[name] = pytest.approx(wanted[name], rel=0, abs=1.01 * digit)
        assert row == wanted
    assert None not in (rows[-1]["pivot_m"], rows[-1]["band_m"], rows[-1]["lat"])
    assert summary.splitlines()[-1] == expected_summary.splitlines()[-1]
    assert any(glances.values()), "the face said BENCH"
    unit.wait(lambda: unit.says("---") and not unit.says("BENCH"), 1000)


def test_a_running_unit_is_flashed_again_under_its_watchdog(unit, ship_file):
    started_ms, resets, stalls = unit.now_ms, unit.resets, []

    def dawdle():
        """A slow computer, so that the install outlasts any watchdog that is not fed."""

        if len(stalls) < 4 and unit.commands >= 3 * (len(stalls) + 1):
            stalls.append((unit.says("NO FIGURES", "STOPPED BY USB"), unit.bar(), unit.resets))
            unit.run_for(3000)

    status, _, error = unit.flash(ship_file, "--set", "lane_m=300", until=dawdle)
    assert status == 0, error
    assert stalls == [(True, [], resets)] * 4
    assert unit.now_ms - started_ms > 8388
    assert unit.resets == resets + 1, "only the installer's own"
    assert "fault" not in error
    unit.wait_for("LANE 300 m", within_ms=1000)
    assert any(path.startswith("/data/moving/") for path in unit.files()), "the recording is kept"


def test_an_interrupted_install_shows_no_figures_and_can_be_flashed_again(
    unit, ship_file, firmware
):
    resets = unit.resets
    status, _, _ = unit.flash(ship_file, until=lambda: unit.commands > 17)
    assert status < 0
    unit.wait(lambda: unit.resets > resets, 8400)
    unit.run_for(10_000)
    assert "/main.py" not in unit.files()
    assert unit.resets == resets + 1, "it waits at the REPL"
    assert unit.says("NO FIGURES")
    assert not unit.bar()
    status, _, error = unit.flash(ship_file)
    assert status == 0, error
    assert code(unit.files()) == code(firmware)
    unit.get_under_way()
