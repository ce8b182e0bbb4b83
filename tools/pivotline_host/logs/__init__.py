"""Recorded NMEA, as loggers write it, turned into timed sentences for the firmware.

Bytes become lines (`lines`), lines lose their wrappers (`wrappers`), and sentences get their
times (`timing`). Every stage streams. Judging a sentence is left to the firmware's framer.
"""

import sys
from collections import Counter
from collections.abc import Iterator
from contextlib import nullcontext
from io import BufferedReader
from pathlib import Path
from typing import cast

from pivotline_host.errors import UserError
from pivotline_host.logs import timing
from pivotline_host.logs.lines import MAX_LINE_BYTES, read_lines
from pivotline_host.logs.sentences import address
from pivotline_host.logs.tally import Tally
from pivotline_host.logs.wrappers import unwrap

Record = tuple[int, bytes]

NEEDED = (
    "Pivotline needs lateral speeds from a Doppler log (VBW, VBC, $PSALL or $PSKPVBWX), "
    "or course and speed from GNSS (RMC or VTG) with a heading (HDT, THS, HDG or HDM)"
)
_MAX_ADDRESSES = 200  # noise must not grow the count without end


class Log:
    """Iterates as (milliseconds since the first sentence, the sentence with CRLF).

    The times never go back. What was found on the way is kept for `held` and `notes`.
    """

    def __init__(self, path: str | Path) -> None:
        self._path = None if str(path) == "-" else Path(path)
        self.name = str(self._path or "standard input")
        self.size = (self._path.stat().st_size or None) if self._path else None
        self.tally = Tally()
        self.addresses: Counter[bytes] = Counter()

    def __iter__(self) -> Iterator[Record]:
        tally = self.tally = Tally()
        addresses = self.addresses = Counter()
        stdin = nullcontext(cast(BufferedReader, sys.stdin.buffer)) if not self._path else None
        with stdin or open(self.name, "rb") as file:
            try:
                for t_ms, sentence in timing.timed(unwrap(read_lines(file, tally), tally), tally):
                    name = address(sentence)
                    crowded = len(addresses) >= _MAX_ADDRESSES and name not in addresses
                    addresses[b"" if crowded else name] += 1
                    yield t_ms, sentence + b"\r\n"
            except UserError as error:
                raise UserError(f"{self.name}: {error}") from None
        if not addresses:
            found = "; ".join(self.notes()) or "it is empty"
            raise UserError(f"{self.name} holds no NMEA 0183 sentences ({found}). {NEEDED}")

    def held(self, most: int = 12) -> str:
        """The commonest sentences, with their counts."""
        named = [(name, count) for name, count in self.addresses.most_common() if name][:most]
        parts = [f"{name.decode()} {count}" for name, count in named]
        if others := self.addresses.total() - sum(count for _, count in named):
            parts.append(f"others {others}")
        return ", ".join(parts)

    def notes(self) -> list[str]:
        """Where the time came from, and whatever was repaired or left out."""
        tally = self.tally
        notes = [f"time {' and '.join(tally.clocks)}"] if tally.clocks else []
        counted = (
            (tally.steps, "steps of the clock taken out"),
            (tally.stalls, "stalls of the clock bridged"),
            (tally.strays, "stray times passed over"),
            (tally.unread_stamps, "lines whose time stamp could not be read"),
            (tally.long_lines, f"lines refused for being over {MAX_LINE_BYTES} bytes"),
            (tally.other_lines, "lines without a sentence"),
        )
        notes += [f"{what}: {count}" for count, what in counted if count]
        if tally.cut_short:
            notes.append("the compressed file is cut short or damaged, and was read up to there")
        return notes


def open_log(path: str | Path) -> Log:
    """A log file, or standard input for `-`."""
    return Log(path)
