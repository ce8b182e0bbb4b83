"""The simulator's sentences, sent to a real unit."""

from pivotline_host.errors import UserError
from pivotline_host.live.spool import Spool
from pivotline_host.live.wires import SerialWire, cause_of

_CLOSING_S = 1.0


class Sender:
    """A second's sentences at a time. While the port is lost or stalled they are dropped."""

    def __init__(self, wire: SerialWire) -> None:
        self.trouble = ""
        self._wire = wire
        wire.open()
        self._spool = Spool(self._write, most=1)

    def send(self, data: bytes) -> None:
        self._spool.put(data)

    def close(self) -> None:
        self._spool.finish(_CLOSING_S)
        self._wire.close()

    def _write(self, data: bytes) -> None:
        try:
            if self.trouble:
                self._wire.open()
                self.trouble = ""
            self._wire.write(data)
        except UserError as error:
            self.trouble = f"{error}; trying again"
        except OSError as error:
            self.trouble = f"lost {self._wire.name} ({cause_of(error)}); trying again"
            self._wire.close()
