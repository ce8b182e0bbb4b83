"""What a log held, what the firmware made of it, and what is missing, in sentences."""

from collections import Counter

from pivotline_host.errors import UserError
from pivotline_host.logs import NEEDED, Log
from pivotline_host.runtimes.base import Counts, Row

_LARGEST = "largest_error"
_LATERAL_SPEEDS = (b"VBW", b"VBC", b"PSALL", b"PSKPVBWX")


class Summary:
    """Counts seconds as the rows go by."""

    def __init__(self) -> None:
        self.seconds = self.with_band = self.with_pivot = 0
        self.statuses: Counter[str] = Counter()
        self._words: dict[str, Counter[str]] = {
            name: Counter()
            for name in ("speed_source", "rot_source", "reason", "pivot_reason", "doubt", _LARGEST)
        }

    def add(self, row: Row, seconds: int = 1) -> None:
        self.seconds += seconds
        self.with_band += seconds * (row["band_m"] is not None)
        self.with_pivot += seconds * (row["pivot_m"] is not None)
        self.statuses[row["status"]] += seconds
        for name, counter in self._words.items():
            if row.get(name) and (
                name != _LARGEST or row["pivot_reason"] in (None, "TOO UNCERTAIN")
            ):
                counter[row[name]] += seconds

    def of_rows(self) -> list[tuple[str, str]]:
        """(Heading, text) for what was shown, and why not."""
        spans = {name: _spans(counter) for name, counter in self._words.items()}
        lines = [
            ("Status", _spans(self.statuses)),
            ("Band", self._shown(self.with_band, spans["reason"])),
            ("Pivot", self._shown(self.with_pivot, spans["pivot_reason"])),
            ("Speeds", spans["speed_source"]),
            ("Turn rate", spans["rot_source"]),
            ("Top error", spans[_LARGEST]),
            ("Doubts", spans["doubt"]),
        ]
        return [(heading, text) for heading, text in lines if text]

    def of_log(self, log: Log, counts: Counts) -> list[tuple[str, str]]:
        """(Heading, text) for the sentences. Refuses a log of foreign traffic or noise."""
        refused = {reason: count for reason, count in sorted(counts.refused.items()) if count}
        if not counts.used and not counts.void:
            if counts.ignored > sum(refused.values()):
                raise UserError(f"{log.name} holds nothing usable, only {log.held()}. {NEEDED}")
            if 2 * log.addresses[b""] > log.addresses.total():
                raise UserError(
                    f"{log.name} holds only noise; check that it is an NMEA 0183 log, "
                    "recorded at the right baud rate"
                )
        why = ", ".join(f"{reason} {count}" for reason, count in refused.items())
        sentences = (
            f"{counts.used} used, {counts.ignored} ignored (of other types), {counts.void} empty "
            f"or flagged invalid, {sum(refused.values())} refused{f' ({why})' if why else ''}"
        )
        lines = [("Sentences", sentences), ("Held", log.held()), ("Read", "; ".join(log.notes()))]
        return lines + [("Missing", advice) for advice in self._advice(log, refused)]

    def _advice(self, log: Log, refused: dict[str, int]) -> list[str]:
        advice = []
        if refused.get("no checksum"):
            advice.append(
                "sentences with no checksum were refused; if a talker never sends one, "
                "put require_checksum = false in the ship file"
            )
        if self.statuses["lost"] == self.seconds:
            advice.append(f"nothing here gives the ship's motion. {NEEDED}")
        elif not any(name.endswith(_LATERAL_SPEEDS) for name in log.addresses):
            advice.append(
                "a Doppler log's lateral speeds (VBW, VBC, $PSALL or $PSKPVBWX); without them "
                "a pivot needs GNSS course and speed, a heading, and the ship under way and turning"
            )
        return advice

    def _shown(self, seconds: int, reasons: str) -> str:
        why = f"; otherwise {reasons}" if reasons and seconds < self.seconds else ""
        return f"shown for {seconds} s of {self.seconds}{why}"


def _spans(counter: Counter[str]) -> str:
    return ", ".join(f"{words} {seconds} s" for words, seconds in counter.most_common(6))
