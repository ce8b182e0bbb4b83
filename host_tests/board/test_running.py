"""An installed unit at work: its alerts, its buttons, and a laptop plugged into it."""

import json
import tomllib

import pytest

from host_tests.fake_board import SET_TURNER, TURNER
from host_tests.support import SAMPLES, sentence
from pivotline.storage import settings_file
from pivotline_host.planning import load_route

pytestmark = pytest.mark.board

# In PAGE's order, with a route loaded, no force known and nothing kept unused.
TITLES = (
    "BOW/STERN",
    "NO FIX",
    "TUG ORDERS",
    "WHERE TO PUSH",
    "SET CAUSED BY",
    "ALERT",
    "SETTINGS",
    "INSTALLER",
    "DIAG",
    "FWD",
)


def test_stale_data_gives_dashes_and_a_warning_that_the_button_acknowledges(unit):
    unit.talk(b"")
    unit.nmea[0].received.clear()
    buzzer = unit.mcu.gpio[unit.pins["buzzer"]]
    unit.wait(lambda: buzzer.output_value, 7000)
    unit.wait_for("---", "DATA LOST", "ACK?", within_ms=700)
    assert not unit.says("FWD")
    assert not unit.bar()

    def states():
        return [fields[6] for fields in unit.sent("IIALF") if fields[8] == "10003"]

    # The line is slower than the buzzer, and the figures are withdrawn before the alert is told.
    unit.wait(states, 100)
    assert states() == ["V"]
    assert unit.sent("PPVLI")[-1][1:] == ["V"] + [""] * 7
    unit.press("page")
    unit.wait(lambda: states() == ["V", "A"], 700)
    assert not buzzer.output_value
    assert unit.sent("PPVLI")[-1][1:] == ["V"] + [""] * 7


def test_config_changes_a_setting_and_loads_a_route_and_every_page_opens(unit):
    route = SAMPLES / "route" / "channel.csv"
    status, out, error = unit.pivotline(
        "config", *SET_TURNER, "--set=name=Bréhat", "--route", route
    )
    assert status == 0, error
    given = TURNER.given | {"name": "Bréhat"}
    assert tomllib.loads(out) == given
    assert "A route is loaded" in error
    files = unit.files()
    ship = settings_file.decode(files["/data/settings"])
    assert (ship.given, files["/data/route.bin"]) == (given, load_route(route, ship))

    # She has no GNSS. A central panel acknowledges that, which frees PAGE to turn the page.
    unit.wait_for("TRACK UNWATCHED", "ACK?", within_ms=7000)
    unit.nmea[0].send(sentence("BNACN,,PVL,10007,1,A,C"))
    unit.wait(lambda: not unit.says("ACK?"), 1500)
    resets = unit.resets
    for title in TITLES:
        unit.press("page")
        unit.wait_for(title, within_ms=600)
    assert unit.resets == resets

    status, _, error = unit.pivotline("config", "--clear-route")
    assert (status, "No route is loaded" in error) == (0, True)
    assert "/data/route.bin" not in unit.files()


def test_download_gives_the_turn(unit):
    unit.run_for(1000)
    status, out, error = unit.pivotline("download", "--format", "jsonl")
    assert status == 0, error
    row = [row for row in map(json.loads, out.splitlines()) if row["pivot_m"]][-1]
    assert (row["mode"], row["pivot_m"]) == ("turn", pytest.approx(25, abs=0.5))
    motion = [row[name] for name in ("surge_kn", "bow_kn", "stern_kn")]
    assert motion == pytest.approx([6, 0.5, -1.5], abs=0.02)
