"""File handling that relies only on what littlefs promises: `close` and `rename` are atomic."""

import os

from pivotline.compat import TYPE_CHECKING

if TYPE_CHECKING:
    from typing import Any

_last: "list[object]" = [None]


def opened(path: str, mode: str) -> "Any":
    """`open`, in the room of the file before, which is kept until now for that purpose.

    A file takes a kilobyte in one piece, and a small heap may come to have no other such gap.
    """
    _last[0] = None
    _last[0] = open(path, mode)  # noqa: SIM115  (the caller closes it)
    return _last[0]


def make_folder(folder: str) -> None:
    try:
        os.mkdir(folder)
    except OSError:
        pass  # It is there already; if not, the write that follows says why.


def read(path: str, most_bytes: int = -1) -> bytes | None:
    """A small file's contents, or None if it cannot be read."""
    try:
        with opened(path, "rb") as file:
            data: bytes = file.read(most_bytes)
            return data
    except (OSError, MemoryError):
        return None


def write_atomic(path: str, data: bytes) -> None:
    """Leave either the old file or the new one. Raises OSError when the flash is full."""
    make_folder(path.rpartition("/")[0])
    draft = path + ".new"
    with opened(draft, "wb") as file:
        file.write(data)
    os.rename(draft, path)
