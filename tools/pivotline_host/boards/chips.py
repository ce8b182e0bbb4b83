"""What each chip allows of its pins, so that a board file cannot ask for the impossible."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass

CONTROLLERS = ("uart_1", "uart_2", "i2c")
INPUTS = ("rx_1", "rx_2")
BUTTONS = ("button_page", "button_minus", "button_plus")
GPIO_ROLES = (*INPUTS, "tx_1", "tx_2", "sda", "scl", "strip", "buzzer", *BUTTONS)

Pins = Mapping[str, int]


@dataclass(frozen=True)
class Chip:
    arch: str  # for mpy-cross
    uarts: tuple[int, ...]
    gpios: frozenset[int]
    reserved: Mapping[int, str]
    special_faults: Callable[[Pins], Iterator[str]]

    def faults(self, pins: Pins) -> Iterator[str]:
        """Each thing wrong with `pins`, as a cause and a cure."""
        for role, allowed in (("uart_1", self.uarts), ("uart_2", self.uarts), ("i2c", (0, 1))):
            if pins[role] not in allowed:
                yield f"{role} is {pins[role]}; use {allowed[0]} or {allowed[1]}"
        if pins["uart_1"] == pins["uart_2"]:
            yield "uart_1 and uart_2 are the same controller; give each its own"
        used: dict[int, str] = {}
        for role in GPIO_ROLES:
            gpio = pins[role]
            if gpio not in self.gpios:
                yield f"{role} is GPIO {gpio}, which the board does not have; choose another"
            elif gpio in self.reserved:
                yield f"{role} is GPIO {gpio}, which {self.reserved[gpio]}; choose another"
            elif gpio in used:
                yield f"{used[gpio]} and {role} are both GPIO {gpio}; give each its own"
            used[gpio] = role
        yield from self.special_faults(pins)


def _rp2040_faults(pins: Pins) -> Iterator[str]:
    """Each GPIO has one UART and one I2C function, in a pattern that repeats."""
    for role, controller, firsts, period in (
        ("tx_1", "uart_1", ((0, 12), (4, 8)), 16),
        ("rx_1", "uart_1", ((1, 13), (5, 9)), 16),
        ("tx_2", "uart_2", ((0, 12), (4, 8)), 16),
        ("rx_2", "uart_2", ((1, 13), (5, 9)), 16),
        ("sda", "i2c", ((0,), (2,)), 4),
        ("scl", "i2c", ((1,), (3,)), 4),
    ):
        able = [
            gpio
            for gpio in range(30)
            if gpio % period in firsts[pins[controller] % 2] and gpio not in _PICO_RESERVED
        ]
        if pins[role] not in able:
            yield (
                f"{role} cannot be GPIO {pins[role]} when {controller} is {pins[controller]}; "
                f"use one of {', '.join(map(str, able))}"
            )


def _esp32_faults(pins: Pins) -> Iterator[str]:
    """Any function reaches any pin, but those from 34 up neither drive nor pull up."""
    for role in GPIO_ROLES:
        if pins[role] >= 34 and role not in INPUTS:
            yield f"{role} is GPIO {pins[role]}, an input with no pull-up; choose one below 34"


_PICO_RESERVED = dict.fromkeys((23, 24, 25, 29), "the Pico uses for itself")

CHIPS = {
    "rp2040": Chip("armv6m", (0, 1), frozenset(range(30)), _PICO_RESERVED, _rp2040_faults),
    "esp32": Chip(
        "xtensawin",
        (1, 2),  # UART 0 is the USB console
        frozenset((*range(20), 21, 22, 23, 25, 26, 27, 32, 33, 34, 35, 36, 39)),
        {
            **dict.fromkeys((0, 2, 5, 12, 15), "is a strapping pin, read at reset"),
            **dict.fromkeys((1, 3), "carries the USB console"),
            **dict.fromkeys(range(6, 12), "belongs to the flash"),
            **dict.fromkeys((16, 17), "belongs to a WROVER module's PSRAM"),
        },
        _esp32_faults,
    ),
}
