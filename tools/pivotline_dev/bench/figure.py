"""One line of the benchmark's table."""

from typing import NamedTuple


class Figure(NamedTuple):
    what: str
    value: float
    unit: str
    at_most: float | None = None
    at_least: float | None = None

    @property
    def missed(self) -> bool:
        too_much = self.at_most is not None and self.value > self.at_most
        return too_much or (self.at_least is not None and self.value < self.at_least)

    def row(self) -> str:
        budget = ""
        if self.at_most is not None:
            budget = f"at most {self.at_most:g}"
        elif self.at_least is not None:
            budget = f"at least {self.at_least:g}"
        verdict = budget and ("MISSED" if self.missed else "holds")
        value = f"{self.value:.{0 if isinstance(self.value, int) else 1}f} {self.unit}"
        return f"{self.what:<58}{value:>16}  {budget:<14}{verdict}".rstrip()
