"""Each option is deleted in turn from a copy of the firmware, and the rest must work as it did."""

import json
import os
import shutil
import subprocess
import sys
from cmath import rect
from math import degrees, hypot, radians

import pytest

from host_tests.face import BOARD
from host_tests.fake_board import turning
from host_tests.passage import CONSTANTS, HULL, KNOT, place, plan_of, rmc
from host_tests.support import ROOT, SURVEYED, linked_micropython, sentence
from pivotline.options import NAMES
from pivotline_host.install import symbols
from pivotline_host.install.compiler import compile_linked
from pivotline_host.install.linker import link
from pivotline_host.planning.writing.unit_route import encode

PAGES = {"forces": ["forces", "tugs", "push", "drift"], "route": ["track"]}
FIELDS = {
    "forces": ["current_kn", "current_set_deg", "leeway_deg", "resistance_centre_m"],
    "route": ["cross_track_m", "wheel_over_s"],
}
# The core's fields that an option has a say in, and their last values without it.
SWAYED = {
    # Without the thruster there is only the stated force, whose worked value is -0.5 L.
    "forces": {"force_pivot_m": pytest.approx(-50, abs=1.5)},
    # The navigator's 100 m stands in for the leg's 60 m, which she is leaving. She sweeps 29 m,
    # the fix error is 3 m a side, and in a turn there is no allowance for yaw.
    "route": {
        "lane_m": 100,
        "margin_m": pytest.approx(100 - 29 - 6, abs=1),
        "fix_needed_m": pytest.approx((100 - hypot(100, 20)) / 2, abs=0.01),
        "alerts": [],
    },
}

SHIP = HULL | CONSTANTS | SURVEYED
SHIP |= {"lane_m": 100, "draught_m": 5, "block_coefficient": 0.7}
SHIP |= {"windage_m2": 750, "thruster_numbers": [1], "thruster_x_m": [45], "thruster_tonnes": [8]}
ROUTE = encode(plan_of([(0, 0), (2000, 0), (2000, 2000)], SHIP, lanes=60))
START = 500 + 20j  # metres north and east


def burst(second):
    """Her positions lie on the circle that her speeds and her rate of turn describe."""
    rate, velocity = radians(0.5895), complex(6, -0.5) * KNOT
    heading = degrees(rate * second)
    at = START + velocity * (rect(1, rate * second) - 1) / (1j * rate)
    bodies = (
        f"HEHDT,{heading:.1f},T",
        rmc(place(at.real, at.imag), 6.02, heading - 4.76),
        "VDVDR,90.0,T,,M,0.5,N",
        "WIMWV,45,R,20,N,A",
        "IITRD,1,80,P,,V,",
        "PPVLF,1,25,10,90",
    )
    return turning() + b"".join(map(sentence, bodies))


PROGRAM = f"""
import json
from io import BytesIO
from pivotline.replay import Player
from pivotline.settings.ship import Ship
from pivotline.unit import Unit

unit = Unit(Ship({SHIP}), {BOARD.led_sides}, {BOARD.led_stations})
unit.load_route(BytesIO({ROUTE}))
pages, drawn = unit.panel.pages, []

def on_row(row):
    print(row)
    if any(unit.panel.pixels) and unit.panel.page_name not in drawn:
        drawn.append(unit.panel.page_name)

player = Player(unit, on_row)
for second, data in enumerate({[burst(second) for second in range(30)]}):
    player.advance(1000 * second)
    player.feed(data)
    unit.panel.open(pages[second % len(pages)])
player.finish()
print(json.dumps(drawn))
"""


def run_on(firmware):
    """The rows, and then the pages that were drawn."""
    command = [sys.executable, "-S", "-c", PROGRAM]  # -S hides any installed copy
    printed = subprocess.check_output(command, env=os.environ | {"PYTHONPATH": str(firmware)})
    return list(map(json.loads, printed.splitlines()))


@pytest.fixture(scope="module")
def whole():
    return run_on(ROOT / "firmware")


@pytest.fixture(scope="module", params=NAMES)
def name(request):
    return request.param


@pytest.fixture(scope="module")
def package(name, tmp_path_factory):
    copy = tmp_path_factory.mktemp(f"without-{name}") / "pivotline"
    ignore = shutil.ignore_patterns("__pycache__")
    shutil.copytree(ROOT / "firmware" / "pivotline", copy, ignore=ignore)
    shutil.rmtree(copy / "options" / name)
    listing = copy / "options" / "__init__.py"
    listing.write_text(listing.read_text("utf-8").replace(f'    "{name}",\n', ""), "utf-8")
    return copy


@pytest.fixture(scope="module")
def rest(package):
    return run_on(package.parent)


def test_every_other_page_is_drawn(name, whole, rest):
    assert set(PAGES[name]) < set(whole[-1])
    assert rest[-1] == [page for page in whole[-1] if page not in PAGES[name]]


def test_its_fields_are_null_and_the_others_are_as_they_were(name, whole, rest):
    assert len(rest) == 30 + 1
    for before, after in zip(whole[:-1], rest[:-1], strict=True):
        swayed = {field: after[field] for field in SWAYED[name]}
        assert list(after.items()) == list((before | dict.fromkeys(FIELDS[name]) | swayed).items())
    assert swayed == SWAYED[name]
    # The manoeuvre gave the option something to say in each of them.
    assert [field for field in (*FIELDS[name], *swayed) if before[field] == after[field]] == []


def test_the_rest_links_and_compiles_for_a_board(name, package, monkeypatch):
    monkeypatch.setattr(symbols, "FIRMWARE_PACKAGE", package)
    parts = link("", [symbols.Symbol("pivotline.hardware.boot", "main")])
    files = compile_linked(parts, "xtensawin")
    kept = [each for each in NAMES if f"/lib/pivotline/options/{each}.mpy" in files]
    assert kept == [each for each in NAMES if each != name]


def test_the_rest_runs_linked_on_micropython(package, rest, monkeypatch, tmp_path):
    monkeypatch.setattr(symbols, "FIRMWARE_PACKAGE", package)
    (tmp_path / "sail.py").write_text(PROGRAM, "utf-8")
    printed = linked_micropython(tmp_path / "sail.py", tmp_path)
    assert list(map(json.loads, printed.splitlines())) == rest
