"""What is written in one cell: its text, its words, and an amount with its unit."""

import re
import unicodedata
from typing import NamedTuple

from pivotline.conversions import KNOT
from pivotline_host.planning.geodesy import CABLE_M, NAUTICAL_MILE_M


class Measure(NamedTuple):
    scales: dict[str, float]  # by a pattern for the unit's words
    example: str


LENGTH = Measure(
    {
        r"m|met(re|er)s?|mtrs?": 1.0,
        r"cables?|cbl?s?": CABLE_M,
        r"n ?m|nmi|(n |nautical )?miles?": NAUTICAL_MILE_M,
        r"km": 1000.0,
        r"ft|feet": 0.3048,
        r"yds?|yards?": 0.9144,
    },
    "m, cables or nm",
)
SPEED = Measure({r"kn|kts?|knots?": 1.0, r"m ?s": 1 / KNOT, r"km ?h": 1 / 1.852}, "kn")
ANGLE = Measure({r"(deg(rees?)? )?(t|true)|deg(rees?)?|dd": 1.0}, "deg")
RATE = Measure(
    {r"(deg(rees?)? )?(per )?min": 1.0, r"(deg(rees?)? )?(per )?s(ec)?": 60.0}, "deg/min"
)
_UNITS = [unit for each in (LENGTH, SPEED, ANGLE, RATE) for unit in each.scales]
ANY_UNIT = "|".join(_UNITS)

_NOTHING = r"[-\u2013\u2014*]+|#?n/?a|n\.a\.|nil|nan|null|none"
_AMOUNT = r"\+?(\d{1,3}(?:[ '\u2019]\d{3})+(?:[.,]\d+)?|[\d.,]*\d(?:[eE][-+]?\d\d?)?)\.?\s*(\D*)"


def clean(cell: str) -> str:
    """Without invisible characters, a spreadsheet's guard on text, or a mark for "nothing"."""
    cell = " ".join("".join(c for c in cell if unicodedata.category(c) != "Cf").split())
    if guarded := re.fullmatch(r"""="(.*)"|'([-+=@\d].*)""", cell):
        cell = guarded[1] or guarded[2] or ""
    return "" if re.fullmatch(_NOTHING, cell, re.IGNORECASE) else cell


def words(text: str) -> str:
    return " ".join(re.findall(r"[^\W_]+", text.replace("\u00ba", "").lower()))


def is_same_unit(one: str, other: str) -> bool:
    return any(re.fullmatch(unit, one) and re.fullmatch(unit, other) for unit in _UNITS)


def without_point(text: str) -> str:
    """A whole number as it was typed, before a program wrote 33 as 33.0."""
    return re.sub(r"^([-+]?\d+)[.,]0+$", r"\1", text)


def without_exponent(text: str) -> str:
    """A number as it was typed, before a spreadsheet wrote 10.25 as 1.025E+01."""
    is_scientific = re.fullmatch(r"[-+]?\d([.,]\d+)?[eE][-+]\d\d?", text)
    return f"{float(text.replace(',', '.')):.9f}" if is_scientific else text


def parse_amount(key: str, text: str, measure: Measure, usual_unit: str, point: str) -> float:
    """`point` is the sheet's decimal mark, if known. Raises ValueError with the cause and cure."""
    found = re.fullmatch(_AMOUNT, unicodedata.normalize("NFKC", text[:80].replace("\u00ba", "")))
    digits = re.sub(r"[ '\u2019]", "", found[1]) if found else ""
    # With both marks, the first parts the thousands.
    if both := re.fullmatch(r"\d{1,3}([.,])\d{3}(?!\1)[.,]\d+", digits):
        digits = digits.replace(both[1], "")
    if not found or len(re.findall(r"[.,]", digits)) > 1:
        raise ValueError(f"{key} is '{text[:40]}'; write a positive number such as 12.5")
    unit = words(found[2]) or usual_unit
    scale = next((s for known, s in measure.scales.items() if re.fullmatch(known, unit)), None)
    if scale is None:
        raise ValueError(
            f"{key} '{text[:40]}' needs its unit; put {measure.example} in the heading"
        )
    if measure is LENGTH and scale <= 1 and re.fullmatch(r"[1-9]\d?[.,]\d{3}", digits):
        if not point or point in digits:
            raise ValueError(f"{key} '{text}' could be thousands or decimals; write 1200 or 1.2")
        digits = re.sub(r"[.,]", "", digits)
    return float(digits.replace(",", ".")) * scale
