"""Other people's recordings, where they are at hand."""

from itertools import groupby, pairwise
from statistics import median

import pytest

from host_tests.support import shared
from pivotline.settings.ship import Ship
from pivotline_host.files.shipfile import load_ship
from pivotline_host.logs import open_log
from pivotline_host.runtimes import rows


def replay(name, ship=None):
    """Without the first row, which comes before any speed."""
    ship = ship or Ship({"length_m": 70, "beam_m": 14})
    return list(rows(ship, open_log(shared(f"logs/{name}.log"))))[1:]


def test_sikuliaq_has_a_band_throughout_and_a_steady_pivot_in_her_turns():
    found = replay("sikuliaq", load_ship(shared("data/sikuliaq.toml")))
    assert all(row["band_m"] and not row["doubt"] for row in found)
    turning = [row for row in found if abs(row["rot_deg_min"]) > 10]
    assert len(turning) > 100
    shown = [row["pivot_m"] for row in turning if row["pivot_ref"] == "water"]
    # Near 10 deg/min her water track is too rough to place it.
    assert len(shown) > 0.75 * len(turning)
    assert 0 < median(shown) < 36  # in the forward half, as under headway it should be

    def jumps(name):
        pairs = [(a[name], b[name]) for a, b in pairwise(turning) if b["t"] == a["t"] + 1]
        return [abs(b - a) for a, b in pairs if None not in (a, b)]

    assert median(jumps("pivot_m")) < 3
    assert sum(jumps("pivot_m")) < 0.6 * sum(jumps("pivot_raw_m"))


def test_gould_keeps_her_band_and_never_gets_a_water_pivot():
    found = replay("gould")
    assert all(row["band_m"] and row["pivot_ref"] != "water" for row in found)
    assert all(11.5 < row["surge_kn"] < 13 for row in found)
    assert {row["doubt"] for row in found[60:]} == {"WATER SPEED SUSPECT"}
    # She yaws beyond the limit some hundred times, and alters course once.
    assert len(list(groupby(row["mode"] for row in found))) <= 5


@pytest.mark.parametrize("name", ["gateway", "merrimac"])
def test_ships_at_rest_are_stopped_and_say_that_they_have_no_log(name):
    for row in replay(name):
        assert (row["mode"], row["reason"]) == ("stopped", "STOPPED, NO LOG")
        assert row["pivot_m"] is row["pivot_ground_m"] is row["band_m"] is None
