"""`pivotline flash` from end to end, on the fake board."""

import os
from types import SimpleNamespace

import pytest
from serial.tools import list_ports

from host_tests.fake_board import SET_TURNER
from host_tests.support import SAMPLES
from pivotline import VERSION
from pivotline.options import NAMES
from pivotline_host.errors import UserError
from pivotline_host.install import bundle
from pivotline_host.usb import serial_port

BUNDLE = SAMPLES / "bundle" / "format-1.zip"


def plug_in(monkeypatch, **vendors):
    ports = [SimpleNamespace(device=name, vid=vendor) for name, vendor in vendors.items()]
    monkeypatch.setattr(list_ports, "comports", lambda: ports)


def test_this_release_goes_on_a_running_unit(pivotline, fake_board, ship_file, tmp_path):
    driver, saved = tmp_path / "ssd1306.py", tmp_path / "pico.zip"
    driver.write_text("class SSD1306_I2C:\r\n    pass\r\n", encoding="utf-16")
    assert (
        pivotline("flash", "--board", "pico", "--ssd1306", driver, "--save-bundle", saved)[0] == 0
    )
    files = bundle.read(saved).files
    # Whatever the layout, source that was left beside a module would be imported in its place.
    fake_board.put({path.replace(".mpy", ".py"): b"" for path in files if path.endswith(".mpy")})
    fake_board.sail(2)
    route = ("--route", SAMPLES / "route" / "channel.csv", *SET_TURNER)
    with fake_board.plugged_in() as port:
        status, out, error = pivotline(
            "flash", "--bundle", saved, "--ship", ship_file, *route, "--port", port
        )
    assert (status, out) == (0, ""), error
    assert error.endswith(f"Pivotline {VERSION} is running on the pico at {port}\n")
    assert "Self-test passed: 5 rows and frames" in error
    files = bundle.read(saved).fitted(NAMES).files
    assert {p: data for p, data in fake_board.files().items() if "/data/" not in p} == files
    assert "/data/route.new" not in fake_board.files()
    results = fake_board.results
    assert (results.ship.t1_s, results.fault, fake_board.resets) == (9.6, "", 1)
    assert (results.route_watched, results.bench) == (True, False)


def test_a_unit_that_does_not_start_is_not_called_installed(
    pivotline, fake_board, ship_file, monkeypatch
):
    def last_command(source):
        if "machine.reset()" in source:
            fake_board.damaged.add("ports")
            monkeypatch.setenv("PIVOTLINE_TIMEOUT_S", "0.05")

    fake_board.repl.before_command = last_command
    with fake_board.plugged_in() as port:
        status, _, error = pivotline(
            "flash", "--bundle", BUNDLE, "--ship", ship_file, "--port", port
        )
    assert (status, error.count("\n")) == (1, 1)
    assert "is installed, but no unit answers" in error


@pytest.mark.parametrize(
    ("argv", "message"),
    [
        ((), "which board?"),
        (("--board", "uno"), "no board 'uno'"),
        (("--bundle", BUNDLE, "--board", "esp32"), "is for the pico, not the esp32"),
        (("--bundle", __file__), "is not a Pivotline bundle"),
        (("--bundle", "absent.zip"), "absent.zip: No such file"),
        (("--bundle", BUNDLE, "--set", "beam_m=120"), "are they swapped"),
        (("--bundle", BUNDLE, "--route", __file__, *SET_TURNER), "test_flash.py"),
        (("--bundle", BUNDLE, "--save-bundle", "copy.zip"), "holds only the firmware"),
        (("--bundle", BUNDLE, "--options", "none"), "from before there were options"),
        (("--bundle", BUNDLE.with_stem("format-2"), "--options", "rout"), "any of forces,route"),
    ],
)
def test_bad_input_is_refused_before_the_unit_is_stopped(
    pivotline, fake_board, unit_port, ship_file, argv, message
):
    status, _, error = pivotline("flash", "--ship", ship_file, "--port", unit_port, *argv)
    assert (status, error.count("\n")) == (1, 1)
    assert message in error
    assert not fake_board.usb.written


def test_a_port_with_no_micropython(pivotline, ship_file, monkeypatch):
    monkeypatch.setenv("PIVOTLINE_TIMEOUT_S", "0.1")
    ours, theirs = os.openpty()
    port = os.ttyname(theirs)
    status, out, error = pivotline("flash", "--bundle", BUNDLE, "--ship", ship_file, "--port", port)
    os.close(ours)
    os.close(theirs)
    assert (status, out, error.count("\n")) == (1, "", 1)
    assert "no MicroPython answers" in error


def test_the_only_board_is_found_and_two_are_not_guessed_between(monkeypatch):
    plug_in(monkeypatch, built_in=None, adapter=0x0403)
    with pytest.raises(UserError, match="no board is on USB"):
        serial_port.find_board()
    plug_in(monkeypatch, adapter=0x0403, pico=0x2E8A)
    assert serial_port.find_board() == "pico"
    plug_in(monkeypatch, pico=0x2E8A, devkit=0x10C4)
    with pytest.raises(UserError, match="devkit and pico could each be the unit"):
        serial_port.find_board()
