"""Latitudes and longitudes as mariners type them. What could be read two ways is refused."""

import re
import unicodedata
from typing import NamedTuple

from pivotline_host.planning.geodesy import Point


class Axis(NamedTuple):
    name: str
    letters: str  # positive, then negative
    limit: int
    digits: int
    example: str


LATITUDE = Axis("latitude", "NS", 90, 2, "41 18.445 N or 41.30742")
LONGITUDE = Axis("longitude", "EW", 180, 3, "036 21.720 E or 36.36200")

_LONGEST = 80  # characters
_WORDS = {"NORTH": "N", "SOUTH": "S", "EAST": "E", "WEST": "W", "DEG": " ", "MIN": "'"}
_LOOKALIKES = str.maketrans(
    dict.fromkeys("\u00ba\u02da\u00b0*:", " ")
    | dict.fromkeys("\u2032\u2019\u2018\u00b4`", "'")
    | dict.fromkeys('\u2033\u201d\u201c"', " ")
    | dict.fromkeys("\u2212\u2013\u2014", "-")
    | dict.fromkeys("\u00b7,", ".")
)
_SHAPE = re.compile(r"([NSEW]?) *([-+]?) *(\d[\d. -]*?)(?:[ -]*([NSEW]))?")
_EXPONENT = re.compile(r"[-+]?\d(\.\d+)?E[-+]\d\d?")


def parse_angle(text: str, axis: Axis) -> float:
    """Degrees, negative to the south and west. Raises ValueError with the cause and the cure."""

    def refuse(why: str) -> ValueError:
        return ValueError(f"the {axis.name} '{text.strip()[:40]}' {why}")

    if len(text) > _LONGEST:
        raise refuse(f"is too long; write it as {axis.example}")
    if not text.strip():
        raise ValueError(f"the {axis.name} is missing; write it as {axis.example}")
    plain = unicodedata.normalize("NFKC", text.translate(_LOOKALIKES)).upper()
    for word, letter in _WORDS.items():
        plain = plain.replace(word, letter)
    if _EXPONENT.fullmatch(plain.strip()):
        plain = f"{float(plain):.9f}"  # as programs write a place near the equator or Greenwich
    # Charts put the minute mark before the decimals: 18'.445.
    shape = _SHAPE.fullmatch(plain.replace("'.", ".").replace("'", " ").strip())
    parts = re.split(r"[ -]+", shape[3]) if shape else []
    if (
        not shape
        or (shape[1] and shape[4])
        or len(parts) > 3
        or not all(part.isdigit() for part in parts[:-1])
        or not re.fullmatch(r"\d+(\.\d*)?", parts[-1])
    ):
        raise refuse(f"cannot be read; write it as {axis.example}")
    letter, sign = shape[1] or shape[4] or "", shape[2]
    either = " or ".join(axis.letters)
    if letter and letter not in axis.letters:
        raise refuse(f"must be {either}; are latitude and longitude swapped?")
    if letter and sign:
        raise refuse("has both a sign and a letter; keep one")
    if len(parts) == 1 and letter and (packed := re.fullmatch(r"(\d{2,3})(\d\d\.\d+)", parts[0])):
        parts = list(packed.groups())  # as in NMEA: 4118.445N
    if len(parts) > 1 and not (letter or sign):
        raise refuse(f"does not say {either}; add the letter")
    numbers = [float(part) for part in parts]
    if any(number >= 60 for number in numbers[1:]):
        raise refuse(f"has 60 or more minutes or seconds; write it as {axis.example}")
    value = sum(number / 60.0**n for n, number in enumerate(numbers))
    if value > axis.limit:
        raise refuse(f"is beyond {axis.limit} degrees; write it as {axis.example}")
    return -value if sign == "-" or letter == axis.letters[1] else value


def parse_point(lat: str, lon: str) -> Point:
    # A spreadsheet takes the zeros off NMEA's 00110.5 W, which is then no 110.5 degrees.
    if re.fullmatch(r"\d{4}[.,]\d+ ?[NS]", lat.strip(), re.IGNORECASE):
        lon = re.sub(r"^\d+(?=[.,]\d+ ?[EWew]$)", lambda whole: whole[0].zfill(5), lon.strip())
    return Point(parse_angle(lat, LATITUDE), parse_angle(lon, LONGITUDE))


def split_position(text: str) -> tuple[str, str]:
    """The latitude and the longitude of a position written in one piece."""
    for pattern in (
        r"([NS].*?)[\s,;/]*([EW].*)",
        r"(.*?[NS])[\s,;/]*(.*[EW])",
        r"([-+]?\d+\.\d+)\u00b0?[\s,;/]+([-+]?\d+\.\d+)\u00b0?",
        r"([-+]?\d+(?:[.,]\d+)?)\u00b0?[\s;/]+([-+]?\d+[.,]\d+)\u00b0?",
        r"([-+]?\d+[.,]\d+)\u00b0?[\s;/]+([-+]?\d+)\u00b0?",
    ):
        if halves := re.fullmatch(pattern, text.strip()[:_LONGEST], re.IGNORECASE):
            return halves[1], halves[2]
    raise ValueError(
        f"the position '{text.strip()[:40]}' cannot be read; write it as 41 18.445 N 036 21.720 E"
    )


def format_angle(value: float, axis: Axis) -> str:
    whole, thousandths = divmod(round(abs(value) * 60000), 60000)
    return f"{whole:0{axis.digits}} {thousandths / 1000:06.3f} {axis.letters[value < 0]}"


def format_position(point: Point) -> str:
    return f"{format_angle(point.lat, LATITUDE)} {format_angle(point.lon, LONGITUDE)}"
