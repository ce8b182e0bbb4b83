"""A folder of segment files with fixed names, each written over in its turn.

littlefs keeps a file's old contents until the new are closed, so a power cut harms no other
segment. Writing over a file also takes a third of the folder updates that deleting one and
making another would, and it is compacting those that stalls the unit.
"""

import os

from pivotline.compat import const
from pivotline.storage import files, segment

# Left free for the settings, the fault log, a new route and the folders' own upkeep.
_RESERVE_BYTES = const(98304)


class Ring:
    def __init__(self, folder: str, limit: int) -> None:
        self.newest = 0  # the highest segment number found
        self.cramped = False  # for want of space it holds fewer than `limit`
        self._folder = folder
        self._limit = limit
        self._slot = self._slots = 0
        files.make_folder(folder)
        for name in os.listdir(folder):
            if name.isdigit():
                self._slots = max(self._slots, int(name) + 1)
                number = segment.number_of(files.read(folder + "/" + name, segment.HEADER_SIZE))
                if number > self.newest:
                    self.newest, self._slot = number, int(name) + 1

    def store(self, pieces: list[bytes]) -> None:
        slot = self._slot % self._limit
        if slot >= self._slots:
            status = os.statvfs(self._folder)
            self.cramped = status[1] * status[4] < _RESERVE_BYTES
            if self.cramped:
                if not slot:
                    return
                slot = 0
        with files.opened("%s/%d" % (self._folder, slot), "wb") as file:
            for piece in pieces:
                file.write(piece)
        self._slot = slot + 1
        self._slots = max(self._slots, slot + 1)
