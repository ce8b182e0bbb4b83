"""The emulated Pico as someone at a bench has it: a talker, two eyes, a finger and a laptop.

Nothing here looks inside the firmware. An emulated second takes about ten, so tests wait for what
they expect and no longer.

The tests install with the real `pivotline flash`, send sentences to a UART at line rate, and read
the face from the WS2812 pulses and the I2C traffic. They replay, configure and download over USB,
and open every page. They flash a running unit, cut an install short, hang the loop, raise an
exception, unplug the OLED and stop reading USB. They run the self-test, on sound code and with one
wrong byte, and upgrade a unit from the first release, which they take from the clone's history.
"""

import os
import subprocess
import sys
import tempfile
from contextlib import closing
from types import SimpleNamespace

import pynmea2

from host_tests.face import BOARD, says
from host_tests.fake_board import turning
from pivotline_dev.emulator.terminal import Terminal
from pivotline_dev.emulator.wired import WiredPico, oled_driver

# The unit's answers come up to fifty times later than a real one's, and more on a busy machine.
_PATIENCE_S = "300"
_GLANCE_MS = 20


class Rig(WiredPico):
    def __init__(self, files):
        super().__init__(files)
        self.burst = b""
        self._talker = self.mcu.clock.create_alarm(self._talk)

    @property
    def commands(self):
        """How many the last `pivotline` has begun in the raw REPL."""
        return self.usb.written.count(b"\x05A\x01")

    def talk(self, burst):
        """Send this to input 1 now, and then each second."""
        self.burst = burst
        self._talk()

    def _talk(self):
        self.nmea[0].send(self.burst)
        self._talker.schedule(1e9)

    def wait(self, done, within_ms):
        deadline_ms = self.now_ms + within_ms
        while not done():
            assert self.now_ms < deadline_ms, f"not within {within_ms} ms\n{self._describe()}"
            self.run_for(_GLANCE_MS)

    def says(self, *texts):
        return says(SimpleNamespace(pixels=self.oled.picture), *texts)

    def wait_for(self, *texts, within_ms):
        self.wait(lambda: self.says(*texts), within_ms)

    def at_home(self):
        return self.says("PIVOT m") or self.says("MOVING,")

    def get_under_way(self):
        """From any state to the home page, in a turn about a point 25 m forward."""
        self.wait(lambda: self.frames and any(self.frames[-1][1]), 3000)
        if self.burst != turning():
            self.talk(turning())
        if not self.at_home():
            self.run_for(200)
        if not self.at_home():
            self.press("page", 1200)
        self.wait(lambda: self.says("25", "FWD", "BAND") and self.bar(), 8000)
        for _ in range(3):
            if self.says("ACK?") or self.says("PAST"):
                self.press("page")

    def press(self, button, held_ms=80):
        self.hold_low(f"button_{button}")
        self.run_for(held_ms)
        self.hold_low(f"button_{button}", False)
        self.run_for(80)

    def leds(self):
        """The last frame's (side, thousandths of her length forward of midships, RGB)."""
        frame = self.frames[-1][1]
        colours = zip(frame[1::3], frame[0::3], frame[2::3], strict=True)
        return list(zip(BOARD.led_sides, BOARD.led_stations, colours, strict=True))

    def bar(self):
        """The brightest white LEDs, which mark the pivot, as (side, station)."""
        white = {(side, at): r for side, at, (r, g, b) in self.leds() if r == g == b > 0}
        return sorted(led for led, level in white.items() if level == max(white.values()))

    def sent(self, kind):
        """The fields of each such sentence on the output, checksum checked by pynmea2."""
        lines = self.nmea[0].received.decode().split("\r\n")[:-1]
        found = [line for line in lines if line.startswith(f"${kind},")]
        for line in found:
            assert int(line[-2:], 16) == pynmea2.NMEASentence.checksum(line[1:-3])
        return [line[:-3].split(",")[1:] for line in found]

    def pivotline(self, *argv, until=lambda: False):
        """Run the command on the unit's port; gives (exit status, standard output, standard error).

        `until` is asked each emulated millisecond, and kills the command by saying so.
        """
        self.usb.written.clear()
        with (
            closing(Terminal(self)) as terminal,
            tempfile.TemporaryFile("w+") as out,
            tempfile.TemporaryFile("w+") as error,
        ):
            process = subprocess.Popen(
                [sys.executable, "-m", "pivotline_host", *map(str, argv), "--port", terminal.port],
                env={**os.environ, "PIVOTLINE_TIMEOUT_S": _PATIENCE_S},
                stdin=subprocess.DEVNULL,
                stdout=out,
                stderr=error,
            )
            try:
                terminal.serve_until(lambda: process.poll() is not None or until())
            finally:
                process.kill()
                process.wait()
            out.seek(0)
            error.seek(0)
            return process.returncode, out.read(), error.read()

    def flash(self, ship_file=None, *argv, **options):
        ship = ("--ship", ship_file) if ship_file else ()
        driver = ("--ssd1306", oled_driver()) if oled_driver() else ()
        return self.pivotline("flash", "--board", "pico", *ship, *driver, *argv, **options)

    def _describe(self):
        seen = self.oled.picture
        rows = (
            "".join(" #"[seen[y // 8 * 128 + x] >> y % 8 & 1] for x in range(128))
            for y in range(64)
        )
        log = self.files().get("/data/faults.txt", b"").decode()
        return "\n".join((*rows, f"{self.resets} resets", log))
