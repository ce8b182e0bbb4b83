"""From bytes on any port to stored readings, without allocating."""

from pivotline.compat import TYPE_CHECKING, const, micropython, ptr8, ptr32
from pivotline.nmea import (
    command_sentences,
    force_sentence,
    gnss_sentences,
    heading_sentences,
    speed_sentences,
)
from pivotline.nmea.decoder import Decoder
from pivotline.nmea.fields import kind, split
from pivotline.nmea.framer import scan
from pivotline.nmea.port import Port
from pivotline.nmea.readings import Readings
from pivotline.settings.ship import Ship

if TYPE_CHECKING:
    from pivotline.nmea.decoder import Handler, Sentences

USB = const(2)  # the UARTs are ports 0 and 1

# Viper takes a constant for a machine integer only in the module that defines it, so these are
# restated from the framer and the fields. A test holds the copies to one value.
_LENGTH = const(1)
_FOUND = const(3)
_NO_CHECKSUM = const(9)
_MALFORMED = const(10)
_GOOD = const(11)
_IGNORED = const(12)
_VOID = const(13)
_UNCHECKED = const(2)
_WORD = const(2)
_COUNT_MASK = const(0x3FFFFFFF)


class Intake:
    def __init__(self, ship: Ship | None) -> None:
        self.readings = Readings()
        self.ports = (Port(), Port(), Port())
        self._decoder = decoder = Decoder(self.readings)
        # Unpacking a tuple is quicker than fetching its items as attributes.
        self._framers = [(port.line, port.state) for port in self.ports]
        self._sentence = decoder, decoder.values, decoder.marks
        self.configure(ship)
        # By kind: the handler, the fewest fields, and the type's share of a source's number.
        self._handlers: dict[int, tuple[Handler, int, int]] = {}
        self.learn(
            speed_sentences.SENTENCES
            + heading_sentences.SENTENCES
            + gnss_sentences.SENTENCES
            + force_sentence.SENTENCES
            + command_sentences.SENTENCES
        )

    def learn(self, sentences: "Sentences") -> None:
        for address, handler, fewest in sentences:
            self._handlers[kind(address + b",")] = handler, fewest, len(self._handlers) << 16

    def configure(self, ship: Ship | None) -> None:
        self._require_checksum = ship is None or ship.require_checksum
        self._decoder.log_reversed = ship is not None and ship.log_reversed

    @micropython.viper
    def feed(self, data: object, count: int, port: int, now_ms: int) -> int:
        """Take in `count` bytes of `data`, which arrived on `port` at `now_ms`; returns `count`."""
        # Viper checks no bounds, and needs the cast.
        if count > int(len(data)):  # type: ignore[arg-type]  # noqa: RUF046
            raise ValueError("count is beyond the data")
        line, framer = self._framers[port]
        decoder, values, marks = self._sentence
        state = ptr32(framer)
        value = ptr32(values)
        mark = ptr8(marks)
        at = 0
        while at < count:
            at = int(scan(data, at, count, line, framer))
            found = int(state[_FOUND])
            if not found:
                break
            outcome = _IGNORED
            if found == _UNCHECKED and self._require_checksum:
                outcome = _NO_CHECKSUM
            elif entry := self._handlers.get(kind(line)):
                handler, fewest, type_number = entry
                fields = int(split(line, state[_LENGTH], values, marks))
                source = int(type_number) | port << 14 | value[0]
                # A damaged * leaves what seems to be no checksum, and an odd last field.
                if fields < int(fewest) or (
                    found == _UNCHECKED and (mark[0] != 0 or mark[fields] == _WORD)
                ):
                    outcome = _MALFORMED
                else:
                    outcome = _GOOD if handler(decoder, source, now_ms) else _VOID
            state[outcome] = (state[outcome] + 1) & _COUNT_MASK
        return count
