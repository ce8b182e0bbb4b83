"""Opens files in a heap that has much room, but only in small gaps."""

import json

from rig import DATA, blank, mount

from pivotline.storage import files

PATH = DATA + "/kept"


def riddle():
    """Fill the heap with small things, and let every other one go."""
    chain = None
    try:
        while True:
            chain = [chain, bytearray(400), bytearray(400)]
    except MemoryError:
        link = chain
        while link:
            link[1] = None
            link = link[0]
    return chain


def plain():
    try:
        open(PATH, "rb").close()
    except MemoryError:
        return False
    return True


mount(blank())
files.write_atomic(PATH, b"old")
held = riddle()
opens = plain()
print(json.dumps({"plain_opens": opens, "read": [files.read(PATH, 9) == b"old" for _ in range(3)]}))
