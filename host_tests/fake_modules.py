"""Stand-ins for MicroPython's hardware modules, with the real ones' traps.

Wherever a real call would block, these let that much of the fake board's time pass.
"""

import traceback
from types import SimpleNamespace

from pivotline_host.boards.chips import CHIPS

USB_BUFFER_BYTES = 256
POLLIN, POLLOUT = 1, 4
POWER_ON_RESET, HARD_RESET, WDT_RESET = 1, 2, 3


class Reset(BaseException):
    def __init__(self, cause=WDT_RESET, powered=True):
        self.cause, self.powered = cause, powered


def modules(board):
    """By name, the modules that pivotline.hardware imports, wired to `board`."""

    class Pin:
        IN, OUT, OPEN_DRAIN, PULL_UP = range(4)

        def __init__(self, number, mode=None, pull=None, value=None):
            if number not in CHIPS[board.chip].gpios:
                raise ValueError("invalid pin")
            self.role = next(
                role
                for role, n in board.pins.items()
                if n == number and "uart" not in role and role != "i2c"
            )
            self.init(mode, pull, value)

        def init(self, mode, pull=None, value=None):
            if value is not None:
                self.value(value)

        def value(self, level=None):
            if level is None:
                return int(self.role not in board.held_low)
            board.outputs[self.role] = level
            return None

        __call__ = value

    class UART:
        def __init__(self, number, *, baudrate, tx, rx, rxbuf, txbuf, timeout):
            self.line = board.nmea[[board.pins["uart_1"], board.pins["uart_2"]].index(number)]
            self.line.baud, self.line.room, self.txbuf = baudrate, rxbuf, txbuf
            self.line.buffer.clear()

        def deinit(self):
            self.line = None

        def any(self):
            return len(self.line.buffer)

        def read(self, count):
            assert count <= self.any(), "an RP2040 would wait for the rest"
            data = bytes(self.line.buffer[:count])
            del self.line.buffer[:count]
            self.line.serve()
            return data

        def readinto(self, buffer, count):
            buffer[:count] = self.read(count)
            return count or None

        def txdone(self):
            return board.now_ms >= self.line.busy_until_ms

        def write(self, data):
            line = self.line
            line.received += data
            line.busy_until_ms = max(line.busy_until_ms, board.now_ms) + len(data) * line.byte_ms
            board.spend(max(0, line.busy_until_ms - board.now_ms - self.txbuf * line.byte_ms))

    class I2C:
        def __init__(self, number, *, sda, scl, freq, timeout):
            self.timeout_ms = timeout // 1000

        def writeto(self, address, data):
            duration_ms = 0.0225 * (1 + len(data))
            # An ESP32 counts whole ticks of 10 ms, and the first may be all but over.
            hasty = board.chip == "esp32" and (self.timeout_ms // 10 - 1) * 10 < duration_ms
            if hasty or board.bus_stalls:
                board.spend(0 if hasty else self.timeout_ms)
                raise OSError("ETIMEDOUT")
            if board.held_low & {"sda", "scl"}:
                board.spend(100 * (1 + len(data)))  # as an ESP32 does
                raise OSError("ETIMEDOUT")
            if not board.oled.plugged:
                raise OSError("ENODEV")
            board.spend(duration_ms)
            board.oled.take(bytes(data))

    class WDT:
        def __init__(self, timeout):
            assert timeout <= 8388, "more than an RP2040 allows"
            board.watchdog_ms, board.fed_ms = timeout, board.now_ms

        def feed(self):
            board.longest_pass_ms = max(board.longest_pass_ms, board.now_ms - board.fed_ms)
            board.fed_ms = board.now_ms
            board.spend(0.5)

    class NeoPixel:
        def __init__(self, pin, count):
            self.buf = bytearray(3 * count)

        def write(self):
            board.frames.append((board.now_ms, bytes(self.buf)))

    class Driver:
        """Makes the calls that micropython-lib's driver makes on its subclass."""

        def __init__(self, width, height, i2c):
            self.i2c, self.addr, self.buffer = i2c, 0x3C, bytearray(width * height // 8)
            for command in b"\xae\x20\x00\xd3\x00\x81\xff\xad\x30\x8d\x14\xaf":
                self.write_cmd(command)
            self.show()

        def write_cmd(self, command):
            self.i2c.writeto(self.addr, bytes((0x80, command)))

        def write_data(self, data):
            self.i2c.writeto(self.addr, b"\x40" + data)

        def fill(self, colour):
            self.buffer[:] = bytes(len(self.buffer))

        def text(self, text, x, y):
            self.buffer[: len(text)] = text.encode()

    class Poll:
        def register(self, stream, event):
            self.event = event

        def ipoll(self, timeout_ms):
            usb = board.usb
            if self.event == POLLOUT:
                return [None] if len(usb.unread) < USB_BUFFER_BYTES else []
            if not usb.unsent:
                board.spend(timeout_ms)
            return [None] if usb.unsent else []

    def read_stdin(buffer):
        assert board.usb.unsent, "the read would block"
        buffer[0] = board.usb.unsent.pop(0)

    def write_stdout(data):
        if len(board.usb.unread) + len(data) > USB_BUFFER_BYTES:
            board.spend(500)
        board.usb.unread += data
        board.usb.set_reading(board.usb.reading)

    def reset():
        raise Reset(HARD_RESET if board.chip == "esp32" else WDT_RESET)

    def littlefs(device, readsize):
        if board.mounts["/"] == "fat":
            raise OSError("ENODEV")
        return readsize

    def mount(filesystem, path):
        assert path not in board.mounts, "the place is taken"
        board.mounts[path] = filesystem

    class RTC:
        def memory(self, data=None):
            assert board.chip == "esp32", "an RP2040's has none"
            if data is None:
                return board.rtc_memory
            board.rtc_memory = data
            return None

    def set_interrupt(character):
        board.interruptible = character == 3

    def ticks(per_ms):
        return lambda: int((board.ticks_at_start_ms + board.now_ms) * per_ms) & 0x3FFFFFFF

    stream = SimpleNamespace(buffer=SimpleNamespace(readinto=read_stdin, write=write_stdout))
    return {
        "machine": SimpleNamespace(
            Pin=Pin,
            UART=UART,
            I2C=I2C,
            RTC=RTC,
            WDT=WDT,
            WDT_RESET=WDT_RESET,
            reset=reset,
            reset_cause=lambda: board.reset_cause,
        ),
        "micropython": SimpleNamespace(kbd_intr=set_interrupt, heap_lock=int, heap_unlock=int),
        "vfs": SimpleNamespace(VfsLfs2=littlefs, mount=mount, umount=board.mounts.pop),
        "flashbdev": SimpleNamespace(bdev=object()),
        "neopixel": SimpleNamespace(NeoPixel=NeoPixel),
        "ssd1306": SimpleNamespace(SSD1306_I2C=Driver),
        "select": SimpleNamespace(poll=Poll, POLLIN=POLLIN, POLLOUT=POLLOUT),
        "time": SimpleNamespace(ticks_ms=ticks(1), ticks_us=ticks(1000), sleep_ms=board.spend),
        "gc": SimpleNamespace(
            collect=lambda: board.spend(10), mem_free=lambda: 123_000, threshold=int
        ),
        "sys": SimpleNamespace(
            modules={},
            platform={"rp2040": "rp2"}.get(board.chip, board.chip),
            stdin=stream,
            stdout=stream,
            print_exception=lambda error, file: traceback.print_exception(error, file=file),
        ),
    }
