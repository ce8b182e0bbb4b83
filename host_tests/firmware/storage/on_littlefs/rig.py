"""For MicroPython: its own littlefs, on a NOR flash of the Pico's geometry that can lose power.

A cut may leave a torn write or a half-finished erase.
"""

import os

import vfs

from pivotline.nmea.intake import Intake
from pivotline.results import Results
from pivotline.settings.ship import Ship

BLOCK, BLOCKS, PAGE = 4096, 352, 256
ERASED = b"\xff" * BLOCK
ROOT = "/flash"
DATA = ROOT + "/data"


class Flash:
    def __init__(self, blocks=None):
        self.blocks = list(blocks or [ERASED] * BLOCKS)
        self.erases = [0] * BLOCKS
        self.cuts = None  # when a list, it gathers the flash as each power cut would leave it

    def readblocks(self, block, buffer, offset=0):
        buffer[:] = memoryview(self.blocks[block])[offset : offset + len(buffer)]

    def writeblocks(self, block, data, offset=0):
        old, data = self.blocks[block], bytes(data)
        assert old[offset : offset + len(data)] == ERASED[: len(data)], "not erased"

        def after(written):
            return old[:offset] + written + old[offset + len(written) :]

        if self.cuts is not None:
            # Not begun; stopped after a few bytes; stopped with every byte half programmed.
            self._cut(block, old, after(data[:21]), after(bytes(byte | 0x55 for byte in data)))
        self.blocks[block] = after(data)

    def ioctl(self, operation, block):
        if operation == 6:
            old = self.blocks[block]
            if self.cuts is not None:
                self._cut(block, old, old[:100] + ERASED[100:], bytes(byte | 0x11 for byte in old))
            self.blocks[block] = ERASED
            self.erases[block] += 1
        return {4: BLOCKS, 5: BLOCK}.get(operation, 0)

    def _cut(self, block, *states):
        for state in states:
            self.cuts.append(list(self.blocks))
            self.cuts[-1][block] = state


def mount(flash):
    """As the rp2 port does at power on."""
    if ROOT[1:] in os.listdir("/"):
        vfs.umount(ROOT)
    vfs.mount(vfs.VfsLfs2(flash, progsize=PAGE), ROOT)
    return flash


def blank(taken_blocks=0):
    """A formatted flash, on which other files take about so many blocks and never move."""
    flash = Flash()
    vfs.VfsLfs2.mkfs(flash, progsize=PAGE)
    mount(flash)
    with open(ROOT + "/other", "wb") as file:
        for _ in range(taken_blocks):
            file.write(bytes(BLOCK - 8))
    return flash


def cuts_during(flash, work):
    """Every state in which a power cut during `work` could leave the flash, and the last."""
    flash.cuts = []
    work()
    cuts, flash.cuts = flash.cuts, None
    cuts.append(list(flash.blocks))
    return cuts


def under_way():
    results = Results(Intake(None))
    results.configure(Ship({"length_m": 100, "beam_m": 20}))
    results.motion.mode = "turn"
    return results


class Voyage:
    """Feeds a recorder. A short segment takes a whole block too, and is quicker to make."""

    def __init__(self, recorder):
        self.recorder = recorder
        self.results = under_way()
        self.now_ms = 0

    def gather(self, seconds=30):
        for _ in range(seconds):
            self.now_ms = (self.now_ms + 1000) & 0x3FFFFFFF
            self.recorder.add(self.results, self.now_ms)

    def write(self, segments):
        for _ in range(segments):
            self.gather()
            self.recorder.flush()


def contents(folder):
    found = {}
    try:
        names = os.listdir(folder)
    except OSError:
        return found
    for name in names:
        with open(folder + "/" + name, "rb") as file:
            found[name] = file.read()
    return found
