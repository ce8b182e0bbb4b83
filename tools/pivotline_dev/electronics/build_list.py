"""A board's connections, parts and power budget, as a page to build from."""

from collections.abc import Iterable

from pivotline_dev.electronics import power
from pivotline_dev.electronics.parts import MODULES, parts
from pivotline_host.boards import Board

_USES = {
    "rx_1": "NMEA input 1, from U2",
    "rx_2": "NMEA input 2, from U3",
    "tx_1": "NMEA output, to U4",
    "tx_2": "Leave unconnected",
    "strip": "Strip data, to U5",
    "buzzer": "Buzzer, to R10",
    "sda": "OLED data",
    "scl": "OLED clock",
    "button_page": "SW1, page or acknowledge",
    "button_minus": "SW2, minus",
    "button_plus": "SW3, plus",
}


def build_list(board: Board) -> str:
    module, loads = MODULES[board.chip], power.loads_ma(board)
    pins = [(f"{module.gpio_prefix}{board.pins[role]}", use) for role, use in _USES.items()]
    bought = [
        (part.references, len(part.references.split()), part.value, part.purpose)
        for part in parts(board)
    ]
    return f"""# {module.name}: what to build

Made from `{board.name}.toml` by `python -m pivotline_dev.electronics`. None of it has been built:
[the hardware page](../docs/installer/hardware.md) explains the circuit and a first unit's checks.

![Wiring diagram](../docs/pictures/wiring-{board.name}.svg)

## Pins

{_table(("Pin", "Use"), pins)}

## Parts

Resistors are 0.25 W unless stated. Add terminals, the bezel with its former and diffuser, and a
case.

{_table(("Reference", "Number", "Part", "Notes"), bought)}

## Power budget

These are allowances, not measurements.

{_table(("Load on 5 V", "mA"), [*loads.items(), ("**All at once**", sum(loads.values()))])}

The converter gives {power.CONVERTER_MA} mA. At that total the ship supplies \
{power.supply_ma(board, 24):.0f} mA at 24 V, or \
{power.supply_ma(board, power.LOWEST_SUPPLY_V):.0f} mA at {power.LOWEST_SUPPLY_V} V.
"""


def _table(heads: tuple[str, ...], rows: Iterable[tuple[object, ...]]) -> str:
    lines = (heads, ("---",) * len(heads), *rows)
    return "\n".join(f"| {' | '.join(map(str, line))} |" for line in lines)
