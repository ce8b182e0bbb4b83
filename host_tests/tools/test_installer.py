"""The installer, through mpremote, on the fake board's raw REPL."""

import errno
import shutil
import time
from dataclasses import replace

import pytest

from host_tests import fake_repl
from host_tests.fake_board import SHIP
from host_tests.fake_modules import Reset
from host_tests.fake_repl import ESP32, PICO, Build
from host_tests.support import SAMPLES
from pivotline.storage import settings_file
from pivotline_host.errors import UserError
from pivotline_host.install import bundle, installer
from pivotline_host.usb.serial_port import BoardPort

SAMPLE = bundle.read(SAMPLES / "bundle" / "format-1.zip")
# One module takes several commands to send.
NEW = replace(SAMPLE, files=SAMPLE.files | {"/lib/pivotline/sample.mpy": bytes(range(256)) * 8})
OLD = {
    "/lib/pivotline/sample.mpy": b"an earlier release",
    "/lib/pivotline/gone/module.mpy": b"dropped since",
}
NEW_SHIP = SHIP.changed({"name": 'Bréhat\'s "2"', "length_m": 120})


def put_on(port, firmware, ship, route=None):
    with installer.stopped(port, firmware) as repl:
        installer.write(repl, firmware, ship, route, lambda share: None)


@pytest.fixture
def install(fake_board):
    def run(firmware=NEW, route=None):
        with fake_board.plugged_in() as port:
            put_on(port, firmware, NEW_SHIP, route)

    return run


def code(files):
    return {path: data for path, data in files.items() if not path.startswith("/data/")}


def wait_until(done):
    deadline_s = time.monotonic() + 30
    while not done():
        assert time.monotonic() < deadline_s
        time.sleep(0.01)


def on_command(board, text, action):
    board.repl.before_command = lambda source: text in source and action()


def test_stale_files_go_and_the_users_own_stay(fake_board, install):
    hiding = ("/lib/pivotline/sample.py", "/pivotline/a.py", "/pivotline.mpy", "/lib/ssd1306.py")
    kept = {"/notes.txt": b"mine", "/lib/other.py": b"mine too"}
    data = {"/data/moving/0": b"a manoeuvre", "/data/route.bin": b"a route"}
    fake_board.put(OLD | dict.fromkeys(hiding, b"stale") | kept | data)
    install()
    files = fake_board.files()
    assert code(files) == NEW.files | kept
    assert data.items() <= files.items()
    assert not (fake_board.root / "pivotline").exists()
    assert not (fake_board.root / "lib" / "pivotline" / "gone").exists()
    assert settings_file.decode(files["/data/settings"]).given == NEW_SHIP.given


def test_another_program_is_set_aside(fake_board, install, capsys):
    fake_board.held_low = {"button_minus", "button_plus"}
    theirs = {"/main.py": b"blink()", "/boot.py": b"import webrepl"}
    fake_board.put(theirs)
    install()
    assert code(fake_board.files()) == NEW.files | {f"{p}.old": data for p, data in theirs.items()}
    assert "kept as boot.py.old" in capsys.readouterr().err


def test_only_what_differs_is_sent(fake_board, install):
    fake_board.put(NEW.files)
    install()
    renamed = [each for each in fake_board.repl.commands if "os.rename" in each]
    assert [each.split("'")[-2] for each in renamed] == ["/data/restart", "/main.py"]


def test_cut_off_after_any_command_a_unit_is_whole_or_waits_to_be_flashed(fake_board, install):
    fake_board.put(OLD)
    before, states = code(fake_board.files()), []

    def note_state(source):
        if fake_board.files() not in states:
            states.append(fake_board.files())

    fake_board.repl.before_command = note_state
    install(route=b"a route")
    fake_board.repl.before_command = lambda source: None
    first, *between, last = states
    assert (code(first), code(last)) == (before, NEW.files)
    assert len(between) > 10
    assert not any("/main.py" in state for state in between)
    assert settings_file.decode(between[-1]["/data/settings"]).length_m == 120
    assert between[-1]["/data/route.bin"] == b"a route"
    for state in between:
        shutil.rmtree(fake_board.root)
        fake_board.put(state)
        fake_board.power_cycle()
        install(route=b"a route")
        assert fake_board.files() == last


def test_a_slow_install_keeps_the_watchdog_fed(fake_board, install):
    fake_board.sail(1)
    on_command(fake_board, "", lambda: setattr(fake_board, "now_ms", fake_board.now_ms + 2000))
    install()
    assert (fake_board.resets, code(fake_board.files())) == (0, NEW.files)


def test_a_board_that_restarts_half_way_is_reported(fake_board, install, monkeypatch):
    def restart():
        monkeypatch.setenv("PIVOTLINE_TIMEOUT_S", "0.2")
        raise Reset

    monkeypatch.setenv("PIVOTLINE_TIMEOUT_S", "1")
    on_command(fake_board, "a2b_base64(", restart)
    with pytest.raises(UserError, match=r"stopped answering.*flash it again"):
        install()
    assert "/main.py" not in fake_board.files()


def test_a_file_damaged_on_its_way_is_not_put_in_place(fake_board, install):
    fake_board.put(OLD)
    on_command(fake_board, "file.close() or", lambda: fake_board.put({"/install.new": b"?"}))
    with pytest.raises(UserError, match="damaged on its way"):
        install()
    assert b"?" not in [data for path, data in fake_board.files().items() if path != "/install.new"]
    assert "/main.py" not in fake_board.files()


def test_stray_output_from_the_board_is_one_line(fake_board, install):
    on_command(fake_board, "digest('", lambda: fake_board.usb.received.extend(b"\x04\xfftick\x04"))
    with pytest.raises(UserError, match="flash it again"):
        install()


@pytest.mark.parametrize("call", ["open", "os.mkdir"])
def test_a_full_flash_is_named(fake_board, install, monkeypatch, call):
    def refuse(*arguments, **options):
        raise OSError(errno.ENOSPC, "")

    if call == "open":
        on_command(fake_board, "'wb'", lambda: monkeypatch.setattr(fake_repl, call, refuse, False))
    else:
        monkeypatch.setattr(call, refuse)
    with pytest.raises(UserError, match="flash is full"):
        install()


def esp32(machine, **changes):
    return ESP32._replace(machine=machine, **changes)


# The names are those of MicroPython's board definitions. Espressif's gained a hyphen after 1.25.
@pytest.mark.parametrize(
    ("build", "arch", "message"),
    [
        (ESP32, "armv6m", "for pico .* this esp32 board has another processor"),
        (PICO._replace(version=(1, 24, 1)), "armv6m", "MicroPython 1.24; install MicroPython 1.25"),
        (PICO._replace(version=(1, 18, 0)), "armv6m", "MicroPython 1.18; install MicroPython 1.25"),
        (PICO._replace(version=(2, 0, 0), mpy_version=7), "armv6m", "MicroPython 2.0 cannot load"),
        (Build("rp2", "Raspberry Pi Pico2 with RP2350", 7, 3072), "armv6m", "RP2350. is not supp"),
        (Build("rp2", "Raspberry Pi Pico W with RP2040", 4, 848), "armv6m", "without the W"),
        (Build("samd", "Seeed Xiao with SAMD21G18A", 4, 64), "armv6m", "SAMD21G18A. is not supp"),
        (esp32("Generic ESP32S2 module with ESP32S2"), "xtensawin", "ESP32S2. is not supp"),
        (esp32("LOLIN_S2_MINI with ESP32-S2FN4R2"), "xtensawin", "S2FN4R2. is not supp"),
        (esp32("Generic ESP32S3 module with Octal-SPIRAM with ESP32-S3"), "xtensawin", "S3. is no"),
        (esp32("ESP32C3 module with ESP32C3", processor=11), "xtensawin", "ESP32C3. is not supp"),
        (esp32("ESP32C6 module with ESP32-C6", processor=11), "xtensawin", "C6. is not supp"),
        (
            esp32("Generic ESP32 module with ESP32-D2WD", files_kb=320),
            "xtensawin",
            "WD. has 320 KB",
        ),
    ],
)
def test_the_wrong_board_is_named_and_left_as_it_was(fake_board, install, build, arch, message):
    fake_board.repl.build = build
    (fake_board.root / "main.py").rename(fake_board.root / "boot.py")
    before = fake_board.files()
    with pytest.raises(UserError, match=message):
        install(replace(NEW, arch=arch))
    fake_board.run_for(10_000)
    assert (fake_board.files(), fake_board.watchdog_ms, fake_board.resets) == (before, None, 0)


def test_a_refused_board_goes_back_to_its_program(fake_board, unit_port):
    wait_until(lambda: fake_board.loop)
    stopped = fake_board.loop
    with pytest.raises(UserError, match="another processor"):
        put_on(unit_port, replace(NEW, arch="xtensawin"), NEW_SHIP)
    wait_until(lambda: fake_board.loop not in (stopped, None))
    assert fake_board.resets == 0, "and not only once its watchdog has fired"


@pytest.mark.parametrize(
    "build",
    [
        ESP32,
        esp32("Generic ESP32 module with SPIRAM with ESP32"),
        esp32("Generic ESP32 module with OTA with ESP32", files_kb=960),
        esp32("Generic ESP32 module with ESP32-UNICORE"),
    ],
)
def test_each_original_esp32_is_installed_and_starts_with_no_fault(build_board, build):
    board = build_board("esp32")
    board.repl.build = build
    files = NEW.files | {"/board.json": board.files()["/board.json"]}
    board.sail(1)
    with board.plugged_in() as name:
        put_on(name, replace(NEW, arch="xtensawin", files=files), SHIP)
        with installer.started(BoardPort(name)) as unit:
            status = unit.ask("status")
    assert (status["fault"], board.resets, code(board.files())) == ("", 1, files)
