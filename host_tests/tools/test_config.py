"""`pivotline config`, through the real link and console of a unit on fake hardware."""

import tomllib
from functools import partial

import pytest

from host_tests.fake_board import SHIP, SHIP_TOML, TURNER
from host_tests.support import SAMPLES
from pivotline.storage import fault_log, settings_file
from pivotline_host.errors import UserError
from pivotline_host.files.shipfile import load_ship
from pivotline_host.planning import load_route
from pivotline_host.usb import link

CHANNEL = SAMPLES / "route" / "channel.csv"
FULL_SHIP = SAMPLES / "ship" / "format-1.toml"


@pytest.fixture
def config(on_unit):
    return partial(on_unit, "config")


@pytest.fixture
def with_route(fake_board):
    settings_file.save(str(fake_board.data), TURNER)
    fake_board.put({"/data/route.bin": load_route(CHANNEL, TURNER)})
    return kept(fake_board)


def kept(board):
    names = ("/data/settings", "/data/settings.good", "/data/route.bin")
    return [board.files().get(name) for name in names]


def stored(board):
    return settings_file.load(str(board.data))[0].given


def test_alone_it_prints_a_ship_file_and_the_fault_log(fake_board, config):
    fault_log.append(str(fake_board.data), "ValueError: \x1b[2J")
    before = fake_board.files()
    status, out, error = config()
    assert (status, out) == (0, SHIP_TOML)
    assert "\nNo route is loaded\nWorst pass " in error
    assert error.endswith(" KB free\nFault log, oldest first:\n  ValueError:  [2J\n")
    assert fake_board.files() == before


def test_a_setting_changes_without_losing_the_pivot_and_none_restores_it(fake_board, config):
    fake_board.sail(6)
    motion = fake_board.results.motion
    assert config("--set", "lane_m=120")[0] == 0
    assert (stored(fake_board), fake_board.results.lane_m) == (SHIP.given | {"lane_m": 120}, 120)
    assert fake_board.results.motion is motion
    assert config("--set", "lane_m=none")[1] == SHIP_TOML


def test_a_whole_ship_file_replaces_the_settings_and_comes_back_alike(fake_board, config, tmp_path):
    name = 'Bréhat "🚢" \\ \u202e'
    status, out, error = config("--ship", FULL_SHIP, "--set", f"name={name}")
    assert status == 0, error
    assert stored(fake_board) == tomllib.loads(out) == load_ship(FULL_SHIP).given | {"name": name}
    assert "\u202e" not in out
    (tmp_path / "small.toml").write_text("length_m = 30\nbeam_m = 8\n")
    config("--ship", tmp_path / "small.toml")
    assert stored(fake_board) == {"length_m": 30, "beam_m": 8}


def test_a_unit_with_no_ship_says_so_and_takes_one(fake_board, config, ship_file):
    for path in fake_board.data.iterdir():
        path.unlink()
    status, out, error = config()
    assert (status, out, "It has no ship yet" in error) == (0, "", True)
    assert config("--set", "lane_m=120")[::2] == (
        1,
        "pivotline: the unit has no ship yet; give --ship FILE\n",
    )
    assert config("--ship", ship_file)[1] == SHIP_TOML


def test_a_route_is_loaded_survives_a_power_cut_and_is_cleared(fake_board, config):
    settings_file.save(str(fake_board.data), TURNER)
    assert "A route is loaded" in config("--route", CHANNEL)[2]
    assert kept(fake_board)[2] == load_route(CHANNEL, TURNER)
    fake_board.power_cycle()
    fake_board.run_for(500)
    assert fake_board.results.route_watched
    assert "No route is loaded" in config("--clear-route")[2]
    assert (kept(fake_board)[2], fake_board.results.route_watched) == (None, False)


@pytest.mark.parametrize(
    ("argv", "message"),
    [
        (("--set", "lane_m=90", "--set", "beam_m=120"), "are they swapped"),
        (("--set", "lane=90"), "did you mean lane_m"),
        (("--set", "length_m=none"), "length_m is missing"),
        (("--set", "lane_m=nan"), "lane_m"),
        (("--set", "lane_m=90", "--route", FULL_SHIP), "format-1.toml"),
        (("--set", "lane_m=90", "--route", "absent.rtz"), "absent.rtz"),
        (("--set", "lane_m=-1", "--clear-route"), "lane_m"),
        (("--set", "lane_m=-1", "--route", CHANNEL), "lane_m"),
    ],
)
def test_a_bad_setting_or_route_changes_nothing(fake_board, with_route, config, argv, message):
    status, out, error = config(*argv)
    assert (status, out, error.count("\n")) == (1, "", 1)
    assert message in error
    assert kept(fake_board) == with_route
    assert fake_board.results.ship.given == TURNER.given
    assert fake_board.results.route_watched


def test_the_unit_itself_refuses_a_damaged_route(fake_board, with_route, unit_port):
    with link.connect(unit_port) as unit:
        unit.upload_route(with_route[2][:-1])
        with pytest.raises(UserError):
            unit.ask("keep_route")
        assert unit.ask("status")["route"]
    assert kept(fake_board) == with_route


def test_a_new_length_that_spoils_the_stored_route_is_reported(fake_board, with_route, config):
    assert "--route again" not in config("--set", "lane_m=90")[2]
    assert "planned with another beam_m; give --route again" in config("--set", "beam_m=17")[2]
    status, _, error = config("--set", "length_m=200")
    assert (status, fake_board.results.route_watched) == (0, False)
    assert "planned for another length; give --route again" in error
    assert "Fault" not in config("--clear-route")[2]
