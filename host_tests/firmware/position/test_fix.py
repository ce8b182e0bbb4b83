from math import atan2, degrees, hypot
from struct import pack, unpack

import pytest
from geographiclib.geodesic import Geodesic

from host_tests.passage import KNOT, rmc
from host_tests.support import Voyage
from pivotline import earth

ANTENNA = {"antenna_x_m": -90, "antenna_y_m": 12}
PLACES = [
    (48.2, -123.12352),
    (0.0001, 179.9999),
    (-0.0001, -179.9999),
    (-33.99999, 0.00001),
    (-77.9, 166.7),
    (89.95, 12.3),
    (89.9995, -100.0),
]


def apart_m(lat, lon, point):
    return Geodesic.WGS84.Inverse(lat, lon, *point)["s12"]


def travelled(point, bearing_deg, metres):
    end = Geodesic.WGS84.Direct(*point, bearing_deg, metres)
    return end["lat2"], end["lon2"]


@pytest.mark.parametrize("antenna", PLACES)
@pytest.mark.parametrize("heading", [0, 80, 200, 275])
def test_midships_is_found_at_any_latitude_and_across_the_date_line(antenna, heading):
    row = Voyage(**ANTENNA).run(2, f"HEHDT,{heading},T", rmc(antenna, 0, 0))
    midships = travelled(antenna, heading + degrees(atan2(-12, 90)), hypot(90, 12))
    assert apart_m(row["lat"], row["lon"], midships) < 0.02
    assert -180 <= row["lon"] <= 180


class Single(float):
    """A float that is rounded to 32 bits after every operation, as on the boards."""

    def __new__(cls, value):
        return float.__new__(cls, unpack("f", pack("f", value))[0])


for _name in ("add", "sub", "mul", "truediv"):
    for _form in (f"__{_name}__", f"__r{_name}__"):
        _exact = getattr(float, _form)
        setattr(Single, _form, lambda a, b, exact=_exact: Single(exact(a, Single(b))))


@pytest.mark.parametrize("antenna", PLACES)
def test_32_bit_floats_lose_nothing(antenna, monkeypatch):
    class Divisor(int):
        def __rtruediv__(self, other):
            return Single(other) / int(self)

    for name in ("sin", "sqrt", "atan2"):
        exact = getattr(earth, name)
        monkeypatch.setattr(earth, name, lambda *args, exact=exact: Single(exact(*args)))
    monkeypatch.setattr(earth, "UMIN", Divisor(earth.UMIN))
    monkeypatch.setattr(earth, "DEGREE", Single(earth.DEGREE))
    parts = [part for at in antenna for part in (int(at), round((at - int(at)) * 6e7))]
    start = earth.Place(*parts)
    assert isinstance(start.axis_m, Single)
    end = start.moved(Single(120), Single(-160))
    truth = travelled(antenna, degrees(atan2(-160, 120)), 200)
    assert apart_m(end[0] + end[1] / 6e7, end[2] + end[3] / 6e7, truth) < 0.02
    assert start.towards(*end)[:2] == pytest.approx((120, -160), abs=0.05)


def test_the_fix_is_carried_forward_between_sentences():
    voyage = Voyage(**ANTENNA)
    motion = "HEHDT,45,T", "VDVBW,10,0,A,10,0,A,0,A,0,A"
    first = voyage.run(5, *motion, rmc((50, -5), 10, 45))
    later = voyage.run(2, *motion)
    truth = travelled((first["lat"], first["lon"]), 45, 20 * KNOT)
    assert apart_m(later["lat"], later["lon"], truth) < 0.1
    assert voyage.run(3, *motion)["lat"] is None


def test_without_a_heading_only_an_antenna_amidships_gives_midships():
    assert Voyage().run(2, rmc((50, -5), 0, 0))["lat"] == 50
    voyage = Voyage(**ANTENNA)
    assert voyage.run(2, rmc((50, -5), 0, 0))["lat"] is None
    assert voyage.unit.results.fix.reason == "NO HEADING"
