"""Makes the Pico's heap smaller, by moving its end in the collector's own record of it.

Ballast would leave the same room, but every collection would read through it.
"""

import struct
from pathlib import Path

from pivotline_dev.emulator.pico import Pico

_RAM = 0x20000000
_BYTES_A_TABLE_BYTE = 64  # four blocks
# From `mp_state_mem_area_t`: the table's length, the finalisers' table, the heap's start and end.
_AREA = struct.Struct("<4I")
_PRINT_SIZE = "import gc; print(gc.mem_free() + gc.mem_alloc())"


def heap_bytes(uf2: Path) -> int:
    return int(Pico(uf2, {}).execute(_PRINT_SIZE))


def cutting(uf2: Path, size: int) -> str:
    """Source that leaves a heap of `size` bytes in all, if it runs first. It has been tried."""
    pico = Pico(uf2, {})
    whole = int(pico.execute(_PRINT_SIZE))
    ram = bytes(pico.mcu.sram)
    for at in range(0, len(ram) - _AREA.size, 4):
        length, _, start, end = _AREA.unpack_from(ram, at)
        if end - start == length * _BYTES_A_TABLE_BYTE == whole:
            source = (
                "import machine\n"
                f"machine.mem32[{_RAM + at}] = {size // _BYTES_A_TABLE_BYTE}\n"
                f"machine.mem32[{_RAM + at + 12}] = {start + size}\n"
            )
            if int(pico.execute(source + _PRINT_SIZE)) == size:
                return source
    raise RuntimeError(f"the heap of {uf2} could not be cut to {size} bytes")
