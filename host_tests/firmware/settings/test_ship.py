import math
import tomllib

import pytest

from host_tests.support import ROOT, SAMPLES
from pivotline.settings import keys
from pivotline.settings.ship import SettingError, Ship

HULL = {"length_m": 100, "beam_m": 20}


def test_the_first_format_opens_whole():
    given = tomllib.loads((SAMPLES / "ship" / "format-1.toml").read_text(encoding="utf-8"))
    ship = Ship(given)
    del given["format"]
    assert {key: getattr(ship, key) for key in given} == {
        key: tuple(value) if isinstance(value, list) else value for key, value in given.items()
    }


def test_every_key_is_declared_and_documented():
    names = [row[0] for row in keys.KEYS]
    assert [*names, "given", "optional_keys", "bow_m", "stern_m"] == list(Ship.__annotations__)
    manual = (ROOT / "docs" / "reference" / "ship-file.md").read_text(encoding="utf-8")
    assert [name for name in names if f"`{name}`" not in manual] == []


def test_defaults():
    ship = Ship(HULL)
    assert (ship.log_x_m, ship.log_stern_x_m, ship.transducer_x_m) == (50, -50, 50)
    assert (ship.yaw_limit_deg_min, ship.yaw_angle_deg, ship.delay_s, ship.fix_error_m) == (
        10,
        2,
        5,
        3,
    )
    assert (ship.log_lag_s, ship.log_reversed, ship.require_checksum) == (0, False, True)
    assert ship.lane_m is None
    assert Ship(HULL | {"log_x_m": 40}).transducer_x_m == 40


def test_a_change_makes_another_ship_whose_defaults_follow():
    ship = Ship(HULL | {"lane_m": 80})
    longer = ship.changed({"length_m": 200, "lane_m": None})
    assert (longer.log_x_m, longer.lane_m) == (100, None)
    assert (ship.log_x_m, ship.lane_m) == (50, 80)


@pytest.mark.parametrize(
    ("changes", "key", "words"),
    [
        ({"lenght_m": 5}, "lenght_m", "did you mean length_m?"),
        ({"Beam": 5}, "Beam", "did you mean beam_m?"),
        ({"lane_ft": None}, "lane_ft", "did you mean lane_m?"),
        ({"beam_m": None}, "beam_m", "missing"),
        ({"length_m": "72,5"}, "length_m", "plain number"),
        ({"length_m": True}, "length_m", "plain number"),
        ({"length_m": 0}, "length_m", "from 2 to 500"),
        ({"length_m": math.nan}, "length_m", "from 2 to 500"),
        ({"lane_m": math.inf}, "lane_m", "check its unit"),
        ({"brightness_pct": math.nan}, "brightness_pct", "whole number"),
        ({"brightness_pct": 50.5}, "brightness_pct", "whole number"),
        ({"length_m": 20, "beam_m": 100}, "beam_m", "swapped"),
        ({"log_x_m": 80}, "log_x_m", "on the ship, from -50.0 to 50.0"),
        ({"log_stern_x_m": 50}, "log_stern_x_m", "aft are negative"),
        ({"antenna_y_m": 30}, "antenna_y_m", "off the ship"),
        ({"log_reversed": "yes"}, "log_reversed", "true or false"),
        ({"baud_1": 4801}, "baud_1", "one of 4800"),
        ({"name": 15}, "name", "text in quotes"),
        ({"tug_x_m": 5}, "tug_x_m", "a list"),
        ({"tug_x_m": [0, -70]}, "tug_x_m", "on the ship"),
        ({"thruster_numbers": [1]}, "thruster_x_m", "same number of items"),
        ({"thruster_numbers": [1, 1]}, "thruster_numbers", "repeats"),
    ],
)
def test_a_bad_setting_names_its_key_and_the_cure(changes, key, words):
    with pytest.raises(SettingError) as refusal:
        Ship(HULL).changed(changes)
    assert refusal.value.args[0] == key
    assert words in str(refusal.value)


def test_a_later_format_is_refused_before_its_keys_are_judged():
    with pytest.raises(SettingError, match="update Pivotline"):
        Ship(HULL | {"format": 2, "new_key": 1})
