"""The emulated Pico with the unit's parts on the pins that boards/pico.toml gives them."""

import os
from collections.abc import Mapping, Sequence
from pathlib import Path

from rp2040py.external.ws2812 import Ws2812
from rp2040py.utils.firmware_retrieve import MICROPYTHON, retrieve

from pivotline.hardware import DATA
from pivotline.options import NAMES
from pivotline.settings.ship import Ship
from pivotline.storage import settings_file
from pivotline.storage.keeper import ROUTE
from pivotline_dev.emulator.oled import Bus, Ssd1306
from pivotline_dev.emulator.pico import Pico
from pivotline_host.boards import load_board
from pivotline_host.errors import UserError
from pivotline_host.install import bundle, dependencies


class WiredPico(Pico):
    def __init__(self, files: Mapping[str, bytes]) -> None:
        super().__init__(stock_image(), files)
        self.pins = pins = load_board("pico").pins
        self.nmea = [self.uarts[pins["uart_1"]], self.uarts[pins["uart_2"]]]
        self.frames: list[tuple[float, bytes]] = []  # when the strip latched what, in GRB
        Ws2812(pins["strip"], on_pixels=self._on_frame).attach(self.mcu)
        self.oled = Ssd1306()
        Bus(self.mcu.i2c[pins["i2c"]], self.mcu.clock, self.oled)

    def hold_low(self, role: str, low: bool = True) -> None:
        """Press a button, or short a line to ground."""
        self.mcu.gpio[self.pins[role]].set_input_value(not low)

    def _on_frame(self, pixels: list[tuple[int, ...]]) -> None:
        self.frames.append((self.now_ms, b"".join(bytes((g, r, b)) for r, g, b in pixels)))


def stock_image() -> Path:
    """The image that UF2 names, or else the oldest release supported, which rp2040py downloads."""
    image = os.environ.get("UF2") or retrieve(MICROPYTHON, "1.25.0")
    if not image or not Path(image).is_file():
        raise UserError("no MicroPython image; set UF2 to a stock RPI_PICO .uf2 file")
    return Path(image)


def oled_driver() -> Path | None:
    """The ssd1306.py that SSD1306 names; None leaves it to mip."""
    name = os.environ.get("SSD1306")
    if name and not Path(name).is_file():
        raise UserError(f"there is no {name}; set SSD1306 to micropython-lib's ssd1306.py")
    return Path(name) if name else None


def installed(
    ship: Ship, route: bytes | None = None, options: Sequence[str] = NAMES
) -> dict[str, bytes]:
    """The files that `pivotline flash` would leave, without the minutes that it takes here."""
    driver = oled_driver()
    try:
        files = bundle.build(load_board("pico"), driver).fitted(options).files
    except dependencies.NotFetched:
        raise UserError(
            "mip could not fetch the OLED driver; set SSD1306 to micropython-lib's ssd1306.py"
        ) from None
    for name in (settings_file.NAME, settings_file.BACKUP):
        files[f"{DATA}/{name}"] = settings_file.encode(ship)
    if route:
        files[f"{DATA}/{ROUTE}"] = route
    return files
