"""Whether a board can take a bundle, found out by one command that changes nothing on it."""

from pivotline.storage.recorder import RINGS
from pivotline_host.errors import UserError
from pivotline_host.install.bundle import Bundle
from pivotline_host.install.repl import Repl

_OLDEST_MICROPYTHON = (1, 25)
_MPY_VERSION = 0x306  # 6.3, as sys.implementation._mpy has it
_ARCHES = {4: "armv6m", 10: "xtensawin"}
# As MicroPython's builds name the chips that have our pins. An ESP32-S2 or S3 would load the same
# machine code, and only then lack the pins.
_CHIPS = ("RP2040", "ESP32", "ESP32-UNICORE", "ESP32-D2WD", "ESP32-PICO-D4")
_PICO_W = "Raspberry Pi Pico W"
_BLOCK_BYTES = 4096
# The 24 that the recorder leaves free, and two for each folder and each of the settings' files.
_SPARE_BLOCKS = 40

# Any port and any release must be able to answer.
_QUESTION = """\
import sys
try:
    import os
    size = os.statvfs('/')
    size = size[1] * size[2]
except Exception:
    size = 0
build = sys.implementation
print(repr((sys.platform, getattr(build, '_machine', ''), tuple(build.version)[:2],
    getattr(build, '_mpy', 0), size)))
"""


def check_board(repl: Repl, bundle: Bundle) -> None:
    """Raises a UserError that names the board, unless it will do."""
    platform, machine, version, mpy, size_bytes = repl.answer(_QUESTION)
    board, _, chip = machine.rpartition(" with ")  # a board's own name may have a "with" too
    if machine and chip not in _CHIPS:
        raise UserError(
            f"this board ({machine}) is not supported; use a Raspberry Pi Pico with an RP2040, or "
            "an original ESP32"
        )
    if board == _PICO_W:
        raise UserError(
            f"this board ({machine}) is not supported, as its radio's code takes the recording's "
            "room; use a Raspberry Pi Pico without the W"
        )
    release = "MicroPython {}.{}".format(*version)
    if version < _OLDEST_MICROPYTHON:
        raise UserError(f"the board has {release}; install MicroPython 1.25 or later on it first")
    if mpy & 0x3FF != _MPY_VERSION:
        raise UserError(f"{release} cannot load this firmware's .mpy files; update Pivotline")
    if _ARCHES.get(mpy >> 10 & 0xF) != bundle.arch:
        raise UserError(
            f"the firmware is for {bundle.board} ({bundle.arch}), but this {platform} board has "
            "another processor; check --board or --bundle"
        )
    if size_bytes < (needed_bytes := _needed_bytes(bundle)):
        raise UserError(
            f"this board ({machine}) has {size_bytes // 1024} KB for files, and the firmware and "
            f"its recording need {needed_bytes // 1024} KB; use a board or a MicroPython image "
            "that has more"
        )


def _needed_bytes(bundle: Bundle) -> int:
    """littlefs gives each file whole blocks, and a segment of the recording fills one."""
    blocks = sum(-(-len(data) // _BLOCK_BYTES) for data in bundle.files.values())
    return (blocks + sum(segments for _, segments in RINGS) + _SPARE_BLOCKS) * _BLOCK_BYTES
