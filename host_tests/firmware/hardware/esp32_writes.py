"""For MicroPython: what the recorder's writes ask of a flash of the ESP32's geometry."""

import json
import sys

import vfs

sys.path.append(sys.argv[1])

import rig

from pivotline.storage import files
from pivotline.storage.recorder import Recorder

rig.BLOCKS, rig.PAGE = 512, 32
READ_BYTES = int(sys.argv[2])
read = [0, 0]  # times, and bytes
read_blocks = rig.Flash.readblocks


def counted(flash, block, buffer, offset=0):
    read[0] += 1
    read[1] += len(buffer)
    read_blocks(flash, block, buffer, offset)


def start():
    vfs.umount(rig.ROOT)
    vfs.mount(vfs.VfsLfs2(flash, readsize=READ_BYTES), rig.ROOT)
    return Recorder(rig.DATA)


rig.Flash.readblocks = counted
flash = rig.blank(60)
voyage = rig.Voyage(start())
writes = []
for number in range(450):
    if number % 7 == 6:  # the first write after a start also looks for the newest segment
        voyage.recorder = start()
    voyage.gather()
    read[:] = [0, 0]
    erases = sum(flash.erases)
    voyage.recorder.flush()
    writes.append((read[0], read[1], sum(flash.erases) - erases))

# A larger cache keeps larger files in their folder's block, where the stock mount must find them.
small = bytes(range(250)) * 2
files.write_atomic(rig.DATA + "/small", small)
recording = rig.contents(rig.DATA + "/moving")
rig.mount(flash)
assert files.read(rig.DATA + "/small") == small
assert len(recording) == 140
assert rig.contents(rig.DATA + "/moving") == recording
files.write_atomic(rig.DATA + "/small", small[1:])
start()
assert files.read(rig.DATA + "/small") == small[1:]
print(json.dumps(writes))
