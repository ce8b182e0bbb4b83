"""The parts of the linked firmware that come and go: pages, the console, the settings' checks.

The linker puts them in one package. Once a part is forgotten there, it lasts just as long as
something made from it is in use.
"""

import sys

import vfs

from pivotline.compat import TYPE_CHECKING
from pivotline.hardware import PARTS
from pivotline.storage import files

if TYPE_CHECKING:
    from typing import IO, Any

_SHORT_CUT = "/parts"
_A_FILE = (0x8000, 0, 0, 0, 0, 0, 0, 0, 0, 0)


class Parts:
    """Also a file system of its own, which spares an import its search.

    Python would look for a folder and for source before it opened the .mpy, and on littlefs those
    looks take longer than loading a page does.
    """

    def __init__(self) -> None:
        self.loaded: list[str] = []  # since they were last forgotten
        try:
            package: Any = __import__(PARTS, None, None, ("",))
        except ImportError:  # the firmware has been copied on as it is, not linked
            return
        self._package = package
        self._folder: str = package.__path__
        vfs.mount(self, _SHORT_CUT)
        package.__path__ = _SHORT_CUT

    def forget(self) -> None:
        for name in self.loaded:
            if sys.modules.pop(PARTS + "." + name, None):
                delattr(self._package, name)
        self.loaded.clear()

    def mount(self, read_only: bool, make: bool) -> None:
        pass

    def stat(self, path: str) -> tuple[int, ...]:
        if not path.endswith(".mpy"):
            raise OSError
        return _A_FILE

    def open(self, path: str, mode: str) -> "IO[bytes]":
        self.forget()  # so that a full heap has their room for this one
        self.loaded.append(path[1:-4])
        file: IO[bytes] = files.opened(self._folder + path, "rb")  # the import closes it
        return file
