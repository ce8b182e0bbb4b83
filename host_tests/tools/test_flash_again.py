"""What `pivotline flash` fits on the fake board, and what it keeps of a unit that is set up."""

import json
import time
from dataclasses import replace

import pytest

from host_tests.fake_board import SET_TURNER, SHIP, TURNER
from host_tests.fake_repl import ESP32, PICO
from host_tests.support import SAMPLES
from pivotline.storage import settings_file
from pivotline_host import planning
from pivotline_host.install import bundle, fitting, repl

BUNDLE = SAMPLES / "bundle" / "format-2.zip"  # 140 KB, with 12 for forces and 16 for the route
CHANNEL = SAMPLES / "route" / "channel.csv"


@pytest.fixture
def flash(on_unit):
    return lambda *argv, firmware=BUNDLE: on_unit("flash", "--bundle", firmware, *argv)


@pytest.fixture
def aboard(fake_board):
    """Gives what a unit with settings for each option, and a route, has stored."""
    settings_file.save(str(fake_board.data), TURNER.changed({"draught_m": 6}))
    fake_board.put({"/data/route.bin": planning.load_route(CHANNEL, TURNER)})
    return fake_board.files()


def data(files):
    return {path: each for path, each in files.items() if path.startswith("/data/")}


def given(board):
    return settings_file.load(str(board.data))[0].given


@pytest.mark.parametrize(
    ("heap_kb", "names"),
    [(140, ()), (155, ("forces",)), (156, ("route",)), (4000, ("forces", "route"))],
)
def test_an_esp32_gets_what_its_heap_holds_beside_its_drivers(
    build_board, pivotline, tmp_path, heap_kb, names
):
    board = build_board("esp32")
    board.repl.build = ESP32._replace(heap_kb=heap_kb + fitting.DRIVERS_KB)
    sample = bundle.read(BUNDLE)
    files = sample.files | {"/board.json": board.files()["/board.json"]}
    with open(tmp_path / "esp32.zip", "wb") as file:
        bundle.write(replace(sample, arch="xtensawin", files=files), file)
    with board.plugged_in() as port:
        status, _, error = pivotline("flash", "--bundle", file.name, "--port", port)
    assert (status, board.loop.unit.option_names) == (0, names), error
    assert error.count(f"KB of heap, and has {heap_kb} KB") == 2 - len(names)


def test_what_is_stored_for_an_option_is_kept_without_it(fake_board, aboard, flash, on_unit):
    status, _, error = flash("--options", "none")
    assert (status, fake_board.loop.unit.option_names) == (0, ())
    for said in (error, on_unit("config")[2]):
        assert "Options fitted: none" in said
        assert "Its route is kept, but NOT WATCHED" in said
        assert "without their options: draught_m, steady_turn_deg_s, t1_s, t2_s" in said
        assert "No route is loaded" not in said
    status, _, error = flash()
    assert (status, fake_board.results.route_watched, "but" in error) == (0, True, False)
    assert data(fake_board.files()).items() >= data(aboard).items()


def test_a_route_given_with_no_option_for_it_is_stored_and_said_to_be_idle(fake_board, flash):
    status, _, error = flash("--options", "forces", *SET_TURNER, "--route", CHANNEL)
    assert (status, "NOT WATCHED" in error) == (0, True)
    assert fake_board.files()["/data/route.bin"] == planning.load_route(CHANNEL, TURNER)


def test_set_alone_changes_only_its_keys(fake_board, aboard, flash):
    status, _, error = flash("--set", "beam_m=19", "--set", "draught_m=none")
    assert (status, given(fake_board)) == (0, TURNER.given | {"beam_m": 19})
    assert "planned with another beam_m; give --route again" in error


@pytest.mark.parametrize("command", [("flash", "--bundle", BUNDLE), ("config",)])
def test_a_ship_file_says_what_it_replaces(fake_board, on_unit, ship_file, command):
    changes = {"name": "Old", "lane_m": 120, "tug_x_m": [12.34568]}
    settings_file.save(str(fake_board.data), SHIP.changed(changes))
    status, _, error = on_unit(*command, "--ship", ship_file, "--set", "tug_x_m=[12.345678]")
    assert (status, given(fake_board)) == (0, SHIP.given | {"tug_x_m": [12.345678]})
    assert [line for line in error.splitlines() if line.startswith("The unit's")] == [
        'The unit\'s name = "Old" is replaced by "Test"',
        "The unit's lane_m = 120 is dropped",
    ]


def test_the_backup_serves_and_settings_past_reading_are_not_replaced_silently(
    fake_board, flash, ship_file
):
    fake_board.put({"/data/settings": b"\xff" * 40})
    assert (flash("--set", "lane_m=90")[0], given(fake_board)) == (0, SHIP.given | {"lane_m": 90})
    fake_board.put(dict.fromkeys(("/data/settings", "/data/settings.good"), b"\xff" * 40))
    status, _, error = flash()
    assert (status, "(SETTINGS DAMAGED); give --ship FILE" in error) == (1, True)
    fake_board.run_for(500)
    status, _, error = flash("--ship", ship_file)
    assert (status, "(SETTINGS DAMAGED), and are replaced" in error) == (0, True)


def test_a_new_board_needs_a_ship(fake_board, flash):
    for path in (*fake_board.data.iterdir(), fake_board.root / "main.py"):
        path.unlink()
    before = fake_board.files()
    status, _, error = flash()
    assert (status, fake_board.files()) == (1, before)
    assert error == "pivotline: the unit needs its ship's settings; give --ship FILE\n"


@pytest.mark.parametrize(
    ("heap_kb", "argv", "message"),
    [
        (119, (), "the core alone needs 140 KB of heap, and this board has 119 KB"),
        (147, ("--options", "all"), "give fewer --options"),
        (239, ("--set", "beam_m=120"), "are they swapped"),
        (239, ("--route", "absent.rtz"), "absent.rtz: No such file"),
        (239, ("--route", __file__), "test_flash_again.py"),
    ],
)
def test_a_unit_refused_after_it_was_stopped_goes_back_to_work(
    fake_board, aboard, flash, heap_kb, argv, message
):
    fake_board.repl.build = PICO._replace(heap_kb=heap_kb)
    status, _, error = flash(*argv)
    assert (status, error.count("\n"), message in error) == (1, 1, True), error
    fake_board.run_for(1000)
    assert (fake_board.results.route_watched, fake_board.results.fault) == (True, "")
    assert fake_board.files() == aboard


def test_a_route_that_is_slow_to_plan_does_not_starve_the_watchdog(
    fake_board, aboard, flash, monkeypatch
):
    def slowly(path, ship):
        for _ in range(4):
            commands = len(fake_board.repl.commands)
            fake_board.now_ms += 3000
            time.sleep(0.01)
            while len(fake_board.repl.commands) < commands + 2 and not fake_board.resets:
                time.sleep(0.01)
        return aboard["/data/route.bin"]

    monkeypatch.setattr(repl, "_FEED_EVERY_S", 0.01)
    monkeypatch.setattr(planning, "load_route", slowly)
    assert (flash("--route", CHANNEL)[0], fake_board.resets) == (0, 1)


def test_a_bundle_of_format_1_installs_whole_and_is_not_judged(fake_board, aboard, flash):
    status, _, error = flash(firmware=BUNDLE.with_stem("format-1"))
    assert (status, "Self-test NOT RUN" in error, "Options" in error) == (0, True, False)
    assert "options" not in json.loads(fake_board.files()["/board.json"])
    assert data(fake_board.files()) == data(aboard)
