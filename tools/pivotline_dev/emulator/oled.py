"""The OLED controllers on the Pico's I2C bus, as far as the unit uses them."""

from typing import Any

from rp2040py.peripherals.i2c import R_TX_EMPTY

ADDRESS = 0x3C

_BYTE_NS = 9 * 1e9 / 400_000  # eight bits and an acknowledgement


_PAGES = 8
_VISIBLE_COLUMNS = 128
_BY_PAGE = b"\x02"
# How many bytes follow a command, of those that all three controllers have.
_COMMON_ARGUMENTS = dict.fromkeys(b"\x81\xa8\xd3\xd5\xd9\xda\xdb", 1)
_ADDRESSING_ARGUMENTS = {0x20: 1, 0x21: 2, 0x22: 2}


class Ssd1306:
    """Decodes transfers, in page or horizontal addressing. Each mode ignores the other's commands.

    A command that a controller lacks does nothing, so what follows it is taken for another.
    """

    _ARGUMENTS = _COMMON_ARGUMENTS | _ADDRESSING_ARGUMENTS | {0x8D: 1, 0xAD: 1}
    _COLUMNS = 128

    def __init__(self) -> None:
        self.plugged = True
        self.transfers: list[bytes] = []
        self.lose_power()

    def lose_power(self) -> None:
        self.ram = bytearray(b"\x5a" * _PAGES * self._COLUMNS)
        self.on = False
        self.settings = {0x81: b"\x7f", 0x20: _BY_PAGE, 0x21: b"\x00\x7f", 0x22: b"\x00\x07"}
        self._command = bytearray()
        self._page = self._column = 0

    @property
    def picture(self) -> bytes:
        """What can be seen: the middle columns, and nothing unless it is on and supplied."""
        if not (self.on and self._supplied()):
            return bytes(_PAGES * _VISIBLE_COLUMNS)
        starts = range((self._COLUMNS - _VISIBLE_COLUMNS) // 2, len(self.ram), self._COLUMNS)
        return b"".join(self.ram[at : at + _VISIBLE_COLUMNS] for at in starts)

    def take(self, transfer: bytes) -> None:
        self.transfers.append(transfer)
        for byte in transfer[1:]:
            if transfer[0] & 0x40:
                self._take_pixels(byte)
            else:
                self._take_command(byte)

    def _supplied(self) -> bool:
        """Whether the glass has its high voltage. The charge pump starts off."""
        return self.settings.get(0x8D) == b"\x14"

    def _take_pixels(self, byte: int) -> None:
        if self._column < self._COLUMNS:
            self.ram[self._page * self._COLUMNS + self._column] = byte
        self._column += 1
        if self.settings[0x20] != _BY_PAGE and self._column > self.settings[0x21][1]:
            first, last = self.settings[0x22]
            self._column = self.settings[0x21][0]
            self._page = self._page + 1 if self._page < last else first

    def _take_command(self, byte: int) -> None:
        self._command.append(byte)
        code, *arguments = self._command
        if len(arguments) < self._ARGUMENTS.get(code, 0):
            return
        self._command.clear()
        if arguments:
            self.settings[code] = bytes(arguments)
        if code in (0xAE, 0xAF):
            self.on = code == 0xAF
        elif self.settings[0x20] != _BY_PAGE:
            if code == 0x21:
                self._column = arguments[0]
            elif code == 0x22:
                self._page = arguments[0]
        elif code < 0x10:
            self._column = self._column & 0xF0 | code
        elif code < 0x20:
            self._column = self._column & 0x0F | (code & 0x0F) << 4
        elif 0xB0 <= code < 0xB0 + _PAGES:
            self._page = code - 0xB0


class Ssd1309(Ssd1306):
    """It has no charge pump: its module makes the high voltage."""

    _ARGUMENTS = _COMMON_ARGUMENTS | _ADDRESSING_ARGUMENTS

    def _supplied(self) -> bool:
        return True


class Sh1106(Ssd1306):
    """It has only page addressing, four more columns than its glass, and a pump that starts on."""

    _ARGUMENTS = _COMMON_ARGUMENTS | {0xAD: 1}
    _COLUMNS = 132

    def _supplied(self) -> bool:
        return self.settings.get(0xAD, b"\x8b") == b"\x8b"


class Bus:
    """Joins a display to an emulated I2C controller. Each byte takes its time at 400 kHz."""

    def __init__(self, i2c: Any, clock: Any, display: Ssd1306) -> None:
        self._i2c = i2c
        self._display = display
        self._transfer = bytearray()
        self._acknowledge = clock.create_alarm(lambda: i2c.complete_write(display.plugged))
        i2c.on_connect = self._on_connect
        i2c.on_write_byte = self._on_byte
        i2c.on_stop = self._on_stop

    def _on_connect(self, address: int, mode: object) -> None:
        self._transfer.clear()
        self._i2c.complete_connect(self._display.plugged and address == ADDRESS)

    def _on_byte(self, byte: int) -> None:
        self._transfer.append(byte)
        self._acknowledge.schedule(_BYTE_NS)

    def _on_stop(self) -> None:
        if self._transfer:
            self._display.take(bytes(self._transfer))
            self._transfer.clear()
        if self._i2c.abort_source:
            # An abort empties the chip's FIFO, and the SDK waits to be told so. rp2040py does not.
            self._i2c.int_raw |= R_TX_EMPTY
        self._i2c.complete_stop()
