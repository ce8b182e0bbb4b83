"""The face in each state, made by feeding NMEA to the real unit."""

from pathlib import Path

from PIL import Image

from pivotline.conversions import DEG_MIN, KNOT
from pivotline.nmea.output import sentence
from pivotline.settings.ship import Ship
from pivotline.unit import Unit
from pivotline_host.boards import load_board
from pivotline_host.face.picture import render

_BOARD = load_board("pico")
_FERRY = {"length_m": 190.9, "beam_m": 28, "lane_m": 120}
_SURVEYED = {"alignment_error_deg": 0.1, "lag_error_s": 0.2}


class _Bridge:
    """A unit with a docking log and a gyro, and someone to press its buttons."""

    def __init__(self, **settings: float) -> None:
        self.unit = Unit(Ship(_FERRY | _SURVEYED | settings), _BOARD.led_sides, _BOARD.led_stations)
        self._heading_deg = 0.0

    def steam(
        self, ahead: float, bow: float, stern: float, *extra: str, seconds: int = 42
    ) -> "_Bridge":
        rot = (bow - stern) * KNOT / _FERRY["length_m"] / DEG_MIN
        for _ in range(seconds):
            self._heading_deg = (self._heading_deg + rot / 60) % 360
            log = f"VDVBW,{ahead},{bow},A,{ahead},{bow},A,{stern},A,{stern},A"
            self.wait(1, log, f"HEHDT,{self._heading_deg:.2f},T", *extra)
        return self

    def wait(self, seconds: int, *bodies: str) -> "_Bridge":
        for _ in range(seconds):
            self.unit.now_ms += 1000
            self.unit.feed(b"".join(map(sentence, bodies)))
            self.unit.settle(self.unit.now_ms)
        return self

    def press(self, *masks: int) -> "_Bridge":
        for mask in masks:
            for level in (mask, mask, 0, 0):
                self.unit.press(level, self.unit.now_ms + 25)
        self.unit.settle(self.unit.now_ms)
        return self

    def open(self, page: str) -> "_Bridge":
        assert self.unit.panel
        self.unit.panel.open(page)
        return self.press()

    def picture(self) -> Image.Image:
        assert self.unit.panel
        return render(_BOARD, self.unit.panel.leds, self.unit.panel.pixels)


def _states() -> dict[str, _Bridge]:
    def turning(*extra: str, **settings: float) -> _Bridge:
        return _Bridge(**settings).steam(6, 0.9, -2.1, *extra)

    bench, fault, new = _Bridge(), _Bridge(), _Bridge()
    bench.unit.restart(bench.unit.results.ship, True)
    new.unit.restart(None, False)
    assert fault.unit.panel
    fault.unit.panel.show_fault("MemoryError. Restarting.")
    return {
        "straight": _Bridge().steam(8, 0.6, 0.6),
        "off-hull": _Bridge(lane_m=200).steam(4, -0.6, -2.4),
        "forces": _Bridge(lane_m=350).steam(0, 1.2, -0.4, "PPVLF,1,66,30,90"),
        "doubtful": turning("TIROT,-20,A"),
        "warning": turning(lane_m=60),
        "alarm": turning(lane_m=50),
        "lost": turning().wait(12),
        "bench": bench.steam(6, 0.9, -2.1),
        "fault": fault,
        "not-set-up": new.wait(2),
        "docking": _Bridge(lane_m=250).steam(-0.4, 0.35, -0.12).open("docking"),
        "alerts": turning(lane_m=50).press(1).open("alerts"),
        "settings": turning().open("settings").press(4),
        "diagnostics": turning().open("diagnostics"),
    }


def draw(folder: Path) -> None:
    _Bridge().steam(6, 0.9, -2.1, "PPVLF,1,-80,20,270").picture().save(
        folder / "face.png", optimize=True
    )
    for name, bridge in _states().items():
        small = bridge.picture().reduce(2)
        small.save(folder / f"face-{name}.png", optimize=True)
