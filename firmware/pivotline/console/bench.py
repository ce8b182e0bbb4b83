"""Data from USB. It is shown as BENCH, and the unit forgets everything on the way in and out."""

import json
from binascii import b2a_base64, crc32

from pivotline.compat import TYPE_CHECKING, const
from pivotline.nmea.intake import USB
from pivotline.settings.ship import Ship

if TYPE_CHECKING:
    from typing import Any

    from pivotline.panel.panel import Panel
    from pivotline.replay import Player
    from pivotline.storage.keeper import Keeper
    from pivotline.unit import Unit

_BAND_BYTES = const(128)  # eight rows of pixels


class Bench:
    """Either plain NMEA, taken as it comes, or a replay, which keeps the log's own time."""

    def __init__(self, unit: "Unit", keeper: "Keeper") -> None:
        self.player: Player | None = None
        self._unit = unit
        self._keeper = keeper
        self._rows: list[bytes] = []  # as pieces of JSON

    def feed(self, line: bytes) -> bool:
        """Plain NMEA, for the unit's own ship and route. False if a replay has the unit."""
        if self.player:
            return False
        if not self._unit.results.bench:
            self._unit.restart(self._keeper.ship, True)
        self._unit.feed(line, USB)
        return True

    def do_replay(self, given: "dict[str, Any]", with_upload: bool, pure: bool = False) -> None:
        """The ship and the uploaded route are only lent: neither outlasts the replay.

        A `pure` one is the same on any unit: it leaves out this one's faults, dimmer and page.
        """
        self._keeper.make_room()
        unit, ship = self._unit, Ship(given)
        self._keeper.close_route()
        unit.restart(ship, True)
        if with_upload:
            self._keeper.watch_route(True)
        # Only now, since a small heap cannot hold both this and what checks a ship.
        from pivotline.replay import Player

        self.player = Player(unit, self._keep, whole=False)
        if pure:
            unit.results.dimming = None
            unit.results.faults_hidden = True
            unit.results.show_faults()
            self._panel().reset()

    def do_play(self, t_ms: int | None, text: str) -> list[bytes]:
        """The rows due before `t_ms`, at which `text` arrives; None ends the log."""
        player = self._player()
        if t_ms is None:
            player.finish()
        else:
            player.advance(t_ms)
        if text:
            player.feed(text.encode())
        rows = [b"["] + self._rows + [b"]"]
        self._rows.clear()
        return rows

    def do_page(self, name: str) -> None:
        self._panel().open(name)

    def do_frame(self) -> "list[Any]":
        """The last row's LEDs, and a CRC for each band of pixels, which a small heap can send."""
        panel = self._panel()
        pixels = memoryview(panel.pixels)
        bands = [crc32(pixels[at : at + _BAND_BYTES]) for at in range(0, len(pixels), _BAND_BYTES)]
        return [b2a_base64(bytes(panel.leds)).decode(), bands]

    def do_alive(self) -> None:
        """Any request keeps a replay going. This one does nothing else."""

    def do_live(self) -> None:
        if self._unit.results.bench:
            self.player = None
            self._keeper.close_route()
            self._unit.restart(self._keeper.ship, False)
            self._keeper.watch_route()

    def _keep(self, row: list[str]) -> None:
        rows = self._rows
        rows.append(b',"' if rows else b'"')
        for piece in row:
            rows.append(json.dumps(piece)[1:-1].encode())
        rows.append(b'"')

    def _player(self) -> "Player":
        if not self.player:
            raise ValueError("the unit has left the replay; start it again")
        return self.player

    def _panel(self) -> "Panel":
        panel = self._player().unit.panel
        assert panel
        return panel
