"""Counts the erases that recording costs. Its argument is the number of segments to write.

    MICROPYPATH=firmware .venv/bin/micropython -X heapsize=32M \\
        host_tests/firmware/storage/on_littlefs/wear.py 20000

The Pico's W25Q16JV is rated for 100,000 erases of each 4 KiB block, and littlefs spreads the erases
over the blocks that the firmware does not occupy. A ship that never stops writes a segment in 150
s, or 210,000 a year.

                                    Calculated from    Counted in 20,000 segments
    Erases a segment                1.2                1.10
    Blocks that share them          170                188
    Erases of one block in a year   1,500              2,030 for the most worn
    Life                            67 years           49 years

The count is of MicroPython's own littlefs on a simulated flash of the Pico's size, with 160 of its
352 blocks taken by other files.
"""

import json
import sys

from rig import DATA, Voyage, blank

from pivotline.storage.recorder import Recorder

OTHER_BLOCKS = 160  # the firmware, a long route and the settings

segments = int(sys.argv[1])
flash = blank(OTHER_BLOCKS)
flash.erases = [0] * len(flash.erases)
voyage = Voyage(Recorder(DATA))
most_in_a_flush = 0
for _ in range(segments):
    before = sum(flash.erases)
    voyage.write(1)
    assert voyage.recorder.fault == ""
    most_in_a_flush = max(most_in_a_flush, sum(flash.erases) - before)
found = {
    "erases_a_segment": sum(flash.erases) / segments,
    "most_in_a_flush": most_in_a_flush,
    "blocks_sharing": sum(count > 0 for count in flash.erases),
    "worst_block": max(flash.erases),
}
print(json.dumps(found))
