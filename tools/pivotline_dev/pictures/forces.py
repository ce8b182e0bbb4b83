"""The plan view of `pivotline forces`, and the unit's pages for the same berthing."""

from pathlib import Path

from PIL import Image

from pivotline.nmea.output import sentence
from pivotline.options import fitted
from pivotline.options.forces import ForcesOption
from pivotline.settings.ship import Ship
from pivotline.unit import Unit
from pivotline_host.boards import load_board
from pivotline_host.face.buffers import screen_image
from pivotline_host.forces import picture
from pivotline_host.forces.study import Case, Cause

_SHIP = {
    "name": "Example",
    "length_m": 150,
    "beam_m": 25,
    "thruster_numbers": [1],
    "thruster_x_m": [63],
    "thruster_tonnes": [12],
    "tug_x_m": [55, 20, -55],
    "windage_m2": 2000,
    "wind_drift_ratio": 0.04,
}
_CAUSES = (
    Cause("tug 3", tug=(2, (False, False, 10.0))),
    Cause("thruster 1", "IITRD,1,,V,-50,P,"),
    Cause("wind", "IIMWV,300,R,15,N,A"),
)
_MOTION = ("VDVBW,0,-0.6,A,0.4,0.2,A,1.0,A,1.8,A",)


def draw(folder: Path) -> None:
    ship = Ship(_SHIP)
    with open(folder / "forces-plan.png", "wb") as file:
        picture.save(Case(ship, _CAUSES, 0, 0).study(), ship, file, "png")

    board = load_board("pico")
    unit = Unit(ship, board.led_sides, board.led_stations)
    assert unit.panel
    fitted(unit.results, ForcesOption).tugs[2].order = False, False, 10.0
    for now_ms in range(0, 30000, 1000):
        unit.now_ms = now_ms
        for body in (*_MOTION, *(cause.sentence for cause in _CAUSES if cause.sentence)):
            unit.feed(sentence(body))
        unit.settle(now_ms)
    sheet = Image.new("RGB", (2 * 136 + 4, 2 * 72 + 4), "dimgray")
    for index, page in enumerate(("forces", "tugs", "push", "drift")):
        unit.panel.open(page)
        unit.settle(unit.now_ms)
        sheet.paste(screen_image(unit.panel.pixels), (6 + index % 2 * 136, 6 + index // 2 * 72))
    size = 3 * sheet.width, 3 * sheet.height
    sheet.resize(size, Image.Resampling.NEAREST).save(folder / "forces-pages.png", optimize=True)
