"""How bright the face is: day, dusk or night, and a percentage of that."""

from pivotline.compat import TYPE_CHECKING, const
from pivotline.nmea.readings import UNKNOWN

if TYPE_CHECKING:
    from pivotline.results import Results

# The least level of the brightest LED at which the pivot still stands out from its halo.
LOWEST = const(5)

_DAY = const(128)
_PEAKS = {"day": _DAY, "dusk": 40, "night": 12, "off": 0}
_DIMMER = (("night", 10), ("night", 100), ("dusk", 50), ("dusk", 100), ("day", 50), ("day", 100))


def setting(results: "Results") -> tuple[str, int]:
    """The bridge's central dimmer overrules the unit's own, until that is next touched."""
    ship = results.ship
    return results.dimming or ((ship.lighting, ship.brightness_pct) if ship else ("dusk", 100))


def ordered(results: "Results") -> tuple[str, int]:
    """What the central dimmer's latest DDC asks for. It may give a preset, a per cent or both."""
    commands, ship = results.readings.commands, results.ship
    preset, percent = results.dimming or (ship.lighting if ship else "day", 100)
    if commands.dim_preset:
        preset = ("day", "dusk", "night", "off")["DKNO".index(chr(commands.dim_preset))]
        percent = 100
    if commands.dim_percent != UNKNOWN:
        percent = commands.dim_percent + 1
    return preset, percent


def peak(preset: str, percent: int) -> int:
    """The level of the brightest LED, or 0 for off."""
    full = _PEAKS[preset]
    return full and LOWEST + (full - LOWEST) * max(0, percent - 10) // 90


def contrast(level: int) -> int:
    """The OLED's contrast to go with it. Some modules go black at 0."""
    return max(1, (level - LOWEST) * 255 // (_DAY - LOWEST))


def stepped(results: "Results", way: int) -> tuple[str, int]:
    """The next step of the dimmer, down (-1) or up (+1)."""
    now = setting(results)
    for step in _DIMMER if way > 0 else reversed(_DIMMER):
        if (peak(*step) - peak(*now)) * way > 0:
            return step
    return step
