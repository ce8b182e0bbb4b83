"""The modem lines that reset an ESP32, and a port that changes its name, on pseudo-terminals."""

import errno
import os
import termios
from types import SimpleNamespace

import pytest
import serial
from mpremote import transport_serial
from serial.tools import list_ports

from host_tests.support import SAMPLES
from pivotline_host.errors import UserError
from pivotline_host.usb import serial_port
from pivotline_host.usb.serial_port import BoardPort, open_port

BUNDLE = SAMPLES / "bundle" / "format-1.zip"


def usb(device, number="E661", vendor=0x2E8A):
    return SimpleNamespace(device=str(device), vid=vendor, pid=5, serial_number=number)


def plug_in(monkeypatch, *ports):
    monkeypatch.setattr(list_ports, "comports", lambda: ports)


@pytest.fixture(params=["nt", "posix"])
def lines(request, monkeypatch):
    """Gives pseudo-terminals a CP210x's DTR and RTS, moved as each system's driver moves them."""
    windows = request.param == "nt"
    seen = SimpleNamespace(windows=windows, dtr=False, rts=False, resets=0, opened=0, talked=set())

    def move(**levels):
        vars(seen).update(levels)
        seen.resets += seen.rts and not seen.dtr

    class Bridge(serial.Serial):
        def open(self):
            seen.opened += 1
            if windows:
                move(rts=self.rts)
                move(dtr=self.dtr)
            else:
                move(dtr=True, rts=True)
            super().open()

        def close(self):
            if self.is_open:
                move(dtr=False, rts=seen.rts and windows)
                move(rts=False)
            super().close()

        def write(self, data):
            seen.talked.add((seen.dtr, seen.rts))
            return super().write(data)

        def _update_dtr_state(self):
            move(dtr=self.dtr)

        def _update_rts_state(self):
            move(rts=self.rts)

    monkeypatch.setattr(serial, "Serial", Bridge)
    monkeypatch.setattr(serial_port, "_WINDOWS", windows)
    system = SimpleNamespace(name=request.param, stat=os.stat, major=os.major)
    monkeypatch.setattr(transport_serial, "os", system)
    monkeypatch.setattr(list_ports, "grep", lambda name: [usb(name, "0001", 0x10C4)])
    return seen


def test_an_nmea_port_is_opened_plainly_which_on_windows_resets_an_esp32(lines, unit_port):
    with open_port(unit_port, 4800):
        assert (lines.dtr, lines.rts) == (True, True)
    assert bool(lines.resets) == lines.windows


def test_config_resets_no_esp32_and_gives_a_pico_its_dtr(lines, on_unit):
    assert on_unit("config")[0] == 0
    assert (lines.resets, lines.talked) == (0, {(True, True)})


def test_nor_does_flash_which_opens_the_port_once_each_side_of_the_restart(
    lines, on_unit, ship_file
):
    assert on_unit("flash", "--bundle", BUNDLE, "--ship", ship_file)[0] == 0
    assert (lines.resets, lines.talked, lines.opened) == (0, {(True, True)}, 2)


def test_flash_names_the_cure_for_a_port_that_cannot_be_opened(pivotline, unit_port, ship_file):
    flash = ("flash", "--bundle", BUNDLE, "--ship", ship_file, "--port")
    assert "no such port" in pivotline(*flash, ship_file.with_name("absent"))[2]
    with open_port(unit_port):
        assert "it is in use" in pivotline(*flash, unit_port)[2]


@pytest.mark.parametrize(
    ("error", "message"),
    [
        (serial.SerialException("'COM3': PermissionError(13, 'denied', None, 5)"), "in use"),
        (serial.SerialException("'COM3': FileNotFoundError(2, 'none', None, 2)"), "no such port"),
        (OSError(errno.EPROTO, "gone as DTR was raised"), "cannot open"),
        (termios.error(errno.EIO, "gone as it was flushed"), "cannot open"),
    ],
)
def test_each_way_that_opening_fails_is_a_message(monkeypatch, tmp_path, error, message):
    def fail(port):
        raise error

    monkeypatch.setattr(serial.Serial, "open", fail)
    with pytest.raises(UserError, match=message):
        open_port(str(tmp_path / "port"))


def test_flash_follows_a_board_that_comes_back_under_another_name(
    pivotline, fake_board, unit_port, ship_file, tmp_path, monkeypatch
):
    first = tmp_path / "ttyACM0"
    first.symlink_to(unit_port)

    def leave_usb(source):
        if "machine.reset()" in source:
            first.unlink()
            listings = iter([[]])
            monkeypatch.setattr(list_ports, "comports", lambda: next(listings, [usb(unit_port)]))

    monkeypatch.setenv("PIVOTLINE_TIMEOUT_S", "3")
    plug_in(monkeypatch, usb(first))
    fake_board.repl.before_command = leave_usb
    status, _, error = pivotline("flash", "--bundle", BUNDLE, "--ship", ship_file)
    assert status == 0, error
    assert error.endswith(f"running on the pico at {unit_port}\n")


def test_another_board_that_takes_the_name_is_not_taken_for_ours(monkeypatch):
    plug_in(monkeypatch, usb("ACM0"))
    port = BoardPort("ACM0")
    plug_in(monkeypatch, usb("ACM0", "other"))
    assert not port.find_again()
    plug_in(monkeypatch, usb("ACM0", "other"), usb("ACM1"))
    assert (port.find_again(), port.name) == (True, "ACM1")


@pytest.mark.parametrize("number", ["0001", None])
def test_bridges_that_cannot_be_told_apart_are_known_by_name(monkeypatch, number):
    plug_in(monkeypatch, usb("USB0", number), usb("USB1", number))
    port = BoardPort("USB1")
    plug_in(monkeypatch, usb("USB0", number))
    assert (port.find_again(), port.name) == (True, "USB1")
