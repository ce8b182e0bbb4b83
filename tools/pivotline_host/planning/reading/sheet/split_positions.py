"""Finds the columns of a position whose degrees, minutes, seconds and letter each have one.

Under a merged heading only the first has a name, so the cells themselves must tell.
"""

import re
from collections.abc import Sequence

from pivotline_host.errors import UserError
from pivotline_host.planning.reading.positions import split_position
from pivotline_host.planning.reading.sheet.cells import without_exponent, without_point, words
from pivotline_host.planning.reading.sheet.headings import AXES, LATER_PART, Column

_LETTERS = {"lat": r"[NS]|north|south", "lon": r"[EW]|east|west"}
_MARK = r"[\u00b0\u00ba'\"\u2032\u2033\u2019]+"
_WHOLE = r"[-+\u2212]?\d+([.,]0+)?"


def gathered(columns: Sequence[Column], rows: Sequence[Sequence[str]]) -> list[Column]:
    """The columns, each part of a position with its key. `rows` are as wide as they are."""
    found: list[Column] = []
    is_split = False
    for n, each in enumerate(columns):
        keys = [done.key for done in found]
        axis = each.key or (keys[-1] if keys else "")
        pairs = [(joined(found, row, axis), row[n]) for row in rows if row[n]]
        key = each.key
        if axis == "position" and axis in keys:
            key = axis if any(not _is_position(before) for before, _ in pairs) else ""
        elif axis in AXES and axis in keys:
            # A number after the second of the two is its minutes only if the first had them.
            may_split = keys[-1] == axis and (is_split or not set(AXES) <= set(keys))
            key = axis if _continues(each, axis, pairs, may_split) else ""
            is_split = is_split or (bool(key) and any(_has_digit(cell) for _, cell in pairs))
        found.append(each._replace(key=key))
    return [each if each.key else _as_letter(n, found, rows) for n, each in enumerate(found)]


def first_gap(columns: Sequence[Column], rows: Sequence[Sequence[str]]) -> tuple[int, str] | None:
    """The index of a row that lacks a part which the others have, and why it is refused.

    Without its minutes a position still reads, as a place up to 60 miles away.
    """
    for axis in AXES:
        own = [n for n, each in enumerate(columns) if each.key == axis]
        parts = [n for n in own if any(_has_digit(row[n]) for row in rows)]
        for index, row in enumerate(rows):
            for count, n in enumerate(parts):
                so_far = " ".join(row[k] for k in parts[:count])
                is_whole = _is_unfinished(so_far) and not _has_letter(so_far)
                if parts[1:] and not row[n] and is_whole and any(row[k] for k in parts):
                    return (
                        index,
                        f"column {n + 1} of its position is empty; write 0 if that is meant",
                    )
    return None


def joined(columns: Sequence[Column], row: Sequence[str], key: str) -> str:
    """One row's latitude, longitude or position, in one piece."""
    own = [(each, cell) for each, cell in zip(columns, row, strict=False) if each.key == key]
    cells = [cell for _, cell in own if cell and not re.fullmatch(_MARK, cell)]
    if key not in AXES:
        return " ".join(cells)
    letters = [cell for cell in cells if re.fullmatch("|".join(_LETTERS.values()), cell, re.I)]
    numbers = [without_exponent(cell) for cell in cells if cell not in letters]
    text = " ".join([*map(without_point, numbers[:-1]), *numbers[-1:], *letters])
    # "Longitude (W)" over plain numbers.
    headed = re.search(rf" ({_LETTERS[key]})$", words(own[0][0].heading), re.I) if own else None
    if headed and numbers and not _has_letter(text) and not _is_both(own[0][0].heading):
        north_or_east = headed[1][0] in "ne"
        return text if north_or_east and text[0] in "+-\u2212" else f"{text} {headed[1]}"
    return text


def _is_both(heading: str) -> bool:
    """Such as "N/S", or the "s" of "d m s"."""
    return bool(re.search(r"\b(n s|e w|m s|north south|east west)$", words(heading)))


def _has_digit(text: str) -> bool:
    return bool(re.search(r"\d", text))


def _has_letter(text: str) -> bool:
    return bool(re.search(r"(?i)^[nsew]|[nsew]$|north|south|east|west", text))


def _is_position(text: str) -> bool:
    try:
        return all(map(_has_digit, split_position(text)))
    except ValueError:
        return False


def _continues(each: Column, axis: str, pairs: list[tuple[str, str]], may_split: bool) -> bool:
    """`pairs` are each row's text so far, and its cell in this column."""
    if re.fullmatch(rf"(\w+ )*({LATER_PART})" if each.key else LATER_PART, words(each.heading)):
        return True
    if not pairs:
        return not each.heading
    return any(
        re.fullmatch(_MARK, cell)
        or (re.fullmatch(_LETTERS[axis], cell, re.I) and not _has_letter(before))
        or (may_split and _has_digit(cell) and _is_unfinished(before))
        or (each.key and not _has_digit(before) and _has_digit(cell))
        for before, cell in pairs
    )


def _is_unfinished(text: str) -> bool:
    """Whole degrees, or whole degrees and minutes, with any letter."""
    bare = re.sub(rf"(?i){_MARK}|\b(north|south|east|west)\b|[nsew]", " ", text).split()
    return len(bare) < 3 and all(re.fullmatch(_WHOLE, part) for part in bare)


def refuse_stray_minutes(columns: Sequence[Column], rows: Sequence[Sequence[str]]) -> None:
    """Whole degrees throughout, beside numbers that nothing explains, have lost their minutes."""
    texts = [text for axis in AXES for row in rows if (text := joined(columns, row, axis))]
    if not texts or not all(re.fullmatch(rf"{_WHOLE}( ?[NSEW])?", text) for text in texts):
        return
    for n, each in enumerate(columns):
        suspect = not each.key and re.match(r"$|lat|lon|min", words(each.heading))
        if suspect and any(re.fullmatch(r"[0-5]?\d([.,]\d+)?", row[n]) for row in rows):
            raise UserError(
                f"the positions are whole degrees, and column {n + 1} may hold their minutes; "
                "head it 'lat min' or 'lon min' if it does, and remove it if not"
            )


def _as_letter(n: int, columns: Sequence[Column], rows: Sequence[Sequence[str]]) -> Column:
    """A column of nothing but N and S, apart from latitudes that have no letter, is theirs."""
    filled = [row for row in rows if row[n]]
    for axis in AXES:
        texts = [joined(columns, row, axis) for row in filled]
        if (
            any(texts)
            and all(re.fullmatch(_LETTERS[axis], row[n], re.I) for row in filled)
            and not any(_has_letter(text) or text.startswith("-") for text in texts)
        ):
            if n + 1 < len(columns) and columns[n + 1].key == axis:
                return columns[n]._replace(key=axis)
            if any(row[n][0] in "SWsw" for row in filled):
                raise UserError(
                    f"column {n + 1} holds {filled[0][n]} and may belong to the position; "
                    "head it N/S or E/W if it does, and remove it if not"
                )
    return columns[n]
