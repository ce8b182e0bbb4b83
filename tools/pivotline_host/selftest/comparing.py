"""How a unit's second differs from the computer's, beyond what its 32-bit floats explain.

They are good to seven digits, and the manoeuvre's figures are printed to six at most. So rounding
can tip a figure's last digit by one, and no more. It cannot change a word, and the manoeuvre keeps
it from changing a picture.
"""

import json
from collections.abc import Iterator
from decimal import Decimal

from pivotline_host.runtimes.base import Second


def differences(found: Second, expected: Second) -> Iterator[str]:
    yield from _row_differences(found.text, expected.text)
    if found.leds != expected.leds:
        yield f"{_count_differing(found.leds, expected.leds, 24)} of the LEDs are wrong"
    if found.pixels != expected.pixels:
        bands = _count_differing(found.pixels, expected.pixels, 32)  # a CRC stands for each
        yield f"{bands} of the screen's bands are wrong"


def _row_differences(found_text: str, expected_text: str) -> Iterator[str]:
    expected = json.loads(expected_text, parse_float=Decimal)
    try:
        found = json.loads(found_text, parse_float=Decimal)
    except ValueError:
        found = None
    if not isinstance(found, dict) or list(found) != list(expected):
        yield f"the row is garbled: {found_text[:60]!r}"
        return
    for name, wanted in expected.items():
        if not _agree(found[name], wanted):
            yield f"{name} is {_shown(found[name])}, not {_shown(wanted)}"


def _agree(found: object, wanted: object) -> bool:
    if isinstance(found, Decimal) and isinstance(wanted, Decimal):
        last_digit = Decimal(1).scaleb(int(wanted.as_tuple().exponent))
        return abs(found - wanted) <= last_digit
    return type(found) is type(wanted) and found == wanted


def _shown(value: object) -> str:
    return str(value) if isinstance(value, Decimal) else json.dumps(value, default=str)


def _count_differing(found: bytes, expected: bytes, bits_each: int) -> int:
    wrong = int.from_bytes(found, "little") ^ int.from_bytes(expected, "little")
    starts = range(0, 8 * max(len(found), len(expected)), bits_each)
    return sum(1 for start in starts if wrong >> start & (1 << bits_each) - 1)
