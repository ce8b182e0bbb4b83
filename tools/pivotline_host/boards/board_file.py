"""Board files: the single source of a unit's pins and LED map."""

import json
import tomllib
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import Any

from pivotline_host.boards.chips import CHIPS, CONTROLLERS, GPIO_ROLES
from pivotline_host.boards.outline import Outline, Point, lay_out
from pivotline_host.errors import UserError
from pivotline_host.files.text import read_text
from pivotline_host.resources import BOARDS

FORMAT = 1

# Fewer LEDs cannot show a bar and its halo. More hold the RP2040's interrupts off for longer
# than its UART's FIFO lasts.
LEDS = (24, 200)
PITCH_MM = (4, 35)
# The screen's controller. The first two are driven alike, and so need not be named.
SCREENS = ("ssd1306", "ssd1309", "sh1106")


@dataclass(frozen=True)
class Board:
    name: str
    chip: str
    pins: dict[str, int]
    leds: int
    pitch_mm: float
    screen: str | None = None

    def __post_init__(self) -> None:
        if type(self.leds) is not int or not LEDS[0] <= self.leds <= LEDS[1]:
            raise UserError(f"leds is {self.leds!r}; give a whole number, {LEDS[0]} to {LEDS[1]}")
        if type(self.pitch_mm) not in (int, float) or not (
            PITCH_MM[0] <= self.pitch_mm <= PITCH_MM[1]
        ):
            raise UserError(
                f"pitch_mm is {self.pitch_mm!r}; give the millimetres from one LED to the next, "
                f"{PITCH_MM[0]} to {PITCH_MM[1]}"
            )
        if self.screen is not None and self.screen not in SCREENS:
            raise UserError(f"screen is {self.screen!r}; give one of {', '.join(SCREENS)}")

    @property
    def arch(self) -> str:
        return CHIPS[self.chip].arch

    @cached_property
    def outline(self) -> Outline:
        return lay_out(self.leds, self.pitch_mm)

    @property
    def outline_mm(self) -> tuple[Point, ...]:
        return self.outline.points_mm

    @property
    def led_points_mm(self) -> tuple[Point, ...]:
        return self.outline.leds_mm

    @cached_property
    def led_sides(self) -> tuple[int, ...]:
        """-1 to port, 0 on the centreline, +1 to starboard."""
        return tuple((x > 0) - (x < 0) for x, _ in self.led_points_mm)

    @cached_property
    def led_stations(self) -> tuple[int, ...]:
        """Thousandths of the hull's length overall, from -500 at the stern to +500 at the stem."""
        return tuple(round(1000 * y / self.outline.length_mm) for _, y in self.led_points_mm)

    def unit_config(self) -> dict[str, Any]:
        """What the unit keeps as board.json."""
        return {
            "format": FORMAT,
            "name": self.name,
            "pins": dict(self.pins),
            "led_sides": list(self.led_sides),
            "led_stations": list(self.led_stations),
            **({"screen": self.screen} if self.screen else {}),
        }

    def to_toml(self) -> str:
        """A board file that `load_board` reads back as this board."""
        name = json.dumps(self.name, ensure_ascii=False)
        pins = "".join(f"{role} = {number}\n" for role, number in self.pins.items())
        screen = f'screen = "{self.screen}"\n' if self.screen else ""
        return (
            f'format = {FORMAT}\nname = {name}\nchip = "{self.chip}"\n{screen}\n[pins]\n{pins}\n'
            f"[strip]\nleds = {self.leds}\npitch_mm = {self.pitch_mm}\n"
        )


def board_names() -> list[str]:
    return sorted(path.stem for path in BOARDS.glob("*.toml"))


def load_board(name: str | Path) -> Board:
    """A board that comes with Pivotline, by its name, or the user's own file, by its path."""
    carried = str(name).lower() in board_names()
    path = BOARDS / f"{str(name).lower()}.toml" if carried else Path(name)
    if not path.is_file():
        raise UserError(
            f"no board {str(name)!r}; give {', '.join(board_names())} or a board file's path"
        )
    text = read_text(path).replace("\u00a0", " ")  # as text pasted from a document has
    try:
        return _checked(tomllib.loads(text))
    except tomllib.TOMLDecodeError as error:
        raise UserError(f"{path}: {error}; write each line as key = value, as TOML") from None
    except UserError as error:
        raise UserError(f"{path}: {error}") from None


def _checked(file: dict[str, Any]) -> Board:
    if isinstance(file.get("format"), str):
        raise UserError("write the format without quotes")
    if file.get("format", FORMAT) != FORMAT:
        raise UserError(
            f"format {file['format']!r} is not one this release reads; update Pivotline"
        )
    _need_keys("a board file", file, ("format", "name", "chip", "pins", "strip"), ("screen",))
    _need_keys("[pins]", file["pins"], CONTROLLERS + GPIO_ROLES)
    _need_keys("[strip]", file["strip"], ("leds", "pitch_mm"))
    if not isinstance(file["name"], str) or not file["name"].isprintable():
        raise UserError("name must be one line of text, in quotes")
    if file["chip"] not in list(CHIPS):
        raise UserError(f"chip is {file['chip']!r}; give {' or '.join(CHIPS)}")
    for role, number in file["pins"].items():
        if type(number) is not int:
            raise UserError(f"{role} is {number!r}; give a plain whole number, such as 15")
    if fault := next(CHIPS[file["chip"]].faults(file["pins"]), None):
        raise UserError(fault)
    return Board(
        file["name"], file["chip"], file["pins"], **file["strip"], screen=file.get("screen")
    )


def _need_keys(
    where: str, table: object, keys: tuple[str, ...], optional: tuple[str, ...] = ()
) -> None:
    given = table if isinstance(table, dict) else {}
    for key in given:
        if key not in keys + optional:
            raise UserError(f"{where} has no key {key!r}; it takes {', '.join(keys + optional)}")
    for key in keys:
        if key not in given:
            raise UserError(f"{where} needs {key}; add it")
