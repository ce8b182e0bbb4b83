"""The pivot by the published method, for comparison: no vote, no filter and no gate."""

from math import sin

from pivotline.compat import TYPE_CHECKING
from pivotline.manoeuvre.pivot import pivot_from_sway
from pivotline.sensors.instruments import joined
from pivotline.sensors.witnesses.heading import MILLIDEGREE
from pivotline.sensors.witnesses.source import MILLIKNOT

if TYPE_CHECKING:
    from collections.abc import Sequence
    from typing import TypeVar

    from pivotline.nmea.readings import Vector
    from pivotline.sensors.instruments import Instruments
    from pivotline.sensors.witnesses.current import Current
    from pivotline.sensors.witnesses.instrument import Instrument

    _Kind = TypeVar("_Kind", bound=Instrument)


def raw_pivot(instruments: "Instruments", vdr: "Vector", current: "Current") -> float | None:
    """From the latest sentences, less the current."""
    sources = joined(instruments.logs, instruments.courses)
    ground = _first([each for each in sources if each.sway is not None])
    water, gyro = _first(instruments.water), _first(instruments.rots)
    heading = _first(instruments.headings)
    rot = gyro.rot if gyro else heading.rot if heading else None
    sway, x_m = (ground.sway, ground.x_m) if ground else (None, 0.0)
    if ground and ground.rot is not None:
        rot = ground.rot
    by_vdr = vdr.live and heading and heading.true
    if water and water.sway is not None and (sway is None or not (by_vdr or water.standing)):
        sway, x_m = water.sway, water.x_m
        rot = rot if water.rot is None else water.rot
    elif sway is not None and by_vdr and heading:
        angle = (vdr.direction - heading.reading.value) * MILLIDEGREE
        sway -= vdr.speed * MILLIKNOT * sin(angle)
    elif sway is not None and current.source:
        sway -= current.starboard
    return None if sway is None or rot is None else pivot_from_sway(sway, x_m, rot)


def _first(family: "Sequence[_Kind]") -> "_Kind | None":
    for each in family:
        if each.usable:
            return each
    return None
