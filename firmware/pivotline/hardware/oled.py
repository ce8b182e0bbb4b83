"""The OLED, sent a page at a time: a whole frame would hold the loop up for 23 ms.

It uses page addressing, the one mode that the SSD1306, the SSD1309 and the SH1106 all have.
"""

from array import array
from binascii import crc32

from machine import I2C, Pin
from ssd1306 import SSD1306_I2C

from pivotline.compat import const

_COLUMNS = const(128)
_PAGES = const(8)
_SET_CONTRAST = const(0x81)
_SET_PAGE = const(0xB0)
_DISPLAY_OFF = const(0xAE)
_DISPLAY_ON = const(0xAF)
_DIM = const(0x10)
_BUS_HZ = const(400000)
# An ESP32 rounds this down to ticks of 10 ms, the first of which may be all but over. A bus that
# stalls costs one pass this long, and is then left alone until the next `show`.
_TIMEOUT_US = const(20000)

# What is still to be sent, as bits in the order of sending: the set-up, each page, "on".
_SET_UP = const(1)
_SWITCH_ON = const(0x200)
_EVERYTHING = const(0x3FF)


class Oled(SSD1306_I2C):  # type: ignore[misc]  # the driver has no annotations
    """`load` what is in `buffer`, and `step` until it has gone. A failed display raises nothing."""

    def __init__(self, pins: dict[str, int], sh1106: bool) -> None:
        self.lost = False
        self.unsent = 0
        self._bus = pins["i2c"]
        self._sda = Pin(pins["sda"])
        self._scl = Pin(pins["scl"])
        self._set_up = bytearray(1)  # the first byte says that commands follow
        self._window = bytearray(b"\x00\xb0\x00\x10")  # a page, and its first column in two halves
        super().__init__(_COLUMNS, 8 * _PAGES, self._open_bus())
        set_up = bytes(self._set_up).replace(b"\x20\x00", b"" if sh1106 else b"\x20\x02")  # by page
        if sh1106:
            self._window[2] = 2  # the glass shows the middle 128 of its 132 columns
            # Its charge pump answers to the code that sets an SSD1306's reference current.
            set_up = set_up.replace(b"\xad\x30", b"").replace(b"\x8d\x14", b"\xad\x8b")
        self._set_up = bytearray(set_up)
        self._contrast_at = set_up.index(bytes((_SET_CONTRAST,))) + 1
        self._set_up[self._contrast_at] = _DIM
        self._loaded = array("I", [0] * _PAGES)  # their CRCs, since a copy would take a kilobyte

    def write_cmd(self, command: int) -> None:
        """Collect the driver's set-up, so that it can be sent again without a blink or a glare."""
        if command not in (_DISPLAY_OFF, _DISPLAY_ON):
            self._set_up.append(command)

    def show(self) -> None:
        """Queue everything. A display that has lost power for a moment gives no sign of it."""
        if self.lost:
            self.i2c = self._open_bus()
        self.unsent = _EVERYTHING

    def load(self, contrast: int) -> None:
        """Queue the pages that differ from the last picture."""
        changed = 0
        for page in range(_PAGES):
            crc = crc32(self._page(page))
            if crc != self._loaded[page]:
                self._loaded[page] = crc
                changed |= 2 << page
        if contrast != self._set_up[self._contrast_at]:
            self._set_up[self._contrast_at] = contrast
            changed |= _SET_UP
        if not self.lost:
            self.unsent |= changed

    def step(self) -> None:
        """Send the next thing that is queued."""
        part = self.unsent & -self.unsent
        self.unsent ^= part
        try:
            # Before MicroPython 1.29, an ESP32 may wait for a stuck bus for 100 ms a byte.
            if not (self._sda.value() and self._scl.value()):
                raise OSError
            if part == _SET_UP:
                self.i2c.writeto(self.addr, self._set_up)
            elif part == _SWITCH_ON:
                super().write_cmd(_DISPLAY_ON)
                self.lost = False
            else:
                page = 0
                while 2 << page != part:
                    page += 1
                self._window[1] = _SET_PAGE | page
                self.i2c.writeto(self.addr, self._window)
                self.write_data(self._page(page))
        except OSError:
            self.lost = True
            self.unsent = 0

    def _open_bus(self) -> I2C:
        # A display cut off in the middle of a byte holds SDA low until it has had nine clocks.
        self._scl.init(Pin.OPEN_DRAIN, Pin.PULL_UP, value=1)
        for _ in range(9):
            self._scl.value(0)
            self._scl.value(1)
        bus: I2C = I2C(  # type: ignore[call-overload]  # the stubs lack `timeout`
            self._bus, sda=self._sda, scl=self._scl, freq=_BUS_HZ, timeout=_TIMEOUT_US
        )
        return bus

    def _page(self, page: int) -> memoryview:
        return memoryview(self.buffer)[page * _COLUMNS : (page + 1) * _COLUMNS]
