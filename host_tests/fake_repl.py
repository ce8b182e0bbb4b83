"""MicroPython's raw REPL for the fake board. CPython runs the commands, on the board's folder."""

import builtins
import os
import traceback
import weakref
from types import SimpleNamespace
from typing import NamedTuple

from pivotline.storage import settings_file

_BANNER = b"raw REPL; CTRL-B to exit\r\n>"
_WINDOW = b"\x00\x10"  # of raw paste: more than any command, so no more is ever granted


class Build(NamedTuple):
    """A stock MicroPython, as it describes itself."""

    platform: str
    machine: str
    processor: int  # in sys.implementation._mpy
    files_kb: int
    version: tuple = (1, 25, 0)
    mpy_version: int = 0x306  # 6.3
    heap_kb: int = 239  # once it has grown as far as it can


PICO = Build("rp2", "Raspberry Pi Pico with RP2040", 4, 1408)
ESP32 = Build("esp32", "Generic ESP32 module with ESP32", 10, 2048, heap_kb=168)


class _Block:
    def __init__(self, size):
        self.size = size


class RawRepl:
    def __init__(self, board):
        self.build = ESP32 if board.chip == "esp32" else PICO
        self.commands = []
        self.before_command = lambda source: None
        self._board = board
        self._globals = {}
        self._heap = weakref.WeakSet()

    def serve(self):
        """Until the board is reset, or a soft reset outside the raw REPL starts main.py."""
        raw = False
        while True:
            byte = self._take()
            if byte == b"\x01":
                raw = True
                self._say(b"\r\n" + _BANNER)
            elif byte == b"\x02":
                raw = False
            elif byte == b"\x04" and not raw:
                self._say(b"MPY: soft reboot\r\n")
                return
            elif not raw:
                self._say(byte)
            elif byte == b"\x04":
                self._globals = {}
                self._say(b"OK\r\nMPY: soft reboot\r\n" + _BANNER)
            elif byte == b"\x05" and self._take() + self._take() == b"A\x01":
                self._say(b"R\x01" + _WINDOW)
                self._run(b"".join(iter(self._take, b"\x04")).decode())

    def _take(self):
        unsent = self._board.usb.unsent
        while not unsent:
            self._board.spend(1)
        return bytes([unsent.pop(0)])

    def _say(self, data):
        self._board.usb.received += data

    def _run(self, source):
        self.before_command(source)
        self.commands.append(source)
        self._say(b"\x04")
        self._globals["__builtins__"] = vars(builtins) | {
            "__import__": self._import,
            "bytearray": self._allocate,
            "open": self._in_flash(lambda path, mode: open(path, mode, buffering=0)),  # noqa: SIM115
            "print": lambda text: self._say(f"{text}\r\n".encode()),
        }
        complaint = ""
        try:
            exec(source, self._globals)
        except OSError as error:
            complaint = f"Traceback:\r\nOSError: {error.errno}\r\n"
        except Exception:
            complaint = traceback.format_exc()
        self._say(b"\x04" + complaint.encode() + b"\x04>")

    def _allocated(self):
        return sum(block.size for block in self._heap)

    def _allocate(self, size):
        if self._allocated() + size > self.build.heap_kb * 1024:
            raise MemoryError
        self._heap.add(block := _Block(size))
        return block

    def _in_flash(self, function, paths=1):
        root = self._board.root
        return lambda *given: function(*(f"{root}{path}" for path in given[:paths]), *given[paths:])

    def _import(self, name, *rest):
        if name == "os":
            calls = ("stat", "listdir", "mkdir", "rmdir", "remove")
            return SimpleNamespace(
                statvfs=lambda path: (4096, 4096, self.build.files_kb // 4),
                rename=self._in_flash(os.rename, 2),
                **{call: self._in_flash(getattr(os, call)) for call in calls},
            )
        if name == "gc":
            return SimpleNamespace(collect=int, mem_alloc=self._allocated)
        if name == "sys":
            build = self.build
            implementation = SimpleNamespace(version=build.version)
            if build.version >= (1, 19):
                implementation._machine = build.machine
                implementation._mpy = build.processor << 10 | build.mpy_version
            return SimpleNamespace(platform=build.platform, implementation=implementation)
        if name == settings_file.__name__:
            return SimpleNamespace(save_json=self._in_flash(settings_file.save_json))
        return self._board.modules.get(name) or __import__(name, *rest)
