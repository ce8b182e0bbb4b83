"""The chart of the Samsun example, and the track page as she nears the first turn."""

from importlib.resources import as_file, files
from io import BytesIO
from pathlib import Path

from PIL import Image

from pivotline.unit import Unit
from pivotline_host.boards import load_board
from pivotline_host.face.buffers import screen_image
from pivotline_host.files.shipfile import load_ship
from pivotline_host.planning.geodesy import moved
from pivotline_host.planning.laying.make_plan import make_plan
from pivotline_host.planning.laying.track_points import outlines, track_points
from pivotline_host.planning.reading.route_file import read_passage
from pivotline_host.planning.writing.chart import picture
from pivotline_host.planning.writing.unit_route import encode
from pivotline_host.simulation import PERFECT, ShipModel, Talkers


def draw(folder: Path) -> None:
    with as_file(files("pivotline_host.planning") / "example") as example:
        ship = load_ship(str(example / "samsun.toml"), [])
        plan = make_plan(read_passage(example / "samsun.csv"), ship)
    points = list(track_points(plan))
    (folder / "samsun-plan.png").write_bytes(picture(plan, points, outlines(points)))

    board, start = load_board("pico"), points[12]
    unit = Unit(ship, board.led_sides, board.led_stations)
    unit.load_route(BytesIO(encode(plan)))
    assert unit.panel
    unit.panel.open("track")
    model = ShipModel(ship, 6, start.course_deg, position=moved(start.point, 12, 4))
    talkers = Talkers(model.ship, model.weather, PERFECT)
    for second in range(10):
        unit.now_ms = 1000 * second
        for _, data in talkers.hear(model.truth):
            unit.feed(data)
        unit.settle(unit.now_ms)
        model.step(1)
    screen = screen_image(unit.panel.pixels).resize((384, 192), Image.Resampling.NEAREST)
    screen.save(folder / "track-page.png", optimize=True)
