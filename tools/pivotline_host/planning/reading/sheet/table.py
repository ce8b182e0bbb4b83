"""Text to a table: finds the delimiter and the headings, and parts the rows into cells."""

import csv
import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from typing import NamedTuple

from pivotline_host.errors import UserError
from pivotline_host.planning.reading.sheet.cells import clean
from pivotline_host.planning.reading.sheet.headings import (
    AXES,
    Column,
    column,
    has_position,
    is_subheading,
    settled,
    stacked,
)
from pivotline_host.planning.reading.waypoints import listed

_DELIMITERS = ",;\t|"
_LONGEST_PREAMBLE = 100  # lines
_TALLEST_HEADING = 30  # lines, for a cell's text may be wrapped
_LONGEST_HEADING = 2000  # characters on a line
# JRC's headings are a comment, which its users may edit away.
_JRC_FIRST_ROW = r"\d+,\d+,[\d.]+,[NS],\d+,[\d.]+,[EW](,\*\*\*){7},"
_JRC_HEADINGS = (
    "No,Lat,,,Lon,,,Port nm,Stbd nm,Arrival radius,Speed,Sail RL/GC,ROT,Radius nm,Time zone,,Name"
)
_BEARS_ON_TRACK = r"datum|\bED ?50|\bNAD ?27|(speed|xt[de]|lane|radius)\b.*\d"


class Record(NamedTuple):
    line: int  # on which it ends, counting from 1
    cells: list[str]


@dataclass
class Table:
    columns: list[Column]
    records: list[Record]  # those under the headings, with the empty ones
    preamble: list[str]
    notes: list[str]


def read_table(text: str) -> Table:
    lines = text.split("\n")
    found = _find_headings(lines)
    if found is None:
        return _without_headings(lines)
    start, delimiter = found
    first, *records = _records(lines, start, delimiter)
    headings = [_uncommented(first.cells)]
    above = _first_cells(lines[start - 1 : start], delimiter) if start else []
    if records and is_subheading(headings[0], records[0].cells):
        headings.append(records.pop(0).cells)
    elif _heads(above, headings[0]):
        headings.insert(0, above)
        start -= 1
    columns = stacked(*headings) if headings[1:] else [column(cell) for cell in headings[0]]
    if not has_position(columns):
        raise UserError(f"line {first.line}: the two rows of headings disagree; make them one")
    # A long sheet repeats its headings on each page.
    repeats = [_filled(cells) for cells in headings]
    records = [each for each in _data(records) if _filled(each.cells) not in repeats]
    return Table(settled(columns, first.line), records, lines[:start], _overlooked(lines[:start]))


def _is_comment(text: str) -> bool:
    return bool(re.match(r'[\s"]*(#(?!\d)|//)', text))


def _data(records: Iterable[Record]) -> list[Record]:
    return [each for each in records if not _is_comment("".join(each.cells[:1]))]


def _filled(cells: list[str]) -> list[str]:
    return [cell for cell in cells if cell]


def _uncommented(cells: list[str]) -> list[str]:
    """JRC writes its headings as a comment."""
    return [cell.removeprefix("//").lstrip() for cell in cells]


def _records(lines: list[str], start: int, delimiter: str) -> Iterator[Record]:
    # A stray quote in a comment must not swallow the rows below it.
    kept = (
        "\n" if n and _is_comment(line) and '"' in line else f"{line}\n"
        for n, line in enumerate(lines[start:])
    )
    reader = csv.reader(kept, delimiter=delimiter, skipinitialspace=True)
    began = start + 1
    try:
        for cells in reader:
            # One that is never closed takes in whole rows.
            if any(_holds_rows(cell, delimiter, len(cells)) for cell in cells):
                raise UserError(f"line {began}: a quote is never closed; close it or remove it")
            yield Record(start + reader.line_num, [clean(cell) for cell in cells])
            began = start + reader.line_num + 1
    except csv.Error as error:
        raise UserError(f"line {began}: {error}; check its quotes") from None


def _holds_rows(cell: str, delimiter: str, width: int) -> bool:
    return any(
        line.count(delimiter) >= max(width - 1, 2) and len(re.findall(r"\d[.,]\d", line)) >= 2
        for line in cell.split("\n")[1:]
    )


def _first_cells(lines: list[str], delimiter: str) -> list[str]:
    short = (f"{line[:_LONGEST_HEADING]}\n" for line in lines)
    cells = next(csv.reader(short, delimiter=delimiter, skipinitialspace=True), [])
    return [clean(cell) for cell in cells]


def _find_headings(lines: list[str]) -> tuple[int, str] | None:
    """The index of their line, and the delimiter."""
    for n, line in enumerate(lines[:_LONGEST_PREAMBLE]):
        for delimiter in _DELIMITERS:
            cells = _uncommented(_first_cells(lines[n : n + _TALLEST_HEADING], delimiter))
            columns = [column(cell) for cell in cells]
            if not has_position(columns):
                continue
            # "Position: 50 N" over the table is no heading, and nor is "lat;lon" in one piece.
            if set(AXES) <= {each.key for each in columns}:
                return n, delimiter
            if len(cells) > 1 and not re.search(r"\d", "".join(cells)):
                return n, delimiter
        alone = _first_cells([line], "\t")
        if len(alone) == 1 and column(alone[0]).key == "position" and not _is_comment(line):
            return n, "\t"
    return None


def _heads(above: list[str], cells: list[str]) -> bool:
    """Whether the row above has the headings that this one lacks."""
    return is_subheading(above, cells) and any(
        column(top).key and not column(cell).key for top, cell in zip(above, cells, strict=False)
    )


def _overlooked(preamble: list[str]) -> list[str]:
    said = [
        " ".join(re.split(f"[{_DELIMITERS} ]+", line)).strip()
        for line in preamble
        if re.search(_BEARS_ON_TRACK, line[:_LONGEST_HEADING], re.IGNORECASE)
        and not _is_comment(line)
    ]
    return [f"Above the headings, and not read: {listed(said)}."] if said else []


def _without_headings(lines: list[str]) -> Table:
    """Only JRC's layout, a bare position, or a name and a position, can be told apart."""
    start = next((n for n, line in enumerate(lines) if line.strip() and not _is_comment(line)), 0)
    if re.match(_JRC_FIRST_ROW, lines[start]):
        columns = [column(heading) for heading in _JRC_HEADINGS.split(",")]
        note = "The file has no headings, but is laid out as JRC's route sheet, and is read so."
        return Table(columns, _data(_records(lines, start, ",")), lines[:start], [note])
    for delimiter in reversed(_DELIMITERS):
        cells = _first_cells(lines[start : start + 1], delimiter)
        named = len(cells) == 3 and re.search(r"[^\W\d]", cells[0] + cells[2])
        if (len(cells) == 2 or named) and all(re.search(r"\d", cell) for cell in cells[-2:]):
            columns = [Column(key) for key in ("number", *AXES)[-len(cells) :]]
            note = "The file has no headings, so it is read as latitude, then longitude."
            return Table(columns, _data(_records(lines, start, delimiter)), [], [note])
    raise UserError(_why_no_headings(lines))


def _why_no_headings(lines: list[str]) -> str:
    example = "name,lat,lon,lane_m,speed_kn"
    for n, line in enumerate(lines[:_LONGEST_PREAMBLE], 1):
        for delimiter in (*_DELIMITERS, " "):
            cells = _filled(_first_cells([line], delimiter))
            keys = {column(cell).key for cell in cells} - {""}
            if delimiter == " ":
                if set(AXES) <= keys and not re.search(r"\d", line):
                    return f"line {n}: its columns are parted by spaces; use commas or tabs"
            elif len(cells) > 1 and len(keys) > len(cells) / 3 and not re.search(r"\d", line):
                lacking = " or ".join(f"'{axis}'" for axis in AXES if axis not in keys)
                return f"line {n} has no heading {lacking}, but {listed(cells)}; write {example}"
    return (
        f"it is not RTZ, S-421 or GPX, and has no row of headings; begin with one such as {example}"
    )
