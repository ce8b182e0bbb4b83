"""The live page as a short film: the helm goes over, and the pivot appears."""

from io import BytesIO
from pathlib import Path

from PIL import Image

from pivotline_dev.browser import chromium
from pivotline_dev.held_time import HeldSession
from pivotline_host.live.simulator import Simulator
from pivotline_host.simulation import fitted_out

_FRAMES = 32
_FRAME_S = 5  # of the ship's time
_FRAME_MS = 250
_HELM_DEG = {2: 15, 3: 35}  # by frame
_COLOURS = 128


def draw(folder: Path) -> None:
    ship = fitted_out(150.0, {"lane_m": 160, "alignment_error_deg": 0.2, "lag_error_s": 0.5})
    simulator = Simulator(ship, None)
    held, frames = HeldSession(ship, simulator), []
    with held.served() as url, chromium() as browser:
        page = browser.new_page(viewport={"width": 1140, "height": 860}, device_scale_factor=2 / 3)
        page.goto(url)
        held.pass_time(20.125)
        for frame in range(_FRAMES):
            if frame in _HELM_DEG:
                with page.expect_response("**/act"):
                    page.fill("#rudder_deg", str(_HELM_DEG[frame]))
                page.locator("#rudder_deg").blur()
            held.pass_time(_FRAME_S)
            page.locator("#now", has_text=f"t = {int(held.clock.now_s)} s").wait_for()
            face, engine = (page.locator(part).bounding_box() for part in ("#unit", "#engine_kn"))
            assert face
            assert engine
            top, bottom = face["y"] - 12, engine["y"] + engine["height"]
            shot = page.screenshot(clip={"x": 8, "y": top, "width": 1124, "height": bottom - top})
            frames.append(Image.open(BytesIO(shot)).convert("RGB"))
    sheet = Image.new("RGB", (frames[0].width, frames[0].height * len(frames)))
    for at, picture in enumerate(frames):
        sheet.paste(picture, (0, at * picture.height))
    palette = sheet.quantize(_COLOURS, Image.Quantize.FASTOCTREE)
    first, *rest = (frame.quantize(palette=palette, dither=Image.Dither.NONE) for frame in frames)
    first.save(folder / "live.gif", save_all=True, append_images=rest, duration=_FRAME_MS, loop=0)
