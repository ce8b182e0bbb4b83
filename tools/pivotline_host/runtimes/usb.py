"""The firmware on a real unit, fed over USB. The face is the unit's own."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass

from pivotline_host.logs import Record
from pivotline_host.runtimes.base import Counts, Runtime, Second
from pivotline_host.usb.link import connect


@dataclass(kw_only=True)
class UsbUnit(Runtime):
    port: str
    speed: float = 1.0  # times real time; 0 is as fast as the unit takes it

    def play(self, records: Iterable[Record]) -> Iterator[Second]:
        with connect(self.port) as link:
            yield from map(Second, link.replay(self.ship, records, self.route, speed=self.speed))
            port = link.port_counts()
        self.counts = Counts(port["good"], port["ignored"], port["void"], port["refusals"])
