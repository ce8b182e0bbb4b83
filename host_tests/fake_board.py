"""The real `hardware.boot.main` on fake hardware, with a folder for its flash and a fake clock.

It has the same face as the emulated Pico, and is some thousand times quicker. The firmware runs
in a thread, but only while the test waits in `run_for`.
"""

import builtins
import json
import threading
import tomllib
from collections import deque
from contextlib import ExitStack, closing, contextmanager, suppress
from dataclasses import replace
from functools import cache
from types import ModuleType, SimpleNamespace

import pytest

from host_tests import fake_modules
from host_tests.fake_modules import Reset
from host_tests.fake_repl import RawRepl
from host_tests.support import sentence
from pivotline import hardware
from pivotline.console import wire
from pivotline.settings.ship import Ship
from pivotline.storage import settings_file
from pivotline_dev.emulator.oled import Ssd1306
from pivotline_dev.emulator.terminal import Terminal
from pivotline_host.boards import load_board
from pivotline_host.resources import FIRMWARE_MAIN, FIRMWARE_PACKAGE

SHIP_TOML = 'name = "Test"\nlength_m = 100\nbeam_m = 20\nbaud_1 = 38400\n'
SHIP = Ship(tomllib.loads(SHIP_TOML))
# What she needs besides, to have a route planned for her.
TURNER = SHIP.changed({"steady_turn_deg_s": 0.9, "t1_s": 9.6, "t2_s": 1.7})
SET_TURNER = ("--set=steady_turn_deg_s=0.9", "--set=t1_s=9.6", "--set=t2_s=1.7")


def turning(bow_kn=0.5, stern_kn=-1.5):
    """A second's burst from SHIP in a turn. By similar triangles she pivots 25 m forward."""
    rot_deg_min = (bow_kn - stern_kn) * 1852 / 3600 / 100 * 180 / 3.14159265 * 60
    speeds = f"6.0,{bow_kn},A,6.0,{bow_kn},A,{stern_kn},A,{stern_kn},A"
    return sentence(f"TIROT,{rot_deg_min:.1f},A") + sentence(f"VDVBW,{speeds}")


def ask(board, *words, tag=1):
    """Send one request over USB; gives the answer."""
    board.usb.received.clear()
    board.usb.write(wire.seal(tag, wire.LAST + json.dumps(words).encode()))
    board.run_for(100)
    return json.loads(wire.unseal(bytes(board.usb.received).strip())[1])


@cache
def _hardware_code(name):
    path = FIRMWARE_PACKAGE / "hardware" / f"{name}.py"
    return compile(path.read_text(), path, "exec")


class _Off(BaseException):
    pass


class _Line:
    def __init__(self, chip):
        self.baud, self.room = 4800, 0
        # Bytes wait in `held` until a batch or a pause has come and the buffer has room for all.
        self._batch, self._most_held = (120, 120) if chip == "esp32" else (1, 32)
        self.held, self.deaf = bytearray(), False
        self.unsent, self.buffer, self.received = deque(), bytearray(), bytearray()
        self.busy_until_ms = self._part = 0

    @property
    def byte_ms(self):
        return 10_000 / self.baud

    def send(self, data):
        self.unsent.extend(data)

    def deliver(self, duration_ms):
        count, self._part = divmod(self._part + duration_ms / self.byte_ms, 1)
        for _ in range(min(int(count), len(self.unsent))):
            byte = self.unsent.popleft()
            if self.room and len(self.held) < self._most_held:
                self.held.append(byte)
            if len(self.held) >= self._batch or not self.unsent:
                self.serve()

    def serve(self):
        if not self.deaf and len(self.buffer) + len(self.held) <= self.room:
            self.buffer += self.held
            self.held.clear()


class _Usb:
    connected = reading = True

    def __init__(self):
        self.unsent, self.unread, self.received = bytearray(), bytearray(), bytearray()
        self.written = bytearray()

    def write(self, data):
        self.unsent += data
        self.written += data

    def set_reading(self, reading):
        self.reading = reading
        if reading:
            self.received += self.unread
            self.unread.clear()


class FakeBoard:
    def __init__(self, root, ship=SHIP, board=None):
        self.root, self.data = root, root / "data"
        board = board or load_board("pico")
        self.chip, self.pins = board.chip, board.pins
        self.data.mkdir(parents=True)
        (root / "board.json").write_text(json.dumps(board.unit_config()))
        (root / "main.py").write_text(FIRMWARE_MAIN.read_text())
        if ship:
            settings_file.save(str(self.data), ship)
        self.nmea, self.usb, self.oled = [_Line(self.chip), _Line(self.chip)], _Usb(), Ssd1306()
        self.frames, self.outputs, self.held_low = [], {}, set()
        self.now_ms = self.fed_ms = self.longest_pass_ms = self.resets = self._until_ms = 0
        self.ticks_at_start_ms = 2**30 - 1500  # every test crosses the wrap
        self.watchdog_ms = self.loop = self._pending = None
        self.reset_cause, self.rtc_memory = fake_modules.POWER_ON_RESET, b""
        self.interruptible = True
        self.bus_stalls = False  # within each transfer, though both lines are high before it
        self.damaged = set()  # modules of pivotline.hardware that fail to load
        self.mounts = {"/": 32}  # how many bytes littlefs reads at a time, or "fat"
        self.modules = fake_modules.modules(self)
        self.repl = RawRepl(self)
        self._go, self._paused = threading.Semaphore(0), threading.Semaphore(0)
        self._thread = threading.Thread(target=self._live, daemon=True)
        self._thread.start()

    @property
    def results(self):
        return self.loop.unit.results

    def files(self):
        """By their paths on the board."""
        paths = (path for path in self.root.rglob("*") if path.is_file())
        return {f"/{path.relative_to(self.root).as_posix()}": path.read_bytes() for path in paths}

    def put(self, files):
        for name, data in files.items():
            path = self.root / name[1:]
            path.parent.mkdir(parents=True, exist_ok=True)
            path.write_bytes(data)

    def hold_low(self, role, low=True):
        (self.held_low.add if low else self.held_low.discard)(role)

    def run_for(self, duration_ms):
        self._until_ms = self.now_ms + duration_ms
        self._go.release()
        assert self._paused.acquire(timeout=60), "the firmware has hung without taking time"

    def sail(self, seconds, burst=None):
        for _ in range(seconds):
            self.nmea[0].send(burst or turning())
            self.run_for(1000)

    def power_cycle(self, cause=fake_modules.POWER_ON_RESET):
        """An ESP32's EN button does the same."""
        self._pending = Reset(cause, powered=False)

    def reset(self, cause):
        self._pending = Reset(cause)

    def close(self):
        self._pending = _Off()
        self._go.release()
        self._thread.join()

    @contextmanager
    def plugged_in(self):
        """Gives a serial port's name, and runs in real time meanwhile."""
        terminal, done = Terminal(self), threading.Event()
        thread = threading.Thread(target=terminal.serve_until, args=(done.is_set,))
        thread.start()
        try:
            yield terminal.port
        finally:
            done.set()
            thread.join()
            terminal.close()

    def spend(self, duration_ms):
        """Let time pass. Only the firmware's thread calls this."""
        while duration_ms > 0:
            step_ms = min(duration_ms, 5)
            duration_ms -= step_ms
            self.now_ms += step_ms
            for line in self.nmea:
                line.deliver(step_ms)
            if self.now_ms >= self._until_ms:
                self._paused.release()
                self._go.acquire()
            if self._pending:
                pending, self._pending = self._pending, None
                raise pending
            if self.watchdog_ms and self.now_ms - self.fed_ms > self.watchdog_ms:
                raise Reset
            if self.interruptible and 3 in self.usb.unsent:
                del self.usb.unsent[: self.usb.unsent.index(3) + 1]
                raise KeyboardInterrupt

    def erase(self, duration_ms):
        """As `spend`, with the flash busy: only an ESP32 serves its UARTs meanwhile."""
        for line in self.nmea:
            line.deaf = self.chip == "rp2040"
        self.spend(duration_ms)
        for line in self.nmea:
            line.deaf = False
            line.serve()

    def _live(self):
        self._go.acquire()
        while not isinstance(self._pending, _Off):
            try:
                self._start()
            except Reset as reset:
                self.reset_cause = reset.cause
                self.resets += reset.powered
                if not reset.powered:
                    self.rtc_memory = b""
                self.watchdog_ms = self.loop = None
                self.interruptible = True
                self.usb.unsent.clear()
            except _Off:
                return

    def _start(self):
        with suppress(KeyboardInterrupt):
            self.spend(50)
            if (self.root / "main.py").exists():
                self._loaded = {}
                self._load("boot").main()
        while True:
            with suppress(KeyboardInterrupt):
                return self.repl.serve()

    def _load(self, name):
        """A module of pivotline.hardware with the fakes for imports. Nothing else sees them."""
        if name in self.damaged:
            raise ValueError("incompatible .mpy file")
        if name not in self._loaded:
            module = self._loaded[name] = ModuleType(name)
            module.__builtins__ = vars(builtins) | {"__import__": self._import}
            exec(_hardware_code(name), vars(module))
        return self._loaded[name]

    def _import(self, name, globals=None, locals=None, fromlist=(), level=0):
        if name == "pivotline.hardware.loop":
            self._load("loop")
            return SimpleNamespace(Loop=self._make_loop)
        if name == "pivotline.hardware":
            return SimpleNamespace(**{n: f"{self.root}{getattr(hardware, n)}" for n in fromlist})
        if name.startswith("pivotline.hardware."):
            return self._load(name.rpartition(".")[2])
        return self.modules.get(name) or __import__(name, globals, locals, fromlist, level)

    def _make_loop(self, *arguments):
        self.loop = self._load("loop").Loop(*arguments)
        return self.loop


@pytest.fixture
def fake_board(tmp_path):
    """A configured unit, not yet switched on."""
    board = FakeBoard(tmp_path / "flash")
    yield board
    board.close()


@pytest.fixture
def build_board(tmp_path):
    """Makes a configured unit from a board file by its name, with any of its keys changed."""
    with ExitStack() as boards:

        def build(name, **changes):
            board = FakeBoard(tmp_path / name, board=replace(load_board(name), **changes))
            return boards.enter_context(closing(board))

        yield build


@pytest.fixture
def ship_file(tmp_path):
    (tmp_path / "ship.toml").write_text(SHIP_TOML)
    return tmp_path / "ship.toml"


@pytest.fixture
def unit_port(fake_board):
    """The serial port of `fake_board`, which is running."""
    with fake_board.plugged_in() as name:
        yield name


@pytest.fixture
def on_unit(fake_board, pivotline):
    """Runs a command with `fake_board` plugged in, and only for that long."""

    def run(*argv):
        with fake_board.plugged_in() as port:
            return pivotline(*argv, "--port", port)

    return run
